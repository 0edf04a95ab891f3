"""A gauging written on the IACS TM forms, with their merged headings."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.worksheet import Worksheet

from hullmargin.demo.corrosion import Steel
from hullmargin.demo.drawings import Drawings
from hullmargin.demo.hull import Member
from hullmargin.demo.layout import SHELL
from hullmargin.demo.surveys import FIRM, Gauging, Limits
from hullmargin.demo.workbooks import Rows, saved
from monitor.vocabulary.files import Source
from monitor.vocabulary.terms import Category, Part

Tree = str | tuple[str, Sequence["Tree"]]  # a heading, or one above others
Row = tuple[Member, Part]

_BOLD = Font(bold=True)
_CENTRED = Alignment(horizontal="center", vertical="center", wrap_text=True)
_SIDES = ("P", "S")
_GAUGED: list[Tree] = [
    ("Gauged", _SIDES),
    ("Diminution P", ("mm", "%")),
    ("Diminution S", ("mm", "%")),
]
_GROSS: list[Tree] = ["Org. Thk. mm", "Max. Alwb. Dim. mm", *_GAUGED]
_NET: list[Tree] = [
    "As Built Thk. mm",
    "Vol. Thk. Add. mm",
    "Ren. Thk. mm (a)",
    ("Gauged Thk. mm (b)", _SIDES),
    ("Remaining Corr. Addition mm (b)-(a)", _SIDES),
]


def tm_forms(drawings: Drawings, steel: Steel, limits: Limits, gauging: Gauging) -> Source:
    """One table a sheet."""
    report = _Report(drawings, steel, limits, gauging)
    for form, fields, headings, rows in report.tables():
        report.add(form, fields, headings, rows)
    return saved(f"{drawings.ship.name} TM forms {gauging.survey.day}.xlsx", report.book)


class _Report:
    def __init__(self, drawings: Drawings, steel: Steel, limits: Limits, gauging: Gauging) -> None:
        self.ship, self._limits, self._gauging = drawings.ship, limits, gauging
        self._steel, self._block = steel, _NET if drawings.ship.csr else _GROSS
        self._at = {name: at for at, name in enumerate(steel.names)}
        self._rows = [
            (member, part)
            for member in drawings.members
            if drawings.on_forms(member)
            for part in member.parts_mm
            if self._at[member.name, member.sides[0], part] in gauging.readings_mm
        ]
        self.book = Workbook()
        cover = self.book.worksheets[0]
        cover.title = "General particulars"
        cover.column_dimensions["A"].width, cover.column_dimensions["B"].width = 56, 26
        for line in (
            ["GENERAL PARTICULARS (simulated data)"],
            ["Ship's name", self.ship.name],
            ["Date of build", self.ship.delivered],
            ["Name of company performing the thickness measurement", FIRM],
            ["Last date of measurement", gauging.survey.day],
            ["Survey type", gauging.survey.kind.value],
            ["Report number", gauging.report_no],
            ["Simulated", "yes"],
        ):
            cover.append(line)

    def add(self, form: str, fields: dict[str, Any], headings: list[Tree], rows: Rows) -> None:
        sheet = self.book.create_sheet(f"{len(self.book.worksheets)} {form}")
        number, _, sheet_mark = form.partition("(")
        suffix = f"({sheet_mark}" if sheet_mark else ""
        sheet.append([f"{number}-BC{'(CSR)' if self.ship.csr else ''}{suffix}"])
        sheet.append(
            ["Ship's name", self.ship.name, None, None, "Report No.", self._gauging.report_no]
        )
        for label, value in fields.items():
            sheet.append([label, value])
        top = sheet.max_row + 1
        bottom = top + max(map(_depth, headings)) - 1
        column = 1
        for heading in headings:
            column += _write_heading(sheet, heading, top, bottom, column)
        for row in range(top, bottom + 1):
            sheet.row_dimensions[row].height = 32
        for row, cells in enumerate(rows, start=bottom + 1):
            for column, value in enumerate(cells, start=1):
                if value is not None:
                    sheet.cell(row, column, value)
        sheet.column_dimensions["A"].width = 30

    def tables(self) -> Iterator[tuple[str, dict[str, Any], list[Tree], Rows]]:
        plating = (*SHELL, Category.DECK)
        for strake, rows in self._grouped(lambda m: m.category in plating and m.group):
            yield "TM1", {"STRAKE POSITION": _strake_title(strake)}, *self._tm1(rows)
        for form, first in (
            ("TM2(i)", "STRAKE POSITION"),
            ("TM2(ii)", "STRAKE POSITION"),
            ("TM3", "STRUCTURAL MEMBER"),
        ):
            cut = [row for row in self._rows if row[0].section and _section_form(row[0]) == form]
            if cut:
                yield form, {}, *self._sections(first, cut)
        webs = (Category.FLOOR, Category.WEB_FRAME)
        for tank, rows in self._grouped(lambda m: m.category in webs and m.spaces[0]):
            fields = {"TANK DESCRIPTION": tank, "LOCATION OF STRUCTURE": "Transverse members"}
            yield (
                "TM4",
                fields,
                ["STRUCTURAL MEMBER", "ITEM", *self._block],
                self._listed(rows, with_items=True),
            )
        for title, rows in self._grouped(lambda m: m.group.startswith("Bulkhead") and m.group):
            fields = {
                "LOCATION OF STRUCTURE": "Cargo hold bulkhead",
                "FRAME NO.": title.split(".")[1],
            }
            heading = "STRUCTURAL COMPONENT (PLATING/STIFFENER)"
            yield "TM5", fields, [heading, *self._block], self._listed(rows, with_items=False)
        for title, rows in self._grouped(lambda m: m.group.startswith("Hatch") and m.group):
            fields = {
                "STRUCTURAL MEMBER": "Hatchway",
                "LOCATION OF STRUCTURE": f"No.{title[6:]} hold",
            }
            yield "TM6", fields, ["Description", *self._block], self._listed(rows, with_items=False)
        for space, rows in self._grouped(lambda m: _is_other_plating(m) and m.spaces[1]):
            fields = {"STRUCTURAL MEMBER": "Plating", "LOCATION OF STRUCTURE": space}
            yield "TM6", fields, ["Description", *self._block], self._listed(rows, with_items=False)
        for hold, rows in self._grouped(
            lambda m: m.category is Category.HOLD_FRAME and m.spaces[0]
        ):
            yield "TM7", {"CARGO HOLD NO.": int(hold[3])}, *self._tm7(rows)

    def _grouped(self, key: Callable[[Member], str | bool]) -> list[tuple[str, list[Row]]]:
        groups: dict[str, list[Row]] = {}
        for member, part in self._rows:
            if name := key(member):
                groups.setdefault(str(name), []).append((member, part))
        return list(groups.items())

    def _readings(self, row: Row, point: int = 0) -> list[Any]:
        """Port and starboard. A centreline member goes under port."""
        member, part = row
        found = [
            self._gauging.readings_mm.get(self._at[member.name, side, part], [])
            for side in member.sides
        ]
        cells = ["No access" if mm is None else mm[point] if mm else None for mm in found]
        return [*cells, None][:2]

    def _scantlings(self, row: Row) -> tuple[float, float]:
        """As built, and at the renewal limit."""
        member, part = row
        at = self._at[member.name, member.sides[0], part]
        return member.parts_mm[part], float(self._limits.renewal_mm[at])

    def _losses(self, row: Row, point: int = 0) -> list[Any]:
        built_mm, readings = self._scantlings(row)[0], self._readings(row, point)
        cells = list(readings)
        for reading in readings:
            loss_mm = built_mm - reading if isinstance(reading, float) else None
            cells += (
                [None] * 2
                if loss_mm is None
                else [round(loss_mm, 1), round(100 * loss_mm / built_mm, 1)]
            )
        return cells

    def _cells(self, row: Row) -> list[Any]:
        built_mm, renewal_mm = self._scantlings(row)
        if not self.ship.csr:
            return [built_mm, round(built_mm - renewal_mm, 3), *self._losses(row)]
        readings = self._readings(row)
        left = [round(mm - renewal_mm, 1) if isinstance(mm, float) else None for mm in readings]
        return [built_mm, 0, renewal_mm, *readings, *left]

    def _tm1(self, rows: list[Row]) -> tuple[list[Tree], Rows]:
        headings: list[Tree] = [
            *("PLATE POSITION", "No. or Letter", "Org. Thk. mm"),
            ("Forward Reading", _GAUGED),
            ("Aft Reading", _GAUGED),
            ("Mean Diminution %", _SIDES),
            "Maximum Allowable Diminution mm",
        ]
        middle = self.ship.hull.holds + 3
        lines = []
        for row in reversed(rows):
            letter, number = row[0].name.split()[-2:]
            built_mm, renewal_mm = self._scantlings(row)
            fore, aft = self._losses(row, 1), self._losses(row, 0)
            means = [
                None if fore[at] is None else round((fore[at] + aft[at]) / 2, 1) for at in (3, 5)
            ]
            position = _position(int(number) - middle)
            lines.append(
                [
                    position,
                    letter + number,
                    built_mm,
                    *fore,
                    *aft,
                    *means,
                    round(built_mm - renewal_mm, 3),
                ]
            )
        return headings, lines

    def _sections(self, first: str, rows: list[Row]) -> tuple[list[Tree], Rows]:
        frames = sorted({sum(member.frames) // 2 for member, _ in rows})
        item = "Item No." if first == "STRUCTURAL MEMBER" else "No. or Letter"
        headings: list[Tree] = [first]
        for order, frame in zip(("FIRST", "SECOND", "THIRD"), frames, strict=False):
            headings.append(
                (f"{order} TRANSVERSE SECTION AT FRAME NUMBER {frame}", [item, *self._block])
            )
        lines: dict[tuple[str, Part], list[Any]] = {}
        for member, part in rows:
            name = member.name.rsplit(" ", 1)[0]
            words, _, letter = name.rpartition(" ")
            if part is not Part.PLATE:
                words = f"{words} longitudinal {part}"
            elif first == "STRAKE POSITION":
                words = f"{words} strake {letter}"
            elif len(letter) > 1:
                words, letter = name, "1"
            line = lines.setdefault((name, part), [words])
            line += [letter, *self._cells((member, part))]
        return headings, list(lines.values())

    def _listed(self, rows: list[Row], *, with_items: bool) -> Rows:
        lines = []
        for member, part in rows:
            whole = with_items or _is_other_plating(member)
            name = member.name if whole else member.name.removeprefix(member.group).strip()
            words = name[0].upper() + name[1:] + ("" if part is Part.PLATE else f" {part}")
            lines.append([words, *[None] * with_items, *self._cells((member, part))])
        return lines

    def _tm7(self, rows: list[Row]) -> tuple[list[Tree], Rows]:
        zones = {"upper bracket": "UPPER PART", "": "MID PART", "lower bracket": "LOWER PART"}
        webs = {member.name: (member, part) for member, part in rows if part is Part.WEB}
        lines = []
        for frame in dict.fromkeys(member.group for member, _ in rows):
            line: list[Any] = [int(frame.split()[1])]
            for zone in zones:
                row = webs.get(f"{frame} {zone}".strip())
                line += self._cells(row) if row else [None] * sum(map(_width, self._block))
            lines.append(line)
        return ["FRAME NUMBER", *((title, self._block) for title in zones.values())], lines


def _is_other_plating(member: Member) -> bool:
    """Plating that no form is set aside for."""
    tank_top = member.category in (Category.INNER_BOTTOM, Category.HOPPER)
    return (tank_top and not member.section) or member.group == "Deckhouse"


def _section_form(member: Member) -> str:
    if member.category in (Category.DECK, Category.SHEER_STRAKE):
        return "TM2(i)"
    return "TM2(ii)" if member.category in SHELL else "TM3"


def _strake_title(strake: str) -> str:
    plating, letter = strake.split()
    return f"{plating} plating, strake {letter}"


def _position(offset: int) -> str:
    if offset == 0:
        return "Amidships"
    ending = {1: "st", 2: "nd", 3: "rd"}.get(abs(offset), "th")
    return f"{abs(offset)}{ending} {'forward' if offset > 0 else 'aft'}"


def _depth(tree: Tree) -> int:
    return 1 if isinstance(tree, str) else 1 + max(map(_depth, tree[1]))


def _width(tree: Tree) -> int:
    return 1 if isinstance(tree, str) else sum(map(_width, tree[1]))


def _write_heading(sheet: Worksheet, tree: Tree, row: int, bottom: int, column: int) -> int:
    """Returns the number of columns that it takes."""
    text, below = (tree, ()) if isinstance(tree, str) else tree
    cell = sheet.cell(row, column, text)
    cell.font, cell.alignment = _BOLD, _CENTRED
    width, last_row = _width(tree), row if below else bottom
    if width > 1 or last_row > row:
        sheet.merge_cells(None, row, column, last_row, column + width - 1)
    for branch in below:
        column += _write_heading(sheet, branch, row + 1, bottom, column)
    return width
