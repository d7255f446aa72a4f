"""Grids of runs, stored as they finish, with tidy results, fits and plots. See docs/studies.md."""

from wcc.studies.results import StudyResults
from wcc.studies.runner import run_study
from wcc.studies.store import load_record

__all__ = ["StudyResults", "load_record", "run_study"]
