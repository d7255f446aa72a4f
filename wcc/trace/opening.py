"""Opening a trace of any version and of either kind."""

import os
import zipfile

from wcc.base.files import PathLike, fixed
from wcc.trace import storage
from wcc.trace.migration import from_version_1
from wcc.trace.trace import Trace, read_path
from wcc.trace.yielded import AlgorithmTrace


def is_trace(source: object) -> bool:
    """Whether this is a trace, or the path of what looks like one."""
    return isinstance(source, Trace) or (isinstance(source, str | os.PathLike) and zipfile.is_zipfile(fixed(source)))


def load_trace(path: PathLike) -> Trace:
    """Read a file that `Trace.save` wrote. Any other file raises `wcc.InputError`."""
    with storage.reading(read_path(path)) as (version, header, columns):
        if version == 1:
            from_version_1(header, columns)
        return (AlgorithmTrace if "yielded" in header else Trace).from_stored(header, columns)
