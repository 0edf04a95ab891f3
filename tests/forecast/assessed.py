"""Assessments for tests, made from a design and figures, without files or a database."""

import numpy as np
import pandas as pd

from monitor.usecases.assessment import assess_facts
from monitor.vocabulary import facts
from monitor.vocabulary.tables import table


def assessed(design, surveys, renewals=(), on=None):
    """`surveys` maps a day to an array of figures: one a part, or (figures, parts). NaN is none.

    A renewal is (part id, day, thickness in mm).
    """
    numbers = np.arange(1, len(surveys) + 1)
    readings = [
        pd.DataFrame({"file_id": number, "part_id": design.parts.index, "gauged_mm": figures})
        for number, gauged_mm in zip(numbers, surveys.values(), strict=True)
        for figures in np.atleast_2d(gauged_mm)
    ]
    general = pd.concat(readings, ignore_index=True).dropna() if readings else pd.DataFrame()
    fitted = pd.DataFrame(renewals, columns=["part_id", "date", "thickness_mm"])
    files = {"file_id": numbers, "survey_id": numbers, "kind": "survey", "state": facts.IN_FORCE}
    record = facts.Facts(
        design.particulars,
        parts=table(facts.REGISTER, design.parts.assign(registered=True)),
        spaces=design.spaces,
        sections=design.sections,
        geometry=design.geometry,
        surveys=table(facts.SURVEYS, {"survey_id": numbers, "date": list(surveys)}),
        files=table(facts.FILES, files),
        readings=table(facts.FILE_READINGS, general.assign(kind="general")),
        renewals=table(facts.RENEWALS, fitted.assign(kind="renewal")),
    )
    return assess_facts(record, on)
