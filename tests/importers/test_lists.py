import pytest

import importers
from tests.importers.saving import KINDS, Styled, saved

_ = None
RENEWALS = ["Member", "Side", "Part", "Date", "New thickness (mm)"]
ALIASES = ["Name in report", "Member", "Suggestion 1"]
WASTAGE = ["Category", "Part", "Max diminution"]


def listed(file, *columns):
    assert file.problems == []
    return [*map(tuple, file.rows[list(columns)].astype(object).fillna(0).astype(str).to_numpy())]


@pytest.mark.parametrize("kind", KINDS)
def test_renewals(kind):
    rows = [
        ["Steel renewed in dock"],
        [*RENEWALS, "Grade", "Kind"],
        ["Deck 1", "P/S", _, "04/03/2026", "12,5", "ah 36"],
        ["L1", _, "Face", "25/03/2026", 18, _, "Doubler"],
    ]
    file = importers.read_renewals(saved(rows, kind))
    assert listed(file, "member", "side", "part", "thickness_mm", "grade", "kind", "cell") == [
        ("Deck 1", "P", "", "12.5", "AH36", "renewal", "A3"),
        ("Deck 1", "S", "", "12.5", "AH36", "renewal", "A3"),
        ("L1", "", "flange", "18.0", "", "doubler", "A4"),
    ]
    assert file.rows.date.dt.month.tolist() == [3, 3, 3]


@pytest.mark.parametrize("kind", KINDS)
def test_aliases_leave_out_rows_that_confirm_nothing(kind):
    rows = [ALIASES, ["MD-1", "Deck 1", "Deck 2"], ["MD-2", _, "Deck 2"], ["md 1", "deck 1"]]
    assert listed(importers.read_aliases(saved(rows, kind)), "alias", "member") == [
        ("MD-1", "Deck 1")
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_wastage(kind):
    rows = [WASTAGE, ["Main deck", "all", Styled(0.2, percent=True)], ["Rudder", "web", "20% + 1"]]
    file = importers.read_wastage(saved(rows, kind))
    assert listed(file, "category", "part", "max_loss_pct", "max_loss_mm") == [
        ("deck plating", "", "20.0", "0"),
        ("rudder", "web", "20.0", "1.0"),
    ]


@pytest.mark.parametrize(
    ("reader", "rows", "cell", "words"),
    [
        ("renewals", [RENEWALS, ["A", "P", _, _, 12]], "D2", "Date is missing"),
        ("renewals", [RENEWALS, ["A", "P", _, "03/04/2024", 12]], "D2", "--date-order"),
        ("renewals", [RENEWALS, ["A", "P", _, "2024-03-04", 0]], "E2", "is missing"),
        ("renewals", [RENEWALS, *[["A", "P", _, "2024-03-04", 9]] * 2], "A3", "listed twice"),
        ("renewals", [RENEWALS], "", "no rows"),
        ("renewals", [ALIASES, ["A", "B"]], "", "needs the columns Member, Date"),
        ("aliases", [ALIASES, ["A", "B"], ["a", "C"]], "B3", "two different members"),
        ("aliases", [ALIASES[:2] * 2, ["A", "B", "C", "D"]], "C1", "both give"),
        ("wastage", [WASTAGE, ["Deck", _, 20]], "C2", "may be mm or %"),
        ("wastage", [WASTAGE, *[["Deck", _, "20%"]] * 2], "C3", "has a limit already"),
    ],
)
def test_a_slip_is_refused(reader, rows, cell, words):
    file = getattr(importers, f"read_{reader}")(saved(rows, "csv"))
    assert (file.problems[0].cell, file.problems[0].severity) == (cell, "error")
    assert words in file.problems[0].message


@pytest.mark.parametrize(
    ("more", "refused"),
    [
        ({"Status": "cancelled"}, True),
        ({"Remarks": "To be renewed next docking"}, True),
        ({"Remarks": "doubler"}, True),
        ({"Remarks": "insert 300x300"}, True),
        ({"Remarks": "part crop, Fr.78-82"}, True),
        ({"Lang": 0.3, "Breit": 0.3}, True),
        ({"Frame": "80 & 120"}, True),
        ({"Status": "done as planned", "Qty": 1, "Weight (kg)": 300}, False),
        ({"Remarks": "FB 200x18, T 400x11+150x18"}, False),
        ({"Remarks": "doubler removed, Fr.78-82", "Kind": "renewal", "Frame": "78-82"}, False),
    ],
)
def test_a_renewal_that_may_be_less_than_it_reads_is_refused(more, refused):
    rows = [[*RENEWALS, *more], ["Deck 1", "P", _, "2026-03-04", 12, *more.values()]]
    problems = importers.read_renewals(saved(rows, "csv")).problems
    assert any(it.severity == "error" for it in problems) == refused
