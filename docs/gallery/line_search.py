r"""# A coordinate line search with expansion

**Problem.** Minimize a function $f$ of $n$ variables whose gradient is $L$-Lipschitz. Write $\mathrm{gap}$ for
$f(x_0) - \inf f$.

**Algorithm.** Each coordinate has its own step $\alpha_i$, and remembers the sign that worked last. A step $\beta$
along it is *accepted* if it lowers $f$ by at least $\gamma\beta^2$. If neither sign is accepted, $\alpha_i$ becomes
$\theta\alpha_i$. Otherwise the step is divided by $\delta$ for as long as it is accepted, and the point moves. An
iteration is one sweep over the coordinates. The method follows Lucidi and Sciandrone (2002). Write $\Delta_k$ for
the largest step at the start of iteration $k$.

**Lemma.** $\|\nabla f(x_k)\| \le C\Delta_{k+1}$, where $C = \sqrt{n}\,(L/2 + \gamma)/\min\{\theta, \delta\} + nL$.

**Theorem.** The steps have $\sum_{j \ge 1} \Delta_j^2 \le S$, where $S = (\mathrm{gap} +
\gamma\theta^2\alpha_0^2)/(\gamma(1 - \theta^2))$. So $\|\nabla f\| \le \varepsilon$ is reached within
$SC^2/\varepsilon^2$ iterations.

**Proof.** Let $y$ be the point from which coordinate $i$ is tried, and $\alpha_i^+$ its new step. After a failure,
the two rejected trials give $|\partial_i f(y)| \le (L/2 + \gamma)\alpha_i^+/\theta$. After a success, the last
accepted and the rejected trial give the same with $\delta$ for $\theta$. Since $y$ is within
$\sqrt{n}\,\Delta_{k+1}$ of $x_k$, the lemma follows. Now let $\Phi_k = f(x_k) + \gamma\theta^2\Delta_k^2$. If the
largest new step is that of a success, $f$ falls by $\gamma\Delta_{k+1}^2$. If not, $\Delta_{k+1} \le \theta\Delta_k$.
Either way $\Phi$ falls by $\gamma(1 - \theta^2)\Delta_{k+1}^2$. Sum over $k$, and use the lemma.

**Too strong.** The lemma is false with the old step $\Delta_k$ in place of $\Delta_{k+1}$.
"""

import numpy as np
from sympy import Min, Sum, sqrt

import wcc
from wcc.claims.symbols import L, delta, eps, gamma, gap, j, j_eps, k, mu, n, symbol, theta, yielded
from wcc.search import Search


@wcc.algorithm(parameters={"alpha0": 1, "theta": 0.5, "delta": 0.5, "gamma": 0.5}, q=1)
def line_search(f, x, p, rng):
    directions = list(np.eye(len(x), dtype=int))
    steps, fx = [p.alpha0] * len(x), f(x)
    while True:
        yield {"x": x, "Delta": max(steps)}
        for i, step in enumerate(steps):
            for d in (directions[i], -directions[i]):
                if (fy := f(x + step * d)) <= fx - p.gamma * step**2:
                    while (farther := f(x + step / p.delta * d)) <= fx - p.gamma * (step / p.delta) ** 2:
                        step, fy = step / p.delta, farther
                    x, fx, steps[i], directions[i] = x + step * d, fy, step, d
                    break
            else:
                steps[i] = p.theta * step


Delta, alpha0 = yielded("Delta"), symbol("alpha0", "α₀", r"\alpha_0")
C = sqrt(n) * (L / 2 + gamma) / Min(theta, delta) + n * L
S = (gap + gamma * theta**2 * alpha0**2) / (gamma * (1 - theta**2))

lemma = wcc.Claim("lemma", mu[k] <= C * Delta[k + 1], methods=[line_search])
steps = wcc.Claim("steps", Sum(Delta[j] ** 2, (j, 1, k)) <= S, methods=[line_search])
theorem = wcc.Claim("theorem", j_eps <= S * C**2 / eps**2, methods=[line_search])
too_strong = wcc.Claim("too-strong", mu[k] <= C * Delta[k], methods=[line_search])

if __name__ == "__main__":
    print(wcc.verify("ripple:n=3,q=1", claims=[lemma, steps, theorem], eps=0.01), end="\n\n")
    print(Search(too_strong).run(runs=500), end="\n\n")
    growth = wcc.scaling("quadratic:n=5,q=1,condition=1000", claims=[theorem])
    print(growth)
    growth.save("line_search")
