"""A simulated ship's scantlings and rule inputs, written into the rows of her model."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from hullmargin.demo.hull import Hull, Member
from monitor.hull import columns as c
from monitor.hull.lines import Point
from monitor.hull.model import Model
from monitor.rules.inputs import ATTACHED_PLATE

Cells = dict[Any, Any]
_FROM_THE_MODEL = (
    *("Member", "Side", "Category", "Frame from", "Frame to", "Space 1", "Space 2"),
    *("Length (m)", "Breadth (m)", ATTACHED_PLATE.label),
)


def with_steel(layout: Model, hull: Hull, members: list[Member]) -> tuple[Model, list[Member]]:
    """The model, and the members that it cannot make, such as hatch covers."""
    made_by = defaultdict(list)
    for member in members:
        made_by[member.made_by].append(member)
    model = layout
    for table in (c.PANELS, c.STRAKE_ROWS, c.STIFFENERS):
        rows: list[Cells] = []
        for at, row in enumerate(layout[table]):
            own = made_by[table.title, at]
            usual = _usual([_steel(member) for member in own])
            rows.append({**row, **usual})
            if table is c.STRAKE_ROWS:
                rows += _differences({it: row[it.heading] for it in table.needed}, own, usual)
            else:
                model = model.adding(c.EXCEPTIONS, *_exceptions(own, usual))
        model = model.with_rows(table, rows)
    repeated = [member for member in made_by[None] if _repeated_name(member)]
    listed = [member for member in made_by[None] if not _repeated_name(member)]
    return _with_transverses(model, hull, repeated), listed


def _filled(cells: Cells) -> Cells:
    return {key: cell for key, cell in cells.items() if cell not in ("", None)}


def _steel(member: Member) -> Cells:
    cells = member.cells() | member.at_section
    return _filled({key: cell for key, cell in cells.items() if key not in _FROM_THE_MODEL})


def _usual(rows: list[Cells]) -> Cells:
    """The commonest cell of each column that every row fills: no later row could blank it."""
    shared = [key for key in (rows or [{}])[0] if all(key in row for row in rows)]
    return {key: Counter(row[key] for row in rows).most_common(1)[0][0] for key in shared}


def _beyond(cells: Cells, usual: Cells) -> Cells:
    return {key: cell for key, cell in cells.items() if usual.get(key) != cell}


def _differences(named: Cells, plates: list[Member], usual: Cells) -> Iterator[Cells]:
    for cells, alike in groupby(plates, lambda plate: _beyond(_steel(plate), usual)):
        if cells:
            frames = [frame for plate in alike for frame in plate.frames]
            yield named | cells | {c.FRAME_FROM: frames[0], c.FRAME_TO: frames[-1]}


def _exceptions(members: list[Member], usual: Cells) -> Iterator[Cells]:
    for member in members:
        if cells := _beyond(_steel(member), usual):
            yield {c.MODEL_MEMBER: member.name, c.SIDE: member.side, **cells}


def _repeated_name(member: Member) -> str:
    """`Floor Fr.# panel 1`. Blank unless it stands at one frame, and is named for it."""
    name, found = re.subn(rf"(Fr\.|Frame ){member.frames[0]}\b", r"\1#", member.name)
    return name if found and member.frames[0] == member.frames[1] else ""


def _with_transverses(model: Model, hull: Hull, members: list[Member]) -> Model:
    corners: dict[Any, Any] = {
        (row[c.Y.heading], row[c.Z.heading]): row[c.CORNER.heading] for row in model[c.CORNERS]
    }

    def corner(point: Point) -> str:
        return str(corners.setdefault(point, f"Point {len(corners) + 1}"))

    series: dict[str, list[tuple[Cells, int]]] = defaultdict(list)
    for member in members:
        cells = member.cells() | _spaces(hull, member)
        cells[c.OUTLINE] = ", ".join(map(corner, member.outline))
        for given in ("Member", "Side", "Frame from", "Frame to"):
            del cells[given]
        series[_repeated_name(member)].append((_filled(cells), member.frames[0]))
    rows = []
    for name, own in series.items():
        first = min((cells for cells, _ in own), key=len)
        frames: dict[tuple[Any, ...], list[str]] = {(): []}
        for cells, frame in own:
            frames.setdefault(tuple(_beyond(cells, first).items()), []).append(str(frame))
        rows += [
            {c.TRANSVERSE: name, c.AT_FRAMES: ", ".join(at), **(dict(cells) or first)}
            for cells, at in frames.items()
        ]
    points = [{c.CORNER: name, c.Y: y_m, c.Z: z_m} for (y_m, z_m), name in corners.items()]
    added = [row for row in points if str(row[c.CORNER]).startswith("Point")]
    return model.with_rows(c.TRANSVERSES, rows).adding(c.CORNERS, *added)


def _spaces(hull: Hull, member: Member) -> Cells:
    """Without their numbers, where the frame tells those: forward for Space 1, aft for Space 2."""
    found = {}
    for column, space, step in zip((c.SPACE_1, c.SPACE_2), member.spaces, (0, -1), strict=True):
        hold = (hull.cargo_to - 1 - member.frames[0] - step) // hull.hold_frames + 1
        found[column.heading] = space.removeprefix(f"No.{hold} ")
    return found
