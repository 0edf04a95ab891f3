"""The simulated ships. Their names are made up, and none has an IMO number."""

from dataclasses import replace
from datetime import date

from hullmargin.demo.drawings import OWN_TABLE
from hullmargin.demo.hull import Hull, Scantlings
from hullmargin.demo.ships import Finding, Ship, Survey, Upkeep
from monitor.hull import dimensions as d
from monitor.vocabulary.terms import FindingKind, RuleSet, ShipType, SurveyType

FLEET = "Simulated fleet"
STORY_DAY = date(2026, 12, 15)  # the dates below are as seen from this day


def _special(year: int, month: int, day: int, closed: str = "", misspelt: bool = False) -> Survey:
    return Survey(date(year, month, day), SurveyType.SPECIAL, closed, misspelt)


def _intermediate(year: int, month: int, day: int) -> Survey:
    return Survey(date(year, month, day), SurveyType.INTERMEDIATE)


# fmt: off
KAMSARMAX = Hull(
    "bulk carrier", length_m=222, breadth_m=32.26, depth_m=20.05, draught_m=14.45,
    block_coefficient=0.87, double_bottom_m=1.8, stiffener_spacing_m=0.82, frame_spacing_m=0.86,
    frames_to_web=3, holds=7, hold_frames=30, cargo_from=36, section_holds=(4, 3),
    girders_m="3.28, 6.56, 9.84",
    shape={
        d.BILGE: 1.6, d.TANK_TOP: 22.96, d.HOPPER_TOP: 6.45, d.TOPSIDE_FOOT: 14.71, d.HATCH: 15.16,
        d.CAMBER: 0.54, d.SHEER: 2.2,
    },
    steel=Scantlings(
        bottom=18, inner_bottom=22, girder=14, side=17, inner_side=16, deck=24.5,
        bottom_profile="T 325x12+125x18", side_profile="L 300x90x12/17",
        deck_profile="T 325x14+150x22",
    ),
)
SUPRAMAX = Hull(
    "bulk carrier", length_m=183, breadth_m=32.26, depth_m=18, draught_m=12.8,
    block_coefficient=0.86, double_bottom_m=1.8, stiffener_spacing_m=0.82, frame_spacing_m=0.82,
    frames_to_web=3, holds=5, hold_frames=36, cargo_from=32, section_holds=(3, 2, 4),
    girders_m="3.28, 6.56, 9.84",
    shape={
        d.BILGE: 1.6, d.TANK_TOP: 22.96, d.HOPPER_TOP: 6.45, d.TOPSIDE_FOOT: 12.66, d.HATCH: 15.16,
        d.CAMBER: 0.54, d.SHEER: 2.2,
    },
    steel=Scantlings(
        bottom=16.5, inner_bottom=20.5, girder=13.5, side=15.5, inner_side=15, deck=20.5,
        bottom_profile="L 300x90x12/17", side_profile="HP 280x12", deck_profile="T 300x14+120x20",
    ),
)
AFRAMAX = Hull(
    "tanker", length_m=234, breadth_m=42, depth_m=21, draught_m=15,
    block_coefficient=0.84, double_bottom_m=2.3, stiffener_spacing_m=0.84, frame_spacing_m=0.96,
    frames_to_web=4, holds=6, hold_frames=32, cargo_from=40, section_holds=(3, 4),
    girders_m="8.4",
    shape={
        d.BILGE: 2.1, d.TANK_TOP: 31.92, d.HOPPER_TOP: 5.59, d.DOUBLE_SIDE: 2.3, d.STRINGER: 12.29,
        d.CAMBER: 0.84, d.SHEER: 2.6,
    },
    steel=Scantlings(
        bottom=18, inner_bottom=17.5, girder=15, side=17, inner_side=15, deck=19,
        bottom_profile="T 425x12+150x20", side_profile="T 350x12+125x16",
        deck_profile="T 325x13+125x18", upper_strength="32",
    ),
)
CONTAINER_SHIP = Hull(
    "container ship", length_m=240, breadth_m=37.4, depth_m=20, draught_m=13,
    block_coefficient=0.68, double_bottom_m=1.9, stiffener_spacing_m=0.85, frame_spacing_m=0.8,
    frames_to_web=4, holds=6, hold_frames=36, cargo_from=60, section_holds=(4, 3),
    girders_m="5.1, 10.2",
    shape={
        d.BILGE: 1.9, d.DOUBLE_SIDE: 2.55, d.STRINGER: 9.4, d.SECOND_DECK: 16.9, d.COAMING_TOP: 0.6,
    },
    steel=Scantlings(
        bottom=20, inner_bottom=16, girder=14, side=16.5, inner_side=14.5, deck=50,
        bottom_profile="L 350x100x12/17", side_profile="HP 280x12", deck_profile="FB 375x45",
    ),
)
PANAMAX = Hull(
    "bulk carrier", length_m=215, breadth_m=32.26, depth_m=19.2, draught_m=13.85,
    block_coefficient=0.85, double_bottom_m=1.75, stiffener_spacing_m=0.83, frame_spacing_m=0.84,
    frames_to_web=3, holds=7, hold_frames=30, cargo_from=35, section_holds=(4, 3, 5),
    girders_m="3.32, 6.64, 9.96",
    shape={
        d.BILGE: 1.6, d.TANK_TOP: 23.24, d.HOPPER_TOP: 6.26, d.TOPSIDE_FOOT: 13.86, d.HATCH: 15.16,
        d.CAMBER: 0.54, d.SHEER: 2.2,
    },
    steel=Scantlings(
        bottom=17, inner_bottom=20, girder=13, side=15.5, inner_side=16, deck=22.5,
        bottom_profile="L 300x90x13/17", side_profile="HP 280x12", deck_profile="FB 260x22",
    ),
)
HANDYSIZE = Hull(
    "bulk carrier", length_m=162, breadth_m=27, depth_m=13.8, draught_m=9.7,
    block_coefficient=0.81, double_bottom_m=1.6, stiffener_spacing_m=0.8, frame_spacing_m=0.78,
    frames_to_web=3, holds=5, hold_frames=32, cargo_from=35, section_holds=(3, 2, 4),
    girders_m="3.2, 6.4",
    shape={
        d.BILGE: 1.4, d.TANK_TOP: 19.2, d.HOPPER_TOP: 5.5, d.TOPSIDE_FOOT: 9.27, d.HATCH: 12.68,
        d.CAMBER: 0.45, d.SHEER: 2.2,
    },
    steel=Scantlings(
        bottom=15.5, inner_bottom=18, girder=12, side=14, inner_side=13, deck=19.5,
        bottom_profile="HP 280x12", side_profile="HP 240x12", deck_profile="FB 240x20",
        lower_strength="", upper_strength="32",
    ),
)
GENERAL_CARGO = Hull(
    "box holds", length_m=132, breadth_m=21, depth_m=11, draught_m=8,
    block_coefficient=0.78, double_bottom_m=1.4, stiffener_spacing_m=0.7, frame_spacing_m=0.7,
    frames_to_web=3, holds=3, hold_frames=48, cargo_from=32, section_holds=(2,),
    girders_m="4.2",
    shape={
        d.BILGE: 1.4, d.DOUBLE_SIDE: 1.4, d.STRINGER: 4.83, d.SECOND_DECK: 8.25,
        d.COAMING_TOP: 0.288,
    },
    steel=Scantlings(
        bottom=14, inner_bottom=15, girder=11, side=12, inner_side=12, deck=24,
        bottom_profile="HP 220x11", side_profile="HP 180x10", deck_profile="FB 220x20",
        lower_strength="",
    ),
)
# fmt: on

_AMBER_TERN = Ship(
    "Amber Tern",
    FLEET,
    ShipType.BULK_CARRIER,
    RuleSet.CSR,
    date(2017, 4, 18),
    KAMSARMAX,
    Upkeep(coating_years=6, severity=0.9),
    (_special(2022, 3, 9), _intermediate(2024, 9, 17), _special(2026, 11, 10)),
    notation="BC-A",
)
SHIPS = (
    _AMBER_TERN,
    replace(
        _AMBER_TERN,
        name="Amber Petrel",
        delivered=date(2017, 8, 22),
        upkeep=Upkeep(4.5, 1.1, {"No.4 topside tank": (2.5, 2.2), "No.6 topside tank": (2, 3.6)}),
        surveys=(_special(2022, 7, 12), _intermediate(2025, 9, 23)),
    ),
    Ship(
        "Basalt Heron",
        FLEET,
        ShipType.BULK_CARRIER,
        RuleSet.CSR_BC,
        date(2010, 4, 6),
        SUPRAMAX,
        Upkeep(
            5,
            0.95,
            {
                "No.3 topside tank": (3, 1.75),
                "No.5 topside tank": (6, 4.6),
                "No.1 double bottom tank": (3, 3.3),
            },
        ),
        (_special(2015, 3, 3), _special(2020, 2, 18), _special(2025, 3, 11, misspelt=True)),
        notation="BC-A",
        webs_on_forms=True,
        repaired=True,
    ),
    Ship(
        "Cobalt Skua",
        FLEET,
        ShipType.OIL_TANKER,
        RuleSet.CSR_OT,
        date(2012, 1, 17),
        AFRAMAX,
        Upkeep(5, 1.15, {"No.4 cargo tank": (2, 1.7)}, pitting=1.45),
        (_special(2016, 12, 13), _special(2021, 11, 30), _special(2026, 12, 8)),
        owner_limits=True,
        in_dock=True,
        findings=(
            Finding(
                ("Inner bottom B 8", "S", "plate"),
                FindingKind.PITTING,
                "Scattered pits round the suction bell mouth. To be filled and recoated.",
            ),
        ),
    ),
    Ship(
        "Delta Fulmar",
        FLEET,
        ShipType.CONTAINER_SHIP,
        RuleSet.GROSS,
        date(2018, 9, 11),
        CONTAINER_SHIP,
        Upkeep(4),
        (_special(2023, 8, 8), _intermediate(2026, 7, 14)),
        wastage_table="ABS",
        cover_rule="S21",
    ),
    Ship(
        "Ember Gannet",
        FLEET,
        ShipType.BULK_CARRIER,
        RuleSet.GROSS,
        date(2002, 1, 8),
        PANAMAX,
        Upkeep(
            7,
            0.95,
            {
                "No.4 topside tank": (6, 1.25),
                "No.6 topside tank": (14, 7.0),
                "No.6 hold": (5, 1.6),
                "No.2 double bottom tank": (13, 4.2),
            },
        ),
        (
            _special(2011, 12, 6),
            _special(2016, 11, 22),
            _special(2021, 12, 7),
            _special(2026, 12, 1, closed="No.7 double bottom tank"),
        ),
        wastage_table="ClassNK",
        bulkhead_rule="S18",
        cover_rule="S21",
        laid_before_2002=True,
        class_moduli_m3=(16.3, 18.0),
        in_dock=True,
        findings=(
            Finding(
                ("Frame 79 lower bracket", "P", "web"),
                FindingKind.CRACK,
                "Crack of 120 mm at the bracket's toe, into the hopper weld. Crop and renew.",
            ),
            Finding(
                ("Inner bottom B 10", "S", "plate"),
                FindingKind.BUCKLE,
                "Set in by 25 mm between longitudinals, by a grab. No fracture.",
            ),
        ),
    ),
    Ship(
        "Flint Curlew",
        FLEET,
        ShipType.BULK_CARRIER,
        RuleSet.GROSS,
        date(1998, 3, 17),
        HANDYSIZE,
        Upkeep(8, 0.85, {"No.1 hold": (6, 2.0)}),
        (
            _special(2018, 1, 23),
            _special(2023, 2, 7),
            _intermediate(2025, 10, 14),
        ),
        wastage_table=OWN_TABLE,
        bulkhead_rule="S19",
        cover_rule="gross",  # she is older than S21
        laid_before_2002=True,
        repaired=True,
    ),
    Ship(
        "Garnet Plover",
        FLEET,
        ShipType.OTHER,
        RuleSet.GROSS,
        date(2013, 5, 21),
        GENERAL_CARGO,
        Upkeep(4, 1.1),
        (_special(2018, 4, 24), _special(2023, 4, 11)),
        wastage_table="BV",
        cover_rule="gross",  # ordered before S21A
    ),
    Ship(
        "Hazel Dunlin",
        FLEET,
        ShipType.BULK_CARRIER,
        RuleSet.GROSS,
        date(2010, 2, 16),
        replace(HANDYSIZE, section_holds=(3, 2)),
        Upkeep(5, 1.1, {"No.3 double bottom tank": (2, 1.75)}),
        (_special(2020, 1, 14), _special(2025, 1, 21)),
        forms_only=True,
    ),
)


def fleet(today: date) -> list[Ship]:
    """Whatever the day, each ship is as old, and as near to her next survey, as on STORY_DAY."""
    return [ship.moved(today - STORY_DAY) for ship in SHIPS]
