"""Each theory stands on the public interface, and the engine on no theory."""

import ast
import inspect
import json
import re
from importlib import import_module

import pytest

import wcc
from tests.helpers import DATA, ROOT

MANUAL = " ".join(
    page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md") if page.stem != "development"
)
MODULES = re.findall(r"^\| `(wcc[\w.]*)` \|", (ROOT / "docs" / "api.md").read_text(encoding="utf-8"), re.MULTILINE)
EXPORTED = {
    *MODULES,
    *(
        name
        for module in map(import_module, MODULES)
        for name in getattr(module, "__all__", vars(module))
        if name[0] != "_"
    ),
}
RELEASED = json.loads((DATA / "released-interface.json").read_text(encoding="utf-8"))["attributes"]
PUBLIC = {
    *EXPORTED,
    *inspect.signature(wcc.Claim).parameters,
    *(name for code in re.findall(r"`([^`\n]+)`", MANUAL) for name in (code, *re.findall(r"\w+", code))),
    *" ".join(RELEASED.values()).split(),
}
ENGINE_OBJECTS = {"wcc", "authoring", "here", "design", "criticality", "mu_d", *RELEASED} - {"counts"}
THEORIES = sorted(path.parent for path in (ROOT / "wcc" / "theories").glob("*/__init__.py"))


def nodes(paths):
    return [node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def engine_names(found, own, objects=ENGINE_OBJECTS):
    """The modules and names imported from wcc, and the attributes read from these of the engine's objects."""
    for node in found:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("wcc") and not node.module.startswith(own):
            yield from (node.module, *(alias.name for alias in node.names if alias.name != "authoring"))
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name.startswith("wcc"))
        elif isinstance(node, ast.Attribute):
            owner = getattr(node.value, "id", getattr(node.value, "attr", ""))
            yield from [node.attr] * (owner in objects or (node.attr.startswith("_") and owner != "self"))


@pytest.mark.parametrize("folder", THEORIES, ids=lambda folder: folder.name)
def test_a_theory_uses_only_public_names(folder):
    used = set(engine_names(nodes(folder.rglob("*.py")), f"wcc.theories.{folder.name}"))
    assert len(used) > 10 and used - PUBLIC == set()


@pytest.mark.parametrize("folder", THEORIES, ids=lambda folder: folder.name)
def test_what_a_theory_imports_is_in_the_reference(folder):
    imported = engine_names(nodes(folder.rglob("*.py")), f"wcc.theories.{folder.name}", {"wcc", "authoring"})
    assert set(imported) - EXPORTED == set()


@pytest.mark.parametrize("line", ["from wcc.base import hull", "run.unwatched", "run.trace._x", "import wcc.cli"])
def test_an_internal_name_is_noticed(line):
    assert set(engine_names(ast.walk(ast.parse(line)), "wcc.theories.mine")) - PUBLIC


def test_only_the_released_import_paths_import_a_theory():
    importing = {
        path.relative_to(ROOT / "wcc").parts[0]
        for path in (ROOT / "wcc").rglob("*.py")
        if any(getattr(node, "module", "").startswith("wcc.theories") for node in nodes([path]))
    }
    assert importing == {"theories", "bounds", "plots.py"}
