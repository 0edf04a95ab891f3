"""A ship in dock: her last survey comes in a file a day, and the surveyor has begun to decide."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

import numpy as np

from hullmargin.demo.ships import Ship
from hullmargin.demo.surveys import Gauging
from monitor.usecases.records.open_surveys import write_summary_texts
from monitor.usecases.records.rulings import decide
from monitor.usecases.session import Session
from monitor.vocabulary.summary_texts import CLOSE_UP, REVIEW
from monitor.vocabulary.terms import DecisionKind, FindingKind

DAYS = 3
_DEFERRED_DAYS = 180


def day_by_day(gauging: Gauging) -> Iterator[Gauging]:
    """The days up to the survey's own, which has the defects."""
    *earlier, last = np.array_split(list(gauging.readings_mm), DAYS)
    for number, rows in enumerate(earlier, start=1):
        survey = replace(gauging.survey, day=gauging.survey.day - timedelta(days=DAYS - number))
        readings_mm = {at: gauging.readings_mm[at] for at in rows.tolist()}
        yield replace(gauging, survey=survey, readings_mm=readings_mm, defects=[])
    yield replace(gauging, readings_mm={at: gauging.readings_mm[at] for at in last.tolist()})


def attend(session: Session, ship: Ship) -> None:
    day, findings = ship.surveys[-1].day, session.facts(ship.name).findings
    texts = {
        REVIEW: "Simulated: surveyed in dry dock, from staging and a cherry picker.",
        CLOSE_UP: "Simulated: the tanks and holds that were gauged.",
    }
    write_summary_texts(session, ship.name, day, texts)
    for part_id in findings.named_id[findings.kind == FindingKind.BUCKLE].tolist():
        reason, due = "No fracture. To be faired or renewed.", day + timedelta(days=_DEFERRED_DAYS)
        decide(session, ship.name, part_id, DecisionKind.DEFERRED, reason, day, due=due)
