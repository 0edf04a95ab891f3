"""A PDF gives what its workbook gives, or is refused by page."""

import io
import random
import zlib

import pypdf
import pytest
import typst

from importers.files import limits
from tests.importers import tm_forms
from tests.importers.printing import PICTURE, pdf, table, words
from tests.importers.saving import Styled, figures, said, survey

HEAD = ["Member", "Side", "As-built (mm)", "Max diminution", "Gauged (mm)"]
ROWS = [
    ["Deck D1", "P", 12, "20%", 11.4],
    ["Deck D1", "S", 12, "20%", 10.0],
    ["Bottom B2", "P", 15, "20%", 11.5],
]
MORE = [["Bottom B3", "S", 15, "20%", 9.7], ["Bottom B4", "S", 15, "20%", 14.25]]
READ = ("member", "side", "as_built_mm", "max_loss_pct", "gauged_mm")
EXPECTED = [(name, side, built, 20, gauged) for name, side, built, _, gauged in ROWS + MORE]
FIRST = table([HEAD, *ROWS])
either = pytest.mark.parametrize("ruled", [True, False])


def read(*drawings, page="", **options):
    return survey(pdf(*drawings, page=page), "pdf", **options)


def refusal(file, code):
    return next(it.message for it in file.problems if (it.code, it.severity) == (code, "error"))


def foot(number, total):
    return words("Example Gauging Ltd", 30, 30) + words(f"Page {number} of {total}", 400, 15)


@either
def test_a_table_is_read_with_page_and_row_as_its_source(ruled):
    file = read(table(["Ship: Example Trader", HEAD, *ROWS], ruled=ruled))
    assert (figures(file, *READ), file.problems) == (EXPECTED[:3], [])
    assert file.cover.ship == "Example Trader"
    assert figures(file, "cell")[2] == ("page 1, row 5, column 5",)


@either
@pytest.mark.parametrize("again", [[], [HEAD]])
def test_headings_carry_over_pages_and_feet_are_no_rows(ruled, again):
    steps = []
    pages = table([HEAD, *ROWS], ruled=ruled), table([*again, *MORE], ruled=ruled)
    file = read(pages[0] + foot(1, 2), pages[1] + foot(2, 2), progress=steps.append)
    assert (figures(file, *READ), file.problems) == (EXPECTED, [])
    assert figures(file, "cell")[3] == (f"page 2, row {1 + len(again)}, column 5",)
    assert steps == ["Reading page 1 of 2", "Reading page 2 of 2"]


@either
def test_a_blank_cell_moves_no_figure(ruled):
    rows = [HEAD, ROWS[0], ["Deck D2", "", 12, "", 9.1], ["Deck D3", "P", 12, "20%", ""]]
    file = read(table(rows, ruled=ruled))
    assert figures(file, "member", "as_built_mm", "gauged_mm") == [
        ("Deck D1", 12, 11.4),
        ("Deck D2", 12, 9.1),
    ]


def test_the_next_table_may_order_its_columns_otherwise():
    other = [[row[0], *row[:0:-1]] for row in [HEAD, *MORE]]
    assert figures(read(FIRST, table(other)), *READ) == EXPECTED


def test_a_page_at_other_widths_goes_on_with_the_table():
    assert figures(read(FIRST, table(MORE, first=80, width=90)), *READ) == EXPECTED


def test_merged_and_struck_cells_are_seen():
    rows = [HEAD, [Styled("Deck D1", down=2), *ROWS[0][1:]], [None, *ROWS[1][1:]]]
    file = read(table([*rows, [*ROWS[2][:4], Styled(11.5, struck=True)]]))
    assert figures(file, *READ) == EXPECTED[:3]
    assert [cell for cell, _ in said(file)] == ["page 1, row 4, column 5"]


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (0, 2, 1, 3)], ids=["down", "across"])
def test_a_table_too_wide_for_the_paper_is_joined_again(order):
    pages = [HEAD, *ROWS], MORE
    parts = [table([row[cut] for row in it]) for cut in (slice(3), slice(3, 5)) for it in pages]
    file = read(*(parts[at] for at in order))
    assert (figures(file, *READ), file.problems) == (EXPECTED, [])
    assert figures(file, "cell")[3] == ("page 4, row 1, column 5",)


def test_a_wide_table_with_a_page_lost_is_refused():
    left = [table([row[:3] for row in it]) for it in ([HEAD, *ROWS], MORE)]
    file = read(*left, table([row[3:] for row in [HEAD, *ROWS]]))
    assert "page 3" in refusal(file, "pdf-table-cut")


def tm4(rows, tank="No. 2 Ballast"):
    form = tm_forms.members("iacs", "TM4", [], ["STRUCTURAL MEMBER", "ITEM"], rows)[2:-2]
    heads, subs, *body = [[_plain(cell) for cell in row] for row in form]
    return [f"TANK DESCRIPTION: {tank}", heads, subs, *body]


def _plain(cell):
    if isinstance(cell, Styled):
        return Styled(_plain(cell.value), cell.across)
    if isinstance(cell, str):
        return cell.replace("\n", " ").replace(" mm", "")
    return round(cell, 1) if isinstance(cell, float) else cell


PLATES = [("Plating", f"W{at}", 14.0, 13.9 - at / 2, 13.1 - at / 2) for at in range(4)]


def test_a_form_gives_what_its_workbook_gives():
    pages = tm4(PLATES), tm4(PLATES, "No. 3 Ballast")
    columns = ("member", "side", "as_built_mm", "max_loss_mm", "gauged_mm")
    file = read(*map(table, pages))
    book = {str(at): [[page[0]], *page[1:]] for at, page in enumerate(pages)}
    assert (figures(file, *columns), file.problems) == (figures(survey(book), *columns), [])
    assert figures(file, *columns)[-1] == ("No. 3 Ballast / Plating W3", "S", 14, 3.5, 11.6)


def test_the_printed_diminutions_check_the_reading():
    slip, misread = tm4(PLATES), tm4(PLATES, "No. 3 Ballast")
    slip[3][4] = 11.0
    assert not said(read(table(slip)), "error")
    assert "page 1, row 4" in said(read(table(slip)))[0][0]
    for row in misread[3:]:
        row[4], row[5] = row[5], row[4]
    assert "page 2 " in refusal(read(table(slip), table(misread)), "pdf-diminutions-differ")


def test_a_report_from_a_typesetter_with_wrapped_names_and_a_cover():
    cells = [HEAD, *ROWS * 12, ["Bottom plating in way of the aft engine seat", *MORE[0][1:]]]
    body = ",".join(f'"{cell}"' for row in cells[1:] for cell in row)
    heads = ",".join(f'"{it}"' for it in HEAD)
    source = (
        '#set page(paper: "a5", numbering: "1")\n#set text(8pt)\n= Thickness measurement report\n'
        "Ship: Example Trader\n\nBreadth: 32.26\n#pagebreak()\n"
        f"#table(columns: (3cm, auto, auto, auto, auto), table.header({heads}), {body})"
    )
    file = survey(typst.compile(source.encode(), ignore_system_fonts=True), "pdf")
    assert (len(file.readings), file.cover.ship) == (37, "Example Trader")
    assert figures(file, *READ)[-1] == (cells[-1][0], "S", 15, 20, 9.7)


def test_a_last_page_of_one_row_between_upright_rules_and_then_notes():
    rules = "".join(f"{x} 536 m {x} 564 l S " for x in (30, 140, 202, 264, 326, 388))
    last = table([HEAD, MORE[0]], ruled=False) + rules
    file = read(FIRST, last, table(["Notes", "Gauged afloat."], top=547))
    assert (figures(file, *READ), file.problems) == (EXPECTED[:4], [])


def test_headings_that_cannot_be_paired_with_their_columns_are_refused():
    rows = tm4(PLATES)
    rows[1][6] = None  # Diminution P, so that its mm would be taken for one more reading
    assert "page 1" in refusal(read(table(rows)), "pdf-headings-unclear")


def test_a_page_on_its_side():
    assert figures(read(FIRST, table(MORE), page="/Rotate 90"), *READ) == EXPECTED


@pytest.mark.parametrize(
    ("second", "code"),
    [
        (PICTURE.format(800, 560), "pdf-scan"),
        (PICTURE.format(800, 560) + " 3 Tr " + table(MORE, ruled=False), "pdf-scan"),
        (words("Hold 2, frames", 30, 560) + PICTURE.format(600, 300), "pdf-scan"),
        ("9 9 m 10 12 11 12 12 9 c f " * 200, "pdf-no-text"),
        (zlib.compress(table(MORE).encode())[:-30], "pdf-page-damaged"),
        (
            table([["Bottom B3", 9.7, 9.9], ["B4", 9.1, 9.2]], first=300, width=41),
            "pdf-table-unread",
        ),
        (table(["Bottom B3 S 15 20% 9.7", "Bottom B4 S 15 20% 9.9"]), "pdf-table-unread"),
        (table([["Qwe", "Rty"], ["Bottom B3", 9.7], ["B4", 9.2]], first=300), "pdf-table-unknown"),
    ],
    ids=lambda it: it if it[:4] == "pdf-" else "",
)
def test_one_page_that_cannot_be_read_refuses_the_file(second, code):
    assert "page 2" in refusal(read(FIRST, second), code)


def test_unknown_headings_can_be_explained():
    page = table([["Qwe", "Rty"], ["Bottom B3", 9.7], ["Bottom B4", 9.2]])
    assert read(page).unknown_headings == ["Qwe", "Rty"]
    file = read(page, mapping={"Qwe": "member", "Rty": "gauged"})
    assert figures(file, "member", "gauged_mm") == [("Bottom B3", 9.7), ("Bottom B4", 9.2)]


def test_a_figure_typed_over_the_page_is_refused():
    note = "/Annots[<</Subtype/FreeText/Rect[0 0 9 9]/Contents(8.4)>>]"
    assert "page 1" in refusal(read(FIRST, page=note), "pdf-typed-over")


@pytest.mark.parametrize(
    ("pages", "code"),
    [
        ([FIRST, words("Photograph 1", 30, 560) + PICTURE.format(600, 300)], "pdf-picture"),
        ([FIRST + foot(1, 2)], "pdf-pages-missing"),
    ],
    ids=["photograph", "missing"],
)
def test_what_may_be_left_out_is_named(pages, code):
    file = read(*pages)
    assert figures(file, *READ) == EXPECTED[:3]
    assert [(it.code, it.severity, "page 2" in it.message) for it in file.problems] == [
        (code, "warning", True)
    ]


@pytest.mark.parametrize(
    ("limit", "size"), [("PAGES", 1), ("PAGE_WORDS", 9), ("PAGE_PIECES", 9), ("PAGE_BYTES", 99)]
)
def test_limits(monkeypatch, limit, size):
    monkeypatch.setattr(limits, limit, size)
    assert refusal(read(FIRST, FIRST), "file-too-large")


@pytest.mark.parametrize(("password", "codes"), [("secret", ["file-locked"]), ("", [])])
def test_only_a_password_to_open_stands_in_the_way(password, codes):
    writer, locked = pypdf.PdfWriter(io.BytesIO(pdf(FIRST))), io.BytesIO()
    writer.encrypt(password, "owner")
    writer.write(locked)
    assert [it.code for it in survey(locked.getvalue(), "pdf").problems] == codes


def test_damage_never_loses_a_reading_quietly():
    whole, chance = pdf(FIRST, table(MORE)), random.Random(12)
    for _ in range(60):
        at = chance.randrange(len(whole))
        file = survey(whole[:at] + chance.randbytes(3) + whole[at + chance.randrange(9) :], "pdf")
        assert said(file, "error") or figures(file, *READ) == EXPECTED, at
