"""Entries laid out as the IACS TM forms, to be printed and to be read back.

The forms keep the IACS columns, but name each member in full and give each figure a row. Columns
to the right of the print area hold the rest of what a verdict needs.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.worksheet import Worksheet

from monitor.reports import sheets
from monitor.reports.block_sheets import coloured
from monitor.reports.tm_entries import S31_FORM
from monitor.usecases.inputs import inputs_of
from monitor.vocabulary.colours import STATUS_COLOURS
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.terms import Status

_SUBJECTS = {
    "TM1": "all deck plating, all bottom shell plating or side shell plating",
    "TM2(i)": "strength deck and sheer strake plating at transverse sections",
    "TM2(ii)": "shell plating at transverse sections",
    "TM3": "longitudinal members",
    "TM4": "transverse structural members",
    "TM5": "transverse bulkheads",
    "TM6": "miscellaneous structural members",
    "TM7": "cargo hold transverse frames",
    S31_FORM: "cargo hold side frames, under UR S31",
}
_GENERAL_SHIP_NUMBERS = {"TM5": "TM4", "TM6": "TM5"}
_LEGEND = "R = to be renewed; S = substantial corrosion. Thicknesses in mm."
_TOP = 4
_SIGN_STYLES = {"R": "TM renew", "holed": "TM renew", "S": "TM substantial"}
_DECIMALS = {"TM mm": "0.0#", "TM percent": "0.0"}


@dataclass(frozen=True)
class _Column:
    source: str
    headings: tuple[str, ...]  # from the top down; neighbours share a heading that is the same
    width: float = 6.5
    style: str = "TM mm"


def _single(source: str, heading: str, width: float = 9, style: str = "TM mm") -> _Column:
    return _Column(source, (heading,), width, style)


_SIDE, _PART = _single("side", "Side", 5, "TM word"), _single("part", "Part", 7, "TM word")
_REMARKS = _single("remarks", "Remarks", 30, "TM text")
_AS_BUILT = _single("as_built_mm", "As-built thk. (mm)")
_VOLUNTARY = _single("voluntary_mm", "Voluntary thk. addition (mm)", 12)
_RENEWAL = _single("renewal_mm", "Renewal thk. (mm)")
_SUBSTANTIAL = _single("substantial_mm", "Substantial thickness (mm)", 11)
_ORIGINAL = _single("as_built_mm", "Org. thk. (mm)")
_LIMITS = {
    "csr": [_AS_BUILT, _VOLUNTARY, _RENEWAL],
    "gross": [_ORIGINAL, _single("allowed_mm", "Max. alwb. dim. (mm)")],
    "s31": [_ORIGINAL, _single("renewal_mm", "tREN (mm)"), _single("substantial_mm", "tCOAT (mm)")],
}
_UNPRINTED = [
    _VOLUNTARY,
    _single("addition_mm", "Corrosion addition (mm)", 11),
    _RENEWAL,
    _SUBSTANTIAL,
    _single("band_rule", "Rule", 16),
    _single("profile", "Profile", 20),
    _single("grade", "Grade"),
    _single("category", "Category", 22),
    _single("space_1", "Space 1", 22),
    _single("space_2", "Space 2", 22),
    _single("frame_from", "Frame from"),
    _single("frame_to", "Frame to"),
    _single("length_m", "Length (m)"),
    _single("breadth_m", "Breadth (m)"),
]


@dataclass(frozen=True)
class Heading:
    """What each sheet says above its table."""

    ship_line: Sequence[str]
    family: str
    stamp: str


def add_styles(workbook: Workbook) -> None:
    line = Side(style="thin", color="8A949E")
    plain: dict[str, Any] = {
        "font": Font(name="Calibri", size=10),
        "border": Border(line, line, line, line),
        "alignment": Alignment("center", "center", wrap_text=True),
    }
    bold = Font(name="Calibri", size=10, bold=True)
    styles: dict[str, dict[str, Any]] = {
        **{name: {"number_format": decimals} for name, decimals in _DECIMALS.items()},
        "TM word": {"alignment": Alignment("center", "center", shrink_to_fit=True)},
        "TM text": {"alignment": Alignment("left", "center", wrap_text=True)},
        "TM heading": {"font": bold, "fill": PatternFill("solid", fgColor="DDE4EB")},
        "TM band": {
            "font": bold,
            "fill": PatternFill("solid", fgColor="EEF2F6"),
            "border": Border(top=line, bottom=line),
            "alignment": Alignment("left"),
        },
    }
    for name, status in (("TM renew", Status.RENEW), ("TM substantial", Status.SUBSTANTIAL)):
        fill, font = coloured(STATUS_COLOURS[status])
        styles[name] = {
            "fill": fill,
            "font": Font(name="Calibri", size=10, bold=True, color=font.color),
        }
    for name, own in styles.items():
        workbook.add_named_style(NamedStyle(name, **{**plain, **own}))


def add_forms(workbook: Workbook, heading: Heading, entries: pd.DataFrame) -> None:
    by_ends = (entries["end"] != "").rename("by_ends")
    groups: list[Any] = list(entries.groupby([entries["form"], ~by_ends, entries["csr"]]))
    ended = {(form, csr) for (form, by_points, csr), _ in groups if not by_points}
    for (form, by_points, csr), rows in groups:
        kind = "s31" if form == S31_FORM and not csr else "csr" if csr else "gross"
        ends = ("",) if by_points else ("forward", "aft")
        name = _form_name(form, heading.family, csr=csr)
        label = "Plate position" if form == "TM1" else "Structural member"
        width = min(max(rows["member"].str.len().max() + 2, 24), 50)
        columns = [_single("member", label, width, "TM text"), _SIDE, _PART]
        width = min(max(rows["point"].str.len().max(), 8), 18)
        columns += [_single("point", "Point", width, "TM word")] * by_points + _LIMITS[kind]
        columns += [column for end in ends for column in _reading_columns(end, csr=csr)]
        if not by_points:
            mean = "Mean remaining corr. addition (mm)" if csr else "Mean diminution (%)"
            columns += [_Column(f"mean {side}", (mean, side), 7.5) for side in "PS"]
        further = " further points" * (by_points and (form, csr) in ended)
        sheet = sheets.new_sheet(workbook, name + further)
        title = f"{name}: report on thickness measurement of {_SUBJECTS.get(form, 'plating')}"
        _write(sheet, heading, title, [*columns, _REMARKS], _UNPRINTED, _lines(rows, ends, csr=csr))


def _form_name(form: str, family: str, *, csr: bool) -> str:
    number, rest = form[:3], form[3:]
    if family == "G":
        return f"{_GENERAL_SHIP_NUMBERS.get(number, number)}-G{'(NSD)' * csr}{rest}"
    return f"{number}{'-' * bool(family)}{family}{'(CSR)' * csr}{rest}"


def _reading_columns(end: str, *, csr: bool) -> list[_Column]:
    over = (f"{end.capitalize()} reading",) * bool(end)

    def sided(source: str, heading: str, width: float, style: str = "TM mm") -> list[_Column]:
        return [_Column(f"{source} {end} {it}", (*over, heading, it), width, style) for it in "PS"]

    losses = [
        _Column(f"{source} {end} {side}", (*over, f"Diminution {side}", unit), 6.5, style)
        for side in "PS"
        for source, unit, style in (("loss_mm", "mm", "TM mm"), ("loss_pct", "%", "TM percent"))
    ]
    results = sided("remaining_mm", "Remaining corr. addition (mm)", 7.5) if csr else losses
    return [
        *sided("reading", "Gauged (mm)", 7),
        *results,
        *sided("sign", "Mark", 5 if end else 8.5, "TM word"),
    ]


def _lines(entries: pd.DataFrame, ends: Sequence[str], *, csr: bool) -> pd.DataFrame:
    """Port beside starboard wherever the two are alike. A centre member stands under P."""
    loss_mm = (entries["as_built_mm"] - entries["gauged_mm"]).round(6)
    entries = entries.assign(
        reading=entries["gauged_mm"]
        .astype(object)
        .where(entries["gauged_mm"].notna(), "not gauged"),
        loss_mm=loss_mm,
        loss_pct=(100 * loss_mm / entries["as_built_mm"]).round(6),
        remaining_mm=(entries["gauged_mm"] - entries["renewal_mm"]).round(6),
        point=entries["point"].where(entries["end"] == "", ""),
        centre=entries["side"] == "C",
        under=entries["side"].replace("C", "P"),
    ).sort_values(["order", "part_id"], kind="stable")
    alike = ["band", "member", "part", "centre", "as_built_mm", *(it.source for it in _UNPRINTED)]
    entries["pair"] = entries.groupby(alike, sort=False, dropna=False).ngroup()
    entries["again"] = entries.groupby(["part_id", "point", "end"]).cumcount()
    entries = entries.sort_values("pair", kind="stable")
    entries.index = pd.Index(entries.groupby(["pair", "point", "again"], sort=False).ngroup())
    lines = entries[~entries.index.duplicated()].sort_index()
    sides = entries["side"].groupby(level=0).nunique()
    added = {"side": lines["side"].mask(sides > 1, "P/S"), "remarks": _remarks(entries, sides)}
    for side in "PS":
        on_side = entries[entries["under"] == side]
        added[f"mean {side}"] = (
            on_side["remaining_mm" if csr else "loss_pct"]
            .groupby(level=0)
            .mean()
            .round(2 if csr else 1)
        )
        for end in ends:
            own = on_side[on_side["end"] == end]
            for source in ("reading", "loss_mm", "loss_pct", "remaining_mm", "sign"):
                added[f"{source} {end} {side}"] = own[source]
    return lines.assign(**added)


def _remarks(entries: pd.DataFrame, sides: "pd.Series[int]") -> "pd.Series[str]":
    noted = entries[entries["note"] != ""]
    said: dict[int, dict[str, set[str]]] = {}
    for line, note, side in zip(noted.index, noted["note"], noted["side"], strict=True):
        for remark in note.split("; "):
            said.setdefault(line, {}).setdefault(remark, set()).add(side)
    counts = sides.to_dict()
    remarks = {
        line: "; ".join(
            note if len(own) == counts[line] else f"({min(own)}) {note}"
            for note, own in notes.items()
        )
        for line, notes in said.items()
    }
    return pd.Series(remarks, dtype=str)


def add_defects(workbook: Workbook, heading: Heading, entries: pd.DataFrame) -> None:
    """IACS has no form for these. Their limits may rest on further inputs, which go along."""
    columns = [
        _single("member", "Member", 40, "TM text"),
        _SIDE,
        _PART,
        _single("point", "Point", 14, "TM word"),
        _single("kind", "Kind", 10, "TM word"),
        _AS_BUILT,
        _RENEWAL,
        _single("gauged_mm", "Gauged (mm)"),
        _single("intensity_pct", "Intensity (%)", 10),
        _single("extent_mm", "Extent (mm)"),
        _single("sign", "Mark", 8, "TM word"),
        _single("note", "Remarks", 45, "TM text"),
    ]
    given = pd.DataFrame([inputs or {} for inputs in entries["inputs"]], index=entries.index)
    given = given.map(lambda it: ("yes" if it else "no") if isinstance(it, bool) else it)
    known = inputs_of(Scope.MEMBER)
    inputs = [_single(f"input {key}", known[key].label, 14) for key in given if key in known]
    title = "Report on thickness measurement of pitting, grooving and edge corrosion"
    lines = entries.join(given.add_prefix("input ")).assign(band="")
    sheet = sheets.new_sheet(workbook, "Pitting and grooving")
    _write(sheet, heading, title, columns, [*_UNPRINTED, *inputs], lines)


def _write(
    sheet: Worksheet,
    heading: Heading,
    title: str,
    printed: list[_Column],
    further: list[_Column],
    lines: pd.DataFrame,
) -> None:
    shown = {column.source for column in printed}
    further = [it for it in further if it.source not in shown and _filled(lines[it.source])]
    sheets.put_title(sheet, 1, title)
    sheets.put(sheet, 1, len(printed), heading.stamp.upper()).font = sheets.BOLD
    sheet.cell(1, len(printed)).alignment = Alignment("right")
    places = (1, len(printed) // 2 - 1, len(printed) - 3)
    for column, said in zip(places, heading.ship_line, strict=True):
        sheets.put(sheet, 2, column, said).font = sheets.BOLD
    sheets.put(sheet, 3, 1, _LEGEND)
    row = last_heading = _headings(sheet, [*printed, *further])
    band = ""
    sources = ["band", *(column.source for column in (*printed, *further))]
    for own_band, *values in lines[sources].itertuples(index=False):
        if own_band != band:
            row, band = row + 1, own_band
            for at in range(1, len(printed) + 1):
                sheet.cell(row, at).style = "TM band"
            sheets.put(sheet, row, 1, band)
        row += 1
        for at, value in enumerate(values, 1):
            if at <= len(printed):
                style, source = printed[at - 1].style, printed[at - 1].source
                signed = source.startswith("sign")
                sheet.cell(row, at).style = _SIGN_STYLES.get(value, style) if signed else style
            if value == value and value != "":
                sheets.put(sheet, row, at, value)
        sheets.fit_row(
            sheet, row, [(values[at], printed[at].width) for at in (0, len(printed) - 1)]
        )
    sheet.freeze_panes = f"B{last_heading + 1}"
    sheet.print_title_rows = f"1:{last_heading}"
    sheet.print_area = f"A1:{get_column_letter(len(printed))}{row}"
    sheet.page_margins = PageMargins(0.4, 0.4, 0.5, 0.8, footer=0.35)
    assert sheet.oddFooter is not None
    sheet.oddFooter.left.text = "Operator's signature: " + "." * 50
    sheet.oddFooter.right.text = "Surveyor's signature: " + "." * 50


def _filled(column: "pd.Series[Any]") -> bool:
    return bool((column.notna() & (column != "")).any())


def _headings(sheet: Worksheet, columns: list[_Column]) -> int:
    """Returns their last row."""
    depth = max(len(column.headings) for column in columns)
    for at, column in enumerate(columns, 1):
        sheet.column_dimensions[get_column_letter(at)].width = column.width
        for level in range(depth):
            sheet.cell(_TOP + level, at).style = "TM heading"
    for level in range(depth):
        first = 1
        for path, run in groupby(columns, lambda column: column.headings[: level + 1]):  # noqa: B023
            spanned = list(run)
            if len(path) > level:
                sheets.put(sheet, _TOP + level, first, path[level])
                lowest = depth - 1 if spanned[0].headings == path else level
                if len(spanned) > 1 or lowest > level:
                    sheet.merge_cells(
                        None, _TOP + level, first, _TOP + lowest, first + len(spanned) - 1
                    )
            first += len(spanned)
    heights = {1: [42], 2: [42, 15], 3: [42, 30, 15]}[depth]
    for level, height in enumerate(heights):
        sheet.row_dimensions[_TOP + level].height = height
    return _TOP + depth - 1
