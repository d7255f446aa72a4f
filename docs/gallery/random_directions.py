r"""# Direct search with random directions

**Problem.** Minimize a function $f$ of $n$ variables whose gradient is $L$-Lipschitz. Write $\mathrm{gap}$ for
$f(x_0) - \inf f$.

**Algorithm.** Draw a unit vector $d$ uniformly, and try $x + \alpha d$ and $x - \alpha d$. If one lowers $f$ by more
than $\gamma\alpha^2$, move there and divide $\alpha$ by $\theta$. Otherwise multiply $\alpha$ by $\theta$. The method
is that of Gratton, Royer, Vicente and Zhang (2015).

**Lemma.** In every run, $\sum_k \alpha_k^2 \le S$, where
$S = \frac{1 + \theta^2}{\gamma\theta^2}\left(\mathrm{gap} + \frac{\gamma\theta^2}{1 - \theta^4}\alpha_0^2\right)$.

**Theorem.** Let $a = \varepsilon/(4\sqrt{n}\,(L/2 + \gamma))$, and let $\alpha_0 \ge a$. With probability at least
0.9, the method reaches $\|\nabla f\| \le \varepsilon$ within $8S/a^2 + 74$ iterations.

**Proof.** The potential $f + \gamma\theta^2\alpha^2/(1 - \theta^4)$ falls by
$\gamma\theta^2\alpha_k^2/(1 + \theta^2)$ in a success and in a failure, which gives the lemma. So at most
$M = S/a^2$ steps are *large*, that is, at least $a$. Call $d$ *bad* if its cosine with the gradient is below
$1/(4\sqrt{n})$ in size; that has probability at most 1/4. While the gradient is longer than $\varepsilon$, a small
step fails only if $d$ is bad. Each success at a small step undoes one earlier failure, at a large step or a small
one. So $K$ such iterations with $B$ bad directions have $K \le 2M + 2B$. If $K \ge 8M$ that needs $B \ge 3K/8$,
which by Hoeffding's inequality has probability at most $e^{-K/32}$. For $K \ge 74$ this is below 0.1.

**Too strong.** Nine runs in ten do not get there within $10n$ iterations.
"""

import numpy as np
from sympy import Sum, sqrt

import wcc
from wcc.claims.symbols import L, eps, gamma, gap, j, j_eps, k, n, probability, symbol, theta, yielded


@wcc.algorithm(parameters={"alpha0": 1, "theta": 0.5, "gamma": 0.5}, q=1)
def random_directions(f, x, p, rng):
    alpha, fx = p.alpha0, f(x)
    while True:
        yield {"x": x, "alpha": alpha}
        d = rng.standard_normal(len(x))
        d /= np.linalg.norm(d)
        for y in (x + alpha * d, x - alpha * d):
            if (fy := f(y)) < fx - p.gamma * alpha**2:
                x, fx, alpha = y, fy, alpha / p.theta
                break
        else:
            alpha = p.theta * alpha


alpha, alpha0 = yielded("alpha"), symbol("alpha0", "α₀", r"\alpha_0")
S = (1 + theta**2) / (gamma * theta**2) * (gap + gamma * theta**2 / (1 - theta**4) * alpha0**2)
a = eps / (4 * sqrt(n) * (L / 2 + gamma))
about = {"methods": [random_directions]}

lemma = wcc.Claim("lemma", Sum(alpha[j] ** 2, (j, 0, k)) <= S, **about)
theorem = wcc.Claim("theorem", probability(j_eps <= 8 * S / a**2 + 74) >= 0.9, hypotheses=[alpha0 >= a], **about)
too_strong = wcc.Claim("too-strong", probability(j_eps <= 10 * n) >= 0.9, **about)

if __name__ == "__main__":
    print(wcc.verify("quadratic:n=3,q=1", claims=[lemma], eps=0.01), end="\n\n")
    print(wcc.verify("quadratic:n=3,q=1", claims=[theorem, too_strong], eps=0.01, seeds=100), end="\n\n")
    growth = wcc.scaling("quadratic:n=3,q=1", random_directions, seeds=20, statistic=0.9)
    print(growth)
    growth.save("random_directions")
