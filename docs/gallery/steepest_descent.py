r"""# Multi-objective steepest descent on finite differences

**Problem.** Minimize $q$ objectives $f_i$ of $n$ variables, whose gradients are $L$-Lipschitz. The criticality
$\mu(x)$ is the least norm in the convex hull of the gradients at $x$. Write $\mathrm{gap}_{\min}$ for the least of the
numbers $f_i(x_0) - \inf f_i$.

**Algorithm.** Its inputs are the tolerance $\varepsilon$ and a number $M \ge L$. Estimate each gradient by forward
differences with the step $h = \varepsilon/(2\sqrt{n}M)$, and let $v$ be the point of least norm in the convex hull of
the estimates. Stop if $\|v\| \le 3\varepsilon/4$, and otherwise move to $x - v/M$. With true gradients, this
direction is that of Fliege and Svaiter (2000).

**Theorem.** The method reaches $\mu \le \varepsilon$ within $32(n + 1)M\,\mathrm{gap}_{\min}/(3\varepsilon^2)$
evaluations. The exponent is 2 for every $q$, where a method that keeps a list has $2q$. The price is that it finds
one critical point, and not a front.

**Proof.** Each estimate $g_i$ is within $\varepsilon/4$ of its gradient, so $\mu > \varepsilon$ implies
$\|v\| > 3\varepsilon/4$. The point of least norm has $g_i \cdot v \ge \|v\|^2$ for each $i$. By smoothness, each
objective then falls by at least $\|v\|(\|v\|/2 - \varepsilon/4)/M \ge 3\varepsilon^2/(32M)$. An iteration makes
$n + 1$ evaluations.

**Too strong.** The count is not bounded by $(n + 1)M\,\mathrm{gap}_{\min}$ for all $\varepsilon$.
"""

import numpy as np
from scipy.optimize import nnls

import wcc
from wcc.claims.symbols import L, Nf, eps, least_gap, n, symbol


def least_norm_point(rows):
    weights = nnls(np.vstack([rows.T, np.ones(len(rows))]), np.append(np.zeros(rows.shape[1]), 1))[0]
    return weights @ rows / weights.sum()


@wcc.algorithm(parameters={"eps": 0.1, "M": 4})
def steepest_descent(f, x, p, rng):
    h = p.eps / (2 * np.sqrt(len(x)) * p.M)
    while True:
        yield {"x": x}
        fx = f(x)
        slopes = np.column_stack([(f(x + h * axis) - fx) / h for axis in np.eye(len(x))])
        v = least_norm_point(slopes.astype(float))
        if v @ v <= (3 * p.eps / 4) ** 2:
            return
        x = x - v / p.M


M = symbol("M")
about = {"methods": [steepest_descent], "hypotheses": [M >= L]}

theorem = wcc.Claim("theorem", Nf <= 32 * (n + 1) * M * least_gap / (3 * eps**2), **about)
too_strong = wcc.Claim("too-strong", Nf <= (n + 1) * M * least_gap, **about)

if __name__ == "__main__":
    print(wcc.verify("quadratic:n=4,q=3", claims=[theorem, too_strong], eps=[0.1, 0.001]), end="\n\n")
    growth = wcc.scaling("quadratic:n=5,q=3,condition=100", claims=[theorem], count="nf")
    print(growth)
    growth.save("steepest_descent")
