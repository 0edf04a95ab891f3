"""What the corrections of ClassNK Part C Ch 15 need to know."""

from functools import partial

from monitor.girder.corrections.formulae import ARRANGEMENTS
from monitor.vocabulary.inputs import Input, Scope

_section = partial(Input, scope=Scope.SECTION)
_SIGNED = "In one alternate loading: downward loads summed from aft are positive."

AFT_FORCE = _section("SWSF at aft bulkhead (kN)", help=_SIGNED)
FORE_FORCE = _section("SWSF at fore bulkhead (kN)", help=_SIGNED)
TOPSIDE = _section("Topside ballast (kN)", help="Over this hold in that loading; 0 if none.", low=0)
PLACE = _section("Place in hold", help="0 at the aft bulkhead, 1 at the fore one.", low=0, high=1)
HOLD_LENGTH = _section("Hold length (m)", help="Between the stools' toes.", low=3, high=100)
GIRTH = _section(
    "Hopper girth (m)",
    help="Of one hopper tank, measured round its slope, girder and shell.",
    low=1,
    high=100,
)
HOPPER_BREADTH = _section("Hopper breadth (m)", help="Of one hopper tank.", low=0.5, high=25)
HOPPER_HEIGHT = _section("Hopper height (m)", help="Above the keel.", low=0.3, high=30)
GIRDER = _section("Double bottom height (m)", help="The centre girder's depth.", low=0.3, high=8)

ARRANGEMENT = _section(
    "Bulkhead arrangement",
    help="A: a centre bulkhead. B: two bulkheads. C: a double side. D: C with A. E: C with B.",
    kind=str,
    choices=ARRANGEMENTS,
)
FLOORS = _section(
    "Floors from mid-tank",
    help="The number between the middle of the tank and this section.",
    low=0,
    high=50,
)
CENTRE_TANK = _section(
    "Centre tank half breadth (m)",
    help="From the centreline to its bulkhead (a).",
    low=0.5,
    high=50,
)
WING_TANK = _section("Wing tank breadth (m)", help="Of one wing tank (b).", low=0.5, high=50)
DOUBLE_SIDE = _section(
    "Double side breadth (m)", help="From the shell to the inner hull (c).", low=0.3, high=15
)
_HEAD = "The weight in it and in the double bottom below, as a head of water, less the draught."
CENTRE_HEAD = _section("Centre tank net head (m)", help=_HEAD, low=-40, high=60)
WING_HEAD = _section("Wing tank net head (m)", help=_HEAD, low=-40, high=60)
DOUBLE_SIDE_HEAD = _section("Double side net head (m)", help=_HEAD, low=-40, high=60)
CENTRE_GIRDER = _section(
    "Effective centre girder", help="Whether the double bottom has one.", kind=bool
)
OVER_HOPPER = _section(
    "Breadth over hopper (m)", help="Of the cargo tank beside the double side.", low=0, high=25
)

MAJOR_AXIS = Input(
    "Opening major axis (m)",
    Scope.GEOMETRY,
    "Of an unreinforced opening in this plate, for its buckling under UR S11.",
    low=0,
    high=20,
)
DIRECTION = Input(
    "Opening direction",
    Scope.GEOMETRY,
    "The direction of the opening's major axis. When blank, along the panel's shorter side, "
    "which is stricter.",
    str,
    ("fore and aft", "across"),
)

INPUTS: tuple[Input, ...] = tuple(
    declared for declared in list(globals().values()) if isinstance(declared, Input)
)
