"""Tonnes and cost: of a steel list, with its range, and for each year to come."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from monitor.planning.inserts import inserts
from monitor.planning.tariff import Tariff
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.forecast import chance_of_renewal, remember_few, wastage_of, with_spread
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import NUMBER, TEXT, WHOLE, Columns, table
from monitor.vocabulary.terms import Status

_SAMPLES = 200
_NEGLIGIBLE_SCORE = 3.3  # a chance of 1 in 2,000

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
class Risk:
    """Samples of which parts prove to be below their limit on a day."""

    rows: Ints  # the parts for which it is at all likely, gauged or not
    below: Bools  # (those parts, samples)


def new_steel(assessment: Assessment) -> pd.DataFrame:
    """`inserts.INSERTS` and `cost` for every part."""

    def compute() -> pd.DataFrame:
        steel = inserts(assessment.parts, assessment.design.spaces)
        return steel.assign(cost=Tariff.of(assessment.particulars.inputs).item_costs(steel))

    return assessment.remember("new steel", compute)


def risk(assessment: Assessment, day: date) -> Risk:
    def compute() -> Risk:
        wastage = wastage_of(assessment)
        score = wastage.score_at(assessment.parts["renewal_ahead_mm"].to_numpy(), day)
        score = with_spread(assessment, score, np.fmin)
        score = np.where(assessment.parts["status"] == Status.RENEW, -np.inf, score)
        rows = np.flatnonzero(score < _NEGLIGIBLE_SCORE)
        return Risk(rows, (wastage[rows].scores(day, _SAMPLES) > score[rows]).T)

    return remember_few(assessment, "risks", day, compute)


def totals(
    steel: pd.DataFrame, listed: Bools, certain: Bools, at_risk: Risk, by: str | None
) -> pd.DataFrame:
    """TOTALS for each value of a column of `steel`, or as one row. `certain` steel goes in anyway.

    A value with no item is shown if extras are likely enough to reach its range.
    """
    key = steel[by] if by else pd.Series(0, index=steel.index)
    codes, values = pd.factorize(key, sort=True, use_na_sentinel=False)
    count = len(values)
    weighed = steel["mass_kg"].notna().to_numpy()
    columns: dict[str, Floats | Ints] = {
        "items": np.bincount(codes[listed], minlength=count),
        "unweighed": np.bincount(codes[listed & ~weighed], minlength=count),
    }
    none_weighed = (columns["items"] > 0) & (columns["items"] == columns["unweighed"])
    rows = at_risk.rows

    def sampled(amount: Floats, among: Bools, point: float) -> Floats:
        counted = among[rows]
        code, each = codes[rows[counted]], amount[rows[counted]]
        sums = [np.bincount(code, each * below, count) for below in at_risk.below[counted].T]
        return np.asarray(np.quantile(sums, point, axis=0))

    for name, unit in (("mass", "_kg"), ("cost", "")):
        amount = steel[name + unit].fillna(0).to_numpy()
        whole = np.bincount(codes, amount * listed, count)
        low = np.bincount(codes, amount * certain, count) + sampled(amount, listed & ~certain, 0.05)
        for end, sums in (
            ("", whole),
            ("_low", low),
            ("_high", whole + sampled(amount, ~listed, 0.95)),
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

    The first year is this one unless given, and takes in all that is overdue. Only gauged parts
    with a limit count, each of them once. Steel for the hull girder is left to `plan`.
    """
    if years < 1:
        raise Refused(f"Steel cannot be summed over {years} years. Give 1 or more.")
    first = first_year or (assessment.on or date.today()).year
    return assessment.remember(
        ("by year", first, years), lambda: _by_year(assessment, first, years)
    )


def _by_year(assessment: Assessment, first: int, years: int) -> pd.DataFrame:
    calendar = np.arange(first, first + years)
    so_far = [chance_of_renewal(assessment, date(year, 12, 31)) for year in calendar.tolist()]
    chance = np.diff(np.nan_to_num(so_far), axis=0, prepend=0)
    steel = new_steel(assessment)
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
