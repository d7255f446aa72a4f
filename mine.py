import numpy as np
from wcc.claims.symbols import k, mu, n
c = not mu[k] < 1
