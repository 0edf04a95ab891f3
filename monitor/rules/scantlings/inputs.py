"""What the required scantlings need to know."""

from functools import partial

from monitor.rules.scantlings.hatch_loads import FACES, POSITIONS
from monitor.vocabulary.inputs import Input, Scope

_ship = partial(Input, scope=Scope.SHIP)
_member = partial(Input, scope=Scope.MEMBER)

FREEBOARD_LENGTH = _ship(
    "Freeboard length (m)", help="Under the Load Line Convention.", low=24, high=500
)
FORECASTLE = _ship("Forecastle", help="Whether a forecastle is fitted as UR S28 asks.", kind=bool)
SPEED = _ship("Speed (kn)", help="The greatest, at the summer load line.", low=1, high=50)

HATCH_ELEMENT = _member(
    "Hatch element",
    help="Asks for the scantlings that the loads on a hatch require.",
    kind=str,
    choices=(
        *("top plating", "bottom plating", "skirt plate", "cover stiffener", "girder web"),
        *("coaming plate", "coaming stiffener", "coaming stay"),
    ),
)
HATCH_X = _member(
    "Hatch x (m)", help="Its middle, from the aft end of the rule length.", low=0, high=500
)
POSITION = _member(
    "Hatch position",
    help="Under the Load Line Convention, raised if it is a superstructure's height further up.",
    kind=str,
    choices=POSITIONS,
)
STRESS_RATIO = _member(
    "Plate stress ratio",
    help="The top plating's stress as a girder's flange, over the allowable. 1 if not known.",
    low=0,
    high=1.5,
)
COVER_CARGO = _member("Cover cargo (kN/m2)", help="Uniform and static. Blank for none.", low=0)
COVER_PRESSURE = _member(
    "Cover pressure (kN/m2)", help="Static plus dynamic, from cargo or ballast.", low=0
)
ENDS = _member(
    "Stiffener ends",
    help="Simply supported if either end is, or is sniped.",
    kind=str,
    choices=("clamped", "simply supported"),
)
FACE = _member(
    "Hatch face",
    help="Which side of the hatch it is on, the foremost front being that of No. 1 hatch.",
    kind=str,
    choices=FACES,
)
HEIGHT = _member(
    "Height above load line (m)", help="Of the middle of the plate or stiffener.", low=0, high=60
)
BREADTH_RATIO = _member(
    "Coaming breadth ratio", help="The coaming's breadth over the deck's there.", low=0, high=1
)
STAY_FLANGE = _member(
    "Stay flange welded",
    help="Whether the stay's flange has a full penetration weld to the deck, and support below.",
    kind=bool,
)

VERTICAL = _member("Vertical stiffener", help="Whether it runs up and down.", kind=bool)
SLAMMING = _member(
    "Slamming pressure (kN/m2)", help="Asks for the scantlings of the flat bottom forward.", low=0
)
INTERMEDIATE = _member(
    "Intermediate longitudinals",
    help="Whether any lie between the ordinary stiffeners.",
    kind=bool,
)
PANEL_DEPTH = _member(
    "Web panel depth (m)",
    help="Of a floor or girder, between horizontal supports.",
    low=0.1,
    high=8,
)
PANEL_LENGTH = _member(
    "Web panel length (m)", help="Of a floor or girder, between vertical supports.", low=0.1, high=8
)
OPENING_LENGTH = _member("Opening length (mm)", help="Its major diameter.", low=10, high=5000)
SLOT = _member(
    "Slot depth (mm)", help="Of a floor's unreinforced slots; 0 if none.", low=0, high=1000
)
FENDER_ZONE = _member(
    "Fender zone",
    help="Side shell in the cargo area, from the normal ballast draught to a quarter of the "
    "scantling draught (at least 2.2 m) above it. Asks for CSR-BC's least thickness.",
    kind=bool,
)

INPUTS: tuple[Input, ...] = tuple(
    declared for declared in list(globals().values()) if isinstance(declared, Input)
)
