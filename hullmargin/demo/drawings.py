"""A simulated ship's drawings, and the ship workbook that holds them."""

from dataclasses import dataclass
from typing import Any

from hullmargin.demo import flooding
from hullmargin.demo import hull as h
from hullmargin.demo.hull import Member, blocks, space_type
from hullmargin.demo.layout import layout
from hullmargin.demo.modelled import with_steel
from hullmargin.demo.plating import fore_and_aft
from hullmargin.demo.ships import Ship
from hullmargin.demo.transverse import transverse
from hullmargin.demo.workbooks import Rows, headed, workbook
from monitor.girder import inputs as girder
from monitor.girder.torsion import inputs as torsion
from monitor.hull import columns as c
from monitor.hull.model import Model
from monitor.rules import inputs as rules
from monitor.surveys import register
from monitor.vocabulary.files import Source
from monitor.vocabulary.terms import Category, RuleSet, SpaceType

OWN_TABLE = "owner"
_TANKS = (SpaceType.BALLAST_TANK, SpaceType.CARGO_OIL_TANK)
_PLATING = (Category.KEEL, Category.BOTTOM, Category.BILGE, Category.SHEER_STRAKE, Category.DECK)
_LIGHT = (Category.HATCH_COVER, Category.HATCH_COVER_STIFFENER, Category.CROSS_DECK)


@dataclass(frozen=True)
class Drawings:
    ship: Ship
    members: list[Member]
    geometry: list[dict[str, Any]]
    layout: Model | None = None  # without it, her workbook lists every member

    @property
    def spaces(self) -> list[str]:
        return sorted({space for member in self.members for space in member.spaces if space})

    def on_forms(self, member: Member) -> bool:
        """Whether its readings come on TM forms, and not in a plain list."""
        web = member.group.startswith(("Floor", "Web frame"))
        return self.ship.forms_only or (self.ship.webs_on_forms and web)


def draw(ship: Ship) -> Drawings:
    model = layout(ship.hull)
    members, geometry = fore_and_aft(ship, model)
    members += transverse(ship, members)
    flooding.give_flooding(ship, members)
    if ship.csr:
        for member in members:
            _give_position(member, ship.hull)
    return Drawings(ship, members, geometry, model)


def _give_position(member: Member, hull: h.Hull) -> None:
    """What the CSR tables of corrosion additions ask about a member's place."""
    types = {space_type(space) for space in member.spaces if space}
    low_m, high_m = member.heights_m
    if types.intersection(_TANKS):
        member.give(rules.TOP_3_M, high_m > hull.depth_m - 3)
    if SpaceType.DRY_BULK_HOLD in types:
        zone = "upper" if low_m >= hull.frame_top_m else "middle"
        member.give(
            rules.HOLD_ZONE, "lower stool" if member.category is Category.LOWER_STOOL else zone
        )


def ship_workbook(drawings: Drawings) -> Source:
    ship = drawings.ship
    tables: dict[str, list[dict[str, Any]]] = {
        "Spaces": [_space(ship, space) for space in drawings.spaces],
        "Members": [member.cells() for member in drawings.members],
        "Sections": _sections(ship),
        "Geometry": drawings.geometry,
    }
    if drawings.layout:
        model, listed = with_steel(drawings.layout, ship.hull, drawings.members)
        own = {table.title: [dict(row) for row in model[table]] for table in c.TABLES}
        spaces = [row | _frames_of(ship.hull, row["Space"]) for row in tables["Spaces"]]
        members = [member.cells() for member in listed]
        tables = own | {"Spaces": spaces, "Sections": tables["Sections"], "Members": members}
    sheets = {
        "Ship": _particulars(ship),
        **{it: headed(rows) for it, rows in tables.items() if rows},
    }
    if ship.wastage_table == OWN_TABLE:
        used = sorted({member.category for member in drawings.members})
        sheets["Wastage table"] = _limits({kind: f"{wastage_pct(kind)}%" for kind in used})
    if ship.owner_limits:
        sheets["Owner limits"] = _limits({Category.DECK: "2.0 mm", Category.INNER_BOTTOM: "12%"})
    return workbook(f"{ship.name} ship.xlsx", sheets)


def _frames_of(hull: h.Hull, space: str) -> dict[str, int]:
    frames = hull.space_frames(space)
    return {"Frame from": frames[0], "Frame to": frames[1]} if frames else {}


def wastage_pct(category: Category) -> int:
    """A made-up wastage table, for the ships that follow no class society's."""
    return 20 if category in _PLATING else 30 if category in _LIGHT else 25


def _limits(by_category: dict[Category, str]) -> Rows:
    return [
        ["Category", "Part", "Max diminution"],
        *([key, None, limit] for key, limit in by_category.items()),
    ]


def _particulars(ship: Ship) -> Rows:
    hull = ship.hull
    lines: dict[str, Any] = {
        "Name": ship.name,
        "IMO number": ship.imo,
        "Fleet": ship.fleet,
        "Simulated": True,
        "Ship type": ship.ship_type,
        "Notation": ship.notation,
        "Rule set": ship.rule_set,
        "Wastage table": ship.wastage_table,
        "Delivery date": ship.delivered,
        "Rule length (m)": hull.length_m,
        "Breadth (m)": hull.breadth_m,
        "Depth (m)": hull.depth_m,
        "Scantling draught (m)": hull.draught_m,
        "Block coefficient": hull.block_coefficient,
        "Owner": "Simulated owner",
        "Deadweight (t)": _deadweight_t(hull),
        rules.BALLAST_DRAUGHT.label: hull.ballast_draught_m,
        register.CARGO_FROM.label: hull.cargo_from,
        register.CARGO_TO.label: hull.cargo_to,
    }
    if not ship.csr:
        # Said outright, as her delivery date moves with the day on which the demo is built.
        lines[girder.BUILT_FROM_2002.label] = not ship.laid_before_2002
    if hull.form == "container ship":
        lines |= {girder.WATERPLANE.label: 0.84, girder.BOW_FLARE.label: 1.1}
        lines[torsion.CARGO_LENGTH.label] = hull.metres((hull.cargo_from, hull.cargo_to))
        lines[torsion.STILL_TORQUE.label] = 60_000
    if hull.form == "box holds":
        lines[rules.COVER_SHIP.label] = "other"
    if ship.bulkhead_rule == "S19":
        lines[rules.BILGE_KEEL.label] = True
    lines |= flooding.flooded_particulars(ship)
    return [[label, value] for label, value in lines.items() if value != ""]


def _deadweight_t(hull: h.Hull) -> float:
    displacement_t = 1.025 * hull.length_m * hull.breadth_m * hull.draught_m
    share = {"container ship": 0.75, "box holds": 0.73}.get(hull.form, 0.86)
    return round(share * hull.block_coefficient * displacement_t, -2)


def _space(ship: Ship, name: str) -> dict[str, Any]:
    kind = space_type(name)
    row: dict[str, Any] = {"Space": name, "Type": kind}
    if ship.csr and kind in _TANKS:
        row[rules.WEATHER_TOP.label] = h.DOUBLE_BOTTOM not in name
    if kind is SpaceType.CARGO_OIL_TANK:
        row[rules.HEATED.label] = name.startswith(f"No.{ship.hull.holds} ")
    if kind is SpaceType.DRY_BULK_HOLD and ship.rule_set is RuleSet.CSR_BC:
        row[rules.WOODEN_CEILING.label] = False
    if kind is SpaceType.DRY_BULK_HOLD and ship.bulkhead_rule == "S19":
        row[rules.EMPTY_HOLD.label] = name.startswith(("No.2", "No.4"))
    return row | flooding.flooded_space(ship, name)


def _sections(ship: Ship) -> list[dict[str, Any]]:
    """Permissible still-water loads of the size that loading manuals show for such ships."""
    hull = ship.hull
    wave = 10.75 - (max(300 - hull.length_m, 0) / 100) ** 1.5
    force_kn = wave * hull.length_m * hull.breadth_m * (hull.block_coefficient + 0.7)
    moment_knm = force_kn * hull.length_m
    hog, sag = {"container ship": (0.07, 0.005), "tanker": (0.074, 0.060)}.get(
        hull.form, (0.074, 0.067)
    )
    rows = []
    for block in blocks(hull):
        if not block.section:
            continue
        hog_knm, sag_knm = round(hog * moment_knm, -4), -round(sag * moment_knm, -4)
        row = {
            "Section": block.section,
            "x (m)": round(block.middle * hull.frame_spacing_m, 1),
            "Frame": block.middle,
            "Span (m)": round(hull.frames_to_web * hull.frame_spacing_m, 2),
            "SWBM hog (kNm)": hog_knm,
            "SWBM sag (kNm)": sag_knm,
            "SWSF (kN)": round(0.42 * force_kn, -3),
        }
        if ship.csr:
            row[girder.HARBOUR_HOG.label] = round(1.5 * hog_knm, -4)
            row[girder.HARBOUR_SAG.label] = round(1.5 * sag_knm, -4)
        if ship.csr and hull.form == "bulk carrier":
            row[girder.FLOODED_HOG.label] = round(1.15 * hog_knm, -4)
            row[girder.FLOODED_SAG.label] = round(1.15 * sag_knm, -4)
            row[girder.EMPTY_HOLD.label] = block.hold % 2 == 0
        elif ship.csr:
            row[girder.FULL_LOAD_SAG.label] = round(0.85 * sag_knm, -4)
        if hull.form == "container ship":
            row[girder.WHIPPING_CAPACITY.label] = round(0.25 * moment_knm, -4)
        if ship.class_moduli_m3:
            labels = (girder.CLASS_MODULUS_DECK.label, girder.CLASS_MODULUS_BOTTOM.label)
            row |= dict(zip(labels, ship.class_moduli_m3, strict=True))
        rows.append(row | flooding.flooded_section(ship, hog_knm, sag_knm, 0.42 * force_kn))
    return sorted(rows, key=lambda row: row["Section"] != "Midship")
