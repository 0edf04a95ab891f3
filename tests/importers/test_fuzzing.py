"""Seeded trials of our own readers: against openpyxl, and on damaged files."""

import io
import random
import re
from datetime import date, datetime

import openpyxl
import pytest
from openpyxl.styles import Font

from importers import Options
from importers.files import open_sheets, xlsx_scan
from importers.files.sheet import NO_VALUE, Fault
from importers.log import Log
from monitor.vocabulary.files import Source
from tests.importers import saving
from tests.importers.exporting import WRITERS
from tests.importers.saving import LIST, Styled, figures, said, survey

SHEET = "xl/worksheets/sheet1.xml"
# Texts that look like the XML which the scan searches for.
TEXTS = ["Deck", "Côte & <b>", '<c r="A1" t="e">', ' t="e"', ' s="1"', ' hidden="1"', "row>", "/>"]
OTHERS = [True, date(2024, 3, 5), "#REF!", "#N/A", '=IF(A1>1,"<v>",2)', 0, 7]
RESPELLINGS = [
    (rb"^", b""),
    (rb'<c (r="\w+") ([^>/]*)', rb"<c \2 \1"),
    (rb"<[^>]+>", lambda tag: tag[0].replace(b'"', b"'")),
    (rb"<[^>?]+>", lambda tag: re.sub(rb' (s|t|hidden|ref)="', rb'\n \1 = "', tag[0])),
    (rb"><(c|v|f|/c|row|/row)\b", rb">\r\n\t<\1"),
    (rb"<(/?)(\w+)( xmlns=)?", lambda it: b"<%bx:%b" % (it[1], it[2]) + b" xmlns:x=" * bool(it[3])),
    (rb"(</row>|<sheetData>)", rb'\1<!-- <c r="B2" t="e"><v>#REF!</v></c> -->'),
    (rb"<(c|v|f|mergeCell)( [^<>]*?)? ?/>", rb"<\1\2></\1>"),
]


def generated(chance):
    book = openpyxl.Workbook()
    sheet = book.active
    rows = chance.sample([*range(1, 12), 300, 70_000], 8)
    columns = chance.sample([*range(1, 7), 27, 703], 5)
    for _ in range(30):
        value = chance.choice([round(chance.uniform(0, 30), 2), *chance.choices(TEXTS + OTHERS)])
        cell = sheet.cell(chance.choice(rows), chance.choice(columns))
        cell.number_format = chance.choice(["General", "General", "0.0%", '0" %"'])
        cell.number_format = "yyyy-mm-dd" if isinstance(value, date) else cell.number_format
        cell.value = None if chance.random() < 0.1 else value
        cell.font = Font(strike=chance.random() < 0.2)
    sheet.row_dimensions[chance.choice(rows)].hidden = True
    sheet.column_dimensions[chance.choice("ABC")].hidden = True
    sheet.merge_cells("H20:I22")
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def as_we_hold_it(cell):
    value = cell.value
    if cell.data_type in "ef":
        return NO_VALUE if cell.data_type == "f" else Fault(f"the error {value}")
    if isinstance(value, bool | str):
        return "TRUE" if value is True else value.strip()
    if isinstance(value, datetime):
        return value.date()
    return f"{round(value * 100, 6):g}%" if cell.number_format == "0.0%" else value


@pytest.mark.parametrize("seed", range(24))
def test_an_xlsx_is_read_as_openpyxl_reads_it(seed, monkeypatch):
    chance = random.Random(seed)
    monkeypatch.setattr(xlsx_scan, "_CHUNK_BYTES", chance.choice([700, 2000, 100_000]))
    parts = saving.unzipped(generated(chance))
    parts[SHEET] = re.sub(*RESPELLINGS[seed % len(RESPELLINGS)], parts[SHEET])
    content, log = saving.zipped(parts), Log("")
    theirs = openpyxl.load_workbook(io.BytesIO(content)).active
    cells = {(r - 1, c - 1): it for (r, c), it in theirs._cells.items() if it.value is not None}
    (ours,) = open_sheets(Source("", content), Options(), log)
    assert {
        (ours.row_numbers[row], ours.column_numbers[column]): value
        for row in range(ours.height)
        for column, value in ours.filled(row)
    } == {place: as_we_hold_it(it) for place, it in cells.items()}
    assert ours.looks.struck == {place for place, it in cells.items() if it.font.strike}
    assert ours.looks.hidden_rows == {n - 1 for n, it in theirs.row_dimensions.items() if it.hidden}
    assert ours.looks.hidden_columns == {it.min - 1 for it in theirs.column_dimensions.values()}
    assert ours.looks.merges == [(19, 21, 7, 8)]


ROWS = [["Ship", "Test Trader"], [*LIST, "Max diminution"]]
ROWS += [[f"Deck {at}", "P", 9 + at / 10, Styled(0.2, percent=True)] for at in range(6)]
PIECES = [b"<", b">", b'"', b"\0", b"\xff", b"\n", b",", b"-1", b"9" * 12, b"1e999", b"&#0;", b""]
KINDS = {kind: saving.saved(ROWS, kind).content for kind in saving.KINDS}
KINDS |= {kind: write({"UT": ROWS}) for kind, write in WRITERS.items()}


def changed(content, change):
    """In a zip file, the part with the cells: damage to the zip itself fails its checksum."""
    if not content.startswith(b"PK"):
        return change(content)
    parts = saving.unzipped(content)
    name = next(it for it in parts if "worksheets/" in it or it == "content.xml")
    return saving.zipped(parts | {name: change(parts[name])})


@pytest.mark.parametrize("kind", KINDS)
def test_damage_gives_readings_or_a_reason_and_never_a_crash(kind):
    chance = random.Random(kind)

    def damage(part):
        for _ in range(chance.randint(1, 3)):
            at, other = chance.randrange(len(part)), chance.randrange(len(part))
            piece = chance.choice([*PIECES, chance.randbytes(2), part[other : other + 40]])
            part = part[:at] + piece + part[at + chance.choice([0, 1, len(piece)]) :]
        return part

    for _ in range(40):
        file = survey(changed(KINDS[kind], damage), "bin")
        assert len(file.readings) or file.problems


@pytest.mark.parametrize("kind", sorted(KINDS.keys() - {"csv"}))
def test_a_file_cut_short_is_never_taken_for_a_shorter_one(kind):
    whole = figures(survey(KINDS[kind], "bin"))
    for share in range(1, 20):
        cut = changed(KINDS[kind], lambda part, share=share: part[: len(part) * share // 20])
        file = survey(cut, "bin")
        assert said(file, "error") or figures(file) == whole, share
