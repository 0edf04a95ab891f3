"""A quick pass over a sheet's XML, for its extent and for all that calamine does not show."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from importers.files import limits
from importers.files.refusals import damaged
from importers.files.sheet import Fault, Looks, column_letters, column_number, error_cell
from monitor.vocabulary.arrays import Ints

_CHUNK_BYTES = 1_000_000
_LONGEST_ROW_BYTES = 16_000_000
_LAST_ROW, _LAST_COLUMN = 1_048_576, 18_278  # ZZZ
_ENDS_NAME = np.isin(np.arange(256), list(b" \t\r\n/>"))

_PREFIXED = re.compile(rb"<[\w.-]+:(?:c|row|sheetData)[\s>]")
_PREFIX = re.compile(rb"<(/?)[\w.-]+:(?=\w)")
_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.DOTALL)
_TAG = re.compile(rb"<(row|c|col|mergeCell)(?=[\s/>])([^<>]*?)(/?)>")
_ATTRIBUTE = re.compile(rb"""(?<![\w:])(r|ref|s|t|hidden|min|max)\s*=\s*["']([^"']*)["']""")
_ERROR = re.compile(rb' t="e"[^<]*(?:<f[^<]*(?:</f>\s*)?)?(?:<v>([^<]{0,20}))?')
_NO_RESULT = re.compile(
    rb"<f(?:[^<>]*/>|[^<>]*>([^<]*)</f>)\s*(<v ?/>|<v\s*>(0(?:\.0+)?)?</v>)?\s*</c>"
)
_RESULT = re.compile(rb"(?:</f>|<f [^<>]*/>)\s*<v>(?!0(?:\.0+)?<|<)")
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
    formulas: dict[tuple[int, int], str] = field(default_factory=dict)  # with no stored value
    zeros: dict[tuple[int, int], str] = field(default_factory=dict)  # formulas stored as 0
    calculated: bool = False  # some formula has another result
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
            cut = _last_break(chunk)
            chunk, rest = chunk[:cut], chunk[cut:]
            if len(rest) > _LONGEST_ROW_BYTES:
                raise damaged()
            yield respeller.apply(chunk) if respell else chunk
    yield respeller.apply(rest) if respell else rest


def _last_break(chunk: bytes) -> int:
    """Between two rows, or failing that two cells; and never within a comment."""
    for tag in (b"<row ", b":row ", b"<row", b"<c ", b":c ", b"<c>", b"<mergeCell", b":mergeCell"):
        if (at := chunk.rfind(tag)) > 0 and (cut := chunk.rfind(b"<", 0, at + 1)) > 0:
            opened = chunk.rfind(b"<!--", 0, cut) if b"!" in chunk else -1
            return opened if opened >= 0 and chunk.find(b"-->", opened, cut) < 0 else cut
    return max(chunk.rfind(b"<"), 0) if len(chunk) > _LONGEST_ROW_BYTES / 2 else 0


def _is_unusual(chunk: bytes) -> bool:
    """A search for one byte is far quicker than for two, so it goes first."""
    body = chunk[chunk.find(b"?>", 0, 200) + 5 :] if chunk.startswith(b"<?") else chunk
    rare = ((b"'", b"='"), (b"!", b"<!--"), (b"\n", b'"\n'), (b"\r", b'"\r'), (b"\t", b'"\t'))
    return any(byte in body and it in body for byte, it in rare) or b'= "' in body or b' ="' in body


class _Respeller:
    """Other programs order attributes their own way, or leave a cell's place to be counted."""

    def __init__(self) -> None:
        self.row = 0
        self.column = 0

    def apply(self, chunk: bytes) -> bytes:
        return _TAG.sub(self._respell, _PREFIX.sub(rb"<\1", _COMMENT.sub(b"", chunk)))

    def _respell(self, tag: re.Match[bytes]) -> bytes:
        given = dict(_ATTRIBUTE.findall(tag[2]))
        place = given.pop(b"r", b"")
        rest = b"".join(b' %b="%b"' % pair for pair in given.items())
        if tag[1] in (b"col", b"mergeCell"):
            return b"<%b%b%b>" % (tag[1], rest, tag[3])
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
        if not scan.respelt and _is_unusual(chunk):
            raise _Unusual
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
        scan.calculated = scan.calculated or _RESULT.search(chunk) is not None
        for found in _NO_RESULT.finditer(chunk):
            index = cells.before(found.start())
            tag = chunk[cells.starts[index] : cells.ends[index]]
            formula = (found[1] or b"").decode(errors="replace")
            if found[3] and b't="b"' not in tag:
                scan.zeros[cells.place(index)] = formula
            # A stored result of empty text has t="str" and an empty value: that is a blank.
            elif not found[3] and not (found[2] and b't="str"' in tag):
                scan.formulas[cells.place(index)] = formula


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
