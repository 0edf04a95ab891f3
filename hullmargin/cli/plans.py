"""Commands for dockings: make a plan, list those that are saved, and record the work."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hullmargin.cli.answer import answer_first
from hullmargin.cli.common import (
    Format,
    FormatOption,
    ShipArgument,
    date_option,
    print_csv,
    print_json,
    print_rows,
    print_table,
    records,
    require_suffix,
    say,
    session_of,
    tell,
    tell_problems,
    write_file,
)
from hullmargin.cli.planning import Shown, remarks

if TYPE_CHECKING:
    from monitor.usecases.assess.assessment import Assessment
    from monitor.usecases.plan.drafts import Difference
    from monitor.usecases.plan.results import Plan
    from monitor.usecases.session import Session

_ITEMS: Shown = {
    "number": ("No.", "d"),
    "space": "Space",
    "member": "Member",
    "side": "Side",
    "frames": "Frames",
    "length_m": ("Length m", ".2f"),
    "breadth_m": ("Breadth m", ".2f"),
    "thickness": "Insert mm",
    "grade": "Grade",
    "mass_kg": ("Mass kg", ",.0f"),
    "reason": "Reason",
    "probability_renew": ("Chance", ".0%"),
    "note": "Note",
}
_TOTALS: Shown = {
    "items": ("Items", ",d"),
    "unweighed": ("Unweighed", ",d"),
    "mass_kg": ("Mass kg", ",.0f"),
    "mass_low_kg": ("From kg", ",.0f"),
    "mass_high_kg": ("To kg", ",.0f"),
}
_GIRDER: Shown = {
    "section": "Section",
    "criterion": "Hull-girder criterion",
    "measured_pct": ("Margin as gauged %", "+.1f"),
    "at_docking_pct": ("At the docking", "+.1f"),
    "without_plan_pct": ("At the end, without", "+.1f"),
    "with_plan_pct": ("With the plan", "+.1f"),
    "met": "Met",
}
_PLAN_KEYS = (
    *("docking", "until", "confidence", "mass_kg", "mass_low_kg", "mass_high_kg"),
    *("cost", "cost_low", "cost_high", "unweighed", "never_gauged", "no_limit"),
    *("within_limits", "after_docking", "dock_by", "mass_reach_kg", "warnings", "notes"),
)
_PLANS: Shown = {
    "name": "Plan",
    "docking": "Docking",
    "until": "Until",
    "inserts": ("Inserts", ",d"),
    "mass_kg": ("Mass kg", ",.0f"),
    "done": ("Done", ",d"),
    "done_planned_kg": ("As planned kg", ",.0f"),
    "done_actual_kg": ("Actual kg", ",.0f"),
    "saved_by": "Saved by",
    "saved_at": "Saved at (UTC)",
}


def plan(
    context: typer.Context,
    ship: ShipArgument,
    docking: Annotated[
        date | None, date_option("--docking", "The day on which steel is renewed.")
    ] = None,
    until: Annotated[
        date | None, date_option("--until", "Stay within limits until this day.")
    ] = None,
    confidence: Annotated[
        float | None,
        typer.Option(
            help="For each location and criterion: 0.5 to 0.99, or 50 to 99. Default: 0.9."
        ),
    ] = None,
    save: Annotated[
        str | None, typer.Option(metavar="NAME", help="Keep the plan under this name.")
    ] = None,
    name: Annotated[
        str | None, typer.Option("--open", metavar="NAME", help="Show a saved plan.")
    ] = None,
    rework: Annotated[
        bool, typer.Option("--rework", help="With --open: work it out again on today's records.")
    ] = False,
    file: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="For the yard: FILE.pdf with sketches, or FILE.xlsx."),
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """List the inserts for a docking, with their tonnes and cost."""
    from monitor.usecases.assess.assessment import assess
    from monitor.usecases.plan import drafts, saved
    from monitor.usecases.plan.docking import judged, proposed
    from monitor.usecases.plan.results import CONFIDENCE, Terms

    if file:
        require_suffix(file, [".pdf", ".xlsx"])
    if name is None and (rework or not (docking and until)):
        raise typer.BadParameter("Give --docking and --until, or --open with a saved plan's name.")
    if name is not None and not rework and (docking or until or confidence is not None):
        raise typer.BadParameter("A saved plan has its own dates. Add --rework to change them.")
    if confidence is not None and 50 <= confidence <= 100:
        confidence /= 100
    session = session_of(context)
    assessment, opened, difference = assess(session, ship), None, None
    if name is None:
        assert docking is not None
        assert until is not None
        draft = proposed(
            assessment, Terms(docking, until, CONFIDENCE if confidence is None else confidence)
        )
    else:
        opened = saved.open_plan(session, ship, name)
        was = opened.draft.terms
        terms = Terms(
            docking or was.docking,
            until or was.until,
            was.confidence if confidence is None else confidence,
        )
        reworked, difference = drafts.reworked(assessment, opened.draft, terms)
        draft = reworked if rework else opened.draft
    result = judged(assessment, draft, date.today())
    kept = opened if save is None else saved.save_plan(session, ship, save, draft, opened)
    if file:
        _write(file, session, assessment, result, kept.name if kept else "")
    lines = list(result.summary)
    if difference and rework:
        lines.append(f"Worked out again: {difference}." + " Add --save to keep that." * (not save))
    elif difference:
        lines.append(f"On today's records it would have {difference}. --rework does that.")
    if kept and (progress := saved.progress(kept)):
        lines.append(progress)
    if save and kept:
        lines.append(f"Saved the plan '{kept.name}'.")
    cautions = [*result.notes, *(f"Warning: {warning}" for warning in result.warnings)]
    if output is Format.TABLE:
        with answer_first(lines, len(result.items) + len(cautions)):
            _print(result, difference, output)
            remarks(cautions, output)
    else:
        _print(result, difference, output)
        remarks([*cautions, *lines], output)


def _write(
    file: Path, session: "Session", assessment: "Assessment", result: "Plan", name: str
) -> None:
    if file.suffix.lower() == ".xlsx":
        from monitor.reports.yard.steel_list import steel_list

        write_file(file, steel_list(result))
        return
    from monitor.reports.yard.package import package
    from monitor.usecases.records.drawings import pinned_drawings

    document = package(assessment, result, name, pinned_drawings(session, result.ship.name))
    write_file(file, document.content)
    for warning in document.warnings:
        tell(f"Warning: {warning}")


def _print(result: "Plan", difference: "Difference | None", output: Format) -> None:
    from monitor.usecases.plan.results import ITEMS, by_insert

    changes = (
        {} if difference is None else {"added": difference.added, "dropped": difference.dropped}
    )
    if output is Format.JSON:
        tables = ("items", "by_space", "by_grade", "by_thickness", "girder")
        print_json(
            {name: getattr(result, name) for name in _PLAN_KEYS}
            | {"currency": result.tariff.currency}
            | {name: records(getattr(result, name)) for name in tables}
            | {name: records(rows[list(ITEMS)]) for name, rows in changes.items()}
        )
    elif output is Format.CSV:
        print_csv(result.items)
    else:
        _print_plan(result)
        for change, rows in changes.items():
            if len(rows):
                shown = {name: _ITEMS[name] for name in _ITEMS if name != "note"}
                print_table(by_insert(rows), shown, f"\n{change.capitalize()}, on today's records")


def _print_plan(result: "Plan") -> None:
    from monitor.usecases.plan.results import by_insert

    if len(result.items):
        inserts = by_insert(result.items)
        print_table(inserts.assign(note=inserts["note"] + " " + inserts["open_end"]), _ITEMS)
        say()
        print_table(result.by_space, {"space": "Space", **_TOTALS})
        say()
        print_table(
            result.by_grade.replace({"grade": {"": "Not known"}}), {"grade": "Grade", **_TOTALS}
        )
        say()
        print_table(result.by_thickness, {"insert_mm": ("Insert mm", ".1f"), **_TOTALS})
    if len(result.girder):
        say()
        met = [
            {True: "yes", False: "NO", None: "not known"}[one] for one in result.girder["passed"]
        ]
        print_table(result.girder.assign(met=met), _GIRDER)


def plans(
    context: typer.Context,
    ship: ShipArgument,
    delete: Annotated[str | None, typer.Option(metavar="NAME", help="Delete this plan.")] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """List a ship's saved plans, with planned against actual steel."""
    from monitor.usecases.plan import saved

    session = session_of(context)
    if delete is not None:
        saved.delete_plan(session, ship, delete)
        tell(f"Deleted the plan '{delete}'.")
    rows = saved.listing(saved.saved_plans(session, ship))
    if rows.empty and output is Format.TABLE:
        say("No plan is saved. Save one with `hullmargin plan --save NAME`.")
    else:
        print_rows(rows, output, _PLANS)


def done(
    context: typer.Context,
    ship: ShipArgument,
    name: Annotated[str, typer.Argument(metavar="PLAN", help="The name of a saved plan.")],
    on: Annotated[date, date_option("--on", "The day on which the steel was fitted.")],
    insert: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NO[=KG]",
            help="An insert's number, with the yard's weight if known. Repeat it. Default: all.",
        ),
    ] = None,
) -> None:
    """Mark a plan's inserts as fitted, and record the renewals."""
    from monitor.usecases.intake.work_done import Fitted, mark_done
    from monitor.usecases.plan.saved import progress

    try:
        said = [one.partition("=") for one in insert or ()]
        fitted = [Fitted(int(no), mass_kg=float(kg) if sign else None) for no, sign, kg in said]
    except ValueError:
        raise typer.BadParameter("Write it as 12, or 12=430.", param_hint="--insert") from None
    kept, warnings = mark_done(session_of(context), ship, name, on, fitted or None)
    tell_problems(warnings)
    say(progress(kept))
