"""Made-up warping stresses, in place of a finite-element model of the container ship."""

from hullmargin.demo.hull import Hull
from monitor.girder.torsion.inputs import WARPING
from monitor.hull.lines import Line

_AT_DECK_MPA = (-38.0, 30.0, -5.0, 4.0)


def warping(hull: Hull, line: Line) -> dict[str, float]:
    """They grow outboard, and change sign between the bilge and the deck."""
    if hull.form != "container ship":
        return {}
    (y1, z1), (y2, z2) = line.start, line.end
    share = (y1 + y2) / hull.breadth_m * ((z1 + z2) / hull.depth_m - 1)
    pairs = zip(WARPING, _AT_DECK_MPA, strict=True)
    return {one.label: round(share * mpa, 1) for one, mpa in pairs}
