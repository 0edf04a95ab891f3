"""The command that shows a ship's holds: their allowable loading, bulkheads and hatches."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    OnOption,
    ShipArgument,
    assessed,
    print_csv,
    print_json,
    print_table,
    records,
    say,
    tell,
)

if TYPE_CHECKING:
    from monitor.girder import Check
    from monitor.usecases.assess.assessment import Assessment
    from monitor.vocabulary.clauses import Step

_Columns = dict[str, str | tuple[str, str]]
_MASSES = {
    "allowable_t": "May load t",
    "manual_t": "Manual t",
    "double_bottom_t": "Double bottom t",
    "bulkhead_t": "Bulkhead t",
    "intact_t": "Intact t",
    "steel_products_t": "Steel products t",
}
_STRAKES: _Columns = {
    "member": "Strake",
    "side": "Side",
    "as_built_mm": ("As built mm", ".1f"),
    "required_net_mm": ("t_net mm", ".2f"),
    "governed_by": "Governed by",
    "renewal_mm": ("Renewal mm", ".2f"),
    "lowest_mm": ("Lowest mm", ".1f"),
    "status": "Status",
}
_CHECKS: _Columns = {
    "name": "Check",
    "value": ("Value", ",.3f"),
    "limit": ("Limit", ",.3f"),
    "unit": "Unit",
    "margin_pct": ("Margin %", "+.1f"),
    "result": "Result",
    "rule": "Rule",
}
_CHECK_KEYS = ("name", "value", "limit", "unit", "passed", "rule", "margin_pct", "note")
_MET = {True: "met", False: "NOT MET", None: "not known"}


def holds(
    context: typer.Context,
    ship: ShipArgument,
    on: OnOption = None,
    working: Annotated[bool, typer.Option("--working", help="Print each step too.")] = False,
    output: FormatOption = Format.TABLE,
) -> None:
    """How much each hold may still load, and the strength of bulkheads and hatches as gauged."""
    import pandas as pd

    assessment = assessed(context, ship, on)
    found = _record(assessment)
    if output is Format.JSON:
        print_json(found)
    elif output is Format.CSV:
        columns = ["hold", *_MASSES, "by_rule_t", "limited_by", "met", "rule", "note"]
        print_csv(pd.DataFrame(found["holds"], columns=columns))
    else:
        _print_loadings(assessment, working)
        _print_strength(assessment, working)
        _print_scantlings(assessment)
    if not any(found.values()):
        tell(
            "No hold is described. On the Spaces sheet, give a hold its 'Hold loading rule' (S20 "
            "or S22); or on the Members sheet, give a hatch's members their 'Hatch element'. This "
            "command then names what else it needs."
        )


def _check_records(checks: "list[Check]") -> list[dict[str, Any]]:
    return [{key: getattr(check, key) for key in _CHECK_KEYS} for check in checks]


def _record(assessment: "Assessment") -> dict[str, list[dict[str, Any]]]:
    from monitor.usecases.assess import holds as usecase
    from monitor.usecases.assess.scantlings import scantlings

    return {
        "holds": [asdict(hold) for hold in usecase.hold_loadings(assessment)],
        "bulkheads": [
            {
                "bulkhead": found.name,
                "rule": found.rule,
                "strakes": records(found.strakes),
                "checks": _check_records(found.checks),
                "note": found.note,
                "steps": [asdict(step) for step in found.steps],
            }
            for found in usecase.bulkheads(assessment)
        ],
        "flooded_girder": [
            {"section": section, "checks": _check_records(checks)}
            for section, checks in usecase.flooded_girder(assessment).items()
        ],
        "scantlings": records(scantlings(assessment).drop(columns="part_id")),
    }


def _print_steps(title: str, steps: "list[Step]") -> None:
    for number, step in enumerate(steps, 1):
        if number == 1:
            say(f"\n{title}")
        say(f"  {number:>2}. {step.name}: {step.result}")
        for line in (step.formula, step.numbers, f"[{step.clause}]"):
            say(f"      {line}")


def _print_checks(title: str, checks: "list[Check]") -> None:
    import pandas as pd

    rows = [row | {"result": _MET[row["passed"]]} for row in _check_records(checks)]
    if rows:
        print_table(pd.DataFrame(rows), _CHECKS, f"\n{title}")
    for check in checks:
        if check.note:
            say(f"- {check.name}: {check.note}")


def _print_loadings(assessment: "Assessment", working: bool) -> None:
    import pandas as pd

    from monitor.usecases.assess import holds as usecase

    if not (loadings := usecase.hold_loadings(assessment)):
        return
    for hold in loadings:
        say(f"{hold.answer} {hold.note}".strip())
    masses: _Columns = {name: (words, ",.0f") for name, words in _MASSES.items()}
    rows = pd.DataFrame(map(asdict, loadings))
    print_table(rows, {"hold": "Hold", **masses, "rule": "Rule"}, " ")
    say(usecase.LOADING_STANDS)
    for hold in loadings if working else ():
        _print_steps(f"Working for {hold.hold}", hold.steps)


def _print_strength(assessment: "Assessment", working: bool) -> None:
    from monitor.usecases.assess import holds as usecase
    from monitor.vocabulary.terms import STATUS_WORDS

    for found in usecase.bulkheads(assessment):
        strakes = found.strakes.assign(status=found.strakes.status.map(STATUS_WORDS))
        print_table(strakes, _STRAKES, f"\n{found.name}, under UR {found.rule}")
        _print_checks("As gauged", found.checks)
        say(usecase.BULKHEADS_STAND if found.checks else f"t_net is not known. {found.note}")
        _print_steps("Working", found.steps if working else [])
    for section, checks in usecase.flooded_girder(assessment).items():
        _print_checks(f"Hull girder when flooded, {section}", checks)
        say(usecase.GIRDER_STANDS)


def _print_scantlings(assessment: "Assessment") -> None:
    from monitor.usecases.assess import scantlings as usecase

    if (checks := usecase.scantlings(assessment)).empty:
        return
    columns: _Columns = {
        "member": "Member",
        "side": "Side",
        "check": "Check",
        "required": ("Required", ",.2f"),
        "actual": ("As gauged", ",.2f"),
        **{name: _CHECKS[name] for name in ("unit", "margin_pct", "result", "rule")},
        "note": "Note",
    }
    rows = checks.assign(result=[_MET[met] for met in checks["met"]])
    title = f"\nHatches and other required scantlings. {usecase.scantlings_summary(checks)[1]}"
    print_table(rows, columns, title)
    say(f"{usecase.SCANTLINGS_STAND} `hullmargin explain` shows a member's working.")
