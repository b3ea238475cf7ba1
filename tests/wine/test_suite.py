"""The README's test command, on Windows' own Python. There the add-in's tests use the real DLL."""

import re
from xml.etree import ElementTree

import pytest

from ro_udfs import CATALOGUE

MOST_RETRIED = 2


@pytest.mark.wine
def test_the_readmes_test_command_passes(windows, capsys):
    code, printed = windows.test("-q", "--junitxml=results.xml", seconds=1500)
    assert code in (0, 1), printed[-20_000:]
    cases = list(ElementTree.parse(windows.checkout / "results.xml").iter("testcase"))
    failed = re.findall(r"^(?:FAILED|ERROR) (tests/\S+?::\w+)", printed, re.MULTILINE)
    if code == 1 and 0 < len(failed) <= MOST_RETRIED:
        # A command that a ribbon test starts has failed under Wine, rarely and never on a repeat.
        with capsys.disabled():
            print(f"\nTrying again, after:\n{printed[-20_000:]}")
        code, printed = windows.test("-q", "-n0", *dict.fromkeys(failed), seconds=600)
    assert code == 0, printed[-20_000:]
    passed = {case.get("name") for case in cases if case.find("skipped") is None}
    assert {f"test_every_example_gives_its_known_result[{n}-ranges]" for n in CATALOGUE} <= passed
    assert any(name.startswith("test_a_test_formula_really_goes_through") for name in passed)
    with capsys.disabled():
        print(f"\nOn Windows Python: {printed.splitlines()[-1]}")
