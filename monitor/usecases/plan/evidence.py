"""Each location that a plan may have to crop: where it lies, how it stands, and its forecast."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from monitor.hull.frames import frame_table
from monitor.hull.model import Model
from monitor.planning.layout import Layout
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan import forecast
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.tables import FLAG, NUMBER, TEXT, WHOLE, Columns, table
from monitor.vocabulary.terms import Status

_SAMPLES = 200
_NEGLIGIBLE_SCORE = 3.3  # a chance of 1 in 2,000

# Every part has one row at least.
SPOTS: Columns = {
    "row": WHOLE,  # of its part
    "aft": NUMBER,  # it lies somewhere between these frames; infinite if the part has none
    "fore": NUMBER,
    "framed": FLAG,  # its report gave the frames
    "status": TEXT,
    "lowest_mm": NUMBER,
    "words": TEXT,
}


@dataclass(frozen=True, eq=False)
class Risk:
    """Samples of which spots prove to be below their limit on a day."""

    spots: Ints  # those for which it is at all likely, gauged or not
    below: Bools  # (those spots, samples)


def layout_of(assessment: Assessment) -> Layout:
    def compute() -> Layout:
        frames = frame_table(Model.from_json(assessment.facts.model))
        return Layout(assessment.parts, assessment.design.geometry, frames.x_of)

    return assessment.remember("layout", compute)


def spots(assessment: Assessment) -> pd.DataFrame:
    def compute() -> pd.DataFrame:
        parts, layout = assessment.parts, layout_of(assessment)
        columns = {"row": np.arange(len(parts)), "aft": layout.aft, "fore": layout.fore}
        told = {name: parts[name].to_numpy() for name in ("status", "lowest_mm")}
        return table(SPOTS, columns | told)

    return assessment.remember("plan spots", compute)


def chance_below(assessment: Assessment, day: date) -> Floats:
    """For each spot; NaN if it was never gauged or has no limit."""
    return forecast.chance_of_renewal(assessment, day)


def due(assessment: Assessment) -> Floats:
    """When each spot is at its limit, at even odds, as `spells.years`."""
    return forecast.renewal_due(assessment)


def risk(assessment: Assessment, day: date) -> Risk:
    wastage = forecast.wastage_of(assessment)
    score = wastage.score_at(assessment.parts["renewal_ahead_mm"].to_numpy(), day)
    score = forecast.with_spread(assessment, score, np.fmin)
    score = np.where(assessment.parts["status"] == Status.RENEW, -np.inf, score)
    rows = np.flatnonzero(score < _NEGLIGIBLE_SCORE)
    return Risk(rows, (wastage[rows].scores(day, _SAMPLES) > score[rows]).T)


def section_frames(assessment: Assessment) -> dict[str, float]:
    """Of each section that has one, by the name under which it is judged."""
    from monitor.condition import matching
    from monitor.usecases.assess import gauged_sections as gauged

    found = matching.section_frames(assessment.facts)
    for name in assessment.design.geometry["section"].unique():
        for place in gauged.places(assessment, name):
            if place.further:
                found[place.name] = place.frame
    return found
