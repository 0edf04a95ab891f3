"""How a section collapses: its moment-curvature curve, and which elements fail when and how."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from monitor.girder import curves
from monitor.girder.model import SectionModel
from monitor.girder.ultimate import Bending, Strength, strength
from monitor.vocabulary.arrays import Floats

YIELD_IN_TENSION, YIELD_IN_COMPRESSION = "yield in tension", "yield in compression"
PLATE_BUCKLING = "plate buckling"
_STIFFENER_MODES = ("beam-column buckling", "torsional buckling", "web buckling")
COLLAPSE_MODES = (*_STIFFENER_MODES, PLATE_BUCKLING, YIELD_IN_COMPRESSION, YIELD_IN_TENSION)

_CURVE_STEPS, _CURVE_STRIDE = 300, 4
_STRAINS = np.linspace(0.02, 1, 50)  # no curve rises beyond the yield strain


@dataclass(frozen=True)
class Collapse:
    """One way of bending. Curvatures and moments are magnitudes, from zero."""

    curvature_per_m: Floats
    moment_knm: Floats
    neutral_axis_m: Floats
    peak: int  # the point of the ultimate moment
    # For each of the model's members, by the first of its elements to pass its greatest load:
    # mode ("" if none does along the curve), curvature_per_m, order (from 1), before_peak.
    failures: pd.DataFrame


def collapse(model: SectionModel, thickness_mm: Floats, way: str) -> Collapse:
    """One state. Needs `not model.without_panels`."""
    steel = strength(model, thickness_mm)
    bending = Bending(steel, way)
    peak_step = int(bending.peak()[1][0])
    last = max(_CURVE_STEPS, peak_step)
    steps = np.union1d(np.arange(_CURVE_STRIDE, last + 1, _CURVE_STRIDE), peak_step)[None]
    axis_m, moment_knm = bending.balance(steps, bending.elastic_axis_m)
    curvature = np.r_[0.0, steps[0] * steel.step_per_m[0]]
    strain = np.zeros((len(curvature), len(bending.order)))
    strain[1:, bending.order] = bending.strain(steps, axis_m)[0]
    peak = int(np.searchsorted(steps[0], peak_step)) + 1
    return Collapse(
        curvature_per_m=curvature,
        moment_knm=np.r_[0.0, moment_knm[0]],
        neutral_axis_m=np.r_[steel.axis_m, bending.sign * axis_m[0]],
        peak=peak,
        failures=_failures(model, steel, curvature, strain, curvature[peak]),
    )


def _limits(steel: Strength) -> tuple[Floats, list[str]]:
    """The shortening at which each element carries most, and the curve that sets it."""
    elements, strains = steel.elements, _STRAINS[:, None]
    limit = np.ones(len(elements.z_m))
    modes = np.full(len(limit), YIELD_IN_COMPRESSION, dtype=object)
    by_mode = np.array(curves.stiffener_stresses(steel.stiffener_terms, strains))
    plates = curves.plate_stress(steel.plate_terms, strains)[None]
    for kind, stresses, names in (
        (elements.stiffened, by_mode, _STIFFENER_MODES),
        (elements.plates, plates, (PLATE_BUCKLING,)),
    ):
        load = stresses.min(axis=0) * strains
        # An elastic curve is level from the point of buckling: take the start of the level.
        top = (load >= 0.999 * load.max(axis=0)).argmax(axis=0)
        each = np.arange(len(top))
        buckles = load[top, each] < 0.999 * steel.yield_mpa[0, kind]
        limit[kind] = _STRAINS[top]
        weakest = np.array(names)[stresses[:, top, each].argmin(axis=0)]
        modes[kind] = np.where(buckles, weakest, YIELD_IN_COMPRESSION)
    return limit, modes.tolist()


def _failures(
    model: SectionModel, steel: Strength, curvature: Floats, strain: Floats, peak_per_m: float
) -> pd.DataFrame:
    limit, modes = _limits(steel)
    used = np.where(strain > 0, strain / limit, -strain)
    after, each = (used >= 1).argmax(axis=0), np.arange(len(limit))
    fails = after > 0
    rise = np.where(fails, used[after, each] - used[after - 1, each], 1)
    back = (used[after, each] - 1) / rise * (curvature[after] - curvature[after - 1])
    area = steel.elements.area
    terms = pd.DataFrame(
        {
            "row": steel.elements.lines.row,
            "mode": np.where(strain[after, each] > 0, modes, YIELD_IN_TENSION)[area.group],
            "curvature_per_m": (curvature[after] - back)[area.group],
        }
    )[fails[area.group] & (area.weight > 0)]
    first: pd.DataFrame = terms.sort_values("curvature_per_m", kind="stable").drop_duplicates("row")
    first = first.set_index("row").reindex(model.members.index)
    return first.assign(
        mode=first["mode"].fillna(""),
        # Rounded, so that a member and its mirror image share their rank.
        order=(first["curvature_per_m"] / peak_per_m).round(6).rank(method="dense"),
        before_peak=first["curvature_per_m"] <= peak_per_m * (1 + 1e-9),
    )
