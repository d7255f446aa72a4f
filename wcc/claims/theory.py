"""A theory: one paper's claims, with the symbols and methods that they speak of."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import KW_ONLY, dataclass, field, replace
from inspect import isfunction
from numbers import Real
from typing import Any, NamedTuple

import sympy

from wcc.base.errors import InputError, blaming, brief
from wcc.base.numbers import Number
from wcc.claims.claim import Claim, Standing, by_name, several
from wcc.claims.counterexample import Counterexample
from wcc.claims.evidence import Asking
from wcc.claims.formulas import evaluate
from wcc.claims.invariants import INVARIANTS
from wcc.measures import Measures
from wcc.solver.method import Method, read_method
from wcc.trace import Trace


class Statement(NamedTuple):
    """A line of a theory's table of statements."""

    name: str
    standing: Standing
    claim: str = ""  # its id; empty if no finite run can check it
    note: str = ""
    grade: str = ""  # of a statement that is false as printed: how much is wrong


@dataclass(eq=False)
class Theory:
    """Claims that are checked together: ``wcc.verify(problem, theory=mine)``. docs/theories.md has an example.

    Parameters
    ----------
    name : str
    claims : list of `Claim`
    methods : names or Methods
        The first is run by default, and the claims that name no method are about these.
    symbols : mapping
        As for a `Claim`, for all of them.
    constants : symbols
        Those whose values a report prints.
    citation : str
    options : mapping
        Further keywords of `wcc.verify`, each with the formula that it must lie below, or None for any number from
        0 up. A symbol's function reads one with ``run.option(name)``.
    bounding : mapping
        For each method and each count of a study, the ids of the claims that bound it, the best first.
    exponent : formula, or a function of the trace
        The power of 1/ε in its bounds, in n, q, the method's parameters and formulas of them in ``symbols``: the guide
        of a scaling plot.
    statements : list of `Statement`
    per_eps : mapping
        Further columns of a report's counts: for each symbol, a function of the measures and ε.
    shorthands : mapping
        Functions of the `Evidence` that claims may call as its methods.
    assumptions : callable
        Takes a claim, and words the standing assumptions that it rests on, for ``wcc explain``.
    figures : callable
        Takes a report, and gives its page further pairs of axes and a caption.
    tables : callable
        For ``wcc tables``. Takes a report for each method, or none for the tables in symbols, and gives tables.
    counterexamples : list of `Counterexample`
        For ``wcc counterexamples``.
    """

    name: str
    claims: Sequence[Claim]
    _: KW_ONLY
    methods: Sequence[Any] = ()
    symbols: Mapping[Any, Any] = field(default_factory=dict)
    constants: Sequence[sympy.Symbol] = ()
    citation: str = ""
    options: Mapping[str, sympy.Expr | None] = field(default_factory=dict)
    bounding: Mapping[Any, Mapping[str, Sequence[str]]] = field(default_factory=dict)
    exponent: Any = None
    statements: Sequence[Statement] = ()
    per_eps: Mapping[sympy.Symbol, Callable[[Measures, Number], Number]] = field(default_factory=dict)
    shorthands: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    assumptions: Callable[[Claim], list[str]] | None = None
    figures: Callable[[Any], Iterable[tuple[Any, str]]] | None = None
    tables: Callable[..., Iterable[object]] | None = None
    counterexamples: Sequence[Counterexample] = ()

    def __post_init__(self) -> None:
        self.methods = tuple(map(read_method, several(self.methods)))
        self.symbols, self.bounding = by_name(self.symbols), by_name(self.bounding)
        self.by_id: dict[str, Claim] = {}
        for claim in several(self.claims):
            if not isinstance(claim, Claim):
                raise InputError(f"the theory {self.name} lists {brief(claim)}, which is not a wcc.Claim")
            if claim.id in self.by_id:
                raise InputError(f"the theory {self.name} has two claims with the id {claim.id}")
            self.by_id[claim.id] = replace(claim, theory=self, methods=claim.methods or self.methods)
        self.by_id |= {claim.id: claim for claim in INVARIANTS if claim.id not in self.by_id}
        self.claims = tuple(self.by_id.values())
        self.counterexamples = several(self.counterexamples)
        for other in (case for case in self.counterexamples if not isinstance(case, Counterexample)):
            raise InputError(f"the theory {self.name} lists {brief(other)}, which is not a Counterexample")
        if len({case.name.lower() for case in self.counterexamples}) < len(self.counterexamples):
            raise InputError(f"the theory {self.name} has two counterexamples of one name")

    def __repr__(self) -> str:
        return f"<Theory {self.name}: {len(self.claims)} claims>"

    def __getitem__(self, id: str) -> Claim:
        return self.by_id[id]

    @property
    def own_claims(self) -> list[Claim]:
        """All but the invariants that every theory gets."""
        return [claim for claim in self.by_id.values() if claim.theory]

    def only(self, ids: Iterable[str]) -> "Theory":
        """The same theory, checking no other claims than these."""
        part = copy(self)
        part.claims = [self.by_id[id] for id in dict.fromkeys(ids)]
        return part

    def bounds_of(self, method: Method) -> Mapping[str, Sequence[str]]:
        """For each count, the ids of the claims that may bound it for this method, the best first."""
        return next((self.bounding[name] for name in method.design.lineage if name in self.bounding), {})

    def exponent_of(self, trace: Trace) -> float | None:
        """The power of 1/ε that the theory allows the counts of this run; None if no bound of it covers the method."""
        claims = [self.by_id[id] for counts in self.bounding.values() for ids in counts.values() for id in ids]
        about = claims or self.own_claims
        if self.exponent is None or all(claim.changes_in(trace.parameters) != () for claim in about):
            return None
        formulas = {name: value for name, value in self.symbols.items() if isinstance(value, sympy.Expr | Real)}
        values = {**formulas, **trace.parameters.values, "n": trace.n, "q": trace.q}
        formula = self.exponent(trace) if isfunction(self.exponent) else self.exponent
        with blaming(f"in the theory {self.name}, the exponent may use only {', '.join(values)}"):
            return float(evaluate(formula, values.__getitem__))


def theory_of(claim: Asking) -> Theory | None:
    """The theory that has taken the claim in."""
    return claim.theory if isinstance(claim.theory, Theory) else None


NO_THEORY = Theory("your own claims", [])  # for an algorithm that no theory is about
