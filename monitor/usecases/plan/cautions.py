"""What qualifies a steel list: where it falls short, what cannot be told, and what it rests on."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from monitor.planning.crops import REPAIR_RULE
from monitor.usecases.assess.verdict import damaged_parts
from monitor.usecases.plan.backtest import failure
from monitor.usecases.plan.basis import Basis, dock_by
from monitor.usecases.plan.forecast import basis_notes, measured
from monitor.usecases.plan.outlook import sections_left_out
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.messages import called, counted
from monitor.vocabulary.terms import Mark, Status

_MOST_NAMED = 5


@dataclass(frozen=True, eq=False)
class Listed:
    """A steel list, set against the evidence."""

    basis: Basis
    items: pd.DataFrame  # DRAFT
    girder: pd.DataFrame  # GIRDER
    surely: Bools  # the spots that an insert takes in
    perhaps: Bools  # those too that may lie in one

    @property
    def parts(self) -> Bools:
        return self.basis.parts.index.isin(self.items.index)

    def of(self, spots: Bools) -> pd.DataFrame:
        return self.basis.parts.iloc[np.unique(self.basis.spot_row[spots])]


def _named(parts: pd.DataFrame) -> str:
    names = [called(row) for row in parts.head(_MOST_NAMED).itertuples()]
    return ", ".join(names) + f" and {len(parts) - len(names):,} more" * (len(parts) > len(names))


def breaches(listed: Listed) -> Iterator[str]:
    """Why she does not stay within her limits from the docking on."""
    basis, terms = listed.basis, listed.basis.terms
    for row in listed.girder[listed.girder["with_plan_pct"] < 0].itertuples():
        yield f"Section {row.section}, {row.criterion}: not met on {terms.until} with this list."
    if len(left := listed.of(basis.failing & ~listed.perhaps)):
        yield (
            f"Left in the ship, though below the limit or forecast to be: {counted(len(left))}. "
            f"Add to the list: {_named(left)}."
        )
    if basis.fresh is not None:
        again = basis.fresh.chance_below(basis.parts["renewal_ahead_mm"].to_numpy(), terms.until)
        if short := np.count_nonzero(listed.parts & (again > 1 - terms.confidence)):
            yield (
                f"Even new steel may be below its limit by {terms.until}: {counted(short)}. "
                "Fit thicker or better coated steel there, or plan for a shorter time."
            )


def doubts(listed: Listed) -> Iterator[str]:
    basis, girder = listed.basis, listed.girder
    assessment, parts = basis.assessment, basis.parts
    for section, rows in girder[girder["passed"].isna()].groupby("section", sort=False):
        yield (
            f"Section {section}: {counted(len(rows), 'hull-girder check')} cannot be worked out. "
            f"{rows['note'].iloc[0]}"
        )
    yield from sections_left_out(assessment)
    if len(unsure := listed.of(basis.failing & listed.perhaps & ~listed.surely)):
        yield (
            f"A failing reading may lie outside the insert in {counted(len(unsure))}: "
            f"{_named(unsure)}. Gauge the steel that stays, or widen the insert."
        )
    if further := np.count_nonzero(listed.parts & (parts["further_work"] != "")):
        yield (
            f"An insert alone is not enough for {counted(further, 'item')}. The further work, "
            "in the item's note, is neither weighed nor checked."
        )
    renewed = listed.items.index[listed.items["whole"] & ~listed.items["narrowed"]]
    damaged = parts[parts.index.isin(damaged_parts(assessment)) & ~parts.index.isin(renewed)]
    if len(damaged):
        yield (
            f"Not renewed whole, though a finding such as a crack is open: "
            f"{_named(damaged)}. Class decides the repair."
        )
    ahead = basis.wastage is not None and basis.terms.until > (assessment.last_survey or date.max)
    if ahead and (failed := failure(assessment)) and failed.unsafe:
        yield failed.sentence
    if basis.no_forecast:
        yield f"The list covers the ship as gauged, with no forecast. {basis.no_forecast}"
    if not (measured(assessment) & parts["renewal_mm"].notna()).any():
        yield "No gauged part has a known limit. Give the ship's rule set or limits."


def before_docking(listed: Listed) -> Iterator[str]:
    """Why she does not stay within her limits while she waits for the docking."""
    basis, terms = listed.basis, listed.basis.terms
    if len(below := listed.of(basis.below)):
        yield (
            f"Below the limit already: {counted(len(below))}. Class decides whether that can wait "
            "for the docking."
        )
    criteria: list[Any] = list(listed.girder.itertuples())
    for row in criteria:
        if row.measured_pct < 0:
            yield (
                f"Section {row.section}, {row.criterion}: not met as last gauged. Class decides "
                "whether that can wait for the docking."
            )
        elif row.at_docking_pct < 0:
            yield f"Section {row.section}, {row.criterion}: forecast to fail before the docking."
    early = listed.of(~basis.below & (basis.due < np.datetime64(terms.docking)))
    if len(early):
        yield f"Likely to fall below the limit before the docking: {counted(len(early))}."


def when_to_dock(basis: Basis, today: date) -> date:
    return max(dock_by(basis.assessment, basis.terms.docking, basis.terms.confidence), today)


def reservations(listed: Listed) -> Iterator[str]:
    """What the verdict does not reach."""
    basis, items = listed.basis, listed.items
    if open_ended := items["number"][items["gauge_at"] != ""].nunique():
        yield (
            f"The end of the wastage is not known for {counted(open_ended, 'insert')}: the steel "
            "beyond was not gauged. Gauge where the list says before ordering."
        )
    renewed = items.index[items["whole"] & ~items["narrowed"]]
    index = basis.parts.index
    pitted = basis.parts[index.isin(basis.assessment.defects["part_id"]) & ~index.isin(renewed)]
    if len(pitted) and basis.wastage is not None:
        yield (
            f"Pits, grooves and edges are not forecast, and may pass their limit before "
            f"{basis.terms.until}. They are on record for {counted(len(pitted))} that the list "
            f"does not renew whole: {_named(pitted)}."
        )


def notes(listed: Listed, girder_excess: float | None) -> Iterator[str]:
    basis, terms = listed.basis, listed.basis.terms
    parts, counts = basis.parts, basis.assessment.counts
    if basis.wastage is not None:
        yield from basis_notes(basis.assessment, terms.until)
        extras = round(float(np.nansum(basis.chance[~listed.perhaps])))
        yield (
            f"Steel is listed if its chance of being below its limit by {terms.until} is over "
            f"{100 - 100 * terms.confidence:.3g}%."
            + f" Of the other gauged locations, about {extras:,} may prove to be."
            * (extras > 0)
        )
    if girder_excess is not None:
        near = f"within {np.ceil(1000 * girder_excess) / 10:g}% of " * bool(girder_excess > 1e-6)
        yield (
            f"The further steel for the hull girder is {near}the lightest that would do. It "
            f"restores the gauged sections, over two web-frame spacings at least ({REPAIR_RULE})."
        )
    if unweighed := listed.items["mass_kg"].isna().sum():
        yield (
            f"Unweighed for lack of dimensions, and so in no mass or cost: "
            f"{counted(unweighed, 'item')}."
        )
    if never := counts[Status.NOT_GAUGED]:
        unseen = ~measured(basis.assessment)[basis.spot_row[basis.risk.spots]]
        expected = float(basis.risk.below[unseen].mean(axis=1).sum())
        alike = (
            f" Going by like members, about {expected:.0f} would need renewing; "
            "the top of the range allows for that."
        )
        yield f"Not gauged, and so not judged: {counted(never)}.{alike * (expected >= 0.5)}"
    others = {
        "Gauged, but with no limit known, and so not judged": parts["status"] == Status.NO_LIMIT,
        "Listed on a limit from an unchecked table": listed.parts & parts["unchecked"],
        "Marked for renewal in a report, but not listed": ~listed.parts
        & (parts["mark"] == Mark.TO_RENEW),
        "Below the owner's own limit, but not listed": ~listed.parts
        & (parts["owner_status"] == Status.RENEW),
    }
    yield from (f"{why}: {counted(rows.sum())}." for why, rows in others.items() if rows.any())
    if not basis.prospects:
        yield "No section is drawn, so the hull girder is not checked."
