"""The role of each column of a table. This is the only place that decides it.

The user's flags come first, then the problem's names, then the usual names, and last the problem's sizes.
"""

import itertools
import numbers
import re
from collections.abc import Sequence
from dataclasses import dataclass

from wcc.base.errors import InputError, brief, unknown
from wcc.logs import names as usual
from wcc.logs.layout import Layout
from wcc.logs.log import Columns
from wcc.logs.names import is_named, is_numbered, spelling


@dataclass(frozen=True)
class Chosen:
    """Positions from 0. The last three are settled only when all their values are known."""

    variables: list[int]
    objectives: list[int]
    constraints: list[int]
    statuses: list[int]
    runs: list[int]
    counter: int | None
    iteration: int | None
    perhaps_constraints: list[int]


def _requested(request: object, names: Sequence[str], hint: str, asked: Columns) -> list[int]:
    if request is None or (hint in ("constraints", "variables") and str(request).lower() in ("none", "[]", "()")):
        return []
    flag = f"--{'warm-start-' * asked.is_warm_start}{hint}"
    is_one = isinstance(request, numbers.Integral) or (isinstance(request, str) and request in names)
    items = [request] if is_one else request.split(",") if isinstance(request, str) else request
    if not isinstance(items, Sequence) or not items:
        raise InputError(f"{flag} = {brief(request)} must be names or positions of columns, such as x,y or 1-3")
    spellings, chosen = list(map(spelling, names)), []
    for item in items:
        for prefix in ("", "params_", "values_", "user_attrs_") if isinstance(item, str) else ():
            if spellings.count(name := prefix + spelling(item)) == 1 and not item.strip().isdecimal():
                chosen.append(spellings.index(name))
                break
        else:
            if not (span := re.fullmatch(r"\s*(\d{1,9})(?:\s*[-–:]\s*(\d{1,9}))?\s*", str(item))):
                known = [name for name in names if name]
                raise InputError(unknown("column", item, known) if known else f"there is no header: give {flag} as 1-3")
            first, last = int(span[1]), int(span[2] or span[1])
            if not 1 <= first <= last <= len(names):
                raise InputError(f"{flag} = {brief(item)} is not among the columns 1 to {len(names)}")
            chosen += range(first - 1, last)
    return chosen


def _bare(name: str) -> str:
    return re.sub(r"^params_| ?[\[(]\D*[\])]$|[\s_\[\]()]", "", name)


def as_the_problem_names(names: Sequence[str], wanted: Sequence[str]) -> list[int]:
    """The position of each wanted name, whatever its case or unit; none unless all are there."""
    for fold in (str, spelling):
        bare, sought = ([_bare(fold(name)) for name in some] for some in (names, wanted))
        if all(bare.count(name) == 1 for name in sought) and len(set(sought)) == len(sought):
            return [bare.index(name) for name in sought]
    return []


class _Choice:
    """Hands out the columns, each once. ``free`` are those that have no role yet."""

    def __init__(self, layout: Layout, asked: Columns) -> None:
        self.layout, self.asked, self.header = layout, asked, layout.header or ("",) * layout.width
        self.has_names = any(name and not is_named(name, usual.MEANINGLESS) for name in self.header)
        self.names = self.header if self.has_names else ("",) * layout.width
        self.free = list(range(layout.width))
        self.both_flags = asked.flags("variables", "objectives")

    def take(self, columns: Sequence[int]) -> list[int]:
        for column in columns:
            if column not in self.free:
                raise InputError(f"column {column + 1} is chosen twice; a column can have one role only")
            self.free.remove(column)
        return list(columns)

    def requested(self, hint: str) -> list[int]:
        return self.take(_requested(getattr(self.asked, hint), self.header, hint, self.asked))

    def named(self, *patterns: str) -> list[int]:
        return [i for i in self.free if self.has_names and is_named(self.names[i], *patterns)]

    def in_order(self, patterns: Sequence[str]) -> list[int]:
        """The columns of the first pattern that any name has, with x2 before x10."""
        for pattern in patterns:
            keys = {i: match[1] for i in self.free if (match := re.fullmatch(pattern, spelling(self.names[i])))}
            if pattern.startswith("values") and set(keys.values()) != set(map(str, range(len(keys)))):
                keys = dict.fromkeys(keys, "")  # Optuna's metrics have names, and stand in the study's order
            keys = {i: re.sub(r"\d+", lambda digits: digits[0].zfill(12), key) for i, key in keys.items()}
            for a, b in itertools.pairwise(ordered := sorted(keys, key=keys.__getitem__)):
                if keys[a] == keys[b] and (keys[a] or self.names[a] == self.names[b]):
                    twice = f"columns {a + 1} and {b + 1} are both {brief(self.names[b])}"
                    raise InputError(f"{twice}; choose with {self.both_flags}")
            if ordered:
                return ordered
        return []

    def variables_by_name(self) -> list[int]:
        free = [name if i in self.free else "" for i, name in enumerate(self.header)]
        by_problem, by_pattern = as_the_problem_names(free, self.asked.names), self.in_order(usual.VARIABLES)
        return self.take(
            by_pattern if len(by_pattern) > len(by_problem) and set(by_problem) <= set(by_pattern) else by_problem
        )

    def whole_numbers(self, column: int) -> list[int]:
        """The sampled cells of a column, if all are whole numbers that could count."""
        try:
            values = [float(row[column].strip(' "')) for row in self.layout.rows]
        except ValueError:
            return []
        return list(map(int, values)) if all(0 <= value < 1e9 and value.is_integer() for value in values) else []

    def counter_by_place(self, is_settled: bool, missing: int) -> list[int]:
        """The first column, if it has no telling name, is not needed for anything else, and may count."""
        counts = self.whole_numbers(0) if 0 in self.free else []
        if not counts or (self.has_names and not is_named(self.names[0], "[ikn]")):
            return []
        is_known = bool(self.asked.n and self.asked.q)
        rises = all(b > a or b == min(counts) != a for a, b in itertools.pairwise(counts))
        is_shuffled = len(counts) > 3 and sorted(counts) == list(range(min(counts), min(counts) + len(counts)))
        if is_settled or not ((rises and len(counts) > 2) or is_shuffled):
            return self.take([0]) if is_settled else []
        if is_known or (self.has_names and missing):
            return self.take([0]) if len(self.rest()) > missing else []
        if self.has_names or len(counts) > 3 or counts[0] == 1:
            raise InputError(f"the first column may count the rows or be a variable; say which with {self.both_flags}")
        return []

    def rest(self) -> list[int]:
        """The columns of numbers that may yet be variables or objectives."""
        bookkeeping = self.named(usual.BOOKKEEPING)
        return [i for i in self.free if i in self.layout.numeric and i not in bookkeeping]

    def complete(self, variables: list[int], objectives: list[int]) -> tuple[list[int], list[int]]:
        """Fill what the names left open from the other columns, if there is only one way to."""
        asked, rest = self.asked, self.rest()
        sure = [i for i in rest if i not in self.named(usual.PERHAPS_BOOKKEEPING)]
        n = len(variables) if asked.variables is not None else asked.n or len(variables) or None
        q = len(objectives) if asked.objectives is not None else asked.q or len(objectives) or None
        if variables and objectives and (n, q) != (len(variables), len(objectives)):
            lacking = (n or 0) - len(variables), (q or 0) - len(objectives)
            if min(lacking) < 0 or sum(lacking) != len(sure):
                return variables, objectives  # the caller compares the sizes with the problem's
            more = self.take(sure)
            return self.joined(variables, more[: lacking[0]]), self.joined(objectives, more[lacking[0] :])
        if objectives and (variables or n == 0 or not rest):
            return variables, objectives
        if objectives:
            return self.take(self.variables_among(rest, sure, objectives, n)), objectives
        if asked.variables is not None or (variables and q):
            found = self.only_way([rest, sure], q) if q or rest == sure else []
            return variables, self.take(found or self.fail(variables, objectives))
        if variables or not (n or q) or (not (n and q) and rest != sure):
            self.fail(variables, objectives)
        found = self.only_way([rest, sure], n + q if n and q else None)
        count = n or len(found) - (q or 0)
        if not 0 < count < len(found) or not set(self.named(usual.LETTER)) <= set(found[:count]):
            self.fail(variables, objectives)
        return self.take(found[:count]), self.take(found[count:])

    @staticmethod
    def joined(named: list[int], more: list[int]) -> list[int]:
        return sorted(named + more) if more else named

    @staticmethod
    def only_way(ways: list[list[int]], count: int | None) -> list[int]:
        return next((way for way in ways if count in (None, len(way))), [])

    def variables_among(self, rest: list[int], sure: list[int], objectives: list[int], n: int | None) -> list[int]:
        letters, before = self.in_order([usual.LETTER]), [i for i in rest if i < min(objectives)]
        if n:
            found = self.only_way([letters, rest, sure, before], n)
        elif letters and all(i in letters or i > max(objectives) for i in sure):
            found = letters
        else:
            # A column k of fractions counts nothing, but any other such name leaves a doubt.
            doubts = [i for i in rest if i not in sure and (len(self.names[i]) > 1 or self.whole_numbers(i))]
            found = [] if doubts or 0 < len(before) < len(rest) else rest
        return found or self.fail([], objectives)

    def fail(self, variables: list[int], objectives: list[int]) -> list[int]:
        asked, listed = self.asked, brief(", ".join(name or "(no name)" for name in self.header), 100).strip("'")
        has = f"its columns are {listed}" if any(self.header) else f"it has {len(self.header)} columns and no header"
        if asked.n and asked.q:
            has += f", and the problem has {asked.n} variables and {asked.q} objectives"
        others = f", and any constraints with {asked.flags('constraints')}" * (asked.constraints is None)
        if variables or objectives:
            what = "objectives" if variables else "variables"
            raise InputError(f"can't tell which columns are the {what} ({has}); name them with {asked.flags(what)}")
        raise InputError(
            f"can't tell the variables from the objectives ({has}); give them, as names or as positions such as 1-2, "
            f"with {self.both_flags}{others}"
        )

    def require_no_constraint(self, filled: list[int]) -> None:
        """For columns that got a role only because they were left over."""
        doubts = [i for i in filled if len(self.names[i]) > 1 and is_named(self.names[i], usual.PERHAPS_CONSTRAINT)]
        if 0 < len(doubts) < len(filled):
            flag = self.asked.flags("constraints")
            raise InputError(f"{self.names[doubts[0]]} may be a constraint; name those, or give none, with {flag}")

    def require_order(self, variables: list[int]) -> None:
        """Columns that are taken by position must not contradict the problem's names."""
        own = tuple(self.header[i] for i in variables)
        found, wanted = ([_bare(spelling(name)) for name in some] for some in (own, self.asked.names))
        for place, name in enumerate(found if len(found) == len(wanted) and not is_numbered(own) else ()):
            if name in wanted and wanted[place] != name:
                raise InputError(
                    f"only some of its columns have the names of the problem's variables, "
                    f"{brief(', '.join(self.asked.names))}; put them in order with {self.asked.flags('variables')}"
                )


def choose_columns(layout: Layout, asked: Columns) -> Chosen:
    """Raises `InputError`, with the flag that decides, if the variables or the objectives are in doubt."""
    choice, guesses_constraints = _Choice(layout, asked), asked.constraints is None
    variables, objectives, constraints = map(choice.requested, ("variables", "objectives", "constraints"))
    variables = choice.variables_by_name() if asked.variables is None else variables
    objectives = objectives or choice.take(choice.in_order(usual.OBJECTIVES))
    verdicts = [i for i in constraints if is_named(choice.names[i], usual.FEASIBLE, usual.INFEASIBLE)]
    if guesses_constraints:
        constraints = choice.take(choice.named(usual.CONSTRAINT))
    if guesses_constraints or constraints:
        verdicts += choice.take(choice.named(usual.FEASIBLE, usual.INFEASIBLE))
    states = [i for i in choice.named(usual.STATE) if i not in layout.numeric]
    statuses = verdicts + choice.take(states + choice.named(usual.FAILED))
    counters = [
        i for pattern in (*usual.COUNTERS, usual.ROW_LABEL) for i in choice.named(pattern) if i in layout.numeric
    ]
    missing = (0 if variables else asked.n or 0) + (0 if objectives else asked.q or 0)
    counters = choice.take(counters[:1]) or choice.counter_by_place(bool(variables and objectives), missing)
    named = variables + objectives
    variables, objectives = choice.complete(variables, objectives)
    if guesses_constraints:
        unsized = variables * (not asked.n) + objectives * (not asked.q)
        choice.require_no_constraint([i for i in unsized if i not in named])
        if not variables and asked.variables is None and min(constraints, default=layout.width) < min(objectives):
            choice.fail(variables, objectives)  # g1 and g2 may be the variables
    if asked.variables is None:
        choice.require_order(variables)
    trailing = [i for i in choice.rest() if i > max(objectives) and not choice.has_names]
    return Chosen(
        variables,
        objectives,
        [i for i in constraints if i not in verdicts],
        statuses,
        choice.named(usual.RUN),
        next(iter(counters), None),
        next((i for i in choice.named(usual.ITERATION) if i in layout.numeric), None),
        [i for i in choice.named(usual.PERHAPS_CONSTRAINT) + trailing if i in layout.numeric and guesses_constraints],
    )
