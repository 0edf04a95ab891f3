"""The renewals that a gauging report records, by marking its figures as renewed."""

from dataclasses import replace
from datetime import date

import pandas as pd

from monitor.usecases.condition import places_of
from monitor.usecases.matching import targets
from monitor.usecases.reading_checks import called, listed
from monitor.vocabulary import facts as kinds
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.tables import stacked, table
from monitor.vocabulary.terms import Mark, ReadingKind, RepairKind

NEW_STEEL_LOSS_MM = 1.0  # a figure further below as built than this is not one of new steel


def _not_all_new(facts: Facts, general: pd.DataFrame, day: date) -> list[int]:
    """After matching: the parts with a place, in this file or before it, not marked as renewed."""
    target = targets(facts)
    days = facts.files.merge(facts.surveys[["survey_id", "date"]]).set_index("file_id").date
    before = facts.readings[facts.readings.file_id.map(days) < pd.Timestamp(day)]
    before = before[(before.kind == ReadingKind.GENERAL) & before.gauged_mm.notna()]
    before, now = (
        rows.assign(named_id=rows.part_id, part_id=rows.part_id.map(target))
        for rows in (before, general)
    )
    before, now = (rows.assign(place=places_of(rows, facts.parts)) for rows in (before, now))
    whole = now.part_id[now.place == ""]
    skipped = before[(before.place != "") & ~before.part_id.isin(whole)]
    skipped = skipped.merge(now[["part_id", "place"]], how="left", indicator=True)
    unmarked = now.part_id[now.mark != Mark.RENEWED]
    return [*skipped.part_id[skipped["_merge"] == "left_only"], *unmarked]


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
    target = targets(facts).reindex(rows.index)
    rows["as_built_mm"] = rows.as_built_mm.fillna(target.map(facts.parts.as_built_mm))
    gauged = marked.groupby("part_id").gauged_mm
    rows["thickness_mm"] = gauged.mean().fillna(rows.as_built_mm)
    in_part = target.isin(_not_all_new(facts, general, day))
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
    found += listed(
        rows[unread & ~doubtful],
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
