"""CSV and TSV files, in whatever encoding and with whatever separator they were saved."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np

from importers.files import limits
from importers.files.refusals import BadFile, damaged
from importers.files.sheet import Sheet, gather, make_sheet, objects
from importers.log import Log, Unreadable
from importers.options import OPTION_CHOICES
from monitor.vocabulary.problems import Severity

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SEPARATORS = "\t;|,"  # a tie goes to the earlier: commas may be decimal
_WIDEST_SHEET = 16_384
_SAMPLE = 100_000
_LINE = re.compile(r"[^\r\n]*+(?:\r\n?|\n)|[^\r\n]+")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x19]")
_NOT_A_TABLE = "This is not a workbook or a table in text. Save it as .xlsx or as CSV."


def read_text(content: bytes, encoding: str, log: Log) -> Sheet:
    allowance = limits.Allowance()
    text = decode(content, encoding, log).lstrip("\ufeff").rstrip("\x1a\x00")
    if _is_binary(text):
        raise BadFile("file-kind", _NOT_A_TABLE)
    declared = re.match(r'"?sep=(.)"?\s*?[\r\n]', text)
    separator = declared[1] if declared else _separator(text[:_SAMPLE])
    _check_size(text, separator, allowance)
    reader = csv.reader(
        _lines(text, separator, allowance), delimiter=separator, skipinitialspace=True
    )
    same: dict[str, str] = {}  # one copy of each text keeps a long list small
    rows: dict[int, list[str]] = {}
    try:
        line = cells = 0
        for number, row in enumerate(reader):
            if reader.line_num > line + 1 and any(_swallows_rows(cell, separator) for cell in row):
                raise csv.Error
            line = reader.line_num
            if any(row):
                rows[number] = list(map(same.setdefault, row, row))
                cells += len(row)
                allowance.check_cells("", cells // 2)
    except csv.Error:
        raise Unreadable(
            f"Line {line + 1} opens a quotation mark that it does not close. Close or remove it.",
            code="open-quote",
        ) from None
    if declared:
        del rows[0]
    if separator == ",":
        _refuse_split_numbers(rows)
    return _sheet(rows, allowance)


def _check_size(text: str, separator: str, allowance: limits.Allowance) -> None:
    """Before parsing. Saved from a sheet with a stray far cell, a file is mostly separators."""
    allowance.check_cells("", text.count(separator) - 2 * text.count(separator * 2))
    if max(text.count("\n"), text.count("\r")) >= limits.ROWS:
        filled = re.finditer(rf"[^\s{re.escape(separator)}][^\r\n]*", text)
        allowance.check("", sum(1 for _ in islice(filled, limits.ROWS + 1)), 1)


def _lines(text: str, separator: str, allowance: limits.Allowance) -> Iterator[str]:
    for found in _LINE.finditer(text):
        if (width := found[0].count(separator)) > _WIDEST_SHEET:
            allowance.check("", 1, width)
        yield found[0]


def _refuse_split_numbers(rows: dict[int, list[str]]) -> None:
    """With commas between cells, a bare 12,3 is two cells, and its row outgrows the headings."""
    worded = (row for row in islice(rows.values(), 200) if not any(map(str.isdecimal, row)))
    width = max(map(len, worded), default=0)
    for number, row in rows.items():
        if len(row) > width > 1 and not any(re.fullmatch(r"\d+\.\d+", cell) for cell in row):
            pairs = [it for it in pairwise(row) if all(map(str.isdecimal, it))]
            if pairs:
                raise Unreadable(
                    f"Line {number + 1} has more cells than the headings: a number such as "
                    f"{','.join(pairs[-1])} is split at its comma. Save the file with semicolons, "
                    "or write numbers with a point.",
                    code="split-number",
                )


def _is_binary(text: str) -> bool:
    """An export may leave a control character here and there."""
    return len(_NOT_TEXT.findall(text, 0, _SAMPLE)) > 1 + min(len(text), _SAMPLE) / 50


def _swallows_rows(cell: str, separator: str) -> bool:
    later_lines = cell.splitlines()[1:]
    return any(re.search(rf"\S{re.escape(separator)}\d", line) for line in later_lines)


def _sheet(rows: dict[int, list[str]], allowance: limits.Allowance) -> Sheet:
    width = max(map(len, rows.values()), default=0)
    if width * len(rows) > 2 * sum(map(len, rows.values())) or width > limits.COLUMNS:
        sparse = [{at: cell for at, cell in enumerate(row) if cell} for row in rows.values()]
        allowance.take("", len(rows), len(set().union(*sparse)))
        grid, columns = gather(sparse)
        return make_sheet("", grid, rows, columns)
    allowance.take("", len(rows), width)
    grid = np.empty((len(rows), width), dtype=object)
    for at in range(width):
        grid[:, at] = objects([row[at] if at < len(row) else "" for row in rows.values()])
    return make_sheet("", grid, rows, range(width))


def _separator(sample: str) -> str:
    """The one that splits the most lines into the same number of cells."""

    def score(separator: str) -> float:
        text = sample
        if separator == "," and any(other in sample for other in "\t;|"):
            text = re.sub(r"(?m)(^|[\t;|])([^,\t;|\n]*\d),(?=\d++(?!\.\d))", r"\1\2.", sample)
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
        except csv.Error:
            return 0
        return sum(count for width, count in Counter(map(len, rows)).items() if width > 1)

    return max(_SEPARATORS, key=score)


def decode(content: bytes, encoding: str, log: Log) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "")
    if not marked and not encoding and content[:2000].count(0) > len(content[:2000]) / 4:
        marked = (
            "utf-16-le" if content[1:2000:2].count(0) > content[:2000:2].count(0) else "utf-16-be"
        )
    try:
        return content.decode(marked or encoding or "utf-8")
    except LookupError:
        message = f"'{encoding}' is not an encoding. Give one such as --encoding cp1252."
        raise Unreadable(message, "encoding") from None
    except UnicodeError:
        if marked:
            raise damaged() from None
        if encoding:
            message = f"The file is not in {encoding}. Give another --encoding."
            raise Unreadable(message, "encoding") from None
    if _is_binary(content[:_SAMPLE].decode("latin-1")):
        raise BadFile("file-kind", _NOT_A_TABLE)
    return _decode_mixed(content, log) or _decode_code_page(content, log)


def _decode_mixed(content: bytes, log: Log) -> str:
    """UTF-8 into which a letter or two of a code page were pasted; else ""."""
    text = content.decode("utf-8", "surrogateescape")
    others = re.findall("[^\x00-\x7f]", text[: 10 * _SAMPLE])
    # Chinese or Korean bytes often pass for UTF-8, but come in long runs.
    strays = len(_STRAY_BYTE.findall("".join(others)))
    if 2 * strays > len(others) or re.search(f"{_STRAY_BYTE.pattern}{{2}}", text):
        return ""
    log.add(
        "The file is in UTF-8, but for a few letters, which were read as cp1252. Check the names.",
        severity=Severity.WARNING,
        option="encoding",
    )
    return _STRAY_BYTE.sub(lambda it: bytes([ord(it[0]) & 0xFF]).decode("cp1252", "replace"), text)


def _decode_code_page(content: bytes, log: Log) -> str:
    """A code page is not written in the file. It can change names, but never a figure."""
    from charset_normalizer import from_bytes

    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(list(dict.fromkeys(lines))[:500])
    pages = [page for page in OPTION_CHOICES["encoding"] if page != "utf-8"]
    words = re.findall(r"[^\x00-\x7f]{4,}", sample.decode("cp1251", "replace"))
    if words and all(word[1:].islower() and word.isalpha() for word in words):
        pages = [page for page in pages if page.startswith("cp125")]  # one byte a letter
    guesses = [match.encoding for match in from_bytes(sample, cp_isolation=pages)]
    if not re.search(rb"[\x80-\xff]{3}", sample):  # accents here and there, not another script
        guesses.insert(0, "cp1252")
    for guess in guesses:
        try:
            text = content.decode(guess)
        except UnicodeError:
            continue
        example = re.search(r"[\w.]{0,20}[^\x00-\x7f][\w.]{0,20}", text)
        log.add(
            f"The file does not say what its encoding is. It was read as {guess}, which gives "
            f"'{example[0] if example else ''}'. If that is misspelt, give --encoding.",
            severity=Severity.WARNING,
            option="encoding",
        )
        return text
    raise Unreadable(
        "The file's encoding cannot be told. Give it, as in --encoding cp1252, or save as UTF-8.",
        "encoding",
    )
