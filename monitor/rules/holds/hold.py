"""A cargo hold, as the Spaces sheet describes it."""

from dataclasses import asdict, dataclass

from monitor.rules.frame_zones import foremost_by_name
from monitor.rules.gathering import Gathering, given_or
from monitor.rules.holds import double_bottom, flooding, inputs
from monitor.rules.inputs import FOREMOST_HOLD
from monitor.vocabulary.inputs import DEADWEIGHT, Input, Inputs
from monitor.vocabulary.names import name_key
from monitor.vocabulary.ships import Design, Particulars


@dataclass(frozen=True)
class Shape:
    hold_length_m: float
    breadth_m: float
    stool_volume_m3: float
    hopper_height_m: float
    hopper_breadth_m: float
    double_bottom_m: float

    def level_m(self, cargo_t: float, density_t_m3: float) -> float:
        if not cargo_t:
            return 0.0
        return flooding.cargo_level_m(cargo_t=cargo_t, density_t_m3=density_t_m3, **asdict(self))

    def volume_m3(self, height_m: float) -> float:
        return double_bottom.cargo_volume_m3(height_m=height_m, **asdict(self))


@dataclass(frozen=True)
class Hold:
    """Each figure is asked for only when it is read."""

    name: str
    given: Inputs | None
    ship: Particulars
    asked: Gathering

    @classmethod
    def named(cls, name: str, design: Design, asked: Gathering) -> "Hold":
        spaces = zip(design.spaces["space"], design.spaces["inputs"], strict=True)
        same = (found for found in spaces if name_key(found[0]) == name_key(name))
        listed, given = next(same, (name, None))
        return cls(listed, given, design.particulars, asked)

    def number(self, wanted: Input) -> float:
        return self.asked.number(wanted, self.given, self.name)

    def foremost(self) -> bool:
        answer = given_or(FOREMOST_HOLD, self.given, foremost_by_name(self.name))
        return self.asked.figure(answer, FOREMOST_HOLD, self.name) == 1

    def shape(self) -> Shape:
        breadth_m = given_or(inputs.BREADTH, self.given, 0) or self.ship.breadth_m
        shape = Shape(
            self.number(inputs.LENGTH),
            self.asked.figure(breadth_m, "Breadth (m)"),
            self.number(inputs.STOOL_VOLUME),
            self.number(inputs.HOPPER_HEIGHT),
            self.number(inputs.HOPPER_BREADTH),
            self.number(inputs.DOUBLE_BOTTOM),
        )
        self.asked.refuse(
            shape.hopper_height_m < shape.double_bottom_m,
            f"The hoppers of {self.name} end below its inner bottom: give "
            f"'{inputs.HOPPER_HEIGHT.label}' from the baseline.",
        )
        self.asked.refuse(
            2 * shape.hopper_breadth_m >= shape.breadth_m,
            f"The hoppers of {self.name} fill its breadth: give "
            f"'{inputs.HOPPER_BREADTH.label}' for one of them.",
        )
        return shape


def flood_level_m(
    ship: Particulars, asked: Gathering, foremost: bool, light_cargo: bool = False
) -> float:
    """A large ship is not asked for her freeboard type, nor a B-60 ship for her deadweight."""
    small = not DEADWEIGHT.number(ship.inputs) >= flooding.SMALL_SHIP_T
    small = small and asked.word(inputs.FREEBOARD, ship.inputs) in ("B", "")
    if small:
        asked.number(DEADWEIGHT, ship.inputs)
    return flooding.flood_level_m(
        depth_m=asked.figure(ship.depth_m, "Depth (m)"),
        foremost=foremost,
        small_type_b=small,
        light_cargo=light_cargo,
    )


def ore_t_m3(ship: Particulars) -> float:
    return given_or(inputs.DENSITY, ship.inputs, flooding.ORE_T_M3)
