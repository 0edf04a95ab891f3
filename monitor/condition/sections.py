"""What is in force in way of one transverse section.

A section is judged on its own readings (UR Z10.4 Annex III, Appendix 3, 2.6). A reading with no
frame may have been taken there, so it counts wherever its member lies, and can only lower one
that is known to be there.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from monitor.condition.locations import in_way
from monitor.condition.observations import numbered
from monitor.condition.state import State, days_of
from monitor.condition.summary import condition_of
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.locations import NEAR_FRAMES
from monitor.vocabulary.terms import RepairKind


@dataclass(frozen=True)
class Belt:
    """Where a section lies: at a frame, or under the number that a report gave it, or neither."""

    frame: float = math.nan
    number: str = ""

    def __str__(self) -> str:
        if self.number:
            number = self.number.replace("unnumbered 1", "").replace("unnumbered ", "no frame, ")
            return f"Transverse section {number}".strip()
        return f"Frame {self.frame:g}"

    def holds(self, locations: pd.DataFrame) -> Bools:
        if self.number:
            return np.asarray(locations.at_section == self.number)
        return in_way(locations, self.frame)


@dataclass(frozen=True)
class Evidence:
    observations: pd.DataFrame  # with `here`: known to be at this section
    repairs: pd.DataFrame
    part_ids: "pd.Index[int]"

    def condition(self, state: State) -> pd.DataFrame:
        """CONDITION at the section. Readings at two frames of it are never averaged."""
        frame = state.locations.at_frame_from.factorize()[0][self.observations.location_id]
        last = pd.Series(frame).groupby(self.observations.line.to_numpy()).transform("last")
        return condition_of(self.part_ids, self.observations, self.repairs, last.to_numpy())


def evidence_at(
    state: State, belt: Belt, parts: pd.DataFrame, *, unframed: bool = False
) -> Evidence:
    """Of these parts. One that does not reach the section has only what was located there.

    A drawn section that is `unframed` may lie within any run of frames.
    """
    locations = state.locations
    here = belt.holds(locations)
    loose = (locations.at_frame_from.isna() & (locations.at_section == "")).to_numpy()
    if unframed:
        loose = loose | (locations.at_frame_to - locations.at_frame_from > NEAR_FRAMES).to_numpy()
    present = parts.index[~out_of_reach(parts, belt.frame)]

    repairs = state.repairs[state.repairs.part_id.isin(parts.index)]
    spanning = (repairs.frame_from <= belt.frame) & (belt.frame <= repairs.frame_to)
    spanning |= repairs.frame_from.isna() & here[repairs.point_id] & repairs.length_m.isna()
    spanning &= repairs.across & (repairs.cropped | ~repairs.whole)
    anywhere = (repairs.whole | ~repairs.cropped) & repairs.part_id.isin(present)
    repairs = repairs.assign(cropped=False)[spanning | anywhere]
    inserts = repairs[spanning[repairs.index] & (repairs.kind == RepairKind.RENEWAL)]
    inserted = inserts.groupby("part_id").moment.max()

    def before_insert(rows: pd.DataFrame, when: str) -> "pd.Series[bool]":
        return rows[when] < inserted.reindex(rows.part_id).to_numpy()

    found = state.observations[state.observations.part_id.isin(parts.index)]
    # A reading that covers one in way of the frame stands for it there.
    found = found.assign(here=found.line.isin(found.line[here[found.location_id]]))
    day = numbered(found.part_id.to_numpy(), days_of(found))[0]
    read_here = found.here & found.general & found.in_force & found.believed_mm.notna()
    maybe = loose[found.location_id] & found.part_id.isin(present)
    maybe &= ~np.isin(day, day[read_here]) & ~before_insert(found, "date")
    repairs = repairs[~before_insert(repairs, "moment")]
    found = found[found.here | maybe]
    # New steel that has been gauged only elsewhere still counts here as it was fitted.
    read = found.steel_id[found.general & found.believed_mm.notna()]
    return Evidence(
        found, repairs.assign(gauged=repairs.gauged & repairs.index.isin(read)), parts.index
    )


def out_of_reach(parts: pd.DataFrame, frame: float) -> "pd.Series[bool]":
    """Which members of the ship model end short of a frame."""
    first, last = (ends(parts.frame_from, parts.frame_to) for ends in (np.fmin, np.fmax))
    return parts.registered & (first < last) & ((frame < first) | (last < frame))
