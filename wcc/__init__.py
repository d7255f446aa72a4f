"""Check worst-case complexity theory against real runs of derivative-free multi-objective methods."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wcc.base.errors import HookError, InputError, ObjectiveError, WccError
from wcc.version import __version__

if TYPE_CHECKING:
    from wcc.auditing import audit
    from wcc.blackbox import Method, minimize
    from wcc.claims import Claim, Theory
    from wcc.loading import load_problem
    from wcc.loading.pointwise import criticality
    from wcc.logs import Recorder
    from wcc.problem import Problem
    from wcc.report import Report
    from wcc.solver import Result
    from wcc.solver.algorithm import algorithm
    from wcc.solver.exploration import Exploration
    from wcc.studies import scaling
    from wcc.trace import Trace, load_trace
    from wcc.verification import verify
    from wcc.worst_case.proof import Proof
    from wcc.worst_case.proving import prove

# Loaded on first use, so that `wcc --help` and `wcc.minimize` don't wait for SymPy.
_HOMES = {
    "Claim": "wcc.claims",
    "Exploration": "wcc.solver.exploration",
    "Method": "wcc.blackbox",
    "Problem": "wcc.problem",
    "Proof": "wcc.worst_case.proof",
    "Recorder": "wcc.logs",
    "Report": "wcc.report",
    "Result": "wcc.solver",
    "Theory": "wcc.claims",
    "Trace": "wcc.trace",
    "algorithm": "wcc.solver.algorithm",
    "audit": "wcc.auditing",
    "criticality": "wcc.loading.pointwise",
    "load_problem": "wcc.loading",
    "load_trace": "wcc.trace",
    "minimize": "wcc.blackbox",
    "prove": "wcc.worst_case.proving",
    "scaling": "wcc.studies",
    "verify": "wcc.verification",
}

_SUBPACKAGES = ("authoring", "bounds", "claims", "measures", "page", "plots", "search", "studies")

__all__ = [
    "Claim",
    "Exploration",
    "HookError",
    "InputError",
    "Method",
    "ObjectiveError",
    "Problem",
    "Proof",
    "Recorder",
    "Report",
    "Result",
    "Theory",
    "Trace",
    "WccError",
    "__version__",
    "algorithm",
    "audit",
    "criticality",
    "load_problem",
    "load_trace",
    "minimize",
    "prove",
    "scaling",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name in _SUBPACKAGES:
        return import_module(f"wcc.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'wcc' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
