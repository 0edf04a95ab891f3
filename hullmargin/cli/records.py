"""Commands that list and correct what is on record for a ship."""

import json
import sys
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    ShipArgument,
    assessed,
    date_option,
    plain,
    print_rows,
    records,
    say,
    session_of,
    tell,
    tell_problems,
    write_file,
)
from monitor.vocabulary.problems import Refused


def surveys(
    context: typer.Context,
    ship: ShipArgument,
    file_id: Annotated[
        int | None,
        typer.Option("--file", metavar="NUMBER", help="With -o: write out this original file."),
    ] = None,
    path: Annotated[
        Path | None, typer.Option("--output", "-o", help="The file to write it to.")
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Every file on record for a ship, replaced and withdrawn ones too."""
    from monitor.usecases.records.surveys import files_on_record, original

    if (file_id is None) != (path is None):
        raise typer.BadParameter("Give --file and -o together.")
    session = session_of(context)
    files = files_on_record(session.facts(ship))
    if path:
        found = files.sha256[files.file_id == file_id]
        if found.empty:
            raise Refused(f"There is no file number {file_id}. Leave out --file to list them.")
        write_file(path, original(session, ship, found.iloc[0]))
        return
    print_rows(
        files.drop(columns="survey_id"),
        output,
        {
            "file_id": ("No.", "d"),
            "kind": "Kind",
            "name": "File",
            "date": "Survey",
            "survey_type": "Type",
            "report_no": "Report",
            "readings": ("Readings", ",d"),
            "state": "State",
            "signed_by": "Signed off by",
            "reason": "Reason",
        },
    )


def renewals(
    context: typer.Context, ship: ShipArgument, output: FormatOption = Format.TABLE
) -> None:
    """The renewals and doublers in force."""
    from monitor.usecases.assess.assessment import every_repair

    rows = every_repair(assessed(context, ship))
    columns: dict[str, str | tuple[str, str]] = {
        "renewal_id": ("No.", "d"),
        **{name: name.capitalize() for name in ("date", "kind", "member", "side", "part")},
        "thickness_mm": ("Thickness mm", ".1f"),
        "grade": "Grade",
        "location": "Location",
        "length_m": ("Length m", ".2f"),
        "breadth_m": ("Breadth m", ".2f"),
    }
    if rows.empty and output is Format.TABLE:
        say("No renewal or doubler is on record.")
    else:
        print_rows(rows[[*columns, "frame_from", "frame_to", "whole"]], output, columns)


class Limits(StrEnum):
    CLASS = "class"
    OWNER = "owner"


def withdraw(
    context: typer.Context,
    ship: ShipArgument,
    day: Annotated[
        date | None, date_option("--date", "The survey that has this day, with all its days.")
    ] = None,
    file: Annotated[
        str,
        typer.Option(
            metavar="NAME", help="One file of that survey, or a renewals list, by name or number."
        ),
    ] = "",
    renewal: Annotated[
        int | None,
        typer.Option(metavar="NUMBER", help="One renewal, by the number that `renewals` lists."),
    ] = None,
    decision: Annotated[
        int | None,
        typer.Option(metavar="NUMBER", help="One decision, by the number that `settle` lists."),
    ] = None,
    limits: Annotated[
        Limits | None, typer.Option(help="The ship's own wastage table, or her owner's limits.")
    ] = None,
    reason: Annotated[str, typer.Option(help="Why it is withdrawn. The trail keeps this.")] = "",
) -> None:
    """Take a survey, renewals or limits out of force. They stay on record."""
    from monitor.usecases.intake import renewals as intake_renewals
    from monitor.usecases.intake import ship as intake_ship
    from monitor.usecases.intake.settling import withdraw_decision
    from monitor.usecases.records.surveys import withdraw_survey

    if [bool(day or file), renewal is not None, decision is not None, bool(limits)].count(
        True
    ) != 1:
        raise typer.BadParameter(
            "Say what to withdraw: --date, --file, --renewal, --decision or --limits."
        )
    if not (reason.strip() or limits):
        # The first release took none, and its scripts must keep working.
        reason = typer.prompt("Reason") if sys.stdin.isatty() else ""
        if not reason.strip():
            tell("Warning: no reason is on record for this withdrawal. Give one with --reason.")
    session = session_of(context)
    if day:
        names = withdraw_survey(session, ship, day, reason, file)
        say(f"Withdrew {', '.join(names)} of the survey of {day}.")
    elif renewal is not None:
        intake_renewals.withdraw_renewal(session, ship, renewal, reason)
        say(f"Withdrew renewal number {renewal}.")
    elif decision is not None:
        withdraw_decision(session, ship, decision, reason)
        say(f"Withdrew decision number {decision}.")
    elif limits:
        intake_ship.withdraw_wastage(session, ship, limits.value)
        say(f"Withdrew the ship's own {limits} limits.")
    else:
        count = intake_renewals.withdraw_renewals_file(session, ship, file, reason)
        say(f"Withdrew {file}. Renewals and doublers in it: {count:,}.")


def settings(
    context: typer.Context,
    ship: ShipArgument,
    values: Annotated[
        list[str] | None,
        typer.Argument(metavar="[LABEL=VALUE]...", help="As on the Ship sheet. Blank clears it."),
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Change a ship's particulars and settings; with no value, list them."""
    import pandas as pd

    from monitor.usecases.records.particulars import edit_ship, settings_of

    if any("=" not in value for value in values or ()):
        raise typer.BadParameter('Write each as LABEL=VALUE, such as "Rule set=csr".')
    session = session_of(context)
    if values:
        tell_problems(edit_ship(session, ship, dict(value.split("=", 1) for value in values)))
        say("Saved. Every survey is now assessed with it.")
        return
    known = settings_of(session.facts(ship).particulars)
    rows = pd.DataFrame(
        {"label": list(known), "value": pd.Series(plain(list(known.values())), dtype=object)}
    )
    print_rows(rows, output, {"label": "Label", "value": "Value"})


def trail(
    context: typer.Context,
    ship: Annotated[
        str | None, typer.Argument(metavar="[SHIP]", help="Show only this ship's trail.")
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Who imported, replaced, withdrew or edited what, and when (UTC)."""
    from monitor.usecases.admin import accounts

    rows = accounts.trail(session_of(context), ship)
    if output is Format.TABLE:
        for row in rows.to_dict("records"):
            of_ship = f"  {row['ship']}" * bool(row["ship"] and not ship)
            sentence = " ".join(row["sentence"].split())
            say(f"{row['at']:%Y-%m-%d %H:%M}  {row['who']}{of_ship}: {sentence}")
        return
    if output is Format.CSV:
        for name in ("before", "after"):
            values = (row[name] for row in records(rows))
            rows[name] = [json.dumps(it, ensure_ascii=False) if it else "" for it in values]
    print_rows(rows, output, {})
