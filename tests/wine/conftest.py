import pytest

from tests.support import missing_tool
from tests.wine import machine


@pytest.fixture(scope="module")
def windows():
    if reason := machine.lacking():
        missing_tool(reason)
    with machine.machine() as running:
        yield running
