"""A proof that can be checked with Fractions and no solver: its `lemma`s, its `file`, and the `checker`."""
