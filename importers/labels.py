"""Lines of the kind "label, value": a ship's particulars, a report's cover, a form's header."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from importers import values
from importers.cells import Reader
from importers.files.limits import NAME_LETTERS
from importers.files.sheet import Cell
from importers.long_names import too_long
from monitor.vocabulary.names import imo_is_valid

T = TypeVar("T")
_DOTS = re.compile(r"(?:[._…] ?){3,}|…+")


class Labelled(NamedTuple):
    name: str
    label: str
    value: Cell  # "" if the label stands alone
    row: int
    column: int  # of the value


def label_key(label: str) -> str:
    words = re.findall(r"[^\W\d_]+|\d+", re.sub(r"['’`]s\b", "", values.plain(label)))
    return " ".join("no" if word in ("number", "nr") else word for word in words)


class Labels:
    """`inline` names those whose value may follow in the same cell with no colon.

    `inner` finds the gap before a further label in the same cell.
    """

    def __init__(
        self,
        patterns: Mapping[str, str],
        inline: Mapping[str, str] | None = None,
        inner: str = "(?!)",
    ) -> None:
        self._inner = re.compile(inner, re.IGNORECASE)
        self._pattern = re.compile("|".join(f"(?P<{name}>{it})" for name, it in patterns.items()))
        self._inline = {name: re.compile(it, re.IGNORECASE) for name, it in (inline or {}).items()}
        self.split: Callable[[str], tuple[str, str, str] | None] = lru_cache(4096)(self._split)

    def name_of(self, label: str) -> str:
        found = self._pattern.fullmatch(label_key(label))
        return found.lastgroup or "" if found else ""

    def _split(self, words: str) -> tuple[str, str, str] | None:
        """Name, label and any value in the same cell."""
        label, _, rest = _DOTS.sub(":", words).partition(":")
        if name := self.name_of(label):
            if name != "frame" or not rest[1:2].isdigit():  # the IACS forms end a label in :-
                rest = rest.removeprefix("-")
            return name, label.strip(), rest.strip(" :*")
        for name, pattern in self._inline.items():
            if found := pattern.fullmatch(words):
                return name, words[: found.start(1)].strip(), found[1]
        return None

    def _pieces(self, cell: Cell) -> Sequence[Cell]:
        return self._inner.split(cell) if isinstance(cell, str) and self.split(cell) else [cell]

    def on_row(self, reader: Reader, row: int) -> Iterator[Labelled]:
        cells = [
            (at, piece)
            for at, cell in reader.sheet.filled(row)
            for piece in self._pieces(cell)
            if str(piece).removeprefix(":-").strip(":._… ")
        ]
        index = 0
        while index < len(cells):
            at, cell = cells[index]
            index += 1
            found = self.split(cell) if isinstance(cell, str) else None
            if found is None:
                continue
            name, label, inside = found
            value: Cell = inside
            if not inside and index < len(cells) and not self._is_label(name, cells[index:]):
                at, value = cells[index]
                index += 1
            if isinstance(value, str):
                value = _DOTS.sub("", value).strip(": ")
            yield Labelled(name, label, value, row, at)

    def on_rows(self, reader: Reader, stop: int) -> Iterator[Labelled]:
        """The lines above `stop`. A value may stand after its label, before it, or under it."""
        rows = [reader.sheet.filled(row) for row in range(stop)]
        names = [[self._alone(cell) for _, cell in cells] for cells in rows]
        first, last = (sum(len(it) == 2 and bool(it[end]) for it in names) for end in (0, 1))
        under = -1
        for row, (cells, own) in enumerate(zip(rows, names, strict=True)):
            below = dict(rows[row + 1]) if row + 1 < stop and not any(names[row + 1]) else {}
            labels = {at: (name, str(it)) for name, (at, it) in zip(own, cells, strict=True)}
            if (
                all(own)
                and len(set(own)) == len(own)
                and 1 < len(below.keys() & labels) == len(below)
            ):
                under = row + 1
                yield from (Labelled(*labels[at], it, under, at) for at, it in below.items())
            elif last > max(first, 1) and len(own) == 2 and own[1]:
                yield Labelled(*labels[cells[1][0]], cells[0][1], row, cells[0][0])
            elif row != under:
                yield from self.on_row(reader, row)

    def _alone(self, cell: Cell) -> str:
        """The name of a label that has its cell to itself."""
        found = self.split(cell) if isinstance(cell, str) else None
        return found[0] if found and not found[2] else ""

    def _is_label(self, after: str, rest: list[tuple[int, Cell]]) -> bool:
        """A value may read like a label (a ship named Vessel); then nothing follows it."""
        cell = rest[0][1]
        found = self.split(cell) if isinstance(cell, str) else None
        if found is None or found[0] == after == "firm":  # "Firm, Gauging company"
            return False
        if found[2]:
            return ":" in str(cell)
        return len(rest) > 1 or " " in found[1] or str(cell).endswith((":", ":-"))


def read_imo(reader: Reader, line: Labelled) -> str:
    imo: str = read_value(reader, line, values.imo_number)
    if imo and not imo_is_valid(imo):
        reader.warn(
            f"IMO number {imo} fails its check digit. Look for a slip in typing it.",
            line.row,
            line.column,
            "imo-check-digit",
        )
    return imo


def read_name(reader: Reader, line: Labelled) -> str:
    name = read_value(reader, line, lambda it: "" if values.is_nothing(it) else values.text(it))
    if len(name) > NAME_LETTERS:
        reader.report(too_long(name), line.row, line.column, code="name-too-long")
    return name


def read_value(reader: Reader, line: Labelled, parse: Callable[[Cell], T]) -> T:
    value: T = reader.one(
        line.row, line.column, line.label, lambda it: parse("" if it == "" else line.value)
    )
    return value
