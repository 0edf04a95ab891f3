"""What was on record for a ship on a day: dated, matched to her members, and located on them."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from monitor.condition.locating import Locator
from monitor.condition.matching import as_joined, matched_part_ids
from monitor.vocabulary.facts import IN_FORCE, Facts
from monitor.vocabulary.locations import Location
from monitor.vocabulary.terms import DecisionKind


@dataclass(frozen=True)
class Records:
    """The tables of `Facts`, in date order but for the readings.

    `part_id` is the part after matching and `named_id` the part as its file named it.
    `location_id` is in `locations`, and `given_id` in those of the facts.
    """

    parts: pd.DataFrame
    locations: pd.DataFrame  # LOCATIONS
    surveys: pd.DataFrame
    readings: pd.DataFrame  # as corrected, with `survey_id`, `date` and `confirmed`
    stated: pd.DataFrame
    coatings: pd.DataFrame
    renewals: pd.DataFrame  # `point_id` is its Point; `location_id` has its frames too
    findings: pd.DataFrame
    decisions: pd.DataFrame


def on_record(facts: Facts, day: date | None) -> Records:
    """With no day, all that is on record, less the steel that is yet to be fitted."""
    target = matched_part_ids(facts)
    live = facts.files[facts.files.state == IN_FORCE]
    gauging = live[live.kind == "survey"]
    surveys = _until(facts.surveys[facts.surveys.survey_id.isin(gauging.survey_id)], day)
    files = gauging[["file_id", "survey_id"]].merge(surveys[["survey_id", "date"]])
    files = files.set_index("file_id")

    def dated(rows: pd.DataFrame) -> pd.DataFrame:
        at = files.index.get_indexer(pd.Index(rows.file_id))
        known_then = rows if (at >= 0).all() else rows[at >= 0]
        of_file = {str(name): files[name].to_numpy()[at[at >= 0]] for name in files}
        return known_then.assign(**of_file).reset_index(drop=True)

    def matched(rows: pd.DataFrame) -> pd.DataFrame:
        return rows.assign(part_id=target.reindex(rows.named_id).to_numpy())

    def located(rows: pd.DataFrame) -> pd.DataFrame:
        return rows.assign(given_id=rows.location_id, location_id=locator.ids(rows))

    def of_live_files(rows: pd.DataFrame) -> pd.DataFrame:
        if len(rows):
            rows = _until(rows[rows.file_id.isin([0, *live.file_id])], day)
        return matched(rows)

    readings = matched(dated(facts.readings))
    parts = as_joined(facts.parts, target)
    locator = Locator(replace(facts, parts=parts), target, readings)
    decisions = located(of_live_files(facts.decisions[~facts.decisions.withdrawn]))
    readings = _corrected(located(readings), decisions)
    # Steel that is yet to be fitted clears no verdict, unless a survey has found it in place.
    fitted_by = day or max([date.today(), *surveys.date.dt.date])
    renewals = _with_frames(located(matched(_until(facts.renewals, fitted_by))), locator)
    findings = located(of_live_files(facts.findings))
    return Records(
        parts=parts,
        locations=locator.register.table(),
        surveys=surveys,
        readings=readings,
        stated=_until(matched(dated(facts.stated)), None),
        coatings=_until(dated(facts.coatings), None),
        renewals=renewals,
        findings=findings,
        decisions=decisions,
    )


def _until(rows: pd.DataFrame, day: date | None) -> pd.DataFrame:
    if day is not None and day < date.max:
        rows = rows[rows.date <= pd.Timestamp(day)]
    return rows.sort_values("date", kind="stable", ignore_index=True)


def _with_frames(renewals: pd.DataFrame, locator: Locator) -> pd.DataFrame:
    register, ids = locator.register, renewals.location_id.to_numpy().copy()
    first = np.fmin(renewals.frame_from.to_numpy(), renewals.frame_to.to_numpy())
    last = np.fmax(renewals.frame_from.to_numpy(), renewals.frame_to.to_numpy())
    for at in np.flatnonzero(~np.isnan(first)).tolist():
        point: Location = register[ids[at]]._replace(at_section="")
        ids[at] = register.number(
            point._replace(at_frame_from=float(first[at]), at_frame_to=float(last[at]))
        )
    return renewals.assign(
        point_id=renewals.location_id, location_id=ids, frame_from=first, frame_to=last
    )


def decided(readings: pd.DataFrame, decisions: pd.DataFrame, kind: str) -> "pd.Series[float]":
    """By the reading's row: `value_mm` of the last decision of this kind about that reading."""
    if not (decisions.kind == kind).any():
        return pd.Series(np.nan, index=readings.index[:0])
    own = decisions[decisions.kind == kind].sort_values("decision_id")
    own = own.drop_duplicates(["file_id", "position"], keep="last")
    rows = readings.loc[readings.file_id.isin(own.file_id), ["file_id", "position"]]
    return rows.reset_index().merge(own).set_index("index").value_mm


def _corrected(readings: pd.DataFrame, decisions: pd.DataFrame) -> pd.DataFrame:
    corrected_mm = decided(readings, decisions, DecisionKind.CORRECTED)
    readings = readings.assign(confirmed=readings.index.isin(corrected_mm.index))
    if len(corrected_mm):
        readings["gauged_mm"] = corrected_mm.reindex(readings.index).fillna(readings.gauged_mm)
    return readings
