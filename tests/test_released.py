"""What was released keeps working: its names, arguments, flags, JSON keys and runs."""

import hashlib
import inspect
import json
from importlib import import_module

import pytest
import typer

import wcc
from tests.helpers import DATA
from wcc.cli import app

RELEASED = json.loads((DATA / "released-interface.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def report():
    return wcc.verify("quadratic", "light", max_iter=5)


@pytest.mark.parametrize(("module", "names"), RELEASED["names"].items(), ids=list(RELEASED["names"]))
def test_names(module, names):
    assert [name for name in names.split() if not hasattr(import_module(module), name)] == []


@pytest.mark.parametrize(("path", "arguments"), RELEASED["signatures"].items(), ids=list(RELEASED["signatures"]))
def test_arguments(path, arguments):
    module, _, name = path.rpartition(".")
    signature = inspect.signature(getattr(import_module(module), name))
    positional = [argument for argument in arguments.split() if argument[0] != "*"]
    assert list(signature.parameters)[: len(positional)] == positional
    signature.bind(*positional, **{argument[1:]: None for argument in arguments.split() if argument[0] == "*"})


def test_the_options_of_verify_take_effect():
    report = wcc.verify("remarkA.1", eta=0.125, C=7, lipschitz=3, hi_bar=10**6, reference_point=[99, 99], max_iter=9)
    assert report.constants["eta"] == 0.125 and report.assumptions["lipschitz"] == (3, "supplied")
    seen = wcc.Claim("seen", lambda run: run.assumption_3(run.eps), lambda run: 64 * run.eta())
    outcome = wcc.verify("remarkA.1", eta=0.125, C=7, claims=[seen], max_iter=9)["seen"]
    assert (outcome.observed, outcome.bound) == (7, 8)


def test_attributes(report):
    runs = []
    wcc.verify("quadratic", claims=[wcc.Claim("peek", lambda run: runs.append(run) or 0, 1)], max_iter=5)
    measures, outcome = report.measures, report.claims[0]
    objects = {
        **{name: getattr(report, name) for name in ("result", "trace", "measures", "problem")},
        "report": report,
        "parameters": report.trace.parameters,
        "counts": report.counts[0],
        "run": runs[0],
        "mu": measures.mu,
        "linked": measures.linked,
        "outcome": outcome,
        "claim": outcome.claim,
        "proof": wcc.prove("prop-2", "min", n=1, max_evals=3, jobs=1),
    }
    wanted = RELEASED["attributes"]
    assert [(key, name) for key in wanted for name in wanted[key].split() if not hasattr(objects[key], name)] == []


@pytest.mark.parametrize(("command", "flags"), RELEASED["flags"].items(), ids=list(RELEASED["flags"]))
def test_flags(command, flags):
    parameters = typer.main.get_command(app).commands[command].params
    assert set(flags.split()) <= {flag for option in parameters for flag in (*option.opts, *option.secondary_opts)}


def test_claims():
    assert set(RELEASED["claims"].split()) <= set(import_module("wcc.claims").CLAIMS)


@pytest.mark.parametrize(("key", "names"), RELEASED["json"].items(), ids=list(RELEASED["json"]))
def test_json_keys(key, names, report):
    part = report.to_dict().get(key, report.to_dict())
    assert set(names.split()) <= set(part[0] if isinstance(part, list) else part)


@pytest.mark.parametrize(("method", "digest"), RELEASED["points"].items())
def test_the_methods_ask_for_the_same_points(method, digest):
    points = []

    def fun(x):
        points.append(x.tolist())
        a, b = x
        return [(a - 1) * (a - 1) + 2 * (b - a) * (b - a), (a + 1) * (a + 1) + (b - 2) * (b - 2)]

    wcc.minimize(fun, [[3, -2], [0.3, 4]], method, theta=0.6, delta=0.3, gamma=0.1, c=0.7, max_evals=2000)
    assert hashlib.sha256(repr(points).encode()).hexdigest()[:16] == digest


@pytest.mark.parametrize(
    ("module", "sample"),
    [
        ("base.checkpoints", "checkpoint-v{}.log"),
        ("trace.storage", "trace-v{}.wcc"),
        ("studies.store", "study-v{}"),
        ("loading.interpolation", "witness-v{}.toml"),
        ("worst_case.certificate.file", "certificate-v{}.json"),
    ],
)
def test_each_version_of_each_format_has_a_sample(module, sample):
    versions = range(1, import_module(f"wcc.{module}").VERSION + 1)
    assert [version for version in versions if not (DATA / sample.format(version)).exists()] == []
