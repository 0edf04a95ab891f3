"""The records of a simulated ship: her dimensions, her frames and her members."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from monitor.hull import dimensions as dim
from monitor.hull.lines import Point
from monitor.vocabulary.inputs import Input, Value
from monitor.vocabulary.profiles import parse_profile
from monitor.vocabulary.terms import Category, Part, SpaceType

SEA, AIR = "Sea", "Air"
AFT_PEAK, ENGINE_ROOM, FORE_PEAK = "Aft peak tank", "Engine room", "Fore peak tank"
STORE, ACCOMMODATION = "Forecastle store", "Accommodation"
# Each cargo space has its own set of these, numbered from forward.
BULK_HOLD, CONTAINER_HOLD, CARGO_HOLD = "hold", "container hold", "cargo hold"
CARGO_TANK, DOUBLE_BOTTOM, TOPSIDE_TANK = "cargo tank", "double bottom tank", "topside tank"
BALLAST_TANK, WING_TANK, PASSAGE, STOOL = "ballast tank", "wing tank", "passage", "stool space"

_SPACE_TYPES = {
    SEA: SpaceType.SEA,
    AIR: SpaceType.ATMOSPHERE,
    ENGINE_ROOM: SpaceType.MACHINERY_SPACE,
    STORE: SpaceType.DRY_SPACE,
    ACCOMMODATION: SpaceType.ACCOMMODATION,
    BULK_HOLD: SpaceType.DRY_BULK_HOLD,
    CONTAINER_HOLD: SpaceType.CONTAINER_HOLD,
    CARGO_HOLD: SpaceType.CARGO_HOLD,
    CARGO_TANK: SpaceType.CARGO_OIL_TANK,
    PASSAGE: SpaceType.DRY_SPACE,
    STOOL: SpaceType.VOID,
}
AFT_PEAK_FRAME = 12


def space_name(space: str, hold: int) -> str:
    return f"No.{hold} {space}" if space[:1].islower() else space


def space_type(name: str) -> SpaceType:
    bare = name.split(" ", 1)[1] if name.startswith("No.") else name
    return _SPACE_TYPES.get(bare, SpaceType.BALLAST_TANK)


@dataclass(frozen=True)
class Scantlings:
    """Plate thicknesses amidships, in mm, and the profiles of the longitudinals."""

    bottom: float
    inner_bottom: float
    girder: float
    side: float
    inner_side: float  # the topside tank's slope on a single-side bulk carrier
    deck: float
    bottom_profile: str
    side_profile: str
    deck_profile: str
    lower_strength: str = "32"  # the number in the grade; blank for mild steel
    upper_strength: str = "36"


@dataclass(frozen=True)
class Hull:
    form: Literal["bulk carrier", "tanker", "container ship", "box holds"]
    length_m: float
    breadth_m: float
    depth_m: float
    draught_m: float
    block_coefficient: float
    double_bottom_m: float
    stiffener_spacing_m: float
    frame_spacing_m: float
    frames_to_web: int
    holds: int
    hold_frames: int
    cargo_from: int  # the frame of the engine room's forward bulkhead
    section_holds: tuple[int, ...]  # the first holds the midship section
    steel: Scantlings
    girders_m: str
    shape: Mapping[dim.Dimension, float]  # the further dimensions of her starting shape

    @property
    def hopper_top_m(self) -> float:
        return self.shape.get(dim.HOPPER_TOP, 0.0)

    @property
    def frame_top_m(self) -> float:
        """Where hold frames meet the topside tank."""
        return self.shape.get(dim.TOPSIDE_FOOT, 0.0)

    @property
    def margin_m(self) -> float:
        """From the centreline to the edge of the inner bottom."""
        between_sides_m = self.breadth_m - 2 * self.shape.get(dim.DOUBLE_SIDE, 0)
        return round(self.shape.get(dim.TANK_TOP, between_sides_m) / 2, 4)

    @property
    def hatch_half_m(self) -> float:
        return self.shape.get(dim.HATCH, 2 * self.margin_m) / 2

    @property
    def cargo_to(self) -> int:
        return self.cargo_from + self.holds * self.hold_frames

    @property
    def last_frame(self) -> int:
        return round(self.length_m / self.frame_spacing_m)

    @property
    def ballast_draught_m(self) -> float:
        return round(0.47 * self.draught_m, 1)

    def frames_of(self, hold: int) -> tuple[int, int]:
        aft = self.cargo_to - hold * self.hold_frames
        return aft, aft + self.hold_frames

    def space_frames(self, space: str) -> tuple[int, int] | None:
        if space.startswith("No."):
            return self.frames_of(int(space.split()[0][3:]))
        return {
            AFT_PEAK: (0, AFT_PEAK_FRAME),
            ENGINE_ROOM: (AFT_PEAK_FRAME, self.cargo_from),
            FORE_PEAK: (self.cargo_to, self.last_frame),
        }.get(space)

    def metres(self, frames: tuple[int, int]) -> float:
        return round((frames[1] - frames[0]) * self.frame_spacing_m, 2)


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
    engine = (AFT_PEAK_FRAME + hull.cargo_from) // 2
    found = [
        Block(1, (0, AFT_PEAK_FRAME), end_space=AFT_PEAK),
        Block(2, (AFT_PEAK_FRAME, engine), end_space=ENGINE_ROOM),
        Block(3, (engine, hull.cargo_from), end_space=ENGINE_ROOM),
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
    return [*found, Block(len(found) + 1, fore_end, end_space=FORE_PEAK)]


@dataclass
class Member:
    """A member, with what the simulation needs to know besides."""

    name: str
    category: Category
    frames: tuple[int, int]
    spaces: tuple[str, str]  # the second is blank for a member inside one space
    size: float | str  # a thickness in mm, or a profile
    grade: str
    length_m: float
    breadth_m: float | None = None
    side: str = "P/S"
    group: str = ""  # its strake, or the structure that it belongs to
    heights_m: tuple[float, float] = (0.0, 0.0)  # lowest and highest point above the baseline
    section: str = ""  # the transverse section that cuts it
    columns: dict[str, Value] = field(default_factory=dict)  # further cells, by heading
    at_section: dict[str, Value] = field(default_factory=dict)  # those of its geometry
    made_by: tuple[str, int] | None = None  # the table and row of her layout
    outline: tuple[Point, ...] = ()  # of a transverse member

    @property
    def sides(self) -> list[str]:
        return self.side.split("/")

    @property
    def parts_mm(self) -> dict[Part, float]:
        if not isinstance(self.size, str):
            return {Part.PLATE: self.size}
        profile = parse_profile(self.size)
        flange = {Part.FLANGE: profile.flange_mm} if profile.has_gauged_flange else {}
        return {Part.WEB: profile.web_mm, **flange}

    def cells(self) -> dict[str, Any]:
        """Its row on the Members sheet."""
        plate = not isinstance(self.size, str)
        return {
            "Member": self.name,
            "Side": self.side,
            "Category": self.category,
            "Frame from": self.frames[0],
            "Frame to": self.frames[1],
            "Space 1": self.spaces[0],
            "Space 2": self.spaces[1],
            "As-built (mm)": self.size if plate else None,
            "Profile": None if plate else self.size,
            "Grade": self.grade,
            "Length (m)": self.length_m,
            "Breadth (m)": self.breadth_m,
            **self.columns,
        }

    def give(self, declared: Input, value: Value) -> None:
        self.columns[declared.label] = value


def half_mm(thickness_mm: float) -> float:
    """Plate is rolled in steps of half a millimetre."""
    return round(thickness_mm * 2) / 2


def grade(letter: str, strength: str, thickness_mm: float) -> str:
    """A thick plate takes a tougher grade than its place in the ship alone would ask."""
    if thickness_mm > 40:
        letter = "E"
    elif thickness_mm > (20 if strength else 15) and letter == "A":
        letter = "D" if strength or thickness_mm > 20 else "B"
    return f"{letter}H{strength}" if strength else letter
