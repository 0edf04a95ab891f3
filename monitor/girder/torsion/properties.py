"""Sector coordinates, shear centre, and torsion and warping constants, by thin-wall theory.

Under a unit rate of twist, a wall warps by twice the area that it sweeps about the pole, less its
shear strain. The flows that cause that strain balance at every node, which gives one equation a
node for any number of cells, open or closed.
"""

import math
from dataclasses import dataclass

import numpy as np

from monitor.girder.model import SectionModel
from monitor.girder.network import node_levels, node_points, standing_nodes
from monitor.girder.outline import cross
from monitor.girder.properties import piece_areas_m2
from monitor.vocabulary.arrays import Bools, Floats

_SLIT = 1e-9  # of its thickness: a wall that closes no cell, but keeps the network in one piece
_HATCHWAY = 0.1  # of the breadth: a narrower opening only weakens its wall


@dataclass(frozen=True)
class Torsion:
    shear_centre_y_m: float  # to port
    shear_centre_z_m: float  # above the baseline
    torsion_m4: float
    warping_m6: float
    sector_m2: Floats  # (pieces, 2): at each end, about the shear centre, with a mean of nought


def torsion_properties(model: SectionModel, thickness_mm: Floats) -> Torsion:
    """One state. All NaN if `model.without_cells`."""
    if model.without_cells or np.isnan(thickness_mm).any():
        unknown = np.full((len(model.pieces.part), 2), np.nan)
        return Torsion(math.nan, math.nan, math.nan, math.nan, unknown)
    thickness_m, area_m2 = (
        model.piece_mm(thickness_mm)[0] / 1000,
        piece_areas_m2(model, thickness_mm),
    )
    points = node_points(model)
    node_m2, cells_m4 = _warping_about_origin(model, points, thickness_m[: model.strip_count])
    ends, about_origin_m2 = _along_pieces(model, points, node_m2)

    # Moving the pole to (y0, z0) takes y0 z - z0 y off the warping. About the shear centre, what
    # is left gives no axial force and no bending moment.
    fields = np.stack([np.ones_like(about_origin_m2), ends[..., 0], ends[..., 1], about_origin_m2])
    products = _integrals(fields, area_m2[0])
    mean_m2, minus_z0_m, y0_m = np.linalg.solve(products[:3, :3], products[:3, 3])
    sector_m2 = about_origin_m2 - mean_m2 - minus_z0_m * ends[..., 0] - y0_m * ends[..., 1]
    walls_m4 = area_m2[0] @ thickness_m**2 / 3
    return Torsion(
        shear_centre_y_m=float(y0_m),
        shear_centre_z_m=float(-minus_z0_m),
        torsion_m4=float(cells_m4 + walls_m4),
        warping_m6=float(_integrals(sector_m2[None], area_m2[0])[0, 0]),
        sector_m2=sector_m2,
    )


def _slit_members(model: SectionModel) -> Bools:
    """Plating that closes no cell: what is not continuous, and a deck across a hatchway."""
    members = model.members
    broken = ~members["continuous"].to_numpy() & ~members["corrugated"].to_numpy()
    opened = members["opening_m"].to_numpy() >= _HATCHWAY * model.breadth_m
    return np.asarray(broken | opened)


def _warping_about_origin(
    model: SectionModel, points: Floats, thickness_m: Floats
) -> tuple[Floats, float]:
    """At each node; and the torque that the closed cells carry."""
    strips, (start, end) = model.outline.strips, model.outline.nodes.T
    share = np.where(_slit_members(model)[strips.row], _SLIT, model.shear_share)
    conductance = thickness_m * share / strips.length_m
    swept_m2 = cross(points[start], points[end])
    unwarped = conductance * swept_m2
    inflow = np.bincount(end, unwarped, len(points)) - np.bincount(start, unwarped, len(points))
    node_m2 = node_levels(model, conductance, inflow)
    strain_m2 = swept_m2 - (node_m2[end] - node_m2[start])
    return node_m2, float(conductance @ strain_m2**2)


def _along_pieces(model: SectionModel, points: Floats, node_m2: Floats) -> tuple[Floats, Floats]:
    """Both ends of each piece, and the warping there. A stiffener is an open branch."""
    lines, bars, nodes = model.pieces.lines, model.stiffeners, model.outline.nodes
    feet = standing_nodes(model)
    foot, foot_m2 = points[feet, None], node_m2[feet, None]
    webs, flanges = (
        np.stack([lines.start[at], lines.end[at]], axis=1) for at in (bars.web, bars.flange)
    )
    face = flanges.mean(axis=1, keepdims=True)
    web_m2 = foot_m2 + cross(foot, webs)
    flange_m2 = foot_m2 + cross(foot, face) + cross(face, flanges)
    return np.vstack([points[nodes], webs, flanges]), np.vstack([node_m2[nodes], web_m2, flange_m2])


def _integrals(fields: Floats, area_m2: Floats) -> Floats:
    """Of each field times each other, over the steel. Fields are linear between a piece's ends."""
    middle, rise = fields.mean(axis=2), fields[..., 1] - fields[..., 0]
    return np.asarray((middle * area_m2) @ middle.T + (rise * area_m2) @ rise.T / 12)
