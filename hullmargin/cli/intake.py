"""Commands that read files: `check` and `import`."""

import sys
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    ShipArgument,
    date_option,
    progress,
    say,
    session_of,
    tell,
    tell_problems,
    use_unit_of,
)
from hullmargin.cli.intake_result import show_intake
from hullmargin.cli.reading import (
    BareLimitOption,
    ColumnOption,
    DateOrderOption,
    DecimalOption,
    EncodingOption,
    MappingOption,
    RMarkOption,
    UnitOption,
    load_surveys,
    read_surveys,
    reading_options,
)
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused

if TYPE_CHECKING:
    pass

imports = typer.Typer(
    help="Store a ship, a survey, renewals, name matches or limits.", no_args_is_help=True
)


FileArgument = Annotated[Path, typer.Argument(metavar="FILE")]
FilesArgument = Annotated[list[Path], typer.Argument(metavar="FILE...")]
ShipOption = Annotated[str, typer.Option("--ship", metavar="SHIP", help="Name or IMO number.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show the result, and store nothing.")]


def check(
    context: typer.Context,
    files: FilesArgument,
    output: FormatOption = Format.TABLE,
    date_order: DateOrderOption = None,
    bare_limit: BareLimitOption = None,
    r_mark: RMarkOption = None,
    decimal: DecimalOption = None,
    unit: UnitOption = None,
    encoding: EncodingOption = None,
    mapping: MappingOption = None,
    column: ColumnOption = None,
) -> None:
    """Assess gauging files on their own: no database, no set-up."""
    sources = load_surveys(files)
    from monitor.usecases.intake import survey as intake_survey

    with progress() as step:
        read = read_surveys(sources, reading_options(context), step)
        step("Assessing")
        result = intake_survey.check(read)
    use_unit_of(context, result.assessment)
    show_intake(result, output, every_part=True)


@imports.command("survey")
def import_survey(
    context: typer.Context,
    files: FilesArgument,
    ship: Annotated[
        str | None,
        typer.Option("--ship", metavar="SHIP", help="Name or IMO number; a new name creates it."),
    ] = None,
    on: Annotated[date | None, date_option("--date", "The date of the survey.")] = None,
    replace: Annotated[
        bool | None,
        typer.Option(
            "--replace/--add",
            help="Whether the files revise earlier ones that gauge the same members, or join them.",
            show_default=False,
        ),
    ] = None,
    into: Annotated[
        date | None, date_option("--into", "Add the files to the open survey that has this day.")
    ] = None,
    dry_run: DryRun = False,
    output: FormatOption = Format.TABLE,
    date_order: DateOrderOption = None,
    bare_limit: BareLimitOption = None,
    r_mark: RMarkOption = None,
    decimal: DecimalOption = None,
    unit: UnitOption = None,
    encoding: EncodingOption = None,
    mapping: MappingOption = None,
    column: ColumnOption = None,
) -> None:
    """Store a survey from TM forms or plain lists: all of the files, or none."""
    sources = load_surveys(files)
    from monitor.usecases.admin.answers import keep_answers
    from monitor.usecases.intake import survey as intake_survey
    from monitor.usecases.intake.staging import Revision

    session = session_of(context)
    options = reading_options(context, session)
    revision = {None: Revision.UNSAID, True: Revision.REPLACE, False: Revision.ADD}[replace]
    with progress() as step:
        read = read_surveys(sources, options, step)
        result = intake_survey.import_survey(
            session,
            read,
            ship=ship,
            on=on,
            revision=revision,
            into=into,
            dry_run=dry_run,
            progress=step,
        )
    if result.stored:
        keep_answers(session, read)
    use_unit_of(context, result.assessment)
    show_intake(result, output, every_part=False)
    line = say if output is Format.TABLE else tell
    survey = f"the survey of {' and '.join(map(str, result.dates))} for {result.ship}"
    new = ", a new ship" * result.created
    if result.stored:
        line(f"Created the ship {result.ship}. " * result.created + f"Stored {survey}.")
    elif result.dates:
        line(f"Dry run: nothing was stored. It would store {survey}{new}.")
    else:
        line("Nothing changed.")


@imports.command("ship")
def import_ship(
    context: typer.Context,
    file: FileArgument,
    dry_run: DryRun = False,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask before removing members.")] = False,
    date_order: DateOrderOption = None,
    bare_limit: BareLimitOption = None,
    decimal: DecimalOption = None,
    unit: UnitOption = None,
    encoding: EncodingOption = None,
    column: ColumnOption = None,
) -> None:
    """Store a ship workbook. A revised one updates the scantlings and keeps all readings."""
    import importers
    from monitor.usecases.intake import ship as intake_ship

    with progress() as step:
        step(f"Reading {file.name}")
        read = importers.read_ship(importers.load(file), reading_options(context))
    session = session_of(context)
    if sys.stdin.isatty() and not (dry_run or yes):
        trial = intake_ship.import_ship(session, read, dry_run=True)
        if trial.removed:
            tell_problems(it for it in trial.problems if it.code == "members-removed")
            typer.confirm("Remove them?", abort=True, err=True)
    with progress() as step:
        step("Checking and storing the ship")
        result = intake_ship.import_ship(session, read, dry_run=dry_run)
    tell_problems(result.problems)
    done = "Created" if result.created else "Updated"
    if not result.stored:
        done = "Dry run: nothing was stored for" if dry_run else "Nothing changed for"
    changed = f"; {counted(result.changed_parts)} changed" * bool(result.changed_parts)
    say(
        f"{done} {result.ship}: {counted(result.members, 'member')}, {counted(result.parts)}, "
        f"{counted(result.sections, 'section')}{changed}."
    )


@imports.command("renewals")
def import_renewals(
    context: typer.Context,
    file: FileArgument,
    ship: ShipOption,
    dry_run: DryRun = False,
    date_order: DateOrderOption = None,
    decimal: DecimalOption = None,
    unit: UnitOption = None,
    encoding: EncodingOption = None,
) -> None:
    """Record renewals and doublers from a list."""
    import importers
    from monitor.usecases.intake import renewals as intake_renewals

    read = importers.read_renewals(importers.load(file), reading_options(context))
    result = intake_renewals.import_renewals(session_of(context), read, ship, dry_run=dry_run)
    tell_problems(result.problems)
    done = "Dry run: nothing was stored. It would record" if dry_run else "Recorded"
    recorded = counted(result.recorded, "renewal or doubler", "renewals and doublers")
    say(f"{done} {recorded} for {result.ship}.")


@imports.command("aliases")
def import_aliases(
    context: typer.Context, file: FileArgument, ship: ShipOption, encoding: EncodingOption = None
) -> None:
    """Confirm name matches from a file, such as the one that `match -o` writes."""
    import importers
    from monitor.usecases.assess.assessment import assess
    from monitor.usecases.intake import aliases

    session = session_of(context)
    read = importers.read_aliases(importers.load(file), reading_options(context))
    tell_problems(aliases.import_aliases(session, read, ship))
    left = len(assess(session, ship).unmatched)
    matches = counted(len(read.rows), "match", "matches")
    say(f"{matches} read. {counted(left, 'part is', 'parts are')} unmatched.")


@imports.command("limits")
def import_limits(
    context: typer.Context,
    file: FileArgument,
    ship: ShipOption,
    bare_limit: BareLimitOption = None,
    decimal: DecimalOption = None,
    encoding: EncodingOption = None,
) -> None:
    """Give a ship its own wastage table, or its owner's stricter limits."""
    import importers
    from monitor.usecases.intake import ship as intake_ship

    read = importers.read_wastage(importers.load(file), reading_options(context))
    problems = intake_ship.import_wastage(session_of(context), read, ship)
    tell_problems(problems)
    limits = counted(len(read.rows), "limit is", "limits are")
    say(f"{limits} in force for {ship}, in every survey.")


def answers(
    context: typer.Context,
    delete: Annotated[
        int | None, typer.Option(metavar="NUMBER", help="Delete those of this layout.")
    ] = None,
) -> None:
    """What you have said that the columns of each layout mean."""
    from monitor.usecases.admin.answers import saved_answers, set_answers

    session = session_of(context)
    saved = dict(enumerate(saved_answers(session), 1))
    if delete is not None:
        if delete not in saved:
            raise Refused(f"There is no layout number {delete}. Leave out --delete to list them.")
        set_answers(session, saved[delete].headings, {})
        say(f"Deleted the answers for {saved[delete].name}.")
        return
    for number, layout in saved.items():
        say(f"{number}. For {layout.name}")
        for heading, meaning in layout.meanings.items():
            say(f"   {heading} = {meaning}")
    if not saved:
        say("No answers are saved.")


def remove(
    context: typer.Context,
    ship: ShipArgument,
    reason: Annotated[str, typer.Option(help="Why she is removed. It is kept in the trail.")] = "",
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask.")] = False,
) -> None:
    """Take a ship that was made by mistake out of the fleet."""
    from monitor.usecases.records.removal import remove_ship

    session = session_of(context)
    facts = session.facts(ship)
    if not yes:
        held = counted(len(facts.readings), "reading")
        tell(f"{facts.particulars.name} has {held}.")
        typer.confirm("Remove her?", abort=True, err=True)
    say(f"Removed {remove_ship(session, ship, reason)}.")
