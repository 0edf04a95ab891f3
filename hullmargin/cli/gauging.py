"""Commands about surveys: when they fall due, what to gauge, and how each space stands."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    OnOption,
    ShipArgument,
    assessed,
    print_rows,
    print_table,
    records,
    require_suffix,
    say,
    session_of,
    tell,
    write_file,
)
from monitor.vocabulary.messages import counted

Headings = dict[str, str | tuple[str, str]]
_LISTED = 20  # the most parts of a class requirement that the terminal lists by name


def calendar(
    context: typer.Context, ship: ShipArgument, output: FormatOption = Format.TABLE
) -> None:
    """The annual, intermediate and special surveys, with their windows."""
    from monitor.usecases.plan.extent import shortfall, survey_dates
    from monitor.usecases.plan.schedule import State

    assessment = assessed(context, ship)
    dates = survey_dates(assessment, date.today())
    rows = dates.table
    if output is not Format.TABLE:
        print_rows(rows, output, {})
        tell(dates.note)
        return
    if window := dates.next_survey:
        say(f"Next: {window.name}, {window.opens} to {window.closes}.")
    say(dates.note)
    for gap in shortfall(assessment):
        say(str(gap))
    if len(rows):
        say()
        headings: Headings = {
            "survey": "Survey",
            "opens": "Opens",
            "due": "Due",
            "closes": "Closes",
            "state": "State",
            "gauged_on": "Gauged",
            "rule": "Rule",
        }
        print_table(rows[(rows["state"] != State.PAST) | rows["gauged_on"].notna()], headings)


def gauge_next(
    context: typer.Context,
    ship: ShipArgument,
    file: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Write the list as a survey template (.xlsx)."),
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """What to gauge at the next intermediate or special survey, and why."""
    from monitor.usecases.plan import to_gauge

    if file is not None:
        require_suffix(file, [".xlsx"])
    assessment = assessed(context, ship)
    listed = to_gauge.gauge_next(assessment, date.today())
    parts = listed.parts
    if file is not None:
        from monitor.reports.templates import survey_template

        write_file(file, survey_template(assessment, listed))
    if output is not Format.TABLE:
        print_rows(parts, output, {})
        for line in listed.in_words:
            tell(line)
        return
    say(f"{assessment.particulars.name}. {listed.title}: {counted(len(parts))} to gauge.")
    shown = 0
    for (reason, pattern, rule), group in parts.groupby(["reason", "pattern", "rule"], sort=False):
        say(f"\n{reason}{f' ({rule})' if rule else ''}: {len(group):,}")
        if pattern:
            say(f"Pattern: {pattern}.")
        if file is None and (len(group) <= _LISTED or pattern or not rule):
            headings: Headings = {
                "member": "Member",
                "side": "Side",
                "part": "Part",
                "space": "Space",
            }
            if not rule:
                headings["probability_renew"] = ("Chance", ".0%")
            print_table(group, headings)
            shown += len(group)
    if file is None and shown < len(parts):
        say("\nLong groups are only counted here: -o or --format csv lists every part.")
    if listed.in_words:
        say("\nAlso:")
    for line in listed.in_words:
        say(f"- {line}")


def wastage(
    context: typer.Context,
    ship: ShipArgument,
    on: OnOption = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Wastage and an indicative rating for each space, with the ship's sisters beside it."""
    from monitor.usecases.assess.members import verdict_of
    from monitor.usecases.assess.wastage import sisters, wastage_curves, with_sisters

    ships = with_sisters(session_of(context), ship, on)
    rows = sisters(ships)
    headings: Headings = {
        "space": "Space",
        **({"ship": "Ship"} if len(ships) > 1 else {}),
        "rating": ("Rating", ".0f"),
        "used_pct": ("Used %", ".0f"),
        "worst_pct": ("Worst %", ".0f"),
        "mean_loss_mm": ("Mean diminution mm", ".2f"),
        "substantial": ("Substantial", "d"),
        "renew": ("Renew", "d"),
        "parts_rated": ("Parts rated", "d"),
        "parts": ("of", "d"),
        "age_years": ("Age gauged", ".1f"),
    }
    own = wastage_curves(ships[0])
    note = own.note
    if output is Format.TABLE:
        say(f"{ships[0].particulars.name}. {verdict_of(ships[0].counts)}")
        for worst in records(own.spaces.dropna(subset="rating").head(1)):
            say(f"The most wasted space is {worst['space']}, rated {worst['rating']:g}.")
        say()
        print_table(rows, headings)
        say(f"\n{note}")
    else:
        print_rows(rows, output, headings)
        tell(note)
    for sister in ships[1:]:
        if (other := wastage_curves(sister).note) != note:
            tell(f"{sister.particulars.name} is rated on other settings. {other}")
