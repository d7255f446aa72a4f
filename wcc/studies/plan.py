"""From a study file to the list of its runs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from wcc.base.errors import InputError, brief
from wcc.base.files import PathLike
from wcc.base.reading import read_array, read_flag, read_seeds
from wcc.base.toml import TomlFile
from wcc.loading import builtin
from wcc.studies import grid as grids
from wcc.studies.grid import RUN_KEYS, Grid, Subject, Table, axis
from wcc.studies.job import AUTO, OWN_GOAL, Job, Part, is_auto

TABLES = ("problem", "algorithm", "analysis")
GRID_KEYS = ("problems", "methods", "seeds", "eps", *TABLES)
TOP_KEYS = ("name", "against", "count", "check", "claims", "theory", "grid", *GRID_KEYS)
_BUILT_IN_KEYS = tuple(
    {
        key: None
        for name in builtin.names()
        if name not in builtin.LITERATURE
        for key in builtin.parameters_of(name)
        if key != "seed"
    }
)


@dataclass(frozen=True)
class Plan:
    name: str
    against: str
    jobs: list[Job]


def _homes(problem: Sequence[str], algorithm: Sequence[str], analysis: Sequence[str]) -> dict[str, tuple[str, ...]]:
    tables = {f"under [{name}]": tuple(keys) for name, keys in zip(TABLES, (problem, algorithm, analysis), strict=True)}
    return {"above the first [table]": TOP_KEYS} | tables


def _require_variable(against: object, grid: Grid) -> None:
    numeric = {**grid.problem, **grid.algorithm}
    if against != "eps":
        if not isinstance(against, str) or against not in numeric:
            raise InputError(f'against = {brief(against)} must be "eps", or a key under [problem] or [algorithm]')
        read_array(numeric[against], f"against: {against}", exact=False)
        if grid.tolerances.get("eps") == AUTO:
            raise InputError(f'eps = "auto" gives each run its own tolerances; against {against}, give numbers')


def _problems(keys: Table, folder: Path) -> list[Part]:
    if "problems" not in keys:
        raise InputError("the key 'problems' is missing")
    listed = axis("problems", keys["problems"])
    try:
        return [grids.problem_part(text, folder) for text in listed]
    except InputError as error:
        raise InputError(f"in problems, {error}") from None


def _grid(file: TomlFile, layers: Sequence[Table], problems: list[Part], subject: Subject, own: set[str]) -> Grid:
    """``own`` are the parameters of the methods of all grids, since the top level may set one for any."""
    keys = {key: value for layer in layers for key, value in layer.items()}
    given = [layer["problem"] for layer in layers if isinstance(layer.get("problem"), Mapping) and layer["problem"]]
    with file.blaming(keys):
        seeds = read_seeds(keys.get("seeds", 1))
        eps = {} if "eps" not in keys else {"eps": AUTO if is_auto(keys["eps"]) else axis("eps", keys["eps"])}
        names = [name for problem in problems for name in grids.parameter_names(problem)] if given else []
    allowed = ([*_BUILT_IN_KEYS, *names], [*RUN_KEYS, *own], subject.options)
    problem, algorithm, analysis = (
        {k: v for layer in layers for k, v in file.section(layer.get(name, {}), name, known, _homes(*allowed)).items()}
        for name, known in zip(TABLES, allowed, strict=True)
    )
    algorithm = {key: value for key, value in algorithm.items() if key not in own - subject.own_parameters}
    return Grid(problems, subject, seeds, eps, problem, algorithm, analysis)


def read_plan(path: PathLike, further_claims: Sequence[str] = ()) -> Plan:
    """Each ``[[grid]]`` adds the runs of the file's top level with its own keys put over them."""
    file, further = TomlFile(path), [Part.of(claim, Path()) for claim in further_claims]
    homes, folder = _homes(_BUILT_IN_KEYS, RUN_KEYS, Subject([], None, None, ()).options), file.path.parent
    top = file.section(file.table, "the file", TOP_KEYS, homes)
    listed = top.get("grid", [{}])
    parts = [
        file.section(part, "grid", GRID_KEYS, homes) for part in (listed if isinstance(listed, list) else [listed])
    ]
    with file.blaming([key for part in (top, *parts) for key in part]):
        if not parts:
            raise InputError("the grid is empty")
        claims = (
            *(Part.of(claim, folder) for claim in (axis("claims", top["claims"]) if top.get("claims") else ())),
            *further,
        )
        problems = [_problems(top | part, folder) for part in parts]
        methods = [axis("methods", keys["methods"]) if "methods" in (keys := top | part) else None for part in parts]
        subjects = [Subject.read(named, top.get("theory"), claims, folder, usual=slice(1)) for named in methods]
        grids.require_judged(subjects)
    own = {name for subject in subjects for name in subject.own_parameters}
    found = [_grid(file, (top, part), problems[i], subjects[i], own) for i, part in enumerate(parts)]
    tables = [top, *parts, *(table for grid in found for table in (grid.problem, grid.algorithm, grid.analysis))]
    with file.blaming([key for table in tables for key in table]):
        against, check = top.get("against", "eps"), read_flag(top.get("check", "theory" in top and not claims), "check")
        count = grids.read_count_name(top.get("count"), subjects, OWN_GOAL)
        for grid in found:
            _require_variable(against, grid)
        jobs = {job.key: job for grid in found for job in grid.jobs(check, count)}
    return Plan(str(top.get("name", file.path.stem)), against, list(jobs.values()))
