"""A simulated capesize's midship section, as few cells of a ship model as it takes."""

from datetime import date

from hullmargin.demo.workbooks import Heading, Rows, workbook
from monitor.vocabulary.files import Source

_DBT, _TST, _HOLD, _SEA = "No.5 DBT", "No.5 TST", "No.5 hold", "Sea"
_GIRDERS_M = {"A": 2.7, "B": 7.2, "C": 11.7, "D": 16.2}


def _table(headings: str, rows: Rows) -> Rows:
    return [[Heading(words) for words in headings.split(", ")], *rows]


def _corners() -> Rows:
    rows: Rows = [["Keel", 0, 0], ["Centre top", 0, 2.5]]
    for girder, y_m in _GIRDERS_M.items():
        rows += [[f"{girder} foot", y_m, 0], [f"{girder} top", y_m, 2.5]]
    return [
        *rows,
        ["Bilge foot", 20.1, 0],
        ["Bilge top", 22.5, 2.4],
        ["Hopper top", 22.5, 8.8],
        ["Topside foot", 22.5, 16.8],
        ["Deck edge", 22.5, 24.7],
        ["Hatch edge", 10.3, 25.4],
        ["Hatch foot", 10.3, 24],
    ]


def _panels() -> Rows:
    bottom = ["bottom plating", _DBT, _SEA, 20.5, "AH32", 3]
    top = ["inner bottom", _DBT, _HOLD, 25.5, "AH32", 5.5]
    girder = ["longitudinal girder", _DBT, None]
    rows: Rows = [["Centre girder", "Keel", "Centre top", 1, *girder, 18, "AH32", 3]]
    foot, head = "Keel", "Centre top"
    for name, strakes in zip(_GIRDERS_M, (1, 2, 2, 2), strict=True):
        rows.append([f"Bottom {name}", foot, foot := f"{name} foot", strakes, *bottom])
        rows.append([f"Inner bottom {name}", head, head := f"{name} top", strakes, *top])
        rows.append([f"Girder {name}", foot, head, 1, *girder, 16, "AH32", 3])
    side, slope = "side shell", "topside plating"
    return [
        *rows,
        ["Bottom E", foot, "Bilge foot", 1, *bottom],
        ["Bilge", "Bilge foot", "Bilge top", 1, "bilge plating", *bottom[1:], 2.4],
        ["Lower side", "Bilge top", "Hopper top", 2, side, _DBT, _SEA, 19.5, "AH32", 3],
        ["Hopper", head, "Hopper top", 3, "hopper plating", _DBT, _HOLD, 23.5, "AH32", 5.5],
        ["Hold side", "Hopper top", "Topside foot", 3, side, _HOLD, _SEA, 23, "AH36", 4, None, 0.9],
        ["Upper side", "Topside foot", "Deck edge", 3, side, _TST, _SEA, 23, "AH36", 3.5],
        ["Deck", "Deck edge", "Hatch edge", 4, "deck plating", _TST, "Atmosphere", 37, "AH36", 4],
        ["Hatch side", "Hatch edge", "Hatch foot", 1, slope, _TST, _HOLD, 30, "AH36", 4],
        ["Topside slope", "Hatch foot", "Topside foot", 4, slope, _TST, _HOLD, 19.5, "AH36", 3.5],
    ]


def _stiffeners() -> Rows:
    def each(panel: str) -> str:
        return ", ".join(f"{panel} {name}" for name in _GIRDERS_M)

    return [
        [each("Bottom"), "at 900 mm", "T 425x12+150x22", "AH32", 3],
        ["Bottom E", "4 at 780 mm", "T 425x12+150x22", "AH32", 3],
        [each("Inner bottom"), "at 900 mm", "T 425x12+150x24", "AH32", 3],
        [f"Centre girder, {each('Girder')}", 2, "FB 200x16", "AH32", 3],
        ["Lower side", "7 at 800 mm", "L 350x100x12/17", "AH32", 3],
        ["Hopper", "10 at 810 mm", "T 400x12+150x20", "AH32", 3],
        ["Upper side", "9 at 790 mm", "L 300x90x11/16", "AH36", 3],
        ["Deck", 13, "T 400x19+175x32", "AH36", 3],
        ["Hatch side", 1, "FB 250x25", "AH36", 3],
        ["Topside slope", 16, "T 350x12+150x20", "AH36", 3],
    ]


def quick_ship() -> Source:
    steel = "Grade, Corrosion addition (mm)"
    sheets: dict[str, Rows] = {
        "Ship": [
            ["Name", "Sample Cape"],
            ["Simulated", "yes"],
            ["Ship type", "bulk carrier"],
            ["Notation", "BC-A"],
            ["Rule set", "csr"],
            ["Delivery date", date(2016, 3, 15)],
            ["Rule length (m)", 280],
            ["Breadth (m)", 45],
            ["Depth (m)", 24.7],
            ["Scantling draught (m)", 18.2],
            ["Block coefficient", 0.85],
        ],
        "Frames": _table("Frame from, Frame to, Spacing (mm), x (m)", [[160, 172, 900, 134.6]]),
        "Spaces": _table(
            "Space, Type",
            [[_DBT, "ballast tank"], [_TST, "ballast tank"], [_HOLD, "dry bulk hold"]],
        ),
        "Sections": _table(
            "Section, Frame from, Frame to, Span (m), SWBM hog (kNm), SWBM sag (kNm), SWSF (kN)",
            [["Midship", 160, 172, 2.7, 3_900_000, -3_100_000, 95_000]],
        ),
        "Corners": _table("Corner, y (m), z (m)", _corners()),
        "Panels": _table(
            "Panel, From corner, To corner, Strakes, Category, Space 1, Space 2, As-built (mm), "
            f"{steel}, Radius (m), Frame spacing (m)",
            _panels(),
        ),
        "Stiffeners": _table(f"Panel, Run, Profile, {steel}", _stiffeners()),
    }
    return workbook("quick-ship.xlsx", sheets)
