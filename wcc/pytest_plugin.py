"""Fails a test in which `wcc.testing.assert_claims` decided a claim on no run. pytest loads it by itself."""

from collections.abc import Generator

import pytest

from wcc.base.tally import tallying


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call() -> Generator[None, object, object]:
    with tallying() as tally:
        result = yield
    if complaints := tally.complaints():
        pytest.fail("\n".join(complaints), pytrace=False)
    return result
