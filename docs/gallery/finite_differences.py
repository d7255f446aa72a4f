r"""# A gradient method on finite differences

**Problem.** Minimize a function $f$ of $n$ variables whose gradient is $L$-Lipschitz. Write $\mathrm{gap}$ for
$f(x_0) - \inf f$.

**Algorithm.** Its inputs are the tolerance $\varepsilon$ and a number $M \ge L$. Estimate the gradient by forward
differences with the step $h = \varepsilon/(2\sqrt{n}M)$. Stop if the estimate $g$ has $\|g\| \le 3\varepsilon/4$, and
otherwise move to $x - g/M$. This is Cauchy's method with differences for derivatives. Since $\varepsilon$ is an input,
wcc runs it anew for each tolerance.

**Lemma.** While $\|\nabla f(x_k)\| > \varepsilon$, each iteration lowers $f$ by at least $15\varepsilon^2/(32M)$.

**Theorem.** The method reaches $\|\nabla f\| \le \varepsilon$ within $32(n + 1)M\,\mathrm{gap}/(15\varepsilon^2)$
evaluations.

**Proof.** Each difference is off by at most $Lh/2$, so the error $e = g - \nabla f(x)$ has
$\|e\| \le \varepsilon/4$, and the method stops only where $\|\nabla f\| \le \varepsilon$. Smoothness gives
$f(x - g/M) \le f(x) - (\|\nabla f(x)\|^2 - \|e\|^2)/(2M)$, which is the lemma. An iteration makes $n + 1$ evaluations.

**Too strong.** The count is not bounded by $(n + 1)M\,\mathrm{gap}$ for all $\varepsilon$.
"""

import numpy as np

import wcc
from wcc.claims.symbols import L, Nf, eps, f, gap, k, mu, n, symbol


@wcc.algorithm(parameters={"eps": 0.1, "M": 4}, q=1)
def finite_differences(f, x, p, rng):
    h = p.eps / (2 * np.sqrt(len(x)) * p.M)
    while True:
        yield {"x": x}
        fx = f(x)
        g = np.array([(f(x + h * axis) - fx) / h for axis in np.eye(len(x))])
        if g @ g <= (3 * p.eps / 4) ** 2:
            return
        x = x - g / p.M


M = symbol("M")
about = {"methods": [finite_differences], "hypotheses": [M >= L]}

lemma = wcc.Claim("lemma", f[k] - f[k + 1] >= 15 * eps**2 / (32 * M), where=mu[k] > eps, **about)
theorem = wcc.Claim("theorem", Nf <= 32 * (n + 1) * M * gap / (15 * eps**2), **about)
too_strong = wcc.Claim("too-strong", Nf <= (n + 1) * M * gap, **about)

if __name__ == "__main__":
    print(wcc.verify("ripple:n=3,q=1", claims=[lemma, theorem, too_strong], eps=[0.1, 0.001]), end="\n\n")
    growth = wcc.scaling("quadratic:n=5,q=1,condition=100", claims=[theorem], count="nf")
    print(growth)
    growth.save("finite_differences")
