"""Write the small simulated workbooks: python -m hullmargin.demo.examples [FOLDER]"""

import sys
from dataclasses import replace
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from hullmargin.demo.drawings import Drawings, draw
from hullmargin.demo.fleet import FLEET, HANDYSIZE, KAMSARMAX
from hullmargin.demo.loading import load
from hullmargin.demo.quick_ship import quick_ship
from hullmargin.demo.ships import Ship, Survey, Upkeep
from monitor.usecases.session import open_session
from monitor.vocabulary.terms import RuleSet, ShipType, SurveyType

FILES = (
    *("ship.xlsx", "renewals.xlsx", "survey-2020.csv", "survey-2025.xlsx"),
    *("tm-forms.xlsx", "quick-ship.xlsx"),
)
_WITH_DRAWINGS = Ship(
    "Example Bulker",
    FLEET,
    ShipType.BULK_CARRIER,
    RuleSet.CSR,
    date(2015, 10, 6),
    replace(KAMSARMAX, section_holds=(4,)),
    Upkeep(4, 1.0, {"No.4 topside tank": (2, 3.6)}),
    (Survey(date(2020, 9, 15), SurveyType.SPECIAL), Survey(date(2025, 9, 9), SurveyType.SPECIAL)),
    notation="BC-A",
    repaired=True,
)
_ON_FORMS = Ship(
    "Example Handy",
    FLEET,
    ShipType.BULK_CARRIER,
    RuleSet.GROSS,
    date(2005, 6, 21),
    replace(HANDYSIZE, section_holds=(3,)),
    Upkeep(6, 1.1, {"No.3 double bottom tank": (3, 1.8)}),
    (Survey(date(2025, 5, 13), SurveyType.SPECIAL),),
    forms_only=True,
)


def write(folder: Path) -> None:
    with TemporaryDirectory() as scratch:
        session = open_session(Path(scratch) / "examples.db")
        try:
            sources = [
                source
                for ship in (_WITH_DRAWINGS, _ON_FORMS)
                for source in load(session, _midship_hold(ship)).sources
            ]
        finally:
            session.close()
    folder.mkdir(parents=True, exist_ok=True)
    for name, source in zip(FILES, [*sources, quick_ship()], strict=True):
        (folder / name).write_bytes(source.content)


def _midship_hold(ship: Ship) -> Drawings:
    whole = draw(ship)
    aft, fore = ship.hull.frames_of(ship.hull.section_holds[0])
    members = [member for member in whole.members if aft <= member.frames[0] < fore]
    return replace(whole, members=members, layout=None)


if __name__ == "__main__":
    write(Path(sys.argv[1] if len(sys.argv) > 1 else "examples"))
