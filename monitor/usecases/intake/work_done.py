"""Mark a saved plan's inserts as fitted, which records their renewals."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import pandas as pd

from monitor.condition.locations import with_locations
from monitor.store import plans
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.intake.renewals import checked_renewals, with_renewals
from monitor.usecases.plan import drafts, saved
from monitor.usecases.plan.basis import Basis, basis_of
from monitor.usecases.plan.items import cuts_of
from monitor.usecases.plan.results import Draft
from monitor.usecases.plan.saved import Saved
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.files import FILE_RENEWALS
from monitor.vocabulary.messages import called
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.refusals import refusal
from monitor.vocabulary.tables import LOCATION, table
from monitor.vocabulary.terms import RepairKind, Status

_HEAVIEST_KG = 500_000


@dataclass(frozen=True)
class Fitted:
    """An insert, with whatever came out otherwise than planned."""

    number: int
    frames: drafts.Frames | None = None
    length_m: float | None = None
    breadth_m: float | None = None
    mass_kg: float | None = None  # by the yard; else it follows from the size


def mark_done(
    session: Session,
    ship: str,
    name: str,
    on: date,
    fitted: Sequence[Fitted] | None = None,
    opened: Saved | None = None,
) -> tuple[Saved, list[Problem]]:
    """With no `fitted`, all that is left, as planned. Returns the plan as it is, and warnings."""
    if on > date.today():
        raise refusal(
            "date-in-future", f"{on} is in the future. Mark the work as done once it is fitted."
        )
    with session.changing(ship) as change:
        old, connection = change.facts, change.connection
        plan = saved.named(saved.of_ship(connection, old.ship_id), name)
        if opened:
            saved.require_unchanged(plan, opened)
        assessment, planned = assess_facts(old), plan.draft.rows
        # Extents do not depend on the forecast, and a plan may be recorded after it has run out.
        day = max(on, assessment.last_survey or on)
        draft = replace(plan.draft, terms=replace(plan.draft.terms, docking=day, until=day))
        fitted = _checked(plan, fitted)
        actual = _as_fitted(assessment, draft, fitted)
        rows = pd.DataFrame(_renewals(basis_of(assessment, draft.terms), actual, on, plan.name))
        locations, stored_id = with_locations(
            old.locations, assessment.state.locations[list(LOCATION)].iloc[rows["location_id"]]
        )
        located = replace(old, locations=locations)
        listed = table(FILE_RENEWALS, rows).assign(
            named_id=rows["part_id"], location_id=stored_id, author=session.who
        )
        problems: list[Problem] = []
        listed = checked_renewals(located, listed, "", problems)

        first_id = plans.next_renewal_id(connection, old.ship_id)
        ids = rows.assign(renewal_id=first_id + rows.index).groupby("number")["renewal_id"].first()
        done = planned["number"].isin(ids.index).to_numpy()
        marked = planned.assign(
            done_on=planned["done_on"].mask(done, pd.Timestamp(on)),
            actual_kg=planned["actual_kg"].mask(done, _actual_kg(planned, actual, fitted)),
            renewal_id=planned["renewal_id"].mask(
                done, planned["number"].map(ids).fillna(0).astype("int64").to_numpy()
            ),
        )
        plan = replace(plan, draft=replace(plan.draft, rows=marked), edition=plan.edition + 1)
        after = {"on": str(on), "inserts": ids.index.tolist()}
        change.save(
            with_renewals(located, listed),
            AuditEntry("marked work done in the plan", plan.name, None, after),
        )
        saved.keep(connection, old.ship_id, plan)
    return plan, problems


def _checked(plan: Saved, fitted: Sequence[Fitted] | None) -> Sequence[Fitted]:
    rows = plan.draft.rows
    left = rows["number"][rows["ticked"] & rows["done_on"].isna()].unique().tolist()
    if not left or fitted == []:
        raise refusal(
            "no-work-left", f"The plan '{plan.name}' has no work left to mark, or none was chosen."
        )
    still = set(left)
    for one in fitted or ():
        if one.number not in still:
            raise refusal(
                "no-such-insert",
                f"Insert {one.number} is done, or is not ticked in '{plan.name}'. "
                "Choose one that is ticked and still to be fitted.",
            )
        if one.mass_kg is not None and not 0 < one.mass_kg < _HEAVIEST_KG:
            raise refusal(
                "bad-value", f"Insert {one.number} weighs {one.mass_kg:g}. Give its weight in kg."
            )
        still.remove(one.number)
    return fitted or [Fitted(number) for number in left]


def _as_fitted(assessment: Assessment, draft: Draft, fitted: Sequence[Fitted]) -> pd.DataFrame:
    """Their DRAFT rows, with the extents that they were given."""
    draft = replace(
        draft, rows=draft.rows[draft.rows["number"].isin([one.number for one in fitted])]
    )
    for one in fitted:
        if (one.frames, one.length_m, one.breadth_m) != (None, None, None):
            own = draft.rows[draft.rows["number"] == one.number].iloc[0]
            length_m = one.length_m if one.frames else _or(one.length_m, own["length_m"])
            breadth_m = _or(one.breadth_m, own["breadth_m"] if not own["profile"] else math.nan)
            draft = drafts.resized(assessment, draft, one.number, one.frames, length_m, breadth_m)
    rows = draft.rows
    for gone in rows[~rows.index.isin(assessment.parts.index)].head(1).itertuples():
        raise refusal(
            "plan-outdated",
            f"Insert {gone.number!s} is in {called(gone)}, which has since been matched or "
            "withdrawn. Work the plan out again, and save it.",
        )
    for unknown in rows[~(rows["insert_mm"] > 0)].head(1).itertuples():
        raise refusal(
            "no-thickness",
            f"Insert {unknown.number!s} in {called(unknown)} has no thickness. Record that renewal "
            "on its Member page, and leave it out here.",
        )
    return rows


def _or(given: float | None, planned: float) -> float | None:
    return given if given is not None else None if math.isnan(planned) else float(planned)


def _renewals(basis: Basis, rows: pd.DataFrame, on: date, plan: str) -> Iterator[dict[str, Any]]:
    """One for each part. A reading that is known only by its end of a plate needs one more, which
    names that end: frames alone do not take it in."""
    cuts = dict(zip(rows["number"].unique().tolist(), cuts_of(basis, rows), strict=True))
    spots: list[Any] = list(basis.spots[basis.spots["part_id"].isin(rows.index)].itertuples())
    spot_at = {spot.Index: spot for spot in spots}
    listed: list[Any] = list(rows.itertuples())
    for row in listed:
        cut = cuts[row.number]
        said = {
            **{"number": row.number, "part_id": row.Index, "location_id": 0, "date": on},
            **{"kind": RepairKind.RENEWAL.value, "thickness_mm": row.insert_mm, "grade": row.grade},
            "note": f"Insert {row.number} of the plan '{plan}'",
        }
        frames = {} if row.whole else {"frame_from": row.frame_from, "frame_to": row.frame_to}
        size = {"length_m": row.length_m} if row.narrowed or not row.whole else {}
        yield said | frames | size | ({"breadth_m": row.breadth_m} if row.narrowed else {})
        inside = [
            spot_at[at]
            for at, where in basis.spots_of(cut.member)
            if at in spot_at and spot_at[at].part_id == row.Index and cut.stretch.holds(where)
        ]
        _refuse_too_early(row, inside, on)
        ends = {spot.location_id: spot.location for spot in inside if not spot.framed}
        for location_id, words in ends.items() if frames and not row.narrowed else ():
            yield said | frames | {"location_id": location_id, "point": words}


def _refuse_too_early(row: Any, inside: list[Any], on: date) -> None:
    for spot in inside:
        if spot.status == Status.RENEW and spot.date > pd.Timestamp(on):
            raise refusal(
                "repair-before-reading",
                f"{called(row)} was found below its limit on {spot.date:%Y-%m-%d}, after {on}. "
                f"Give the day on which insert {row.number} was fitted.",
            )


def _actual_kg(planned: pd.DataFrame, actual: pd.DataFrame, fitted: Sequence[Fitted]) -> Any:
    """For each planned row. A stiffener's weight is shared as its parts' planned masses are."""
    whole_kg = actual.groupby("number")["mass_kg"].sum(min_count=1)
    whole_kg.update(pd.Series({one.number: one.mass_kg for one in fitted}, dtype=float))
    weight = planned["mass_kg"].fillna(1.0).to_numpy()
    share = weight / pd.Series(weight).groupby(planned["number"].to_numpy()).transform("sum")
    return (planned["number"].map(whole_kg).to_numpy() * share.to_numpy()).round(2)
