"""The lemmas found so far. One that rests on a few inequalities serves every branch that assumes those."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Set
from fractions import Fraction
from typing import NamedTuple

from wcc.replay.facts import Inequality, Linear
from wcc.worst_case.certificate.lemma import Lemma

MOST_COPIES = 24


class Proved(NamedTuple):
    lemma: Lemma
    level: Fraction | None  # its conclusion
    needs: frozenset[str]


def _renumbered(lemma: Lemma, order: tuple[int, ...]) -> Lemma:
    def moved(inequality: Inequality) -> Inequality:
        side = inequality.side
        terms = {v if v.kind == "s" else v._replace(objective=order[v.objective]): c for v, c in side.terms.items()}
        return Inequality(Linear(terms, side.constant), inequality.strict)

    pairs = {pair._replace(objective=order[pair.objective]): weight for pair, weight in lemma.pairs.items()}
    return Lemma({moved(inequality): weight for inequality, weight in lemma.assumed.items()}, pairs)


class Pool:
    def __init__(self, q: int) -> None:
        self._orders = list(itertools.islice(itertools.permutations(range(q)), 1, MOST_COPIES))
        self._filed: dict[str, list[Proved]] = defaultdict(list)  # each under one of the inequalities that it needs

    def add(self, lemma: Lemma, level: Fraction | None) -> Proved:
        """All objectives are of one class, so the lemma holds in any order of them too."""
        copies = (lemma, *(_renumbered(lemma, order) for order in self._orders))
        distinct: dict[frozenset[str], Proved] = {}
        for copy in copies:
            needs = frozenset(inequality.key for inequality in copy.assumed)
            distinct.setdefault(needs, Proved(copy, level, needs))
        for needs, proved in distinct.items():
            self._filed[min(sorted(needs), key=lambda key: len(self._filed[key]))].append(proved)
        return next(iter(distinct.values()))

    def within(self, keys: Set[str]) -> Iterator[Proved]:
        """Those that need no other inequalities than these."""
        return (proved for key in keys for proved in self._filed.get(key, ()) if proved.needs <= keys)
