"""The prover's work on one branch: cone programs in floats, made into exact lemmas and exact witnesses.

Nothing here needs to be trusted. The checker confirms each lemma, and a real run confirms the witness.
"""
