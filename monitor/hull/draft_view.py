"""The lines of a model's section at a frame, each with how far it can be trusted."""

from dataclasses import dataclass
from enum import StrEnum

from monitor.hull import columns as c
from monitor.hull.expansion import Expansion
from monitor.hull.lines import Point
from monitor.hull.model import Cell, Fault, Faults, Model, Said, checked_rows
from monitor.hull.pieces import Cut, Shape, profile_of
from monitor.hull.plating import Corners, Panel
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Severity

_UNSIZED_WEB_MM = 300.0


class Doubt(StrEnum):
    NONE = "As given"
    NO_SCANTLING = "No scantling yet"
    GUESS = "Guessed"
    FAULT = "Fault"


@dataclass(frozen=True)
class Stroke:
    points: list[Point]
    plate: bool
    doubt: Doubt
    words: str


def corners_at(model: Model, frame: float) -> dict[str, Point]:
    corners = Corners(checked_rows(model, c.CORNERS, Faults()), Faults())
    names = [rows[0].text(c.CORNER) for rows in corners.named.values()]
    return {name: at for name in names if (at := corners.at(name, frame, Cell("", 0)))}


def strokes_at(
    model: Model, expansion: Expansion, faults: list[Fault], frame: float
) -> list[Stroke]:
    """A panel whose strakes could not be laid is drawn whole, as a fault."""
    doubts = _Doubts(model, faults)
    panels = next(
        (own.panels for own in expansion.lengths[::-1] if own.span[0] <= frame <= own.span[1]), []
    )
    strokes, laid = [], set()
    by_name = {panel.name: panel for panel in panels}
    for piece in expansion.cut_at(frame):
        cut, plate = piece.cut, piece.cut.shape is Shape.PLATE
        size = cut.said.text(c.PROFILE) or cut.said.text(c.AS_BUILT)
        words = piece.name + f": {size}{' mm' * plate}" * bool(size)
        doubt = doubts.of(cut, by_name.get(cut.panel))
        strokes += [Stroke(points, plate, doubt, words) for points in _lines(cut)]
        laid |= {cut.panel, cut.run} if plate else set()
    keys = set(map(name_key, laid))
    for panel in panels:
        if not keys & {name_key(panel.name), name_key(panel.said.text(c.PLATING))}:
            strokes.append(Stroke(panel.line.points(), True, Doubt.FAULT, panel.name))
    return strokes


def _lines(cut: Cut) -> list[list[Point]]:
    if cut.shape is Shape.PLATE:
        return [trace.line.points() for trace in cut.traces]
    profile, web = profile_of(cut), cut.traces[0].line
    return [[web.start, web.at((profile.web_height_mm if profile else _UNSIZED_WEB_MM) / 1000)]]


def is_guess(fault: Fault) -> bool:
    return fault.cell.heading == c.TO_CHECK.heading


def lacks_scantling(model: Model, fault: Fault) -> bool:
    """Whether it is only that a thickness or a profile has not been typed yet."""
    table, row, heading = fault.cell
    sizes = (c.AS_BUILT.heading, c.PROFILE.heading)
    return heading in sizes and "?" in str(model.tables[table][row].get(heading, "?"))


class _Doubts:
    def __init__(self, model: Model, faults: list[Fault]) -> None:
        wrong = [it for it in faults if it.severity is Severity.ERROR]
        self._guessed = {it.cell[:2] for it in wrong if is_guess(it)}
        self._faulty = {
            it.cell[:2] for it in wrong if not is_guess(it) and not lacks_scantling(model, it)
        }
        self._guessed_corners = {
            name_key(str(row.get(c.CORNER.heading, "")))
            for row in model[c.CORNERS]
            if c.TO_CHECK.heading in row
        }

    def of(self, cut: Cut, panel: Panel | None) -> Doubt:
        rows = _rows(cut.said)
        if rows & self._faulty:
            return Doubt.FAULT
        ends = [panel.said.text(end) for end in (c.FROM_CORNER, c.TO_CORNER)] if panel else []
        if rows & self._guessed or self._guessed_corners.intersection(map(name_key, ends)):
            return Doubt.GUESS
        sized = cut.said.has(c.AS_BUILT) or cut.said.has(c.PROFILE)
        return Doubt.NONE if sized else Doubt.NO_SCANTLING


def _rows(said: Said) -> set[tuple[str, int]]:
    return {(cell.table, cell.row) for cell in said.cells.values()}
