"""The hull girder over the coming years, and when each criterion is likely to be reached."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from monitor.forecast.sections import SAMPLES, Drawn, Flanges, Section
from monitor.forecast.spells import DAYS_A_YEAR
from monitor.girder import (
    Check,
    SectionModel,
    region_areas_m2,
    section_properties,
    ultimate_moments,
)
from monitor.girder.analysis import WAYS, Analysis
from monitor.girder.build import unmodelled
from monitor.girder.margins import margin_checks, seagoing_cases
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.gauged_sections import GaugedSection, evidence, parts_at
from monitor.usecases.assess.girder import placed_sections, tested_sections
from monitor.usecases.plan.forecast import basis_notes, last_known, wastage_of
from monitor.vocabulary.arrays import Floats, Ints
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import DATE, FLAG, NUMBER, TEXT, Columns, table

YEARS, MOST_YEARS = 15, 40
_POINTS = (0.05, 0.5, 0.95)
_SOLVED = 96  # samples whose ultimate moment is solved in full
_YEAR = "Int64"  # blank if it is not reached within the outlook
_ULTIMATE = {way: (f"Ultimate moment, {way}", "kNm") for way in WAYS}

Quantities = dict[tuple[str, str], Floats]  # by name and unit

# One row for each section, quantity and year. Low and high are the 5% and 95% points.
BANDS: Columns = {
    "section": TEXT,
    "quantity": TEXT,
    "unit": TEXT,
    "date": DATE,
    "low": NUMBER,
    "median": NUMBER,
    "high": NUMBER,
    "as_built": NUMBER,
}
# One row for each section, criterion and year. A margin is 0 on the limit.
MARGINS: Columns = {
    "section": TEXT,
    "criterion": TEXT,
    "date": DATE,
    "low_pct": NUMBER,
    "median_pct": NUMBER,
    "high_pct": NUMBER,
    "probability": NUMBER,  # that it has been reached
}
CRITERIA: Columns = {
    "section": TEXT,
    "criterion": TEXT,
    "margin_pct": NUMBER,  # as last measured
    "likely_year": _YEAR,  # even odds
    "earliest_year": _YEAR,  # 5% odds
    "probability": NUMBER,  # by the end of the outlook; NaN if it cannot be told
    "rule": TEXT,
    "decides": FLAG,  # an in-service criterion; otherwise an engineering margin
    "note": TEXT,
}


@dataclass(frozen=True, eq=False)
class Outlook:
    start: date  # the latest survey or renewal
    end: date
    criteria: pd.DataFrame = field(repr=False)  # CRITERIA
    margins: pd.DataFrame = field(repr=False)  # MARGINS
    bands: pd.DataFrame = field(repr=False)  # BANDS
    notes: tuple[str, ...]

    @property
    def answer(self) -> str:
        """When the first in-service criterion is likely to be reached."""
        own = self.criteria[self.criteria["decides"]]
        untold = int(own["probability"].isna().sum())
        reached = own.dropna(subset="likely_year").sort_values(["likely_year", "margin_pct"])
        if len(reached):
            first = reached.iloc[0]
            if pd.isna(first["probability"]):
                when = f"may be reached in {int(first['likely_year'])}"
            elif first["margin_pct"] < 0:
                when = "is not met as last gauged"
            else:
                when = f"is likely to be reached in {int(first['likely_year'])}"
            said = f"An in-service criterion {when}. {first['section']}: {first['criterion']}."
        elif untold == len(own):
            return "No in-service criterion of the hull girder can be forecast."
        else:
            said = f"No in-service criterion is likely to be reached by {self.end}."
        unknown = f" {counted(untold, 'criterion is', 'criteria are')} not known."
        return said + unknown * bool(untold)


def sections(assessment: Assessment) -> list[Section]:
    """Those that are drawn, then those known only from TM forms."""

    def compute() -> list[Section]:
        ship, every = assessment.particulars, assessment.parts
        found: list[tuple[GaugedSection, Section]] = [
            (where, Drawn(measured, every, _in_way(assessment, where)))
            for where, _, measured in placed_sections(assessment)
        ]
        for where in tested_sections(assessment):
            parts, in_way = parts_at(assessment, where), _in_way(assessment, where)
            found.append((where, Flanges(where.name, ship, parts, every, in_way)))
        for where, section in found:
            section.frame = where.frame
        return [section for _, section in found]

    return assessment.remember("forecast sections", compute)


def _in_way(assessment: Assessment, where: GaugedSection) -> tuple[Ints, Ints]:
    found = evidence(assessment, where)
    tracks = assessment.tracks[1].reindex(found.observations.index).dropna()
    return np.asarray(tracks, np.int64), np.asarray(found.repairs.index, np.int64)


def sections_left_out(assessment: Assessment) -> list[str]:
    """A sentence for each section that the workbook lists, but that nothing can be told of."""
    names = {section.name for section in sections(assessment)}
    design = assessment.design
    if names.issuperset([*design.sections["section"], *design.geometry["section"].unique()]):
        return []
    lacking = unmodelled(design).items()
    return [f"Section {name} is not checked. {why}" for name, why in lacking if name not in names]


def outlook(assessment: Assessment, years: int = YEARS) -> Outlook:
    """Year by year from the latest survey, with no further steel renewed."""
    if not 1 <= years <= MOST_YEARS:
        raise Refused(f"The number of years is {years}. Give 1 to {MOST_YEARS}.")
    return assessment.remember(("outlook", years), lambda: _outlook(assessment, years))


def _outlook(assessment: Assessment, years: int) -> Outlook:
    wastage, start = wastage_of(assessment), last_known(assessment)
    assert start is not None  # a ship with no survey has no wastage
    if not sections(assessment):
        raise Refused(
            f"{assessment.particulars.name} has no section drawn, so its hull girder cannot be "
            "forecast. Fill the Sections and Geometry sheets of its workbook."
        )
    days = [start + timedelta(days=round(year * DAYS_A_YEAR)) for year in range(years + 1)]
    notes = [*basis_notes(assessment, days[-1]), "No further steel is taken to be renewed."]
    bands: list[pd.DataFrame] = []
    margins, criteria = [], []
    for section in sections(assessment):
        states = [section.states(wastage, day) for day in days]
        by_check = zip(*(section.ratios(state) for state in states), strict=True)
        ratios = [np.max(yearly, axis=1) if len(yearly[0]) else None for yearly in by_check]
        judged = list(zip(section.checks, ratios, strict=True))
        if section.now_mm is not None and section.gauged_share < 1 - 1e-9:
            notes.append(
                f"{section.gauged_share:.1%} of section {section.name} was gauged; the rest "
                "follows like members."
            )
        if (
            assessment.parts["doubler_mm"].iloc[section.rows].gt(0) & (section.doubler_mm == 0)
        ).any():
            notes.append(
                f"At section {section.name}, only doublers that are approved straps count."
            )
        if isinstance(section, Drawn) and section.now_mm is not None:
            values = _quantities(section.model, states)
            bands += _bands(section.model, days, values)
            judged += _ultimate_criteria(section, values)
        for check, ratio in judged:
            names = {"section": section.name, "criterion": check.name}
            row = {**names, "rule": check.rule, "decides": check.decides, "note": check.note}
            if ratio is not None:
                by_year, summary = _criterion(check, days, 100 * ratio - 100)
                margins.append(by_year.assign(**names))
                row |= summary
            criteria.append(row)
    return Outlook(
        start,
        days[-1],
        pd.DataFrame(criteria, columns=list(CRITERIA)).astype(dict(CRITERIA)),
        table(MARGINS, pd.concat(margins, ignore_index=True) if margins else None),
        table(BANDS, pd.concat(bands, ignore_index=True) if bands else None),
        (*notes, *sections_left_out(assessment)),
    )


def _criterion(
    check: Check, days: list[date], margin_pct: Floats
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """`margin_pct` is by year and sample."""
    failed = check.passed is False
    low, median, high = np.quantile(margin_pct, _POINTS, axis=1)
    reached = np.where(failed, 1.0, (margin_pct < 0).mean(axis=1))
    points = {"low_pct": low, "median_pct": median, "high_pct": high}
    said = {False: "Already reached.", None: check.note, True: ""}[check.passed]
    summary = {
        "margin_pct": check.margin_pct,
        "likely_year": days[0].year if failed else _year_reached(days, median),
        "earliest_year": days[0].year if failed else _year_reached(days, low),
        # A criterion that cannot be passed today cannot be said to hold for years to come.
        "probability": np.nan if check.passed is None else reached[-1],
        "note": said if check.decides else f"{said} An engineering margin only.".strip(),
    }
    return pd.DataFrame({"date": days, **points, "probability": reached}), summary


def _year_reached(days: list[date], margin_pct: Floats) -> int | None:
    after = int(np.argmax(margin_pct < 0))
    if margin_pct[after] >= 0:
        return None
    if after == 0:
        return days[0].year
    share = margin_pct[after - 1] / (margin_pct[after - 1] - margin_pct[after])
    return (days[after - 1] + (days[after] - days[after - 1]) * float(share)).year


def _quantities(model: SectionModel, states: list[Floats]) -> Quantities:
    """By year and sample."""
    yearly = [_elastic(model, state) for state in states]
    values = {key: np.array([year[key] for year in yearly]) for key in yearly[0]}
    if not model.without_panels:
        moments = _ultimate(model, states, list(values.values()))
        values |= dict(zip(_ULTIMATE.values(), moments, strict=True))
    return values


def _bands(model: SectionModel, days: list[date], values: Quantities) -> list[pd.DataFrame]:
    new = ultimate_moments(model, model.as_built_mm)
    built = _elastic(model, model.as_built_mm) | {_ULTIMATE[way]: new.of(way) for way in WAYS}
    return [
        pd.DataFrame(
            np.quantile(value, _POINTS, axis=1).T, columns=["low", "median", "high"]
        ).assign(
            section=model.name, quantity=name, unit=unit, date=days, as_built=built[name, unit][0]
        )
        for (name, unit), value in values.items()
    ]


def _ultimate_criteria(section: Drawn, values: Quantities) -> list[tuple[Check, Floats | None]]:
    """The newbuilding criterion at sea, where the section has the loads for it."""
    state = Analysis.of(section.measured)
    checks = {check.name: check for check in margin_checks(state) if check.passed is not None}
    return [
        (
            checks[case.name],
            values[_ULTIMATE[case.way]] / case.divisor / (case.still_knm + case.wave_knm),
        )
        for case in seagoing_cases(state)
        if case.name in checks
    ]


def _elastic(model: SectionModel, states: Floats) -> Quantities:
    properties, areas = section_properties(model, states), region_areas_m2(model, states)
    return {
        ("Deck modulus", "m3"): properties.z_deck_m3,
        ("Bottom modulus", "m3"): properties.z_bottom_m3,
        **{
            (f"{region.capitalize()} area", "m2"): area
            for region, area in areas.items()
            if model.regions[region].any()
        },
    }


def _ultimate(model: SectionModel, states: list[Floats], elastic: list[Floats]) -> Floats:
    """Hogging and sagging, by year and sample.

    Solving every sample would take minutes. A spread of them is solved, and the rest follow from
    their moduli and areas by least squares, which leaves an error far inside the band.
    """
    year = np.arange(_SOLVED) % len(states)
    sample = (np.arange(_SOLVED) * SAMPLES + SAMPLES // 2) // _SOLVED
    solved = ultimate_moments(model, [states[y][s] for y, s in zip(year, sample, strict=True)])
    lost = 1 - np.stack(elastic, axis=-1) / np.median(np.stack(elastic, axis=-1)[0], axis=0)
    terms = np.concatenate([np.ones_like(lost[..., :1]), lost, lost[..., :2] ** 2], axis=-1)
    moments = np.column_stack([solved.hog_knm, solved.sag_knm])
    weights = np.linalg.lstsq(terms[year, sample], moments, rcond=1e-6)[0]
    return np.asarray(np.moveaxis(terms @ weights, -1, 0))
