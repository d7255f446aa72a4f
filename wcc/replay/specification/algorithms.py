"""Algorithms 1 to 3, line by line. Where they would evaluate F, they ask a witness what the run did."""

import itertools

from wcc.base.numbers import Number
from wcc.replay.specification.pairs import Outcome, Pair, Queue
from wcc.replay.specification.rules import Point
from wcc.replay.specification.witness import Witness


def replay(run: Witness) -> None:
    """Follow the run until its witness raises `Ended` or `Departed`."""
    (algorithm_1 if run.rules.every_centre else algorithm_3)(run)


def algorithm_1(run: Witness) -> None:
    rules, pairs = run.rules, run.pairs
    listed = pairs.listed()
    largest = max(max(pair.steps) for pair in listed)  # line 1
    for run.k in itertools.count():  # line 2
        run.may_go_on(largest)
        run.known, extended = len(pairs.all), []  # line 3
        doubtful = {pair for pair in listed if pair.doubtful}
        for centre in listed if rules.oldest_first else reversed(listed):  # line 4
            floor = rules.c * largest
            if centre in doubtful and not run.is_listed(centre, floor):
                continue
            extended.append(centre)
            if not rules.skip_dominated or run.is_listed(centre, floor):
                explore(run, centre, floor)  # lines 5 to 15
        extended = [*(extended if rules.oldest_first else reversed(extended)), *pairs.all[run.known :]]
        listed = [pair for pair in extended if not pair.dominated]  # line 18
        largest = max(max(pair.steps) for pair in (extended if rules.largest_before_pruning else listed))  # line 17


def algorithm_3(run: Witness) -> None:
    queue, pairs = Queue(run.rules), run.pairs
    waiting = pairs.listed()
    for run.k in itertools.count():  # line 2
        run.known = len(pairs.all)
        centre = run.select(queue, waiting)  # line 3
        delta = max(centre.steps)  # line 5
        run.may_go_on(delta)
        explore(run, centre, run.rules.c * delta)  # lines 6 to 17
        waiting = [*pairs.all[run.known :], centre]


def explore(run: Witness, centre: Pair, floor: Number) -> None:
    """Lines 5 to 15 of Algorithm 1, which are lines 6 to 15 of Algorithm 3."""
    known = len(run.pairs.all)
    directions = run.begin(centre, floor)
    if directions is None:  # a search step or a variant's own exploration has taken its place
        alphas = nus = run.steps_of_its_own()
    else:
        nus = [floor if step < floor else step for step in centre.steps]  # line 5 of Algorithm 2
        alphas = (algorithm_2 if run.rules.expands else poll)(run, centre.x, nus)
    new = run.pairs.all[known:]
    outcome = Outcome(bool(new), alphas, nus)
    steps = run.end(outcome, alphas if new else run.shrunk(alphas))  # lines 7, 8 and 11
    for pair in new if new and run.rules.centre_keeps_steps else [*new, centre]:  # lines 9 and 13
        pair.steps, pair.steps_from = steps, outcome


def algorithm_2(run: Witness, x: Point, nus: Point) -> Point:
    y, alphas = x, list(nus)  # line 2
    for i, beta in enumerate(nus):  # lines 3 to 5
        origin = y
        while accepted := run.accepts(origin, beta, i, y):  # line 6, and the new point of line 7
            y, alphas[i] = accepted, beta  # line 8
            beta = run.grown(beta, i)  # line 7
    return alphas  # line 11


def poll(run: Witness, x: Point, nus: Point) -> Point:
    """Direct MultiSearch's: Algorithm 2 with no expansion and no move."""
    for i, beta in enumerate(nus):
        run.accepts(x, beta, i, x)
    return nus
