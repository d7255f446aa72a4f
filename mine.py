from wcc.claims.symbols import k, mu

c = not mu[k] < 1
