"""A long girder that was gauged at several frames, and cropped at the one that failed."""

from datetime import timedelta
from typing import Any

import importers
from hullmargin.demo.ships import Ship
from hullmargin.demo.surveys import renewals_list
from hullmargin.demo.workbooks import headed, text_file
from monitor.usecases.intake.renewals import import_renewals
from monitor.usecases.intake.survey import import_survey
from monitor.usecases.session import Session

_GIRDER: dict[str, Any] = {"Member": "Hatch side girder", "Side": "P"}
_SCANTLINGS = {"Category": "longitudinal girder", "As-built (mm)": 14, "Max diminution": "25%"}
# By frame, at her last two surveys. Frame 100 was cropped between them.
_READINGS_MM = (
    {40: 13.4, 60: 13.1, 80: 12.6, 100: 10.2, 120: 12.2, 140: 13.0},
    {40: 13.2, 60: 12.8, 80: 12.1, 104: 13.9, 120: 11.3},
)


def add_long_member(session: Session, ship: Ship) -> None:
    """For a ship whose members come from her reports."""
    files = []
    for survey, readings_mm in zip(ship.surveys[-2:], _READINGS_MM, strict=True):
        rows = [
            _GIRDER | _SCANTLINGS | {"Frame": frame, "Gauged (mm)": gauged_mm}
            for frame, gauged_mm in readings_mm.items()
        ]
        lines = [["Survey date", survey.day], [], *headed(rows)]
        files.append(importers.read_survey(text_file(f"Girder {survey.day}.csv", lines)))
    import_survey(session, files, ship=ship.name)
    day = ship.surveys[-2].day + timedelta(days=12)
    insert = {"Date": day, "New thickness (mm)": 14, "Frame from": 94, "Frame to": 106}
    listed = importers.read_renewals(renewals_list(ship, [_GIRDER | insert]))
    import_renewals(session, listed, ship.name)
