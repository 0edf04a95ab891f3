"""Each way of saving, and the limits."""

import re
from pathlib import Path

import pytest
import xlwt

import importers
from importers.files import limits
from monitor.vocabulary.problems import Refused
from tests.importers import saving
from tests.importers.saving import LIST, WORKBOOKS, Hidden, Styled, figures, only, survey

ROWS = [["Ship", "Test Trader"], [], LIST, ["Deck, 1", "P", 12.3], ["Côte 2", "S", 9.0]]
EXPECTED = [("Deck, 1", "P", 12.3, "C4"), ("Côte 2", "S", 9.0, "C5")]
SHEET = "xl/worksheets/sheet1.xml"
workbooks = pytest.mark.parametrize("kind", WORKBOOKS)


def read(content, **options):
    return survey(content, "bin", **options)


def placed(file):
    return figures(file, "member", "side", "gauged_mm", "cell")


def edited(pattern, replacement, rows=ROWS):
    parts = saving.unzipped(saving.xlsx({"Sheet1": rows}))
    parts[SHEET], count = re.subn(pattern, replacement, parts[SHEET])
    assert count
    return saving.zipped(parts)


@workbooks
def test_a_workbook_is_known_by_its_content(kind):
    file = read(saving.saved(ROWS, kind).content)
    assert (placed(file), file.problems) == (EXPECTED, [])


def test_a_workbook_with_macros():
    parts = saving.unzipped(saving.xlsx({"Sheet1": ROWS})) | {"xl/vbaProject.bin": b"\0" * 99}
    assert placed(survey(saving.zipped(parts), "xlsm")) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize(("separator", "decimal"), [",.", ",,", ";,", "\t,", "|."])
def test_text_files(encoding, separator, decimal):
    file = read(saving.text(ROWS, separator, decimal=decimal).encode(encoding))
    assert (placed(file), file.problems) == (EXPECTED, [])


@pytest.mark.parametrize("ending", ["\n", "\r"])
def test_line_endings(ending):
    assert placed(read(saving.text(ROWS).replace("\r\n", ending).encode())) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Côte 2", "cp1252"), ("Палубный настил", "cp1251"), ("Έλασμα καταστρώματος", "cp1253")],
)
def test_a_code_page_is_guessed_aloud_or_given(name, encoding):
    content = saving.text([LIST, [name, "P", 9.5]]).encode(encoding)
    assert only(read(content), "warning", "", "--encoding").option == "encoding"
    assert figures(read(content), "gauged_mm") == [(9.5,)]
    given = read(content, encoding=encoding)
    assert (figures(given, "member"), given.problems) == ([(name,)], [])


def test_what_exports_leave_in_a_name_is_cleaned():
    names = [b"Co\xcc\x82te", b"C\xc3\xb4te\0", b"\x1b[32mC\xc3\xb4te\x1b[0m", b"C\xf4te"]
    file = read(b"Member,Gauged\n" + b"".join(name + b",9.5\n" for name in names))
    assert (file.parts.member.tolist(), len(file.readings)) == (["Côte"], 4)
    only(file, "warning", "", "but for a few letters")


def test_an_open_quotation_mark_does_not_swallow_rows():
    only(read(b'Member,Gauged\n"A,9.1\nB,9.2\nC,9.3\n'), "error", "", "Line 2 opens a quotation")


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (rb'<c r="\w+"', b"<c"),
        (rb'<c (r="\w+") (t="\w+")', rb"<c \2 \1"),
        (rb'<c r="(\w+)"', rb"<c r='\1'"),
        (
            rb"<(/?)(\w+)(?: xmlns=)?",
            lambda it: b"<%bx:%b" % it.groups() + b" xmlns:x=" * (b"=" in it[0]),
        ),
        (rb"><(c|v|/c|row)\b", rb">\n  <\1"),
        (rb"<v>12.3</v>", b"<f>12+0.3</f><v>12.3</v>"),
        (rb'<dimension ref="[\w:]+"', b'<dimension ref="A1"'),
    ],
)
def test_xml_as_other_programs_write_it(pattern, replacement):
    file = read(edited(pattern, replacement))
    assert (placed(file), file.problems) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (b't="e"><f>1/0</f><v>#DIV/0!</v>', "the error #DIV/0!"),
        (b't="e"><v>#BUSY!</v>', "the error #BUSY!"),
        (b"><f>A1</f><v/>", "a formula with no stored value"),
        (b'><f t="shared" si="0"/>', "a formula with no stored value"),
    ],
)
def test_a_cell_with_no_value_is_never_a_quiet_blank(cell, words):
    file = read(edited(rb't="n"><v>12.3</v>', cell))
    only(file, "warning", "C4", words)
    assert figures(file, "gauged_mm") == [(None,), (9.0,)]


def test_a_formula_that_gives_empty_text_is_a_blank():
    file = read(edited(rb't="n"><v>12.3</v>', b't="str"><f>""</f><v></v>'))
    assert (placed(file), file.problems) == (EXPECTED[1:], [])


@pytest.mark.parametrize(("kind", "cell"), [("xls", xlwt.Formula("1/0")), ("csv", "#REF!")])
def test_faults_in_other_kinds_of_file(kind, cell):
    only(survey([LIST, ["A", "P", cell], ["B", "P", 9]], kind), "warning", "C2", "has no value")


@workbooks
def test_what_is_hidden_or_struck_through_is_named(kind):
    rows = [LIST, Hidden(["A", "P", 9.1]), ["B", "P", Styled(9.2, struck=True)]]
    file = survey({"Now": rows, "Old": Hidden([LIST, ["C", "P", 9.3]])}, kind)
    assert figures(file, "member") == [("A",), ("B",)]
    assert [(it.sheet, it.cell, it.code) for it in file.problems] == [
        ("Now", "A2", "hidden-cells"),
        ("Now", "C3", "struck-through"),
        ("Old", "", "hidden-sheet"),
    ]


def test_a_hidden_column_of_readings_is_named():
    content = edited(b"<sheetData>", b'<cols><col hidden="1" min="3" max="3"/></cols><sheetData>')
    only(read(content), "warning", "C4", "Gauged (mm) is hidden")


@workbooks
def test_a_percent_format_is_seen(kind):
    rows = [[*LIST, "Max diminution"], ["A", "P", 9.1, Styled(0.25, percent=True)]]
    assert figures(survey(rows, kind), "max_loss_pct") == [(25,)]


def test_a_stray_cell_in_the_far_corner_is_one_more_row():
    stray = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    file = read(edited(b"</sheetData>", stray))
    assert (placed(file), file.problems) == (EXPECTED, [])


def test_a_table_far_down_keeps_its_cells():
    content = edited(rb'r="([A-C]?)([3-5])"', rb'r="\g<1>90000\2"')
    assert figures(read(content), "cell") == [("C900004",), ("C900005",)]


def repeated_ods(rows, columns):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>x</text:p>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-cell>'
    return saving.ods_of(f"<table:table>{row}</table:table-row></table:table>")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7", "damaged or cut short"),
        (b"<html><p>", "not a workbook or a table"),
        (bytes(range(256)), "not a workbook or a table"),
        (saving.zipped({"word/document.xml": "x"}), "not a workbook"),
        (saving.xlsx({"a": ROWS})[:-40], "damaged or cut short"),
        (saving.xls({"a": ROWS})[:1500], "damaged or cut short"),
        (edited(rb"(?s)<row r=\"5\".*", b""), "damaged or cut short"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (
            saving.zipped({"content.xml": "", "META-INF/manifest.xml": "encryption-data"}),
            "password",
        ),
        (edited(b'r="C5"', b'r="C2000000"'), "limit of 1,000,000 rows"),
        (repeated_ods(10**9, 1), "limit of 1,000,000 rows"),
        (repeated_ods(1, 10**9), "limit of 1,000 filled columns"),
        (repeated_ods(10**6, 999), "limit of 12,000,000 cells"),
    ],
    ids=lambda it: it if isinstance(it, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_the_reason(content, words):
    only(read(content), "error", "", words)


@pytest.mark.parametrize(
    ("limit", "size", "kinds"),
    [
        ("FILE_BYTES", 20, saving.KINDS),
        ("UNPACKED_BYTES", 500, ("xlsx", "ods")),
        ("TEXT_BYTES", 20, ("xlsx",)),
        ("ROWS", 3, saving.KINDS),
        ("COLUMNS", 2, saving.KINDS),
        ("CELLS", 11, saving.KINDS),
        ("SHEETS", 0, WORKBOOKS),
    ],
)
def test_each_limit_holds_for_each_kind_of_file(monkeypatch, limit, size, kinds):
    monkeypatch.setattr(limits, limit, size)
    for kind in kinds:
        only(survey(ROWS, kind), "error", "", "the limit of")


def test_a_path_that_is_no_file_is_refused(tmp_path):
    with pytest.raises(Refused, match="no such file"):
        importers.load(tmp_path / "missing.xlsx")
    with pytest.raises(Refused, match="is a folder"):
        importers.load(tmp_path)


def test_the_manuals_limits_are_the_real_ones():
    manual = (Path(__file__).parents[2] / "docs" / "files.md").read_text(encoding="utf-8")
    for count in (limits.SHEETS, limits.ROWS, limits.COLUMNS, limits.CELLS, limits.PAGES):
        assert f"| {count:,} |" in manual
    assert f"{limits.MARKUP_CELLS:,} cells" in manual
    assert f"{limits.PAGE_WORDS:,} words" in manual
    for size in (it for name, it in vars(limits).items() if name.endswith("_BYTES")):
        assert f" {size // limits.MB} MB" in manual
