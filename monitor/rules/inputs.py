"""The workbook inputs that only some rules need. None has a default: a missing one is named."""

from functools import partial

from monitor.vocabulary import inputs as common
from monitor.vocabulary.inputs import Input, Scope

_ship = partial(Input, scope=Scope.SHIP)
_space = partial(Input, scope=Scope.SPACE)
_member = partial(Input, scope=Scope.MEMBER)

# Positions, for corrosion additions and wastage tables.
BALLAST_DRAUGHT = _ship(
    "Ballast draught (m)",
    help="Foot of the wind and water strakes: minimum design ballast draught (CSR-BC: normal).",
    low=0,
    high=30,
)
HEATED = _space("Heated", help="Whether the tank has any means of heating.", kind=bool)
WEATHER_TOP = _space(
    "Top at weather deck", help="Whether the tank's top is the weather deck.", kind=bool
)
TOP_3_M = _member(
    "Top 3 m",
    help="Whether it reaches within 3 m of a tank top that is the weather deck.",
    kind=bool,
)
WIND_AND_WATER = _member(
    "Wind and water",
    help="Whether the shell plate lies between the ballast and the scantling draught. "
    "A drawn section settles it, with the ship's Ballast draught (m).",
    kind=bool,
)
QUAY_CONTACT = _member(
    "Quay contact", help="Whether the shell plate lies in CSR-OT's quay contact region.", kind=bool
)
HOLD_ZONE = _member(
    "Hold zone",
    help="Its height in the hold, where upper means wholly above the foot of the topside tank.",
    kind=str,
    choices=("upper", "middle", "lower stool"),
)
HEATED_BOUNDARY = _member(
    "On heated boundary",
    help="Whether the ballast tank stiffener stands on a heated tank's plating. "
    "Under CSR-OT, only a heated cargo or slop tank counts.",
    kind=bool,
)
FACE_PLATE = _member(
    "Face plate", help="Whether it is the face plate of a primary member.", kind=bool
)
WEATHER_DECK = _member("Weather deck", help="Whether the plating is a weather deck.", kind=bool)
NEAR_HORIZONTAL = _member(
    "Near horizontal", help="Whether it lies within 20 degrees of horizontal.", kind=bool
)
WOODEN_CEILING = _space(
    "Wooden ceiling",
    help="Whether the hold has a continuous wooden ceiling. For CSR-BC.",
    kind=bool,
)
TANK_TOP = _member(
    "Tank top",
    help="Whether it is, or stiffens, the top of a fuel, lube oil or fresh water tank.",
    kind=bool,
)
LOCKER_BOTTOM = _member(
    "Chain locker bottom",
    help="Whether it lies within 3 m above the bottom of the chain locker.",
    kind=bool,
)
MATERIAL = _member(
    "Material",
    help="What it is made of, where the Grade does not tell.",
    kind=str,
    choices=("carbon steel", "stainless steel", "aluminium", "clad in space 1", "clad in space 2"),
)
STRAKE = _member(
    "Which strake",  # "Strake position" heads the members' names on the TM forms
    help="Where the plate lies among the strakes of its bulkhead, tank or deck.",
    kind=str,
    choices=("top", "bottom", "outermost", "other"),
)
GUNWALE = _member(
    "At gunwale",
    help="Whether it is a flat bar on the sheer strake or the deck stringer plate.",
    kind=bool,
)
STRENGTH_DECK = _member(
    "On strength deck",
    help="Whether the longitudinal stands on the strength deck or the sheer strake.",
    kind=bool,
)
ATTACHED_PLATE, SAME_POSITION = common.ATTACHED_PLATE, common.SAME_POSITION

# Bulkheads and hatch covers.
NET_THICKNESS = _member(
    "Required net thickness (mm)",
    help="t_net from the approved strength assessment, for S18, S19 or S21.",
    low=1,
    high=100,
)
STOOL_THICKNESS = _member(
    "Stool thickness (mm)",
    help="S19, on a corrugation's lower flange: the stool side plating or floor, as built.",
    low=1,
    high=100,
)
STOOL_GRADE = _member("Stool grade", help="S19: the grade of that stool or floor.", kind=str)
COVER_SKIN = _member(
    "Hatch cover skin", help="How the hatch cover is built.", kind=str, choices=("single", "double")
)
COVER_SHIP = _ship(
    "Hatch cover ship type",
    help="The kind of ship, for S21 where Ship type is other. "
    "Ore and combination carriers are bulk carriers.",
    kind=str,
    choices=(
        "bulk carrier",
        "container ship",
        "car carrier",
        "paper carrier",
        "passenger ship",
        "other",
    ),
)
HULL_GIRDER = _member(
    "Part of hull girder", help="Whether the coaming is longitudinal hull structure.", kind=bool
)

# Hold frames. What describes a whole frame may stand on any one of its zones.
FRAME_ZONE = _member(
    "Frame zone",
    help="Its place on the frame, from the lower bracket up to the upper bracket. "
    "A is the lower bracket, B the lower frame, C the middle and D the upper bracket. "
    "Or end the name 'zone A'.",
    kind=str,
    choices=("A", "B", "C", "D"),
)
FOREMOST_HOLD = _space(
    "Foremost hold",
    help="Whether it is the foremost hold. Needed if its name has no hold number.",
    kind=bool,
)
EMPTY_HOLD = _space(
    "Empty when loaded", help="Whether the hold may be empty in non-homogeneous loading.", kind=bool
)
BILGE_KEEL = _ship(
    "Bilge keel", help="Whether the ship has bilge keels. For the loads of S31.", kind=bool
)
GYRATION = _ship(
    "Roll radius of gyration (m)", help="If blank, S31 gives 0.25 B and 0.39 B.", low=1, high=50
)
GM = _ship("GM (m)", help="Metacentric height. If blank, S31 gives 0.12 B.", low=0.1, high=30)
WEB_DEPTH = _member(
    "Web depth (mm)", help="In place of the profile's web height.", low=20, high=10_000
)
FRAME_WEB = _member(
    "Frame web (mm)", help="As-built frame web, if zones B and C are not listed.", low=1, high=100
)
SYMMETRIC = _member(
    "Symmetric flange",
    help="Whether the frame's flange is symmetric. Needed without a profile.",
    kind=bool,
)
INTEGRAL = _member(
    "Integral bracket", help="Whether the lower bracket is part of the frame's web.", kind=bool
)
TRIPPING = _member(
    "Tripping brackets", help="Whether tripping brackets are fitted as in S31.2.3.", kind=bool
)
ABAFT_COLLISION = _member(
    "Abaft collision bulkhead",
    help="Whether it is an enlarged frame just abaft that bulkhead.",
    kind=bool,
)
MEETS_S12 = _member(
    "Bracket meets S12",
    help="Whether the lower bracket's length and depth meet UR S12. If so, bending is not checked.",
    kind=bool,
)
SHEAR_THICKNESS = _member(
    "Shear renewal thickness (mm)",
    help="t_REN,S from the class assessment, in place of the loads.",
    low=0,
    high=100,
)
SPACING = _member(
    "Stiffener spacing (m)", help="Of frames, or of a plate's stiffeners.", low=0.1, high=10
)
SPAN = _member(
    "Stiffener span (m)", help="Of a frame, or of a plate's stiffeners.", low=0.1, high=40
)
FRAME_X = _member("Frame x (m)", help="From the aft end of the rule length.", low=0, high=500)
FRAME_FOOT = _member(
    "Frame foot (m)", help="Lower end of the frame's span, above the baseline.", low=0, high=40
)
BRACKET_LENGTH = _member("Lower bracket length (m)", help="h_B of S31.", low=0, high=10)
BRACKET_DEPTH = _member(
    "Lower bracket depth (mm)", help="d_a of S31, if not zone A's web depth.", low=20, high=10_000
)
SCALLOP = _member(
    "Scallop depth (mm)",
    help="In the frame web at the top of a separate lower bracket; 0 if there is none.",
    low=0,
    high=500,
)
WEB_ANGLE = _member("Web angle (deg)", help="Between frame web and shell.", low=10, high=90)

# Pitting, edges and grooves.
BESIDE_FRAME = _member(
    "Pits beside frame",
    help="Whether its pits, grooves and corroded edges are within 30 mm of a side frame.",
    kind=bool,
)
OPENING = _member(
    "Opening size (mm)",
    help="Smallest dimension of the opening whose edge is corroded.",
    low=10,
    high=10_000,
)

# Required thickness.
REGION = _member(
    "Region",
    help="Asks for the required thickness of CSR-BC Ch 9.",
    kind=str,
    choices=("fore part", "aft part", "machinery space", "superstructure"),
)
ELEMENT = _member(
    "Region element",
    help="What the member is in its Region, where its category does not say.",
    kind=str,
    choices=(
        "platform",
        "wash bulkhead",
        "margin plate",
        "centre girder",
        "side girder",
        "duct keel girder",
        "casing at hold",
        "casing at accommodation",
        "superstructure side",
        "short deckhouse deck",
        "lowest tier wall",
        "upper tier wall",
    ),
)
PRESSURE = _member("Design pressure (kN/m2)", help="Intact, still water plus wave.", low=0)
FLARE_PRESSURE = _member("Bow flare pressure (kN/m2)", help="In the bow flare area.", low=0)
TEST_PRESSURE = _member("Testing pressure (kN/m2)", help="In tank testing.", low=0)
PLATE_RADIUS = _member("Plate radius (m)", help="Of curved plating; blank if flat.", low=0.1)

OWNER_LIMIT = _member(
    "Owner limit (mm)", help="The least thickness that the owner accepts.", low=0.1, high=200
)
MATERIAL_CLASS = _member(
    "Material class",
    help="Sets the least grade of new steel.",
    kind=str,
    choices=("I", "II", "III"),
)

INPUTS: tuple[Input, ...] = tuple(
    declared for declared in list(globals().values()) if isinstance(declared, Input)
)
