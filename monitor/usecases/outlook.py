"""The hull girder over the coming years, and when each criterion is likely to be reached."""

from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np
import pandas as pd

from monitor.forecast.girders import SAMPLES, Section, sections_of
from monitor.forecast.spells import DAYS_A_YEAR
from monitor.girder import (
    SectionModel,
    region_areas_m2,
    section_properties,
    service_criteria,
    ultimate_moments,
)
from monitor.usecases.assessment import Assessment
from monitor.usecases.forecast import basis_notes, last_known, wastage_of
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import DATE, NUMBER, TEXT, Columns, table

YEARS, MOST_YEARS = 15, 40
_POINTS = (0.05, 0.5, 0.95)
_SOLVED = 96  # samples whose ultimate moment is solved in full
_YEAR = "Int64"  # blank if it is not reached within the outlook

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


def sections(assessment: Assessment) -> list[Section]:
    return assessment.remember(
        "forecast sections", lambda: sections_of(assessment.design, assessment.parts)
    )


def outlook(assessment: Assessment, years: int = YEARS) -> Outlook:
    """Year by year from the latest survey, with no further steel renewed."""
    if not 1 <= years <= MOST_YEARS:
        raise Refused(f"An outlook of {years} years cannot be drawn. Give 1 to {MOST_YEARS}.")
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
    bands, margins, criteria = [], [], []
    for section in sections(assessment):
        name = section.model.name
        if section.measured.thickness_mm is None:
            notes.append(f"Section {name} was not gauged, and so is not forecast.")
            criteria += [_untold(section, at) for at in range(len(section.checks))]
            continue
        if not section.measured.known.all():
            share = section.measured.shares["section"]
            notes.append(
                f"{share:.1%} of section {name} was gauged; the rest follows like members."
            )
        states = [section.states(wastage, day) for day in days]
        bands += _bands(section.model, days, states)
        yearly = [service_criteria(section.model, state) for state in states]
        for at, judged in enumerate(section.judged):
            if not judged:
                criteria.append(_untold(section, at))
                continue
            margin_pct = 100 * np.array([year[at].ratio for year in yearly]) - 100
            by_year, summary = _criterion(section, at, days, margin_pct)
            margins.append(by_year)
            criteria.append(summary)
    return Outlook(
        start,
        days[-1],
        pd.DataFrame(criteria, columns=list(CRITERIA)).astype(dict(CRITERIA)),
        table(MARGINS, pd.concat(margins, ignore_index=True) if margins else None),
        table(BANDS, pd.concat(bands, ignore_index=True) if bands else None),
        tuple(notes),
    )


def _untold(section: Section, at: int) -> dict[str, object]:
    check = section.checks[at]
    names = {"section": section.model.name, "criterion": check.name}
    return {**names, "rule": check.rule, "note": check.note}


def _criterion(
    section: Section, at: int, days: list[date], margin_pct: Floats
) -> tuple[pd.DataFrame, dict[str, object]]:
    """`margin_pct` is by year and sample."""
    check = section.checks[at]
    failed = check.passed is False
    low, median, high = np.quantile(margin_pct, _POINTS, axis=1)
    reached = np.where(failed, 1.0, (margin_pct < 0).mean(axis=1))
    names = {"section": section.model.name, "criterion": check.name}
    points = {"low_pct": low, "median_pct": median, "high_pct": high}
    summary = {
        **names,
        "margin_pct": check.margin_pct,
        "likely_year": days[0].year if failed else _year_reached(days, median),
        "earliest_year": days[0].year if failed else _year_reached(days, low),
        "probability": reached[-1],
        "rule": check.rule,
        "note": {False: "Already reached.", None: check.note, True: ""}[check.passed],
    }
    return pd.DataFrame({**names, "date": days, **points, "probability": reached}), summary


def _year_reached(days: list[date], margin_pct: Floats) -> int | None:
    after = int(np.argmax(margin_pct < 0))
    if margin_pct[after] >= 0:
        return None
    if after == 0:
        return days[0].year
    share = margin_pct[after - 1] / (margin_pct[after - 1] - margin_pct[after])
    return (days[after - 1] + (days[after] - days[after - 1]) * float(share)).year


def _bands(model: SectionModel, days: list[date], states: list[Floats]) -> list[pd.DataFrame]:
    yearly = [_elastic(model, state) for state in states]
    values = {key: np.array([year[key] for year in yearly]) for key in yearly[0]}
    built = {key: value[0] for key, value in _elastic(model, model.as_built_mm).items()}
    if not model.without_panels:
        new = ultimate_moments(model, model.as_built_mm)
        hog, sag = ("Ultimate moment, hogging", "kNm"), ("Ultimate moment, sagging", "kNm")
        values[hog], values[sag] = _ultimate(model, states, list(values.values()))
        built[hog], built[sag] = new.hog_knm[0], new.sag_knm[0]
    return [
        pd.DataFrame(
            dict(zip(("low", "median", "high"), np.quantile(value, _POINTS, axis=1), strict=True))
        ).assign(section=model.name, quantity=key[0], unit=key[1], date=days, as_built=built[key])
        for key, value in values.items()
    ]


def _elastic(model: SectionModel, states: Floats) -> dict[tuple[str, str], Floats]:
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
    return np.moveaxis(terms @ weights, -1, 0)
