"""Buckling of plates and longitudinals under hull-girder loads (UR S11.5; ClassNK Part C 15.4).

Thicknesses are used as they are given. The rule's standard deductions stand for wastage to come,
which a gauged or net thickness already contains.
"""

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder import inputs
from monitor.girder.corrections.openings import opening_factors
from monitor.girder.curves import Stiffened
from monitor.girder.elements import divide
from monitor.girder.model import YOUNG_MPA, SectionModel
from monitor.girder.panels import find_panels
from monitor.girder.properties import section_properties
from monitor.girder.ultimate import stiffened
from monitor.girder.usage import Usage
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.grades import material_factor
from monitor.vocabulary.profiles import ProfileKind

LEAST_STRESS_MPA = 30.0  # over the material factor
STIFFENER_FACTOR = 1.1
_FRAME_FACTOR = {"flat bar": 1.05, "bulb": 1.10, "angle or tee": 1.21, "floor": 1.3}


def critical_mpa(elastic_mpa: ArrayLike, yield_mpa: ArrayLike) -> Floats:
    """S11.5.3: the elastic stress, corrected for plasticity."""
    elastic, limit = np.asarray(elastic_mpa), np.asarray(yield_mpa)
    return np.asarray(np.where(elastic <= limit / 2, elastic, limit * (1 - limit / (4 * elastic))))


def plate_elastic_mpa(factor: ArrayLike, plate_mm: ArrayLike, short_mm: ArrayLike) -> Floats:
    """S11.5.2.1."""
    return np.asarray(0.9 * YOUNG_MPA * np.asarray(factor) * np.divide(plate_mm, short_mm) ** 2)


def stiffener_elastic_mpa(bars: Stiffened, stress_mpa: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """S11.5.2.2: column, torsional and web buckling."""
    height, web = bars.web_height_mm, bars.web_mm
    breadth, flange = bars.flange_breadth_mm, bars.flange_mm
    area, first, second = bars.own_moments()
    plate_area = bars.spacing_mm * bars.plate_mm
    area = area + plate_area
    inertia = second + plate_area * bars.plate_mm**2 / 12 - first**2 / area
    column = 10 * YOUNG_MPA * inertia / (area * bars.span_mm**2)

    twisting = (height * web**3 + flange**3 * (breadth - 0.63 * flange)) / 3
    polar = height**2 * (bars.web_mm2 / 3 + bars.flange_mm2)
    tee = flange * breadth**3 * height**2 / 12
    spread = flange * (breadth**2 + 2 * breadth * height + 4 * height**2)
    angle = breadth**3 * height**2 / (12 * (breadth + height) ** 2)
    angle = angle * (spread + 3 * web * breadth * height)
    warping = np.where(bars.kind == ProfileKind.TEE.value, tee, angle)
    warping = np.where(bars.flat_bar, bars.web_mm2**3 / 36, warping)
    spare = 1 - np.asarray(stress_mpa) / plate_elastic_mpa(4, bars.plate_mm, bars.spacing_mm)
    plate = np.maximum(spare, np.where(bars.flat_bar, 0, 0.1)) * bars.plate_mm**3
    spring = YOUNG_MPA * plate / (3 * (bars.spacing_mm + 1.33 * plate * height / web**3))
    restraint = spring * bars.span_mm**4 / (np.pi**4 * YOUNG_MPA * warping)
    waves = np.maximum(np.ceil((np.sqrt(1 + 4 * np.sqrt(restraint)) - 1) / 2), 1)
    bending = (np.pi / bars.span_mm) ** 2 * warping * (waves**2 + restraint / waves**2)
    torsional = YOUNG_MPA * (bending + 0.385 * twisting) / polar
    return column, torsional, 3.8 * YOUNG_MPA * (web / height) ** 2


class Buckling:
    """One thickness state, to be tried under any loads. Needs `not model.without_panels`."""

    def __init__(self, model: SectionModel, thickness_mm: Floats) -> None:
        self._model = model
        section = section_properties(model, thickness_mm)
        self._axis_m, self._inertia_m4 = section.neutral_axis_m[0], section.inertia_m4[0]
        self._bars = stiffened(model, thickness_mm)
        found, count = find_panels(model), model.strip_count
        self._panel = found.of_strip
        breadth_m, length_m, transverse, outstand, rounded = np.array(
            [(p.breadth_m, p.length_m, p.transverse, p.outstand, p.rounded) for p in found.panels]
        )[self._panel].T
        self._transverse, self._outstand = transverse > 0, outstand > 0
        self._breadth_mm, self._length_mm = 1000 * breadth_m, 1000 * length_m
        self._opening = opening_factors(model, breadth_m, length_m)
        self._short_mm = np.minimum(self._breadth_mm, self._length_mm)
        self._aspect = self._short_mm / np.maximum(self._breadth_mm, self._length_mm)
        # Between frames each strake buckles on its own; between longitudinals, the whole panel.
        own_mm = model.solid_mm(thickness_mm)[0, :count]
        area = np.bincount(self._panel, own_mm * model.outline.strips.length_m)[self._panel]
        self._plate_mm = np.where(self._transverse, own_mm, area / breadth_m)
        flat = (rounded == 0) & (model.pieces.carries[:count] > 0)
        self._yield_mpa = np.where(flat, model.piece_yield_mpa[:count], np.nan)
        frames = [inputs.FRAME_TYPE.of(given) or "flat bar" for given in model.members["inputs"]]
        factors = np.array([_FRAME_FACTOR[str(frame)] for frame in frames])
        self._frame_factor = factors[model.outline.strips.row]

    def _compression_mpa(self, z_m: Floats, hog_knm: float, sag_knm: float) -> Floats:
        lever_m = z_m - self._axis_m
        moment_knm = np.where(lever_m > 0, sag_knm, hog_knm)
        return np.asarray(np.abs(lever_m) * moment_knm / (1000 * self._inertia_m4))

    def plates(self, hog_knm: float, sag_knm: float) -> Usage:
        strips = self._model.outline.strips
        z_m = np.column_stack([strips.start[:, 1], strips.end[:, 1]])
        top_m, bottom_m = np.full((2, self._panel.max() + 1), [[-np.inf], [np.inf]])
        np.maximum.at(top_m, self._panel, z_m.max(axis=1))
        np.minimum.at(bottom_m, self._panel, z_m.min(axis=1))
        edges_m = np.column_stack([top_m, bottom_m])[self._panel]
        edges = self._compression_mpa(edges_m, hog_knm, sag_knm)
        levers_m = np.abs(edges_m - self._axis_m)
        # The formulae stop at a stress ratio of 0, which is safe for a panel across the axis.
        one_side = (edges_m - self._axis_m).prod(axis=1) > 0
        ratio = np.where(one_side, levers_m.min(axis=1) / (levers_m.max(axis=1) + 1e-12), 0)
        own = self._compression_mpa(z_m, hog_knm, sag_knm).max(axis=1)
        stress = np.where(self._transverse, own, edges.max(axis=1))
        stress = np.maximum(stress, LEAST_STRESS_MPA / material_factor(self._yield_mpa))

        across = self._frame_factor * (1 + self._aspect**2) ** 2 * 2.1
        factor = np.where(self._transverse, across, 8.4) / (ratio + 1.1)
        elastic = plate_elastic_mpa(factor, self._plate_mm, self._short_mm)
        # S11 has no case for a free edge: this is UR S11A Annex 2, case 3, under even stress.
        free = 0.425 + (self._breadth_mm / self._length_mm) ** 2
        free_edge = plate_elastic_mpa(free, self._plate_mm, self._breadth_mm)
        elastic = self._opening * np.where(self._outstand, free_edge, elastic)
        limit = critical_mpa(elastic, self._yield_mpa)
        return Usage.of(strips.row, stress, limit, self._mode("plate in compression"))

    def _mode(self, mode: str) -> ArrayLike:
        return np.where(self._opening < 1, f"{mode}, at its opening (ClassNK C15.4.3)", mode)

    def plates_in_shear(self, stress_mpa: Floats) -> Usage:
        elastic = plate_elastic_mpa(5.34 + 4 * self._aspect**2, self._plate_mm, self._short_mm)
        limit = critical_mpa(self._opening * elastic, self._yield_mpa / np.sqrt(3))
        return Usage.of(
            self._model.outline.strips.row, stress_mpa, limit, self._mode("plate in shear")
        )

    def longitudinals(self, hog_knm: float, sag_knm: float) -> Usage:
        model, bars = self._model, self._bars
        at = divide(model).stiffener
        stress = self._compression_mpa(model.stiffeners.foot[at, 1], hog_knm, sag_knm)
        stress = np.maximum(stress, LEAST_STRESS_MPA / material_factor(bars.yield_mpa))
        elastic = np.concatenate(stiffener_elastic_mpa(bars, stress))
        factors = np.array([[STIFFENER_FACTOR], [STIFFENER_FACTOR], [1.0]])
        limits = critical_mpa(elastic, bars.yield_mpa) / factors
        carries = model.pieces.carries[model.stiffeners.web[at]] > 0
        modes = np.array(["column mode", "torsional mode", "web mode"])[limits.argmin(axis=0)]
        limit = np.where(carries, limits.min(axis=0), np.nan)
        return Usage.of(model.stiffeners.row[at], stress, limit, modes)
