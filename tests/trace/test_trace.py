import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wcc
from tests.helpers import DATA, Logged, same_run, wells
from wcc.blackbox.methods import METHODS

SAMPLE = DATA / "trace-v1.wcc"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("exact", [False, True])
def test_a_trace_is_saved_and_loaded_whole(method, exact, tmp_path):
    trace = wcc.minimize(wells, [3, -2], method, directions="rotation", gamma=0.1, max_evals=61, exact=exact).trace
    trace.save(tmp_path / "new" / "run.wcc")
    loaded = wcc.load_trace(tmp_path / "new" / "run.wcc")
    assert same_run(loaded, trace) and loaded.exact == exact


def test_each_list_is_rebuilt_with_its_steps():
    seen = []

    def newest(view):
        seen.append((view.x, view.fun, view.steps))
        return view.k % len(view)

    trace = wcc.minimize(wells, [[3, -2], [-2, 4]], "light", selection=newest, step=[[1], [0.25]], max_iter=40).trace
    for k, listed in enumerate(seen):
        assert all(map(np.array_equal, trace.list_at(k)[1:], listed))
    with pytest.raises(wcc.InputError, match=r"\[0, 40\]"):
        trace.list_at(41)


@pytest.mark.parametrize("name", ["trace-v1.wcc", "trace-v1-exact.wcc"])
def test_the_stored_samples_of_version_1_open_and_verify(name):
    trace = wcc.load_trace(DATA / name)
    again = wcc.minimize(wcc.load_problem("two-spheres"), method="max", max_evals=60, exact=trace.exact).trace
    assert same_run(trace, again)
    assert wcc.verify("two-spheres", trace=DATA / name)["prop-15"].verdict == "holds"


def test_a_trace_of_another_problem_is_refused():
    with pytest.raises(wcc.InputError, match="not a run of"):
        wcc.verify("quadratic", trace=SAMPLE)
    with pytest.raises(wcc.InputError, match="theta can't be set"):
        wcc.verify("two-spheres", trace=SAMPLE, theta=0.1)


def repacked(edit):
    """The sample with its members edited, under valid checksums."""
    with zipfile.ZipFile(SAMPLE) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    edit(members)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_a_newer_or_missing_file_is_named(tmp_path):
    def newer(members):
        members["header.json"] = json.dumps(json.loads(members["header.json"]) | {"version": 99})

    (tmp_path / "newer").write_bytes(repacked(newer))
    with pytest.raises(wcc.InputError, match="newer format version 99"):
        wcc.load_trace(tmp_path / "newer")
    with pytest.raises(wcc.InputError, match="can't read"):
        wcc.load_trace(tmp_path / "missing")


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5), st.lists, max_leaves=3
)


@st.composite
def mangled_files(draw):
    def spliced(content):
        place, junk = draw(st.integers(0, len(content))), draw(st.binary(min_size=1, max_size=8))
        return content[:place] + junk + content[place + draw(st.sampled_from([len(junk), len(junk), 0, 10**6])) :]

    def bytes_of_a_member(members):
        name = draw(st.sampled_from(sorted(members)))
        members[name] = spliced(members[name])

    def value_in_the_header(members):
        header = json.loads(members["header.json"])
        table = draw(
            st.sampled_from([header, header["run"], header["run"]["parameters"], *list(header["columns"].values())[:4]])
        )
        table[draw(st.sampled_from(sorted(table)))] = draw(JSON)
        members["header.json"] = json.dumps(header)

    edit = draw(st.sampled_from([None, bytes_of_a_member, value_in_the_header]))
    return repacked(edit) if edit else spliced(SAMPLE.read_bytes())


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@given(mangled_files())
def test_a_mangled_trace_gives_a_report_or_our_error(tmp_path, content):
    (tmp_path / "run.wcc").write_bytes(content)
    try:
        report = wcc.verify("two-spheres", trace=tmp_path / "run.wcc")
    except wcc.InputError as error:
        assert "\n" not in str(error)
    else:
        assert report.to_dict()["nit"] == report.trace.nit


def test_the_stored_sample_of_version_2_opens_with_its_method_and_trials():
    trace, problem = wcc.load_trace(DATA / "trace-v2.wcc"), wcc.load_problem("two-spheres")
    cubic = wcc.Method("cubic", "max", parameters={"power": 3}, margin=lambda beta, p: p.gamma * beta**p.power)
    objective = Logged(problem)
    assert same_run(trace, wcc.minimize(objective, problem.x0, cubic, max_evals=60).trace)
    assert np.array_equal(trace.trials.x, objective.points)
    assert np.array_equal(trace.trials.fun, list(map(problem, objective.points)))
