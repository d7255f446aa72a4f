"""What the test in hand has judged, so that one which judged nothing doesn't pass."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field


@dataclass
class Tally:
    """The claims that held or failed on some run, and for each other claim the reasons why it didn't."""

    decided: set[str] = field(default_factory=set)
    reasons: dict[str, Counter[str]] = field(default_factory=dict)

    def note(self, claim: str, is_decided: bool, reason: str) -> None:
        if is_decided:
            self.decided.add(claim)
        else:
            self.reasons.setdefault(claim, Counter())[reason] += 1

    def complaints(self) -> list[str]:
        return [
            f"Nothing was judged: no run decided {claim} ({reasons.total()} tried). {reasons.most_common(1)[0][0]}"
            for claim, reasons in self.reasons.items()
            if claim not in self.decided
        ]


OPEN: list[Tally] = []


@contextmanager
def tallying() -> Iterator[Tally]:
    OPEN.append(Tally())
    try:
        yield OPEN[-1]
    finally:
        OPEN.pop()
