"""The results of the Workings sheet's formulas, for callers who want them without the file."""

from ro_workbooks.appraisal.model import Appraisal
from ro_workbooks.templates.appraisal import _calculated
from ro_workbooks.templates.appraisal.layout import Room


def workings_results(appraisal: Appraisal, room: Room) -> dict[str, list[float | str]]:
    """Each column's results, by its key, down to the last spare row."""
    return _calculated(appraisal, (), room, portable=True)[1]
