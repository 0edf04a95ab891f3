"""A surveyor's acceptances, condemnations and conditions of class, and which of them still hold.

One with no location is about the whole part.
"""

from enum import StrEnum
from typing import Any

import numpy as np
import pandas as pd

from monitor.condition.locations import covers
from monitor.condition.observations import CONDEMNING
from monitor.condition.state import State
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.locations import location_words
from monitor.vocabulary.terms import DecisionKind, ReadingKind, Status

ACCEPT, CONDEMN, DEFER, LIFT = (
    DecisionKind.ACCEPTED,
    DecisionKind.CONDEMNED,
    DecisionKind.DEFERRED,
    DecisionKind.LIFTED,
)
# What a later decision at the same location ends. Steel may be condemned, and its repair deferred.
_ENDS = {
    ACCEPT: (ACCEPT, CONDEMN),
    CONDEMN: (ACCEPT, CONDEMN),
    DEFER: (DEFER,),
    LIFT: (ACCEPT, CONDEMN, DEFER),
}
RULINGS = tuple(_ENDS)


class Effect(StrEnum):
    IN_FORCE = "in force"
    LAPSED = "lapsed"  # a later reading there is worse
    REPAIRED = "repaired"
    ENDED = "ended"  # by a later decision


def rulings_of(facts: Facts, state: State) -> pd.DataFrame:
    """Rows of `Records.decisions`, with their `location` in words and their `effect`."""
    rows = state.decisions[state.decisions.kind.isin(RULINGS)].sort_values(["date", "decision_id"])
    if rows.empty:
        return rows.assign(effect="", location="")
    listed: list[Any] = list(rows.itertuples())
    imported_at = facts.files.set_index("file_id").imported_at
    readings = state.readings[state.readings.part_id.isin(rows.part_id)]
    readings = readings.assign(imported_at=imported_at.reindex(readings.file_id).to_numpy())
    effects = []
    for at, ruling in enumerate(listed):
        site = ruling.part_id, ruling.location_id
        later = (it for it in listed[at + 1 :] if (it.part_id, it.location_id) == site)
        if any(ruling.kind in _ENDS[it.kind] for it in later):
            effects.append(Effect.ENDED)
        elif ruling.cut_out:
            effects.append(Effect.REPAIRED)
        elif ruling.kind in (ACCEPT, DEFER) and _worse_since(ruling, readings, state.locations):
            effects.append(Effect.LAPSED)
        else:
            effects.append(Effect.IN_FORCE)
    rows = rows.assign(
        effect=pd.array([it.value for it in effects], dtype=str),
        location=pd.array(location_words(state.locations.iloc[rows.location_id]), dtype=str),
    )
    return rows[rows.kind != LIFT]


def under(ruling: Any, rows: pd.DataFrame, locations: pd.DataFrame) -> Bools:
    """Which of these rows, with a `part_id` and a `location_id`, a decision is about."""
    own = (rows.part_id == ruling.part_id).to_numpy()
    if not ruling.location_id:
        return np.asarray(own)
    there = np.full(len(rows), ruling.location_id)
    return np.asarray(own & covers(locations, rows.location_id.to_numpy(), there))


def _worse_since(ruling: Any, readings: pd.DataFrame, locations: pd.DataFrame) -> bool:
    """Thinner, more widely pitted, marked for renewal, or a defect that she had not seen."""
    own = readings[under(ruling, readings, locations) & ~readings.set_aside & ~readings.cut_out]
    was_known = (own.date <= ruling.date) & (own.imported_at <= ruling.made_at)
    known, later = own[was_known], own[~was_known]
    # She decided on the latest readings of each location, and not on those that they covered.
    day = known.groupby(["location_id", "kind"]).date.transform("max")
    known = known[known.date == day]
    if later.mark.isin(CONDEMNING).any():
        return True
    if pd.concat([known, later]).gauged_mm.min() < ruling.value_mm:
        return True
    for (location_id, kind), since in later.groupby(["location_id", "kind"]):
        same = covers(locations, np.full(len(known), location_id), known.location_id.to_numpy())
        before = known[same & (known.kind == kind)]
        if before.empty and kind != ReadingKind.GENERAL:
            return True
        wider = (since[size].max() > before[size].max() for size in ("intensity_pct", "extent_mm"))
        if since.gauged_mm.min() < before.gauged_mm.min() or any(wider):
            return True
    return False


def lowest_under(ruling: Any, state: State) -> float:
    """The thinnest reading that `_worse_since` will take as known to her."""
    readings = state.readings
    own = readings[readings.part_id == ruling.part_id]
    own = own[under(ruling, own, state.locations) & ~own.set_aside & ~own.cut_out]
    day = own.groupby(["location_id", "kind"]).date.transform("max")
    return float(own.gauged_mm[own.date == day].min())


def with_rulings(parts: pd.DataFrame, rulings: pd.DataFrame) -> pd.DataFrame:
    """With `decision` in words, beside `computed_status`. Only a condemnation changes `status`."""
    parts = parts.assign(computed_status=parts.status, decision=pd.Series("", parts.index, str))
    shown = rulings[rulings.effect.isin([Effect.IN_FORCE, Effect.LAPSED])]
    listed: list[Any] = list(shown[shown.part_id.isin(parts.index)].itertuples())
    for ruling in listed:
        at, words = ruling.part_id, said(ruling)
        parts.loc[at, "decision"] = "; ".join(filter(None, [str(parts.decision[at]), words]))
        if ruling.kind == CONDEMN:
            note = f"{words}, by {ruling.author}: {ruling.reason.rstrip('.')}. {parts.note[at]}"
            parts.loc[at, ["status", "note"]] = [Status.RENEW.value, note.strip()]
    return parts


def said(ruling: Any) -> str:
    """`Deferred to 2027-03-01 (aft)`."""
    due = f" to {ruling.due:%Y-%m-%d}" if ruling.kind == DEFER else ""
    where = f" ({ruling.location})" * bool(ruling.location)
    lapsed = ", but lapsed: a later reading is worse" * (ruling.effect == Effect.LAPSED)
    return f"{ruling.kind.capitalize()}{due}{where}{lapsed}"
