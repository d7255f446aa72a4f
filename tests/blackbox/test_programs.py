"""External programs, and `wcc solve` among other processes. Signals go only to what a test has started."""

import json
import math
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import wcc
from tests.helpers import ROOT
from wcc.base.checkpoints import read_checkpoint
from wcc.blackbox.programs.external import from_program
from wcc.blackbox.programs.printed import ProgramError, plain_number, read_output, read_output_file

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs a shell")
EIGHT = np.pi * np.arange(1, 9) * 10.0 ** np.arange(8)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("4.5463885-126 -1.0+100 2.D0", [4.5463885e-126, -1e100, 2]),
        (f"step 1\n{EIGHT}\n", EIGHT),
        (repr(EIGHT), EIGHT),
        (str(EIGHT[:, None]), EIGHT),
        (repr(np.float32([1, 2])), [1, 2]),
        (str(list(np.array([1.5, -np.inf]))), [1.5, -math.inf]),
        (json.dumps([1, 2], indent=1), [1, 2]),
    ],
)
def test_printed_values_are_read_whole(text, values):
    assert read_output(text) == pytest.approx(values, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    "text", [str(np.arange(2000)), "3 4]", "[1 2", "[1] 0.5 2", "1,,2", "1.5 ******", "2024-01", ""]
)
def test_anything_else_is_an_error(text):
    with pytest.raises(ProgramError):
        read_output(text)


def test_bare_values_on_several_lines_get_a_warning_unless_they_are_in_a_file():
    with pytest.warns(UserWarning, match="only the last is read"):
        assert read_output("1 2 3\n4\n") == [4]
    assert read_output_file("# mass, cost\n1 2 3\n\n4 # last\n") == [1, 2, 3, 4]


@pytest.mark.parametrize("value", [-1e-5, -1e22, 5e-324, -0.1 - 0.2, 3])
def test_numbers_are_written_whole_and_without_an_exponent(value):
    assert float(plain_number(value)) == value and "e" not in plain_number(value)


@posix
def test_a_program_is_done_when_it_exits():
    assert from_program(["sh", "-c", "sleep 1 & echo 1 2"], timeout=0.5)([0.0]) == [1, 2]


def solve(wcc_command, *words):
    return wcc_command("solve", "--no-plot", "--max-evals", 12, "--json", *words)


@posix
@pytest.mark.parametrize(
    ("script", "words"),
    [
        ('cat "$1"', "--program -- sh sim.sh {input}"),
        ('test ! -e "$2" && cp "$1" "$2"', "--workers 3 --program -- sh sim.sh {input} {output}"),
        ("tr ' ' '\\n' < in > out", "--input-file in --output-file out --program -- sh sim.sh"),
        ("cut -d= -f2 deck > $(cat name)", "--template deck --copy name --output-file out --program -- sh sim.sh"),
        ('echo "$2" "$3" > "${1#--to=}"', "--program -- sh sim.sh --to={output}"),
    ],
)
def test_a_program_that_works_with_files_has_a_folder_for_each_call(wcc_command, script, words):
    for name, text in (("sim.sh", script), ("deck", "a={x1}\r\nb={x2}\r\n"), ("name", "out")):
        Path(name).write_text(text)
    status, output, errors = solve(wcc_command, "--x0=-0.00001,2", "--keep-folders", "runs", *words.split())
    assert status == 0, errors
    assert output["x"] == output["fun"] and len(os.listdir("runs")) == 12
    assert sorted(os.listdir()) == ["deck", "front.csv", "name", "runs", "sim.sh"]


@posix
def test_a_program_can_give_constraints_and_leaves_no_folder(wcc_command):
    script = f'pwd >> "{os.getcwd()}/calls"; read a b < {{input}}; echo $a $b $a'
    words = ["--x0", "1,2", "--bounds=-3,3", "--constraints", 1, "--maximize", 1, "--program", "--", "sh", "-c", script]
    _, output, _ = solve(wcc_command, *words)
    folders = Path("calls").read_text().splitlines()
    assert output["x"] == output["fun"] != [] and all(x[0] <= 0 for x in output["x"])
    assert len(set(folders)) == len(folders) == 12 and not any(map(os.path.exists, folders))


MODEL = """import os
os.makedirs("elsewhere", exist_ok=True)
os.chdir("elsewhere")
def fun(x, shift, word):
    return [(x[0] - shift) ** 2 + x[1], -len(word) * x[0]]
def limit(x, shift, word):
    return x[0] - 3
"""


def test_each_flag_is_its_keyword_and_paths_stay_where_they_were(wcc_command, tmp_path):
    Path("m.py").write_text(MODEL)
    Path("old.csv").write_text("x1,x2,f1,f2\n2,1,1,-4\n")
    words = "m.py:fun --x0 4,1 --args 2,ab --maximize f2 --log-scale 2 --constraints m.py:limit --batch-size 2"
    status, output, _ = solve(wcc_command, *words.split(), "--warm-start", "old.csv", "--checkpoint", "log")
    keywords = {"maximize": [False, True], "log_scale": [False, True], "constraints": lambda x: x[0] - 3}
    keywords |= {"batch_size": 2, "warm_start": tmp_path / "old.csv", "max_evals": 12}
    expected = wcc.minimize(lambda x: [(x[0] - 2) ** 2 + x[1], -2 * x[0]], [4, 1], **keywords)
    assert (status, output["x"], output["fun"]) == (0, expected.x.tolist(), expected.fun.tolist())
    assert os.listdir(tmp_path / "elsewhere") == [] and {"front.csv", "log"} < set(os.listdir(tmp_path))


@posix
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("two-spheres --maximize 0,1", "count from 1"),
        ("two-spheres --maximize 3", "for 3 objectives, but there are 2"),
        ("two-spheres --args 1", "--args is for a Python function"),
        ("two-spheres --constraints 2", "add --program"),
        ("two-spheres --constraints x<1", "must be file.py:name"),
        ("two-spheres --input-file a", "--input-file is for a program"),
        ("two-spheres --warm-start front.csv", "already used"),
        ("--x0 1 --output-file out --program -- true", "wrote no out"),
        ("--x0 1 --keep-folders runs --program -- false", "its files are in"),
        ("--x0 1 --output-file ../out --program -- true", "name alone"),
        ("--x0 1 --input-file a --output-file a --program -- true", "can't be its output file"),
        ("--x0 1,2 --template deck --program -- true", "lacks {x2}"),
        ("--x0 1 --copy missing --program -- true", "can't copy missing"),
        ("--x0 1 --constraints 1 --program -- echo", "too few"),
    ],
)
def test_bad_flags_name_the_cause(wcc_command, words, message):
    Path("deck").write_text("{x1}")
    status, _, errors = solve(wcc_command, *words.split())
    assert status == 2 and message in errors


@posix
def test_no_feasible_point_is_a_failure(wcc_command):
    status, output, _ = solve(wcc_command, "--x0", 1, "--constraints", 1, "--program", "--", "sh", "-c", "echo 0 0 1")
    assert (status, output["status"], output["files"]) == (2, "infeasible", [])


def start(tmp_path, *words, **options):
    command, environment = [sys.executable, "-m", "wcc", *words], os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.Popen(command, cwd=tmp_path, env=environment, **{"stdout": subprocess.PIPE} | options)


@posix
def test_what_children_and_libraries_print_stays_out_of_the_json(tmp_path):
    (tmp_path / "m.py").write_text(
        "import ctypes, os, sys\ndef fun(x):\n    os.system('echo log'); ctypes.CDLL(None).puts(b'C')\n"
        "    sys.__stdout__.write('more'); return x"
    )
    process = start(tmp_path, "solve", "m.py:fun", "--x0=1", "--max-evals=2", "--method=max", "--no-plot", "--json")
    assert json.loads(process.communicate()[0])["nfev"] == 2


@posix
@pytest.mark.parametrize("word", ["--version", "--help"])
def test_a_closed_pipe_is_no_violation(word, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    process = start(tmp_path, word, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (process.communicate()[1], process.returncode) == (b"", 141)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    ("words", "number"),
    [
        ("--workers 2 --program -- sh sim.sh", signal.SIGTERM),
        ("m.py:fun", signal.SIGTERM),
        pytest.param("--program -- sh sim.sh", signal.SIGTERM, marks=pytest.mark.deep),
        pytest.param("--workers 2 m.py:fun", signal.SIGTERM, marks=pytest.mark.deep),
        pytest.param("--workers 2 --program -- sh sim.sh", signal.SIGINT, marks=pytest.mark.deep),
    ],
)
def test_a_signal_leaves_the_front_and_no_simulator(words, number, tmp_path):
    (tmp_path / "sim.sh").write_text('[ "$1" = 1.0 ] || { sleep 100 & echo $! >> pids; wait; }; echo 1 2')
    (tmp_path / "m.py").write_text(
        "import subprocess\ndef fun(x):\n    subprocess.run(['sh', 'sim.sh', str(x[0])], check=True)\n    return [1, 2]"
    )
    flags = ["--x0=1", "--method=max", "--no-plot", "--on-error=reject", "--checkpoint=log"]
    process = start(tmp_path, "solve", *flags, *words.split(), preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
    try:
        wait_until(lambda: (tmp_path / "pids").exists() and (tmp_path / "pids").read_text())
        process.send_signal(number)
        assert b"interrupted" in process.communicate(timeout=60)[0] and process.returncode == 128 + number
    finally:
        process.kill()
    wait_until(lambda: all(map(has_ended, (tmp_path / "pids").read_text().split())))
    assert (tmp_path / "front.csv").read_text() == "x1,f1,f2\n1.0,1.0,2.0\n"
    assert len(read_checkpoint(tmp_path / "log").evaluations) == 1
