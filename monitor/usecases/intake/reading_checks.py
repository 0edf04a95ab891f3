"""Warnings about a file's readings, from what else is known of the ship."""

from typing import Any

import numpy as np
import pandas as pd

from monitor.condition.limit_choice import LIMITS
from monitor.condition.matching import SAME_THICKNESS_MM
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.grades import most_rolled_mm
from monitor.vocabulary.messages import called, listed
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.terms import Mark, ReadingKind, Side

# Three standard deviations of the difference between two readings that each scatter by 0.2 mm.
GAIN_MM = 0.85
SHORTEST_COPIED_RUN = 6


def check_readings(assessment: Assessment, file_id: int, file: str) -> list[Problem]:
    """`assessment` is of the ship with the file in it, on no particular day."""
    parts = assessment.parts[["member", "side", "part", "as_built_mm", "renewal_mm"]]
    readings = assessment.readings
    own = readings[(readings.file_id == file_id) & readings.gauged_mm.notna()]
    if own.empty:
        return []
    day = own.date.iloc[0]
    history = assessment.history
    today = history[history.date == day].set_index("part_id")
    own = own.join(parts, on="part_id")
    own["new_mm"] = today.start_mm.reindex(own.part_id).to_numpy()
    own["new_mm"] = np.fmax(own.new_mm, own.as_built_mm)
    earlier = history[history.date < day].drop_duplicates("part_id", keep="last")
    earlier = _same_steel(earlier.set_index("part_id"), today)
    own["base_mm"] = own.new_mm.fillna(own.part_id.map(earlier.gauged_mm)).fillna(own.renewal_mm)
    ratio = own.gauged_mm / own.base_mm
    general = own.kind == ReadingKind.GENERAL
    slipped = (ratio > 5) | ((ratio < 0.125) & general)
    thick = ~slipped & (settled(own.gauged_mm) > most_rolled_mm(own.new_mm))
    figures = assessment.figures
    figures = figures[figures.file_id == file_id].join(parts, on="part_id")
    figures = figures[~figures.part_id.isin(own.part_id[slipped])]
    return [
        *listed(own[slipped], file, _slipped),
        *listed(own[thick], file, _too_thick),
        *listed(own[own.mark == Mark.DOUBLER].drop_duplicates("part_id"), file, _doubler),
        *_gains(assessment, figures, today, earlier, file),
        *_copies(assessment, file_id, earlier, file),
    ]


def _same_steel(other: pd.DataFrame, today: pd.DataFrame) -> pd.DataFrame:
    """The rows of another survey for parts gauged today and not renewed in between."""
    other = other[other.index.isin(today.index)]
    since = today.steel_since.reindex(other.index)
    return other[(other.steel_since == since) | (other.steel_since.isna() & since.isna())]


def _slipped(row: Any) -> str:
    likely_mm = row.gauged_mm * 10.0 ** round(np.log10(row.base_mm / row.gauged_mm))
    return (
        f"{called(row)} reads {row.gauged_mm:g} mm where about {row.base_mm:g} mm is expected: a "
        f"slipped decimal point? It is assessed as written. Correct it if {likely_mm:g} was meant."
    )


def _too_thick(row: Any) -> str:
    return (
        f"{called(row)} reads {row.gauged_mm:g} mm, thicker than its {row.new_mm:g} mm as built by "
        "more than the mill tolerance. Check for the wrong member, paint, or an unrecorded renewal."
    )


def _doubler(row: Any) -> str:
    return (
        f"{called(row)} is marked as doubled. The figure is judged as that of the original steel: "
        "check that it is, and record the doubler's date and thickness as a repair."
    )


def _gains(
    assessment: Assessment,
    figures: pd.DataFrame,
    today: pd.DataFrame,
    earlier: pd.DataFrame,
    file: str,
) -> list[Problem]:
    """Steel does not grow: neither since the last survey nor, for an old file, until the next."""
    if figures.empty:
        return []
    history = assessment.history
    later = history[history.date > figures.date.iloc[0]].drop_duplicates("part_id")
    later = _same_steel(later.set_index("part_id"), today)
    first = figures.drop_duplicates("part_id").set_index("part_id")
    # Steel fitted on the day of the survey may have been gauged before or after.
    fitted = assessment.renewals
    first = first[~first.index.isin(fitted.part_id[fitted.date == figures.date.iloc[0]])]
    first = first.assign(mean_mm=today.gauged_mm, least_mm=today.lowest_mm)
    since = first.join(earlier.add_prefix("other_"), how="inner")
    until = first.join(later.add_prefix("other_"), how="inner")
    grown = settled(since.mean_mm - since.other_gauged_mm) > GAIN_MM
    # A mean can hold steady while the one figure that called for renewal goes missing.
    cleared = (since.other_lowest_mm < since.renewal_mm) & (since.least_mm >= since.renewal_mm)
    return [
        *listed(
            since[grown],
            file,
            lambda row: (
                f"{called(row)} reads {row.mean_mm:.1f} mm, thicker than the "
                f"{row.other_gauged_mm:.1f} mm of {row.other_date:%Y-%m-%d}, with no renewal on "
                "record. Record the renewal, or check the reading."
            ),
        ),
        *listed(
            since[cleared & ~grown],
            file,
            lambda row: (
                f"{called(row)} was below its renewal thickness on {row.other_date:%Y-%m-%d} "
                f"({row.other_lowest_mm:g} mm) and now reads above it, with no renewal on record. "
                "Record the renewal, or gauge the same spot again."
            ),
        ),
        *listed(
            until[settled(until.other_gauged_mm - until.mean_mm) > GAIN_MM],
            file,
            lambda row: (
                f"{called(row)} reads {row.mean_mm:.1f} mm, yet was thicker on "
                f"{row.other_date:%Y-%m-%d} ({row.other_gauged_mm:.1f} mm), with no renewal on "
                "record. Record the renewal, or check the reading."
            ),
        ),
    ]


def _copies(
    assessment: Assessment, file_id: int, earlier: pd.DataFrame, file: str
) -> list[Problem]:
    figures, parts = assessment.figures, assessment.parts
    days = figures.date[figures.file_id == file_id]
    if len(days) < SHORTEST_COPIED_RUN:
        return []
    last = figures.date.to_numpy() == earlier.date.reindex(figures.part_id).to_numpy()
    before, today = (
        rows.assign(nth=rows.groupby("part_id", sort=False).cumcount())
        for rows in (figures[last], figures[figures.date == days.iloc[0]])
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
        runs = pairs.iloc[starts].assign(
            length=lengths, last=pairs.cell.iloc[starts + lengths - 1].to_numpy(), source=source
        )
        problems += listed(
            runs,
            file,
            lambda row: (
                f"{row.length} figures in a row, from here to {row.last}, are the same as those of "
                f"{row.source}. Ask the gauging firm whether they were measured or copied."
            ),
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


def check_scantlings(
    assessment: Assessment, named: pd.DataFrame, earlier: pd.DataFrame, file: str
) -> list[Problem]:
    """Compare what a file states (`named`, by matched part id) with the register and `earlier`."""
    named = named[named[["as_built_mm", *LIMITS]].notna().any(axis=1)]
    if named.empty:
        return []
    used = assessment.parts[["as_built_mm", "renewal_mm", "registered", "limit_source"]]
    rows = named.assign(stated_mm=_least_mm(named)).join(used.add_prefix("used_"), on="part_id")
    earlier = earlier.assign(stated_mm=_least_mm(earlier))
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
                f"{row.used_as_built_mm:g} mm in the register, which is used. Check the drawings."
            ),
        ),
        *listed(
            rows[other_limit],
            file,
            lambda row: (
                f"The limit of {called(row)} gives a renewal thickness of {row.stated_mm:.2f} mm "
                f"here. It differs from the register's {row.used_renewal_mm:.2f} mm "
                f"({row.used_limit_source}), which is used. Check the drawings."
            ),
        ),
        *listed(
            rows[restated],
            file,
            lambda row: (
                f"{called(row)} is {row.as_built_mm:g} mm as built here and "
                f"{row.earlier_as_built_mm:g} mm in another report. The latest survey's figure is "
                "used. Check that both mean the same member."
            ),
        ),
        *listed(
            rows[relimited],
            file,
            lambda row: (
                f"The limit of {called(row)} gives a renewal thickness of {row.stated_mm:.2f} mm "
                f"here and {row.earlier_stated_mm:.2f} mm in another report. The latest survey's "
                "limit is used. Check the drawings."
            ),
        ),
    ]


def _least_mm(rows: pd.DataFrame) -> "pd.Series[float]":
    """The renewal thickness that a report's own figures amount to."""
    loss_mm = (rows.as_built_mm * rows.max_loss_pct / 100).add(rows.max_loss_mm, fill_value=0)
    loss_mm = loss_mm.fillna(rows.given_addition_mm + rows.voluntary_mm.fillna(0))
    return rows.given_renewal_mm.fillna(rows.as_built_mm - loss_mm)
