"""An algorithm and some claims as a user writes them. Commands take them as ``tests/examples.py:name``."""

import numpy as np
from sympy import sqrt

import wcc
from wcc.claims.symbols import L, Nf, delta, eps, gamma, gap, k, mu, mu_D, n, step_out, succeeded, yielded


@wcc.algorithm(parameters={"alpha0": 1, "theta": 0.5, "gamma": 0.5}, q=1)
def compass(f, x, p, rng):
    basis = np.eye(len(x), dtype=int)
    alpha, fx = p.alpha0, f(x)
    while True:
        yield {"x": x, "alpha": alpha}
        for d in [*basis, *-basis]:
            if (fy := f(x + alpha * d)) < fx - p.gamma * alpha**2:
                x, fx = x + alpha * d, fy
                break
        else:
            alpha = p.theta * alpha


@wcc.algorithm(parameters={"h": 0.25, "rate": 0.125}, q=1)
def differences(f, x, p, rng):
    while True:
        fx = f(x)
        g = np.array([(f(x + p.h * axis) - fx) / p.h for axis in np.eye(len(x), dtype=int)])
        yield {"x": x, "slope": max(abs(g)), "first": g[0]}
        x = x - p.rate * g


@wcc.algorithm(parameters={"alpha0": 1}, q=1)
def coin(f, x, p, rng):
    """It yields one toss an iteration, whatever f is."""
    while True:
        f(x := x + 1)
        yield {"x": x, "heads": int(rng.random() < 0.5)}


alpha = yielded("alpha")
on_failure = {"where": alpha[k + 1] < alpha[k], "methods": [compass]}
failure = wcc.Claim("failure", mu[k] <= sqrt(n) * (L / 2 + gamma) * alpha[k], **on_failure)
guess = wcc.Claim("guess", mu[k] <= (L / 2 + gamma) * alpha[k], **on_failure)
loose = wcc.Claim("loose", mu[k] <= n * (L + gamma) * alpha[k], **on_failure)
count = wcc.Claim("count", Nf <= 400 * n**2 * (L + 1) ** 2 * (gap + 1) / eps**2, methods=[compass])

# True for convex objectives, and false by 4% for smooth ones.
t, g = (1 + delta) / (2 * delta), gamma / (delta * (1 - delta))
convex = wcc.Claim(
    "convex", mu_D[k] <= (L * (t + sqrt(n - 1 + t**2)) / 2 + g) * step_out[k], where=succeeded[k], methods=["min"]
)
per_step = wcc.Claim("per-step", mu_D[k] <= step_out[k], where=succeeded[k], methods=["min"])
