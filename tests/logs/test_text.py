"""A log as people save it gives the same numbers as a clean one, or an error that says what to do."""

import gzip
import re

import numpy as np
import pytest

from wcc import InputError
from wcc.logs import Columns, read_log, table

RNG = np.random.default_rng(0)
ROWS = np.vstack([[3, -2, 17, 25], RNG.normal(size=(24, 4)) * [1, 1e-5, 1e4, 1]])
KNOWN = Columns(n=2, q=2)


def lines(separator=",", number=repr, before="", after=""):
    return "".join(
        before.format(i) + separator.join(map(number, row)) + after + "\n" for i, row in enumerate(ROWS.tolist(), 1)
    )


def comma(value):
    return repr(value).replace(".", ",")


CLEAN = "x1,x2,f1,f2\n" + lines()
SAVED = {
    "clean": CLEAN,
    "no last line ending": CLEAN[:-1],
    "semicolons and decimal commas": "x1;x2;f1;f2\n" + lines(";", comma),
    "a line for Excel": "sep=;\nx1;x2;f1;f2\n" + lines(";", comma),
    "quoted decimal commas": '"x1","x2","f1","f2"\n' + lines(",", lambda v: f'"{comma(v)}"'),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces and decimal commas": "x1 x2 f1 f2\n" + lines("  ", comma),
    "a space after each comma": CLEAN.replace(",", ", "),
    "a title": "Run 3 of 5\n\n2026, 12, 20\n" + CLEAN,
    "a title as a spreadsheet saves it": "Run 3,,,\n,,,\n" + CLEAN + ",,,\n",
    "comments": "# n = 2, q = 2\n% 1,2,3,4\n" + CLEAN.replace("\n", "\n# 1,2,3,4\n", 3),
    "NumPy's header": "# x1,x2,f1,f2\n" + lines(" "),
    "units": "x1 (m),x2 (m),f1 [kg],f2 [s]\n" + lines(),
    "a row of units": "x1,x2,f1,f2\nm,m,kg,s\n" + lines(),
    "other names": "X_0,X_1,Obj 1,Obj 2\n" + lines(),
    "names in brackets": "x[1] x[2] y(1) y(2)\n" + lines(" "),
    "named objectives only": "eval,width,depth,f1,f2\n" + lines(before="{},"),
    "extra columns": "eval,when,x1,x2,f1,f2,step,note\n" + lines(before="{},2026-12-20 10:00,", after=",0.5,all well"),
    "R's row names": '"x1" "x2" "f1" "f2"\n' + lines(" ", before='"{}" '),
    "a separator at each end": "x1,x2,f1,f2\n" + lines(after=","),
    "Fortran": " x1 x2 f1 f2\n" + lines(" ", lambda v: f"{v:25.16E}".replace("E", "D")),
    "minus signs": CLEAN.replace("-", "−"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "old Macintosh": CLEAN.replace("\n", "\r"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": ("Größe\n" + CLEAN).encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode()),
    "the header again, as the counter goes on": "eval,x1,x2,f1,f2\n".join(["", *lines(before="{},").splitlines(True)]),
    "full-width digits": CLEAN.translate({code: code + 0xFEE0 for code in map(ord, "0123456789.,-")}),
    "a line break in a cell": "x1,x2,note,f1,f2\n" + re.sub(r"(?m)^(.*?,.*?),", '\\1,"a\n1,2,3,4,5\nb",', lines()),
    "a last word": CLEAN + "Converged after 25 evaluations\n",
    "torn in a point": CLEAN + "0.25,-",
    "torn after a point": CLEAN + "0.25,1.5",
    "torn between values": CLEAN + "0.25,1.5,3.75",
    "torn at a separator": CLEAN + "0.25,1.5,3.75,",
    "torn in an exponent": CLEAN + "0.25,1.5,3.75,1.5e-",
    "torn, and zeros": CLEAN + "0.25,1.5,3\0\0\0\0",
}
WITHOUT_NAMES = {
    "no header": lines(),
    "aligned": lines("", lambda v: f"{v!r:>26}"),
    "a counter": lines(" ", before="{} "),
    "a counter, under a title of as many words": "My solver, version 2 here\n" + lines(" ", before="{} "),
    "pandas' numbers": "0,1,2,3\n" + lines(),
    "unknown names": "width,depth,cost,mass\n" + lines(),
    "printed lists": re.sub(r"(.*),(.*),(.*),(.*)", r"[\1, \2] [\3 \4]", lines()),
}


@pytest.fixture
def read(tmp_path):
    def read(content, columns=None):
        (path := tmp_path / "log").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_log(path, columns)

    return read


def numbers(log):
    return np.hstack([log.x, log.fun]).tolist()


@pytest.mark.parametrize("name", SAVED)
def test_a_log_as_it_is_saved(name, read):
    log = read(SAVED[name])
    assert numbers(log) == ROWS.tolist() and log.x.shape[1] == 2
    assert "torn" not in name or "cut short" in log.notes[0]


@pytest.mark.parametrize("name", WITHOUT_NAMES)
def test_the_problem_or_a_flag_settles_the_columns(name, read):
    assert numbers(read(WITHOUT_NAMES[name], KNOWN)) == ROWS.tolist()
    flags = Columns("2-3", "4,5") if "counter" in name else Columns("1-2")
    assert numbers(read(WITHOUT_NAMES[name], flags)) == ROWS.tolist()
    with pytest.raises(InputError, match="--variables"):
        read(WITHOUT_NAMES[name])


def test_columns_go_by_their_numbers_or_the_problems_names(read):
    assert read("f2,x10,x2,f1\n1,2,3,4\n").x.tolist() == [[3, 2]]
    assert read("f2,x10,x2,f1\n1,2,3,4\n").fun.tolist() == [[4, 1]]
    assert read("Values 1,Values 0,Params a\n1,2,3\n").fun.tolist() == [[2, 1]]
    assert read("a,b,f\n1,2,3\n", Columns(names=("b", "a"))).x.tolist() == [[2, 1]]
    assert read("x,cost,mass\n1,2,3\n", Columns(objectives="Mass, cost")).fun.tolist() == [[3, 2]]


def test_a_number_that_is_cut_short_is_left_out(read):
    fixed = "x1,x2,f1,f2\n" + lines(",", "{:.8e}".format)
    assert len(read(fixed[:-6]).x) == len(ROWS) - 1
    assert len(read(fixed[:-1]).x) == len(ROWS)


@pytest.mark.parametrize("values", [",NaN,nan", ",,", ",NA,#N/A", ",-nan(ind),*******", ",inf,1", ",failed", ""])
def test_a_failed_evaluation_keeps_its_place(values, read):
    log = read(f"x,f1,f2\n0.5{values}\n1,2,3\n2{values}\n3,4.5,5\n4,5,6\n")
    assert log.x.ravel().tolist() == [0.5, 1, 2, 3, 4]
    assert np.isfinite(log.fun).all(axis=1).tolist() == [False, True, False, True, True]


@pytest.mark.parametrize(
    ("content", "columns", "message"),
    [
        ("", None, "no rows of numbers"),
        ("x1,f1\n", None, "no rows of numbers"),
        ("x1,f1,f2\n1,2,3\n1,2o,3\n4,5,6\n", None, "line 3, f1: '2o' is not a number"),
        ("x1,f1,f2\n1,2,3\n1,2\n4,5,6\n", None, "line 3 has 2 cells"),
        ("x1,f1,f2\n1,2,3\n1,2,5,3\n4,5,6\n", None, "line 3 has 4 cells"),
        ("x1;f1;f2\n1,5;2,5;3\n1.5;2;3\n4;5;6\n", None, "line 3, x1: '1.5' has another decimal mark"),
        ("x1,f1,f2\n1,(2.5),3\n4,5,6\n", None, "line 2, f1: .* is not a number"),
        ("x1,cost,step\n1,2,3\n", None, "which columns are the objectives .*--objectives"),
        ("x1,f1,f1\n1,2,3\n", None, "columns 2 and 3 are both"),
        ("x1,f1,f2\n1,2,3\n", Columns(objectives="f3"), "unknown column 'f3'"),
        ("1,2,3\n", Columns("1-4"), "not among the columns 1 to 3"),
        ("1,2,3\n", Columns("1-2", "2-3"), "chosen twice"),
        ("1,2,3,4,5\n", KNOWN, "5 columns and no header, and the problem has 2 variables"),
    ],
)
def test_an_error_names_its_cause(content, columns, message, read):
    with pytest.raises(InputError, match=message):
        read(content, columns)


def test_the_limit_is_stated(read, monkeypatch):
    monkeypatch.setattr(table, "MOST_NUMBERS", 40)
    with pytest.raises(InputError, match="over 40 numbers"):
        read(CLEAN)
