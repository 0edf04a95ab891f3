"""The surveyor decides: accept, condemn, defer under a condition of class, or lift one of those."""

from dataclasses import replace
from datetime import date
from typing import Any

from monitor.condition.locations import with_locations
from monitor.condition.rulings import ACCEPT, DEFER, LIFT, RULINGS, Effect, lowest_under, under
from monitor.store.people import now
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.assess.decisions import UNJUDGED, locations_of
from monitor.usecases.records import files as records
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.facts import DECISIONS, Facts
from monitor.vocabulary.locations import UNPLACED, Location
from monitor.vocabulary.messages import called
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import LOCATION, stacked, table
from monitor.vocabulary.terms import Status


def decide(
    session: Session,
    ship: str,
    part_id: int,
    kind: str,
    reason: str,
    on: date,
    location: Location = UNPLACED,
    due: date | None = None,
) -> None:
    """With no location, it is about the whole part. A deferral needs its `due` date."""
    reason = " ".join(reason.replace("\x00", "").split())
    if kind not in RULINGS:
        raise Refused(f"There is no decision '{kind}'. Choose one of: {', '.join(RULINGS)}.")
    if not reason:
        raise Refused("A decision needs its reason. Write one.")
    if kind == DEFER and (due is None or due <= on):
        raise Refused(f"A condition of class needs a due date after {on}. Give one.")
    with session.changing(ship) as change:
        old = change.facts
        records.require_in_service(old, on)
        if part_id not in assess_facts(old, on).parts.index:
            raise Refused(f"{old.particulars.name} had no such part on {on}. Choose a member.")
        locations, (location_id,) = with_locations(
            old.locations, table(LOCATION, [location._asdict()])
        )
        row = {
            "decision_id": records.next_id(old.decisions.decision_id),
            "named_id": part_id,
            "location_id": location_id,
            "kind": str(kind),
            "date": on,
            "due": due if kind == DEFER else None,
            "reason": reason,
            "author": session.who,
            "made_at": now(),
            "withdrawn": False,
        }
        new = replace(old, version="", locations=locations)
        tried = assess_facts(_with(new, row), on)
        made = next(
            tried.state.decisions.query(f"decision_id == {row['decision_id']}").itertuples()
        )
        _require_cause(assess_facts(old, on), tried, made)
        after = {"location": str(location), "date": str(on), "due": records.plain(row["due"])}
        entry = AuditEntry(
            str(kind), called(old.parts.loc[part_id]), None, after | {"reason": reason}
        )
        change.save(_with(new, row | {"value_mm": lowest_under(made, tried.state)}), entry)


def _with(facts: Facts, row: dict[str, Any]) -> Facts:
    return replace(facts, decisions=stacked(facts.decisions, table(DECISIONS, [row])))


def _require_cause(before: Assessment, after: Assessment, made: Any) -> None:
    """A decision that would change nothing is refused, so that nobody relies on it."""
    if made.kind == LIFT:
        live = [Effect.IN_FORCE, Effect.LAPSED]
        if before.rulings.effect.isin(live).sum() == after.rulings.effect.isin(live).sum():
            raise Refused("No decision was in force there on that day. Check the location and day.")
        return
    if made.cut_out:
        raise Refused(
            "The steel there was renewed on that day, which ends a decision. Give a later day, or "
            "record a finding on the new steel."
        )
    if made.kind == ACCEPT:
        if doubt := after.parts.doubt[made.part_id]:
            raise Refused(f"A number that is in doubt cannot be accepted. {doubt}")
        sites = locations_of(after, [made.part_id])
        statuses = sites.status[under(made, sites, after.state.locations)]
        if (statuses == Status.RENEW).any():
            raise Refused("The rule condemns the steel there. Renew it, or defer its repair.")
        if not statuses.isin(UNJUDGED).any():
            raise Refused("The rule leaves nothing there to class, so there is nothing to accept.")
