"""A plan as a repair specification. It leaves out the owner's cost estimate."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain

import pandas as pd

from monitor import __version__
from monitor.planning import orders
from monitor.reports.blocks import (
    Block,
    Bullets,
    Document,
    Field,
    Heading,
    Page,
    Pairs,
    Picture,
    Table,
    Text,
)
from monitor.reports.condition.common import stamp
from monitor.reports.paper import Pinned
from monitor.reports.pdf import as_pdf
from monitor.reports.yard import sketches, wording
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import section_outlines
from monitor.usecases.plan.evidence import layout_of
from monitor.usecases.plan.outlook import sections
from monitor.usecases.plan.pins import inserts_on
from monitor.usecases.plan.results import Plan, Reason, by_insert
from monitor.vocabulary.messages import counted
from monitor.vocabulary.ordering import in_number_order
from monitor.vocabulary.problems import Refused

MOST_INSERTS = 3000  # about 200 pages
_MASS = Field("Mass (kg)", 9, 0)
_ITEMS = {
    "no": Field("No.", 5, 0),
    "member": Field("Member", 22),
    "side": Field("Side", 5),
    "frames": Field("Frames", 11),
    "size": Field("Size (mm)", 25),
    "grade": Field("Grade", 7),
    "mass_kg": _MASS,
    "reason": Field("Reason", 14),
    "keys": Field("Notes", 7),
}
_COUNTS = {
    "pieces": Field("Pieces", 8, 0),
    "unweighed": Field("Unweighed", 11, 0),
    "mass_kg": _MASS,
}


def package(
    assessment: Assessment, plan: Plan, name: str = "", drawings: Sequence[Pinned] = ()
) -> Document:
    inserts = by_insert(plan.items)
    if len(inserts) > MOST_INSERTS:
        raise Refused(
            f"The plan has {len(inserts):,} inserts, and a PDF takes up to {MOST_INSERTS:,}. "
            "Send the workbook, or plan for a shorter time."
        )
    ship = plan.ship
    imo = f"IMO {ship.imo}. " if ship.imo else ""
    footer = f"{imo}Docking of {plan.docking}. Hullmargin {__version__}. Not a class document."
    page = Page("Steel repair specification", ship.name, footer, stamp(assessment))
    blocks = [*_front(assessment, plan, inserts, name)]
    for space, own in inserts.sort_values("space", key=in_number_order, kind="stable").groupby(
        "space", sort=False
    ):
        blocks += _space(assessment, str(space), own, drawings)
    if len(inserts):
        blocks += _orders(plan)
    blocks += [
        Heading("What the list rests on"),
        Bullets([plan.summary[-1], *plan.warnings, *plan.notes], small=True),
    ]
    return as_pdf(page, blocks)


def _front(assessment: Assessment, plan: Plan, inserts: pd.DataFrame, name: str) -> Iterator[Block]:
    ship = plan.ship
    sizes = (("L", ship.rule_length_m), ("B", ship.breadth_m), ("D", ship.depth_m))
    said = {
        "Ship": ", ".join(
            filter(None, [ship.name, ship.ship_type, ship.imo and f"IMO {ship.imo}"])
        ),
        "Dimensions": ", ".join(f"{letter} {size_m:g} m" for letter, size_m in sizes if size_m),
        "Plan": name,
        "Docking": str(plan.docking),
        "Last gauged": str(assessment.last_survey),
    }
    yield Heading("Scope of the work")
    yield Pairs([(label, words) for label, words in said.items() if words])
    yield Text(" ".join(line for line in plan.summary[:-1] if not line.startswith("Cost")))
    if len(inserts):
        spaces = inserts.assign(unweighed=inserts["mass_kg"].isna()).groupby(
            "space", as_index=False
        )
        rows = spaces.agg({"number": "size", "unweighed": "sum", "mass_kg": "sum"})
        rows = rows.rename(columns={"number": "pieces"}).sort_values("space", key=in_number_order)
        yield _with_total({"space": Field("Space", 40), **_COUNTS}, rows)
    yield Bullets([*wording.basis(plan), wording.TO_QUOTE])


def _with_total(fields: dict[str, Field], rows: pd.DataFrame) -> Table:
    rows = rows.assign(mass_kg=rows["mass_kg"].where(rows["unweighed"] < rows["pieces"]))
    total = {next(iter(fields)): "Total", **rows[list(_COUNTS)].sum(min_count=1)}
    if not rows["unweighed"].any():
        fields = {name: field for name, field in fields.items() if name != "unweighed"}
    return Table(fields, pd.concat([rows, pd.DataFrame([total])]), totals=1)


def _space(
    assessment: Assessment, space: str, inserts: pd.DataFrame, drawings: Sequence[Pinned]
) -> Iterator[Block]:
    yield Heading(space, new_page=True)
    unweighed = int(inserts["mass_kg"].isna().sum())
    weighed = f", {inserts['mass_kg'].sum():,.0f} kg" * (unweighed < len(inserts))
    size = (
        counted(len(inserts), "insert") + weighed + f", {unweighed:,} unweighed" * bool(unweighed)
    )
    yield Text(f"{size}. Crop and renew the hatched steel. Sizes are in mm.", leads=True)
    yield from _sketches(assessment, inserts, drawings)
    yield Heading("Items", 3)
    yield from _items(inserts)


def _sketches(
    assessment: Assessment, inserts: pd.DataFrame, drawings: Sequence[Pinned]
) -> Iterator[Block]:
    """On her own drawings where the steel is placed on one, and on ours for the rest."""
    shown: set[int] = set()
    for pinned in drawings:
        marks = inserts_on(assessment, pinned[0], inserts)
        if len(marks):
            shown.update(marks["number"])
            yield Picture(sketches.on_drawing(pinned, marks), "svg", f"On {pinned[0].name}.")
            yield _callouts(inserts[inserts["number"].isin(marks["number"])])
    yield from _our_sketches(assessment, inserts[~inserts["number"].isin(shown)])


def _callouts(inserts: pd.DataFrame) -> Block:
    return Table(
        {name: _ITEMS[name] for name in ("no", "frames", "size", "grade")}, _sized(inserts)
    )


def _sized(inserts: pd.DataFrame) -> pd.DataFrame:
    sizes = [wording.size_mm(one) for one in inserts.itertuples()]
    return inserts.assign(no=inserts["number"].astype(str), size=sizes)


def _our_sketches(assessment: Assessment, inserts: pd.DataFrame) -> Iterator[Block]:
    layout, members = layout_of(assessment), assessment.parts["member_id"]
    frames = {section.name: section.frame for section in sections(assessment)}
    for section in section_outlines(assessment):
        frame = frames.get(section.section, math.nan)
        clear = (inserts["frame_to"] < frame) | (inserts["frame_from"] > frame)
        if svg := sketches.on_section(section, inserts[~clear]):
            yield Picture(svg, "svg", f"The inserts at section {section.section}, seen from aft.")
    for category, own in inserts.groupby("category", sort=False):
        caption = f"{str(category).capitalize() or 'Other steel'}. Not to scale."
        yield from (Picture(svg, "svg", caption) for svg in sketches.strips(own, members, layout))


def _items(inserts: pd.DataFrame) -> Iterator[Block]:
    """Each note is written once beneath the table, with its letter in the rows."""
    notes = [
        [one.note, one.open_end, one.done]
        for one in inserts.assign(done=_done(inserts)).itertuples()
    ]
    letters = {
        note: _letters(at) for at, note in enumerate(dict.fromkeys(filter(None, chain(*notes))))
    }
    rows = _sized(inserts).assign(
        reason=inserts["reason"].replace({Reason.FORECAST.value: "forecast"}),
        keys=[", ".join(letters[note] for note in own if note) for own in notes],
    )
    total = {"member": "Total", "mass_kg": inserts["mass_kg"].sum(min_count=1)}
    yield Table(_ITEMS, pd.concat([rows, pd.DataFrame([total])]), totals=1)
    if letters:
        key = pd.DataFrame({"key": list(letters.values()), "text": list(letters)})
        yield Table({"key": Field("Note", 6), "text": Field("Work", 94)}, key)


def _done(inserts: pd.DataFrame) -> list[str]:
    return ["" if pd.isna(day) else f"Done on {day:%Y-%m-%d}." for day in inserts["done_on"]]


def _letters(at: int) -> str:
    return (_letters(at // 26 - 1) if at >= 26 else "") + chr(ord("a") + at % 26)


def _orders(plan: Plan) -> Iterator[Block]:
    yield Heading("Order list", new_page=True)
    yield Text("Finished sizes, with no allowance for offcuts.", leads=True)
    grade = {"grade": Field("Grade", 14)}
    plates = {
        "insert_mm": Field("Thickness (mm)", 13, 1),
        "area_m2": Field("Area (m²)", 10, 2),
        "longest_m": Field("Longest (m)", 11, 2),
        "broadest_m": Field("Broadest (m)", 12, 2),
    }
    profiles = {
        "profile": Field("Profile (mm)", 20),
        "thickness": Field("Web/flange (mm)", 15),
        "length_m": Field("Length (m)", 11, 2),
        "longest_m": Field("Longest (m)", 11, 2),
    }
    for title, fields, rows in (
        ("Plate", plates, orders.plates(plan.items)),
        ("Profiles", profiles, orders.profiles(plan.items)),
    ):
        if len(rows):
            yield Heading(title, 2)
            yield _with_total(
                grade | fields | _COUNTS, rows.replace({"grade": {"": "As the drawings"}})
            )
