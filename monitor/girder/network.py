"""The walls of a section as a network, which shear flow and torsion both solve."""

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder.model import SectionModel
from monitor.vocabulary.arrays import Floats, Ints


def node_levels(model: SectionModel, conductance: Floats, inflow: ArrayLike) -> Floats:
    """The level at each node that draws `inflow` into it. The first node's is nought.

    A strip carries its conductance times the rise from its start to its end.
    """
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import spsolve

    start, end = model.outline.nodes.T
    entries = np.concatenate([conductance, conductance, -conductance, -conductance])
    network = csc_array((entries, (np.r_[start, end, start, end], np.r_[start, end, end, start])))
    return np.asarray(np.r_[0.0, spsolve(network[1:, 1:], np.asarray(inflow)[1:])])


def node_points(model: SectionModel) -> Floats:
    """(y, z) of each node. Ends that only nearly meet must share one point, to enclose a cell."""
    outline = model.outline
    ends = np.stack([outline.strips.start, outline.strips.end], axis=1).reshape(-1, 2)
    sums = [np.bincount(outline.nodes.ravel(), along) for along in ends.T]
    return np.asarray(np.column_stack(sums) / outline.degree[:, None])


def standing_nodes(model: SectionModel) -> Ints:
    """The node of each stiffener. One that stands on no plate hangs on the nearest."""
    nodes = model.outline.foot_nodes.copy()
    floating = nodes < 0
    if floating.any():
        reach = node_points(model) - model.stiffeners.foot[floating, None]
        nodes[floating] = np.linalg.norm(reach, axis=2).argmin(axis=1)
    return nodes
