r"""# DFMOstrong and DFMOlight

**Problem.** Minimize $q$ objectives of $n$ variables, and keep a list of points of which none is at least as good as
another in every objective. The *hypervolume* $HI$ is the volume that the list's values dominate below a reference
point. It starts at $HI_0$, and $\overline{HI}$ bounds it.

**Algorithm.** These are Algorithms 1 to 3 of Liuzzi and Lucidi (arXiv:2505.17594). Each point of the list has a step
for each direction. Algorithm 2 searches from a point along each direction in turn. It accepts a trial at the step
$\beta$ if that beats every listed point by $\gamma\beta^2$ in some objective, and then divides $\beta$ by $\delta$.
If it accepts nothing, the point's steps are multiplied by $\theta$. Algorithm 1 does this from every point in each
iteration, with no step below $c$ times the largest step $\bar\Delta_k$. Algorithm 3 does it from one point. They are
written out in `wcc/theories/dfmo/algorithms.py`.

**Theorem** (the paper's Proposition 4, summed). With all first steps equal to $\bar\Delta_0$, Algorithm 1 has

$$\sum_{j \ge 1} \bar\Delta_j^{2q} \le
\frac{\overline{HI} - HI_0 + (\gamma\theta^2\bar\Delta_0^2)^q}{\gamma^q \min\{1 - \theta^{2q}, c^{2q}\}}.$$

**Proof.** A point accepted at the step $\beta$ adds a cube of side $\gamma\beta^2$ to the hypervolume. Let
$\Phi_k = (\gamma\theta^2\bar\Delta_k^2)^q - HI_k$. If no trial is accepted, $\bar\Delta_{k+1} = \theta\bar\Delta_k$.
If the largest step grows, a point was accepted at that step. In both cases $\Phi$ falls by
$\gamma^q(1 - \theta^{2q})\bar\Delta_{k+1}^{2q}$. Otherwise a point was accepted at a step of at least
$c\bar\Delta_k \ge c\bar\Delta_{k+1}$, and $\Phi$ falls by $(\gamma c^2\bar\Delta_{k+1}^2)^q$. Sum over $k$.

**Too strong.** The largest step does not shrink in every iteration.
"""

import numpy as np
from sympy import Min, Sum

import wcc
from wcc.claims.symbols import HI_0, HI_bar, c, gamma, j, k, q, symbol, theta, yielded
from wcc.theories.dfmo.algorithms import algorithm_1, algorithm_3

largest, step = yielded("largest"), symbol("step")
budget = (HI_bar - HI_0 + (gamma * theta**2 * step**2) ** q) / (gamma**q * Min(1 - theta ** (2 * q), c ** (2 * q)))

theorem = wcc.Claim("theorem", Sum(largest[j] ** (2 * q), (j, 1, k)) <= budget, methods=[algorithm_1])
too_strong = wcc.Claim("too-strong", largest[k + 1] <= theta * largest[k], methods=[algorithm_1])

if __name__ == "__main__":
    print(wcc.verify("quadratic", claims=[theorem, too_strong], max_iter=8), end="\n\n")
    plain, fast = (wcc.verify("quadratic", method, claims=[], max_evals=500).trace for method in (algorithm_3, "light"))
    print("Algorithm 3 asks for the solver's points:", np.array_equal(plain.trials.x, fast.trials.x), end="\n\n")
    growth = wcc.scaling("staircase:q=1", algorithm_3, selection="smallest-step", members=[4, 16, 64, 256, 1024])
    print(growth)
    growth.save("dfmo")
