"""Ultimate bending moment by the incremental-iterative method (UR S11A Annex 3).

The curves do not depend on the loading path. So, in place of walking up the rule's curvature
steps one by one, this balances a coarse set of them at once and closes in on the best.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder import curves
from monitor.girder.elements import Elements, divide
from monitor.girder.loads import HOG, SAG
from monitor.girder.model import YOUNG_MPA, SectionModel
from monitor.vocabulary.arrays import Floats, Ints

_STRIDES = (32, 8, 2, 1)  # in the rule's steps, each 1% of the deck's yield curvature
_COARSE = _STRIDES[0] * np.arange(1, 11)  # to just past the rule's three times first yield
_FURTHER = _STRIDES[0] * np.arange(10, 41)  # for a section that has not peaked by then
_ROUGH, _FINE = 3e-4, 1e-7  # force left unbalanced, as a share of the squash load
_MOST_ITERATIONS = 60
_ELEMENTS_AT_ONCE = 4_500  # states x elements: keeps the working arrays in the processor's cache
_TINY = 1e-12


@dataclass(frozen=True)
class Ultimate:
    """Magnitudes, one a state."""

    hog_knm: Floats
    sag_knm: Floats

    def of(self, way: str) -> Floats:
        return self.hog_knm if way == HOG else self.sag_knm


@dataclass(frozen=True)
class Strength:
    """The elements of a few states, as (states, elements), ready to be bent."""

    elements: Elements
    area_m2: Floats
    yield_mpa: Floats
    stiffener_terms: Floats
    plate_terms: Floats
    axis_m: Floats  # elastic, one a state
    step_per_m: Floats


def stiffened(model: SectionModel, thickness_mm: ArrayLike) -> curves.Stiffened:
    """The scantlings of each stiffener element, as (states, elements)."""
    elements, bars = divide(model), model.stiffeners
    at, solid_mm = elements.stiffener, model.solid_mm(thickness_mm)
    breadth_mm, plate_mm, plate_mpa = _plating(model, solid_mm, elements.stiffened)
    web, flange = bars.web[at], bars.flange[at]
    return curves.Stiffened(
        kind=bars.kind[at],
        spacing_mm=breadth_mm,
        plate_mm=plate_mm,
        web_height_mm=bars.web_height_mm[at],
        web_mm=solid_mm[:, web],
        flange_breadth_mm=bars.flange_breadth_mm[at],
        flange_mm=solid_mm[:, flange] * (bars.flange_breadth_mm[at] > 0),
        span_mm=1000 * model.station.span_m,
        plate_yield_mpa=plate_mpa,
        yield_mpa=np.minimum(model.piece_yield_mpa[web], model.piece_yield_mpa[flange]),
    )


def _plating(model: SectionModel, solid_mm: Floats, which: slice) -> tuple[Floats, Floats, Floats]:
    """Breadth, and the mean thickness and yield stress of mixed plating."""
    plating = divide(model).plating
    breadth_mm, area_mm2 = plating.total(1.0)[which], plating(solid_mm)[:, which]
    force_n = plating(solid_mm * model.piece_yield_mpa)[:, which]
    return breadth_mm, area_mm2 / breadth_mm, force_n / area_mm2


def strength(
    model: SectionModel, thickness_mm: ArrayLike, intact: Floats | float = 1.0
) -> Strength:
    """`intact` is the share of each element that damage has left."""
    elements, piece_mm = divide(model), model.piece_mm(thickness_mm)
    bars = stiffened(model, thickness_mm)
    _, plate_mm, plate_mpa = _plating(model, model.solid_mm(thickness_mm), elements.plates)
    area_m2 = elements.area(piece_mm)
    yield_mpa = np.divide(
        elements.area(piece_mm * model.piece_yield_mpa),
        area_m2,
        out=np.full_like(area_m2, model.yield_mpa.min()),
        where=area_m2 > 0,
    )
    # From the scantlings, so that a sniped stiffener keeps its place in the curve.
    plate_mm2, bar_mm2 = bars.spacing_mm * bars.plate_mm, bars.web_mm2 + bars.flange_mm2
    squash_n = plate_mm2 * bars.plate_yield_mpa + bar_mm2 * bars.yield_mpa
    yield_mpa[:, elements.stiffened] = squash_n / (plate_mm2 + bar_mm2)
    yield_mpa[:, elements.plates] = plate_mpa
    area_m2 = area_m2 * intact
    axis_m = area_m2 @ elements.z_m / area_m2.sum(axis=1)
    return Strength(
        elements=elements,
        area_m2=area_m2,
        yield_mpa=yield_mpa,
        stiffener_terms=curves.stiffener_terms(bars),
        plate_terms=curves.plate_terms(elements.spacing_mm, elements.aspect, plate_mm, plate_mpa),
        axis_m=axis_m,
        step_per_m=0.01 * model.flange_yield_mpa("deck") / YOUNG_MPA / (model.deck_z_m - axis_m),
    )


class Bending:
    """A few states bent one way. Steps and axes are arrays of (states, curvatures).

    Heights are measured away from the shortened flange, so that both ways are solved alike.
    Elements are held in `order`: lowest first within each kind, so that those that are
    shortened form the start of their kind, and the curves need be worked out for no others.
    """

    def __init__(self, steel: Strength, way: str) -> None:
        self.sign = 1 if way == HOG else -1
        height_m = self.sign * steel.elements.z_m
        self._bars, self._plates = steel.elements.stiffened, steel.elements.plates
        bars, plates = (np.argsort(height_m[kind]) for kind in (self._bars, self._plates))
        corners = np.arange(self._plates.stop, len(height_m))
        self.order = np.concatenate([bars, plates + self._plates.start, corners])
        self.height_m = height_m[self.order]
        self.step_per_m = steel.step_per_m[:, None]
        self.elastic_axis_m = self.sign * steel.axis_m[:, None]
        self._bar_terms = np.ascontiguousarray(steel.stiffener_terms[:, :, None, bars])
        self._plate_terms = np.ascontiguousarray(steel.plate_terms[:, :, None, plates])
        self._yield_mpa = np.ascontiguousarray(steel.yield_mpa[:, None, self.order])
        self._per_yield_strain = YOUNG_MPA / self._yield_mpa
        area_m2 = steel.area_m2[:, self.order]
        self._levers = np.stack([area_m2, area_m2 * self.height_m], axis=2)
        self._area_m2 = area_m2.sum(axis=1, keepdims=True)
        self._squash_mn = (steel.area_m2 * steel.yield_mpa).sum(axis=1, keepdims=True)

    def strain(self, steps: Ints | Floats, axis_m: Floats) -> Floats:
        """Each element's shortening over its yield strain."""
        strain = axis_m[..., None] - self.height_m
        strain *= (steps * self.step_per_m)[..., None]
        strain *= self._per_yield_strain
        return np.asarray(strain)

    def _resultants(self, steps: Ints | Floats, axis_m: Floats) -> tuple[Floats, Floats]:
        """The net compression in MN, and the moment about the axis in MNm."""
        strain = self.strain(steps, axis_m)
        edge = np.minimum(strain, 1)
        np.maximum(edge, -1, out=edge)
        stress = edge * self._yield_mpa
        for kind, terms in ((self._bars, self._bar_terms), (self._plates, self._plate_terms)):
            count = int(np.searchsorted(self.height_m[kind], axis_m.max()))
            if not count:
                continue
            live = np.s_[..., kind.start : kind.start + count]
            shortening = np.maximum(strain[live], _TINY)
            if kind is self._bars:
                column, torsional, web = curves.stiffener_stresses(terms[..., :count], shortening)
                least = np.minimum(np.minimum(column, torsional), web)
            else:
                least = curves.plate_stress(terms[..., :count], shortening)
            np.copyto(stress[live], least * edge[live], where=strain[live] > 0)
        sums = stress @ self._levers
        return sums[..., 0], axis_m * sums[..., 0] - sums[..., 1]

    def balance(
        self, steps: Ints | Floats, guess_m: Floats, tolerance: float = _FINE
    ) -> tuple[Floats, Floats]:
        """The neutral axis at each step, and the moment in kNm.

        Secant steps inside a bracket: softening makes the force uneven in the axis.
        """
        axis_m = guess_m + np.zeros(steps.shape)
        low_m = np.full_like(axis_m, self.height_m.min())
        high_m = np.full_like(axis_m, self.height_m.max())
        # Elastic at first; later only a core about the axis still takes more load.
        slope = self._area_m2 * YOUNG_MPA * self.step_per_m * np.minimum(steps, 70)
        force, moment = self._resultants(steps, axis_m)
        for iteration in range(_MOST_ITERATIONS):
            astray = np.abs(force) > tolerance * self._squash_mn
            unsettled = astray.any(axis=0)
            if not unsettled.any():
                break
            low_m = np.where(force < 0, axis_m, low_m)
            high_m = np.where(force > 0, axis_m, high_m)
            next_m = axis_m - force / slope
            secant = (next_m > low_m) & (next_m < high_m) & (iteration < 10 or iteration % 2 == 1)
            next_m = np.where(astray, np.where(secant, next_m, (low_m + high_m) / 2), axis_m)
            next_force, live = force.copy(), np.s_[:, unsettled]
            next_force[live], moment[live] = self._resultants(steps[live], next_m[live])
            with np.errstate(divide="ignore", invalid="ignore"):
                measured = (next_force - force) / (next_m - axis_m)
            slope = np.where(measured > 0, measured, slope / 4)
            axis_m, force = next_m, next_force
        return axis_m, 1000 * moment

    def peak(self) -> tuple[Floats, Ints]:
        """Each state's ultimate moment in kNm, and the step at which it is reached."""
        moment_knm, step = self._climb(_COARSE)
        rising = step >= _COARSE[-1]
        if rising.any():
            later_knm, later_step = self._climb(_FURTHER)
            moment_knm = np.where(rising, later_knm, moment_knm)
            step = np.where(rising, later_step, step)
        return moment_knm, step

    def _climb(self, coarse: Ints) -> tuple[Floats, Ints]:
        steps = np.tile(coarse, (len(self.step_per_m), 1))
        axis_m, moment_knm = self.balance(steps, self.elastic_axis_m, _ROUGH)
        state = np.arange(len(steps))[:, None]
        for wide, stride in pairwise(_STRIDES):
            best = moment_knm.argmax(axis=1)[:, None]
            around = np.clip(best + np.array([-1, 0, 1]), 0, steps.shape[1] - 1)
            before_m, at_m, after_m = np.split(axis_m[state, around], 3, axis=1)
            offsets = np.arange(stride - wide, wide, stride)
            guess_m = at_m + (np.where(offsets < 0, before_m, after_m) - at_m) * abs(offsets) / wide
            steps = np.clip(steps[state, best] + offsets, 1, _FURTHER[-1])
            axis_m, moment_knm = self.balance(steps, guess_m, _FINE if stride == 1 else _ROUGH / 10)
        return moment_knm.max(axis=1), steps[state[:, 0], moment_knm.argmax(axis=1)]


def ultimate_moment(
    model: SectionModel, thickness_mm: ArrayLike, way: str, intact: Floats | None = None
) -> Floats:
    """One way alone. `intact` is (states, elements): the share of each that damage has left."""
    return _solve(model, thickness_mm, (way,), intact)[0]


def ultimate_moments(model: SectionModel, thickness_mm: ArrayLike) -> Ultimate:
    """NaN for a state with an unknown thickness, and for all if `model.without_panels`."""
    return Ultimate(*_solve(model, thickness_mm, (HOG, SAG), None))


def _solve(
    model: SectionModel, thickness_mm: ArrayLike, ways: tuple[str, ...], intact: Floats | None
) -> list[Floats]:
    states = np.atleast_2d(np.asarray(thickness_mm, dtype=np.float64))
    moments = [np.full(len(states), np.nan) for _ in ways]
    if model.without_panels:
        return moments
    solvable = np.flatnonzero(np.isfinite(states).all(axis=1))
    at_once = max(_ELEMENTS_AT_ONCE // len(divide(model).z_m), 1)
    for first in range(0, len(solvable), at_once):
        some = solvable[first : first + at_once]
        steel = strength(model, states[some], 1.0 if intact is None else intact[some])
        for way, moment_knm in zip(ways, moments, strict=True):
            moment_knm[some] = Bending(steel, way).peak()[0]
    return moments
