"""The compact record of a run, and its file."""

from wcc.trace.opening import is_trace, load_trace
from wcc.trace.parameters import Parameters
from wcc.trace.record import Recorder
from wcc.trace.trace import KEPT, NOT_POLLED, Pairs, Trace
from wcc.trace.yielded import AlgorithmTrace

__all__ = ["KEPT", "NOT_POLLED", "AlgorithmTrace", "Pairs", "Parameters", "Recorder", "Trace", "is_trace", "load_trace"]
