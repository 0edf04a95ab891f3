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
from monitor.condition.state import State
from monitor.condition.steel import from_edge_to_edge
from monitor.condition.summary import condition_of
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.locations import NEAR_FRAMES
from monitor.vocabulary.terms import RepairKind

GIRDER_SPANS = 2  # the least length of a renewal: UR Z10.4 Annex III, Appendix 3, 4.2
_NEARLY = 0.99  # lengths that are worked out from frames are not exact
_ALONG = ["at_frame_from", "at_frame_to", "at_section"]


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
    # Parts that still count at a reading which was cut out: their inserts are not enough here
    unrestored: "pd.Index[int]"
    # Parts with a reading of no frame that is still in force, but not of the insert that is here
    worn_elsewhere: "pd.Index[int]"
    span_m: float

    def condition(self, state: State) -> pd.DataFrame:
        """CONDITION at the section. Readings at two frames of it, or at one and at none, are never
        averaged."""
        found, where = self.observations, state.locations
        frames = where.groupby(_ALONG, dropna=False).ngroup().to_numpy()[found.location_id]
        last = pd.Series(frames).groupby(found.line.to_numpy()).transform("last")
        return condition_of(self.part_ids, found, self.repairs, last.to_numpy())


def evidence_at(
    state: State,
    belt: Belt,
    parts: pd.DataFrame,
    span_m: float = math.nan,
    *,
    unframed: bool = False,
) -> Evidence:
    """Of these parts. One that does not reach the section has only what was located there.

    `span_m` is the web-frame spacing. A drawn section that is `unframed` may lie within any run of
    frames.
    """
    locations = state.locations
    here = belt.holds(locations)
    loose = (locations.at_frame_from.isna() & (locations.at_section == "")).to_numpy()
    if unframed:
        loose = loose | (locations.at_frame_to - locations.at_frame_from > NEAR_FRAMES).to_numpy()
    present = parts.index[~out_of_reach(parts, belt.frame)]

    repairs = state.repairs[state.repairs.part_id.isin(parts.index)]
    spanning = _spanning(repairs, belt, locations)
    anywhere = (repairs.whole | ~repairs.cropped) & repairs.part_id.isin(present)
    too_short = repairs.cropped & (repairs.run_m < GIRDER_SPANS * span_m * _NEARLY)
    effective = (repairs.kind == RepairKind.RENEWAL) & ~too_short

    def before(rows: pd.DataFrame, when: str, renewals: "pd.Series[bool]") -> "pd.Series[bool]":
        last = repairs[renewals & effective].groupby("part_id").moment.max()
        return rows[when] < last.reindex(rows.part_id).to_numpy()

    found = state.observations[state.observations.part_id.isin(parts.index)]
    # A reading that covers one in way of the frame stands for it there.
    found = found.assign(here=found.line.isin(found.line[here[found.location_id]]))
    maybe = loose[found.location_id] & found.part_id.isin(present)
    replaced = maybe & ~found.here & before(found, "date", spanning)
    worn_elsewhere = pd.Index(found.part_id[replaced & found.in_force & found.general].unique())
    found = found[found.here | (maybe & ~replaced)]
    unrestored = _unrestored(found[found.here & ~before(found, "date", spanning | anywhere)], found)
    if len(unrestored):
        found = found.copy()
        found.loc[unrestored, "in_force"] = True
        found.loc[unrestored, "present_mm"] = found.believed_mm[unrestored]

    counted = repairs[(spanning | anywhere) & ~before(repairs, "moment", spanning)]
    # New steel that has been gauged only elsewhere still counts here as it was fitted.
    read = found.steel_id[found.general & found.believed_mm.notna()]
    counted = counted.assign(cropped=False, gauged=counted.gauged & counted.index.isin(read))
    unrestored_parts = pd.Index(found.part_id[unrestored].unique())
    return Evidence(found, counted, parts.index, unrestored_parts, worn_elsewhere, span_m)


def _spanning(repairs: pd.DataFrame, belt: Belt, locations: pd.DataFrame) -> "pd.Series[bool]":
    """The part repairs that cross the section over their member's whole breadth."""
    if repairs.empty:
        return repairs.whole
    by_frames = (repairs.frame_from <= belt.frame) & (belt.frame <= repairs.frame_to)
    by_point = repairs.frame_from.isna() & belt.holds(locations)[repairs.point_id]
    across = repairs.across & from_edge_to_edge(repairs, locations)
    return (by_frames | by_point) & across & ~repairs.whole


def _unrestored(unrenewed: pd.DataFrame, found: pd.DataFrame) -> "pd.Index[int]":
    """Of the readings at a section that no effective renewal there has followed, those that were
    cut out. Each stands for the steel beside its insert, until that is gauged there."""
    cut = unrenewed[unrenewed.cut_out & ~unrenewed.superseded & unrenewed.general]
    cut = cut[cut.believed_mm.notna()]
    if cut.empty:
        return cut.index
    steel = ["part_id", "steel_id"]
    beside = found[found.here & found.in_force & found.general & found.believed_mm.notna()]
    read_on = cut[steel].join(beside.groupby(steel).date.max(), on=steel).date
    return cut.index[~(cut.date < read_on)]


def out_of_reach(parts: pd.DataFrame, frame: float) -> "pd.Series[bool]":
    """Which members of the ship model end short of a frame."""
    first, last = (ends(parts.frame_from, parts.frame_to) for ends in (np.fmin, np.fmax))
    return parts.registered & (first < last) & ((frame < first) | (last < frame))
