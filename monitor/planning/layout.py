"""How a ship's members lie along her: their frames, their neighbours, and what stands on them."""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from monitor.planning.crops import WHOLE, Stretch
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.terms import Category, Part

# They run fore and aft, so a reading's frame says where along them it lies.
_LENGTHWISE = (
    *(Category.KEEL, Category.BOTTOM, Category.BILGE, Category.SIDE_SHELL, Category.SHEER_STRAKE),
    *(Category.DECK, Category.TWEEN_DECK, Category.INNER_BOTTOM, Category.INNER_HULL),
    *(Category.HOPPER, Category.TOPSIDE, Category.LONGITUDINAL_BULKHEAD),
    *(Category.LONGITUDINAL_GIRDER, Category.STRINGER, Category.LONGITUDINAL),
)
# Their frames say where they stand, or which bay they serve. Their length runs another way.
_ATHWART = (
    *(Category.TRANSVERSE_BULKHEAD, Category.CORRUGATED_BULKHEAD, Category.LOWER_STOOL),
    *(Category.UPPER_STOOL, Category.FLOOR, Category.WEB_FRAME, Category.HOLD_FRAME),
    *(Category.BRACKET, Category.COAMING_STAY),
)
_PLATE_NUMBER = re.compile(
    r"[\s,#/-]*(?:fr(?:ame)?s?\.?|no\.?|plate)?[\s-]*-?\d+(?:\s*[-~]\s*-?\d+)?\s*$", re.IGNORECASE
)
_ON_PLATE_M = 0.06


class Layout:
    """`parts` has the design's columns. A member is known by its id, and a part by its row.

    `gauged_along` marks the parts that were read at several frames.
    """

    def __init__(
        self,
        parts: pd.DataFrame,
        geometry: pd.DataFrame,
        x_of: Callable[[ArrayLike], Floats],
        gauged_along: Bools,
    ) -> None:
        self._parts, self._geometry, self.x_of = parts, geometry, x_of
        self.member_of: list[int] = parts["member_id"].tolist()
        self.rows_of: dict[int, list[int]] = {}
        for row, member in enumerate(self.member_of):
            self.rows_of.setdefault(member, []).append(row)
        first, last = parts["frame_from"].to_numpy(), parts["frame_to"].to_numpy()
        # Of each part. One with no run of frames reaches from -inf to inf.
        self.framed = (np.abs(last - first) > 0) & ~parts["category"].isin(_ATHWART).to_numpy()
        unmeasured = (parts["category"].isin(_LENGTHWISE).to_numpy() | gauged_along) & np.isnan(
            first
        )
        unmeasured &= ~parts["category"].isin(_ATHWART).to_numpy()
        self.along = self.framed | unmeasured  # it can be cropped between two frames
        self._names: list[str] = parts["member"].tolist()
        self.aft = np.where(self.framed, np.fmin(first, last), -np.inf)
        self.fore = np.where(self.framed, np.fmax(first, last), np.inf)
        self.length_m = parts["length_m"].to_numpy()

    def name(self, member: int) -> str:
        return self._names[self.rows_of[member][0]]

    def runs_along(self, member: int) -> bool:
        return bool(self.along[self.rows_of[member][0]])

    def extent(self, member: int) -> Stretch:
        row = self.rows_of[member][0]
        return Stretch(float(self.aft[row]), float(self.fore[row]))

    def lengths_m(self, rows: ArrayLike, aft: Floats, fore: Floats) -> Floats:
        """Of these stretches of these parts: by the frame table, else as a share of the part."""
        rows = np.asarray(rows, dtype=np.int64)
        first, last, whole_m = self.aft[rows], self.fore[rows], self.length_m[rows]
        with np.errstate(invalid="ignore"):
            share = np.where(self.framed[rows], (fore - aft) / (last - first), np.nan)
        along_m = self.x_of(fore) - self.x_of(aft)
        all_m = self.x_of(last) - self.x_of(first)
        # A shaped plate is longer than the frames that it spans.
        part_m = whole_m * np.where(np.isnan(along_m / all_m), share, along_m / all_m)
        part_m = np.where((aft <= first) & (fore >= last), whole_m, part_m)
        return np.asarray(np.where(np.isnan(part_m), along_m, part_m).round(3), dtype=np.float64)

    def frames_in(self, member: int, length_m: float, frame: float) -> float:
        """How many of this member's frame spaces make that length there. NaN if unknown."""
        aft = min(frame, self.extent(member).fore - 1)
        ends = np.array([aft]), np.array([aft + 1])
        return length_m / float(self.lengths_m(self.rows_of[member][:1], *ends)[0])

    def run(self, member: int) -> tuple[int, ...]:
        """The plates that are butted end to end with this member, from aft. Often itself alone."""
        return self._runs.get(member, (member,))

    def butts(self, run: tuple[int, ...]) -> list[float]:
        return sorted({end for member in run for end in self.extent(member)})

    def strake(self, member: int) -> str:
        """Its run's name, without the plate's number."""
        name = self.name(member)
        return _PLATE_NUMBER.sub("", name) or name if len(self.run(member)) > 1 else name

    def standing_on(self, member: int, crop: Stretch) -> list[int]:
        """The stiffeners on a plate, by any section that draws it or a plate of its strake."""
        found = (one for plate in self.run(member) for one in self._stiffeners.get(plate, ()))
        there = (one for one in dict.fromkeys(found) if one in self.rows_of)
        return [one for one in there if crop == WHOLE or self.extent(one).overlaps(crop)]

    @cached_property
    def _runs(self) -> dict[int, tuple[int, ...]]:
        plates = self._parts[self.framed].drop_duplicates("member_id")
        columns = ("member_id", "member", "side", "category", "part", "group")
        alike: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for member, name, *kind in zip(*(plates[name].tolist() for name in columns), strict=True):
            alike[(*kind, _PLATE_NUMBER.sub("", name))].append(member)
        runs: dict[int, tuple[int, ...]] = {}
        for members in alike.values():
            ordered = sorted((self.extent(member), member) for member in members)
            # Where two of one name lie side by side, the name does not tell the strake.
            if any(ahead.aft < behind.fore for (behind, _), (ahead, _) in pairwise(ordered)):
                continue
            chains: list[list[int]] = []
            end = math.nan
            for extent, member in ordered:
                if extent.aft != end:
                    chains.append([])
                chains[-1].append(member)
                end = extent.fore
            runs |= {member: run for run in map(tuple, chains) for member in run}
        return runs

    @cached_property
    def _stiffeners(self) -> dict[int, list[int]]:
        webs = self._parts["member_id"][self._parts["part"] == Part.WEB]
        found: dict[int, list[int]] = defaultdict(list)
        for _, drawn in self._geometry.groupby("section"):
            is_web = drawn["member_id"].isin(webs)
            plates, stiffeners = drawn[~is_web], drawn[is_web]
            if plates.empty or stiffeners.empty:
                continue
            away_m = _distances_m(stiffeners[["y1_m", "z1_m"]].to_numpy(), plates)
            on = plates["member_id"].to_numpy()[away_m.argmin(axis=1)]
            near = away_m.min(axis=1) < _ON_PLATE_M
            for plate, one in zip(on[near].tolist(), stiffeners["member_id"][near], strict=True):
                found[plate].append(one)
        return found


def _distances_m(points: Floats, plates: pd.DataFrame) -> Floats:
    """(points, plates). A curved plate is taken to reach as far from its chord as it bulges."""
    start = plates[["y1_m", "z1_m"]].to_numpy()
    chord = plates[["y2_m", "z2_m"]].to_numpy() - start
    squared = np.maximum((chord**2).sum(axis=1), 1e-9)
    offset = points[:, None] - start
    along = np.clip((offset * chord).sum(axis=2) / squared, 0, 1)
    radius_m = plates["radius_m"].to_numpy()
    bulge_m = np.nan_to_num(radius_m - np.sqrt(np.maximum(radius_m**2 - squared / 4, 0)))
    away_m = np.linalg.norm(offset - along[..., None] * chord, axis=2)
    return np.asarray(np.maximum(away_m - bulge_m, 0) + 1e-3 * (bulge_m > 0))
