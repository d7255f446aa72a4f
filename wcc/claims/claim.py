"""A claim: one inequality, with where it comes from and what it assumes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum
from typing import Any, Literal, TypeAlias, get_args

import sympy
from sympy.core.relational import Relational

from wcc.base.errors import InputError, blaming, brief, unknown
from wcc.claims.evidence import Evidence, Form, Vocabulary
from wcc.claims.rowwise import Rowwise, is_constant, rows_of
from wcc.claims.terms import Average, condition, k
from wcc.solver.method import BUILT_IN, HOOKS, Method, method_name
from wcc.trace import Parameters

Side: TypeAlias = Callable[[Evidence], Any]
Rows: TypeAlias = Literal["run", "lists", "iterations", "explorations", "centres", "points", "sequences"]


class Standing(StrEnum):
    """What is known of a statement in general, whatever one run shows."""

    PROVED = "proved"
    REFUTED_BY_RUN = "refuted by a run"
    REFUTED_BY_ARGUMENT = "refuted by argument"
    OPEN = "open"

    @property
    def is_refuted(self) -> bool:
        return self in (Standing.REFUTED_BY_RUN, Standing.REFUTED_BY_ARGUMENT)


def several(value: object) -> tuple[Any, ...]:
    """One item, or any number of them."""
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, str) else (value,)


def by_name(symbols: Mapping[Any, Any]) -> dict[str, Any]:
    if not isinstance(symbols, Mapping):
        raise InputError(f"symbols = {brief(symbols)} must be a dict from each symbol to its value")
    return {str(symbol): value for symbol, value in symbols.items()}


def _inequality(given: object) -> Relational:
    if isinstance(given, Relational) and given.rel_op in ("<", "<=", ">", ">="):
        return given
    if given in (sympy.true, sympy.false) and not isinstance(given, bool):
        raise InputError(f"SymPy finds the inequality always {str(given).lower()}, from the signs of its symbols alone")
    raise InputError(
        f"{brief(given)} is not one inequality, such as mu[k] <= L * alpha[k]. An equation or a chain takes a claim "
        "for each inequality, and a function of the run needs its bound as a third argument"
    )


def _as_function(part: object) -> object:
    return Rowwise(condition(part)) if isinstance(part, sympy.Basic | bool) else part


@dataclass(frozen=True, eq=False)
class Claim:
    """One inequality about a run. docs/claims.md has examples.

    Write it as a formula, ``Claim("failure", mu[k] <= L * alpha[k], where=alpha[k + 1] < alpha[k])``, in the symbols
    of `wcc.claims.symbols`. It must hold at every k for which its terms exist. What no formula can say is written
    as two functions of the run, ``Claim(id, observed, bound)``, and means observed ≤ bound.

    Parameters
    ----------
    id : str
    observed, bound : an inequality alone; or two callables, SymPy formulas or numbers
        A callable takes the `Evidence`, and returns a number or an array with a value for each of ``rows``.
    source, statement, summary : str
        For reports: where it stands, what it says, and that in a few words.
    hypotheses : relations or callables
        A relation must hold, at every k if it has one. A callable takes the `Evidence`, and raises
        `NotApplicable` or returns False if it fails.
    methods : names or Methods
        Those that it is about; by default, any.
    survives : names of hooks
        What a variant of those methods may change and still be covered.
    standing : Standing
    rows : {"run", "lists", "iterations", "explorations", "points", "sequences"}
    where : relation or callable
        The k, or a mask of the rows, that it speaks of.
    until : callable
        Returns the iteration that it counts up to, or None if the run ended first. That is ``run.horizon``.
    symbols : mapping
        The values of its own symbols: numbers, formulas, or functions of the `Evidence`.
    form : {"mu", "muD", "descent"}
        The measure of criticality: μ, μ_D, or μ on runs with descent directions.
    rounding, noise : callable
        In a float run: how far the two sides may be off, if more than a few ulps; and how much of a violation the
        objective's own rounding could explain. By default both are found by perturbing the run's numbers.
    witness : callable
        Returns words for what broke it, where the two sides don't say.
    monotone : bool
        Its bound doesn't fall as L or HI̅ grows. A run estimates both from below, so it can then hold on estimates.
    anytime : bool
        Its bound holds at every iteration before the horizon, so a run that ends sooner can violate it too.
    settings : mapping
        Keywords of a run that its hypotheses need. A search uses them.
    variant_of : str
        The id of the claim that it repairs or restates. Reports fold it into that one's row.
    checked_by, checked_for : str, and names of methods
        A machine-checked theorem that proves it, or refutes it; and the methods that it covers, if not all.
    """

    id: str
    observed: Any
    bound: Any = None
    _: KW_ONLY
    source: str = "user"
    statement: str = ""
    summary: str = ""
    hypotheses: Sequence[Any] = ()
    methods: Sequence[str | Method] = ()
    survives: Sequence[str] = ()
    standing: Standing = Standing.OPEN
    rows: Rows = "run"
    where: Any = None
    until: Side | None = None
    symbols: Mapping[Any, Any] = field(default_factory=dict)
    form: Form = "mu"
    rounding: Side | None = None
    noise: Side | None = None
    witness: Side | None = None
    monotone: bool = False
    anytime: bool = False
    settings: Mapping[str, object] = field(default_factory=dict)
    variant_of: str = ""
    checked_by: str = ""
    checked_for: Sequence[str] = ()
    theory: Vocabulary | None = field(default=None, repr=False)  # set by the `Theory` that takes it in
    relation: Relational | None = field(default=None, repr=False)  # set if it is a formula: as it was written

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not self.id.strip():
            raise InputError(f"a claim's id must be text, not {brief(self.id)}")
        methods = tuple(m if isinstance(m, Method) else method_name(m) for m in several(self.methods))
        with blaming(f"in the claim {self.id}"):
            self._read_formulas()
        read = {"methods": methods, "hypotheses": self.hypotheses, "survives": several(self.survives)}
        choices: list[Any] = [("rows", self.rows, get_args(Rows)), ("form", self.form, get_args(Form))]
        choices += [("standing", self.standing, tuple(Standing)), *(("hook", h, HOOKS) for h in read["survives"])]
        for name, value, known in choices:
            if value not in known:
                raise InputError(unknown(name, value, known))
        for function in (*read["hypotheses"], self.where, self.until, self.rounding, self.noise, self.witness):
            if function is not None and not callable(function):
                raise InputError(f"in the claim {self.id}, {brief(function)} must be a function of the run")
        for name, item in (read | {"standing": Standing(self.standing), "symbols": by_name(self.symbols)}).items():
            object.__setattr__(self, name, item)

    def _read_formulas(self) -> None:
        """Make each formula a function of the run, as all other parts are."""
        relation, sides = self.relation, tuple[Any, ...]((self.observed, self.bound))
        if self.bound is None:
            relation = _inequality(self.observed)
            sides = Rowwise(relation.lts), Rowwise(relation.gts)
        elif any(isinstance(side, sympy.Expr) and (side.has(k) or not is_constant(side)) for side in sides):
            sides = tuple(
                side if callable(side) and not isinstance(side, sympy.Basic) else Rowwise(sympy.sympify(side))
                for side in sides
            )
            written = [side.formula for side in sides if isinstance(side, Rowwise)]
            relation = sympy.Le(*written, evaluate=False) if len(written) == 2 else None
        elif relation is not None and sides != (Rowwise(relation.lts), Rowwise(relation.gts)):  # one was replaced
            relation = None
        where, hypotheses = _as_function(self.where), tuple(map(_as_function, several(self.hypotheses)))
        formulas = [part.formula for part in (*sides, where) if isinstance(part, Rowwise)]
        rows = rows_of(*formulas) if self.rows == "run" else self.rows
        read = {"observed": sides[0], "bound": sides[1], "where": where, "hypotheses": hypotheses}
        for name, value in (read | {"relation": relation, "rows": rows}).items():
            object.__setattr__(self, name, value)

    @property
    def is_strict(self) -> bool:
        return self.relation is not None and self.relation.rel_op in ("<", ">")

    @property
    def is_statistical(self) -> bool:
        """Whether it is about an average over the method's random choices."""
        return self.relation is not None and bool(self.relation.has(Average))

    def means_parameter(self, name: str) -> bool:
        """Whether a symbol of this name is the run's parameter. It isn't if a variant only happens to call one so."""
        methods = (BUILT_IN.get(method, method) if isinstance(method, str) else method for method in self.methods)
        return not self.methods or any(isinstance(method, str) or name in method.parameters for method in methods)

    def changes_in(self, parameters: Parameters) -> tuple[str, ...] | None:
        """The hooks in which a run's method departs from this claim's; None if it is about other runs altogether."""
        if self.form == "descent" and parameters.directions != "descent":
            return None
        lineage = parameters.design.lineage
        related = [lineage[name] for name in map(str, self.methods) if name in lineage] if self.methods else [()]
        return min((tuple(h for h in hooks if h not in self.survives) for hooks in related), key=len, default=None)
