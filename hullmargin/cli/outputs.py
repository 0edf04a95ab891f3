"""Commands that summarise the fleet, or write a report or a template."""

from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    OnOption,
    OutputOption,
    ShipArgument,
    assessed,
    date_option,
    print_json,
    print_rows,
    print_table,
    progress,
    records,
    require_suffix,
    say,
    session_of,
    tell,
    write_file,
)
from monitor.vocabulary.messages import counted

if TYPE_CHECKING:
    from monitor.usecases.fleet.summary import Fleet


RevisionOption = Annotated[
    int | None, typer.Option(metavar="NUMBER", help="With --issued: 0 is the first issue.")
]


class Template(StrEnum):
    SHIP = "ship"
    SURVEY = "survey"


def fleet(
    context: typer.Context,
    path: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write it as FILE.pdf or FILE.xlsx.")
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Every ship, most urgent first, with its next survey and the steel expected each year."""
    from monitor.usecases.fleet import summary as summarise

    suffix = require_suffix(path, [".pdf", ".xlsx"]) if path else ""
    with progress() as step:
        found = summarise.fleet(
            session_of(context),
            processes=summarise.cores(),
            progress=lambda done, total: step(f"Summarised {done} of {counted(total, 'ship')}"),
        )
    if path:
        from monitor.reports import fleet_summary

        document = (
            fleet_summary.as_pdf(found) if suffix == ".pdf" else fleet_summary.as_excel(found)
        )
        deliver(path, document.content, document.warnings)
    elif output is Format.JSON:
        steel = records(found.steel)
        print_json(
            [
                {**ship, "steel_by_year": [year for year in steel if year["ship"] == ship["ship"]]}
                for ship in records(found.ships)
            ]
        )
    elif output is Format.CSV:
        print_rows(found.ships, output, {})
    elif found.ships.empty:
        say("There are no ships yet. Start with `hullmargin import`, or try `hullmargin demo`.")
    else:
        _print_fleet(found)


def _print_fleet(found: "Fleet") -> None:
    ships = found.ships
    for ship, reason in zip(ships.ship, ships.reason, strict=True):
        say(f"{ship}: {reason}")
    say()
    print_table(
        ships.assign(
            ship=ships.ship + ships.simulated.map({True: " (simulated)", False: ""}),
        ),
        {
            "ship": "Ship",
            "urgency": "Urgency",
            "renew": ("Renew", ",d"),
            "substantial": ("Substantial", ",d"),
            "no_limit": ("No limit", ",d"),
            "not_gauged": ("Not gauged", ",d"),
            "girder": "Hull girder",
            "girder_margin_pct": ("Margin %", "+.2f"),
            "last_survey": "Last gauged",
            "next_survey": "Next survey",
            "next_survey_due": "Due",
        },
    )
    steel = found.steel
    if len(steel):
        said = (steel.mass_kg / 1000).map("{:,.1f} t".format) + steel.cost.map(", {:,.0f} ".format)
        said = (said + steel.currency).mask(steel.mass_kg.isna(), "unweighed")
        years = steel.assign(said=said, year=steel.year.astype(str))
        years = years.pivot(index="ship", columns="year", values="said")
        print_table(
            years.reindex(steel.ship.unique()).reset_index(),
            {"ship": "Ship", **{year: (year, "s") for year in years.columns}},
            "\nSteel forecast to reach its limit (the first year takes in what is overdue)",
        )
    for ship, note in zip(ships.ship, ships.steel_note, strict=True):
        if note:
            say(f"{ship}: {note}")


def deliver(path: Path, content: bytes, warnings: tuple[str, ...]) -> None:
    for warning in warnings:
        tell(f"Warning: {warning}")
    write_file(path, content)


def report(
    context: typer.Context,
    ship: ShipArgument,
    path: OutputOption,
    on: OnOption = None,
    appendix: Annotated[
        bool, typer.Option("--appendix", help="List all readings in the PDF.")
    ] = False,
    issued: Annotated[
        date | None,
        date_option("--issued", "Fetch the report kept when this survey was signed off."),
    ] = None,
    revision: RevisionOption = None,
) -> None:
    """The survey condition report as FILE.pdf, or the readings on TM forms as FILE.xlsx."""
    from monitor.usecases.records import signing

    if revision is not None and not issued:
        raise typer.BadParameter("Give --revision with --issued.")
    suffix = require_suffix(path, [".pdf"] if issued else [".pdf", ".xlsx"])
    session = session_of(context)
    if issued:
        write_file(path, signing.issued_report(session, ship, issued, revision))
        return
    from monitor.reports import ship_reports

    with progress() as step:
        step("Writing the report")
        if suffix == ".pdf":
            document = ship_reports.condition_report(session, ship, on, appendix=appendix)
        else:
            document = ship_reports.excel_report(session, ship, on)
    deliver(path, document.content, document.warnings)


def template(
    context: typer.Context,
    kind: Annotated[Template, typer.Argument(metavar="ship|survey")],
    path: OutputOption,
    ship: Annotated[
        str | None, typer.Argument(metavar="[SHIP]", help="Fill in this ship's members.")
    ] = None,
) -> None:
    """Write a workbook to fill in: a ship's model, or a survey of her members."""
    from monitor.reports import templates

    require_suffix(path, [".xlsx"])
    assessment = assessed(context, ship) if ship else None
    write = templates.ship_template if kind is Template.SHIP else templates.survey_template
    write_file(path, write(assessment))
