"""A problem file that gives points, values and gradients in place of formulas."""

from collections.abc import Mapping
from fractions import Fraction

from wcc.base.errors import InputError
from wcc.base.files import require_version
from wcc.base.printing import show
from wcc.base.reading import read_array, read_fraction, read_positive
from wcc.base.toml import TomlFile, toml_text
from wcc.problem import Problem
from wcc.problem.curvature import Curvature
from wcc.problem.interpolated import InterpolatedProblem, Samples, interpolated
from wcc.problem.model import require_parameters

VERSION = 1
TABLE = "interpolate"
KEYS = ("version", "lipschitz", "convexity", "f_min", "points", "values", "gradients")


def read_curvature(lipschitz: object, convexity: object) -> Curvature:
    """``convexity`` is None for functions that needn't be convex."""
    most = read_positive(lipschitz, "lipschitz")
    least = -most if convexity is None else read_fraction(convexity, "convexity")
    if convexity is not None and not 0 <= least < most:
        raise InputError(f"convexity = {show(least)} must lie in [0, lipschitz) = [0, {show(most)})")
    return Curvature(least, most)


def _read_samples(table: Mapping[str, object], curvature: Curvature) -> Samples:
    samples = Samples(*(read_array(table[key], key, exact=True) for key in Samples._fields))
    points, values, gradients = samples
    if points.ndim != 2 or not points.size:
        raise InputError(f"points has shape {points.shape}; it needs a row of n numbers for each point")
    if values.ndim != 2 or len(values) != len(points) or not values.size:
        raise InputError(
            f"values has shape {values.shape}; it needs a row of q numbers for each of {len(points)} points"
        )
    if gradients.shape != (shape := (*values.shape, points.shape[1])):
        raise InputError(f"gradients has shape {gradients.shape}; it needs {shape}: q gradients for each point")
    for i in range(values.shape[1]):
        if (rows := curvature.first_misfit(points, values[:, i], gradients[:, i])) is not None:
            kind = "convex " * (curvature.least >= 0)
            raise InputError(
                f"the values and gradients of objective {i + 1} at points {min(rows) + 1} and {max(rows) + 1} are "
                f"those of no {kind}function with lipschitz = {show(curvature.most)}"
            )
    return samples


def read_interpolation(file: TomlFile, given: Mapping[str, object]) -> Problem:
    table, name = file.section(file.table[TABLE], TABLE, KEYS), str(file.table.get("name", file.path.stem))
    require_version(table.get("version", VERSION), VERSION, str(file.path))
    require_parameters(given, (), name)
    for key in ("objectives", "variables", "n", "define", "parameters"):
        if key in file.table:
            raise InputError(f"{file.place(key)}: give {key} or [{TABLE}], not both")
    for key in ("lipschitz", *Samples._fields):
        if key not in table:
            raise InputError(f"{file.place(TABLE)}: the key {key!r} is missing under [{TABLE}]")
    with file.blaming(table, under=TABLE):
        curvature = read_curvature(table["lipschitz"], table.get("convexity"))
        samples = _read_samples(table, curvature)
    x0 = file.table.get("x0", samples.points[0].tolist())
    return interpolated(samples, curvature, x0, name=name, f_min=table.get("f_min"), bounds=file.table.get("bounds"))


def file_of(problem: InterpolatedProblem, heading: str) -> str:
    """The problem as TOML, with every digit."""
    curvature = problem.fun.curvature
    table: dict[str, object] = {"version": VERSION, "lipschitz": curvature.most}
    table |= {"convexity": curvature.least} if curvature.least >= Fraction(0) else {}
    table |= {} if problem.f_min is None else {"f_min": problem.f_min}
    tables = {
        TABLE: table | problem.fun.samples._asdict(),
        "algorithm": problem.algorithm,
        "analysis": problem.analysis,
    }
    return toml_text(heading, {"x0": problem.x0}, tables)
