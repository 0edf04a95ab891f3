"""Tonnes and cost: of a steel list, with its range, and for each year to come."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from monitor.planning.crops import MARGIN_FRAMES
from monitor.planning.inserts import inserts
from monitor.planning.tariff import Tariff
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan import evidence
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import NUMBER, TEXT, WHOLE, Columns, table
from monitor.vocabulary.terms import Status

# After a first column named space, grade or insert_mm. Masses are NaN if no item is weighed.
TOTALS: Columns = {
    "items": WHOLE,
    "unweighed": WHOLE,
    "mass_kg": NUMBER,
    "mass_low_kg": NUMBER,  # 5% point of the listed steel that proves to need renewing
    "mass_high_kg": NUMBER,  # the list, and the 95% point of other steel that proves to
    "cost": NUMBER,  # without small lot charges
    "cost_low": NUMBER,
    "cost_high": NUMBER,
}
BY_YEAR: Columns = {
    "year": WHOLE,
    "parts": NUMBER,  # expected, so not whole
    "unweighed": NUMBER,  # of those parts
    "mass_kg": NUMBER,  # NaN if the year's parts are all unweighed
    "cost": NUMBER,
    "currency": TEXT,
}


@dataclass(frozen=True, eq=False)
class Uncertain:
    """Listed steel and other steel, each with samples of whether it proves to need renewing."""

    items: pd.DataFrame
    needed: Bools  # (items, samples)
    extras: pd.DataFrame
    found: Bools  # (extras, samples)


def new_steel(assessment: Assessment) -> pd.DataFrame:
    """`inserts.INSERTS` for every part, renewed whole."""
    spaces = assessment.design.spaces
    return assessment.remember("new steel", lambda: inserts(assessment.parts, spaces))


def kg_per_m(assessment: Assessment) -> Floats:
    """Of each part's insert. NaN if it has no breadth or thickness."""
    return np.asarray(new_steel(assessment)["kg_per_m"].to_numpy())


def least_crops(assessment: Assessment, spots: Ints) -> tuple[pd.DataFrame, Ints]:
    """The least inserts that would take in these spots, and which of them takes in each.

    They have `new_steel`'s space, grade, thickness, mass and cost, and their part's `row`.
    """
    layout, at = evidence.layout_of(assessment), evidence.spots(assessment).iloc[spots]
    rows, margin = at["row"].to_numpy(), np.where(at["framed"], MARGIN_FRAMES, 0)
    ends = pd.DataFrame(
        {
            "row": rows,
            "aft": np.maximum(np.floor(at["aft"].to_numpy()) - margin, layout.aft[rows]),
            "fore": np.minimum(np.ceil(at["fore"].to_numpy()) + margin, layout.fore[rows]),
        }
    )
    crop = ends.groupby(list(ends), sort=False).ngroup().to_numpy().astype(np.int64)
    rows, aft, fore = (column.to_numpy() for _, column in ends.drop_duplicates().items())
    steel = new_steel(assessment).iloc[rows]
    mass_kg = np.round(steel["kg_per_m"].to_numpy() * layout.lengths_m(rows, aft, fore), 2)
    steel = steel.assign(row=rows, mass_kg=mass_kg)
    return steel.assign(cost=Tariff.of(assessment.particulars.inputs).item_costs(steel)), crop


def to_renew_kg(assessment: Assessment) -> "pd.Series[float]":
    """By part: the least inserts about its failing locations; all of it, if it has none."""

    def compute() -> "pd.Series[float]":
        failing = np.flatnonzero(evidence.spots(assessment)["status"] == Status.RENEW)
        cropped = least_crops(assessment, failing)[0]["mass_kg"].groupby(level=0).sum(min_count=1)
        mass_kg = new_steel(assessment)["mass_kg"].copy()
        mass_kg[cropped.index] = cropped.clip(upper=mass_kg[cropped.index])
        return mass_kg

    return assessment.remember("to renew kg", compute)


def extras(assessment: Assessment, spots: Ints, below: Bools) -> tuple[pd.DataFrame, Bools]:
    """For `Uncertain`, from samples of which of these spots are below their limit."""
    steel, crop = least_crops(assessment, spots)
    found = np.zeros((len(steel), below.shape[1]), dtype=np.bool_)
    np.logical_or.at(found, crop, below)
    return steel, found


def totals(steel: Uncertain, by: str | None) -> pd.DataFrame:
    """TOTALS for each value of a column, or as one row.

    A value with no item is shown if extras are likely enough to reach its range.
    """
    items, listed = steel.items, len(steel.items)
    if by:
        keys = pd.concat([items[by], steel.extras[by]])
        codes, values = pd.factorize(keys, sort=True, use_na_sentinel=False)
    else:
        codes, values = np.zeros(listed + len(steel.extras), dtype=np.int64), pd.Index([0])
    count, own, other = len(values), codes[:listed], codes[listed:]
    columns: dict[str, Floats | Ints] = {
        "items": np.bincount(own, minlength=count),
        "unweighed": np.bincount(own[items["mass_kg"].isna()], minlength=count),
    }
    none_weighed = (columns["items"] > 0) & (columns["items"] == columns["unweighed"])

    def sampled(code: Ints, amount: Floats, samples: Bools, point: float) -> Floats:
        sums = [np.bincount(code, amount * sample, count) for sample in samples.T]
        return np.asarray(np.quantile(sums, point, axis=0))

    for name, unit in (("mass", "_kg"), ("cost", "")):
        amount, more = (rows[name + unit].fillna(0).to_numpy() for rows in (items, steel.extras))
        whole = np.bincount(own, amount, count)
        for end, sums in (
            ("", whole),
            ("_low", sampled(own, amount, steel.needed, 0.05)),
            ("_high", whole + sampled(other, more, steel.found, 0.95)),
        ):
            columns[name + end + unit] = np.where(none_weighed, np.nan, np.round(sums, 2))
    summed = table(TOTALS, columns)
    if by is None:
        return summed
    summed.insert(0, by, values)
    return summed[(summed["items"] > 0) | (summed["mass_high_kg"] > 0)].reset_index(drop=True)


def steel_by_year(
    assessment: Assessment, years: int = 5, first_year: int | None = None
) -> pd.DataFrame:
    """BY_YEAR: the steel expected to reach its limit in each calendar year.

    The first year is this one unless given, and takes in all that is overdue. Only gauged
    locations with a limit count, each once and as its least insert.
    Steel for the hull girder is left to `plan`.
    """
    if years < 1:
        raise Refused(f"The number of years is {years}. Give 1 or more.")
    first = first_year or (assessment.on or date.today()).year
    return assessment.remember(
        ("by year", first, years), lambda: _by_year(assessment, first, years)
    )


def _by_year(assessment: Assessment, first: int, years: int) -> pd.DataFrame:
    calendar = np.arange(first, first + years)
    ends = (date(year, 12, 31) for year in calendar.tolist())
    by_spot = np.nan_to_num([evidence.chance_below(assessment, day) for day in ends])
    steel, crop = least_crops(assessment, np.arange(by_spot.shape[1]))
    so_far = np.zeros((len(steel), years))
    np.maximum.at(so_far, crop, by_spot.T)
    chance = np.diff(so_far.T, axis=0, prepend=0)
    unweighed = steel["mass_kg"].isna().to_numpy()
    parts, not_weighed = chance.sum(axis=1).round(1), (chance @ unweighed).round(1)
    known = np.where((parts > 0) & (parts == not_weighed), np.nan, 1.0)
    columns = {
        "year": calendar,
        "parts": parts,
        "unweighed": not_weighed,
        "mass_kg": known * (chance @ steel["mass_kg"].fillna(0).to_numpy()).round(),
        "cost": known * (chance @ steel["cost"].fillna(0).to_numpy()).round(),
        "currency": Tariff.of(assessment.particulars.inputs).currency,
    }
    return table(BY_YEAR, columns)
