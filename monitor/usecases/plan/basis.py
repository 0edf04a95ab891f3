"""All that a plan rests on, and that does not depend on the user's choices."""

import math
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from monitor.forecast.sections import SAMPLES, Drawn, Section
from monitor.forecast.spells import dates
from monitor.forecast.wastage import Wastage
from monitor.planning import crops
from monitor.planning.crops import Reading, Steel, Stretch
from monitor.planning.girders import Prospect
from monitor.surveys.calendar import PERIOD_MONTHS, add_months
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan import evidence
from monitor.usecases.plan.forecast import last_known, remember_few, wastage_of, within_horizon
from monitor.usecases.plan.outlook import sections
from monitor.usecases.plan.results import CONFIDENCE, LEAST_CONFIDENCE, MOST_CONFIDENCE, Terms
from monitor.usecases.plan.schedule import schedule
from monitor.usecases.plan.totals import kg_per_m, new_steel
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import Status

_USUAL_SPAN_FRAMES = 5  # between web frames, where a section or its members do not tell
_NEAR_ENOUGH = timedelta(days=30)


class Basis:
    def __init__(self, assessment: Assessment, terms: Terms) -> None:
        self.assessment, self.parts, self.terms = assessment, assessment.parts, terms
        self.layout, self.spots = evidence.layout_of(assessment), evidence.spots(assessment)
        self.steel = new_steel(assessment)
        self.insert_mm, self.kg_per_m = self.steel["insert_mm"].to_numpy(), kg_per_m(assessment)
        self.part_of: list[str] = self.parts["part"].tolist()
        self.lowest_mm: list[float] = self.spots["lowest_mm"].tolist()
        self.words: list[str] = self.spots["location"].tolist()
        self.spot_row = self.spots["row"].to_numpy()
        self.below = (self.spots["status"] == Status.RENEW).to_numpy()
        self.wastage: Wastage | None = None
        self.no_forecast = ""
        try:
            self.wastage = wastage_of(assessment)
        except Refused as refusal:
            self.no_forecast = str(refusal)
            self.chance = np.where(self.below, 1.0, np.nan)
            self.due = np.where(self.below, self.spots["date"], np.datetime64("NaT"))
        else:
            self.chance = evidence.chance_below(assessment, terms.until)
            self.due = dates(evidence.due(assessment))
        self.failing = settled(self.chance) > settled(1 - terms.confidence)
        self._readings: dict[int, dict[int, Reading]] = {}

    def spots_of(self, member: int) -> Iterator[tuple[int, Stretch]]:
        """Each of its spots, with where that may lie."""
        for row in self.layout.rows_of[member]:
            for spot in range(self._starts[row], self._starts[row + 1]):
                yield spot, Stretch(*self._said[spot, :2].tolist())

    def readings(self, member: int) -> dict[int, Reading]:
        """By spot. Steel with no verdict is no evidence either way."""
        if member not in self._readings:
            extent = self.layout.extent(member)
            self._readings[member] = {
                spot: Reading(at, bool(framed), Steel(int(steel)), extent)
                for spot, at in self.spots_of(member)
                for framed, steel in [self._said[spot, 2:].tolist()]
                if steel >= 0
            }
        return self._readings[member]

    def worst(self, spots: list[int]) -> int:
        return min(
            spots, key=lambda at: (not self.below[at], not self.failing[at], self.lowest_mm[at])
        )

    def members_with(self, spots: Bools) -> list[int]:
        rows = self.spot_row[spots].tolist()
        return list(dict.fromkeys(self.layout.member_of[row] for row in rows))

    @cached_property
    def _starts(self) -> list[int]:
        return list(np.searchsorted(self.spot_row, np.arange(len(self.parts) + 1)).tolist())

    @cached_property
    def _said(self) -> Floats:
        status = self.spots["status"]
        steel = np.select(
            [self.failing, status == Status.SUBSTANTIAL, status == Status.ACCEPTABLE],
            [Steel.FAILING, Steel.CORRODED, Steel.SOUND],
            -1,
        )
        return np.column_stack([*(self.spots[name] for name in ("aft", "fore", "framed")), steel])

    @cached_property
    def fresh(self) -> Wastage | None:
        """For each part, as if it were renewed at the docking."""
        if self.wastage is None:
            return None
        return self.wastage.renewed(self.terms.docking, self.insert_mm)

    @cached_property
    def risk(self) -> evidence.Risk:
        if self.wastage is None:
            return evidence.Risk(np.zeros(0, dtype=np.int64), np.zeros((0, 1), dtype=np.bool_))
        return evidence.risk(self.assessment, self.terms.until)

    @cached_property
    def prospects(self) -> list[Prospect]:
        prospects, until = [], self.terms.until
        for section in sections(self.assessment):
            insert_mm = self.insert_mm[section.rows]
            new_mm = insert_mm[None]
            kept_mm = section.states(self.wastage, until)
            if self.fresh is not None and len(kept_mm) > 1:
                fresh = self.fresh[section.rows]
                new_mm = fresh.mean_on(until, fresh.scores(until, SAMPLES))
            prospects.append(Prospect(section, insert_mm, kept_mm, new_mm, self.terms.confidence))
        return prospects

    @cached_property
    def unrepaired(self) -> dict[Section, list[float]]:
        """By section, each criterion's margin at the end if nothing is renewed."""
        nothing = np.zeros(len(self.parts), dtype=np.bool_)
        return {one.section: best_pct(one.margins(nothing)) for one in self.prospects}

    @cached_property
    def at_docking(self) -> dict[Section, list[float]]:
        """The same on the day of the docking."""
        day, confidence = self.terms.docking, self.terms.confidence
        found = sections(self.assessment)
        return {one: margins_on(self.assessment, one, day, confidence) for one in found}

    @cached_property
    def holding_sections(self) -> list[Section]:
        """Those that have a frame, and are known to hold to the end with no new steel."""
        return [
            section
            for section in sections(self.assessment)
            if all(margin >= 0 for margin in self.unrepaired[section])
            and all(check.passed for check in section.checks)
            and not math.isnan(section.frame)
        ]

    def falls_short(self, section: Section) -> bool:
        return any(margin < 0 for margin in self.unrepaired[section])

    def girder_crop(self, section: Section, member: int) -> Stretch:
        """The least of a member that restores it at a section: all, if either has no frames."""
        extent, frame = self.layout.extent(member), section.frame
        if math.isinf(extent.frames) or not extent.aft <= frame <= extent.fore:
            return extent
        span_m = section.model.station.span_m if isinstance(section, Drawn) else math.nan
        span = self.layout.frames_in(member, span_m, frame)
        return crops.for_the_girder(
            Stretch(frame, frame), span if span > 0 else _USUAL_SPAN_FRAMES, extent
        )


def basis_of(assessment: Assessment, terms: Terms) -> Basis:
    _refuse_bad(assessment, terms)
    return remember_few(assessment, "plan bases", terms, lambda: Basis(assessment, terms))


def _refuse_bad(assessment: Assessment, terms: Terms) -> None:
    name, last, until = assessment.particulars.name, assessment.last_survey, terms.until
    if until < terms.docking:
        raise Refused(
            f"The plan ends on {until}, before the docking of {terms.docking}. Give a later end."
        )
    if not LEAST_CONFIDENCE <= terms.confidence <= MOST_CONFIDENCE:
        raise Refused(
            f"The confidence is {terms.confidence:g}. Give {LEAST_CONFIDENCE} to {MOST_CONFIDENCE}."
        )
    if last is None:
        raise Refused(f"{name} has no survey to plan from. Import a survey first.")
    if until < last:
        raise Refused(
            f"The plan ends on {until}, before the last survey, of {last}. Give a later end."
        )
    within_horizon(assessment, until)


def best_pct(margins: list[Floats]) -> list[float]:
    """Each criterion's margin by its best route. NaN if it cannot be told."""
    return [float(100 * settled(routes.max())) if len(routes) else math.nan for routes in margins]


def margins_on(
    assessment: Assessment, section: Section, day: date, confidence: float
) -> list[float]:
    """Each criterion's margin on a day, at the confidence, with no steel renewed."""
    kept_mm = section.states(_wastage_if_any(assessment), day)
    prospect = Prospect(section, kept_mm[0], kept_mm, kept_mm, confidence)
    return best_pct(prospect.margins(np.zeros(len(assessment.parts), dtype=np.bool_)))


def _wastage_if_any(assessment: Assessment) -> Wastage | None:
    try:
        return wastage_of(assessment)
    except Refused:
        return None


def girder_holds_until(
    assessment: Assessment, last: date, confidence: float, among: list[Section]
) -> date:
    """The latest day up to `last` on which these sections still hold, to within a month."""
    first = min(last_known(assessment) or last, last)
    for section in among:

        def holds(day: date, section: Section = section) -> bool:
            return not any(pct < 0 for pct in margins_on(assessment, section, day, confidence))

        if holds(last):
            continue
        sound, short = first, last
        while short - sound > _NEAR_ENOUGH:
            middle = sound + (short - sound) / 2
            sound, short = (middle, short) if holds(middle) else (sound, middle)
        last = sound
    return last


def dock_by(assessment: Assessment, last: date, confidence: float) -> date:
    """The day by which she must dock, if that is before `last`.

    It is when a location is as likely as not below its limit, or the hull girder no longer holds
    at the confidence.
    """

    def compute() -> date:
        day = last
        if assessment.counts[Status.RENEW]:
            day = min(day, last_known(assessment) or day)
        elif _wastage_if_any(assessment) is not None:
            due = dates(evidence.due(assessment))
            if len(sooner := due[due < np.datetime64(day)]):
                day = sooner.min().astype("datetime64[D]").item()
        return girder_holds_until(assessment, day, confidence, sections(assessment))

    return remember_few(assessment, "dock by", (last, confidence), compute)


def usual_terms(assessment: Assessment, today: date) -> Terms:
    """Her next gauging, or sooner if she would not hold until then; and five years from it."""
    window = schedule(assessment, today).next_gauging
    docking = today
    if window and window.due > today and assessment.last_survey:
        docking = max(dock_by(assessment, window.due, CONFIDENCE), today)
    return Terms(docking, add_months(docking, PERIOD_MONTHS))
