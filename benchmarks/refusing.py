"""How soon, and in how much memory, `hullmargin check` refuses a file that is past a limit.

Run as `python -m benchmarks.refusing`, on Linux or macOS.
"""

import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path

from benchmarks.importing import cost_of
from tests.importers import exporting, printing, saving

MOST_S, MOST_MB = 5, 500
_SMALL = {"Readings": [["Member", "Gauged (mm)"], ["Deck 1", 12.3]]}


def _archive(
    path: Path, small: bytes, part: str, before: bytes, more: Iterable[str | bytes]
) -> None:
    """A copy of `small` with `more` in one part, written piece by piece to spare our memory."""
    parts = saving.unzipped(small)
    head, _, tail = parts.pop(part).partition(before)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
        with archive.open(part, "w") as written:
            written.write(head)
            written.writelines(it.encode() if isinstance(it, str) else it for it in more)
            written.write(before + tail)


def _xlsx(path: Path, more: Iterable[str]) -> None:
    _archive(path, saving.xlsx(_SMALL), "xl/worksheets/sheet1.xml", b"</sheetData>", more)


def _rows(path: Path, count: int, letters: str) -> None:
    cells = "".join(f'<c r="{letter}#"><v>12.3</v></c>' for letter in letters)
    _xlsx(path, (f'<row r="#">{cells}</row>'.replace("#", str(at)) for at in range(3, count)))


def _cut_short(path: Path) -> None:
    _rows(path, 500_000, "ABCDE")
    path.write_bytes(path.read_bytes()[:-1000])


def _ods(path: Path) -> None:
    cell = '<table:table-cell office:value-type="float" office:value="12.3"/>'
    rows = [f"<table:table-row>{cell * 5}</table:table-row>" * 1000] * 1040
    _archive(path, saving.ods(_SMALL), "content.xml", b"</table:table>", rows)


def _text(path: Path, line: str, count: int) -> None:
    with path.open("w") as file:
        file.writelines(line.format(at) for at in range(count))


def _markup(path: Path, small: bytes, before: bytes, row: bytes, count: int) -> None:
    path.write_bytes(small.replace(before, row * count + before))


def _xlsb(path: Path, cells: list[bytes], row: int) -> None:
    more = [exporting.record(0, row.to_bytes(17, "little")), *cells]
    small = exporting.xlsb(_SMALL)
    _archive(path, small, "xl/worksheets/sheet0.bin", exporting.record(146), more)


def _binary_cell(column: int) -> bytes:
    return exporting.record(2, column.to_bytes(12, "little"))


def _pdf(path: Path, *drawings: str | bytes) -> None:
    path.write_bytes(printing.pdf(*drawings))


def _packed_spaces(megabytes: int) -> bytes:
    packer = zlib.compressobj(1)
    return b"".join(packer.compress(b" " * 1_000_000) for _ in range(megabytes)) + packer.flush()


REFUSED: dict[str, Callable[[Path], object]] = {
    "a file of 150 MB": lambda path: _text(path, "x" * 999 + "\n", 150_000),
    ".xlsx that unpacks to 700 MB": lambda path: _xlsx(path, [" " * 1_000_000] * 700),
    ".xlsx of 1,040,000 rows": lambda path: _rows(path, 1_040_000, "ABCDE"),
    ".xlsx of 13 million cells": lambda path: _rows(path, 1_000_000, "ABCDEFGHIJKLM"),
    ".ods of 1,040,000 rows": _ods,
    "CSV of 1,040,000 rows": lambda path: _text(path, "Deck {},P,plate,1,12.3\n", 1_040_000),
    ".xlsb that unpacks to 280 MB": lambda path: _xlsb(path, [_binary_cell(1) * 10**5] * 200, 5),
    ".xlsb of 19 MB with a far cell": lambda path: _xlsb(
        path, [_binary_cell(1) * 1_350_000, _binary_cell(16_000)], 1_000_000
    ),
    "web page of 600,000 cells": lambda path: _markup(
        path, exporting.html(_SMALL), b"</table>", b"<tr>" + b"<td>12.3</td>" * 5, 120_000
    ),
    "XML 2003 of 600,000 cells": lambda path: _markup(
        path,
        exporting.xml2003(_SMALL),
        b"</Table>",
        b"<Row>" + b'<Cell><Data ss:Type="Number">12.3</Data></Cell>' * 5 + b"</Row>",
        120_000,
    ),
    "PDF of 20,000 pages": lambda path: _pdf(path, *[printing.words("Deck", 9, 9)] * 20_000),
    "PDF page that unpacks to 1,000 MB": lambda path: _pdf(path, _packed_spaces(1000)),
    "PDF page of 100,000 words": lambda path: _pdf(path, printing.words("12.3", 9, 9) * 100_000),
    "PDF of 90 MB with no index": lambda path: path.write_bytes(
        b"%PDF-1.4\n" + b"1 0 obj\n<</A 1>>\nendobj\n" * 3_700_000 + b"%%EOF"
    ),
    ".xlsx of 500,000 rows, cut short": _cut_short,
    "a password": lambda path: path.write_bytes(
        b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")
    ),
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "survey")
        check = ("-m", "hullmargin", "check", path)
        print(f"Refusals. Target: within {MOST_S} s and {MOST_MB} MB.")
        for words, write in REFUSED.items():
            write(path)
            cost = min(cost_of(*check, status=1) for _ in range(2))
            met = "met" if cost.seconds <= MOST_S and cost.megabytes <= MOST_MB else "MISSED"
            print(f"  {words}: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB: {met}")
        costs = []
        for more in ([], ['<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>']):
            _xlsx(path, more)
            costs.append(min(cost_of(*check) for _ in range(3)))
        clean, stray = costs
        print(
            f"A stray cell in the far corner: {stray.seconds / clean.seconds:.2f} times the time, "
            f"and {stray.megabytes / clean.megabytes:.2f} times the memory"
        )


if __name__ == "__main__":
    main()
