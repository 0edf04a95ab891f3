"""The rest of the steel: bulkheads, frames, floors, hatches, and a little at the ends."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hullmargin.demo import hull as h
from hullmargin.demo.hull import Member, grade, half_mm, space_name
from hullmargin.demo.plating import give_region
from hullmargin.demo.ships import Ship
from monitor.hull.dimensions import DOUBLE_SIDE
from monitor.hull.lines import Point
from monitor.rules import inputs as rules
from monitor.vocabulary.terms import Category, RuleSet

_CARGO = {
    "bulk carrier": h.BULK_HOLD,
    "tanker": h.CARGO_TANK,
    "container ship": h.CONTAINER_HOLD,
    "box holds": h.CARGO_HOLD,
}
_BALLAST = {
    "bulk carrier": (h.DOUBLE_BOTTOM, h.TOPSIDE_TANK),
    "tanker": (h.BALLAST_TANK, h.BALLAST_TANK),
    "container ship": (h.DOUBLE_BOTTOM, h.WING_TANK),
    "box holds": (h.DOUBLE_BOTTOM, h.WING_TANK),
}
_FRAMES_LISTED = 4  # one hold frame in this many is in the register


def transverse(ship: Ship, plates: list[Member]) -> list[Member]:
    hull, members = ship.hull, list(_ends(ship))
    for hold in range(hull.holds, 0, -1):
        if hold < hull.holds:
            members += _bulkhead(ship, hold)
        members += _webs(ship, hold)
        if hull.form == "bulk carrier":
            members += _hold_frames(ship, plates, hold)
        if hull.form != "tanker":
            members += _hatch(ship, hold)
    return members


def _plate(
    name: str,
    category: Category,
    frame: int,
    spaces: tuple[str, str],
    thickness_mm: float,
    size_m: tuple[float, float],
    heights_m: tuple[float, float],
    group: str,
    strength: str = "",
) -> Member:
    thickness_mm = half_mm(thickness_mm)
    return Member(
        name,
        category,
        (frame, frame),
        spaces,
        thickness_mm,
        grade("A", strength, thickness_mm),
        round(size_m[0], 2),
        round(size_m[1], 2),
        group=group,
        heights_m=heights_m,
    )


def _bulkhead(ship: Ship, hold: int) -> Iterator[Member]:
    """The bulkhead at the aft end of a cargo space."""
    hull = ship.hull
    frame, half_m = hull.frames_of(hold)[0], hull.breadth_m / 2
    title = f"Bulkhead Fr.{frame}"
    fore, aft = (space_name(_CARGO[hull.form], number) for number in (hold, hold + 1))
    corrugated = hull.form == "bulk carrier"
    foot_m, top_m = (hull.hopper_top_m if corrugated else hull.double_bottom_m), hull.depth_m
    foot_mm = 7 + hull.depth_m * (0.72 if corrugated else 0.36)
    strength = hull.steel.lower_strength
    if corrugated:
        top_m -= 2.5
        stool = space_name(h.STOOL, hold)
        for face, space in (("forward", fore), ("aft", aft)):
            heights = (hull.double_bottom_m, foot_m)
            name, size = f"{title} lower stool {face}", (0.85 * half_m, foot_m - heights[0])
            yield _plate(
                name,
                Category.LOWER_STOOL,
                frame,
                (space, stool),
                foot_mm + 1,
                size,
                heights,
                title,
                strength,
            )
        name, heights = f"{title} upper stool", (top_m, hull.depth_m)
        yield _plate(
            name,
            Category.UPPER_STOOL,
            frame,
            (fore, stool),
            12,
            (0.5 * half_m, 2.5),
            heights,
            title,
        )
    category = Category.CORRUGATED_BULKHEAD if corrugated else Category.TRANSVERSE_BULKHEAD
    step_m = (top_m - foot_m) / 3
    for level, height in enumerate(("lower", "middle", "upper")):
        heights = (foot_m + level * step_m, foot_m + (level + 1) * step_m)
        for panel in (1, 2, 3):
            name, size = (
                f"{title} {height} panel {panel}",
                (step_m, half_m / (2.2 if corrugated else 3.3)),
            )
            plate = _plate(
                name,
                category,
                frame,
                (fore, aft),
                foot_mm - 1.5 * level,
                size,
                heights,
                title,
                strength,
            )
            plate.outline = _panel(hull, heights, panel, 3)
            _give_bulkhead_rule(ship, plate, hold, foot_mm + 1 if level == 0 else 0)
            yield plate
        if not corrugated:
            yield replace(
                plate,
                name=f"{title} {height} stiffener",
                category=Category.STIFFENER,
                spaces=(aft, ""),
                size=hull.steel.side_profile,
                breadth_m=None,
                columns={},
                outline=(),
            )


def _give_bulkhead_rule(ship: Ship, plate: Member, hold: int, stool_mm: float) -> None:
    if ship.bulkhead_rule == "S18":
        plate.columns["Rule"] = "S18"
    elif ship.bulkhead_rule == "S19" and hold == 1:
        plate.columns["Rule"] = "S19"
        if stool_mm:
            plate.give(rules.STOOL_THICKNESS, half_mm(stool_mm))
            plate.give(rules.STOOL_GRADE, plate.grade)
    elif ship.bulkhead_rule == "S19":
        plate.columns["Rule"] = "gross"  # S19 is for the foremost bulkhead alone


def _webs(ship: Ship, hold: int) -> Iterator[Member]:
    """Two floors, and the web frames above them."""
    hull = ship.hull
    lower, upper = (space_name(space, hold) for space in _BALLAST[hull.form])
    thickness_mm, top_m = hull.steel.girder - 0.5, hull.double_bottom_m
    for web in (2, hull.hold_frames // hull.frames_to_web - 2):
        frame = hull.frames_of(hold)[0] + web * hull.frames_to_web
        title, size = f"Floor Fr.{frame}", (hull.breadth_m / 8, top_m)
        for panel in (1, 2, 3):
            name = f"{title} panel {panel}"
            floor = _plate(
                name, Category.FLOOR, frame, (lower, ""), thickness_mm, size, (0, top_m), title
            )
            yield replace(floor, outline=_panel(hull, (0, top_m), panel, 3))
        title = f"Web frame Fr.{frame}"
        for level, space, heights in (
            ("lower", lower, (top_m, top_m + 3)),
            ("upper", upper, (hull.depth_m - 6.5, hull.depth_m - 3.5)),
            ("top", upper, (hull.depth_m - 3.5, hull.depth_m - 1)),
        ):
            if level != "top" or hull.hopper_top_m:
                name = f"{title} {level}"
                yield _plate(
                    name,
                    Category.WEB_FRAME,
                    frame,
                    (space, ""),
                    thickness_mm,
                    (3, 1.4),
                    heights,
                    title,
                )


def _hold_frames(ship: Ship, plates: list[Member], hold: int) -> Iterator[Member]:
    hull = ship.hull
    foot_m, span_m = hull.hopper_top_m, hull.frame_top_m - hull.hopper_top_m
    depth_mm = 25 * round(span_m * 62 / 25)
    web_mm = half_mm(7 + 0.03 * min(hull.length_m, 200) + (1.5 if hold == 1 else 0.5) + ship.csr)
    under_s31 = ship.bulkhead_rule == "S19"
    frame_size = f"T {depth_mm}x{web_mm:g}+150x{web_mm + 4:g}"
    lower_size = f"T {depth_mm + 250}x{web_mm + 2:g}+150x{web_mm + 4:g}"
    zones = [("lower bracket", 0, 0.15), ("", 0.15, 0.85), ("upper bracket", 0.85, 1)]
    if under_s31:
        zones = [
            ("zone A", 0, 0.15),
            ("zone B", 0.15, 0.3),
            ("zone C", 0.3, 0.8),
            ("zone D", 0.8, 1),
        ]
    aft, fore = hull.frames_of(hold)
    for frame in range(aft + 2, fore, _FRAMES_LISTED):
        for zone, low, high in zones:
            member = Member(
                f"Frame {frame} {zone}".strip(),
                Category.HOLD_FRAME,
                (frame, frame),
                (space_name(h.BULK_HOLD, hold), ""),
                frame_size if low else lower_size,
                grade("A", hull.steel.lower_strength, web_mm),
                round((high - low) * span_m, 2),
                group=f"Frame {frame}",
                heights_m=(foot_m + low * span_m, foot_m + high * span_m),
            )
            member.outline = tuple((hull.breadth_m / 2, round(z_m, 4)) for z_m in member.heights_m)
            if under_s31:
                member.columns["Rule"] = "S31"
                member.give(rules.ATTACHED_PLATE, _shell_at(plates, frame, member.heights_m[0]))
            elif ship.csr:
                member.give(rules.FRAME_ZONE, "A" if low == 0 else "D" if high == 1 else "C")
            else:
                member.columns["Rule"] = "gross"  # built to S12, which her age leaves in doubt
            if under_s31 and not low:
                _give_s31(member, ship, span_m)
            yield member


def _shell_at(plates: list[Member], frame: int, height_m: float) -> str:
    side = (it for it in plates if it.category is Category.SIDE_SHELL and frame < it.frames[1])
    return next(it.name for it in side if it.frames[0] <= frame and height_m < it.heights_m[1])


def _panel(hull: h.Hull, heights_m: tuple[float, float], number: int, of: int) -> tuple[Point, ...]:
    """One of so many across the half breadth that the hopper and the topside tank leave free."""
    side_m = hull.breadth_m / 2 - hull.shape.get(DOUBLE_SIDE, 0)
    edge = {0: hull.margin_m, hull.double_bottom_m: hull.margin_m}
    edge |= {hull.hopper_top_m: side_m} if hull.hopper_top_m else {}
    edge |= {hull.frame_top_m: side_m, hull.depth_m: hull.hatch_half_m} if hull.frame_top_m else {}
    low, high = (
        [
            (round(at / of * float(np.interp(z_m, [*edge], [*edge.values()])), 4), round(z_m, 4))
            for at in (number - 1, number)
        ]
        for z_m in heights_m
    )
    return (*low, *high[::-1])


def _give_s31(zone_a: Member, ship: Ship, span_m: float) -> None:
    spacing_m, (foot_m, toe_m) = ship.hull.frame_spacing_m, zone_a.heights_m
    zone_a.give(rules.SPACING, spacing_m)
    zone_a.give(rules.SPAN, round(span_m, 2))
    zone_a.give(rules.FRAME_X, round(zone_a.frames[0] * spacing_m, 1))
    zone_a.give(rules.FRAME_FOOT, round(foot_m, 2))
    zone_a.give(rules.BRACKET_LENGTH, round(toe_m - foot_m, 2))
    zone_a.give(rules.WEB_ANGLE, 90.0)
    zone_a.give(rules.INTEGRAL, True)
    # The foremost hold's brackets are too small for S12, so their bending is checked too.
    foremost = zone_a.frames[0] > ship.hull.frames_of(1)[0]
    zone_a.give(rules.MEETS_S12, not foremost)
    zone_a.give(rules.TRIPPING, False)
    zone_a.give(rules.ABAFT_COLLISION, False)


def _hatch(ship: Ship, hold: int) -> Iterator[Member]:
    hull = ship.hull
    aft, fore = hull.frames_of(hold)
    frames = (aft + hull.hold_frames // 6, fore - hull.hold_frames // 6)
    length_m, half_m = hull.metres(frames), hull.hatch_half_m
    cargo, title = space_name(_CARGO[hull.form], hold), f"Hatch {hold}"
    heights = (hull.depth_m + 0.5, hull.depth_m + 2)
    top_mm = 12 if hold <= 2 else 11

    def plate(
        name: str, category: Category, thickness_mm: float, size_m: tuple[float, float]
    ) -> Member:
        spaces = (h.AIR, "" if category is Category.COAMING_STAY else cargo)
        made = _plate(
            f"{title} {name}", category, 0, spaces, thickness_mm, size_m, heights, title, "32"
        )
        return replace(made, frames=frames)

    cover = [
        plate(f"cover top {number}", Category.HATCH_COVER, top_mm, (length_m, half_m / 3))
        for number in (1, 2, 3)
    ]
    cover.append(plate("cover skirt", Category.HATCH_COVER, top_mm, (length_m, 0.8)))
    for number in (1, 2):
        beam = plate(f"cover beam {number}", Category.HATCH_COVER_STIFFENER, 10, (half_m, 0))
        cover.append(replace(beam, size="T 700x10+250x20", spaces=(cargo, ""), breadth_m=None))
    for member in cover:
        member.give(rules.COVER_SKIN, "single")
    coamings = [
        plate("end coaming", Category.HATCH_COAMING, 13, (half_m, 1.2)),
        plate("coaming stay", Category.COAMING_STAY, 12, (1.2, 0.5)),
    ]
    if hull.form == "bulk carrier":
        coamings.append(plate("side coaming", Category.HATCH_COAMING, 15, (length_m, 1.2)))
    for member in coamings:
        if ship.rule_set is RuleSet.CSR_BC:
            member.give(rules.NEAR_HORIZONTAL, False)
        if ship.wastage_table == "ABS":
            member.give(rules.HULL_GIRDER, False)
    for member in cover + ([] if hull.form == "container ship" else coamings):
        if ship.cover_rule:
            member.columns["Rule"] = ship.cover_rule
    yield from cover + coamings
    for between in ((aft, frames[0]), (frames[1], fore)):
        strip = plate("", Category.CROSS_DECK, 12, (hull.metres(between), half_m))
        yield replace(strip, name=f"Cross deck Fr.{sum(between) // 2}", frames=between)


def _ends(ship: Ship) -> Iterator[Member]:
    hull = ship.hull
    heights, thickness_mm = (2.0, 5.0), hull.steel.girder
    end_spaces = (
        ("Aft peak", h.AFT_PEAK, 6),
        ("Engine room", h.ENGINE_ROOM, hull.cargo_from - 8),
        ("Fore peak", h.FORE_PEAK, hull.cargo_to + 4),
    )
    for title, space, frame in end_spaces:
        for name, category in (("floor", Category.FLOOR), ("web frame", Category.WEB_FRAME)):
            for number in (1, 2):
                full = f"{title} {name} {number}"
                member = _plate(
                    full,
                    category,
                    frame + number,
                    (space, ""),
                    thickness_mm,
                    (3, 1.5),
                    heights,
                    title,
                )
                if ship.rule_set is RuleSet.CSR_BC:
                    give_region(member, hull)
                yield member
    if ship.rule_set is RuleSet.CSR:
        spaces, frame = (h.ENGINE_ROOM, h.SEA), hull.cargo_from - 12
        name = "Scrubber outlet"
        outlet = _plate(name, Category.OTHER, frame, spaces, 15, (0.9, 0.9), heights, "Engine room")
        outlet.give(rules.MATERIAL, "stainless steel")
        outlet.columns["Voluntary addition (mm)"] = 1.0
        yield replace(outlet, side="P", grade="")
    heights = (hull.depth_m, hull.depth_m + 2.8)
    for name, category, thickness_mm in (
        ("Deckhouse front", Category.SUPERSTRUCTURE_BULKHEAD, 11),
        ("Deckhouse deck", Category.SUPERSTRUCTURE_DECK, 9.5),
    ):
        spaces, frame = (h.AIR, h.ACCOMMODATION), hull.cargo_from - 2
        member = _plate(name, category, frame, spaces, thickness_mm, (8, 2.8), heights, "Deckhouse")
        if category is Category.SUPERSTRUCTURE_DECK:
            member.give(rules.WEATHER_DECK, True)
            if ship.rule_set is RuleSet.CSR_BC:
                member.give(rules.REGION, "superstructure")
                member.give(rules.SPACING, 0.7)
        if not ship.csr:
            member.columns["Max diminution"] = "30%"
        yield member
