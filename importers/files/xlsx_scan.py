"""A quick pass over a sheet's XML, for its extent and for all that calamine does not show."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from importers.files import limits
from importers.files.refusals import damaged
from importers.files.sheet import NO_VALUE, Fault, Looks, column_letters, column_number, error_cell
from monitor.vocabulary.arrays import Ints

_CHUNK_BYTES = 1_000_000
_LONGEST_ROW_BYTES = 16_000_000
_LAST_ROW, _LAST_COLUMN = 1_048_576, 18_278  # ZZZ
_ENDS_NAME = np.isin(np.arange(256), list(b" \t\r\n/>"))

_PREFIXED = re.compile(rb"<[\w.-]+:(?:c|row|sheetData)[\s>]")
_PREFIX = re.compile(rb"<(/?)[\w.-]+:(?=\w)")
_TAG = re.compile(rb"<(row|c)(?=[\s/>])([^>]*?)(/?)>")
_ATTRIBUTE = re.compile(rb"""(?<![\w:])(r|s|t|hidden|min|max)\s*=\s*["']([^"']*)["']""")
_ERROR = re.compile(rb' t="e"[^<]*(?:<f[^<]*(?:</f>\s*)?)?(?:<v>([^<]{0,20}))?')
_NO_RESULT = re.compile(rb"<f(?:[^>]*/>|[^>]*>[^<]*</f>)\s*(<v ?/>|<v></v>)?\s*</c>")
_HIDDEN = re.compile(rb' hidden="(?:1|true)"')
_MERGE = re.compile(rb'<mergeCell ref="([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"')


@dataclass(frozen=True)
class Styles:
    """Patterns for the style attribute of such cells; None if the workbook has no such style."""

    percent: re.Pattern[bytes] | None = None
    struck: re.Pattern[bytes] | None = None


@dataclass
class Scan:
    """Rows and columns count from 0."""

    respelt: bool
    rows: Ints = field(default_factory=lambda: np.arange(0))  # the filled ones
    columns: Ints = field(default_factory=lambda: np.arange(0))
    faults: dict[tuple[int, int], Fault] = field(default_factory=dict)
    has_errors: bool = False
    percents: list[tuple[int, int]] = field(default_factory=list)
    looks: Looks = field(default_factory=Looks)


class _Unusual(Exception):
    """The XML is not spelt as Excel spells it."""


def scan_sheet(
    archive: zipfile.ZipFile, path: str, name: str, styles: Styles, allowance: limits.Allowance
) -> Scan:
    try:
        return _scan(Scan(False), chunks(archive, path, respell=False), name, styles, allowance)
    except _Unusual:
        return _scan(Scan(True), chunks(archive, path, respell=True), name, styles, allowance)


def chunks(archive: zipfile.ZipFile, path: str, *, respell: bool) -> Iterator[bytes]:
    """A sheet's XML in pieces of whole rows."""
    respeller = _Respeller()
    rest = b""
    with archive.open(path) as part:
        while more := part.read(_CHUNK_BYTES):
            chunk = rest + more
            ends = (chunk.rfind(it) + len(it) for it in (b"row>", b"/>") if it in chunk)
            cut = next(ends, 0)
            chunk, rest = chunk[:cut], chunk[cut:]
            if len(rest) > _LONGEST_ROW_BYTES:
                raise damaged()
            yield _TAG.sub(respeller, _PREFIX.sub(rb"<\1", chunk)) if respell else chunk
    yield _TAG.sub(respeller, _PREFIX.sub(rb"<\1", rest)) if respell else rest


class _Respeller:
    """Other programs order attributes their own way, or leave a cell's place to be counted."""

    def __init__(self) -> None:
        self.row = 0
        self.column = 0

    def __call__(self, tag: re.Match[bytes]) -> bytes:
        given = dict(_ATTRIBUTE.findall(tag[2]))
        place = given.pop(b"r", b"")
        rest = b"".join(b' %b="%b"' % pair for pair in given.items())
        if tag[1] == b"row":
            self.row, self.column = int(place or self.row + 1), 0
            return b'<row r="%d"%b%b>' % (self.row, rest, tag[3])
        place = place.upper() or b"%b%d" % (column_letters(self.column).encode(), self.row)
        self.column = column_number(place.rstrip(b"0123456789").decode()) + 1
        return b'<c r="%b"%b%b>' % (place, rest, tag[3])


class _Cells:
    """The filled cells of a chunk. Arrays of bytes are ten times as quick as a pattern here."""

    def __init__(self, chunk: bytes) -> None:
        text = np.frombuffer(chunk + b"</" + bytes(20), dtype=np.uint8)
        tags = np.flatnonzero(text == ord("<"))
        initial = text[tags + 1]
        cells = np.flatnonzero(initial == ord("c"))
        cells = cells[_ENDS_NAME[text[tags[cells] + 2]]]
        if any((text[tags[cells] + at] != byte).any() for at, byte in enumerate(b' r="', 2)):
            raise _Unusual
        cells = cells[(initial[cells + 1] != ord("c")) & (initial[cells + 1] != ord("/"))]
        self.starts, self.ends = tags[cells], tags[cells + 1]  # of each opening tag
        at = self.starts + len(b'<c r="')
        self.columns = _read_digits(text, at, "A", "Z", 26, 3) - 1
        self.rows = _read_digits(text, at, "0", "9", 10, 8) - 1
        if ((text[at] != ord('"')) | (self.rows < 0) | (self.columns < 0)).any():
            raise _Unusual

    def before(self, offset: int) -> int:
        return int(np.searchsorted(self.starts, offset)) - 1

    def place(self, index: int) -> tuple[int, int]:
        return int(self.rows[index]), int(self.columns[index])

    def having(self, attribute: re.Pattern[bytes] | None, chunk: bytes) -> list[tuple[int, int]]:
        if attribute is None or not len(self.starts):
            return []
        offsets = np.array([found.start() for found in attribute.finditer(chunk)], dtype=np.int64)
        index = np.searchsorted(self.starts, offsets) - 1
        index = index[(index >= 0) & (offsets < self.ends[index])]
        return list(zip(self.rows[index].tolist(), self.columns[index].tolist(), strict=True))


def _read_digits(text: np.ndarray, at: Ints, first: str, last: str, base: int, most: int) -> Ints:
    """The number that starts at each place; `at` is moved past it. A counts as 1."""
    zero = ord(first) - (base == 26)
    number = np.zeros(len(at), dtype=np.int64)
    for _ in range(most):
        byte = text[at]
        more = (byte >= ord(first)) & (byte <= ord(last))
        if not more.any():
            break
        number = np.where(more, number * base + byte - zero, number)
        at += more
    return number


def _scan(
    scan: Scan, pieces: Iterator[bytes], name: str, styles: Styles, allowance: limits.Allowance
) -> Scan:
    rows, columns = np.zeros(_LAST_ROW, dtype=bool), np.zeros(_LAST_COLUMN, dtype=bool)
    tail, count = b"", 0
    for chunk in pieces:
        cells = _Cells(chunk)
        if not (len(cells.rows) or scan.respelt) and _PREFIXED.search(chunk):
            raise _Unusual
        if cells.rows.max(initial=0) >= _LAST_ROW:
            allowance.check(name, _LAST_ROW, 1)
        rows[cells.rows] = columns[cells.columns] = True
        height, width = int(np.count_nonzero(rows)), int(np.count_nonzero(columns))
        allowance.check(name, height, width)
        count += len(cells.rows)
        if count > 2 * height * width:  # the same cells, over and over
            raise damaged()
        _find_faults(scan, cells, chunk)
        scan.percents += cells.having(styles.percent, chunk)
        scan.looks.struck.update(cells.having(styles.struck, chunk))
        _find_looks(scan.looks, chunk)
        tail = (tail + chunk[-1000:])[-1000:]
    scan.rows, scan.columns = np.flatnonzero(rows), np.flatnonzero(columns)
    if len(scan.rows) and b"</worksheet>" not in tail:
        raise damaged()
    allowance.take(name, len(scan.rows), len(scan.columns))
    return scan


def _find_faults(scan: Scan, cells: _Cells, chunk: bytes) -> None:
    if b'"e"' in chunk:
        for found in _ERROR.finditer(chunk):
            index = cells.before(found.start())
            if index >= 0 and found.start() < cells.ends[index]:
                code = (found[1] or b"").decode(errors="replace")
                scan.faults[cells.place(index)] = error_cell(code)
                scan.has_errors = True
    if b"<f" in chunk:
        for found in _NO_RESULT.finditer(chunk):
            index = cells.before(found.start())
            # A stored result of empty text has t="str" and an empty value: that is a blank.
            if not (found[1] and b't="str"' in chunk[cells.starts[index] : found.start()]):
                scan.faults[cells.place(index)] = NO_VALUE


def _find_looks(looks: Looks, chunk: bytes) -> None:
    if b"hidden=" in chunk:
        for found in _HIDDEN.finditer(chunk):
            tag = chunk[chunk.rfind(b"<", 0, found.start()) : chunk.find(b">", found.start())]
            given = dict(_ATTRIBUTE.findall(tag))
            if tag.startswith(b"<row") and b"r" in given:
                looks.hidden_rows.add(int(given[b"r"]) - 1)
            elif tag.startswith(b"<col "):
                last = min(int(given[b"max"]), _LAST_COLUMN)
                looks.hidden_columns.update(range(max(int(given[b"min"]) - 1, 0), last))
    if b"<mergeCell " in chunk:
        for left, top, right, bottom in _MERGE.findall(chunk):
            first, last = column_number(left.decode()), column_number(right.decode())
            looks.merges.append((int(top) - 1, int(bottom) - 1, first, last))
