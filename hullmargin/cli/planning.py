"""Commands that look ahead: forecast, backtest, outlook and plan."""

from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    ShipArgument,
    assessed,
    date_option,
    print_csv,
    print_json,
    print_rows,
    print_table,
    records,
    require_suffix,
    say,
    tell,
    write_file,
)
from monitor.vocabulary.terms import STATUS_WORDS

if TYPE_CHECKING:
    import pandas as pd

    from monitor.usecases.plan.docking import Plan

Shown = Mapping[str, str | tuple[str, str]]
_NAMES: Shown = {"member": "Member", "side": "Side", "part": "Part"}
_FORECAST: Shown = {
    **_NAMES,
    "gauged_mm": ("Gauged mm", ".2f"),
    "thickness_mm": ("Forecast mm", ".2f"),
    "thickness_low_mm": ("5%", ".2f"),
    "thickness_high_mm": ("95%", ".2f"),
    "renewal_mm": ("Renewal mm", ".2f"),
    "rate_mm_per_year": ("mm/year", ".3f"),
    "long_term_rate_mm_per_year": ("Long-term", ".3f"),
    "short_term_rate_mm_per_year": ("Short-term", ".3f"),
    "substantial_due": "Substantial",
    "renewal_due": "Renewal due",
    "probability_renew": ("Chance", ".0%"),
    "status": "Forecast status",
}
_SCORES: Shown = {
    "method": "Method",
    "parts": ("Parts", ",d"),
    "error_mm": ("Mean error mm", ".2f"),
    "bias_mm": ("Too thick by mm", "+.2f"),
    "coverage": ("Within 90% band", ".0%"),
    "forecast_error_ratio": ("Forecast's error over this", ".2f"),
}
_CRITERIA: Shown = {
    "section": "Section",
    "criterion": "Criterion",
    "margin_pct": ("Margin as gauged %", "+.1f"),
    "likely_year": ("Likely reached", "d"),
    "earliest_year": ("At the earliest", "d"),
    "probability": ("Chance by the end", ".0%"),
    "note": "Note",
}
_ITEMS: Shown = {
    "number": ("No.", "d"),
    "space": "Space",
    "member": "Member",
    "side": "Side",
    "frames": "Frames",
    "length_m": ("Length m", ".2f"),
    "breadth_m": ("Breadth m", ".2f"),
    "thickness": "Insert mm",
    "grade": "Grade",
    "mass_kg": ("Mass kg", ",.0f"),
    "reason": "Reason",
    "probability_renew": ("Chance", ".0%"),
    "note": "Note",
}
_TOTALS: Shown = {
    "items": ("Items", ",d"),
    "unweighed": ("Unweighed", ",d"),
    "mass_kg": ("Mass kg", ",.0f"),
    "mass_low_kg": ("From kg", ",.0f"),
    "mass_high_kg": ("To kg", ",.0f"),
}
_GIRDER: Shown = {
    "section": "Section",
    "criterion": "Hull-girder criterion",
    "measured_pct": ("Margin as gauged %", "+.1f"),
    "at_docking_pct": ("At the docking", "+.1f"),
    "without_plan_pct": ("At the end, without", "+.1f"),
    "with_plan_pct": ("With the plan", "+.1f"),
    "met": "Met",
}
_PLAN_KEYS = (
    *("docking", "until", "confidence", "mass_kg", "mass_low_kg", "mass_high_kg"),
    *("cost", "cost_low", "cost_high", "unweighed", "never_gauged", "no_limit"),
    *("within_limits", "after_docking", "dock_by", "mass_reach_kg", "warnings", "notes"),
)


def _remarks(lines: Iterable[str], output: Format) -> None:
    """Under a table; beside data, on standard error."""
    if output is Format.TABLE:
        say()
    for line in lines:
        (say if output is Format.TABLE else tell)(line)


def forecast(
    context: typer.Context,
    ship: ShipArgument,
    on: Annotated[date, date_option("--on", "The day to forecast.")],
    output: FormatOption = Format.TABLE,
) -> None:
    """Forecast each part's thickness, and when it will need renewing."""
    from monitor.usecases.plan import forecast as usecase

    result = usecase.forecast(assessed(context, ship), on)
    parts, notes = result.parts, list(result.notes)
    if output is Format.TABLE:
        parts = parts.sort_values("renewal_due", kind="stable")
        parts = parts.assign(status=parts["status"].map(STATUS_WORDS))
        counts = (
            f"{STATUS_WORDS[word]} {count:,}" for word, count in result.counts.items() if count
        )
        notes.insert(0, f"Forecast for {on}: {', '.join(counts)}.")
    print_rows(parts, output, _FORECAST)
    _remarks(notes, output)


def backtest(
    context: typer.Context, ship: ShipArgument, output: FormatOption = Format.TABLE
) -> None:
    """Hide the last survey and predict it, to see how far to trust the forecast."""
    from monitor.usecases.plan import backtest as usecase

    result = usecase.backtest(assessed(context, ship))
    print_rows(result.scores.round(4), output, _SCORES)
    _remarks(result.notes, output)


def outlook(
    context: typer.Context,
    ship: ShipArgument,
    years: Annotated[int, typer.Option(help="How far to look, from the last survey.")] = 15,
    output: FormatOption = Format.TABLE,
) -> None:
    """Forecast the hull girder, and the year in which each criterion is likely to be reached."""
    from monitor.usecases.plan import outlook as usecase

    result = usecase.outlook(assessed(context, ship), years)
    criteria = result.criteria.astype(object).where(result.criteria.notna(), None)
    if output is Format.JSON:
        tables = {"criteria": criteria, "margins": result.margins, "bands": result.bands}
        print_json({name: records(rows) for name, rows in tables.items()})
    elif output is Format.CSV:
        print_csv(result.bands)
    else:
        if len(result.bands):
            _print_bands(result.bands)
            say()
        notes = dict.fromkeys(filter(None, criteria["note"]))
        marks = {note: f"[{number}]" for number, note in enumerate(notes, 1)}
        title = f"Criteria, from {result.start} to {result.end}"
        print_table(criteria.assign(note=criteria["note"].map(marks)), _CRITERIA, title)
        for note, mark in marks.items():
            say(f"{mark} {note}")
    _remarks(result.notes, output)


def _print_bands(bands: "pd.DataFrame") -> None:
    """A row for each quantity, and a column for every fifth year."""
    every = bands["date"].drop_duplicates()
    shown = bands.drop_duplicates(["section", "quantity"])
    built = [f"{size:,.{0 if size > 1e4 else 3}f}" for size in shown["as_built"]]
    shown = shown.assign(built=built)
    columns: dict[str, str | tuple[str, str]] = {"section": "Section", "quantity": "Quantity"}
    columns |= {"built": ("As built", "s"), "unit": "Unit"}
    for day in dict.fromkeys([*every[::5], *every[-1:]]):
        rows = bands[bands["date"] == day]
        points = 100 * rows[["median", "low", "high"]].div(rows["as_built"], axis=0).to_numpy()
        heading = f"{day:%Y-%m-%d}"
        shown[heading] = ["{:.1f} ({:.1f} to {:.1f})".format(*row) for row in points]
        columns[heading] = (heading, "s")
    print_table(shown, columns, "Per cent of as built: the median (5% to 95%)")


def plan(
    context: typer.Context,
    ship: ShipArgument,
    docking: Annotated[date, date_option("--docking", "The day on which steel is renewed.")],
    until: Annotated[date, date_option("--until", "Stay within limits until this day.")],
    confidence: Annotated[
        float, typer.Option(help="For each part and criterion: 0.5 to 0.99, or 50 to 99.")
    ] = 0.9,
    file: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="For the yard: FILE.pdf with sketches, or FILE.xlsx."),
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """List the steel to renew at a docking, with its tonnes and cost."""
    from monitor.usecases.plan import docking as usecase

    suffix = require_suffix(file, [".pdf", ".xlsx"]) if file else ""
    share = confidence / 100 if 50 <= confidence <= 100 else confidence
    assessment = assessed(context, ship)
    result = usecase.plan(assessment, docking, until, share, date.today())
    if file and suffix == ".pdf":
        from monitor.reports.yard.package import package

        document = package(assessment, result)
        write_file(file, document.content)
        for warning in document.warnings:
            tell(f"Warning: {warning}")
    elif file:
        from monitor.reports.yard.steel_list import steel_list

        write_file(file, steel_list(result))
    if output is Format.JSON:
        tables = ("items", "by_space", "by_grade", "by_thickness", "girder")
        print_json(
            {name: getattr(result, name) for name in _PLAN_KEYS}
            | {"currency": result.tariff.currency}
            | {name: records(getattr(result, name)) for name in tables}
        )
    elif output is Format.CSV:
        print_csv(result.items)
    else:
        _print_plan(result)
    warnings = (f"Warning: {warning}" for warning in result.warnings)
    _remarks([*result.notes, *warnings, *result.summary], output)


def _print_plan(result: "Plan") -> None:
    from monitor.usecases.plan.results import by_insert

    if len(result.items):
        inserts = by_insert(result.items)
        print_table(inserts.assign(note=inserts["note"] + " " + inserts["open_end"]), _ITEMS)
        say()
        print_table(result.by_space, {"space": "Space", **_TOTALS})
        say()
        print_table(
            result.by_grade.replace({"grade": {"": "Not known"}}), {"grade": "Grade", **_TOTALS}
        )
        say()
        print_table(result.by_thickness, {"insert_mm": ("Insert mm", ".1f"), **_TOTALS})
    if len(result.girder):
        say()
        met = [
            {True: "yes", False: "NO", None: "not known"}[one] for one in result.girder["passed"]
        ]
        print_table(result.girder.assign(met=met), _GIRDER)
