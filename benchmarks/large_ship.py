"""A simulated CSR bulk carrier of any size, for the other benchmarks.

She has the demo's midship section, with its geometry. Its strakes and longitudinals are repeated,
in shorter and shorter lengths, along the holds until there are enough parts. Every survey gauges
every part once.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import lru_cache
from itertools import pairwise
from math import ceil
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import importers
from hullmargin.demo.corrosion import Steel
from hullmargin.demo.drawings import Drawings, draw, ship_workbook
from hullmargin.demo.fleet import FLEET, KAMSARMAX
from hullmargin.demo.hull import Member
from hullmargin.demo.ships import Ship, Upkeep
from hullmargin.demo.workbooks import Rows, workbook
from monitor.rules.inputs import ATTACHED_PLATE
from monitor.usecases.intake.ship import import_ship
from monitor.usecases.intake.survey import import_survey
from monitor.usecases.session import Session
from monitor.vocabulary.terms import RuleSet, ShipType

NAME = "Large Simulated"
DELIVERED = date(2008, 5, 20)
SURVEY_DAYS = tuple(date(year, 4, 14) for year in (2013, 2016, 2018, 2021, 2023, 2026))
_GAUGE_ERROR_MM = 0.1
_HULL = replace(KAMSARMAX, section_holds=(4,))


def write_ship(path: Path, parts: int, name: str = NAME, imo: str = "") -> None:
    """The midship section alone has some 500 parts, so there are never fewer."""
    path.write_bytes(ship_workbook(_drawings(parts, name, imo)).content)


def write_survey(
    path: Path, parts: int, survey_index: int, name: str = NAME, imo: str = ""
) -> None:
    """A plain list, dated `SURVEY_DAYS[survey_index]`."""
    steel, day = _steel(parts, name, imo), SURVEY_DAYS[survey_index]
    error_mm = steel.ship.chance(f"gauging {day}").normal(0, _GAUGE_ERROR_MM, len(steel.names))
    gauged_mm = np.round(steel.thickness_mm(day) + error_mm, 1).tolist()
    cover = {
        "Ship": name,
        "IMO number": imo,
        "Survey date": day,
        "Survey type": "intermediate" if survey_index % 2 else "special",
        "Firm": "Simulated gauging firm",
        "Report no.": f"SIM-{day.year}",
    }
    rows: Rows = [
        *([label, value] for label, value in cover.items() if value),
        [],
        ["Member", "Side", "Part", "Gauged (mm)"],
        *([*named, mm] for named, mm in zip(steel.names, gauged_mm, strict=True)),
    ]
    path.write_bytes(workbook(path.name, {"Readings": rows}).content)


def load(
    session: Session, parts: int = 50_000, surveys: int = 5, name: str = NAME, imo: str = ""
) -> None:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "ship.xlsx"
        write_ship(path, parts, name, imo)
        import_ship(session, importers.read_ship(importers.load(path)))
        files = []
        for index in range(surveys):
            path = Path(folder) / f"survey-{index + 1}.xlsx"
            write_survey(path, parts, index, name, imo)
            files.append(importers.read_survey(importers.load(path)))
    if files:
        import_survey(session, files, ship=name)


@lru_cache(maxsize=1)
def _steel(parts: int, name: str, imo: str) -> Steel:
    return Steel(_drawings(parts, name, imo))


@lru_cache(maxsize=1)
def _drawings(parts: int, name: str, imo: str) -> Drawings:
    upkeep = Upkeep(4, 0.9, {"No.2 topside tank": (2, 2.2), "No.6 double bottom tank": (2, 2.2)})
    ship = Ship(
        name, FLEET, ShipType.BULK_CARRIER, RuleSet.CSR, DELIVERED, _HULL, upkeep, (), "BC-A"
    )
    whole = draw(replace(ship, imo=imo))
    midship = [member for member in whole.members if member.section]
    members, count = list(midship), _count(midship)
    for member in _repeated(midship, ceil(parts / count) - 1):
        if count >= parts:
            break
        members.append(member)
        count += _count([member])
    return replace(whole, members=members, layout=None)


def _count(members: list[Member]) -> int:
    return sum(len(member.sides) * len(member.parts_mm) for member in members)


def _repeated(midship: list[Member], times: int) -> Iterator[Member]:
    """The section's members again, over the frames of the cargo length that it leaves free."""
    taken = range(*midship[0].frames)
    free = [frame for frame in range(_HULL.cargo_from, _HULL.cargo_to) if frame not in taken]
    edges = np.linspace(0, len(free), times + 1).astype(int)
    for number, (first, last) in enumerate(pairwise(edges.tolist()), start=101):
        frames = (free[first], free[max(last - 1, first)] + 1)
        hold = f"No.{(_HULL.cargo_to - 1 - frames[0]) // _HULL.hold_frames + 1}"
        for member in midship:
            columns = dict(member.columns)
            if plate := columns.get(ATTACHED_PLATE.label):
                columns[ATTACHED_PLATE.label] = _renumbered(str(plate), number)
            first_space, second_space = (space.replace("No.4", hold) for space in member.spaces)
            yield replace(
                member,
                name=_renumbered(member.name, number),
                frames=frames,
                spaces=(first_space, second_space),
                length_m=_HULL.metres(frames),
                section="",
                columns=columns,
            )


def _renumbered(name: str, number: int) -> str:
    return f"{name.rsplit(' ', 1)[0]} {number}"
