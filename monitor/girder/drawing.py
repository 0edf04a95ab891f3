"""A section as a table to draw from: one row a drawn member."""

import numpy as np
import pandas as pd

from monitor.girder.analysis import Analysis
from monitor.girder.collapse import Collapse
from monitor.girder.measured import Measured
from monitor.girder.model import SectionModel
from monitor.girder.usage import Usage
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.profiles import ProfileKind

_IDENTITY = ["member_id", "member", "side", "name", "category", "zone", "stiffener", "profile"]


def outline_table(measured: Measured) -> pd.DataFrame:
    """Who each member is, its `part_ids`, its polyline `y_m` and `z_m`, and what it has lost.

    `as_built_mm`, `thickness_mm` and `loss_mm` are of the plate or the web; `loss_pct` is of the
    member's whole area. `estimated` marks a loss that is taken from like members.
    """
    model, members = measured.model, measured.model.members
    pieces = model.pieces
    main = np.searchsorted(model.part_ids, members["part_id"])
    flange = np.searchsorted(model.part_ids, members["flange_id"])
    thickness_mm = Analysis.of(measured).thickness_mm
    now, built = (
        np.bincount(pieces.lines.row, model.piece_mm(state)[0] * pieces.breadth_m)
        for state in (thickness_mm, model.as_built_mm)
    )
    lines = _polylines(model)
    pairs = members[["part_id", "flange_id"]].to_numpy().tolist()
    return members[_IDENTITY].assign(
        part_ids=pd.Series([tuple(dict.fromkeys(pair)) for pair in pairs], dtype=object),
        y_m=pd.Series([line[:, 0].tolist() for line in lines], dtype=object),
        z_m=pd.Series([line[:, 1].tolist() for line in lines], dtype=object),
        as_built_mm=model.as_built_mm[main],
        thickness_mm=thickness_mm[main],
        loss_mm=(model.as_built_mm - thickness_mm)[main],
        loss_pct=100 * (1 - now / built),
        estimated=~(measured.known[main] & measured.known[flange]) & ~np.isnan(now),
    )


def _polylines(model: SectionModel) -> list[Floats]:
    strips, bars, pieces = model.outline.strips, model.stiffeners, model.pieces.lines
    curved = (model.members["radius_m"] > 0).to_numpy()
    lines = {}
    for row in np.unique(strips.row).tolist():
        own = strips.row == row
        nodes = np.vstack([strips.start[own], strips.end[own][-1]])
        lines[row] = nodes if curved[row] else nodes[[0, -1]]
    for at, row in enumerate(bars.row.tolist()):
        one, other = pieces.start[bars.flange[at]], pieces.end[bars.flange[at]]
        points = [bars.foot[at], (one + other) / 2]
        if bars.kind[at] == ProfileKind.TEE:
            points += [one, other]
        elif bars.kind[at] != ProfileKind.FLAT_BAR:
            # The geometry does not say which way an angle points: draw it down, or else inboard.
            toes = (points[1] + other - one, points[1] + one - other)
            points.append(min(toes, key=lambda toe: toe[1] + abs(toe[0]) / 2))
        lines[row] = np.array(points)
    return [lines[row].round(4) for row in range(len(model.members))]


def _most_used(model: SectionModel, usages: list[Usage]) -> pd.DataFrame:
    """For each member: `stress_mpa`, `use` and `mode` of its most used item."""
    empty = Usage.of(np.empty(0, np.int64), np.nan, np.nan, "")
    items = pd.concat(
        pd.DataFrame({"row": u.row, "stress_mpa": u.value, "use": u.use, "mode": u.mode})
        for u in usages or [empty]
    )
    items = items.sort_values(["use", "stress_mpa"], ascending=False).drop_duplicates("row")
    return items.set_index("row").reindex(model.members.index)


def _sector_m2(state: Analysis) -> Floats:
    """For each member, its sector coordinate of the greatest size."""
    sector_m2, rows = state.torsion.sector_m2.ravel(), state.model.pieces.lines.row.repeat(2)
    order = np.lexsort((-np.abs(sector_m2), rows))
    return np.asarray(sector_m2[order][np.unique(rows[order], return_index=True)[1]])


def result_table(
    outline: pd.DataFrame, state: Analysis, collapses: dict[str, Collapse]
) -> pd.DataFrame:
    """`outline_table` with the state's stresses under the design loads, and its collapse.

    A use is the stress over its limit. NaN or blank: not checked, or never fails.
    """
    model = state.model
    bending, shear = _most_used(model, [state.bending]), _most_used(model, [state.shear])
    buckling = _most_used(model, list(state.buckling.values()))
    twisted, still_knm = state.section_torsion, state.loads.still_knm
    combined = _most_used(model, [twisted.all_round(still_knm)] if twisted else [])
    evaluated = _most_used(model, [twisted.evaluated(still_knm)] if twisted else [])
    table = outline.assign(
        sector_m2=_sector_m2(state),
        combined_mpa=combined["stress_mpa"],
        combined_use=combined["use"],
        evaluated_mpa=evaluated["stress_mpa"],
        evaluated_use=evaluated["use"],
        stress_mpa=bending["stress_mpa"],
        stress_use=bending["use"],
        shear_mpa=shear["stress_mpa"],
        shear_use=shear["use"],
        buckling_use=buckling["use"],
        buckling_mode=buckling["mode"].where(buckling["use"].notna(), ""),
    )
    for way in ("hogging", "sagging"):
        failures = collapses[way].failures if way in collapses else None
        for column, blank in (("mode", ""), ("order", np.nan), ("before_peak", False)):
            table[f"{way[:3]}_{column}"] = blank if failures is None else failures[column]
    return table
