"""The records of a simulated ship: her dimensions, her frames and her members."""

from dataclasses import dataclass, field
from typing import Literal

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

    def metres(self, frames: tuple[int, int]) -> float:
        return round((frames[1] - frames[0]) * self.frame_spacing_m, 2)


@dataclass
class Member:
    """A row of the Members sheet, with what the simulation needs to know besides."""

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
