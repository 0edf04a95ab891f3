"""Warnings about a file's readings, from what else is known of the ship."""

from typing import Any

import numpy as np
import pandas as pd

from monitor.condition.doubts import LIMITS, SLIPPED, least_mm
from monitor.condition.matching import SAME_THICKNESS_MM
from monitor.condition.state import days_of
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.messages import called, counted, listed
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.terms import DecisionKind, Mark, ReadingKind, Side

# Three standard deviations of the difference between two readings that each scatter by 0.2 mm.
GAIN_MM = 0.85
SHORTEST_COPIED_RUN = 6
_EARLIER, _LATER = -1, 1


def check_readings(assessment: Assessment, file_id: int, file: str) -> list[Problem]:
    """`assessment` is of the ship with the file in it, on no particular day."""
    parts = assessment.parts[["member", "side", "part", "as_built_mm", "renewal_mm"]]
    readings = assessment.readings
    own = readings[(readings.file_id == file_id) & readings.gauged_mm.notna()]
    if own.empty:
        return []
    own = own.join(parts, on="part_id")
    decided = _decisions(assessment, DecisionKind.CORRECTED, DecisionKind.SET_ASIDE)
    settled_by_hand = own.position.isin(decided.position[decided.file_id == file_id])
    since, until = (_against(assessment, file_id, way) for way in (_EARLIER, _LATER))
    earlier_mm = since.other_gauged_mm
    own["base_mm"] = own.new_mm.fillna(own.part_id.map(earlier_mm)).fillna(own.renewal_mm)
    ratio = own.gauged_mm / own.base_mm
    slipped = (ratio > SLIPPED) | ((ratio < 0.125) & (own.kind == ReadingKind.GENERAL))
    doubts = assessment.doubts
    doubts = doubts[(doubts.file_id == file_id) & (doubts.about != DecisionKind.CORRECTED)]
    # Steel fitted on the day of the survey may have been gauged before or after.
    fitted = assessment.renewals
    untold = [*own.part_id[slipped], *fitted.part_id[fitted.date == own.date.iloc[0]]]
    since, until = (rows[~rows.index.isin(untold)] for rows in (since, until))
    return [
        *listed(own[slipped & ~settled_by_hand], file, _slipped, code="slipped-decimal"),
        *listed(
            own[own.doubted & ~slipped & own.new_mm.notna()], file, _too_thick, code="too-thick"
        ),
        *listed(
            doubts.join(parts, on="part_id"),
            file,
            lambda row: f"{called(row)}: {row.reason}",
            code="impossible-scantling",
        ),
        *listed(
            own[own.mark == Mark.DOUBLER].drop_duplicates("part_id"), file, _doubler, code="doubled"
        ),
        *_gains(assessment, since, until, file),
        *_copies(assessment, file_id, file),
    ]


def _decisions(assessment: Assessment, *kinds: DecisionKind) -> pd.DataFrame:
    decisions = assessment.state.records.decisions
    return decisions[decisions.kind.isin(kinds)]


def _against(assessment: Assessment, file_id: int, way: int) -> pd.DataFrame:
    """By part, a file's readings beside the nearest earlier or later ones of the same locations."""
    found = assessment.state.observations
    line, gauged_mm = found.line.to_numpy(), found.believed_mm.to_numpy()
    read = found.general.to_numpy() & ~np.isnan(gauged_mm)
    own, days = read & (found.file_id.to_numpy() == file_id), days_of(found)
    away = way * (days - days[own].max(initial=0))
    nearest = np.full(len(found), np.iinfo(np.int64).max)
    np.minimum.at(nearest, line[read & (away > 0)], away[read & (away > 0)])
    other = (
        read & (away == nearest[line]) & (np.bincount(line[own], minlength=len(found)) > 0)[line]
    )
    own &= (np.bincount(line[other], minlength=len(found)) > 0)[line]
    part_id = found.part_id.to_numpy()
    ids, first = np.unique(part_id[own], return_index=True)

    def mean_and_least(rows: Bools) -> tuple[Floats, Floats]:
        """Each location weighs the same, however many readings either survey has there."""
        at, weight = np.searchsorted(ids, part_id[rows]), 1 / np.bincount(line[rows])[line[rows]]
        least_mm = np.full(len(ids), np.inf)
        np.minimum.at(least_mm, at, gauged_mm[rows])
        return np.bincount(at, weight * gauged_mm[rows]) / np.bincount(at, weight), least_mm

    columns = ["mean_mm", "least_mm", "other_gauged_mm", "other_lowest_mm"]
    said = dict(zip(columns, (*mean_and_least(own), *mean_and_least(other)), strict=True))
    then = found.date.to_numpy()[other][np.unique(part_id[other], return_index=True)[1]]
    return pd.DataFrame({**said, "other_date": then, "row": found.row.to_numpy()[own][first]}, ids)


def _slipped(row: Any) -> str:
    likely_mm = row.gauged_mm * 10.0 ** round(np.log10(row.base_mm / row.gauged_mm))
    return (
        f"{called(row)} reads {row.gauged_mm:g} mm where about {row.base_mm:g} mm is expected: a "
        f"slipped decimal point? It cannot pass as written. Correct it if {likely_mm:g} was meant."
    )


def _too_thick(row: Any) -> str:
    return (
        f"{called(row)} reads {row.gauged_mm:g} mm, thicker than its {row.new_mm:g} mm as built by "
        "more than the mill tolerance. Check for the wrong member, paint, or an unrecorded renewal."
    )


def _doubler(row: Any) -> str:
    return (
        f"{called(row)} is marked as doubled. Its reading is judged as that of the original steel: "
        "check that it is, and record the doubler's date and thickness as a repair."
    )


def _gains(
    assessment: Assessment, since: pd.DataFrame, until: pd.DataFrame, file: str
) -> list[Problem]:
    """Steel does not grow: neither since the last survey nor, for an old file, until the next."""

    def at_cells(rows: pd.DataFrame) -> pd.DataFrame:
        if rows.empty:
            return rows
        named = rows.join(assessment.parts[["member", "side", "part"]])
        return named.join(assessment.readings[["sheet", "cell"]], on="row")

    limit_mm = assessment.parts.renewal_mm.reindex(since.index)
    grown = settled(since.mean_mm - since.other_gauged_mm) > GAIN_MM
    # A mean can hold steady while the one reading that called for renewal goes missing.
    cleared = (since.other_lowest_mm < limit_mm) & (since.least_mm >= limit_mm)
    return [
        *listed(
            at_cells(since[grown]),
            file,
            lambda row: (
                f"{called(row)} reads {row.mean_mm:.1f} mm, thicker than the "
                f"{row.other_gauged_mm:.1f} mm of {row.other_date:%Y-%m-%d}, with no renewal on "
                "record. Record the renewal, or check the reading."
            ),
            code="thickness-gained",
        ),
        *listed(
            at_cells(since[cleared & ~grown]),
            file,
            lambda row: (
                f"{called(row)} was below its renewal thickness on {row.other_date:%Y-%m-%d} "
                f"({row.other_lowest_mm:g} mm) and now reads above it, with no renewal on record. "
                "Record the renewal, or gauge the same spot again."
            ),
            code="failure-gone",
        ),
        *listed(
            at_cells(until[settled(until.other_gauged_mm - until.mean_mm) > GAIN_MM]),
            file,
            lambda row: (
                f"{called(row)} reads {row.mean_mm:.1f} mm, yet was thicker on "
                f"{row.other_date:%Y-%m-%d} ({row.other_gauged_mm:.1f} mm), with no renewal on "
                "record. Record the renewal, or check the reading."
            ),
            code="thickness-gained",
        ),
    ]


def _copies(assessment: Assessment, file_id: int, file: str) -> list[Problem]:
    observations, parts = assessment.state.observations, assessment.parts
    point_means = observations.loc[
        observations.general & observations.gauged_mm.notna(),
        ["row", "file_id", "part_id", "date", "gauged_mm"],
    ]
    days = point_means.date[point_means.file_id == file_id]
    if len(days) < SHORTEST_COPIED_RUN:
        return []
    earlier = point_means.date.where(point_means.date < days.iloc[0])
    previous = point_means.date == earlier.groupby(point_means.part_id).transform("max")
    before, today = (
        rows.assign(nth=rows.groupby("part_id", sort=False).cumcount())
        for rows in (point_means[previous], point_means[point_means.date == days.iloc[0]])
    )
    facts = pd.DataFrame(
        {
            "twin": (parts.part + parts.member).factorize()[0],
            "side": parts.side,
            "as_built_mm": parts.as_built_mm,
        }
    )
    today = today.join(facts, on="part_id")
    own = today[today.file_id == file_id].sort_values("row")
    starboard = own[own.side == Side.STARBOARD]
    problems = []
    for rows, others, key, source in (
        (own, before, "part_id", "the previous survey"),
        (starboard, today[today.side == Side.PORT], "twin", "the port side"),
    ):
        others = others[[key, "nth"]].assign(other_mm=others.gauged_mm)
        pairs = rows.merge(others, on=[key, "nth"])
        loss_mm = (pairs.as_built_mm.fillna(0) - pairs.gauged_mm).to_numpy()
        starts, lengths = copied_runs((pairs.gauged_mm == pairs.other_mm).to_numpy(), loss_mm)
        if not len(starts):
            continue
        first, last = (
            assessment.readings.iloc[pairs.row.iloc[at]] for at in (starts, starts + lengths - 1)
        )
        runs = first.assign(length=lengths, last=last.cell.to_numpy(), source=source)
        problems += listed(
            runs,
            file,
            lambda row: (
                f"{row.length} readings in a row, from here to {row.last}, are the same as those "
                f"of {row.source}. Ask the gauging firm whether they were measured or copied."
            ),
            code="copied-figures",
        )
    return problems


def copied_runs(same: Bools, loss_mm: Floats) -> tuple[Any, Any]:
    """Starts and lengths of runs too long for chance to give in one file in a thousand.

    On young steel most losses are 0.1 to 0.3 mm, and short runs are common.
    """
    edges = np.flatnonzero(np.diff(np.concatenate([[0], same.astype(np.int8), [0]])))
    starts, lengths = edges[::2], edges[1::2] - edges[::2]
    if not len(starts):
        return starts, lengths
    shares = np.unique(np.round(loss_mm, 2), return_counts=True)[1] / len(loss_mm)
    in_long_runs = lengths[lengths >= SHORTEST_COPIED_RUN].sum()
    seen = (same.sum() - in_long_runs) / max(len(same) - in_long_runs, 1)
    chance = np.clip(max((shares**2).sum(), seen), 0.01, 0.6)
    long = lengths >= max(SHORTEST_COPIED_RUN, np.log(0.001 / len(same)) / np.log(chance))
    return starts[long], lengths[long]


def _once_each_way(rows: pd.DataFrame, held: str) -> pd.DataFrame:
    """A firm works to one allowance throughout, so only the furthest tighter limit and the
    furthest looser one are listed, each with a sentence on the `others`."""
    rows = rows.assign(by_mm=rows.stated_mm - rows[held], others="")
    rows = rows.sort_values("by_mm", key=abs, ascending=False, kind="stable")
    for word, own in rows.groupby(np.where(rows.by_mm > 0, "tighter", "looser")):
        if (count := own.part_id.nunique()) > 1:
            said = f" This report's allowance is {word} for {counted(count)}, most of all here."
            rows.loc[own.index[0], "others"] = said
    return rows[~(rows.by_mm > 0).duplicated()]


def check_scantlings(
    assessment: Assessment, named: pd.DataFrame, earlier: pd.DataFrame, file: str
) -> list[Problem]:
    """Compare what a file states (`named`, by matched part id) with the register and `earlier`."""
    named = named[named[["as_built_mm", *LIMITS]].notna().any(axis=1)]
    decided = _decisions(assessment, DecisionKind.AS_BUILT, DecisionKind.LIMIT)
    named = named[~named.part_id.isin(decided.part_id)]
    if named.empty:
        return []
    used = assessment.parts[["as_built_mm", "renewal_mm", "registered", "limit_source"]]
    rows = named.assign(stated_mm=least_mm(named)).join(used.add_prefix("used_"), on="part_id")
    earlier = earlier.assign(stated_mm=least_mm(earlier))
    before = earlier.groupby("part_id")[["as_built_mm", "stated_mm"]].last().add_prefix("earlier_")
    rows = rows.join(before, on="part_id")

    def differ(one: str, other: str) -> "pd.Series[bool]":
        return (rows[one] - rows[other]).abs() > SAME_THICKNESS_MM

    other_steel = rows.used_registered & differ("as_built_mm", "used_as_built_mm")
    other_limit = rows.used_registered & ~other_steel & differ("stated_mm", "used_renewal_mm")
    restated = ~rows.used_registered & differ("as_built_mm", "earlier_as_built_mm")
    relimited = ~rows.used_registered & ~restated & differ("stated_mm", "earlier_stated_mm")
    return [
        *listed(
            rows[other_steel],
            file,
            lambda row: (
                f"{called(row)} is {row.as_built_mm:g} mm as built here and "
                f"{row.used_as_built_mm:g} mm in the ship model, which is used. Check the drawings."
            ),
            code="other-as-built",
        ),
        *listed(
            _once_each_way(rows[other_limit], "used_renewal_mm"),
            file,
            lambda row: (
                f"The limit of {called(row)} gives a renewal thickness of {row.stated_mm:.2f} mm "
                f"here. It differs from the ship model's {row.used_renewal_mm:.2f} mm "
                f"({row.used_limit_source}), which is used.{row.others} Check the drawings."
            ),
            code="other-limit",
        ),
        *listed(
            rows[restated],
            file,
            lambda row: (
                f"{called(row)} is {row.as_built_mm:g} mm as built here and "
                f"{row.earlier_as_built_mm:g} mm in another report. The latest survey's is used, "
                "unless the other gives a worse verdict. Check that both mean the same member."
            ),
            code="other-as-built",
        ),
        *listed(
            _once_each_way(rows[relimited], "earlier_stated_mm"),
            file,
            lambda row: (
                f"The limit of {called(row)} gives a renewal thickness of {row.stated_mm:.2f} mm "
                f"here and {row.earlier_stated_mm:.2f} mm in another report. The latest survey's "
                f"limit is used.{row.others} Check the drawings."
            ),
            code="other-limit",
        ),
    ]
