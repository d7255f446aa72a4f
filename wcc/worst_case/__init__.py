"""The worst case of a claim over all smooth functions: `prove` decides it for a scope, and `search` looks for it."""
