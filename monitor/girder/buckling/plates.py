"""The capacity of a plate panel under hull-girder stress and shear.

ClassNK Part C Annex C32.2.7, 2.2; UR S11A Annex 2, 2; UR S35 Sec 5 [2.2].
Lengths are in mm, and compression is positive.
"""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder.buckling import factors
from monitor.girder.buckling.roots import MOST_USE
from monitor.vocabulary.arrays import Bools, Floats

HOLD_SIDE_FACTOR = 1.15  # F_tran, without tripping brackets
_FLAT_BEYOND = 2500  # radius over thickness


@dataclass(frozen=True)
class Plates:
    """One entry a panel. Its two edges are those that run fore and aft."""

    length_mm: Floats  # fore and aft
    breadth_mm: Floats  # from edge to edge
    thickness_mm: Floats
    yield_mpa: Floats
    edge_factor: Floats  # F_long
    free_edge: Bools  # the second edge is free
    hold_side: Bools  # the framed side of a single-skin bulk carrier (UR S35 Sec 3 [2.2.1])
    radius_mm: Floats
    single_field: Bools  # curved, and bounded by plane panels, as a bilge is
    safety: Floats  # S of UR S35

    @classmethod
    def of(
        cls,
        length_mm: ArrayLike,
        breadth_mm: ArrayLike,
        thickness_mm: ArrayLike,
        yield_mpa: ArrayLike,
        *,
        edge_factor: ArrayLike = 1.0,
        free_edge: ArrayLike = False,
        hold_side: ArrayLike = False,
        radius_mm: ArrayLike = np.inf,
        single_field: ArrayLike = False,
        safety: ArrayLike = 1.0,
    ) -> "Plates":
        """From plain figures. A panel is flat, and simply supported all round, unless told."""
        sizes = (length_mm, breadth_mm, thickness_mm, yield_mpa, edge_factor)
        kinds = (free_edge, hold_side, radius_mm, single_field, safety)
        return cls(*np.broadcast_arrays(*np.atleast_1d(*sizes, *kinds)))

    def __getitem__(self, chosen: Any) -> "Plates":
        return Plates(*(getattr(self, one.name)[chosen] for one in fields(self)))

    @property
    def transverse(self) -> Bools:
        """The hull-girder stress acts on its long edges."""
        return self.breadth_mm > self.length_mm + 1e-3

    @property
    def curved(self) -> Bools:
        return self.radius_mm <= _FLAT_BEYOND * self.thickness_mm

    @property
    def short_mm(self) -> Floats:
        return np.minimum(self.length_mm, self.breadth_mm)

    @property
    def aspect(self) -> Floats:
        return np.asarray(np.maximum(self.length_mm, self.breadth_mm) / self.short_mm)

    @property
    def exponent(self) -> Floats:
        return factors.interaction_exponent(self.short_mm, self.thickness_mm, self.yield_mpa)

    @property
    def curved_reductions(self) -> tuple[Floats, Floats]:
        return factors.curved_reductions(
            self.length_mm, self.radius_mm, self.thickness_mm, self.yield_mpa, self.single_field
        )

    def slenderness(self, factor: Floats) -> Floats:
        return factors.slenderness(factor, self.thickness_mm, self.short_mm, self.yield_mpa)


@dataclass(frozen=True)
class PlateBuckling:
    """The factors are those of the panel taken as plane."""

    stress_mpa: Floats  # the greater compression of its edges
    ratio: Floats  # psi
    factor: Floats  # K_x or K_y
    reduction: Floats  # C_x or C_y
    shear_factor: Floats
    shear_reduction: Floats
    in_shear: Floats  # the utilisation by shear alone
    utilisation: Floats


def plate_buckling(
    plates: Plates, first_mpa: ArrayLike, second_mpa: ArrayLike, shear_mpa: ArrayLike
) -> PlateBuckling:
    """Under the stresses at its two edges, and the shear at its middle: each (..., panels)."""
    first, second, shear, _ = np.broadcast_arrays(first_mpa, second_mpa, shear_mpa, plates.safety)
    stress = np.where(plates.hold_side, (first + second) / 2, np.maximum(first, second))
    uneven = (stress > 0) & ~plates.hold_side
    ratio = np.divide(np.minimum(first, second), stress, out=np.ones(stress.shape), where=uneven)

    factor, reduction = np.empty((2, *stress.shape))
    supported = ~plates.free_edge
    if (at := supported & ~plates.transverse).any():
        factor[..., at], reduction[..., at] = _on_short_edges(plates[at], ratio[..., at])
    if (at := supported & plates.transverse).any():
        factor[..., at], reduction[..., at] = _on_long_edges(plates[at], ratio[..., at])
    if (at := plates.free_edge).any():
        free_most = (second > first)[..., at]
        factor[..., at], reduction[..., at] = _outstand(plates[at], ratio[..., at], free_most)
    reduction = np.where(stress > 0, reduction, 1.0)
    shear_factor = _shear_factor(plates)
    shear_reduction = factors.shear_reduction(plates.slenderness(shear_factor))

    axial = stress * plates.safety / plates.yield_mpa
    sheared = np.abs(shear) * plates.safety * factors.ROOT_3 / plates.yield_mpa
    in_shear, exponent = sheared / shear_reduction, plates.exponent
    compressed = (np.abs(axial / reduction) ** exponent + in_shear**exponent) ** (1 / exponent)
    # In tension the first interaction formula is that of von Mises, and the fourth still holds.
    use = np.where(stress >= 0, compressed, np.maximum(np.hypot(axial, sheared), in_shear))
    if (at := plates.curved).any():
        axial_share, shear_share = plates[at].curved_reductions
        curved_shear = sheared[..., at] / shear_share
        curved = factors.curved_use(axial[..., at].clip(0) / axial_share, curved_shear)
        use[..., at] = np.minimum(use[..., at], curved)
        in_shear[..., at] = np.minimum(in_shear[..., at], curved_shear)
    in_shear, use = np.minimum(in_shear, MOST_USE), np.minimum(use, MOST_USE)
    return PlateBuckling(
        stress, ratio, factor, reduction, shear_factor, shear_reduction, in_shear, use
    )


def _on_short_edges(plates: Plates, ratio: Floats) -> tuple[Floats, Floats]:
    factor = plates.edge_factor * factors.short_edge_factor(ratio)
    return factor, factors.short_edge_reduction(plates.slenderness(factor), ratio)


def _on_long_edges(plates: Plates, ratio: Floats) -> tuple[Floats, Floats]:
    aspect, hold_side = plates.aspect, plates.hold_side
    factor = factors.long_edge_factor(aspect, ratio) * np.where(hold_side, HOLD_SIDE_FACTOR, 1.0)
    reduction = factors.long_edge_reduction(plates.slenderness(factor), factor, aspect, ratio)
    return factor, np.minimum(reduction * np.where(hold_side, factors.clamped_gain(aspect), 1), 1)


def _outstand(plates: Plates, ratio: Floats, free_most: Bools) -> tuple[Floats, Floats]:
    factor = factors.outstand_factor(plates.length_mm, plates.breadth_mm, ratio, free_most)
    return factor, factors.outstand_reduction(plates.slenderness(factor))


def _shear_factor(plates: Plates) -> Floats:
    free = factors.outstand_shear_factor(plates.aspect, plates.transverse)
    return np.where(plates.free_edge, free, factors.shear_factor(plates.aspect, plates.hold_side))
