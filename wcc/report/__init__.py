"""Results for people: the report of a verification, and the paper's tables."""

from wcc.report.report import Report

__all__ = ["Report"]
