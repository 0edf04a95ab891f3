"""A model, worked out into the rows of the Members and Geometry sheets."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from monitor.hull import columns as c
from monitor.hull.columns import Column
from monitor.hull.frames import FrameTable, frame_table
from monitor.hull.lengthwise import Length, fore_and_aft
from monitor.hull.likeness import attached_plates, in_line, same_shape
from monitor.hull.model import (
    Cell,
    Fault,
    Faults,
    Model,
    Said,
    Span,
    Value,
    checked_rows,
    frames_said,
)
from monitor.hull.pieces import Cut, Piece, Shape
from monitor.hull.plating import Corners
from monitor.hull.spaces import Spaces
from monitor.hull.transverses import transverses
from monitor.vocabulary.inputs import ATTACHED_PLATE, SAME_POSITION
from monitor.vocabulary.messages import nearest
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Severity
from monitor.vocabulary.profiles import parse_profile
from monitor.vocabulary.terms import Category, Side

MEMBER = Column("Member", "")
ENDS = tuple(Column(f"{name} (m)", "") for name in ("y1", "z1", "y2", "z2"))
_ALONG_THE_SHIP = (c.BUTTS, c.NUMBERED, c.FIRST_PLATE)
_NO_HULL_GIRDER = (Category.HATCH_COVER, Category.HATCH_COVER_STIFFENER)
_NOT_GEOMETRY = {column for table in c.TABLES for column in table.columns} - {c.FRAME_SPACING}
_SAME_X_M = 1.0


@dataclass(frozen=True)
class Station:
    """Where a row of Sections cuts the ship. NaN for what is not known."""

    name: str
    frame: float
    x_m: float
    said: Said


@dataclass(frozen=True)
class Expansion:
    """With an error among `faults`, it holds as much as could be worked out."""

    frames: FrameTable
    pieces: list[Piece]
    lengths: list[Length]
    stations: list[Station]
    faults: list[Fault]

    @property
    def sound(self) -> bool:
        return not any(fault.severity is Severity.ERROR for fault in self.faults)

    def cut_at(self, frame: float) -> list[Piece]:
        """The fore-and-aft members at a frame. At a butt, those forward of it."""
        last = not any(own.span[0] <= frame < own.span[1] for own in self.lengths)
        return [
            piece
            for piece in self.pieces
            for aft, fore in [piece.frames]
            if aft <= frame < fore or (last and aft < frame == fore)
        ]

    def _positions(self) -> dict[str, dict[Column, Value]]:
        """The rules ask where a member lies. Geometry tells that only of those at a section."""
        cuts = [(station.frame, self.cut_at(station.frame)) for station in self.stations]
        drawn = {piece.name for _, pieces in cuts for piece in pieces}
        rest = [it for it in self.pieces if it.name not in drawn and it.cut.traces]
        found: dict[str, dict[Column, Value]] = {piece.name: {} for piece in rest}
        for bar, plate in attached_plates(self.pieces).items():
            found.get(bar, {})[Column(ATTACHED_PLATE.label, "")] = plate
        for frame, pieces in cuts[::-1]:
            middles = {sum(piece.frames) / 2 for piece in rest}
            alike = {at for at in middles if same_shape(self.lengths, frame, at)}
            own = [piece for piece in rest if sum(piece.frames) / 2 in alike]
            for (name, _), twin in in_line(own, pieces).items():
                found[name][Column(SAME_POSITION.label, "")] = twin
        return found

    def member_rows(self) -> Iterator[Said]:
        positions = self._positions()
        for piece in self.pieces:
            cut, sizes = piece.cut, dict(positions.get(piece.name, {}))
            if cut.shape is not Shape.TRANSVERSE:
                sizes[c.LENGTH] = self.frames.length_m(piece.frames)
            if cut.shape is Shape.PLATE:
                sizes[c.BREADTH] = round(sum(trace.line.length_m for trace in cut.traces), 3)
            said = cut.said.without(*_ALONG_THE_SHIP, c.FRAME_SPACING, c.SPACE_1, c.SPACE_2)
            yield said.over(said.giving(sizes)).giving(
                {MEMBER: piece.name, c.SIDE: cut.side}
                | {c.FRAME_FROM: float(piece.frames[0]), c.FRAME_TO: float(piece.frames[1])}
                | {c.SPACE_1: piece.spaces[0], c.SPACE_2: piece.spaces[1]}
            )

    def geometry_rows(self) -> Iterator[Said]:
        for station in self.stations:
            for piece in self.cut_at(station.frame):
                if piece.cut.said.text(c.CATEGORY) in _NO_HULL_GIRDER:
                    continue
                for trace in piece.cut.traces:
                    line = trace.line
                    yield trace.said.without(*_NOT_GEOMETRY).giving(
                        {c.SECTION: station.name, MEMBER: piece.name, c.SIDE: piece.cut.side}
                        | dict(zip(ENDS, (*line.start, *line.end), strict=True))
                        | {c.RADIUS: line.radius_m or math.nan}
                    )


def expand(model: Model) -> Expansion:
    faults = Faults()
    frames = frame_table(model, faults)
    rows = {table: checked_rows(model, table, faults) for table in c.TABLES[1:]}
    corners, spaces = Corners(rows[c.CORNERS], faults), Spaces(rows[c.SPACES], faults)
    pieces, lengths = fore_and_aft(rows, corners, spaces, faults)
    held = [frame for row in rows[c.SECTIONS] for frame in row.span or ()]
    within = (min(held), max(held)) if held else None
    pieces += transverses(rows[c.TRANSVERSES], within, corners, spaces, faults)
    pieces = _with_exceptions(pieces, rows[c.EXCEPTIONS], faults)
    _check_pieces(pieces, faults)
    _check_reach(model, frames, pieces, faults)
    stations = [_station(row, frames, lengths, faults) for row in rows[c.SECTIONS]]
    return Expansion(frames, pieces, lengths, stations, faults.listed())


def _with_exceptions(pieces: list[Piece], rows: list[Said], faults: Faults) -> list[Piece]:
    named: dict[str, list[Said]] = {}
    for row in rows:
        named.setdefault(name_key(row.text(c.MODEL_MEMBER)), []).append(row)
    changed, used = [], set()
    for piece in pieces:
        own = named.get(name_key(piece.name), [])
        sides = [piece.cut.side]
        if piece.cut.side == c.BOTH_SIDES and any(row.text(c.SIDE) in ("P", "S") for row in own):
            sides = [Side.PORT.value, Side.STARBOARD.value]
        for side in sides:
            one = piece if len(sides) == 1 else replace(piece, cut=replace(piece.cut, side=side))
            for row in own:
                if row.text(c.SIDE) in ("", side, piece.cut.side):
                    one = _excepted(one, row)
                    used.add(row.home)
            changed.append(one)
    unused = [row for row in rows if row.home not in used]
    for row in unused:
        name = f"{row.text(c.MODEL_MEMBER)} {row.text(c.SIDE)}".strip()
        hint = nearest(name, [piece.name for piece in pieces[:2000]]) if len(unused) < 9 else ""
        faults.add(row.home, f"The model makes no '{name}'. Correct it, or delete the row.{hint}")
    return changed


def _excepted(piece: Piece, row: Said) -> Piece:
    told = row.without(c.MODEL_MEMBER, c.SIDE, c.TO_CHECK)

    def changed(said: Said) -> Said:
        other_kind = [c.AS_BUILT] * told.has(c.PROFILE)
        return told.over(said.without(*other_kind))

    traces = tuple(replace(trace, said=changed(trace.said)) for trace in piece.cut.traces)
    cut: Cut = replace(piece.cut, said=changed(piece.cut.said), traces=traces)
    spaces = told.text(c.SPACE_1) or piece.spaces[0], told.text(c.SPACE_2) or piece.spaces[1]
    return replace(piece, cut=cut, spaces=spaces)


def _check_pieces(pieces: list[Piece], faults: Faults) -> None:
    made: set[tuple[str, str]] = set()
    for piece in pieces:
        said, shape = piece.cut.said, piece.cut.shape
        names = {(name_key(piece.name), side) for side in piece.cut.side.split("/")}
        if names & made:
            faults.add(said.home, f"The model makes two members called '{piece.name}'. Rename one.")
        made |= names
        if said.has(c.PROFILE) and shape is Shape.PLATE:
            faults.add(said.cell(c.PROFILE), f"{piece.name} is a plate. Clear its Profile.")
        elif "?" in said.text(c.PROFILE):
            message = f"Profile is '{said.text(c.PROFILE)}'. Give the sizes that each ? stands for."
            faults.add(said.cell(c.PROFILE), message)
        elif said.has(c.PROFILE):
            try:
                parse_profile(said.text(c.PROFILE))
            except ValueError as error:
                faults.add(said.cell(c.PROFILE), str(error))
        elif shape is Shape.LONGITUDINAL or len(piece.cut.outline) == 2:
            faults.add(said.cell(c.PROFILE), f"{piece.cut.series} has no profile. Give it.")
        elif not said.has(c.AS_BUILT):
            mend = "As-built (mm)" + ", or a Profile" * (shape is Shape.TRANSVERSE)
            faults.add(said.cell(c.AS_BUILT), f"{piece.name} has no thickness. Give {mend}.")


def _check_reach(model: Model, frames: FrameTable, pieces: list[Piece], faults: Faults) -> None:
    if not pieces or (model[c.FRAMES] and not frames):
        return
    reach: Span = min(it.frames[0] for it in pieces), max(it.frames[1] for it in pieces)
    if math.isnan(frames.length_m(reach)):
        faults.add(
            Cell(c.FRAMES.title, len(model[c.FRAMES]) - 1, c.FRAME_TO.heading),
            f"The members lie at {frames_said(reach)}. Give the spacing of all these on Frames.",
        )


def _station(row: Said, frames: FrameTable, lengths: list[Length], faults: Faults) -> Station:
    name, frame, x_m = row.text(c.SECTION), row.number(c.FRAME), row.number(c.X)
    if math.isnan(frame) and row.has(c.X):
        frame = round(float(frames.frame_of(x_m)), 1)
    elif math.isnan(frame) and row.span:
        frame = sum(row.span) // 2
    own_x_m = round(float(frames.x_of(frame)), 3)
    if abs(own_x_m - x_m) > _SAME_X_M:
        message = f"Frame {frame:g} is at x = {own_x_m:g} m by the frame table. Correct one."
        faults.add(row.cell(c.X), message)
    elif row.span and frames and not row.span[0] <= frame <= row.span[1]:
        faults.add(
            row.cell(c.FRAME if row.has(c.FRAME) else c.X),
            f"{name} is cut outside its own {frames_said(row.span)}. Correct one or the other.",
        )
    elif lengths and math.isnan(frame) and frames:
        faults.warn(
            row.cell(c.FRAME),
            f"{name} has no known frame, so the model's panels are not in it. Give its Frame.",
        )
    return Station(name, frame, own_x_m if math.isnan(x_m) else x_m, row)
