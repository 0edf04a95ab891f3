"""Shear flow in a section of any number of cells (UR S11A Annex 1; ClassNK Annex C32.2.3-4)."""

from dataclasses import dataclass

import numpy as np

from monitor.girder.model import SectionModel
from monitor.girder.network import node_levels, standing_nodes
from monitor.girder.properties import piece_areas_m2, section_properties
from monitor.vocabulary.arrays import Floats, Ints


@dataclass(frozen=True)
class ShearFlow:
    """For a unit upward force. One entry a strip; positive from its start to its end."""

    start_per_m: Floats
    mean_per_m: Floats
    end_per_m: Floats
    peak_per_m: Floats  # magnitude
    thickness_mm: Floats  # that carries it: less openings, and less for corrugations

    def stress_mpa(self, force_kn: float) -> Floats:
        return force_kn * self.peak_per_m / self.thickness_mm

    def at(self, strip: Ints, share: Floats) -> Floats:
        """The flow that far along these strips. It runs as a parabola."""
        start, end = self.start_per_m[strip], self.end_per_m[strip]
        bulge = 6 * (self.mean_per_m[strip] - (start + end) / 2)
        return start + share * (end - start) + bulge * share * (1 - share)


def shear_flow(model: SectionModel, thickness_mm: Floats) -> ShearFlow:
    """One state. All NaN if `model.without_cells`.

    The rule slits each cell and asks that q/t sums to zero round it. That is the same as asking
    that each strip's sum of q/t is the difference of one figure at its two nodes, which is solved
    for here: no cell has to be traced.
    """
    strips, count = model.outline.strips, model.strip_count
    carrying_mm = model.piece_mm(thickness_mm)[0, :count] * model.shear_share
    if model.without_cells or np.isnan(thickness_mm).any():
        unknown = np.full(count, np.nan)
        return ShearFlow(unknown, unknown, unknown, unknown, carrying_mm)
    section = section_properties(model, thickness_mm)
    axis_m = section.neutral_axis_m[0]
    per_m = piece_areas_m2(model, thickness_mm)[0] / section.inertia_m4[0]
    # The rate at which the flow falls, for a whole strip, at its start and at its end.
    first = per_m[:count] * (strips.start[:, 1] - axis_m)
    last = per_m[:count] * (strips.end[:, 1] - axis_m)
    start_over_mean, end_under_mean = (2 * first + last) / 6, (first + 2 * last) / 6

    start, end = model.outline.nodes.T
    size = len(model.outline.degree)
    drawn_off = np.bincount(start, start_over_mean, size) + np.bincount(end, end_under_mean, size)
    lumps = (per_m * (model.pieces.centre[:, 1] - axis_m))[count:]
    drawn_off = drawn_off + np.bincount(np.tile(standing_nodes(model), 2), lumps, size)

    conductance = carrying_mm / strips.length_m
    warping = node_levels(model, conductance, drawn_off)
    mean = conductance * (warping[end] - warping[start])
    at_start, at_end = mean + start_over_mean, mean - end_under_mean
    # Between its ends, the flow peaks where the strip crosses the neutral axis.
    crossing = np.divide(first, first - last, out=np.zeros(count), where=first * last < 0)
    peak = np.abs([at_start, at_end, at_start - first * crossing / 2]).max(axis=0)
    return ShearFlow(at_start, mean, at_end, peak, carrying_mm)
