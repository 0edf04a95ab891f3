"""A transverse section, built once and then evaluated for any number of thickness states.

A thickness state is one figure in mm for each of `SectionModel.part_ids`. Calculations take an
array of shape (states, parts), or a single state, and return one result a state.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from monitor.girder import inputs
from monitor.girder.faults import Fault, FaultKind, listed, section_lacks
from monitor.girder.outline import Lines, Outline
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.inputs import Inputs
from monitor.vocabulary.ships import Particulars

YOUNG_MPA = 206_000.0
MEND_GEOMETRY = "The section's geometry has faults to mend."
# The regions that stand for two of the zones, if the deck zone takes in the whole topside tank.
BY_TOPSIDE = {
    "deck zone": "deck zone with the whole topside tank",
    "neutral-axis zone": "neutral-axis zone below the topside tank",
}
THINNEST_MM = 0.01  # steel that has wasted away must not divide by zero


@dataclass(frozen=True)
class Station:
    """Where a section lies and what it is approved to carry. NaN is not known."""

    name: str
    x_m: float
    span_m: float
    swbm_hog_knm: float
    swbm_sag_knm: float
    swsf_kn: float
    inputs: Inputs


@dataclass(frozen=True)
class Stiffeners:
    """One entry a stiffener. `web` and `flange` index the pieces; a flat bar's flange is empty."""

    row: Ints
    kind: NDArray[np.str_]
    foot: Floats
    web: Ints
    flange: Ints
    web_height_mm: Floats
    flange_breadth_mm: Floats


@dataclass(frozen=True)
class Pieces:
    """All the steel as thin straight pieces: the outline's strips, then webs, then flanges."""

    lines: Lines
    breadth_m: Floats
    part: Ints  # the column of the thickness state
    extra_mm: Floats  # a bulb's thickness over its web's, so that both lose the same
    carries: Floats  # the share left by openings; 0 if it is not continuous

    @property
    def area_m2_per_mm(self) -> Floats:
        return self.breadth_m * self.carries / 1000

    @property
    def centre(self) -> Floats:
        return (self.lines.start + self.lines.end) / 2


@dataclass(frozen=True, eq=False)
class SectionModel:
    """`members` has a row for each drawn member; `parts` for each column of a thickness state."""

    station: Station
    ship: Particulars
    members: pd.DataFrame
    parts: pd.DataFrame
    outline: Outline
    pieces: Pieces
    stiffeners: Stiffeners
    deck_z_m: float  # the moulded deck line at side
    breadth_m: float
    piece_zone: NDArray[np.object_]
    # By piece, where the harmonised rules may instead mean the zones of CSR-BC.
    topside_zone: NDArray[np.object_] | None
    shear_webs: Bools  # by strip: the plating that CSR-OT counts in the shear area
    tops: Floats  # (y, z) of continuous coamings and trunks
    yield_mpa: Floats  # one a part
    doubler_mm: Floats  # the share of a state's thickness that is doubler, and resists no buckling
    faults: tuple[Fault, ...]
    assumptions: tuple[str, ...]
    waived: frozenset[str] = frozenset()  # regions whose criteria are not asked for here

    @property
    def name(self) -> str:
        return self.station.name

    @property
    def part_ids(self) -> Ints:
        return self.parts.index.to_numpy(dtype=np.int64)

    @cached_property
    def as_built_mm(self) -> Floats:
        return self.parts["as_built_mm"].to_numpy(dtype=np.float64)

    @cached_property
    def gross_offered_mm(self) -> Floats:
        return self.as_built_mm - self.parts["voluntary_mm"].fillna(0.0).to_numpy(dtype=np.float64)

    @cached_property
    def net50_mm(self) -> Floats:
        """NaN for a part that has no corrosion addition."""
        addition_mm = self.parts["corrosion_addition_mm"].to_numpy(dtype=np.float64)
        return self.gross_offered_mm - 0.5 * addition_mm

    @property
    def strip_count(self) -> int:
        return len(self.outline.nodes)

    def piece_mm(self, thickness_mm: ArrayLike) -> Floats:
        """The thickness of each piece, as (states, pieces)."""
        states = np.atleast_2d(np.asarray(thickness_mm, dtype=np.float64))
        if states.shape[1:] != (len(self.parts),):
            raise ValueError(
                f"Section {self.name} has {len(self.parts)} parts, "
                f"but the thicknesses have shape {states.shape}."
            )
        return np.asarray(
            np.maximum(states[:, self.pieces.part] + self.pieces.extra_mm, THINNEST_MM)
        )

    def solid_mm(self, thickness_mm: ArrayLike) -> Floats:
        """As `piece_mm`, without doublers."""
        return self.piece_mm(np.subtract(thickness_mm, self.doubler_mm))

    @property
    def piece_yield_mpa(self) -> Floats:
        return self.yield_mpa[self.pieces.part]

    def pieces_of(self, members: ArrayLike) -> Bools:
        """Spread a mask over the members to their pieces."""
        return np.asarray(members, dtype=np.bool_)[self.pieces.lines.row]

    @cached_property
    def shear_share(self) -> Floats:
        """By strip: the share of its thickness that openings and corrugation leave for shear."""
        members, strips = self.members, self.outline.strips
        factor = np.array([inputs.SHEAR_FACTOR.of(given) or 1.0 for given in members["inputs"]])
        drawn_m = np.bincount(strips.row, strips.length_m, len(members))
        solid = 1 - members["opening_m"].to_numpy() / np.where(drawn_m > 0, drawn_m, np.inf)
        return np.asarray(factor * solid)[strips.row]

    @cached_property
    def region_m2_per_mm(self) -> Floats:
        """By piece. The neutral-axis zone stands for shear, which corrugations do carry."""
        counted = self.pieces.area_m2_per_mm
        corrugated = self.members["corrugated"] & (self.members["zone"] == "neutral axis")
        at = np.flatnonzero(self.pieces_of(corrugated)[: self.strip_count])
        counted[at] = self.pieces.breadth_m[at] * self.shear_share[at] / 1000
        return counted

    @cached_property
    def regions(self) -> dict[str, Bools]:
        """The pieces that each in-service criterion sums."""
        flange = self.members["flange"]
        regions = self._zones(self.piece_zone) | {
            f"{name} flange": self.pieces_of(flange == name) for name in ("deck", "bottom")
        }
        if self.topside_zone is not None:
            other = self._zones(self.topside_zone)
            regions |= {
                name: other[zone]
                for zone, name in BY_TOPSIDE.items()
                if (other[zone] != regions[zone]).any()
            }
        counted = self.region_m2_per_mm > 0
        return {name: region & counted for name, region in regions.items()}

    def _zones(self, zone: NDArray[np.object_]) -> dict[str, Bools]:
        plating = np.arange(len(zone)) < self.strip_count
        return {
            "deck zone": zone == "deck",
            "neutral-axis zone": (zone == "neutral axis") & plating,
            "bottom zone": zone == "bottom",
        }

    def flange_yield_mpa(self, flange: str) -> float:
        """The weakest steel of the `deck` or `bottom` flange, which sets its material factor."""
        for region in (f"{flange} flange", f"{flange} zone"):
            if self.regions[region].any():
                return float(self.piece_yield_mpa[self.regions[region]].min())
        return float(self.yield_mpa.min())

    def named(self, parts: Bools) -> str:
        return listed(self.parts["name"][parts].tolist())

    def has(self, *kinds: FaultKind) -> bool:
        return any(fault.kind in kinds for fault in self.faults)

    @property
    def steel_in_doubt(self) -> str:
        """Why no check may pass, or blank."""
        return MEND_GEOMETRY if self.has(FaultKind.STEEL) else ""

    @property
    def without_grade(self) -> str:
        """Why no strength can be worked out, or blank."""
        unknown = np.isnan(self.yield_mpa)
        if not unknown.any():
            return ""
        return f"The steel of {self.named(unknown)} is not known. Give a Grade, such as A or AH32."

    @property
    def without_cells(self) -> str:
        """Why there is no shear flow, or blank."""
        return MEND_GEOMETRY if self.has(FaultKind.GAP, FaultKind.STEEL) else ""

    @property
    def without_panels(self) -> str:
        """Why there is no buckling or ultimate strength, or blank."""
        span = "" if self.station.span_m > 0 else section_lacks("Span (m)")
        return " ".join(filter(None, [MEND_GEOMETRY * bool(self.faults), span, self.without_grade]))
