"""What `check` and `import survey` print."""

from typing import TYPE_CHECKING

from hullmargin.cli.common import (
    Format,
    print_csv,
    print_json,
    records,
    say,
    tell_problems,
)
from hullmargin.cli.listing import print_parts, with_locations
from hullmargin.cli.settling import tell_unreached
from monitor.vocabulary.causes import by_cause
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Problem, Severity
from monitor.vocabulary.terms import Status

if TYPE_CHECKING:
    from monitor.usecases.intake.survey import SurveyIntake


def _listed(problems: list[Problem], severity: Severity) -> list[dict[str, str | None]]:
    return [
        {key: getattr(problem, key) or None for key in ("file", "sheet", "cell", "message", "code")}
        for cause in by_cause(problems)
        for problem in cause.problems
        if problem.severity is severity
    ]


def show_intake(result: "SurveyIntake", output: Format, *, every_part: bool) -> None:
    from monitor.usecases.assess.members import member_list, verdict_of, worst_first

    listed = member_list(result.assessment, result.parts)
    if output is Format.JSON:
        print_json(
            {
                "members": records(with_locations(result.assessment, listed)),
                "warnings": _listed(result.problems, Severity.WARNING),
                "notes": _listed(result.problems, Severity.NOTE),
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
    counts = listed.status.value_counts()
    verdict = verdict_of({status: int(counts.get(status, 0)) for status in Status})
    say(f"{counted(result.readings_read, 'reading')}. {verdict}")
    flagged = listed[listed.status != Status.ACCEPTABLE]
    if every_part:
        shown = worst_first(listed).head(max(len(flagged), 10) if len(listed) > 50 else 50)
    else:
        shown = worst_first(flagged).head(20)
    if len(shown):
        say()
        print_parts(shown, result.assessment.unmatched.index)
    if len(shown) < len(listed) and every_part:
        others = counted(len(listed) - len(shown), "other part is", "other parts are")
        say(f"{others} acceptable; --format csv lists all.")
    elif len(shown) < len(flagged):
        say(f"... and {len(flagged) - len(shown):,} more; `hullmargin members` lists all.")
    say()
    for table in result.tables_read:
        say(f"Read {table}")
    for gap in result.shortfalls:
        say(f"Extent: {gap}")
    tell_unreached(result.assessment, result.parts.index, stored=result.stored)
