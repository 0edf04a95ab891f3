"""Runs of longitudinals: where each stands on its panel, which way it faces, and its name."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from monitor.hull import columns as c
from monitor.hull.lines import Line, Point, turn
from monitor.hull.model import Faults, Said, holds, names_in, said_at
from monitor.hull.pieces import Cut, Shape, Trace, counted_name
from monitor.hull.plating import ON_CENTRELINE_M, Panel
from monitor.vocabulary.messages import counted, nearest
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Category, Side

_CLOSEST_M = 0.1  # of a stiffener to another, to a girder or to the end of its panel
_LAST_BAY = 0.25  # of a spacing: the least room that a run to the panel's end leaves there
_RUN = re.compile(r"(?:(\d{1,3}) ?)?(?:(?:at|@|x|×) ?(\d+(?:\.\d+)?) ?(mm|m)?)?")
_WAYS: dict[str, Point] = {
    "up": (0, 1),
    "down": (0, -1),
    "inboard": (-1, 0),
    "outboard": (1, 0),
    "port": (1, 0),
    "starboard": (-1, 0),
}
# Away from the sea and the cargo. The second is for a panel that lies along the first.
_USUAL = {
    ("up", "inboard"): (Category.KEEL, Category.BOTTOM, Category.BILGE),
    ("inboard", "up"): (Category.SIDE_SHELL,),
    ("inboard", "down"): (Category.SHEER_STRAKE, Category.LONGITUDINAL_GIRDER),
    ("outboard", "up"): (Category.TOPSIDE,),
    ("outboard", "down"): (Category.INNER_HULL, Category.HOPPER, Category.HATCH_COAMING),
    ("down", "outboard"): (Category.INNER_BOTTOM,),
}
_OF_THE_RUN = (c.PANEL, c.RUN, c.FIRST_AT, c.FACING, c.SERIES, c.FIRST_NUMBER)


@dataclass
class Run:
    """`rows` are the one that gives it, and then those that give what differs elsewhere."""

    panel: str  # its key
    series: str
    rows: list[Said]
    first: int = 1  # its first stiffener's number
    most: int = field(default=0, init=False)  # stiffeners, at any frame


def runs_of(rows: list[Said], panels: dict[str, list[Said]], faults: Faults) -> list[Run]:
    runs: list[Run] = []
    for row in rows:
        for name in names_in(row.text(c.PANEL), panels):
            key = name_key(name)
            if key not in panels:
                faults.add(row.cell(c.PANEL), no_panel(name, panels))
            elif row.has(c.RUN):
                series = row.text(c.SERIES) or f"{panels[key][0].text(c.PANEL)} L"
                runs.append(Run(key, series, [row]))
            else:
                meant = [run for run in runs if run.panel == key and _is_of(row, run)]
                if not meant or not row.span:
                    message = "Run is blank. Give it, like '8 at 800 mm'; or give the frames for "
                    faults.add(row.cell(c.RUN), message + "which a run above this row differs.")
                for run in meant if row.span else ():
                    run.rows.append(row)
    return runs


def no_panel(name: str, panels: dict[str, list[Said]]) -> str:
    hint = nearest(name, [rows[0].text(c.PANEL) for rows in panels.values()])
    return f"Panels has no '{name}'. Add it there, or correct the name.{hint}"


def _is_of(row: Said, run: Run) -> bool:
    return all(
        name_key(row.text(column)) in ("", name_key(own))
        for column, own in (
            (c.SERIES, run.series),
            (c.FIRST_NUMBER, run.rows[0].text(c.FIRST_NUMBER)),
        )
    )


def parse_run(text: str) -> tuple[int, float]:
    """How many, and their spacing in metres; 0 for what is not said. Raises ValueError."""
    found = _RUN.fullmatch(text.casefold().replace(",", "."))
    if found is None or not any(found.groups()) or (found[1] and not int(found[1])):
        raise ValueError("Write it like '8 at 800 mm', 'at 800 mm' or '8'.")
    spacing_m = float(found[2] or 0) / (1 if found[3] == "m" else 1000)
    if found[2] and not _CLOSEST_M <= spacing_m <= 10:
        raise ValueError("Give the spacing in mm, from 100 to 10000.")
    return int(found[1] or 0), spacing_m


@dataclass(frozen=True)
class Stood:
    """A run on its panel at one frame."""

    run: Run
    panel: Panel
    said: Said
    webs: list[Line]


def stand(runs: list[Run], panels: dict[str, Panel], frame: float, faults: Faults) -> list[Stood]:
    stood = []
    last_m: dict[tuple[str, float], float] = {}  # on each face of each panel
    for run in runs:
        if not (panel := panels.get(run.panel)):
            continue
        said = said_at(run.rows, frame)
        if not any(holds(row, frame) for row in run.rows):
            continue
        if not (face := _face(panel, said, faults)):
            continue
        taken_m = _junctions(panel, face, list(panels.values()))
        try:
            feet_m = _feet(said, panel, last_m.get((run.panel, face), 0.0), taken_m)
        except ValueError as error:
            faults.add(said.cell(c.RUN), f"Run is '{said.text(c.RUN)}'. {error}")
            continue
        last_m[run.panel, face] = feet_m[-1]
        run.most = max(run.most, len(feet_m))
        stood.append(Stood(run, panel, said, [_web(panel.line, at_m, face) for at_m in feet_m]))
    return stood


def _web(line: Line, along_m: float, face: float) -> Line:
    (y, z), (dy, dz) = line.at(along_m), line.normal(along_m)
    tip = round(y + face * dy * _CLOSEST_M, 6), round(z + face * dz * _CLOSEST_M, 6)
    return Line((y, z), tip)


def _face(panel: Panel, said: Said, faults: Faults) -> float:
    """1 for the right of the panel's line and -1 for its left. 0 if it cannot face as told."""
    category = panel.said.text(c.CATEGORY)
    usual = next((ways for ways, own in _USUAL.items() if category in own), ("down", "inboard"))
    dy, dz = panel.line.normal(panel.line.length_m / 2)
    for way in [said.text(c.FACING)] if said.has(c.FACING) else usual:
        if abs(lean := dy * _WAYS[way][0] + dz * _WAYS[way][1]) > 0.17:  # by 10 degrees
            return math.copysign(1, lean)
    ways = "up or down" if abs(dz) > abs(dy) else "inboard or outboard"
    faults.add(said.cell(c.FACING), f"A web on {panel.name} cannot face that way. Write {ways}.")
    return 0.0


def _junctions(panel: Panel, face: float, panels: list[Panel]) -> list[float]:
    """How far along a flat panel each other one stands on that face."""
    line = panel.line
    if line.radius_m:
        return []
    found = []
    for other in panels:
        ends = other.line.start, other.line.end
        off_m = [-face * turn(line.start, line.end, end) / line.chord_m for end in ends]
        if min(off_m) < 0.02 < _CLOSEST_M < max(off_m):
            share = max(0.0, min(off_m[0] / (off_m[0] - off_m[1]), 1.0))
            y, z = (one + share * (two - one) for one, two in zip(*ends, strict=True))
            (y1, z1), (y2, z2) = line.start, line.end
            found.append(((y - y1) * (y2 - y1) + (z - z1) * (z2 - z1)) / line.chord_m)
    return found


def _feet(said: Said, panel: Panel, last_m: float, taken_m: list[float]) -> list[float]:
    """Distances along the panel. A place that a girder or a stringer takes is stepped over."""
    number, spacing_m = parse_run(said.text(c.RUN))
    length_m, first_m = panel.line.length_m, said.number(c.FIRST_AT) / 1000

    def taken(at_m: float) -> bool:
        return any(abs(at_m - other_m) < _CLOSEST_M for other_m in taken_m)

    if not spacing_m:
        start_m = first_m if first_m >= 0 else last_m + (length_m - last_m) / (number + 1)
        step_m = (length_m - start_m) / number
        feet_m = [start_m + at * step_m for at in range(number)]
        if step_m < _CLOSEST_M:
            raise ValueError(
                f"That many do not fit on {panel.name}. For a spacing, write 'at 800 mm'."
            )
        if any(map(taken, feet_m)):
            raise ValueError(
                f"Evenly spaced, one stands where other plating meets {panel.name}. Give the "
                f"spacing, like '{number} at 800 mm', which steps over that plating."
            )
        return feet_m
    end_m = length_m + 1e-3 if number else length_m - _LAST_BAY * spacing_m
    feet_m = []
    for at in count():
        at_m = (first_m if first_m >= 0 else last_m + spacing_m) + at * spacing_m
        if at_m > end_m or (number and len(feet_m) == number):
            break
        feet_m += [] if taken(at_m) else [min(at_m, length_m)]
    if len(feet_m) < max(number, 1):
        raise ValueError(
            f"{panel.name} is {length_m:.2f} m broad, and has room for "
            f"{counted(len(feet_m), 'stiffener')} of this run. Correct the number or the spacing."
        )
    return feet_m


def number_runs(runs: list[Run]) -> None:
    """Once each has been stood at every frame, so that a stiffener keeps its number throughout."""
    following: dict[str, int] = {}
    for run in runs:
        given, key = run.rows[0].number(c.FIRST_NUMBER), name_key(run.series)
        run.first = int(given) if given >= 0 else following.get(key, 1)
        following[key] = run.first + run.most


def longitudinals(stood: Stood, plates: list[Cut]) -> Iterator[tuple[Cut, Cut | None]]:
    """Each with the strake that it stands on, or None where that strake has run out."""
    run, panel = stood.run, stood.panel
    # At a seam or a corner two strakes meet the foot: the later one of its own panel carries it.
    plates = sorted(plates, key=lambda plate: plate.panel == panel.name)
    said = stood.said.without(*_OF_THE_RUN).giving({c.CATEGORY: Category.LONGITUDINAL.value})
    for number, web in enumerate(stood.webs, start=run.first):
        central = abs(web.start[0]) < ON_CENTRELINE_M or panel.line.start[0] * panel.line.end[0] < 0
        side = panel.side
        if central or (side == Side.CENTRE and panel.line.end[0] > ON_CENTRELINE_M):
            side = Side.CENTRE.value if central else c.BOTH_SIDES
        name, traces = counted_name(run.series, number), (Trace(web, said),)
        cut = Cut(name, Shape.LONGITUDINAL, panel.name, run.series, number, side, said, traces)
        under = next((plate for plate in plates[::-1] if _carries(plate, web.start)), None)
        yield replace(cut, on=under.series if under else ""), under


def _carries(plate: Cut, foot: Point) -> bool:
    for line in (trace.line for trace in plate.traces):
        from_start_m = math.dist(line.start, foot)
        if from_start_m > line.chord_m + 1e-3:
            continue
        along_m = from_start_m
        if line.radius_m:
            along_m = 2 * line.radius_m * math.asin(min(from_start_m / 2 / line.radius_m, 1))
        if math.dist(line.at(along_m), foot) < 2e-3:
            return True
    return False
