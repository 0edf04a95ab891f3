"""The fore-and-aft steel: plating from end to end, and the longitudinals at each section."""

from dataclasses import dataclass
from typing import Any

from hullmargin.demo import hull as h
from hullmargin.demo.hull import Hull, Member, grade, half_mm, space_name
from hullmargin.demo.sections import Longitudinal, Outline, Point, Strake
from hullmargin.demo.ships import Ship
from monitor.girder import inputs as girder
from monitor.rules import inputs as rules
from monitor.vocabulary.terms import Category, RuleSet

SHELL = (Category.KEEL, Category.BOTTOM, Category.BILGE, Category.SIDE_SHELL, Category.SHEER_STRAKE)
_END_TO_END = (*SHELL, Category.DECK)
_CARGO_LENGTH = (*_END_TO_END, Category.INNER_BOTTOM, Category.HOPPER)
_CLASS_III = (Category.SHEER_STRAKE, Category.DECK, Category.BILGE, Category.HATCH_COAMING)
_END_MM = 12.5  # what heavy plating tapers to at the ends of the ship


@dataclass(frozen=True)
class Block:
    """The length of one plate."""

    number: int  # from aft
    frames: tuple[int, int]
    hold: int = 0
    end_space: str = ""  # outside the cargo length
    section: str = ""

    @property
    def middle(self) -> int:
        return sum(self.frames) // 2


def blocks(hull: Hull) -> list[Block]:
    engine = (h.AFT_PEAK_FRAME + hull.cargo_from) // 2
    found = [
        Block(1, (0, h.AFT_PEAK_FRAME), end_space=h.AFT_PEAK),
        Block(2, (h.AFT_PEAK_FRAME, engine), end_space=h.ENGINE_ROOM),
        Block(3, (engine, hull.cargo_from), end_space=h.ENGINE_ROOM),
    ]
    word = "Tank" if hull.form == "tanker" else "Hold"
    for hold in range(hull.holds, 0, -1):
        aft, fore = hull.frames_of(hold)
        butt = (aft + fore) // 2
        name = "Midship" if hold == hull.section_holds[0] else f"{word} {hold}"
        section = name if hold in hull.section_holds else ""
        found.append(Block(len(found) + 1, (aft, butt), hold, section=section))
        found.append(Block(len(found) + 1, (butt, fore), hold))
    fore_end = (hull.cargo_to, hull.last_frame)
    return [*found, Block(len(found) + 1, fore_end, end_space=h.FORE_PEAK)]


def fore_and_aft(ship: Ship, drawn: Outline) -> tuple[list[Member], list[dict[str, Any]]]:
    """The members, and the rows of the Geometry sheet for those that a section cuts."""
    members: list[Member] = []
    geometry = []
    for block in blocks(ship.hull):
        plates = {}
        for strake in drawn.strakes:
            if _reaches(strake, block, ship.hull):
                plates[strake] = _plate(ship, drawn, strake, block)
        members += plates.values()
        if not block.section:
            continue
        for strake, plate in plates.items():
            row = _drawn(plate, strake.start, strake.end) | {"Radius (m)": strake.radius_m}
            if strake.framed:
                row["Frame spacing (m)"] = ship.hull.frame_spacing_m
            if strake.category is Category.LONGITUDINAL_GIRDER and not strake.centre:
                row[girder.OPENING.label] = 0.4  # a manhole, between the girder's two stiffeners
            if strake.category is Category.HATCH_COAMING:
                row[girder.CONTINUOUS.label] = True
            geometry.append(row)
        for longitudinal in drawn.longitudinals:
            members.append(_longitudinal(ship, longitudinal, plates[longitudinal.on]))
            geometry.append(_drawn(members[-1], longitudinal.foot, longitudinal.towards))
    return members, geometry


def _drawn(member: Member, start: Point, end: Point) -> dict[str, Any]:
    ends = dict(zip(("y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)"), (*start, *end), strict=True))
    return {"Section": member.section, "Member": member.name, **ends}


def _reaches(strake: Strake, block: Block, hull: Hull) -> bool:
    if block.hold:
        return bool(block.section) or strake.category in _CARGO_LENGTH
    # The flat of bottom narrows towards the ends, where its outer strakes run out.
    runs_out = strake.category is Category.BOTTOM and strake.start[0] > hull.breadth_m / 6
    return strake.category in _END_TO_END and not runs_out


def _plate(ship: Ship, drawn: Outline, strake: Strake, block: Block) -> Member:
    hull = ship.hull
    away = abs(block.middle * hull.frame_spacing_m / hull.length_m - 0.5)
    taper = 0.0 if block.section else min(max(away - 0.2, 0) / 0.25, 1)
    thickness_mm = strake.thickness_mm
    if strake.category in _END_TO_END:
        end_mm = min(thickness_mm, _END_MM + hull.length_m / 60)
        thickness_mm = half_mm(thickness_mm + taper * (end_mm - thickness_mm))
    spaces = (space_name(strake.spaces[0], block.hold), space_name(strake.spaces[1], block.hold))
    special = strake.category in _CLASS_III and taper < 0.5
    name = f"{strake.name} {block.number}"
    member = Member(
        name if strake.category in _CARGO_LENGTH else f"{strake.name} Fr.{block.middle}",
        strake.category,
        block.frames,
        (block.end_space or spaces[0], spaces[1]),
        thickness_mm,
        grade("D" if special else "A", strake.strength if block.hold else "", thickness_mm),
        hull.metres(block.frames),
        round(strake.breadth_m, 2),
        side="C" if strake.centre else "P/S",
        group=strake.name,
        heights_m=(min(strake.start[1], strake.end[1]), max(strake.start[1], strake.end[1])),
        section=block.section,
    )
    if strake.category in _CLASS_III or strake.category in SHELL:
        member.give(rules.MATERIAL_CLASS, "III" if special else "II" if taper < 0.5 else "I")
    if strake.category in (Category.SIDE_SHELL, Category.SHEER_STRAKE):
        low, high = member.heights_m
        member.give(rules.WIND_AND_WATER, low < hull.draught_m and high > hull.ballast_draught_m)
        if ship.rule_set is RuleSet.CSR_OT:
            member.give(rules.QUAY_CONTACT, bool(block.hold) and high > hull.ballast_draught_m)
    if (
        ship.wastage_table == "ABS"
        and strake.category is Category.INNER_BOTTOM
        and not block.section
    ):
        # The table needs a strake's position, which geometry shows only at a section.
        member.columns["Max diminution"] = "20%" if strake.end[0] == drawn.hatch_half_m else "25%"
    if ship.cover_rule == "gross" and strake.category is Category.HATCH_COAMING:
        member.columns["Rule"] = ship.cover_rule
    if ship.wastage_table == "BV" and strake.category is Category.INNER_HULL:
        member.columns["Max diminution"] = "20%"  # the table has no row for it
    if ship.rule_set is RuleSet.CSR:
        _give_drawn_figures(member)
    if block.end_space and ship.rule_set is RuleSet.CSR_BC:
        give_region(member, hull)
    return member


def _give_drawn_figures(member: Member) -> None:
    """The owner paid for a thicker tank top, against grabs. Its drawing states the limit."""
    if member.category is Category.INNER_BOTTOM:
        member.columns["Voluntary addition (mm)"] = 1.0
        member.columns["Renewal thickness (mm)"] = float(member.size) - 1.0 - 5.5


def give_region(member: Member, hull: Hull) -> None:
    """What CSR-BC Ch 9 needs for the required thickness outside the cargo length."""
    regions = {h.AFT_PEAK: "aft part", h.ENGINE_ROOM: "machinery space", h.FORE_PEAK: "fore part"}
    space = member.spaces[0]
    if space == h.ENGINE_ROOM and member.category is not Category.FLOOR:
        return  # the chapter sets nothing for the shell, deck or web frames there
    if space == h.AFT_PEAK and member.category is Category.WEB_FRAME:
        return
    member.give(rules.REGION, regions[space])
    if member.category in SHELL:
        head_m = max(hull.draught_m - member.heights_m[0], 0)
        member.give(rules.PRESSURE, round(10.05 * head_m + 45))
        member.give(rules.SPACING, 0.6)
        member.give(rules.SPAN, 2.4)


def _longitudinal(ship: Ship, stiffener: Longitudinal, plate: Member) -> Member:
    inside = plate.spaces[0]
    member = Member(
        f"{stiffener.name} Fr.{sum(plate.frames) // 2}",
        Category.LONGITUDINAL,
        plate.frames,
        (inside, ""),
        stiffener.profile,
        "",
        plate.length_m,
        side=plate.side if stiffener.foot[0] == 0 else "P/S",
        group=f"{stiffener.name.rsplit(' ', 1)[0]} longitudinals",
        heights_m=(stiffener.foot[1], stiffener.foot[1]),
        section=plate.section,
    )
    member.grade = grade("A", stiffener.on.strength, max(member.parts_mm.values()))
    member.give(rules.ATTACHED_PLATE, plate.name)
    if ship.wastage_table == "ClassNK" and stiffener.profile.startswith("FB"):
        at_gunwale = stiffener.on.end == (ship.hull.breadth_m / 2, ship.hull.depth_m)
        member.give(rules.GUNWALE, at_gunwale)
    return member
