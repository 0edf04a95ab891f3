"""Commands that carry a survey from its first day to its sign-off."""

from datetime import date
from itertools import compress
from pathlib import Path
from typing import Annotated, Any

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    ShipArgument,
    assessed,
    date_option,
    print_rows,
    print_table,
    progress,
    require_suffix,
    say,
    session_of,
    write_file,
)
from hullmargin.cli.one_part import PartOption, SideOption, one_part
from hullmargin.cli.outputs import RevisionOption, deliver
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused

_ANY_DAY = "Any day of the survey."
Day = Annotated[date, date_option("--date", _ANY_DAY)]
DayOrLatest = Annotated[date | None, date_option("--date", f"{_ANY_DAY} Default: the latest.")]
Completed = Annotated[
    date | None,
    date_option("--completed", "The day of completion. Default: that of its last repair."),
]
_NAME = {"member": "Member", "side": "Side", "part": "Part"}


def survey(
    context: typer.Context,
    ship: ShipArgument,
    day: DayOrLatest = None,
    join: Annotated[
        date | None, date_option("--join", "Make the survey of this day a part of it.")
    ] = None,
    separate: Annotated[
        bool, typer.Option("--separate", help="Make --date a survey of its own.")
    ] = False,
) -> None:
    """How far a survey has come: what is gauged, what is left, and the steel to renew."""
    from monitor.usecases.plan.progress import progress as progress_of
    from monitor.usecases.records import open_surveys, signing

    if separate and (join or not day):
        raise typer.BadParameter("Give --separate with --date, and without --join.")
    session = session_of(context)
    day = day or open_surveys.survey_of(session.facts(ship), None).last
    if join:
        open_surveys.join_surveys(session, ship, day, join)
    elif separate:
        open_surveys.separate_day(session, ship, day)
    draft = signing.draft_of(session.facts(ship), day)
    done = progress_of(draft.assessment)
    assert done is not None
    state = f"signed off by {done.survey.signed_by}" if done.survey.signed_by else "open"
    say(f"{done.survey.title}: {state}. Records up to {draft.issue.completed_on}.")
    say(
        f"{counted(len(done.readings), 'reading')} on {counted(done.gauged)}. "
        f"{counted(len(done.outstanding), 'part is', 'parts are')} still to be renewed.\n"
    )
    print_table(
        done.days, {"date": "Day", "readings": ("Readings", ",d"), "parts": ("Parts", ",d")}
    )
    for gap in done.gaps:
        say(str(gap))
    lists: list[tuple[str, Any, dict[str, str | tuple[str, str]]]] = [
        (
            "Substantial corrosion that calls for more readings",
            done.to_extend,
            {"taken": ("Taken", "d"), "pattern": "Pattern"},
        ),
        (
            "Repaired",
            done.repairs,
            {"date": "Date", "extent": "Extent", "thickness_mm": ("Fitted mm", ".1f")},
        ),
        (
            "Still to renew",
            done.outstanding,
            {
                "lowest_mm": ("Lowest mm", ".2f"),
                "renewal_mm": ("Limit mm", ".2f"),
                "decision": "Decision",
            },
        ),
    ]
    for title, rows, columns in lists:
        say(f"\n{title}: {len(rows):,}")
        if len(rows):
            print_table(rows, {**_NAME, **columns})


def summary(
    context: typer.Context,
    ship: ShipArgument,
    day: DayOrLatest = None,
    path: Annotated[Path | None, typer.Option("--output", "-o", help="Write FILE.pdf.")] = None,
    text: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Store its texts from this file, which has a label and a text in each row.",
        ),
    ] = None,
    completed: Completed = None,
    issued: Annotated[
        bool, typer.Option("--issued", help="Fetch the one kept at sign-off, not a draft.")
    ] = False,
    revision: RevisionOption = None,
) -> None:
    """The Executive Hull Summary of a survey."""
    import importers
    from importers.summary_texts import read_summary_texts
    from monitor.usecases.records import open_surveys, signing

    if not (path or text) or (revision is not None and not issued):
        raise typer.BadParameter("Give -o or --text; and --revision only with --issued.")
    if path:
        require_suffix(path, [".pdf"])
    session = session_of(context)
    day = day or open_surveys.survey_of(session.facts(ship), None).last
    if text:
        texts = read_summary_texts(importers.load(text))
        open_surveys.write_summary_texts(session, ship, day, texts)
        say(f"Stored {counted(len(texts), 'text')} for the summary.")
    if path and issued:
        write_file(path, signing.issued_report(session, ship, day, revision, summary=True))
    elif path:
        from monitor.reports.ship_reports import summary_report

        document = summary_report(session, ship, day, completed)
        deliver(path, document.content, document.warnings)


def sign_off(
    context: typer.Context,
    ship: ShipArgument,
    day: Day,
    path: Annotated[
        Path | None, typer.Option("--output", "-o", help="Also write the report as FILE.pdf.")
    ] = None,
    summary_path: Annotated[
        Path | None, typer.Option("--summary", help="Also write the summary as FILE.pdf.")
    ] = None,
    completed: Completed = None,
    draft: Annotated[
        bool, typer.Option("--draft", help="Sign nothing: write the drafts, and give their code.")
    ] = False,
    shown: Annotated[
        str, typer.Option(metavar="CODE", help="Sign only if this is still the draft's code.")
    ] = "",
) -> None:
    """Lock a survey, and keep its condition report and its summary exactly as issued."""
    from monitor.reports import ship_reports
    from monitor.usecases.records import files, signing

    paths = (path, summary_path)
    for given in filter(None, paths):
        require_suffix(given, [".pdf"])
    if draft and not any(paths):
        raise typer.BadParameter("Give -o or --summary with --draft.")
    session = session_of(context)
    with progress() as step:
        step("Writing the report")
        if draft:
            drafted = signing.draft_of(session.facts(ship), day, completed)
            files.require_unsigned(drafted.assessment.facts, drafted.survey.day_ids)
            documents = ship_reports.documents_of(session, drafted)
            until = f"--completed {drafted.issue.completed_on}"
            said = f"To sign exactly this draft, give {until} --shown {drafted.code}"
        else:
            documents = ship_reports.issue_report(session, ship, day, completed, shown)
            said = f"The survey of {day} is signed off and locked."
    say(said)
    try:
        for target, document in zip(paths, documents, strict=True):
            if target:
                deliver(target, document.content, document.warnings)
    except Refused as refusal:
        kept = " The sign-off stands: fetch its documents with --issued." * (not draft)
        raise Refused(f"{refusal}{kept}") from None


def amend(
    context: typer.Context,
    ship: ShipArgument,
    day: Day,
    reason: Annotated[str, typer.Option(help="Why it is amended. The revision states this.")],
) -> None:
    """Open a signed survey again, for a numbered revision. What was issued is kept."""
    from monitor.usecases.records import signing

    revision = signing.amend(session_of(context), ship, day, reason)
    say(f"The survey of {day} is open again. Its next sign-off issues revision {revision}.")


def decide(
    context: typer.Context,
    ship: ShipArgument,
    member: Annotated[str, typer.Argument(metavar="MEMBER")],
    reason: Annotated[str, typer.Option(help="Kept with the decision, and printed.")],
    accept: Annotated[
        bool, typer.Option("--accept", help="Accept what the rule leaves to class.")
    ] = False,
    condemn: Annotated[
        bool, typer.Option("--condemn", help="Condemn the steel, whatever it reads.")
    ] = False,
    defer: Annotated[
        date | None,
        date_option("--defer", "Defer its repair to this day, as a condition of class."),
    ] = None,
    lift: Annotated[
        bool, typer.Option("--lift", help="End the decisions at this location.")
    ] = False,
    at: Annotated[
        str, typer.Option(metavar="POINT", help="Such as 'Fr.80, aft'. Default: the whole part.")
    ] = "",
    day: Annotated[date | None, date_option("--date", "Its day. Default: today.")] = None,
    side: SideOption = None,
    part: PartOption = None,
) -> None:
    """Record the surveyor's decision. It stands beside the computed verdict."""
    from importers.locations import parse_location
    from monitor.condition.rulings import RULINGS
    from monitor.usecases.records import rulings

    kinds = list(compress(RULINGS, (accept, condemn, defer, lift)))
    if len(kinds) != 1:
        raise typer.BadParameter("Give one of --accept, --condemn, --defer and --lift.")
    session = session_of(context)
    part_id, name = one_part(session, ship, member, side, part)
    on, location = day or date.today(), parse_location(at)
    rulings.decide(session, ship, part_id, kinds[0], reason, on, location, defer)
    say(f"Recorded for {name}: {kinds[0]}.")


def decisions(
    context: typer.Context, ship: ShipArgument, output: FormatOption = Format.TABLE
) -> None:
    """Acceptances, condemnations and conditions of class, and whether each still holds."""
    from monitor.usecases.assess.decisions import named_rulings

    columns = {
        **_NAME,
        **{name: name.capitalize() for name in ("location", "kind", "date", "due")},
        "standing": "State",
        **{"reason": "Reason", "author": "By"},
    }
    rows = named_rulings(assessed(context, ship)).rename(columns={"effect": "standing"})
    if rows.empty and output is Format.TABLE:
        say("No decision is on record.")
    else:
        print_rows(rows[list(columns)], output, columns)
