"""The panels of a transverse section, and the strakes that are laid on them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from monitor.hull import columns as c
from monitor.hull.lines import Line, Point
from monitor.hull.model import Cell, Faults, Said, by_name, holds, said_at
from monitor.hull.pieces import Cut, Shape, Trace
from monitor.vocabulary.messages import nearest
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Category, Side

ON_CENTRELINE_M = 1e-6
_SLIVER_M = 0.02  # a seam this near a corner is at the corner
_ROUNDING_M = 0.05  # by which the breadths on a drawing may miss the girth
_OF_THE_PANEL = (c.PANEL, c.FROM_CORNER, c.TO_CORNER, c.RADIUS, c.PLATING, c.STRAKES)


class Corners:
    def __init__(self, rows: list[Said], faults: Faults) -> None:
        self._faults = faults
        self.named = by_name(rows, c.CORNER, faults)
        for first, *_ in self.named.values():
            for column in (c.Y, c.Z):
                if not first.has(column):
                    faults.add(first.cell(column), f"{column.heading} is blank. Give it.")
        heights_m = [row.number(c.Z) for row in rows if row.has(c.Z)] or [0]
        self.middle_z_m = (min(heights_m) + max(heights_m)) / 2

    def at(self, name: str, frame: float, asked_by: Cell) -> Point | None:
        rows = self.named.get(name_key(name))
        if rows is None:
            hint = nearest(name, [own[0].text(c.CORNER) for own in self.named.values()])
            missing = f"Corners has no '{name}'. Add it there, or correct the name.{hint}"
            self._faults.add(
                asked_by, missing if name else f"{asked_by.heading} is blank. Give it."
            )
            return None
        said = said_at(rows, frame)
        return (said.number(c.Y), said.number(c.Z)) if said.has(c.Y) and said.has(c.Z) else None


@dataclass(frozen=True)
class Panel:
    name: str
    line: Line
    side: str
    said: Said


def panel_at(rows: list[Said], frame: float, corners: Corners, faults: Faults) -> Panel | None:
    said = said_at(rows, frame)
    start, end = (
        corners.at(said.text(column), frame, said.cell(column))
        for column in (c.FROM_CORNER, c.TO_CORNER)
    )
    if start is None or end is None:
        return None
    chord_m, radius_m = math.dist(start, end), said.number(c.RADIUS)
    if chord_m < _SLIVER_M:
        faults.add(said.cell(c.TO_CORNER), "Its two corners are at one point. Correct one of them.")
        return None
    if 2.001 * radius_m < chord_m:
        message = f"That radius cannot span the corners. Give at least {chord_m / 2:.3f} m."
        faults.add(said.cell(c.RADIUS), message)
        return None
    side = side_of([start, end], said, faults)
    line = Line.between(start, end, radius_m, corners.middle_z_m)
    return Panel(rows[0].text(c.PANEL), line, side, said) if side else None


def side_of(points: list[Point], said: Said, faults: Faults) -> str:
    """Blank if the side that is given cannot be."""
    least_m, most_m = min(y for y, _ in points), max(y for y, _ in points)
    to_port, to_starboard = most_m > ON_CENTRELINE_M, least_m < -ON_CENTRELINE_M
    central = to_port == to_starboard
    side = said.text(c.SIDE) or (Side.CENTRE.value if central else c.BOTH_SIDES)
    if central and side != Side.CENTRE:
        message = f"It is {side}, but lies on or across the centreline. Make its side C."
    elif side == Side.CENTRE and not central and least_m * most_m > ON_CENTRELINE_M:
        message = "It is C, but lies off the centreline. Make its side P, S or P/S."
    elif to_starboard and not central:
        message = "Its corners are to starboard. Give them to port, and its side as S or P/S."
    else:
        return side
    faults.add(said.cell(c.SIDE), message)
    return ""


def equal_strakes(panel: Panel) -> Iterator[Cut]:
    """Of a panel that has no rows on Strakes."""
    numbered = panel.said.has(c.STRAKES)
    count = int(panel.said.number(c.STRAKES)) if numbered else 1
    breadth_m, said = panel.line.length_m / count, panel.said.without(*_OF_THE_PANEL)
    for at in range(count):
        trace = Trace(panel.line.part(at * breadth_m, (at + 1) * breadth_m), said)
        name = f"{panel.name} {at + 1}" if numbered else panel.name
        cut = Cut(name, Shape.PLATE, panel.name, panel.name, at + 1, panel.side, said, (trace,))
        yield _across_centreline(cut) if _is_central(said, trace.line, at) else cut


def listed_strakes(
    panels: list[Panel], strakes: list[list[Said]], frame: float, faults: Faults
) -> Iterator[Cut]:
    """Lay strakes along panels that follow on from one another."""
    for one, following in pairwise(panels):
        if math.dist(one.line.end, following.line.start) > _SLIVER_M:
            faults.add(
                following.said.cell(c.FROM_CORNER),
                f"{following.name} follows {one.name} in its plating, but does not start where "
                "that ends. Correct the corner, or the order of the rows.",
            )
            return
    rows = [said_at(own, frame) for own in strakes]
    corners_m = [0.0, *accumulate(panel.line.length_m for panel in panels)]
    central = _is_central(rows[0].over(panels[0].said), panels[0].line, 0)
    seams_m = _seams(rows, corners_m, central, faults)
    for at, (own, row) in enumerate(zip(strakes, rows, strict=True)):
        if not seams_m or not any(holds(each, frame) for each in own):
            continue
        laid = []
        for panel, start_m, end_m in zip(panels, corners_m, corners_m[1:], strict=False):
            from_m, to_m = max(seams_m[at], start_m), min(seams_m[at + 1], end_m)
            if to_m - from_m > 1e-6:
                line = panel.line.part(from_m - start_m, to_m - start_m)
                laid.append((panel, Trace(line, row.over(panel.said).without(*_OF_THE_PANEL))))
        # A strake that passes a corner is of the panel that has most of it.
        panel, widest = max(laid, key=lambda pair: round(pair[1].line.length_m, 3))
        cut = Cut(
            own[0].text(c.STRAKE),
            Shape.PLATE,
            panel.name,
            own[0].text(c.PANEL),
            at + 1,
            panel.side if row.text(c.SIDE) in ("", Side.CENTRE) else row.text(c.SIDE),
            widest.said.without(c.STRAKE, c.BREADTH),
            tuple(trace for _, trace in laid),
        )
        if central and not at:
            cut = _across_centreline(cut)
        elif row.text(c.SIDE) == Side.CENTRE and panel.side != Side.CENTRE:
            message = "Only a first strake that starts on the centreline can be C. Clear its side."
            faults.add(row.cell(c.SIDE), message)
        yield cut


def _is_central(said: Said, line: Line, at: int) -> bool:
    """Whether a strake is one plate across the centreline, as a keel is."""
    keel = said.text(c.CATEGORY) == Category.KEEL and not said.has(c.SIDE)
    from_centreline = abs(line.start[0]) < ON_CENTRELINE_M < line.end[0]
    return not at and from_centreline and (keel or said.text(c.SIDE) == Side.CENTRE)


def _across_centreline(cut: Cut) -> Cut:
    def mirrored(line: Line) -> Line:
        start, end = (-line.end[0], line.end[1]), (0 - line.start[0], line.start[1])
        return replace(line, start=start, end=end)

    first, *rest = cut.traces
    inner = [replace(first, line=mirrored(first.line)), first]
    if not first.line.radius_m and first.line.start[1] == first.line.end[1]:
        inner = [replace(first, line=Line(inner[0].line.start, first.line.end))]
    outer = [replace(trace, line=mirrored(trace.line)) for trace in rest[::-1]]
    return replace(cut, side=Side.CENTRE.value, traces=(*outer, *inner, *rest))


def _seams(rows: list[Said], corners_m: list[float], central: bool, faults: Faults) -> list[float]:
    """Along the girth, from its start to its end. Empty if the breadths do not fit it."""
    girth_m, breadths_m = corners_m[-1], [row.number(c.BREADTH) for row in rows]
    shares = [0.5 if central else 1.0] + [1.0] * (len(rows) - 1)
    pairs = list(zip(breadths_m, shares, strict=True))
    given_m = sum(breadth_m * share for breadth_m, share in pairs if breadth_m > 0)
    blank = sum(share for breadth_m, share in pairs if math.isnan(breadth_m))
    rest_m = girth_m - given_m
    if rest_m < blank * _ROUNDING_M if blank else abs(rest_m) > _ROUNDING_M:
        faults.add(
            rows[-1].cell(c.BREADTH),
            f"The strakes of {rows[0].text(c.PANEL)} cover {given_m:.2f} m, and its girth is "
            f"{girth_m:.2f} m. Correct a breadth, or leave one blank to take the rest.",
        )
        return []
    laid_m = [share * (breadth if breadth > 0 else rest_m / blank) for breadth, share in pairs]
    seams_m = [
        next((corner for corner in corners_m if abs(corner - seam) < _SLIVER_M), seam)
        for seam in accumulate(laid_m[:-1])
    ]
    seams_m = [0.0, *seams_m, girth_m]
    for row, (from_m, to_m) in zip(rows, pairwise(seams_m), strict=True):
        if to_m - from_m < _SLIVER_M:
            faults.add(
                row.cell(c.BREADTH),
                "The other strakes leave no breadth for this one. Correct their breadths.",
            )
            return []
    return seams_m
