"""Walks a form's rows in order, and keeps apart what only looks like one member."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import compress

import numpy as np

from importers import values, words
from importers.cells import Reader, quoted
from importers.files.sheet import Objects, objects
from importers.labels import Labelled
from importers.locations import heading_location
from importers.members import Arrays, optional_text
from importers.survey import naming
from importers.survey.cover import FIELDS
from importers.survey.forms import Header, form_of
from importers.survey.layout import Layout
from importers.survey.rows import Rows, is_furniture
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.names import name_key

_COLUMNS = (*naming.Named._fields, "member", "space_1", "side", "form", "run")
_TYPES: dict[str, type] = {"frame_from": float, "frame_to": float, "run": int}
_WORD = re.compile(r"[^\W\d_]{4}")
_HOLD = re.compile(r"(?:cargo )?hold (?:no\.? ?)?(\d+)|no\.? ?(\d+) (?:cargo )?hold", re.IGNORECASE)
_STRAKE = re.compile(
    r"(?:\W?[a-z]\W?|bilge|keel|garboard|stringer|sheer)[ -]?strake|strake \W?[a-z]\W?",
    re.IGNORECASE,
)
_SIDE = re.compile(r"(port|starboard|stbd|cent(?:re|er))(?: ?line)?\.?(?: side)?", re.IGNORECASE)


@dataclass
class _Page:
    rows: Rows
    labels: list[str]
    items: list[list[str]]  # by block
    has_numbers: list[bool]
    stop: int


@dataclass
class Setting:
    """A stretch of rows under one header and one group row."""

    row: int
    pieces: tuple[str, ...]
    space: str
    side: str
    grouped: bool
    rows: list[int] = field(default_factory=list)  # indexes into the table's body
    headed: set[int] = field(default_factory=set)  # those just below words that open no group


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
    _last: dict[int, tuple[object, ...]] = field(default_factory=dict)
    heading: str = ""  # the line that a plain list's rows stand under
    _page_before: dict[tuple[str, ...], list[str]] = field(default_factory=dict)

    def start_sheet(self, above: Rows, top: int) -> None:
        self.header, self.heading = Header(), ""
        # With no header to say that it goes on, a sheet's first row is not the last one's member.
        self._last = {block: key for block, key in self._last.items() if key[0]}
        for line in above.lines:
            if line.name in FIELDS:
                self.header.take(line)
        for row, caption in above.captions:
            self.header.take_caption(caption, last=row == top - 1)
            said = heading_location(caption)
            located = (row == top - 1 and str(said)) or (row >= top - 4 and said.frames)
            if located and not is_furniture(caption):
                self.heading = caption

    def headings(self, reader: Reader, layout: Layout, rows: Rows) -> Objects:
        """For each row of a plain list, the last line above it that stands alone."""
        sheet = reader.sheet
        alone = rows.body[(sheet.codes[rows.body] != 0).sum(axis=1) == 1]
        alone = alone[sheet.codes[alone, layout.label.at] != 0]
        said = {row: values.text(sheet.at(row, layout.label.at)) for row in alone.tolist()}
        for line in rows.lines:
            if line.name in FIELDS:
                self.header.take(line)
                said[line.row] = values.text(line.value)
        starts = sorted(said)
        headings = objects([self.heading, *(said[row] for row in starts)])
        self.heading = headings[-1]
        return headings[np.searchsorted(np.array(starts, dtype=np.int64), rows.body, "right")]

    def names(
        self, reader: Reader, layout: Layout, rows: Rows, filled: list[Bools], has_numbers: Bools
    ) -> list[Arrays]:
        """For each block, the naming columns of its `filled` rows."""
        labels = reader.texts(layout.label, rows.body).tolist()
        items = [
            reader.texts(block.columns.get("item"), rows.body, optional_text).tolist()
            for block in layout.blocks
        ]
        if layout.blocks[0].kind == "section" and form_of(layout, self.header, labels) == "TM3":
            # A longitudinal keeps its number along the ship, so firms write it once.
            items = [
                [own or first for own, first in zip(it, items[0], strict=True)] for it in items
            ]
        named: list[list[tuple[object, ...]]] = [[] for _ in layout.blocks]
        for page, own, part in rows.by_page(layout.pages):
            sliced = _Page(
                own, labels[part], [it[part] for it in items], has_numbers[part].tolist(), page.stop
            )
            used = [it[part].tolist() for it in filled]
            for block, its_rows in zip(
                named, self._page(reader, layout, sliced, used), strict=True
            ):
                block += its_rows
        return [_arrays(block) for block in named]

    def _page(
        self, reader: Reader, layout: Layout, page: _Page, filled: list[list[bool]]
    ) -> list[list[tuple[object, ...]]]:
        form = form_of(layout, self.header, page.labels)
        if layout.blocks[0].kind == "section":
            _refuse_frames_amid(reader, page)
        page.labels = _handed_down(self._positions(page.labels, form), page.has_numbers)
        settings = self._settings(form, layout, page)
        own = [
            naming.own_words(
                list(map(naming.Line, page.labels, item, page.has_numbers)),
                form,
                has_part="part" in block.columns,
            )
            for block, item in zip(layout.blocks, page.items, strict=True)
        ]
        # Rows of one name belong together only while they follow each other.
        in_runs = not (layout.get("side") or layout.get("part"))
        named: list[list[tuple[object, ...]]] = [[] for _ in layout.blocks]
        for setting in settings:
            pieces = self._apart(reader, layout, setting, [own[0][at] for at in setting.rows])
            for at in setting.rows:
                if at in setting.headed:
                    self._last.clear()
                for index, block in enumerate(layout.blocks):
                    if filled[index][at]:
                        it = naming.name(form, pieces, block, own[index][at])
                        run = self._run(0 if block.kind == "end" else index, it) if in_runs else 0
                        said = naming.at_position(it, form, page.labels[at])
                        named[index].append(
                            (*said, it.member, setting.space, setting.side, form, run)
                        )
        return named

    def _positions(self, labels: list[str], form: str) -> list[str]:
        under = (form, *self.header.pieces)
        lead = naming.carried_over(self._page_before.get(under, []), labels)
        written = naming.positions(lead + labels, form)[len(lead) :]
        self._page_before = {under: written}
        return written

    def _settings(self, form: str, layout: Layout, page: _Page) -> list[Setting]:
        members = {name_key(it) for it in set(compress(page.labels, page.has_numbers))}
        grouping = form != "TM1" and not form.startswith("TM2")
        lines = [line for line in page.rows.lines if line.name in FIELDS]
        body = page.rows.body.tolist()
        settings: list[Setting] = []
        fresh, headed = True, False
        sided = any(column.side for column in layout.gauged) or bool(layout.get("side"))
        for at, (row, label) in enumerate(zip(body, page.labels, strict=True)):
            if not page.has_numbers[at] and (line := _as_header(label, row, form, sided)):
                lines.insert(sum(it.row < row for it in lines), line)
                continue
            while lines and lines[0].row < row:
                # Amid the rows, "Cargo hold No. 2" only moves on to the next hold.
                self.header.used &= lines[0].name != "hold"
                self.header.take(lines.pop(0))
                fresh = True
            if fresh and self._groups_under != (under := (form, *self.header.pieces)):
                self._groups, self._groups_under = naming.Groups(), under
            if page.has_numbers[at]:
                if grouping and self._groups.is_next_frame(label):
                    self._groups.open(naming.group_label(label, form))
                    fresh = True
                if fresh:
                    header, groups = self.header, self._groups
                    pieces = (*header.pieces, *groups.stack)
                    space = header.fields.get("space", "")
                    start = body[at - 1] if groups.opened and at else row
                    settings.append(Setting(start, pieces, space, header.side, groups.opened))
                settings[-1].rows.append(at)
                if headed and len(settings[-1].rows) > 1:
                    settings[-1].headed.add(at)
                headed = False
                self._groups.opened, self.header.used, fresh = False, True, False
            elif row == page.stop - 1 and self.header.captioned and label:
                fresh = self.header.take_caption(label, last=True)  # it heads the next page
            elif grouping and (group := _group(label, page.items[0][at], members, form)):
                # At the top of a page, the open groups are only named again.
                again = name_key(group) in map(name_key, self._groups.stack)
                if settings or self._groups.opened or not again:
                    self._groups.open(group)
                    fresh = True
            else:
                words_ = label or page.items[0][at]
                headed |= bool(_WORD.search(words_)) and not _is_unfilled(words_, members)
        for line in lines:
            self.header.take(line)
        for _, caption in page.rows.captions:
            self.header.take_caption(caption, last=False)
        return settings

    def _apart(
        self, reader: Reader, layout: Layout, setting: Setting, own: list[tuple[str, str, str]]
    ) -> tuple[str, ...]:
        """A group that comes again with the same members is another group, or a slip."""
        if not self._is_group(setting):
            return setting.pieces
        sides = setting.side or tuple(sorted({column.side for column in layout.gauged}))
        titles = tuple(block.title for block in layout.blocks)
        members = {(sides, titles, *words_) for words_ in own}
        copies = self._in_group[tuple(map(name_key, setting.pieces))]
        if setting.grouped or not copies:
            self._copy = next((at for at, it in enumerate(copies) if not it & members), len(copies))
            if self._copy == len(copies):
                copies.append(set())
        self._copy = min(self._copy, len(copies) - 1)
        copies[self._copy] |= members
        if not self._copy:
            return setting.pieces
        renamed = f"{setting.pieces[-1]} ({self._copy + 1})"
        if setting.grouped:
            reader.warn(
                f"{quoted(setting.pieces[-1])} heads a second group of the same members. They are "
                f"kept apart, under {quoted(renamed)}. If the label is a slip, correct it.",
                setting.row,
                layout.label.at,
                "repeated-name",
            )
        return (*setting.pieces[:-1], renamed)

    def _is_group(self, setting: Setting) -> bool:
        return bool(setting.pieces) and (setting.grouped or bool(self._groups.stack))

    def _run(self, block: int, named: naming.Named) -> int:
        key = name_key(named.group), name_key(named.label)
        if self._last.get(block) != key:
            self._last[block] = key
            self._runs[block] += 1
        return self._runs[block] * 1000 + block


def _refuse_frames_amid(reader: Reader, page: _Page) -> None:
    gauged = list(compress(page.rows.body.tolist(), page.has_numbers))
    for line in page.rows.lines:
        if line.name == "frame" and gauged and gauged[0] < line.row < gauged[-1]:
            reader.report(
                "A frame number amid the rows does not say which section it is of. Repeat the "
                "form's headings above the new sections.",
                line.row,
                line.column,
                code="unknown-layout",
            )


def _handed_down(labels: list[str], has_numbers: list[bool]) -> list[str]:
    """A row that says only Plating, Web or Face opens no group: it labels the bare row below."""
    return [
        labels[at - 1]
        if at and not label and not has_numbers[at - 1] and words.PARTS.find(labels[at - 1])
        else label
        for at, label in enumerate(labels)
    ]


def _group(label: str, item: str, members: set[str], form: str) -> str:
    """The group that a row with no figures opens. An unfilled row of a member opens none."""
    if item:
        return (
            naming.group_label(f"{label} {item}".strip(), form) if values.frames_named(item) else ""
        )
    return "" if _is_unfilled(label, members) else naming.group_label(label, form)


def _is_unfilled(label: str, members: set[str]) -> bool:
    return bool(values.is_nothing(label) or words.PARTS.find(label) or name_key(label) in members)


def _as_header(label: str, row: int, form: str, sided: bool) -> Labelled | None:
    """A row that moves the form on to another hold, strake or side, in its header's stead."""
    if form.startswith("TM7") and (hold := _HOLD.fullmatch(label)):
        return Labelled("hold", label, hold[1] or hold[2], row, 0)
    if form == "TM1" and _STRAKE.fullmatch(label):
        return Labelled("component", label, label, row, 0)
    if not sided and (side := _SIDE.fullmatch(label)):
        return Labelled("side", label, side[1], row, 0)
    return None


def _arrays(rows: list[tuple[object, ...]]) -> Arrays:
    columns = zip(*rows, strict=True) if rows else [()] * len(_COLUMNS)
    return {
        name: np.fromiter(column, dtype=_TYPES.get(name, object), count=len(rows))
        for name, column in zip(_COLUMNS, columns, strict=True)
    }
