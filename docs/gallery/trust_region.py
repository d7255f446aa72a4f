r"""# A trust-region method on linear models

**Problem.** Minimize a function $f$ of $n$ variables whose gradient is $L$-Lipschitz. Write $\mathrm{gap}$ for
$f(x_0) - \inf f$.

**Algorithm.** Interpolate $f$ at $x$ and at the points $x + \Delta e_i$ by a linear model with the slope $g$. Its
least point in the ball of radius $\Delta$ is $x - \Delta g/\|g\|$. The iteration *succeeds* if $\|g\| \ge \eta\Delta$
and $f$ falls there by at least half of what the model predicts. The point then moves, and $\Delta$ is divided by
$\theta$. Otherwise $\Delta$ is multiplied by $\theta$. Conn, Scheinberg and Vicente (2009) treat such methods.

**Lemma.** If iteration $k$ fails, $\|\nabla f(x_k)\| \le C\Delta_k$, where
$C = \max\{\eta, (\sqrt{n} + 1)L\} + \sqrt{n}L/2$.

**Theorem.** Let $a = \min\{\Delta_0, \theta\varepsilon/C\}$. The method reaches $\|\nabla f\| \le \varepsilon$ within
$4\,\mathrm{gap}/(\eta a^2) + \log(\Delta_0/a)/\log(1/\theta)$ iterations.

**Proof.** The slope $g$ is within $\sqrt{n}L\Delta/2$ of the gradient, so $f$ falls by at least
$\Delta\|g\| - (\sqrt{n} + 1)L\Delta^2/2$. A failure therefore has $\|g\| \le \max\{\eta, (\sqrt{n} + 1)L\}\Delta$,
which gives the lemma. So no radius is below $a$ before the tolerance is met. Each success gains $\eta a^2/2$. The
failures outnumber the successes by at most the logarithm.

**Too strong.** The lemma is false with $\eta$ alone for $C$: the model's error matters.
"""

import numpy as np
from sympy import Max, Min, log, sqrt

import wcc
from wcc.claims.symbols import L, eps, gap, j_eps, k, mu, n, symbol, theta, yielded


@wcc.algorithm(parameters={"radius0": 1, "theta": 0.5, "eta": 0.1}, q=1)
def trust_region(f, x, p, rng):
    radius, fx = p.radius0, f(x)
    while True:
        yield {"x": x, "Delta": radius}
        g = np.array([(f(x + radius * axis) - fx) / radius for axis in np.eye(len(x), dtype=int)])
        slope = np.linalg.norm(g.astype(float))
        if slope >= p.eta * radius and fx - (fy := f(y := x - radius * g / slope)) >= radius * slope / 2:
            x, fx, radius = y, fy, radius / p.theta
        else:
            radius = p.theta * radius


Delta, radius0, eta = yielded("Delta"), symbol("radius0", "Δ₀", r"\Delta_0"), symbol("eta")
failed, C = Delta[k + 1] < Delta[k], Max(eta, (sqrt(n) + 1) * L) + sqrt(n) * L / 2
a = Min(radius0, theta * eps / C)

lemma = wcc.Claim("lemma", mu[k] <= C * Delta[k], where=failed, methods=[trust_region])
iterations = 4 * gap / (eta * a**2) + log(radius0 / a) / log(1 / theta)
theorem = wcc.Claim("theorem", j_eps <= iterations, methods=[trust_region])
too_strong = wcc.Claim("too-strong", mu[k] <= eta * Delta[k], where=failed, methods=[trust_region])

if __name__ == "__main__":
    print(wcc.verify("ripple:n=3,q=1", claims=[lemma, theorem, too_strong], eps=0.01), end="\n\n")
    growth = wcc.scaling("quadratic:n=5,q=1,condition=100", claims=[theorem])
    print(growth)
    growth.save("trust_region")
