from contextlib import closing

from monitor.reports.blocks import Text
from monitor.reports.condition import steel
from monitor.usecases.assess.assessment import assess
from monitor.usecases.session import open_session
from tests.support import import_survey, workbook

HEADINGS = ["Member", "Point", "As-built (mm)", "Max diminution", "Gauged (mm)"]


def test_a_part_that_failed_at_another_point_is_not_lost_from_the_comparison(tmp_path):
    """Both may waste to 9 mm. B is sound forward in 2020, and reads 8.5 aft in 2025."""
    with closing(open_session(tmp_path / "ship.db")) as session:
        for day, point, gauged_mm in (("2020-01-06", "fwd", 11.5), ("2025-01-06", "aft", 8.5)):
            rows = [["A", "fwd", 12, "25%", 11.4], ["B", point, 12, "25%", gauged_mm]]
            file = workbook(Readings=[["Survey date", day], HEADINGS, *rows])
            import_survey(session, file, ship="Nord")
        blocks = steel.change(assess(session, "Nord"))
    said = " ".join(str(block) for block in blocks if isinstance(block, Text))
    assert "leaves out 1 part that" in said
    assert "Of those, 1 passed into" in said
