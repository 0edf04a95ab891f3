"""Everything that can be worked out for one section in one state, each thing when first asked."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from monitor.girder import residual
from monitor.girder.buckling.s11 import Buckling
from monitor.girder.buckling.section import SectionBuckling, hull_girder_stresses
from monitor.girder.loads import HOG, SAG, LoadRule, Loads, section_loads
from monitor.girder.measured import Measured
from monitor.girder.model import SectionModel
from monitor.girder.properties import Properties, section_properties
from monitor.girder.shear import ShearFlow, shear_flow
from monitor.girder.torsion.properties import Torsion, torsion_properties
from monitor.girder.torsion.section import SectionTorsion, torsion_is_on
from monitor.girder.ultimate import ultimate_moments
from monitor.girder.usage import Usage
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.grades import material_factor

WAYS = (HOG, SAG)
PLATES, SHEAR, LONGITUDINALS = "Plate buckling", "Shear buckling", "Buckling of longitudinals"


@dataclass(frozen=True, eq=False)
class Analysis:
    """What cannot be told is NaN. `measured` is given when the state comes from gauging."""

    model: SectionModel
    thickness_mm: Floats
    measured: Measured | None = None

    @classmethod
    def of(cls, measured: Measured) -> "Analysis":
        unknown = np.full(len(measured.model.parts), np.nan)
        thickness_mm = unknown if measured.thickness_mm is None else measured.thickness_mm
        return cls(measured.model, thickness_mm, measured)

    @property
    def known(self) -> bool:
        return not np.isnan(self.thickness_mm).any()

    @property
    def solvable(self) -> bool:
        return self.known and not self.model.without_panels

    @cached_property
    def loads(self) -> Loads:
        return section_loads(self.model.ship, self.model.station)

    @cached_property
    def properties(self) -> Properties:
        return section_properties(self.model, self.thickness_mm)

    @cached_property
    def flow(self) -> ShearFlow:
        return shear_flow(self.model, self.thickness_mm)

    @cached_property
    def ultimate_knm(self) -> dict[str, float]:
        ultimate = ultimate_moments(self.model, self.thickness_mm)
        return {way: float(ultimate.of(way)[0]) for way in WAYS}

    @property
    def design_moment_knm(self) -> float:
        """The greater of hogging and sagging; NaN unless both are known."""
        return float(np.max([self.loads.moment_knm(way) for way in WAYS]))

    @cached_property
    def piece_modulus_m3(self) -> Floats:
        """At each piece's end further from the axis. Infinite if it carries nothing."""
        lines, section = self.model.pieces.lines, self.properties
        lever_m = np.column_stack([lines.start[:, 1], lines.end[:, 1]]) - section.neutral_axis_m
        if self.loads.rule is not LoadRule.S11A:
            # These rules judge what stands above the deck at the equivalent deck line.
            lever_m = np.minimum(lever_m, section.deck_lever_m)
        lever_m = np.abs(lever_m).max(axis=1) * (self.model.pieces.carries > 0)
        with np.errstate(divide="ignore"):
            return np.asarray(section.inertia_m4 / lever_m)

    @cached_property
    def bending(self) -> Usage:
        """By piece."""
        stress_mpa = self.design_moment_knm / (1000 * self.piece_modulus_m3)
        limit_mpa = self.loads.bending_mpa / material_factor(self.model.piece_yield_mpa)
        return Usage.of(self.model.pieces.lines.row, stress_mpa, limit_mpa, "")

    @cached_property
    def shear(self) -> Usage:
        """By strip."""
        yield_mpa = self.model.piece_yield_mpa[: self.model.strip_count]
        limit_mpa = self.loads.shear_mpa / material_factor(yield_mpa)
        stress_mpa = self.flow.stress_mpa(self.loads.shear_kn)
        return Usage.of(self.model.outline.strips.row, stress_mpa, limit_mpa, "")

    @cached_property
    def panels(self) -> Buckling:
        """By UR S11.5."""
        return Buckling(self.model, self.thickness_mm)

    def buckling_under(self, moments_knm: Mapping[str, float]) -> SectionBuckling:
        """By UR S11A or S35. Without a still-water shear force, the wave's alone is taken."""
        loads = self.loads
        force_kn = float(np.fmax(loads.shear_kn, loads.heading_factor * loads.wave_shear_kn))
        stresses = hull_girder_stresses(
            self.model, self.properties, self.flow, moments_knm, force_kn
        )
        return SectionBuckling(self.model, self.thickness_mm, loads.rule, stresses)

    @cached_property
    def section_buckling(self) -> SectionBuckling | None:
        """Under the design loads. None for a ship under UR S11, or where it cannot be told."""
        if self.loads.rule is LoadRule.S11 or not self.solvable or self.loads.no_moment(*WAYS):
            return None
        return self.buckling_under({way: self.loads.moment_knm(way) for way in WAYS})

    @cached_property
    def buckling(self) -> dict[str, Usage]:
        """By kind of check. Empty where it cannot be told."""
        if found := self.section_buckling:
            return {
                PLATES: found.plate_usage,
                LONGITUDINALS: found.bar_usage,
                SHEAR: found.shear_usage,
            }
        if not self.solvable or self.loads.rule is not LoadRule.S11:
            return {}
        moments_knm = [self.loads.moment_knm(way) for way in WAYS]
        return {
            PLATES: self.panels.plates(*moments_knm),
            LONGITUDINALS: self.panels.longitudinals(*moments_knm),
            SHEAR: self.panels.plates_in_shear(self.shear.value),
        }

    @cached_property
    def torsion(self) -> Torsion:
        return torsion_properties(self.model, self.thickness_mm)

    @cached_property
    def torsion_in_waves(self) -> SectionTorsion | None:
        """None unless she is a container ship whose torsion is to be checked, and can be."""
        model, loads = self.model, self.loads
        wanted = loads.rule is LoadRule.S11A and torsion_is_on(model)
        if not (wanted and self.known) or model.without_cells or loads.no_waves:
            return None
        return SectionTorsion(model, self.thickness_mm, loads, self.properties, self.torsion)

    @property
    def section_torsion(self) -> SectionTorsion | None:
        """The same, if the section has both its still-water moments too."""
        return None if self.loads.no_moment(*WAYS) else self.torsion_in_waves

    @cached_property
    def residuals(self) -> list[residual.Residual]:
        """For ships under CSR, which alone asks for them."""
        if self.loads.rule is not LoadRule.CSR or not self.solvable:
            return []
        return [
            residual.residual_strength(self.model, self.thickness_mm, damages, way)
            for damages in (residual.collisions(self.model), residual.groundings(self.model))
            for way in WAYS
        ]
