"""Put simulated ships into a database, through the importers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

import importers
from hullmargin.demo.corrosion import Steel
from hullmargin.demo.docking import attend, day_by_day
from hullmargin.demo.drawings import Drawings, draw, ship_workbook, wastage_pct
from hullmargin.demo.fleet import SHIPS, fleet
from hullmargin.demo.forms import tm_forms
from hullmargin.demo.long_member import add_long_member
from hullmargin.demo.surveys import Limits, life, plain_list, renewals_list
from monitor.usecases.assess.assessment import assess
from monitor.usecases.intake.renewals import import_renewals
from monitor.usecases.intake.ship import import_ship
from monitor.usecases.intake.survey import import_survey
from monitor.usecases.records.findings import add_finding
from monitor.usecases.records.particulars import create_ship
from monitor.usecases.session import Session
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Problem


@dataclass
class Loaded:
    """A ship's files, in the order of their import, and what the imports said of them."""

    sources: list[Source] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def kept(self, source: Source) -> Source:
        self.sources.append(source)
        return source


def build(
    session: Session, progress: Callable[[str], None] | None = None, most: int | None = None
) -> None:
    """Load what the database lacks of the first `most` ships: a broken-off build resumes."""
    delivered = {ship.name: ship.delivery_date for ship in session.ships()}
    ships = fleet(date.today())
    for number, ship in enumerate(ships[:most], start=1):
        if _is_lacking(session, ship.name):
            if progress is not None:
                progress(f"Simulating {ship.name} ({number} of {len(ships)})")
            earlier = (delivered.get(ship.name) or ship.delivered) - ship.delivered
            load(session, draw(ship.moved(earlier)))
            if ship.forms_only:
                add_long_member(session, ship.moved(earlier))


def is_built(session: Session) -> bool:
    """Ships are loaded in order, so the last one tells."""
    return not _is_lacking(session, SHIPS[-1].name)


def _is_lacking(session: Session, name: str) -> bool:
    return name not in [ship.name for ship in session.ships()] or session.facts(name).surveys.empty


def load(session: Session, drawings: Drawings) -> Loaded:
    """Import a ship's drawings, her findings and renewals, and last of all her surveys."""
    ship, loaded = drawings.ship, Loaded()
    if ship.name not in [known.name for known in session.ships()]:
        _create(session, drawings, loaded)
    steel, facts = Steel(drawings), session.facts(ship.name)
    limits = _limits(session, steel)
    for finding in ship.findings[len(facts.findings) :]:
        named = (facts.parts[["member", "side", "part"]].to_numpy() == finding.part).all(axis=1)
        (part_id,) = facts.parts.index[named]
        add_finding(session, ship.name, part_id, ship.surveys[-1].day, finding.kind, finding.text)
    gaugings = list(life(steel, limits))
    # Renewals go in first, or new steel would be queried as steel that has grown.
    renewals = [renewal for gauging in gaugings for renewal in gauging.renewals]
    if renewals and facts.renewals.empty:
        listed = importers.read_renewals(loaded.kept(renewals_list(ship, renewals)))
        loaded.problems += import_renewals(session, listed, ship.name).problems
    if ship.in_dock:
        gaugings[-1:] = day_by_day(gaugings[-1])
    reports = []
    for gauging in gaugings:
        if not ship.forms_only:
            reports.append(plain_list(drawings, steel, gauging))
        if ship.forms_only or ship.webs_on_forms:
            reports.append(tm_forms(drawings, steel, limits, gauging))
    files = [importers.read_survey(loaded.kept(report)) for report in reports]
    loaded.problems += import_survey(session, files, ship=ship.name).problems
    if ship.in_dock:
        attend(session, ship)
    return loaded


def _create(session: Session, drawings: Drawings, loaded: Loaded) -> None:
    ship = drawings.ship
    if ship.forms_only:
        known = {"Name": ship.name, "Fleet": ship.fleet, "Ship type": ship.ship_type}
        create_ship(session, known | {"Delivery date": ship.delivered, "Simulated": "yes"})
    else:
        register = importers.read_ship(loaded.kept(ship_workbook(drawings)))
        loaded.problems += import_ship(session, register).problems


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
