"""Made-up warping stresses, in place of a finite-element model of the container ship."""

from typing import Any

from hullmargin.demo.hull import Hull
from monitor.girder.torsion.inputs import WARPING

_AT_DECK_MPA = (-38.0, 30.0, -5.0, 4.0)


def with_warping(hull: Hull, geometry: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """They grow outboard, and change sign between the bilge and the deck."""
    if hull.form != "container ship":
        return geometry
    rows = []
    for row in geometry:
        outboard = (row["y1 (m)"] + row["y2 (m)"]) / hull.breadth_m
        share = outboard * ((row["z1 (m)"] + row["z2 (m)"]) / hull.depth_m - 1)
        pairs = zip(WARPING, _AT_DECK_MPA, strict=True)
        rows.append(row | {one.label: round(share * mpa, 1) for one, mpa in pairs})
    return rows
