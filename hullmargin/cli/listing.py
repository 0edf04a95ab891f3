"""Commands that show a ship's members."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hullmargin.cli.answer import answer_first
from hullmargin.cli.common import (
    Format,
    FormatOption,
    OnOption,
    ShipArgument,
    assessed,
    print_csv,
    print_json,
    print_rows,
    print_table,
    records,
    say,
    session_of,
    tell,
)
from monitor.vocabulary.messages import called
from monitor.vocabulary.terms import STATUS_WORDS, Part, Side, Status

if TYPE_CHECKING:
    import pandas as pd

    from monitor.usecases.assess.assessment import Assessment

_MEMBER_COLUMNS: dict[str, str | tuple[str, str]] = {
    "member": "Member",
    "side": "Side",
    "part": "Part",
    "as_built_mm": ("As built mm", ".1f"),
    "renewal_mm": ("Renewal mm", ".2f"),
    "lowest_mm": ("Lowest mm", ".2f"),
    "margin_mm": ("Margin mm", "+.2f"),
    "gauged_on": "Gauged",
    "status": "Status",
    "rule": "Rule",
}
_LOCATION_COLUMNS: dict[str, str | tuple[str, str]] = {
    **{name: name.capitalize() for name in ("location", "kind", "basis")},
    "gauged_on": "Date",
    "lowest_mm": ("Lowest mm", ".2f"),
    "margin_mm": ("Margin mm", "+.2f"),
    **{name: name.capitalize() for name in ("status", "file", "cell")},
}


def print_parts(listed: "pd.DataFrame", unmatched: "pd.Index[int]") -> None:
    """A table of `member_list` rows. Rules and notes repeat, so they go in a key below it."""
    from monitor.usecases.assess.members import status_words

    if listed.empty:
        return
    unchecked = listed.unchecked.map({True: " [unchecked value]", False: ""})
    source = (" Limit from: " + listed.limit_source + ".").where(listed.limit_source != "", "")
    said = (listed.rule + unchecked + "." + source + " " + listed.note).str.strip(". ")
    renewed = listed.gauged_on.dt.strftime("%Y-%m-%d") + " (new steel)"
    codes, texts = said.replace("", None).factorize()
    shown = listed.assign(
        member=listed.member.mask(listed.index.isin(unmatched), listed.member + " (unmatched)"),
        gauged_on=listed.gauged_on.astype(object).mask(listed.basis == "renewal", renewed),
        status=status_words(listed),
        rule=[f"[{code + 1}]" if code >= 0 else "" for code in codes],
    )
    columns = dict(_MEMBER_COLUMNS)
    if listed.gauged_on.isna().all():
        del columns["gauged_on"]
    if (listed.owner_status != "").any():
        shown["owner_status"] = listed.owner_status.map(STATUS_WORDS)
        columns["owner_status"] = "By owner's limit"
    print_table(shown, columns)
    say()
    for number, text in enumerate(texts, 1):
        say(f"[{number}] {text}.")


def with_locations(assessment: "Assessment", listed: "pd.DataFrame") -> "pd.DataFrame":
    """`member_list` rows for JSON, each with what is in force at its `locations`."""
    import pandas as pd

    from monitor.usecases.assess.members import location_list

    rows = location_list(assessment, listed.index)
    found: dict[int, list[dict[str, Any]]] = {at: [] for at in listed.index.tolist()}
    for at, row in zip(rows.index.tolist(), records(rows), strict=True):
        found[at].append(row)
    return listed.assign(locations=pd.Series(found, dtype=object))


def members(
    context: typer.Context,
    ship: ShipArgument,
    on: OnOption = None,
    status: Annotated[list[Status] | None, typer.Option(help="Only parts of this status.")] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Each part's limits, latest readings and verdict."""
    from monitor.usecases.assess.members import member_list, verdict_of, worst_first

    assessment = assessed(context, ship, on)
    listed = member_list(assessment)
    if status:
        listed = listed[listed.status.isin(status)]
    if count := len(assessment.unmatched):
        tell(f"Note: parts not matched to the ship model: {count:,}. See `hullmargin match`.")
    if output is not Format.TABLE:
        print_rows(
            with_locations(assessment, listed) if output is Format.JSON else listed, output, {}
        )
        return
    verdict = f"{assessment.particulars.name}. {verdict_of(assessment.counts)}"
    with answer_first([verdict], len(listed)):
        print_parts(worst_first(listed), assessment.unmatched.index)


def _verdict(part: "pd.Series[Any]") -> str:
    return f"{called(part)}: {STATUS_WORDS[part.status]}"


def explain(
    context: typer.Context,
    ship: ShipArgument,
    member: Annotated[str, typer.Argument(metavar="MEMBER", help="The member's name.")],
    side: Annotated[Side | None, typer.Option(case_sensitive=False, help="Only this side.")] = None,
    part: Annotated[Part | None, typer.Option(case_sensitive=False, help="Only this part.")] = None,
    on: OnOption = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """The working behind a member's verdict: formulae, numbers, clauses and source cells."""
    import pandas as pd

    from monitor.usecases.assess.members import member_records
    from monitor.vocabulary.inch_steps import inches_first, steps_in_unit
    from monitor.vocabulary.units import unit_of

    found = member_records(session_of(context), ship, member, on, side or "", part or "")
    sources = [
        "number",
        "date",
        "kind",
        "point",
        "location",
        "gauged_mm",
        "note",
        "file",
        "sheet",
        "cell",
        "decides",
    ]
    heads = [
        record.part[["member", "side", "part", "status", "rule"]].to_dict() for record in found
    ]
    if output is Format.JSON:
        print_json(
            [
                {
                    **head,
                    "steps": [asdict(step) for step in record.steps],
                    "readings": records(record.readings[sources]),
                    "locations": records(record.locations),
                }
                for head, record in zip(heads, found, strict=True)
            ]
        )
        return
    if output is Format.CSV:
        pairs = zip(heads, found, strict=True)
        rows = [{**head, **asdict(step)} for head, record in pairs for step in record.steps]
        print_csv(pd.DataFrame(rows))
        return
    unit = unit_of(assessed(context, ship, on).particulars)
    if len(found) > 1:
        say("\n".join([*(_verdict(record.part) for record in found), ""]))
    for record in found:
        say(_verdict(record.part))
        if record.part.note:
            say(f"  {record.part.note}")
        for number, step in enumerate(steps_in_unit(record.steps, unit), 1):
            say(f"  {number:>2}. {step.name}: {step.result}")
            for line in (step.formula, step.numbers, step.clause and f"[{step.clause}]"):
                if line:
                    say(f"        {line}")
        for renewal in records(record.renewals):
            where = f", at {renewal['location']}" if renewal["location"] else ""
            fitted = "  Fitted on {date}: {kind}, {thickness_mm:g} mm".format(**renewal)
            say((inches_first(fitted) if unit == "in" else fitted) + where)
        if record.locations.location.any():
            shown = record.locations.assign(status=record.locations.status.map(STATUS_WORDS))
            print_table(shown, _LOCATION_COLUMNS, "\nIn force, by location")
        if len(record.readings):
            headings: dict[str, str | tuple[str, str]] = {
                name: name.capitalize() for name in sources if name != "point"
            }
            headings.update(gauged_mm=("Gauged mm", ".2f"), decides="In force")
            print_table(record.readings, headings, "\nReadings")
        say()
