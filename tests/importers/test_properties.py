"""Seeded: any layout reads back the same, and no damage ends in a crash."""

import random
from datetime import date

import pytest

import importers
from tests.importers import saving, test_lists, test_ship
from tests.importers import tm_forms as tm
from tests.importers.saving import KINDS, Styled, figures, said, saved, survey
from tests.importers.test_forms import FLOORS, TANK, TM4, deck_section

_ = None
HEADINGS = {
    "member": ["Member", "Item", "Structural member", "Description"],
    "side": ["Side", "P/S"],
    "part": ["Part"],
    "point": ["Point", "Spot no."],
    "as_built": ["As-built (mm)", "Orig. thk.", "Original\nthickness, mm"],
    "limit": ["Max diminution", "Max. Alwb. Dim."],
    "gauged": ["Gauged (mm)", "Reading", "Measured thk [mm]"],
    "remarks": ["Remarks"],
}
SIDES = {"P": ["P", "Port", "p"], "S": ["S", "Stbd", "STARBOARD"], "C": ["C", "Centre", "CL"]}
NAMES = ["Deck", "Side shell", "Keel, aft", "Frame", "Hatch total loss", "Tank top", "Mean line"]
ODD_CELLS = [
    *(_, 0, -1, 1e300, 7, 0.5, date(2026, 3, 1), "#REF!", "R", "-", '"', "P/S", "9/15", "12.3/0"),
    *("Gauged", "Member", "Side", "Item", "Date", "P", "%", "Web", "Total", "FRAME NO.:", "Aft"),
    *("ZONE A", "Forward reading", "T 1x2", "Ship:", "²", "1e99", "9" * 400, "Fr.", "Space"),
    *(Styled("x", down=2), "Thickness", "Profile", "Coating", "Frame", "Mark", "0th", ":"),
]


def written(rng, size_mm):
    return rng.choice([size_mm, str(size_mm), f"{size_mm} mm", str(size_mm).replace(".", ",")])


@pytest.mark.parametrize("seed", range(60))
def test_a_list_in_any_layout_reads_back_the_same(seed):
    rng = random.Random(seed)
    truth = [
        (
            f"{rng.choice(NAMES)} {at}",
            rng.choice("PSC"),
            rng.choice(["plate", "web"]),
            20.0,
            25.0,
            size / 10,
        )
        for at, size in enumerate(rng.choices(range(120, 200), k=rng.randrange(1, 15)))
    ]
    order = rng.sample(list(HEADINGS), len(HEADINGS))
    case = rng.choice([str, str.upper, str.lower])
    indent = [_] * rng.randrange(3)
    head = indent + [case(rng.choice(HEADINGS[name])) for name in order]
    rows = [["Thickness measurement report"], ["Ship:", "Test Trader"], []][: rng.randrange(4)]
    rows.append(head)
    for member, side, part, as_built_mm, _limit, gauged_mm in truth:
        cells = {
            "member": member,
            "side": rng.choice(SIDES[side]),
            "part": case(part),
            "point": rng.choice([_, 1, "a"]),
            "as_built": written(rng, as_built_mm),
            "limit": rng.choice(["25%", "25 %", Styled(0.25, percent=True)]),
            "gauged": written(rng, gauged_mm),
            "remarks": rng.choice([_, "measured", "see report: page 2", "Total loss of paint"]),
        }
        rows.append(indent + [cells[name] for name in order])
        rows += rng.choice([[], [], [], [[]], [["Page 1 of 9"], head]])
    rows += rng.choice([[], [["Operator's signature:"]]])
    file = survey(rows, KINDS[seed % 4])
    columns = ("member", "side", "part", "as_built_mm", "max_loss_pct", "gauged_mm")
    assert (figures(file, *columns), said(file)) == (truth, [])


@pytest.mark.parametrize("seed", range(30))
def test_a_form_in_any_layout_reads_back_the_same(seed):
    rng = random.Random(seed)
    body, truth = [], []
    for frame in rng.sample(range(200), rng.randrange(1, 4)):
        body.append((f"WEB FRAME FR.{frame}",))
        for item in range(1, rng.randrange(2, 6)):
            sides_mm = [rng.randrange(100, 120) / 10, rng.choice([_, 11.5])]
            body.append(("Plating", item, 12, *sides_mm))
            name = f"No.2 Hopper Tank / Web Frame Fr.{frame} / Plating {item}"
            truth += [(name, side, it) for side, it in zip("PS", sides_mm, strict=True) if it]
    length, indent, rows = rng.randrange(2, 12), [_] * rng.randrange(3), []
    for top in range(0, len(body), length):
        for row in tm.members(rng.choice(tm.STYLES), "TM4", TANK, TM4, body[top : top + length]):
            rows += [indent + row, *[[]] * (rng.random() < 0.1)]
    file = survey(rows, KINDS[seed % 4])
    assert (figures(file), said(file)) == (truth, [])


SAMPLES = [
    (importers.read_survey, {"a": tm.members("csr", "TM4", TANK, TM4, FLOORS)}),
    (importers.read_survey, {"a": deck_section("firm")}),
    (importers.read_survey, {"a": tm.tm1("iacs", "Keel", [("1st", "K1", (20, 19.1, _, 19.3, _))])}),
    (importers.read_survey, {"a": tm.tm7("firm", 4, [(71, (14, 13.1, 13.2), _, _)])}),
    (
        importers.read_survey,
        {"a": [["Date", "2026-03-10"], [it[0] for it in HEADINGS.values()]]}
        | {"b": [[it[0] for it in HEADINGS.values()], *[["A", "P", _, 1, 12, "20%", 11.5]] * 3]},
    ),
    (importers.read_ship, test_ship.book()),
    (importers.read_ship, test_ship.book()),
    (importers.read_renewals, {"a": [test_lists.RENEWALS, ["A", "P", _, "2026-03-10", 12]]}),
    (importers.read_aliases, {"a": [test_lists.ALIASES, ["A", "B"]]}),
    (importers.read_wastage, {"a": [test_lists.WASTAGE, ["Deck", _, "20%"]]}),
]


def refused_or_read(file):
    rows = next(getattr(file, it) for it in ("rows", "parts") if hasattr(file, it))
    return len(rows) or file.problems


@pytest.mark.parametrize("seed", range(120))
def test_odd_cells_never_end_in_a_crash(seed):
    rng = random.Random(seed)
    read, sheets = SAMPLES[seed % len(SAMPLES)]
    sheets = {name: [list(row) for row in rows] for name, rows in sheets.items()}
    for _turn in range(rng.randrange(1, 7)):
        rows = rng.choice(list(sheets.values()))
        row = rng.choice([it for it in rows if it])
        row[rng.randrange(len(row))] = rng.choice(ODD_CELLS)
        if rng.random() < 0.2:
            rows.insert(rng.randrange(len(rows)), rows.pop(rng.randrange(len(rows))))
    assert refused_or_read(read(saved(sheets, "ods")))


@pytest.mark.parametrize("kind", KINDS)
def test_damaged_bytes_never_end_in_a_crash(kind):
    rng = random.Random(kind)
    whole = saved(SAMPLES[0][1], kind).content
    expected = figures(survey(whole))
    for _turn in range(40):
        content = bytearray(whole)
        for _byte in range(rng.randrange(1, 5)):
            content[rng.randrange(len(content))] = rng.randrange(256)
        file = survey(bytes(content))
        assert refused_or_read(file)
        if kind in ("xlsx", "ods"):  # these carry checksums
            assert said(file, "error") or figures(file) == expected
        if kind != "csv":
            cut = survey(whole[: rng.randrange(len(whole))])
            assert said(cut, "error") or figures(cut) == expected


def test_damaged_xml_never_ends_in_a_crash():
    rng = random.Random(1)
    parts = saving.unzipped(saved(SAMPLES[0][1]).content)
    for _turn in range(60):
        name = rng.choice([it for it in parts if it.startswith("xl/") and "theme" not in it])
        at = rng.randrange(len(parts[name]))
        piece = rng.choice([b"", b"<", b"9999999", b'"', b"ZZ", b"</c>"])
        changed = parts[name][:at] + piece + parts[name][at + rng.randrange(9) :]
        assert refused_or_read(survey(saving.zipped(parts | {name: changed})))
