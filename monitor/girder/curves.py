"""Load-end shortening curves (UR S11A Annex 3, 2.3; ClassNK Part C Annex C32.2.8-1).

Lengths are in mm. `strain` is the shortening over the element's yield strain, and must be above
zero. Every figure that does not depend on the strain is worked out once, when a curve is made.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder.model import YOUNG_MPA
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.profiles import ProfileKind

_FULLY_EFFECTIVE = 1 / 1.25


@dataclass(frozen=True)
class Stiffened:
    """Stiffeners with their plating. The arrays broadcast against each other."""

    kind: Any  # ProfileKind values
    spacing_mm: Floats
    plate_mm: Floats
    web_height_mm: Floats
    web_mm: Floats
    flange_breadth_mm: Floats
    flange_mm: Floats
    span_mm: float
    plate_yield_mpa: Floats
    yield_mpa: Floats

    @property
    def flat_bar(self) -> Bools:
        return np.asarray(self.kind == ProfileKind.FLAT_BAR.value)

    @property
    def web_mm2(self) -> Floats:
        return self.web_height_mm * self.web_mm

    @property
    def flange_mm2(self) -> Floats:
        return self.flange_breadth_mm * self.flange_mm

    def own_moments(self) -> tuple[Floats, Floats, Floats]:
        """The profile's area, and its first and second moments about the plate's mid-plane."""
        web_z = (self.plate_mm + self.web_height_mm) / 2
        flange_z = self.web_height_mm + (self.plate_mm + self.flange_mm) / 2
        web, flange = self.web_mm2, self.flange_mm2
        second = web * (web_z**2 + self.web_height_mm**2 / 12)
        second = second + flange * (flange_z**2 + self.flange_mm**2 / 12)
        return web + flange, web * web_z + flange * flange_z, second


def torsional_buckling_mpa(given: Stiffened) -> Floats:
    """UR S11A Annex 2, 4.4.4."""
    height, web, breadth = given.web_height_mm, given.web_mm, given.flange_breadth_mm
    web_area, flange_area, flange = given.web_mm2, given.flange_mm2, given.flange_mm
    lever = height + flange / 2
    polar = web_area * height**2 / 3 + flange_area * lever**2
    twisting = (web**3 * (height - 0.63 * web) + flange**3 * (breadth - 0.63 * flange)) / 3
    tee = flange_area * (breadth * lever) ** 2 / 12
    angle = tee * (flange_area + 2.6 * web_area) / (flange_area + web_area)
    warping = np.where(given.kind == ProfileKind.TEE.value, tee, angle)
    warping = np.where(given.flat_bar, web_area**3 / 36, warping)
    give = 0.75 * given.spacing_mm / given.plate_mm**3 + height / web**3
    wave = (np.pi / given.span_mm) ** 2
    fixation = 1 + 1 / (wave * np.sqrt(warping * give))
    return np.asarray(YOUNG_MPA / polar * (fixation * wave * warping + 0.385 * twisting))


def stiffener_terms(given: Stiffened) -> Floats:
    """What `stiffener_stresses` needs, stacked on a new first axis."""
    plate_area = given.spacing_mm * given.plate_mm
    area, first, second = given.own_moments()
    whole = plate_area + area
    web_slender = given.web_height_mm / given.web_mm
    terms = (
        np.sqrt(YOUNG_MPA / given.plate_yield_mpa) * given.plate_mm / given.spacing_mm,
        np.sqrt(YOUNG_MPA / given.yield_mpa) / web_slender,
        # Areas and their moments, as shares of the whole element.
        plate_area / whole,
        area / whole,
        given.web_mm2 / whole,
        first / whole,
        second / whole,
        given.plate_mm**2 / 12,
        given.plate_mm / 2,
        given.plate_mm / 2 + given.web_height_mm + given.flange_mm,
        given.plate_yield_mpa,
        given.yield_mpa,
        given.yield_mpa / (4 * torsional_buckling_mpa(given)),
        given.yield_mpa * web_slender**2 / (4 * 160_000),
        np.float64(given.span_mm**2 / (4 * np.pi**2 * YOUNG_MPA)),
        given.flat_bar,
    )
    return np.array(np.broadcast_arrays(*terms), dtype=np.float64)


def _effective(stockiness: Floats) -> Floats:
    """The share of a plate's breadth that is effective, from 1/beta."""
    capped = np.minimum(stockiness, _FULLY_EFFECTIVE)
    return np.asarray(capped * (2.25 - 1.25 * capped))


def _critical(ratio: Floats) -> Floats:
    """Critical over yield stress, from yield x strain over four times the elastic stress."""
    # The two branches touch at one half. Beyond it the first is the elastic curve; short of it
    # the first is one half, and the second term makes it the Johnson parabola.
    knee = np.maximum(ratio, 0.5)
    return np.asarray(0.25 / knee + (knee - ratio))


def stiffener_stresses(terms: Floats, strain: Floats) -> tuple[Floats, Floats, Floats]:
    """Beam-column, torsional and web buckling, each still to be multiplied by min(strain, 1)."""
    (
        plate_stockiness, web_stockiness, plate, bar, web, first, second, plate_gyration,
        to_face, to_top, plate_yield, bar_yield, torsion, flat_web, column, flat_bar,
    ) = terms  # fmt: skip
    per_root = 1 / np.sqrt(strain)
    stockiness = plate_stockiness * per_root
    working = plate * _effective(stockiness)
    stiff = plate * np.minimum(stockiness, 1)

    axis = first / (stiff + bar)
    inertia = second + stiff * plate_gyration - first * axis
    plate_moment, bar_moment = stiff * (axis + to_face), bar * (to_top - axis)
    bent_yield = plate_yield + (bar_yield - plate_yield) * (
        bar_moment / (plate_moment + bar_moment)
    )
    area = bar + working
    squash = bent_yield * area
    beam_column = squash * _critical(column * strain * squash / inertia)

    plating = working * plate_yield
    torsional = plating + (bar * bar_yield) * _critical(torsion * strain)
    flanged = (bar - web) + web * _effective(web_stockiness * per_root)
    local = plating + bar_yield * np.where(flat_bar, bar * _critical(flat_web * strain), flanged)
    return beam_column, torsional, local


def plate_terms(
    spacing_mm: ArrayLike, aspect: ArrayLike, plate_mm: Floats, yield_mpa: Floats
) -> Floats:
    """What `plate_stress` needs. `aspect` is the frame spacing over the panel's longer side."""
    stockiness = np.sqrt(YOUNG_MPA / yield_mpa) * plate_mm / np.asarray(spacing_mm)
    return np.array(np.broadcast_arrays(stockiness, aspect, yield_mpa), dtype=np.float64)


def plate_stress(terms: Floats, strain: Floats) -> Floats:
    """A transversely stiffened plate, still to be multiplied by min(strain, 1).

    As printed, the first term turns negative for stocky plates; it is held at full breadth.
    """
    plate_stockiness, aspect, yield_mpa = terms
    stockiness = plate_stockiness / np.sqrt(strain)
    share = aspect * _effective(stockiness) + 0.1 * (1 - aspect) * (1 + stockiness**2) ** 2
    return np.asarray(yield_mpa * np.minimum(share, 1))
