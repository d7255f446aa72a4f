"""SymPy derivations of the constants from their proof steps. machine-checked.md says what else is checked."""
