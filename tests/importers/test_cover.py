import pytest

from tests.importers import tm_forms as tm
from tests.importers.test_forms import FLOORS, TANK, TM4, clean, deck_section

_ = None
PARTICULARS = {
    "Ship’s name:-": 'M/V "Test Trader"',
    "IMO number:-": 9074729,
    "Class identity number:-": "0123",
    "Port of registry:-": _,
    "Gross tons:-": 31250.5,
    "Date of build:-": "14 May 2001",
    "Name of Firm performing thickness measurement:-": "Gauging Ltd",
    "Thickness measurement firm certified by:-": "Class",
    "Place of measurement:-": "Piraeus",
    "First date of measurement:-": "25/02/2026",
    "Last date of measurement:-": "04/03/2026",
    "Special survey/intermediate survey due:-*": "Special survey No.5",
    "Report Number:-": "R-7",
    "Names of operator:-........": "Operator 1",
    "Signature of operator:-........": _,
}


@pytest.mark.parametrize(
    "line", [lambda label, it: [label, _, it], lambda label, it: [f"{label} {it or ''}"]]
)
def test_general_particulars_and_many_forms_in_one_workbook(line):
    book = {
        "Cover": [["GENERAL PARTICULARS"], *(line(*it) for it in PARTICULARS.items())],
        "Index": [["PART", "ITEM", "PAGE"], ["TM2", "Deck", 3]],
        "a": deck_section("iacs"),
        "b": tm.members("iacs", "TM4", TANK, TM4, FLOORS),
    }
    file = clean(book)
    assert [str(it) for it in vars(file.cover).values()] == [
        *('M/V "Test Trader"', "9074729", "2026-03-04", "special", "Gauging Ltd", "Operator 1"),
        *("R-7", "Piraeus", "2001-05-14"),
        str((("Class identity number", "0123"), ("Gross tonnage", 31250.5))),
    ]
    assert file.tables_read == ["a: TM2(i), Fr.91~92, Fr.116", "b: TM4, No.2 Hopper Tank"]
    assert [(it.sheet, it.message) for it in file.problems] == [
        ("Index", "Ignored: it has no table of readings.")
    ]


def test_a_ship_line_in_one_cell():
    line = "Ship's name....Test Trader....  Class Identity No. 0123   Report No. ....R-7"
    cover = clean([[line], *tm.members("firm", "TM4", TANK, TM4, FLOORS)]).cover
    assert (cover.ship, cover.report_no) == ("Test Trader", "R-7")
