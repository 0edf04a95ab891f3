"""What to renew at a docking, so that the ship stays within its limits until a later day."""

import math
from collections.abc import Iterable
from datetime import date

import numpy as np
import pandas as pd

from monitor.forecast.sections import SAMPLES
from monitor.forecast.spells import dates
from monitor.forecast.wastage import Wastage
from monitor.girder.measured import BY_DOUBLERS
from monitor.planning.girders import Prospect, restoring
from monitor.planning.tariff import Tariff
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.verdict import damaged_parts
from monitor.usecases.plan.forecast import (
    basis_notes,
    chance_of_renewal,
    measured,
    remember_few,
    renewal_due,
    wastage_of,
    within_horizon,
)
from monitor.usecases.plan.outlook import sections, sections_left_out
from monitor.usecases.plan.results import GIRDER, ITEMS, Plan, Reason
from monitor.usecases.plan.totals import Risk, new_steel, risk, steel_by_year, totals
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.messages import called, counted
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import table
from monitor.vocabulary.terms import Mark, Status

__all__ = ["CONFIDENCE", "GIRDER", "ITEMS", "Plan", "Reason", "plan", "steel_by_year"]

CONFIDENCE, LEAST_CONFIDENCE, MOST_CONFIDENCE = 0.9, 0.5, 0.99
_NEAR_MISS = 0.2  # of the accepted risk


def plan(
    assessment: Assessment,
    docking: date,
    until: date,
    confidence: float = CONFIDENCE,
    include: Iterable[int] = (),
    exclude: Iterable[int] = (),
) -> Plan:
    """Each part, and each hull-girder criterion, is to hold at `confidence`.

    `include` and `exclude` are part ids that the user puts on the list or keeps off it. The hull
    girder is restored with what is left. A ship that cannot be forecast gets the steel that is
    below its limits now, and a warning.
    """
    include, exclude = frozenset(map(int, include)), frozenset(map(int, exclude))
    _refuse_bad(assessment, docking, until, confidence, include, exclude)
    terms = (docking, until, confidence)
    planner = remember_few(assessment, "planners", terms, lambda: _Planner(assessment, *terms))
    key = (*terms, include, exclude)
    return remember_few(assessment, "plans", key, lambda: planner.plan(include, exclude))


def _refuse_bad(
    assessment: Assessment,
    docking: date,
    until: date,
    confidence: float,
    include: frozenset[int],
    exclude: frozenset[int],
) -> None:
    name, last = assessment.particulars.name, assessment.last_survey
    if until < docking:
        raise Refused(
            f"The plan ends on {until}, before the docking of {docking}. Give a later end."
        )
    if not LEAST_CONFIDENCE <= confidence <= MOST_CONFIDENCE:
        raise Refused(
            f"The confidence is {confidence:g}. Give {LEAST_CONFIDENCE} to {MOST_CONFIDENCE}."
        )
    if last is None:
        raise Refused(f"{name} has no survey to plan from. Import a survey first.")
    if until < last:
        raise Refused(
            f"The plan ends on {until}, before the last survey, of {last}. Give a later end."
        )
    within_horizon(assessment, until)
    if unknown := sorted(part for part in include | exclude if part not in assessment.parts.index):
        raise Refused(f"{name} has no part number {unknown[0]}.")
    if both := sorted(include & exclude):
        member = assessment.parts["member"][both[0]]
        raise Refused(f"{member} is both included and excluded. Choose one.")


class _Planner:
    """All that does not depend on the user's ticks."""

    def __init__(self, assessment: Assessment, docking: date, until: date, confidence: float):
        self.assessment, self.parts = assessment, assessment.parts
        self.docking, self.until, self.confidence = docking, until, confidence
        self.steel = new_steel(assessment)
        self.below = (self.parts["status"] == Status.RENEW).to_numpy()
        self.wastage: Wastage | None = None
        self.fresh: Wastage | None = None  # if it were all renewed at the docking
        self.no_forecast = ""
        try:
            self.wastage = wastage_of(assessment)
        except Refused as refusal:
            self.no_forecast = str(refusal)
            self.chance = np.where(self.below, 1.0, np.nan)
            self.due = self.parts["gauged_on"].where(self.below).to_numpy()
            self.risk = Risk(np.zeros(0, dtype=np.int64), np.zeros((0, 1), dtype=np.bool_))
        else:
            self.fresh = self.wastage.renewed(docking, self.steel["insert_mm"].to_numpy())
            self.chance = chance_of_renewal(assessment, until)
            self.due = dates(renewal_due(assessment))
            self.risk = risk(assessment, until)
        self.prospects = self._prospects()

    def plan(self, include: frozenset[int], exclude: frozenset[int]) -> Plan:
        chosen, barred = self.parts.index.isin(include), self.parts.index.isin(exclude)
        likely = settled(self.chance) > settled(1 - self.confidence)
        listed = (likely & ~barred) | chosen
        prospects = self.prospects
        mass_kg = self.steel["mass_kg"].to_numpy()
        # Steel that was never gauged may be sound, so it is the last resort.
        for allowed in (measured(self.assessment) & ~barred, ~barred):
            listed |= restoring(prospects, listed, allowed, mass_kg)
        reason = np.select(
            [self.below, likely, chosen, listed],
            [Reason.BELOW.value, Reason.FORECAST.value, Reason.CHOSEN.value, Reason.GIRDER.value],
            "",
        )
        rows = self.steel.assign(
            reason=reason,
            renewal_due=self.due,
            probability_renew=np.round(self.chance, 4),
            **{name: self.parts[name] for name in ("lowest_mm", "renewal_mm", "unchecked")},
        )
        near = ~listed & ~likely & (self.chance > _NEAR_MISS * (1 - self.confidence))
        certain = listed & (reason != Reason.FORECAST)
        whole, by_space, by_grade, by_thickness = (
            totals(self.steel, listed, certain, self.risk, by)
            for by in (None, "space", "grade", "insert_mm")
        )
        tariff = Tariff.of(self.assessment.particulars.inputs)
        worked = by_space[by_space["mass_kg"] > 0]
        lots = tariff.small_lot_charges(worked["mass_kg"].to_numpy())

        def total(name: str, more: float = 0.0) -> float | None:
            value = float(whole[name].iloc[0]) + more
            return None if math.isnan(value) else float(round(value, 2))

        girder = self._girder(prospects, listed)
        breaches = self._breaches(listed, likely & barred, girder)
        doubts = self._doubts(listed, girder)
        counts = self.assessment.counts
        return Plan(
            ship=self.assessment.particulars,
            docking=self.docking,
            until=self.until,
            confidence=self.confidence,
            items=table(ITEMS, rows[listed]),
            left_out=table(ITEMS, rows[likely & barred]),
            near_misses=table(ITEMS, rows[near]).sort_values(
                "probability_renew", ascending=False, kind="stable"
            ),
            girder=girder,
            by_space=by_space,
            by_grade=by_grade,
            by_thickness=by_thickness,
            mass_kg=total("mass_kg"),
            mass_low_kg=total("mass_low_kg"),
            mass_high_kg=total("mass_high_kg"),
            cost=total("cost", lots.sum()),
            cost_low=total("cost_low", lots[worked["mass_low_kg"].to_numpy() > 0].sum()),
            cost_high=total("cost_high", lots.sum()),
            tariff=tariff,
            unweighed=int(whole["unweighed"].iloc[0]),
            never_gauged=counts[Status.NOT_GAUGED],
            no_limit=counts[Status.NO_LIMIT],
            within_limits=False if breaches else None if doubts else True,
            warnings=(*breaches, *doubts, *self._before_docking(girder)),
            notes=tuple(self._notes(listed, bool(prospects))),
        )

    def _prospects(self) -> list[Prospect]:
        prospects = []
        for section in sections(self.assessment):
            insert_mm = self.steel["insert_mm"].to_numpy()[section.rows]
            new_mm = insert_mm[None]
            kept_mm = section.states(self.wastage, self.until)
            if self.fresh is not None and len(kept_mm) > 1:
                fresh = self.fresh[section.rows]
                new_mm = fresh.mean_on(self.until, fresh.scores(self.until, SAMPLES))
            prospects.append(Prospect(section, insert_mm, kept_mm, new_mm, self.confidence))
        return prospects

    def _girder(self, prospects: list[Prospect], listed: Bools) -> pd.DataFrame:
        """The full check, run on the finished list."""

        def best_pct(margins: Floats) -> float:
            return float(100 * settled(margins.max())) if len(margins) else math.nan

        rows = []
        for prospect in prospects:
            before, after = prospect.margins(np.zeros_like(listed)), prospect.margins(listed)
            for check, kept, renewed in zip(prospect.section.checks, before, after, strict=True):
                margin_pct = best_pct(renewed)
                # The plan does not count on the doublers that put a check in doubt.
                in_doubt = check.doubt not in ("", BY_DOUBLERS)
                untold = math.isnan(margin_pct) or (in_doubt and margin_pct >= 0)
                rows.append(
                    {
                        "section": prospect.section.name,
                        "criterion": check.name,
                        "measured_pct": check.margin_pct,
                        "without_plan_pct": best_pct(kept),
                        "with_plan_pct": margin_pct,
                        "passed": None if untold else margin_pct >= 0,
                        "rule": check.rule,
                        "note": check.note if untold else "",
                    }
                )
        return table(GIRDER, rows)

    def _breaches(self, listed: Bools, left_out: Bools, girder: pd.DataFrame) -> list[str]:
        found = [
            f"Section {row.section}, {row.criterion}: not met on {self.until}, and no set of the "
            "steel left to choose from restores it."
            for row in girder[girder["with_plan_pct"] < 0].itertuples()
        ]
        if left_out.any():
            found.append(
                f"Excluded, though below the limit or forecast to be: {counted(left_out.sum())}."
            )
        if self.fresh is not None:
            again = self.fresh.chance_below(self.parts["renewal_ahead_mm"].to_numpy(), self.until)
            if short := np.count_nonzero(listed & (again > 1 - self.confidence)):
                found.append(
                    f"Even new steel may be below its limit by {self.until}: {counted(short)}. "
                    "Fit thicker or better coated steel there, or plan for a shorter time."
                )
        return found

    def _doubts(self, listed: Bools, girder: pd.DataFrame) -> list[str]:
        found = [
            f"Section {section}: {counted(len(rows), 'hull-girder check')} cannot be told. "
            f"{rows['note'].iloc[0]}"
            for section, rows in girder[girder["passed"].isna()].groupby("section", sort=False)
        ]
        found += sections_left_out(self.assessment)
        if further := np.count_nonzero(listed & (self.parts["further_work"] != "")):
            found.append(
                f"An insert alone is not enough for {counted(further, 'item')}. The further work, "
                "in the item's note, is neither weighed nor checked."
            )
        damaged = self.parts[self.parts.index.isin(damaged_parts(self.assessment)) & ~listed]
        if len(damaged):
            found.append(
                f"Not listed, though a finding such as a crack is open: {counted(len(damaged))}, "
                f"first {called(damaged.iloc[0])}. Class decides the repair."
            )
        if self.no_forecast:
            found.append(
                f"The list covers the ship as gauged, with no forecast. {self.no_forecast}"
            )
        if not (measured(self.assessment) & self.parts["renewal_mm"].notna()).any():
            found.append("No gauged part has a known limit. Give the ship's rule set or limits.")
        return found

    def _before_docking(self, girder: pd.DataFrame) -> list[str]:
        last = self.assessment.last_survey
        if last is None or self.docking <= last:
            return []
        found = []
        if self.below.any():
            found.append(
                f"Below the limit already: {counted(self.below.sum())}. Class decides whether "
                "that can wait for the docking."
            )
        found += [
            f"Section {row.section}, {row.criterion}: not met as last gauged. Class decides "
            "whether that can wait for the docking."
            for row in girder[girder["measured_pct"] < 0].itertuples()
        ]
        if early := np.count_nonzero(~self.below & (self.due < np.datetime64(self.docking))):
            found.append(f"Likely to fall below the limit before the docking: {counted(early)}.")
        return found

    def _notes(self, listed: Bools, drawn: bool) -> Iterable[str]:
        parts, counts = self.parts, self.assessment.counts
        if self.wastage is not None:
            yield from basis_notes(self.assessment, self.until)
            extras = round(float(np.nansum(self.chance[~listed])))
            yield (
                f"A part is listed if its chance of being below its limit by {self.until} is over "
                f"{100 - 100 * self.confidence:.3g}%."
                + f" Of the other gauged parts, about {extras:,} may prove to be."
                * (extras > 0)
            )
        if unweighed := self.steel["mass_kg"][listed].isna().sum():
            yield (
                f"Unweighed for lack of dimensions, and so in no mass or cost: "
                f"{counted(unweighed, 'item')}."
            )
        if never := counts[Status.NOT_GAUGED]:
            unseen = ~measured(self.assessment)[self.risk.rows]
            expected = float(self.risk.below[unseen].mean(axis=1).sum())
            alike = (
                f" Going by like members, about {expected:.0f} would need renewing; "
                "the top of the range allows for that."
            )
            yield f"Never gauged, and so not judged: {counted(never)}.{alike * (expected >= 0.5)}"
        others = {
            "Gauged, but with no limit known, and so not judged": parts["status"]
            == Status.NO_LIMIT,
            "Listed on a limit from an unchecked table": listed & parts["unchecked"],
            "Marked for renewal in a report, but not listed": ~listed
            & (parts["mark"] == Mark.TO_RENEW),
            "Below the owner's own limit, but not listed": ~listed
            & (parts["owner_status"] == Status.RENEW),
        }
        yield from (f"{why}: {counted(rows.sum())}." for why, rows in others.items() if rows.any())
        if not drawn:
            yield "No section is drawn, so the hull girder is not checked."
