"""SymPy derivations of the constants from their proof steps. README.md says what is checked and what is prose."""
