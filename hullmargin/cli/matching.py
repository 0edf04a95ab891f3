"""The command that lines a report's names up with the ship's."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    ShipArgument,
    assessed,
    print_rows,
    print_table,
    require_suffix,
    say,
    session_of,
    tell,
    tell_problems,
    write_file,
)
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused

if TYPE_CHECKING:
    import pandas as pd

    from monitor.usecases.assess.assessment import Assessment

_MOST_LISTED = 20


def match(
    context: typer.Context,
    ship: ShipArgument,
    show: Annotated[
        str, typer.Option(metavar="WORDS", help="Show the series with these words side by side.")
    ] = "",
    accept: Annotated[
        list[str] | None, typer.Option(metavar="WORDS", help="Confirm the series with these words.")
    ] = None,
    accept_all: Annotated[
        bool, typer.Option("--accept-all", help="Confirm every best suggestion.")
    ] = False,
    path: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write a workbook for `import aliases`.")
    ] = None,
    undo: Annotated[
        str, typer.Option(metavar="NAME", help="Forget the match of this name, or of this series.")
    ] = "",
    output: FormatOption = Format.TABLE,
) -> None:
    """Names in reports that match no member, with suggestions to confirm a series at a time."""
    from monitor.usecases.intake import aliases

    if sum(map(bool, (show, accept or accept_all, path, undo))) > 1:
        raise Refused("Give only one of --show, --accept, --output and --undo at a time.")
    if undo:
        aliases.undo_match(session_of(context), ship, undo)
        say(f"'{undo}' is no longer matched.")
    elif path:
        from monitor.reports.templates import alias_template

        require_suffix(path, [".xlsx"])
        write_file(path, alias_template(assessed(context, ship)))
        tell("Fill in its Member column, then run `hullmargin import aliases FILE --ship SHIP`.")
    elif show:
        _show(assessed(context, ship), show, output)
    elif accept or accept_all:
        _accept(context, ship, accept or [], accept_all, output)
    elif output is Format.TABLE:
        _list(assessed(context, ship))
    else:
        _print_names(aliases.suggest(assessed(context, ship)), output)


def _print_names(rows: "pd.DataFrame", output: Format) -> None:
    columns = {"name": "Name in report", "member": "Suggestion", "why": "Why"}
    print_rows(rows, output, {**columns, "score": ("Score", ".0f"), "series": "Series"})


def _list(assessment: "Assessment") -> None:
    from monitor.usecases.intake import suggestions

    saved = assessment.facts.aliases
    if len(series := saved.series[saved.series != ""].value_counts(sort=False).reset_index()):
        print_table(series, {"series": "Confirmed series", "count": "Names"})
        say()
    if len(singles := saved[saved.series == ""]):
        print_table(singles, {"alias": "Name in report", "member": "Confirmed as"})
        say()
    names, offered = suggestions.suggest(assessment), suggestions.series_offered(assessment)
    if names.empty:
        say("Every name is matched.")
    for is_best, heading in ((True, "Best suggestion"), (False, "In doubt")):
        if len(rows := offered[offered.best == is_best]):
            print_table(rows, {"series": heading, "names": "Names", "why": "Why"})
            say()
    if len(alone := names[~names.name.isin(names.name[names.member != ""])]):
        print_table(alone.head(_MOST_LISTED), {"name": "No suggestion"})
        if len(alone) > _MOST_LISTED:
            say(f"... and {len(alone) - _MOST_LISTED:,} more; --format csv lists all.")
        say()
    if len(offered):
        tell(
            "See a series side by side with --show WORDS, and confirm it with --accept WORDS. "
            "--accept-all confirms the best suggestions, and none that is in doubt."
        )


def _show(assessment: "Assessment", words: str, output: Format) -> None:
    from monitor.usecases.intake import suggestions

    series = suggestions.series_meant(assessment, words)
    tell(series)
    side: dict[str, str | tuple[str, str]] = {
        "at": "At",
        "as_built": "As built",
        "lowest_mm": ("Lowest", ".1f"),
    }
    member = {f"member_{column}": heading for column, heading in side.items()}
    columns = {"name": "Name in report", **side, "member": "Member", **member}
    print_rows(suggestions.side_by_side(assessment, series), output, columns)


def _accept(
    context: typer.Context, ship: str, wanted: list[str], every: bool, output: Format
) -> None:
    from monitor.usecases.intake import aliases, suggestions

    assessment = assessed(context, ship)
    offered = suggestions.series_offered(assessment)
    series = [suggestions.series_meant(assessment, words) for words in wanted]
    series = list(dict.fromkeys([*series, *offered.series[offered.best & every]]))
    matches = suggestions.matches_of(assessment, series)
    if matches:
        tell_problems(aliases.confirm_matches(session_of(context), ship, matches))
    left = suggestions.suggest(assessed(context, ship))
    said = (
        f"Confirmed {counted(len(matches), 'name')} in {counted(len(series), 'series', 'series')}."
    )
    if len(left):
        said += f" {counted(left.name.nunique(), 'name is', 'names are')} still unmatched."
    if output is Format.TABLE:
        say(said)
    else:
        tell(said)
        names = suggestions.suggest(assessment)
        _print_names(names[names.member == names.name.map(matches)], output)
