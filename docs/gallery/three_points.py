r"""# Stochastic three points

**Problem.** Minimize a function $f$ of $n$ variables whose gradient is $L$-Lipschitz. Write $\mathrm{gap}$ for
$f(x_0) - \inf f$.

**Algorithm.** In iteration $k$, draw a unit vector $d$ uniformly, and move to the best of $x$, $x + \alpha_k d$ and
$x - \alpha_k d$. There is no margin, and the step follows the schedule $\alpha_k = \alpha_0/\sqrt{k + 1}$. The method
is that of Bergou, Gorbunov and Richtárik (2020).

**Theorem.** For every $k$,

$$\min_{j \le k} \mathbb{E}\|\nabla f(x_j)\| \le \sqrt{\frac{\pi n}{2}}\;
\frac{\mathrm{gap} + L\alpha_0^2(1 + \log(k + 1))/2}{\alpha_0\sqrt{k + 1}}.$$

**Proof.** The better of the two trials gives $f(x_{j+1}) \le f(x_j) - \alpha_j|\nabla f(x_j) \cdot d| +
L\alpha_j^2/2$. A standard normal vector is its length, whose mean is at most $\sqrt{n}$, times an independent $d$. So
$\mathbb{E}|g \cdot d| \ge \sqrt{2/(\pi n)}\,\|g\|$ for each $g$. Take expectations and sum over $j \le k$. The steps
sum to at least $\alpha_0\sqrt{k + 1}$, and their squares to at most $\alpha_0^2(1 + \log(k + 1))$.

**Too strong.** The bound is false with a further factor $1/(k + 1)$.
"""

import itertools

import numpy as np
from sympy import log, pi, sqrt

import wcc
from wcc.claims.symbols import L, expected, gap, k, least, mu, n, symbol


@wcc.algorithm(parameters={"alpha0": 1}, q=1)
def three_points(f, x, p, rng):
    fx = f(x)
    for iteration in itertools.count():
        yield {"x": x}
        d = rng.standard_normal(len(x))
        move = p.alpha0 / np.sqrt(iteration + 1) * d / np.linalg.norm(d)
        for y in (x + move, x - move):
            if (fy := f(y)) < fx:
                x, fx = y, fy


alpha0 = symbol("alpha0", "α₀", r"\alpha_0")
bound = sqrt(pi * n / 2) * (gap + L * alpha0**2 * (1 + log(k + 1)) / 2) / (alpha0 * sqrt(k + 1))

theorem = wcc.Claim("theorem", least(expected(mu[k])) <= bound, methods=[three_points])
too_strong = wcc.Claim("too-strong", least(expected(mu[k])) <= bound / (k + 1), methods=[three_points])

if __name__ == "__main__":
    print(wcc.verify("quadratic:n=3,q=1", claims=[theorem, too_strong], seeds=100, max_iter=150), end="\n\n")
    tolerances = np.geomspace(0.3, 0.01, 8).round(3)
    growth = wcc.scaling("quadratic:n=3,q=1", three_points, eps=tolerances, seeds=20, statistic="mean")
    print(growth)
    growth.save("three_points")
