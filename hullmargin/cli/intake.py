"""Commands that read files: `check` and `import`."""

import sys
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    ShipArgument,
    date_option,
    print_csv,
    print_json,
    progress,
    records,
    say,
    session_of,
    tell,
    tell_problems,
    use_unit_of,
)
from hullmargin.cli.listing import print_parts, with_locations
from hullmargin.cli.settling import tell_unreached
from monitor.vocabulary.causes import by_cause
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Problem, Refused, Severity
from monitor.vocabulary.terms import Status

if TYPE_CHECKING:
    from importers import Options
    from monitor.usecases.intake.survey import SurveyIntake
    from monitor.usecases.session import Session
    from monitor.vocabulary.files import SurveyFile

imports = typer.Typer(
    help="Store a ship, a survey, renewals, name matches or limits.", no_args_is_help=True
)


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"


class BareLimit(StrEnum):
    MM = "mm"
    PERCENT = "percent"


class RMark(StrEnum):
    RENEWED = "renewed"
    TO_RENEW = "to-renew"


class Decimal(StrEnum):
    POINT = "point"
    COMMA = "comma"


class Unit(StrEnum):
    MM = "mm"
    IN = "in"
    CM = "cm"
    MIL = "mil"


def _reading(name: str, help: str) -> object:
    return typer.Option(
        name, help=help, rich_help_panel="If a file is ambiguous", show_default=False
    )


FileArgument = Annotated[Path, typer.Argument(metavar="FILE")]
FilesArgument = Annotated[list[Path], typer.Argument(metavar="FILE...")]
ShipOption = Annotated[str, typer.Option("--ship", metavar="SHIP", help="Name or IMO number.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show all, and store nothing.")]
DateOrderOption = Annotated[DateOrder | None, _reading("--date-order", "How to read 03/04/2024.")]
BareLimitOption = Annotated[BareLimit | None, _reading("--bare-limit", "The unit of a bare 20.")]
RMarkOption = Annotated[RMark | None, _reading("--r-mark", "What R beside a reading means.")]
DecimalOption = Annotated[Decimal | None, _reading("--decimal", "The decimal mark in 1,250.")]
UnitOption = Annotated[Unit | None, _reading("--unit", "Of thicknesses that can hardly be mm.")]
ColumnOption = Annotated[
    list[str] | None, _reading("--column", 'What a column means: "UT result=Gauged (mm)".')
]
EncodingOption = Annotated[str | None, _reading("--encoding", "A text file's code page: cp1253.")]
MappingOption = Annotated[
    Path | None, _reading("--mapping", "A file of Heading and Meaning, for an unknown layout.")
]


def _options(context: typer.Context, session: "Session | None" = None) -> "Options":
    """From whichever of the reading options the command takes, over the saved answers."""
    import importers
    from monitor.usecases.admin.answers import saved_answers

    given = context.params
    mapping: dict[str, str] = {}
    if given.get("mapping"):
        mapping |= importers.read_mapping(importers.load(Path(given["mapping"])))
    mapping |= importers.parse_answers(given.get("column") or ())
    words = {name: str(given.get(name) or "") for name in importers.OPTION_CHOICES}
    saved = saved_answers(session) if session else []
    return importers.Options(
        **words, progress=None, mapping=mapping, saved=saved, date_given=bool(given.get("on"))
    )


def _read(paths: list[Path], options: "Options", step: Callable[[str], None]) -> list["SurveyFile"]:
    import importers

    files = []
    for path in paths:
        step(f"Reading {path.name}")
        files.append(importers.read_survey(importers.load(path), replace(options, progress=step)))
    return files


def _places(problems: list[Problem], severity: Severity) -> list[dict[str, str | None]]:
    return [
        {key: getattr(problem, key) or None for key in ("file", "sheet", "cell", "message", "code")}
        for cause in by_cause(problems)
        for problem in cause.problems
        if problem.severity is severity
    ]


def _show(result: "SurveyIntake", output: Format, *, every_part: bool) -> None:
    from monitor.usecases.assess.members import member_list, verdict_of, worst_first

    listed = member_list(result.assessment, result.parts)
    if output is Format.JSON:
        print_json(
            {
                "members": records(with_locations(result.assessment, listed)),
                "warnings": _places(result.problems, Severity.WARNING),
                "notes": _places(result.problems, Severity.NOTE),
                "shortfalls": result.shortfalls,
            }
        )
        return
    tell_problems(result.problems)
    if output is Format.CSV:
        print_csv(listed)
        return
    if not result.tables_read and listed.empty:
        return
    for table in result.tables_read:
        say(f"Read {table}")
    shown = worst_first(listed)
    flagged = shown[shown.status != Status.ACCEPTABLE]
    if not every_part:
        shown = flagged.head(20)
    elif len(shown) > 50:
        shown = shown.head(max(len(flagged), 10))
    if len(shown):
        say()
        print_parts(shown, result.assessment.unmatched.index)
    if len(shown) < len(listed) and every_part:
        others = counted(len(listed) - len(shown), "other part is", "other parts are")
        say(f"{others} acceptable; --format csv lists all.")
    elif len(shown) < len(flagged):
        say(f"... and {len(flagged) - len(shown):,} more; `hullmargin members` lists all.")
    for gap in result.shortfalls:
        say(f"Extent: {gap}")
    counts = listed.status.value_counts()
    verdict = verdict_of({status: int(counts.get(status, 0)) for status in Status})
    say(f"\n{counted(result.readings_read, 'reading')}. {verdict}")
    tell_unreached(result.assessment, result.parts.index, stored=result.stored)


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
    from monitor.usecases.intake import survey as intake_survey

    with progress() as step:
        read = _read(files, _options(context), step)
        step("Assessing")
        result = intake_survey.check(read)
    use_unit_of(context, result.assessment)
    _show(result, output, every_part=True)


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
    from monitor.usecases.admin.answers import keep_answers
    from monitor.usecases.intake import survey as intake_survey
    from monitor.usecases.intake.staging import Revision

    session = session_of(context)
    options = _options(context, session)
    revision = {None: Revision.UNSAID, True: Revision.REPLACE, False: Revision.ADD}[replace]
    with progress() as step:
        read = _read(files, options, step)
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
    _show(result, output, every_part=False)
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
        read = importers.read_ship(importers.load(file), _options(context))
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

    read = importers.read_renewals(importers.load(file), _options(context))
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
    read = importers.read_aliases(importers.load(file), _options(context))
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

    read = importers.read_wastage(importers.load(file), _options(context))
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
    reason: Annotated[str, typer.Option(help="Kept in the trail.")] = "",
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
