"""Finding theories, claims and their methods by name. Each folder of `wcc.theories` is one theory."""

import pkgutil
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from typing import cast

from wcc.base.errors import InputError, brief, unknown
from wcc.base.files import split_source
from wcc.base.scripts import resolved
from wcc.claims.analysis import Limits
from wcc.claims.claim import Claim
from wcc.claims.theory import Theory
from wcc.solver.method import BUILT_IN, Method, method_name, read_method

_PACKAGE = "wcc.theories"


@cache
def _names() -> list[str]:
    """The default comes first."""
    package = import_module(_PACKAGE)
    found = [module.name.replace("_", "-") for module in pkgutil.iter_modules(package.__path__)]
    return sorted(found, key=lambda name: name != package.DEFAULT)


def _package(name: str) -> str:
    return f"{_PACKAGE}.{name.replace('-', '_')}"


def theory_packages() -> list[str]:
    return [*map(_package, _names())]


def _built_in(name: str) -> Theory:
    theory: Theory = import_module(_package(name)).theory
    return theory


def theories(first: Theory | None = None) -> Iterator[Theory]:
    """Each is loaded only if it is reached."""
    yield from [first] if first else []
    yield from map(_built_in, _names())


def read_theory(value: object) -> Theory:
    """A theory from itself, ``file.py:name`` or a built-in one's name. None is the default one."""
    found = resolved(_names()[0] if value is None else value)
    if isinstance(found, Theory):
        return found
    if value is not None and found is not value:
        raise InputError(f"{value} is {brief(found)}, not a wcc.Theory")
    name = str(found).strip().lower().replace("_", "-")
    if name not in _names():
        raise InputError(unknown("theory", value, _names()))
    return _built_in(name)


def analysis_options(theory: Theory | None = None) -> Limits:
    """The options of this theory and of the default one, which any problem's file may set."""
    return {**read_theory(None).options, **(theory.options if theory else {})}


def find_claim(name: str, theory: Theory | None = None) -> Claim:
    """The claim with this id, in any case: in ``theory``, or else in a built-in one."""
    for candidate in theories(theory):
        for id, claim in candidate.by_id.items():
            if id.lower() == str(name).strip().lower():
                return claim
    raise InputError(unknown("claim", name, (id for candidate in theories(theory) for id in candidate.by_id)))


def theory_of_method(name: str) -> Theory | None:
    """The built-in theory that brings a method of this name."""
    if name in BUILT_IN:
        return None
    return next((theory for theory in theories() if name in map(str, theory.methods)), None)


def find_method(value: object, theory: Theory | None = None) -> Method:
    """As `read_method`, and also the methods that ``theory`` and the built-in theories bring."""
    if isinstance(value, str) and not split_source(value)[1] and method_name(value) not in BUILT_IN:
        for method in (method for candidate in theories(theory) for method in candidate.methods):
            if method.name.lower() == value.strip().lower():
                return cast(Method, method)
    return read_method(value)
