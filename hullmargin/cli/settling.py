"""Commands that settle what a report left in question."""

from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    ShipArgument,
    date_option,
    print_json,
    print_rows,
    print_table,
    records,
    say,
    session_of,
    tell,
)
from hullmargin.cli.one_part import PartOption, SideOption, one_part
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import DecisionKind

if TYPE_CHECKING:
    import pandas as pd

    from monitor.usecases.assess.assessment import Assessment

ReasonOption = Annotated[str, typer.Option(help="Your reason, which is kept with the decision.")]
_SHOWN = 20
_NAMES: dict[str, str | tuple[str, str]] = {"member": "Member", "side": "Side", "part": "Part"}
UNREACHED: dict[str, str | tuple[str, str]] = {
    "number": "Reading",
    **_NAMES,
    "location": "Location",
    "kind": "Kind",
    "date": "Gauged",
    "lowest_mm": ("Lowest mm", ".2f"),
    "mark": "Mark",
    "renewal_mm": ("Renewal mm", ".2f"),
    "gauged_since": "Gauged elsewhere",
}
_DECISIONS: dict[str, str | tuple[str, str]] = {
    "decision_id": ("No.", "d"),
    **_NAMES,
    "location": "Location",
    "kind": "Decision",
    "value_mm": ("mm", ".2f"),
    "reason": "Reason",
    "author": "By",
}


def settle(
    context: typer.Context,
    ship: ShipArgument,
    readings: Annotated[
        list[str] | None, typer.Argument(metavar="[READING]...", help="By number, such as 3.17.")
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="Every reading that is listed.")] = False,
    renewed: Annotated[
        date | None, date_option("--renewed", "The steel there was renewed on this day.")
    ] = None,
    whole_part: Annotated[
        bool, typer.Option("--whole-part", help="With --renewed: the whole part was renewed.")
    ] = False,
    thickness: Annotated[
        float | None,
        typer.Option(metavar="MM", help="With --renewed: the new thickness. Default: as built."),
    ] = None,
    whole_gauging: Annotated[
        bool, typer.Option("--whole-gauging", help="The latest gauging was of the whole part.")
    ] = False,
    set_aside: Annotated[
        bool,
        typer.Option("--set-aside", help="Set the reading aside, so that it no longer counts."),
    ] = False,
    reason: ReasonOption = "",
    output: FormatOption = Format.TABLE,
) -> None:
    """List the failing readings that later surveys did not reach, or settle them."""
    from monitor.usecases.assess.assessment import assess
    from monitor.usecases.intake import settling

    steps = [renewed is not None, whole_gauging, set_aside].count(True)
    if steps > 1 or (readings and every) or bool(steps) != bool(readings or every):
        raise typer.BadParameter(
            "Give the readings or --all, and one of --renewed, --whole-gauging and --set-aside."
        )
    if (whole_part or thickness is not None) and renewed is None:
        raise typer.BadParameter("--whole-part and --thickness go with --renewed.")
    session = session_of(context)
    if not steps:
        _list(assess(session, ship), output)
        return
    numbers = readings or settling.unreached(assess(session, ship)).number.tolist()
    if renewed:
        for problem in settling.record_renewed(
            session, ship, numbers, renewed, thickness, whole=whole_part
        ):
            tell(f"{problem.severity.capitalize()}: {problem}")
        say(f"Recorded the renewal at {counted(len(numbers), 'reading')}.")
    elif whole_gauging:
        count = settling.record_whole_gauging(session, ship, numbers, reason)
        say(f"Recorded that the latest gauging was of the whole of {counted(count)}.")
    else:
        say(f"Set aside {counted(settling.set_aside(session, ship, numbers, reason), 'reading')}.")
    say(f"Left to settle: {len(settling.unreached(assess(session, ship))):,}.")


def _list(assessment: "Assessment", output: Format) -> None:
    from monitor.usecases.intake import settling

    left = settling.unreached(assessment)[list(UNREACHED)]
    doubts, decided = settling.doubts(assessment), settling.decisions(assessment)[list(_DECISIONS)]
    if output is Format.JSON:
        tables = {"unreached": left, "doubts": doubts, "decisions": decided}
        print_json({name: records(rows) for name, rows in tables.items()})
        return
    if output is Format.CSV:
        print_rows(left, output, UNREACHED)
        return
    say(f"Failing readings that later surveys did not reach: {len(left):,}.")
    if len(left):
        print_table(left, UNREACHED)
        say("Settle them with --renewed DATE, --whole-gauging or --set-aside.")
    if len(doubts):
        print_table(doubts, {"number": "Reading", **_NAMES, "reason": "Doubt"}, "\nIn doubt")
        say("`hullmargin correct` corrects or confirms them.")
    if len(decided):
        print_table(decided, _DECISIONS, "\nDecisions in force")


def tell_unreached(assessment: "Assessment", part_ids: "pd.Index[int]", *, stored: bool) -> None:
    """After an import: the failing readings on its parts that it did not reach."""
    from monitor.usecases.intake.settling import unreached

    left = unreached(assessment)
    left = left[left.part_id.isin(part_ids)]
    if len(left):
        title = (
            f"\nStill in force, as no later gauging reached them: {counted(len(left), 'reading')}"
        )
        print_table(left.head(_SHOWN), UNREACHED, title)
        if stored:
            say(f'To list and settle them: hullmargin settle "{assessment.particulars.name}"')


def correct(
    context: typer.Context,
    ship: ShipArgument,
    what: Annotated[
        str, typer.Argument(metavar="READING|MEMBER", help="A reading's number, or a member.")
    ],
    reason: ReasonOption,
    gauged: Annotated[
        float | None, typer.Option(metavar="MM", help="What the reading should be.")
    ] = None,
    confirm: Annotated[bool, typer.Option("--confirm", help="The reading is right.")] = False,
    as_built: Annotated[
        float | None, typer.Option(metavar="MM", help="The member's as-built thickness.")
    ] = None,
    renewal: Annotated[
        float | None, typer.Option(metavar="MM", help="The member's renewal thickness.")
    ] = None,
    side: SideOption = None,
    part: PartOption = None,
) -> None:
    """Correct or confirm a reading, an as-built thickness or a limit. The original is kept."""
    from monitor.usecases.intake import settling

    if [gauged is not None, confirm, as_built is not None, renewal is not None].count(True) != 1:
        raise typer.BadParameter("Give one of --gauged, --confirm, --as-built and --renewal.")
    session = session_of(context)
    if as_built is None and renewal is None:
        settling.correct_reading(session, ship, what, gauged, reason)
        say(f"Reading {what} is {'confirmed' if confirm else f'now {gauged:g} mm'}.")
        return
    part_id, name = one_part(session, ship, what, side, part)
    kind = DecisionKind.LIMIT if as_built is None else DecisionKind.AS_BUILT
    thickness_mm = as_built or renewal or 0.0
    settling.set_scantling(session, ship, part_id, kind, thickness_mm, reason)
    which = "renewal" if as_built is None else "as-built"
    say(f"The {which} thickness of {name} is now {thickness_mm:g} mm.")
