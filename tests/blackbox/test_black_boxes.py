"""Random objectives in workers, templates with formats, and the constraints of other libraries."""

import pickle
import random
import shutil
import subprocess
import sys
import warnings
from functools import partial

import joblib
import numpy as np
import platypus
import pytest

import wcc
from tests.helpers import wells
from wcc.blackbox.layers.draws import generators_in
from wcc.blackbox.layers.workers import read_workers
from wcc.blackbox.programs.exchange import read_exchange
from wcc.blackbox.programs.external import from_program
from wcc.blackbox.programs.printed import ProgramError, read_output, read_output_file

RNG = np.random.default_rng(0)
FORTRAN = """program deck
  double precision a, b
  open(1, file='deck.in')
  read(1, '(2F10.0)') a, b
  print *, a*a + b*b, (a - 2)**2 + b*b
end
"""


def noisy(rng, x):
    return wells(x) + rng.random()


def copying_map(function, jobs):
    return [pickle.loads(pickle.dumps(function))(job) for job in jobs]


@pytest.mark.parametrize("rng", [np.random.default_rng(0), np.random.RandomState(0), random.Random(0)])
def test_a_generator_that_is_copied_is_never_frozen_in_silence(rng):
    with pytest.warns(UserWarning, match="same random numbers"):
        wcc.minimize(partial(noisy, rng), [3, -2], max_evals=8, workers=copying_map)
    with warnings.catch_warnings(action="error"):
        wcc.minimize(partial(noisy, rng), [3, -2], max_evals=8, workers=map)
        wcc.minimize(Holding(rng), [3, -2], max_evals=8, workers=copying_map)


class Holding:
    def __init__(self, rng):
        self.rng = rng

    def __call__(self, x):
        return wells(x)


def test_generators_are_found_in_globals_closures_and_attributes():
    own = np.random.default_rng(1)
    assert generators_in(lambda x: [RNG.normal() for _ in x]) == [RNG]
    assert generators_in(lambda x: own.normal()) == generators_in(Holding({"a": [own]}).__call__) == [own]
    assert np.random.normal.__self__ in generators_in(lambda x: np.random.normal()) and generators_in(wells) == []


@pytest.mark.deep
def test_a_generator_in_real_processes():
    with pytest.warns(UserWarning, match="same random numbers"):
        wcc.minimize(lambda x: x + RNG.normal(), [3, -2], max_evals=40, workers=2)


def test_negative_workers_count_back_from_the_cores():
    assert read_workers(-2, None).pool == max(joblib.cpu_count() - 1, 1)


def program(folder, template, command):
    (folder / "deck.in").write_text(template)
    return from_program(command, exchange=read_exchange(command, template=folder / "deck.in", kept_in=folder / "calls"))


@pytest.mark.skipif(sys.platform == "win32", reason="needs awk")
@pytest.mark.parametrize("language", ["awk", pytest.param("gfortran", marks=pytest.mark.deep)])
def test_x_is_the_point_that_the_template_wrote(language, tmp_path):
    command = [
        "awk",
        '{a = substr($0, 1, 10); b = substr($0, 11); printf "%.17g %.17g", a*a + b*b, (a-2)^2 + b*b}',
        "deck.in",
    ]
    if language == "gfortran":
        if not shutil.which(language):
            pytest.skip("needs gfortran")
        (tmp_path / "deck.f90").write_text(FORTRAN)
        subprocess.run([language, "deck.f90", "-o", "deck"], cwd=tmp_path, check=True)
        command = [str(tmp_path / "deck")]
    result = wcc.minimize(program(tmp_path, "{x1:10.1f}{x2:10.1f}\n", command), [1.54, 1], bounds=(-3, 3), max_evals=40)
    decks = [path.read_text() for path in (tmp_path / "calls").glob("*/deck.in")]
    assert len(set(decks)) == len(decks) == result.nfev and np.array_equal(result.x, result.x.round(1))
    assert result.fun == pytest.approx(np.c_[(result.x**2).sum(axis=1), ((result.x - [2, 0]) ** 2).sum(axis=1)])


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("{x1}{x2}", "nothing between"),
        ("{x1:F10.4} {x2}", "a format is like"),
        ("{x1:.2f} {x1:.3f} {x2}", "two ways"),
        ("{x1:.1f} {x2}", "writes the bound 0.01"),
        ("{x1:6.4f} {x2}", "too wide"),
    ],
)
def test_a_template_that_would_give_another_point_is_refused(template, message, tmp_path):
    with pytest.raises(wcc.WccError, match=message):
        wcc.minimize(program(tmp_path, template, [sys.executable]), [12, 1], bounds=(0.01, 20), max_evals=1)


def test_a_template_in_columns_without_widths_is_warned_of(tmp_path):
    with pytest.warns(UserWarning, match="fixed columns"):
        program(tmp_path, "title\n      {x1}      {x2}\n", [sys.executable]).require_runnable(2, exact=False)


@pytest.mark.parametrize("read", [read_output, read_output_file])
@pytest.mark.parametrize("text", ["   1.0e+03 *\n\n  1.5  2.5\n", " Columns 1 through 2\n\n 1 2\n\n Column 3\n\n 3\n"])
def test_matlabs_display_is_refused(read, text):
    with pytest.raises(ProgramError, match="MATLAB"):
        read(text)


def above(x, a, b):
    return x[0] - a - b


@pytest.mark.parametrize(
    "constraints",
    [
        lambda: {"type": "INEQ", "fun": above, "args": (1, 1)},
        lambda: {"type": "ineq", "fun": above, "args": np.array([1, 1])},
        lambda: {"type": "ineq", "fun": lambda x, both: above(x, *both), "args": np.array([1, 1])},
        lambda: np.array([{"type": "ineq", "fun": above, "args": [1, 1]}]),
        lambda: ({"type": "ineq", "fun": above, "args": (1, b)} for b in (0, 1)),
    ],
)
def test_scipys_constraints_in_any_form(constraints):
    assert wcc.minimize(wells, [3, -2], "max", constraints=constraints(), max_evals=40).x[:, 0].min() == 2


def test_a_generator_of_constraints_that_is_used_up_is_refused():
    problem = wcc.Problem(wells, [3, -2], constraints=iter([lambda x: 2 - x[0]]))
    wcc.minimize(problem, max_evals=1)
    with pytest.raises(wcc.InputError, match="used up"):
        wcc.minimize(problem, max_evals=1)


@pytest.mark.filterwarnings("ignore:.*maximizes")
def test_platypus_is_not_negated_twice_and_its_equalities_are_refused():
    source = platypus.Problem(1, 2, 1, lambda x: ([x[0], x[0] ** 2], [x[0] - 1]))
    source.types[:], source.constraints[:] = platypus.Real(0, 4), "==0"
    with pytest.raises(wcc.InputError, match="has an equality"):
        wcc.minimize(source)
    source.constraints[:], source.directions[1] = "<=0", platypus.Direction.MAXIMIZE
    with pytest.raises(wcc.InputError, match="maximizes f2 already"):
        wcc.minimize(source, maximize=[False, True])


def test_an_equality_of_pygmos_needs_a_tolerance():
    class Own:
        def fitness(self, x):
            return [x[0] ** 2, x[0] - 1]

        get_bounds, get_nec = (lambda _, v=v: v for v in (([-4], [8]), 1))

    with pytest.raises(wcc.InputError, match=r"has an equality.*c_tol"):
        wcc.minimize(source := Own())
    source.c_tol = [0.25]
    assert abs(wcc.minimize(source, max_evals=40).x.item() - 1) <= 0.25


@pytest.mark.parametrize("seed", range(3))
def test_a_thin_crescent_is_found_from_afar(seed):
    def crescent(x):
        return 100 - (x[0] - 5) ** 2 - (x[1] - 5) ** 2, (x[0] - 6) ** 2 + (x[1] - 5) ** 2 - 82.81

    bounds = [(13, 100), (0, 100)]
    result = wcc.minimize(wells, [56.5, 50], constraints=crescent, bounds=bounds, max_evals=42, rng=seed)
    assert len(result.x) and max(crescent(result.x[0])) <= 0
