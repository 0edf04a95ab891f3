"""A long member laid out along its frames, for the pages and the report to draw."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.locations import NEAR_FRAMES
from monitor.vocabulary.terms import RepairKind


@dataclass(frozen=True)
class Strip:
    """Nothing is known of the steel between its readings, and it is drawn so."""

    first: float
    last: float
    # The gauged rows of JUDGED_STATE that have frames, with `frame`, worst last
    readings: pd.DataFrame = field(repr=False)
    inserts: pd.DataFrame = field(repr=False)  # renewals with frames, not since cut out


def strip_of(assessment: Assessment, part_id: int) -> Strip | None:
    """None for a part that is short, or has nothing at a known frame."""
    rows, repairs = assessment.locations, assessment.renewals
    rows = rows[(rows.part_id == part_id) & rows.at_frame_from.notna() & (rows.basis == "gauging")]
    inserts = repairs[(repairs.part_id == part_id) & (repairs.kind == RepairKind.RENEWAL)]
    inserts = inserts[inserts.frame_from.notna() & ~inserts.cut_out]
    if rows.empty and inserts.empty:
        return None
    ends = assessment.parts.loc[[part_id], ["frame_from", "frame_to"]]
    spans = (ends, inserts[list(ends)], rows[["at_frame_from", "at_frame_to"]])
    frames = np.concatenate([span.to_numpy().ravel() for span in spans])
    first, last = float(np.nanmin(frames)), float(np.nanmax(frames))
    if last - first <= NEAR_FRAMES:
        return None
    rows = rows.assign(frame=(rows.at_frame_from + rows.at_frame_to) / 2)
    return Strip(first, last, rows.sort_values("lowest_mm", ascending=False), inserts)
