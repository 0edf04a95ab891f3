"""The command that shows a ship's hull girder."""

from collections.abc import Iterable, Sequence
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
    from monitor.usecases.assess.girder_results import SectionResult, State
    from monitor.usecases.plan.girder_repair import Repair

_STATE_PROPERTIES = {
    "area_m2": ("Area m2", ".3f"),
    "neutral_axis_m": ("Neutral axis m", ".3f"),
    "inertia_m4": ("Inertia m4", ",.2f"),
    "z_deck_m3": ("Z deck m3", ".3f"),
    "z_bottom_m3": ("Z bottom m3", ".3f"),
    "ultimate_hog_knm": ("Ultimate hogging kNm", ",.0f"),
    "ultimate_sag_knm": ("Ultimate sagging kNm", ",.0f"),
    "max_shear_flow_per_m": ("Peak shear flow 1/m", ".5f"),
    "shear_centre_m": ("Shear centre above base m", ".3f"),
    "torsion_constant_m4": ("Torsion constant m4", ",.3f"),
    "warping_constant_m6": ("Warping constant m6", ",.0f"),
}
_CHECK_KEYS = (
    *("name", "value", "limit", "unit", "passed", "rule"),
    *("decides", "at_least", "margin_pct", "unchecked", "note"),
)
_RENEWAL_KEYS = [
    "member",
    "side",
    "frame_from",
    "frame_to",
    "length_m",
    "mass_kg",
    "gain_pct",
    "gain_pct_per_t",
    "estimated",
]
_CHECK_COLUMNS: dict[str, str | tuple[str, str]] = {
    "name": "Check",
    "value": ("Value", "s"),
    "limit": ("Limit", "s"),
    "unit": "Unit",
    "margin_pct": ("Margin %", "+.2f"),
    "result": "Result",
    "rule": "Rule",
}
_NUMBER_FORMATS = {"kNm": ",.0f", "m2": ".4f", "m3": ".3f", "m4": ",.2f", "": ".3f"}
_CRITERION_WORDS = {True: "passes", False: "FAILS", None: "not known"}
_MARGIN_WORDS = {True: "met", False: "NOT MET", None: "not known"}
_TORSION_KEYS = [
    *("member", "side", "sector_m2"),
    *("combined_mpa", "combined_use", "evaluated_mpa", "evaluated_use"),
]
_MOST_CRITERIA, _MOST_REASONS, _MOST_CAUTIONS = 18, 4, 5  # so that the summary is within 40 lines


def girder(
    context: typer.Context,
    ship: ShipArgument,
    on: OnOption = None,
    output: FormatOption = Format.TABLE,
    full: Annotated[
        bool, typer.Option("--full", help="Add the margins, their working and the steel to renew.")
    ] = False,
) -> None:
    """Hull-girder strength as gauged: the verdict, and the criteria that decide it."""
    import pandas as pd

    from monitor.usecases.assess import girder as usecase
    from monitor.usecases.plan.girder_repair import girder_repair

    assessment = assessed(context, ship, on)
    sections = usecase.girder(assessment)
    if output is Format.JSON:
        print_json(
            [_section_record(one, girder_repair(assessment, one.section)) for one in sections]
        )
    elif output is Format.CSV:
        rows = [
            {"section": section.section, **_check_record(check)}
            for section in sections
            for check in section.checks
        ]
        print_csv(pd.DataFrame(rows, columns=["section", *_CHECK_KEYS]))
    else:
        summary = usecase.girder_verdict(assessment).summary
        say(f"{assessment.particulars.name}. Hull girder: {summary}")
        if full:
            for section in sections:
                _print_section(section, girder_repair(assessment, section.section))
        elif sections:
            _print_summary(sections)
    if not sections:
        tell(
            "To assess the hull girder, fill in the Sections and Geometry sheets of the ship "
            "workbook, or import the TM2 and TM3 forms."
        )


def _check_record(check: "Check") -> dict[str, Any]:
    return {key: getattr(check, key) for key in _CHECK_KEYS} | {"note": check.note or None}


def _state_record(state: "State | None") -> dict[str, Any] | None:
    return None if state is None else {key: getattr(state, key) for key in _STATE_PROPERTIES}


def _still_water_records(section: "SectionResult") -> list[dict[str, Any]]:
    keys = ("way", "approved_knm", "capacity_knm", "share_pct")
    return [
        {key: getattr(one, key) for key in keys} | {"limited_by": one.limited_by or None}
        for one in section.still_water
    ]


def _section_record(section: "SectionResult", repair: "Repair") -> dict[str, Any]:
    return {
        "section": section.section,
        "passed": section.passed,
        "gauged_on": section.gauged_on,
        "gauged_area_share": section.gauged_area_share,
        "checks": [_check_record(check) for check in section.checks],
        "as_built": _state_record(section.as_built),
        "net50": _state_record(section.net50),
        "measured": _state_record(section.measured),
        "still_water": _still_water_records(section),
        "renewals_aim": repair.aim or None,
        "renewals": records(repair.members[_RENEWAL_KEYS]),
        "buckling": records(section.panels.drop(columns="part_id")),
        "torsion": records(section.drawing.reindex(columns=_TORSION_KEYS)),
        "working": [
            {"of": title, **asdict(step)}
            for title, steps in section.working.items()
            for step in steps
        ],
        "problems": section.problems,
        "assumptions": section.assumptions,
    }


def _print_summary(sections: Sequence["SectionResult"]) -> None:
    """The criteria. If there are too many, those that fail or are not known come first."""
    import pandas as pd

    from monitor.vocabulary.messages import counted

    every = [(section.section, check) for section in sections for check in section.criteria]
    shown = every
    if len(every) > _MOST_CRITERIA:
        rank = {False: 0, None: 1, True: 2}
        shown = sorted(every, key=lambda pair: (rank[pair[1].passed], pair[1].margin_pct or 0))
        shown = shown[:_MOST_CRITERIA]
    rows = [
        {"section": name, **_check_row(check, _CRITERION_WORDS), "rule": check.rule}
        for name, check in shown
    ]
    for row in rows:
        row["rule"] = row["rule"].removesuffix(" (unchecked)")
    title = "\nIn-service criteria: these decide"
    print_table(pd.DataFrame(rows), {"section": "Section", **_CHECK_COLUMNS}, title)
    if len(every) > len(shown):
        say(f"And {counted(len(every) - len(shown), 'more criterion', 'more criteria')}.")
    reasons = [f"{name}: {check.reason}" for name, check in every if check.reason]
    _print_lines("Not known", _first(reasons, _MOST_REASONS))
    cautions = [line for section in sections for line in section.cautions]
    _print_lines("Cautions", _first(cautions, _MOST_CAUTIONS))
    say("\nAdd --full for each section's properties, engineering margins, working and renewals.")


def _first(lines: Iterable[str], most: int) -> list[str]:
    distinct = list(dict.fromkeys(lines))
    if len(distinct) <= most:
        return distinct
    return [*distinct[: most - 1], f"And {len(distinct) - most + 1} more."]


def _print_section(section: "SectionResult", repair: "Repair") -> None:
    from monitor.girder.checks import share_words

    heading = section.section + (f", at x = {section.x_m:g} m" if section.x_m is not None else "")
    say(f"\n{heading}\n{'=' * len(heading)}\n{section.summary}")
    if section.gauged_on:
        share = section.gauged_area_share
        known = f" {share_words(share)} of the area is gauged or renewed." if share else ""
        say(f"Last gauged {section.gauged_on}.{known}")
    _print_lines("Faults in the geometry", section.problems)
    if section.states:
        _print_states(section)
    _print_checks("In-service criteria: these decide", section.criteria, _CRITERION_WORDS)
    if section.measured:
        title = (
            "Engineering margins: newbuilding checks on the measured state, which decide nothing"
        )
        _print_checks(title, section.margins, _MARGIN_WORDS)
        _print_panels(section)
        _print_working(section)
        _print_still_water(section)
        _print_renewals(repair)
    elif section.as_built:
        title = "Engineering margins as built, since there is no measured state"
        _print_checks(title, section.as_built.margins, _MARGIN_WORDS)
        _print_panels(section)
        _print_working(section)
    _print_lines("Assumptions", section.assumptions)


def _print_lines(title: str, lines: Iterable[str]) -> None:
    for number, line in enumerate(lines):
        say(f"- {line}" if number else f"\n{title}\n- {line}")


def _print_states(section: "SectionResult") -> None:
    import pandas as pd

    from monitor.usecases.assess.girder_results import STATE_WORDS

    rows = [
        {"property": label}
        | {name: _number(getattr(state, key), spec) for name, state in section.states.items()}
        for key, (label, spec) in _STATE_PROPERTIES.items()
    ]
    columns = {name: (STATE_WORDS[name], "s") for name in section.states}
    print_table(pd.DataFrame(rows), {"property": "", **columns}, " ")


def _number(value: float | None, spec: str, before: str = "") -> str | None:
    return None if value is None else f"{before}{value:{spec}}"


def _check_row(check: "Check", words: dict[bool | None, str]) -> dict[str, Any]:
    spec = _NUMBER_FORMATS.get(check.unit, ".1f")
    return {
        "name": check.name,
        "value": _number(check.value, spec),
        "limit": _number(check.limit, spec, ">= " if check.at_least else "<= "),
        "unit": check.unit,
        "margin_pct": check.margin_pct,
        "result": words[check.passed] + " (unchecked)" * check.unchecked,
    }


def _print_checks(title: str, checks: Sequence["Check"], words: dict[bool | None, str]) -> None:
    """Rules and notes are long and repeat, so they go in a key below the table."""
    import pandas as pd

    key: dict[str, int] = {}
    rows = [
        _check_row(check, words)
        | {"rule": f"[{key.setdefault(f'{check.rule}. {check.note}'.strip(), len(key) + 1)}]"}
        for check in checks
    ]
    print_table(pd.DataFrame(rows), _CHECK_COLUMNS, f"\n{title}")
    for text, number in key.items():
        say(f"[{number}] {text}")


def _print_panels(section: "SectionResult") -> None:
    from monitor.girder.buckling.working import PANELS_NOTE, most_used

    panels = section.panels
    if panels.empty:
        return
    columns: dict[str, str | tuple[str, str]] = {
        "member": "Member",
        "side": "Side",
        "y_m": ("y m", ".2f"),
        "z_m": ("z m", ".2f"),
        "thickness_mm": ("Thickness mm", ".2f"),
        "lowest_mm": ("Lowest mm", ".2f"),
        "gauged": "Gauged",
        "utilisation": ("Utilisation", ".3f"),
        "buckles_at_mm": ("Reaches 1 at mm", ".2f"),
        "least_web_mm": ("Slender below mm", ".2f"),
        "mode": "Mode",
    }
    title = "\nBuckling of panels and longitudinals, most used first"
    print_table(most_used(panels), columns, title)
    say(f"{PANELS_NOTE} --format json lists all {len(panels):,}.")


def _print_working(section: "SectionResult") -> None:
    for title, steps in section.working.items():
        say(f"\nWorking: {title}")
        for number, step in enumerate(steps, 1):
            say(f"  {number}. {step.name}: {step.result}")
            for line in filter(
                None, (step.formula, step.numbers, step.clause and f"[{step.clause}]")
            ):
                say(f"       {line}")


def _print_still_water(section: "SectionResult") -> None:
    import pandas as pd

    from monitor.girder.checks import sentences

    columns: dict[str, str | tuple[str, str]] = {
        "way": "Bending",
        "approved_knm": ("Approved kNm", ",.0f"),
        "capacity_knm": ("Can carry kNm", ",.0f"),
        "share_pct": ("% of approved", ".1f"),
        "limited_by": "Limited by",
    }
    rows = _still_water_records(section)
    for row, one in zip(rows, section.still_water, strict=True):
        row.update(one.by_criterion_knm)
        columns.update({name: (f"By {name} kNm", ",.0f") for name in one.by_criterion_knm})
    if any(one.capacity_knm is not None for one in section.still_water):
        title = "\nStill-water moment that the ship can carry at sea"
        print_table(pd.DataFrame(rows), columns, title)
    else:
        say("\nStill-water moment at sea")
    say(sentences(*(one.note for one in section.still_water)))


def _print_renewals(repair: "Repair") -> None:
    first = f" The criterion that is reached first: {repair.aim}." * bool(repair.aim)
    say(f"\nSteel that restores the section.{first} {repair.note}")
    columns: dict[str, str | tuple[str, str]] = {
        "member": "Member",
        "side": "Side",
        "frame_from": ("From frame", "g"),
        "frame_to": ("To frame", "g"),
        "length_m": ("Length m", ".1f"),
        "mass_kg": ("Mass kg", ",.0f"),
        "gain_pct": ("Gain %", ".3f"),
        "gain_pct_per_t": ("Gain % a tonne", ".4f"),
        "gauged": "Gauged",
    }
    if len(repair.members):
        print_table(repair.members.assign(gauged=~repair.members["estimated"]), columns)
