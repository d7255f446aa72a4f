"""`spread`, and the names of all the built-in methods."""

from collections.abc import Iterator

from wcc.blackbox.iterations import BlackBoxIterations
from wcc.solver.loops import Iterations
from wcc.solver.method import BUILT_IN, Method
from wcc.solver.parts import part


@part("spread")
def spread_loop(run: Iterations) -> Iterator[None]:
    from wcc.blackbox.spread import loop  # moocore is slow to import

    assert isinstance(run, BlackBoxIterations)
    return loop(run)


BUILT_IN["spread"] = Method(
    "spread", parameters={"gamma": "1e-6"}, directions="descent", loop=spread_loop, step="1/8", cache=True, scaled=True
)
METHODS = tuple(BUILT_IN)
METHOD_TITLES = {name: method.title for name, method in BUILT_IN.items()}
