"""Branch and bound. A program leaves out every statement with cases, and is split on one that its solution breaks."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from wcc.base.numbers import Number, to_float
from wcc.replay.facts import (
    Alternatives,
    Inequality,
    Linear,
    Some,
    Statement,
    Values,
    conjuncts,
    inequalities_in,
)
from wcc.worst_case.certificate.lemma import Argument, Lemma, Split
from wcc.worst_case.cones.cases import BROKEN, NoCase, along_the_level, nearest_case, slack
from wcc.worst_case.cones.multipliers import exact_lemmas
from wcc.worst_case.cones.pool import Pool, Proved
from wcc.worst_case.cones.programs import Program, Solution
from wcc.worst_case.cones.witness import Witness, cap_of, witness_of
from wcc.worst_case.question.goals import LEVEL, UNFINISHED, Goal
from wcc.worst_case.question.scope import Functions
from wcc.worst_case.question.sphere import Steep
from wcc.worst_case.question.tree import Branch

WIDTH = 1e-6  # of the bracket, against the ratio: a branch that can gain no more than this is closed
# Where the worst gradients fill a whole sphere, a narrow bracket takes endless cones. So it widens as a goal drags on.
PATIENCE, WIDEST = 500, 1e-2
PRUNING_EVERY = 4  # comparisons
PRUNING_PROGRAMS = 4
Known: TypeAlias = dict[str, Statement]


class Halt(BaseException):
    """The work ends here. It passes through a method that catches every `Exception`."""


class _Open(Exception):
    """A branch has no argument."""


class Closed(NamedTuple):
    argument: Argument
    needs: frozenset[str]


@dataclass
class Gathered:
    """What the branches have given so far. A branch that was left open adds to ``doubts``."""

    arguments: dict[str, Argument] = field(default_factory=dict)
    witness: Witness | None = None
    doubts: set[str] = field(default_factory=set)
    programs: int = 0

    @property
    def ratio(self) -> Number:
        return -math.inf if self.witness is None else self.witness.ratio

    def offer(self, witness: Witness | None) -> None:
        if witness is not None and (self.witness is None or witness.ratio > self.ratio):
            self.witness = witness

    def take_in(self, other: "Gathered") -> None:
        self.arguments |= other.arguments
        self.doubts |= other.doubts
        self.programs += other.programs
        self.offer(other.witness)


UNBOUNDED, UNREACHED, NUMERICAL = "unbounded", "unreached", "numerical"  # the doubts


class Prover:
    """Visits the tree. It raises `Halt` when the work ``is_over``, or once a function shows that there is no bound."""

    def __init__(self, functions: Functions, gathered: Gathered, is_over: Callable[[], bool]) -> None:
        self.functions, self.gathered, self.is_over = functions, gathered, is_over
        self.pool = Pool(functions.q)

    def is_empty(self, branch: Branch) -> bool:
        programs = 0 if len(branch.path) % PRUNING_EVERY else PRUNING_PROGRAMS
        return self._argue(branch.path, _Attempt(self, branch, None, programs), branch.facts)

    def meet(self, branch: Branch, goal: Goal) -> None:
        if goal.row == UNFINISHED and UNREACHED in self.gathered.doubts:
            return
        attempt = _Attempt(self, branch, None if goal.row == UNFINISHED else goal, math.inf)
        facts = [*branch.facts, *conjuncts(goal.conditions if goal.row == UNFINISHED else goal.fact)]
        if not self._argue(branch.name_of(goal), attempt, facts):
            self.gathered.doubts.add(UNREACHED if goal.row == UNFINISHED else NUMERICAL)

    def _argue(self, name: str, attempt: "_Attempt", facts: Iterable[Statement]) -> bool:
        if self.is_over():
            raise Halt
        try:
            self.gathered.arguments[name] = attempt.close({fact.key: fact for fact in facts}).argument
        except _Open:
            return False
        return True


class _Attempt:
    """The argument for one goal; or, with none, for a branch being empty, within so many ``programs``."""

    def __init__(self, prover: Prover, branch: Branch, goal: Goal | None, programs: float) -> None:
        self._prover, self._places, self._goal, self._programs = prover, branch.places, goal, programs
        self._functions, self._gathered = prover.functions, prover.gathered
        self._cap, self._solved = 1.0 if goal is None else cap_of(self._functions, self._places, goal), 0

    def _is_enough(self, level: Number, share: float = 1.0) -> bool:
        """Whether a bound on the level leaves nothing to gain. None stands for a contradiction."""
        if level is None or self._goal is None:
            return level is None
        best = to_float(self._gathered.ratio)
        if not math.isfinite(best):
            return bool(self._goal.ratio(level) <= best)
        wider = best + abs(best) * share * min(WIDTH * 4 ** min(self._solved // PATIENCE, 10), WIDEST)
        return bool(self._goal.ratio(level) <= (min(wider, 1) if best + WIDTH < 1 - 100 * WIDTH else wider))

    def close(self, known: Known) -> Closed:
        inequalities = {key: fact for key, fact in known.items() if isinstance(fact, Inequality)}
        waiting = [fact for fact in known.values() if isinstance(fact, Alternatives)]
        possible = {one.key for fact in waiting for one in inequalities_in(fact)}
        useful = [one for one in self._prover.pool.within(possible.union(inequalities)) if self._is_enough(one.level)]
        lacking = {frozenset(proved.needs.difference(inequalities)): proved for proved in useful}
        if (proved := lacking.get(frozenset())) is not None:
            return Closed(proved.lemma, proved.needs)
        if (plain := self._plainly_next(inequalities.values(), waiting, lacking)) is not None:
            return self._split(known, plain)
        return self._solve(known, list(inequalities.values()), waiting)

    def _plainly_next(
        self, inequalities: Iterable[Inequality], waiting: list[Alternatives], lacking: Iterable[frozenset[str]]
    ) -> Alternatives | None:
        """A statement whose cases, but for one, have a lemma already; or one without which nothing holds the level."""
        for fact in (fact for fact in waiting if isinstance(fact, Some)):
            cases = ({part.key for part in conjuncts(case)} for case in fact.parts)
            if sum(not any(needs <= case for needs in lacking) for case in cases) < 2:
                return fact
        if self._goal is None or any(LEVEL in one.side.terms for one in inequalities):
            return None
        holding = [fact for fact in waiting if str(LEVEL) in fact.key]
        return min(holding, key=lambda fact: isinstance(fact, Steep), default=None)

    def _split(self, known: Known, statement: Alternatives) -> Closed:
        rest = {key: fact for key, fact in known.items() if key != statement.key}
        arguments, needs = [], {statement.key}
        for case in statement.cases():
            added = {part.key: part for part in conjuncts(case) if part.key not in rest}
            closed = self.close(rest | added)
            if closed.needs.isdisjoint(added):  # the case played no part
                return closed
            arguments.append(closed.argument)
            needs |= closed.needs.difference(added)
        return Closed(Split(statement, tuple(arguments)), frozenset(needs))

    def _highest(self, inequalities: list[Inequality], places: Iterable[str] = ()) -> Solution:
        if self._prover.is_over():
            raise Halt
        self._gathered.programs += 1
        self._solved += 1
        return Program(self._functions, inequalities, places).highest(self._cap)

    def _closes(self, solution: Solution) -> bool:
        if solution.is_infeasible or self._goal is None:
            return solution.is_infeasible
        level = solution.values[LEVEL]
        return level < self._cap / 2 and self._is_enough(level - 1e-8 * solution.program.scales[LEVEL], 0.9)

    def _solve(self, known: Known, inequalities: list[Inequality], waiting: list[Alternatives]) -> Closed:
        self._programs -= 1
        if self._programs < 0:
            raise _Open
        if len(few := along_the_level(inequalities)) < len(inequalities) / 2 and few:
            solution = self._highest(few)
            if self._closes(solution) and (closed := self._lemma(solution)):
                return closed
        solution = self._highest(inequalities)
        if self._closes(solution) and (closed := self._lemma(self._pared(solution)) or self._lemma(solution)):
            return closed
        if solution.is_infeasible:
            return self._last_resort(solution)
        values = (self._highest(inequalities, self._places) if waiting else solution).values
        slacks = {fact: slack(fact, values) for fact in waiting}
        broken = sorted((fact for fact in waiting if slacks[fact] < -BROKEN), key=slacks.__getitem__)
        if plain := [fact for fact in broken if not isinstance(fact, Steep)]:
            return self._split(known, plain[0])
        if self._goal is not None:
            self._try_witness(inequalities, waiting, values)
            if self._closes(solution) and (closed := self._lemma(solution)):
                return closed
        # What is left is a cone too wide, or a limit that a strict inequality shuts out.
        if marginal := broken or [fact for fact in waiting if slacks[fact] < 1e3 * BROKEN and isinstance(fact, Some)]:
            return self._split(known, marginal[0])
        if self._goal is None and self._programs < math.inf:
            raise _Open
        return self._last_resort(solution)

    def _last_resort(self, solution: Solution) -> Closed:
        """A contradiction that needs an inequality to be strict; or else whatever bound there is."""
        program = solution.program
        roomy = {one for one in program.inequalities if one.strict or solution.is_infeasible}
        if (inside := program.most_inside(roomy, False)).room < BROKEN and (closed := self._lemma(inside, False)):
            return closed
        found = [] if self._goal is None else list(exact_lemmas(solution, self._functions, True))
        if self._goal is not None and (known := self._goal.quantity.known) is not None:
            found.append((Lemma({Inequality(Linear.of(known).plus(Linear.of(LEVEL), -1)): Fraction(1)}, {}), known))
        if not found:
            raise _Open
        proved = self._prover.pool.add(*min(found, key=lambda pair: -math.inf if pair[1] is None else pair[1]))
        return Closed(proved.lemma, proved.needs)

    def _pared(self, solution: Solution) -> Solution:
        """The same conclusion from the few heaviest inequalities, if they suffice. That lemma serves more branches."""
        of_assumed = solution.multipliers[0]
        used = sorted(
            (one for one in of_assumed if of_assumed[one].share > 1e-5), key=lambda one: -of_assumed[one].share
        )
        on_level = [one for one in used if LEVEL in one.side.terms]
        others = [one for one in used if LEVEL not in one.side.terms]
        for size in (size for size in (1, 2, 3, 5) if size < len(others) - 1):
            if self._closes(smaller := self._highest(others[:size] + on_level)):
                return smaller
        return solution

    def _lemma(self, solution: Solution, bounds_level: bool = True) -> Closed | None:
        for lemma, level in exact_lemmas(solution, self._functions, bounds_level and not solution.is_infeasible):
            if self._is_enough(level):
                proved: Proved = self._prover.pool.add(lemma, level)
                return Closed(lemma, proved.needs)
        return None

    def _try_witness(self, inequalities: list[Inequality], waiting: list[Alternatives], values: Values) -> None:
        assert self._goal is not None
        if self._gathered.witness is not None and self._is_enough(
            min(values[LEVEL], self._goal.quantity.at(values)), 0.1
        ):
            return
        try:
            chosen = dict.fromkeys([*inequalities, *(one for fact in waiting for one in nearest_case(fact, values))])
        except NoCase:
            return
        self._gathered.programs += 2
        witness = witness_of(self._functions, list(chosen), self._places, self._goal, self._cap)
        self._gathered.offer(witness)
        if witness is not None and witness.ratio >= self._goal.ratio(Fraction(self._cap / 2)) > 1:
            self._gathered.doubts.add(UNBOUNDED)
            raise Halt
