"""Assessments for tests, made from a design and figures, without files or a database."""

from datetime import date

import numpy as np
import pandas as pd

from monitor.usecases.assess.assessment import assess_facts
from monitor.vocabulary import facts
from monitor.vocabulary.ships import Design, Particulars
from monitor.vocabulary.tables import DESIGN_PARTS, table


def assessed(design, surveys, renewals=(), on=None):
    """`surveys` maps a day to an array of figures: one a part, or (figures, parts). NaN is none.

    A renewal is (part id, day, thickness in mm).
    """
    numbers = np.arange(1, len(surveys) + 1)
    readings = [
        pd.DataFrame({"file_id": number, "named_id": design.parts.index, "gauged_mm": points})
        for number, gauged_mm in zip(numbers, surveys.values(), strict=True)
        for points in np.atleast_2d(gauged_mm)
    ]
    general = pd.concat(readings, ignore_index=True).dropna() if readings else pd.DataFrame()
    fitted = pd.DataFrame(renewals, columns=["named_id", "date", "thickness_mm"])
    files = {"file_id": numbers, "survey_id": numbers, "kind": "survey", "state": facts.IN_FORCE}
    record = facts.Facts(
        design.particulars,
        parts=table(facts.REGISTER, design.parts.assign(registered=True)),
        spaces=design.spaces,
        sections=design.sections,
        geometry=design.geometry,
        surveys=table(facts.SURVEYS, {"survey_id": numbers, "date": list(surveys)}),
        files=table(facts.FILES, files),
        readings=table(facts.READINGS, general.assign(kind="general")),
        renewals=table(facts.RENEWALS, fitted.assign(kind="renewal")),
    )
    return assess_facts(record, on)


def day(year):
    return date(year, 1, 1)


def plates(count, delivered=2010, **columns):
    """Like plates, 4 m by 2 m by 20 mm, with a renewal thickness of 17 mm. Ids start at 0."""
    members = {
        "member_id": np.arange(count),
        "member": [f"Plate {number}" for number in range(count)],
        **{"side": "C", "part": "plate", "category": "floor", "space_1": "Tank", "grade": "A"},
        **{"as_built_mm": 20.0, "given_addition_mm": 3.0, "length_m": 4.0, "breadth_m": 2.0},
        **columns,
    }
    ship = Particulars("Test", rule_set="csr", delivery_date=delivered and day(delivered))
    return Design(ship, table(DESIGN_PARTS, members))


def wasting(rates, years=(2015, 2020, 2025), built_mm=20.0):
    """Exact figures of steel that has lost `rates` mm a year since 2010."""
    return {day(year): built_mm - np.asarray(rates) * (year - 2010) for year in years}
