"""Put simulated ships into a database, through the importers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import importers
from hullmargin.demo.corrosion import Steel
from hullmargin.demo.drawings import Drawings, draw, ship_workbook, wastage_pct
from hullmargin.demo.fleet import SHIPS
from hullmargin.demo.forms import tm_forms
from hullmargin.demo.surveys import Limits, life, plain_list, renewals_list
from monitor.usecases.assessment import assess
from monitor.usecases.intake_renewals import import_renewals
from monitor.usecases.intake_ship import import_ship
from monitor.usecases.intake_survey import import_survey
from monitor.usecases.particulars import create_ship
from monitor.usecases.session import Session
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Problem


@dataclass(frozen=True)
class Loaded:
    """Files that went in together, and what the import said of them."""

    sources: list[Source]
    problems: list[Problem]


def build(session: Session, progress: Callable[[str], None] | None = None) -> None:
    """Load each simulated ship that the database does not hold yet."""
    present = {ship.name for ship in session.ships()}
    for number, ship in enumerate(SHIPS, start=1):
        if ship.name in present:
            continue
        if progress is not None:
            progress(f"Simulating {ship.name} ({number} of {len(SHIPS)})")
        list(load(session, draw(ship)))


def load(session: Session, drawings: Drawings) -> Iterator[Loaded]:
    """Import a ship's drawings, her renewals and her surveys."""
    ship = drawings.ship
    if ship.forms_only:
        known = {"Name": ship.name, "Fleet": ship.fleet, "Ship type": ship.ship_type}
        create_ship(session, known | {"Delivery date": ship.delivered, "Simulated": "yes"})
    else:
        source = ship_workbook(drawings)
        yield Loaded([source], import_ship(session, importers.read_ship(source)).problems)
    steel = Steel(drawings)
    limits = _limits(session, steel)
    gaugings = list(life(steel, limits))
    # Renewals go in first, or new steel would be queried as steel that has grown.
    if renewals := [renewal for gauging in gaugings for renewal in gauging.renewals]:
        source = renewals_list(ship, renewals)
        intake = import_renewals(session, importers.read_renewals(source), ship.name)
        yield Loaded([source], intake.problems)
    sources = []
    for gauging in gaugings:
        if not ship.forms_only:
            sources.append(plain_list(drawings, steel, gauging))
        if ship.forms_only or ship.webs_on_forms:
            sources.append(tm_forms(drawings, steel, limits, gauging))
    files = [importers.read_survey(source) for source in sources]
    yield Loaded(sources, import_survey(session, files, ship=ship.name).problems)


def _limits(session: Session, steel: Steel) -> Limits:
    """The register's own limits, so that the simulated owner repairs what Hullmargin condemns.

    A ship with no register gets those that a gauging firm would print on its forms.
    """
    if steel.ship.forms_only:
        built_mm = steel.parts["as_built_mm"].to_numpy()
        allowed_mm = built_mm * [wastage_pct(member.category) / 100 for member in steel.members]
        return Limits(built_mm - allowed_mm, built_mm - 0.75 * allowed_mm)
    parts = assess(session, steel.ship.name).parts
    known = steel.parts[["member", "side", "part"]].merge(parts, how="left")
    return Limits(known["renewal_mm"].to_numpy(), known["substantial_mm"].to_numpy())
