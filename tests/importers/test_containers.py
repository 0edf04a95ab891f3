"""Files that other programs export, and that a spreadsheet program opens."""

import io
import quopri
import struct

import pytest
import xlsxwriter
import xlwt

from importers.files import limits
from tests.importers import exporting, saving
from tests.importers.exporting import WRITERS
from tests.importers.saving import LIST, Hidden, Styled, figures, said, survey

HEAD = ["Member", "Side", "As-built (mm)", "Max diminution", "Gauged (mm)"]
FIFTH = Styled(0.2, percent=True)
ROWS = [HEAD, [Styled("Côte D1", down=2), "P", 12, FIFTH, 11.4], [None, "S", 12, FIFTH, 10.0]]
EXPECTED = [("Côte D1", "P", 12, 20, 11.4, "E2"), ("Côte D1", "S", 12, 20, 10.0, "E3")]
each_kind = pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)


def read(content):
    return survey(content, "xls")


def is_read_whole(content):
    file = read(content)
    columns = ("member", "side", "as_built_mm", "max_loss_pct", "gauged_mm", "cell")
    assert (figures(file, *columns), said(file)) == (EXPECTED, [])


def refusals(content):
    return [it.code for it in read(content).problems if it.severity == "error"]


@each_kind
def test_it_is_known_by_its_content(write):
    is_read_whole(write({"UT": ROWS}))


@each_kind
def test_what_is_hidden_or_struck_through_is_named(write):
    rows = [LIST, Hidden(["A", "P", 9.1]), ["B", "P", Styled(9.2, struck=True)]]
    old = {} if write is exporting.html else {"Old": Hidden([LIST, ["C", "P", 9.3]])}
    file = read(write({"Now": rows} | old))
    assert figures(file, "member") == [("A",), ("B",)]
    assert [cell for cell, _ in said(file)][:2] == ["A2", "C3"]


@each_kind
def test_cut_short_or_past_a_limit_it_is_refused(write, monkeypatch):
    content = write({"UT": ROWS})
    assert refusals(content[:-45]) == ["file-damaged"]
    monkeypatch.setattr(limits, "CELLS", 9)
    assert refusals(content) == ["file-too-large"]


@pytest.mark.parametrize(
    ("start", "encoding"),
    [
        ('<meta charset="windows-1252">', "cp1252"),
        ('<meta charset="windows-1252">', "utf-8"),
        ("\r\n<!DOCTYPE html>", "utf-16"),
        ("<style>td {}</style><script>'<td>1</td>'</script>", "utf-8-sig"),
    ],
)
def test_a_web_page_as_exports_write_it(start, encoding):
    page = exporting.html({"": ROWS}).decode().replace("</td>", "").replace("<td", "<TD")
    is_read_whole((start + page.replace(" (mm)", "<br>(mm)")).encode(encoding))


def test_a_web_page_with_a_title_and_a_table_in_a_table():
    inner = (
        "<table><tr><th>Member<th>Gauged (mm)<tr><td>A<td x:num='9.46'>9.5<tr><td>B<td>9.1</table>"
    )
    file = read(f"<h1>Ship: Test Trader</h1><table><tr><td>{inner}</table>".encode())
    assert figures(file, "member", "gauged_mm") == [("A", 9.46), ("B", 9.1)]
    assert file.cover.ship == "Test Trader"


def test_a_single_file_web_page():
    is_read_whole(
        b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\n'
        b"Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n"
        + quopri.encodestring(exporting.html({"": ROWS}))
        + b"\n--b--\n"
    )


@pytest.mark.parametrize("content", [b"<html><frameset></frameset></html>", b"<?xml ?><a/>"])
def test_markup_that_holds_no_table(content):
    assert refusals(content) == ["file-kind"]


def test_a_comment_in_xml_2003_is_not_the_cells_value():
    comment = b"</Data><Comment><Data>8.8</Data></Comment>"
    is_read_whole(exporting.xml2003({"UT": ROWS}).replace(b"</Data>", comment))


@pytest.mark.parametrize("more", [4, -2])
def test_an_xls_that_miscounts_its_strings(more):
    content = bytearray(saving.xls({"UT": ROWS}))
    count_at = content.index(b"Member") - 7
    assert content[count_at] == 8
    content[count_at] += more
    is_read_whole(bytes(content))


def test_an_xls_whose_root_entry_claims_the_workbooks_sectors():
    content = bytearray(saving.xls({"UT": ROWS}))
    struct.pack_into("<II", content, content.index("Root Entry".encode("utf-16-le")) + 116, 0, 4096)
    is_read_whole(bytes(content))


@pytest.mark.parametrize(("old", "new"), [("xl/", ""), ("xl/", "data/"), ("workbook.x", "book.x")])
def test_an_xlsx_with_its_parts_elsewhere(old, new):
    parts = saving.unzipped(saving.xlsx({"UT": ROWS})).items()
    moved = {name.replace(old, new): it.replace(old.encode(), new.encode()) for name, it in parts}
    is_read_whole(saving.zipped(moved))


def written_by_a_program(*formulas):
    """XlsxWriter stores 0 for a formula unless it is told the result."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, LIST)
        sheet.write_row(1, 0, ["A", "P", 9.0])
        for row, formula in enumerate(formulas, 2):
            sheet.write_row(row, 0, [f"B{row}", "P", formula])
        book.add_chartsheet().set_chart(chart := book.add_chart({"type": "line"}))
        chart.add_series({"values": "=Sheet1!$C$2:$C$3"})
    return read(buffer.getvalue())


def test_plain_formulas_stored_as_zero_are_worked_out():
    formulas = "=AVERAGE(11.4,11.6)", "=MIN($C$2:C3)-0.5", "=ROUND(C3*50%,1)", "=SUM(C2,D2:F2)/2"
    file = written_by_a_program(*formulas)
    assert (file.readings.gauged_mm.tolist(), said(file)) == ([9, 11.5, 8.5, 5.8, 4.5], [])


@pytest.mark.parametrize(
    "formula",
    ["=IF(C2>1,8,9)", "=C3", "=C2/0", "=Other!C2", "=D2", "=MIN(A2:C2)", "=2^3", "=MIN(D2)"],
)
def test_any_other_formula_stored_as_zero_is_named(formula):
    file = written_by_a_program(formula)
    assert figures(file, "gauged_mm") == [(9.0,), (None,)]
    assert [cell for cell, _ in said(file)] == ["C3"]


def with_formulas(kind, second):
    """In C2 a formula stored as 0, and in C3 one stored as `second`."""
    rows = {"UT": [LIST, ["A", "P", 0.0], ["B", "P", second], ["C", "P", "9.9"]]}
    if kind == "xml2003":
        return exporting.xml2003(rows).replace(
            b'"><Data ss:Type="N', b'" ss:Formula="=X()"><Data ss:Type="N'
        )
    if kind in ("xlsx", "ods"):
        parts = saving.unzipped(getattr(saving, kind)(rows))
        edits = {
            b'"n"><v>': b'"n"><f>X()</f><v>',
            b"office:value=": b'table:formula="X()" office:value=',
        }
        for old, new in (edits | {b"fullCalcOnLoad": b"fullPrecision"}).items():
            parts = {name: it.replace(old, new) for name, it in parts.items()}
        return saving.zipped(parts)
    results = [struct.pack("<d", it) for it in (0, second)]
    for row, result in zip(rows["UT"][1:], results, strict=False):
        row[2] = xlwt.Formula("1") if kind == "xls" else b"\x09" + result + bytes(10)
    if kind == "xlsb":
        return exporting.xlsb(rows)
    content = saving.xls(rows)
    for result in results:
        content = content.replace(b"\x03\0\0\0\0\0\xff\xff", result, 1)
    return content


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "xlsb", "xml2003"])
def test_zero_is_a_result_only_where_formulas_were_calculated(kind):
    assert [cell for cell, _ in said(read(with_formulas(kind, 0.0)))] == ["C2", "C3"]
    file = read(with_formulas(kind, 8.5))
    assert (figures(file, "gauged_mm")[-2:], said(file)) == ([(8.5,), (9.9,)], [])


def test_an_error_in_a_binary_workbook_is_no_blank():
    file = read(exporting.xlsb({"UT": [LIST, ["A", "P", b"\x03\x07"], ["B", "P", 9.0]]}))
    assert [(cell, "#DIV/0!" in words) for cell, words in said(file)] == [("C2", True)]
