"""The renewals that a gauging report records, by marking its figures as renewed."""

from dataclasses import replace
from datetime import date

import pandas as pd

from monitor.condition.matching import matched_part_ids
from monitor.condition.standing import renewed_in_part
from monitor.vocabulary import facts as kinds
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.messages import called, listed
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.tables import stacked, table
from monitor.vocabulary.terms import Mark, ReadingKind, RepairKind

NEW_STEEL_LOSS_MM = 1.0  # a figure further below as built than this is not one of new steel


def _with_a_place_skipped(
    facts: Facts, target: "pd.Series[int]", general: pd.DataFrame, marked: pd.DataFrame, day: date
) -> "pd.Series[bool]":
    """For each part in `marked`, whether it has a place on record that is not marked as renewed."""
    days = facts.files.merge(facts.surveys[["survey_id", "date"]]).set_index("file_id").date
    before = facts.readings.assign(date=facts.readings.file_id.map(days))
    known = stacked(before, general.assign(date=pd.Timestamp(day)))
    known = known.assign(named_id=known.part_id, part_id=known.part_id.map(target))
    renewals = target.reindex(marked.index).to_frame("part_id").rename_axis(None)
    renewals = renewals.assign(date=pd.Timestamp(day), gauged_after=True)
    return pd.Series(renewed_in_part(renewals, known, facts.parts), marked.index)


def with_marked_renewals(
    facts: Facts,
    readings: pd.DataFrame,
    named: pd.DataFrame,
    day: date,
    file: str,
    found: list[Problem],
) -> Facts:
    """A part is on record as renewed if all its figures are marked so and read as new steel."""
    general = readings[readings.kind == ReadingKind.GENERAL]
    marked = general[general.mark == Mark.RENEWED]
    if marked.empty:
        return facts
    rows = marked.drop_duplicates("part_id").set_index("part_id")[["file_id", "sheet", "cell"]]
    rows = rows.join(named.set_index("part_id")[["member", "side", "part", "as_built_mm"]])
    every_target = matched_part_ids(facts)
    target = every_target.reindex(rows.index)
    rows["as_built_mm"] = rows.as_built_mm.fillna(target.map(facts.parts.as_built_mm))
    gauged = marked.groupby("part_id").gauged_mm
    rows["thickness_mm"] = gauged.mean().fillna(rows.as_built_mm)
    in_part = target.isin(general.part_id[general.mark != Mark.RENEWED].map(every_target))
    thin = gauged.min().reindex(rows.index) < rows.as_built_mm - NEW_STEEL_LOSS_MM
    unread = gauged.count().reindex(rows.index) == 0
    doubtful = in_part | thin | rows.thickness_mm.isna()
    found += listed(
        rows[doubtful],
        file,
        lambda row: (
            f"{called(row)} is marked as renewed, but not all of it reads as new steel. No renewal "
            "is recorded, and its figures stand. Record the renewal if the whole part was renewed."
        ),
    )
    skipped = _with_a_place_skipped(facts, every_target, general, rows, day) & ~doubtful
    found += listed(
        rows[skipped],
        file,
        lambda row: (
            f"{called(row)} is marked as renewed, but not at every place where it was gauged "
            "before. Unless another file of this day marks the rest, its figures stand. Record the "
            "renewal if the whole part was renewed."
        ),
    )
    found += listed(
        rows[unread & ~doubtful & ~skipped],
        file,
        lambda row: (
            f"{called(row)} is marked as renewed, with no figure. The renewal is recorded at the "
            f"as-built {row.as_built_mm:g} mm. Record it again if the insert was another thickness."
        ),
    )
    renewed = rows[~doubtful].reset_index()
    renewed = renewed.assign(
        date=pd.Timestamp(day), kind=RepairKind.RENEWAL.value, gauged_after=True
    )
    return replace(facts, renewals=stacked(facts.renewals, table(kinds.RENEWALS, renewed)))
