"""The hull girder's margin along the ship, at each frame where it can be judged."""

import math
from dataclasses import dataclass

import pandas as pd

from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import girder_verdict
from monitor.usecases.assess.ship_model import expansion_of
from monitor.vocabulary.tables import ANY, FLAG, NUMBER, TEXT, Columns, table

ALONG: Columns = {
    "section": TEXT,
    "frame": NUMBER,
    "at": NUMBER,  # x in metres; without a frame table, the frame
    "margin_pct": NUMBER,
    "passed": ANY,
    "gauged": FLAG,
    "summary": TEXT,
}


@dataclass(frozen=True)
class Along:
    """Nothing is known between the rows."""

    rows: pd.DataFrame  # ALONG, from aft
    in_metres: bool
    ends: tuple[float, float]  # of the ship, or of what is known of her
    unplaced: list[str]  # sections with no frame


def margin_along(assessment: Assessment) -> Along:
    frames, sections = expansion_of(assessment.facts).frames, girder_verdict(assessment).sections
    found = [
        (
            it.section,
            it.frame,
            it.frame,
            it.margin_pct,
            it.passed,
            it.gauged_area_share != 0,
            it.summary,
        )
        for it in sections
    ]
    rows = table(ALONG, pd.DataFrame(found, columns=list(ALONG), dtype=object).fillna(math.nan))
    unplaced, rows = rows.section[rows.frame.isna()].tolist(), rows.dropna(subset="frame")
    x_m = frames.x_of(rows.frame)
    in_metres = bool(frames) and not any(map(math.isnan, x_m))
    if in_metres:
        rows = rows.assign(at=x_m)
        reach = [0.0, assessment.particulars.rule_length_m or 0.0, *frames.x_m]
    else:
        parts = assessment.parts
        reach = [0.0, *rows.frame, *parts.frame_from.dropna(), *parts.frame_to.dropna()]
    return Along(rows.sort_values("at"), in_metres, (min(reach), max(reach)), unplaced)
