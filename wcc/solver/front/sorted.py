"""A front of two objectives: sorted by the first, it is sorted in reverse by the second."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import cast

from wcc.base.numbers import Number

# One flat list would move megabytes at each insertion once it held a million values.
BLOCK_SIZE = 512


class SortedFront:
    """A `Front` in sorted blocks. Each operation costs O(log m) and the members it removes or returns."""

    def __init__(self) -> None:
        self._firsts: list[list[Number]] = [[]]
        self._seconds: list[list[Number]] = [[]]
        self._keys: list[list[int]] = [[]]
        self._heads: list[Number] = []  # the least first objective of each block but block 0

    def rejects(self, value: Sequence[Number], margin: Number) -> bool:
        first, second = value
        limit = first + margin
        block = bisect_right(self._heads, limit)
        while block >= 0:
            firsts = self._firsts[block]
            index = bisect_right(firsts, limit) - 1
            while index >= 0:  # steps back only over members that tie with the rounded limit
                if firsts[index] - first < margin:
                    return cast(bool, self._seconds[block][index] - second < margin)
                index -= 1
            block -= 1
        return False

    def insert(self, value: Sequence[Number], key: int) -> list[int]:
        first, second = value
        block = bisect_right(self._heads, first)
        firsts, seconds, keys = self._firsts[block], self._seconds[block], self._keys[block]
        start = end = bisect_left(firsts, first)
        while True:
            while end < len(seconds) and seconds[end] >= second:
                end += 1
            if end < len(seconds) or block == len(self._heads) or self._seconds[block + 1][0] < second:
                break
            for column in (self._firsts, self._seconds, self._keys):  # the dominated run enters the next block
                column[block].extend(column.pop(block + 1))
            del self._heads[block]
        removed = keys[start:end]
        firsts[start:end] = (first,)
        seconds[start:end] = (second,)
        keys[start:end] = (key,)
        if len(keys) > BLOCK_SIZE:
            half = len(keys) // 2
            self._heads.insert(block, firsts[half])
            for column in (self._firsts, self._seconds, self._keys):
                column[block : block + 1] = column[block][:half], column[block][half:]
        return removed

    def room(self, value: Sequence[Number]) -> tuple[list[Number], list[Sequence[Number]]] | None:
        first, second = value
        home = bisect_right(self._heads, first)
        start = bisect_right(self._firsts[home], first)
        ceiling = self._seconds[home][start - 1] if start else math.inf
        if ceiling <= second:
            return None
        inside: list[Sequence[Number]] = []
        for block in range(home, len(self._firsts)):
            firsts, seconds = self._firsts[block], self._seconds[block]
            for index in range(start, len(firsts)):
                if seconds[index] <= second:
                    return [firsts[index], ceiling], inside
                inside.append((firsts[index], seconds[index]))
            start = 0
        return [math.inf, ceiling], inside
