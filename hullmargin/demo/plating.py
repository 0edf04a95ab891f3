"""The scantlings of the fore-and-aft steel that a simulated ship's layout makes."""

from dataclasses import replace
from typing import Any

from hullmargin.demo import hull as h
from hullmargin.demo.hull import Block, Hull, Member, blocks, grade, half_mm
from hullmargin.demo.layout import END_TO_END, SHELL
from hullmargin.demo.ships import Ship
from hullmargin.demo.warping import warping
from monitor.girder import inputs as girder
from monitor.girder.buckling import inputs as buckling
from monitor.hull import columns as c
from monitor.hull.dimensions import SHEER
from monitor.hull.expansion import ENDS, expand
from monitor.hull.model import Model
from monitor.hull.pieces import Cut, Piece, Shape
from monitor.rules import inputs as rules
from monitor.vocabulary.terms import Category, RuleSet

_DOUBLE_BOTTOM = ("Keel", "Bottom", "Inner bottom", "Centre girder", "Girder")
_CLASS_III = (Category.SHEER_STRAKE, Category.DECK, Category.BILGE, Category.HATCH_COAMING)
_END_MM = 12.5  # what heavy plating tapers to at the ends of the ship
# The container ship's net static pressures. Her stringers are not tight.
_BALLAST_KPA = {Category.KEEL: 120.0, Category.BOTTOM: 120.0, Category.STRINGER: 0.0}
_PRESSURES = (buckling.PLATE_SIDE_PRESSURE.label, buckling.STIFFENER_SIDE_PRESSURE.label)


def fore_and_aft(ship: Ship, layout: Model) -> tuple[list[Member], list[dict[str, Any]]]:
    """The members, block by block from aft, and the geometry of those that a section cuts."""
    pieces, members, geometry = expand(layout).pieces, [], []
    pieces.sort(key=_from_the_keel)
    for block in blocks(ship.hull):
        plates: dict[str, Member] = {}
        for piece in (piece for piece in pieces if piece.frames == block.frames):
            if piece.cut.shape is Shape.PLATE:
                member = plates[piece.cut.series] = _plate(ship, piece, block)
            else:
                member = _longitudinal(ship, piece, plates[piece.cut.on])
            members.append(member)
            geometry += [_drawn(ship.hull, member, piece.cut)] if block.section else []
    return members, geometry


def _from_the_keel(piece: Piece) -> tuple[Any, ...]:
    """Plates as their panels are listed; then longitudinals, the double bottom's from inboard."""
    cut = piece.cut
    if cut.shape is Shape.PLATE:
        return 0, cut.said.cell(c.CATEGORY).row, cut.order
    inboard_m = cut.traces[0].line.start[0] if cut.panel.startswith(_DOUBLE_BOTTOM) else 100
    return 1, inboard_m, cut.said.home.row, cut.order


def _drawn(hull: Hull, member: Member, cut: Cut) -> dict[str, Any]:
    line, said = cut.traces[0].line, cut.said
    row: dict[str, Any] = {"Section": member.section, "Member": member.name}
    row |= {end.heading: at for end, at in zip(ENDS, (*line.start, *line.end), strict=True)}
    row["Radius (m)"] = line.radius_m or None
    row["Frame spacing (m)"] = said.values.get(c.FRAME_SPACING.heading)
    if member.category is Category.LONGITUDINAL_GIRDER and member.side != "C":
        member.at_section[girder.OPENING.label] = 0.4  # a manhole, between its two stiffeners
    if member.category is Category.HATCH_COAMING:
        member.at_section[girder.CONTINUOUS.label] = True
    if hull.form == "container ship" and member.category in _BALLAST_KPA:
        member.at_section |= dict.fromkeys(_PRESSURES, _BALLAST_KPA[member.category])
    member.at_section |= warping(hull, line)
    return row | member.at_section


def _thickness_mm(hull: Hull, cut: Cut) -> float:
    """Amidships, by its panel or else by its category."""
    steel, bulk, tanker = hull.steel, hull.form == "bulk carrier", hull.form == "tanker"
    by_panel = {
        "Centre girder": steel.girder + 2,
        "Middle side": steel.side + 3 * bulk,
        "Upper side": steel.side + 0.5 * bulk,
        "Hatch side": steel.deck - 2,
        "Lower inner hull": steel.inner_side + tanker,
        "Upper inner hull": steel.inner_side if tanker else steel.deck - 4,
    }
    by_category = {
        Category.KEEL: steel.bottom + 1.5,
        Category.BOTTOM: steel.bottom,
        Category.BILGE: steel.bottom + 0.5,
        Category.SIDE_SHELL: steel.side,
        Category.SHEER_STRAKE: steel.deck - (1 if bulk else 0 if tanker else 4),
        Category.INNER_BOTTOM: steel.inner_bottom,
        Category.HOPPER: steel.inner_bottom - bulk,
        Category.LONGITUDINAL_GIRDER: steel.girder,
        Category.STRINGER: steel.girder - tanker,
        Category.TWEEN_DECK: steel.girder + 1,
        Category.TOPSIDE: steel.inner_side,
        Category.INNER_HULL: steel.inner_side,
        Category.LONGITUDINAL_BULKHEAD: steel.inner_side + 1,
    }
    return by_panel.get(cut.panel) or by_category.get(
        Category(cut.said.text(c.CATEGORY)), steel.deck
    )


def _profile(hull: Hull, cut: Cut, on: Category) -> str:
    steel, tanker = hull.steel, hull.form == "tanker"
    if on in (Category.LONGITUDINAL_GIRDER, Category.STRINGER):
        return "FB 200x16" if hull.frames_to_web * hull.frame_spacing_m > 3.5 else "FB 150x13"
    if cut.panel.startswith(_DOUBLE_BOTTOM) or (tanker and on is Category.HOPPER):
        return steel.bottom_profile
    seam_m = hull.depth_m - hull.shape.get(SHEER, 0)
    at_sheer_seam = cut.panel == "Sheer" and abs(cut.traces[0].line.start[1] - seam_m) < 0.2
    in_deck_box = on in _CLASS_III or (cut.panel == "Upper inner hull" and not tanker)
    return steel.deck_profile if in_deck_box and not at_sheer_seam else steel.side_profile


def _strength(hull: Hull, heights_m: tuple[float, float]) -> str:
    upper = heights_m[1] > 0.8 * hull.depth_m
    return hull.steel.upper_strength if upper else hull.steel.lower_strength


def _plate(ship: Ship, piece: Piece, block: Block) -> Member:
    hull, cut = ship.hull, piece.cut
    line, category = cut.traces[0].line, Category(cut.said.text(c.CATEGORY))
    away = abs(block.middle * hull.frame_spacing_m / hull.length_m - 0.5)
    taper = 0.0 if block.section else min(max(away - 0.2, 0) / 0.25, 1)
    thickness_mm = _thickness_mm(hull, cut)
    if category in END_TO_END:
        end_mm = min(thickness_mm, _END_MM + hull.length_m / 60)
        thickness_mm = half_mm(thickness_mm + taper * (end_mm - thickness_mm))
    special = category in _CLASS_III and taper < 0.5
    heights_m = min(line.start[1], line.end[1]), max(line.start[1], line.end[1])
    strength = _strength(hull, heights_m) if block.hold else ""
    member = Member(
        piece.name,
        category,
        block.frames,
        piece.spaces,
        thickness_mm,
        grade("D" if special else "A", strength, thickness_mm),
        hull.metres(block.frames),
        round(line.length_m, 2),
        side=cut.side,
        group=cut.series,
        heights_m=heights_m,
        section=block.section,
        made_by=cut.said.home[:2],
    )
    if category in _CLASS_III or category in SHELL:
        member.give(rules.MATERIAL_CLASS, "III" if special else "II" if taper < 0.5 else "I")
    if category in (Category.SIDE_SHELL, Category.SHEER_STRAKE):
        low, high = member.heights_m
        member.give(rules.WIND_AND_WATER, low < hull.draught_m and high > hull.ballast_draught_m)
        if ship.rule_set is RuleSet.CSR_OT:
            member.give(rules.QUAY_CONTACT, bool(block.hold) and high > hull.ballast_draught_m)
    if ship.wastage_table == "ABS" and category is Category.INNER_BOTTOM and not block.section:
        # The table needs a strake's position, which geometry shows only at a section.
        member.columns["Max diminution"] = "20%" if line.end[0] == hull.margin_m else "25%"
    if ship.cover_rule == "gross" and category is Category.HATCH_COAMING:
        member.columns["Rule"] = ship.cover_rule
    if ship.wastage_table == "BV" and category is Category.INNER_HULL:
        member.columns["Max diminution"] = "20%"  # the table has no row for it
    if ship.rule_set is RuleSet.CSR:
        _give_drawn_limits(member)
    if block.end_space and ship.rule_set is RuleSet.CSR_BC:
        give_region(member, hull)
    return member


def _give_drawn_limits(member: Member) -> None:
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


def _longitudinal(ship: Ship, piece: Piece, plate: Member) -> Member:
    hull, cut = ship.hull, piece.cut
    profile, height_m = _profile(hull, cut, plate.category), cut.traces[0].line.start[1]
    member = replace(
        plate,
        name=piece.name,
        category=Category.LONGITUDINAL,
        spaces=piece.spaces,
        size=profile,
        breadth_m=None,
        side=cut.side,
        group=f"{cut.run.removesuffix(' L')} longitudinals",
        heights_m=(height_m, height_m),
        columns={rules.ATTACHED_PLATE.label: plate.name},
        at_section={},
        made_by=cut.said.home[:2],
    )
    member.grade = grade("A", _strength(hull, plate.heights_m), max(member.parts_mm.values()))
    if ship.wastage_table == "ClassNK" and profile.startswith("FB"):
        at_deck = plate.category in (Category.DECK, Category.SHEER_STRAKE)
        member.give(rules.GUNWALE, at_deck and hull.depth_m in plate.heights_m)
    return member
