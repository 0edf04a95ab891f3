"""Commands that look ahead: forecast, backtest and outlook."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from hullmargin.cli.answer import answer_first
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
    say,
    tell,
)
from monitor.vocabulary.terms import STATUS_WORDS

if TYPE_CHECKING:
    import pandas as pd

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


def remarks(lines: Iterable[str], output: Format) -> None:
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
    if output is not Format.TABLE:
        print_rows(result.parts, output, _FORECAST)
        remarks(result.notes, output)
        return
    parts = result.parts.sort_values("renewal_due", kind="stable")
    counts = (f"{STATUS_WORDS[word]} {count:,}" for word, count in result.counts.items() if count)
    with answer_first([f"Forecast for {on}: {', '.join(counts)}.", *result.notes], len(parts)):
        print_table(parts.assign(status=parts["status"].map(STATUS_WORDS)), _FORECAST)


def backtest(
    context: typer.Context, ship: ShipArgument, output: FormatOption = Format.TABLE
) -> None:
    """Hide the last survey and predict it, to see how far to trust the forecast."""
    from monitor.usecases.plan import backtest as usecase

    result = usecase.backtest(assessed(context, ship))
    scores = result.scores.assign(years_ahead=result.years_ahead).round(4)
    if output is not Format.TABLE:
        print_rows(scores, output, _SCORES)
        remarks(result.notes, output)
        return
    with answer_first([result.answer]):
        print_table(scores, _SCORES)
    remarks([note for note in result.notes if note != result.answer], output)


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
        notes = dict.fromkeys(filter(None, criteria["note"]))
        marks = {note: f"[{number}]" for number, note in enumerate(notes, 1)}
        title = f"Criteria, from {result.start} to {result.end}"
        with answer_first([result.answer]):
            print_table(criteria.assign(note=criteria["note"].map(marks)), _CRITERIA, title)
            for note, mark in marks.items():
                say(f"{mark} {note}")
            if len(result.bands):
                say()
                _print_bands(result.bands)
    remarks(result.notes, output)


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
