"""What `wcc.prove` is asked: a `scope`, the `tree` of a method's runs in it, and the claim's `goals` along them.

The prover and the checker both stand on this folder, so a certificate is as trustworthy as it is. It calls no solver.
"""
