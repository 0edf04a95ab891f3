"""A long girder that was gauged at several frames, and cropped at the one that failed."""

from datetime import timedelta
from typing import Any

from hullmargin.demo.ships import Ship
from hullmargin.demo.surveys import Gauging, cover, renewals_list
from hullmargin.demo.workbooks import headed, text_file
from monitor.vocabulary.files import Source

GIRDER: dict[str, Any] = {"Member": "Hatch side girder", "Side": "P"}
_SCANTLINGS = {"Category": "longitudinal girder", "As-built (mm)": 14, "Max diminution": "25%"}
# By frame, at her last two surveys. Frame 100 was cropped between them.
_READINGS_MM = (
    {40: 13.4, 60: 13.1, 80: 12.6, 100: 10.2, 120: 12.2, 140: 13.0},
    {40: 13.2, 60: 12.8, 80: 12.1, 104: 13.9, 120: 11.3},
)


def girder_reports(ship: Ship, gaugings: list[Gauging]) -> list[Source]:
    reports = []
    for gauging, readings_mm in zip(gaugings[-2:], _READINGS_MM, strict=True):
        rows = [
            GIRDER | _SCANTLINGS | {"Frame": frame, "Gauged (mm)": gauged_mm}
            for frame, gauged_mm in readings_mm.items()
        ]
        name = f"{ship.name} girder {gauging.survey.day}.csv"
        reports.append(text_file(name, [*cover(ship, gauging), [], *headed(rows)]))
    return reports


def girder_insert(ship: Ship) -> Source:
    day = ship.surveys[-2].day + timedelta(days=12)
    insert = {"Date": day, "New thickness (mm)": 14, "Frame from": 94, "Frame to": 106}
    return renewals_list(ship, [GIRDER | insert])
