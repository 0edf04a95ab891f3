"""Walks a form's rows in order, and keeps apart what only looks like one member."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np

from importers import values, words
from importers.cells import Reader, quoted
from importers.files.sheet import objects
from importers.members import Arrays, optional_text
from importers.survey import naming
from importers.survey.cover import FIELDS
from importers.survey.forms import Header, form_of
from importers.survey.layout import Layout
from importers.survey.rows import Rows
from monitor.vocabulary.arrays import Bools, Ints
from monitor.vocabulary.names import name_key

_NUMBERS = ("frame_from", "frame_to")


@dataclass
class Place:
    """A stretch of rows under one header and one group row."""

    row: int
    pieces: tuple[str, ...]
    space: str
    side: str
    grouped: bool
    rows: list[int] = field(default_factory=list)  # indexes into the table's body


@dataclass
class FormWalk:
    """One for a file: a member or a group may go on over the page, or come again on another."""

    header: Header = field(default_factory=Header)
    _groups: naming.Groups = field(default_factory=naming.Groups)
    _groups_under: tuple[object, ...] = ()
    _in_group: dict[tuple[str, ...], list[set[object]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    _copy: int = 0
    _runs: Counter[int] = field(default_factory=Counter)
    _last: dict[int, str] = field(default_factory=dict)

    def new_sheet(self) -> None:
        self.header = Header()

    def names(
        self, reader: Reader, layout: Layout, rows: Rows, filled: list[Bools], has_figures: Bools
    ) -> tuple[str, list[Arrays]]:
        """The form, and for each block the naming columns of its `filled` rows."""
        labels = reader.texts(layout.label, rows.body).tolist()
        form = form_of(layout, self.header, labels)
        labels = naming.positions(labels, form)
        items = [
            reader.texts(block.columns.get("item"), rows.body, optional_text).tolist()
            for block in layout.blocks
        ]
        places = self._places(form, rows, labels, items[0], has_figures)
        own = [
            naming.own_words(
                [
                    naming.Line(*line)
                    for line in zip(labels, item, has_figures.tolist(), strict=True)
                ],
                form,
                has_part="part" in block.columns,
            )
            for block, item in zip(layout.blocks, items, strict=True)
        ]
        named: list[list[tuple[object, ...]]] = [[] for _ in layout.blocks]
        for place in places:
            pieces = self._apart(reader, layout, place, [own[0][at] for at in place.rows])
            for index, block in enumerate(layout.blocks):
                for at in place.rows:
                    if filled[index][at]:
                        it = naming.name(form, pieces, block, *own[index][at])
                        run = self._run(index if block.kind != "end" else 0, it.member, layout)
                        named[index].append((*it, it.member, place.space, place.side, run))
        if layout.blocks[0].kind == "end":
            _share_runs(named)
        columns = (*naming.Named._fields, "member", "space_1", "side", "run")
        return form, [_arrays(columns, block) for block in named]

    def _places(
        self, form: str, rows: Rows, labels: list[str], items: list[str], has_figures: Bools
    ) -> list[Place]:
        members = {name_key(it) for it, used in zip(labels, has_figures, strict=True) if used}
        grouping = form != "TM1" and not form.startswith("TM2")
        lines = [line for line in rows.lines if line.name in FIELDS]
        places: list[Place] = []
        fresh = True
        for at, (row, label) in enumerate(zip(rows.body.tolist(), labels, strict=True)):
            while lines and lines[0].row < row:
                self.header.take(lines.pop(0))
                fresh = True
            if fresh and self._groups_under != (under := (form, *self.header.pieces)):
                self._groups, self._groups_under = naming.Groups(), under
            if has_figures[at]:
                if fresh:
                    header, groups = self.header, self._groups
                    pieces = (*header.pieces, *groups.stack)
                    space = header.fields.get("space", "")
                    start = rows.body[at - 1] if groups.opened and at else row
                    places.append(Place(start, pieces, space, header.side, groups.opened))
                places[-1].rows.append(at)
                self._groups.opened, self.header.used, fresh = False, True, False
            elif grouping and label and not items[at] and _may_head(label, members):
                group = naming.group_label(label, form)
                # At the top of a page, the open group is only named again.
                if at or [name_key(group)] != [name_key(it) for it in self._groups.stack[-1:]]:
                    self._groups.open(group)
                    fresh = True
        for line in lines:
            self.header.take(line)
        return places

    def _apart(
        self, reader: Reader, layout: Layout, place: Place, own: list[tuple[str, str, str]]
    ) -> tuple[str, ...]:
        """A group that comes again with the same members is another group, or a slip."""
        if not self._is_group(place):
            return place.pieces
        sides = place.side or tuple(sorted({column.side for column in layout.gauged}))
        titles = tuple(block.title for block in layout.blocks)
        members = {(sides, titles, *words_) for words_ in own}
        copies = self._in_group[tuple(map(name_key, place.pieces))]
        if place.grouped or not copies:
            self._copy = next((at for at, it in enumerate(copies) if not it & members), len(copies))
            if self._copy == len(copies):
                copies.append(set())
        self._copy = min(self._copy, len(copies) - 1)
        copies[self._copy] |= members
        if not self._copy:
            return place.pieces
        renamed = f"{place.pieces[-1]} ({self._copy + 1})"
        if place.grouped:
            reader.warn(
                f"{quoted(place.pieces[-1])} heads a second group of the same members. They are "
                f"kept apart, under {quoted(renamed)}. If the label is a slip, correct it.",
                place.row,
                layout.label.at,
                "repeated group",
            )
        return (*place.pieces[:-1], renamed)

    def _is_group(self, place: Place) -> bool:
        return bool(place.pieces) and (place.grouped or bool(self._groups.stack))

    def _run(self, block: int, member: str, layout: Layout) -> int:
        """Rows of one name belong together only while they follow each other."""
        if layout.get("side") or layout.get("part"):
            return 0
        if self._last.get(block) != (key := name_key(member)):
            self._last[block] = key
            self._runs[block] += 1
        return self._runs[block] * 100 + block


def _may_head(label: str, members: set[str]) -> bool:
    """An unfilled row of a member is not a group row."""
    return not (values.is_nothing(label) or words.PARTS.find(label) or name_key(label) in members)


def _share_runs(named: list[list[tuple[object, ...]]]) -> None:
    """The forward and aft readings of a row are of one plate."""
    runs: dict[object, object] = {}
    for block in named:
        block[:] = [(*row[:-1], runs.setdefault(row[-4], row[-1])) for row in block]


def _arrays(columns: tuple[str, ...], rows: list[tuple[object, ...]]) -> Arrays:
    read: Arrays = {name: objects([row[at] for row in rows]) for at, name in enumerate(columns)}
    run: Ints = read["run"].astype(np.int64)
    return read | {name: read[name].astype(np.float64) for name in _NUMBERS} | {"run": run}
