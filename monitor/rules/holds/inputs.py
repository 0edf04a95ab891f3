"""What the rules for a flooded hold need to know."""

from functools import partial

from monitor.vocabulary.inputs import Input, Scope

_ship = partial(Input, scope=Scope.SHIP)
_space = partial(Input, scope=Scope.SPACE)
_member = partial(Input, scope=Scope.MEMBER)

FREEBOARD = _ship(
    "Freeboard type",
    help="Under the Load Line Convention.",
    kind=str,
    choices=("B", "B-60", "B-100", "A"),
)
DENSITY = _ship(
    "Greatest cargo density (t/m3)",
    help="Of bulk cargo. If blank, the rules give 3.0 for iron ore.",
    low=1,
    high=8,
)
REPOSE = _ship(
    "Angle of repose (deg)",
    help="If blank, the rules give 35 for ore, and 25 (cement) is taken for light cargo.",
    low=0,
    high=60,
)
LIGHT_CARGO = _ship(
    "Light cargo in alternate holds",
    help="Whether cargo below 1.78 t/m3 may be carried in non-homogeneous loading. For S18.",
    kind=bool,
)
DRAUGHT_REDUCTION = _ship(
    "Load line reduction (m)",
    help="S19: how far the assigned load line lies below the permissible one. Blank for none.",
    low=0,
    high=10,
)

FLOODING_RULE = _space(
    "Hold loading rule",
    help="Asks for the hold's allowable loading. S22 is for the foremost hold of an S19 ship.",
    kind=str,
    choices=("S20", "S22"),
)
LENGTH = _space("Hold length (m)", help="Between its bulkheads.", low=3, high=100)
BREADTH = _space(
    "Hold breadth (m)", help="Mean breadth. If blank, the ship's breadth.", low=3, high=100
)
DOUBLE_BOTTOM = _space("Double bottom height (m)", help="In the hold.", low=0.3, high=8)
HOPPER_HEIGHT = _space("Hopper height (m)", help="Above the baseline.", low=0.3, high=30)
HOPPER_BREADTH = _space("Hopper breadth (m)", help="Of one hopper tank.", low=0, high=25)
STOOL_VOLUME = _space(
    "Lower stool volume (m3)",
    help="In the hold, above the inner bottom; 0 if there is no stool.",
    low=0,
    high=10_000,
)
HOMOGENEOUS = _space(
    "Homogeneous cargo (t)",
    help="The hold's greatest cargo in homogeneous loading, from the loading manual.",
    low=0,
    high=100_000,
)
ALTERNATE = _space(
    "Alternate cargo (t)",
    help="The hold's greatest cargo in non-homogeneous loading; 0 if it is then empty, or the "
    "ship never loads so.",
    low=0,
    high=100_000,
)
INTACT = _space(
    "Intact hold limit (t)",
    help="The design loading when intact. If blank, the greater of the two cargoes.",
    low=1,
    high=100_000,
)
CAPACITY = _space("Hold capacity (m3)", help="Up to the deck. For light cargo under S18.", low=100)
HOLD_TOP = _space(
    "Hold top (m)", help="The deck at the centreline, above the baseline.", low=3, high=60
)
FLOORS = _space(
    "Floors between stools",
    help="The number in the hold, without those under a stool.",
    low=1,
    high=100,
)
FLOOR_SPACING = _space("Floor spacing (m)", help="The mean, if it varies.", low=0.3, high=10)
BETWEEN_HOPPERS = _space(
    "Breadth between hoppers (m)", help="Of the double bottom (B_DB).", low=2, high=80
)
BETWEEN_OPENINGS = _space(
    "Breadth between openings (m)",
    help="B_DB,h: between the floors' openings next to the two hoppers.",
    low=1,
    high=80,
)
LONGITUDINAL_SPACING = _space(
    "Longitudinal spacing (m)", help="In the double bottom, next to the hoppers.", low=0.2, high=1.5
)

STRAKE_FOOT = _member(
    "Strake foot (m)",
    help="Above the baseline. With Rule S18 or S19, it asks for t_net from the loads.",
    low=0,
    high=60,
)
STRAKE_TOP = _member("Strake top (m)", help="Above the baseline.", low=0, high=60)
PLATE = _member(
    "Corrugation plate",
    help="Which plate of a built-up corrugation it is. Blank if it is both.",
    kind=str,
    choices=("flange", "web"),
)
# What describes a whole bulkhead may stand on any one of its strakes.
FLANGE = _member("Corrugation flange (m)", help="Its width, a.", low=0.1, high=3)
WEB = _member("Corrugation web (m)", help="Its width, c.", low=0.1, high=3)
ANGLE = _member("Corrugation angle (deg)", help="Of the web to the flange.", low=20, high=90)
SPAN = _member("Corrugation span (m)", help="As in Figures 2a and 2b of S18.", low=2, high=40)
STOOL_HEIGHT = _member(
    "Lower stool height (m)", help="Mean, above the inner bottom; 0 if none.", low=0, high=15
)
STOOL_SLOPE = _member(
    "Stool top slope (deg)", help="0 if it is level, or there is no stool.", low=0, high=80
)
BRACKETED = _member(
    "Webs bracketed",
    help="Whether brackets below the stool top support the corrugation's webs.",
    kind=bool,
)
FOOT_PLATES = _member(
    "Foot plates",
    help="What is fitted at the corrugation's foot, and effective as the rule defines it.",
    kind=str,
    choices=("none", "shedders", "gussets"),
)
FOOT_HEIGHT = _member("Foot plate height (m)", help="Of the shedders or gussets.", low=0.1, high=4)
FOOT_THICKNESS = _member(
    "Foot plate net thickness (mm)", help="Of the shedders or gussets.", low=1, high=60
)
SHEDDER_GRADE = _member("Shedder grade", help="The steel of the shedder plates, for S19.", kind=str)
GUSSET_WIDTH = _member("Gusset width (m)", help="Of one gusset plate (s_gu).", low=0.1, high=5)

SUPPORTS = _member(
    "Carries hold",
    help="On a floor's panel at the hopper, or a girder's at the stool: the hold above, by name.",
    kind=str,
)
ENDS = _member(
    "Ends carried",
    help="How many ends of floors or girders the member stands for, on its own side.",
    low=1,
    high=100,
)
OPENING = _member(
    "Opening height (mm)", help="In the floor's or girder's outermost bay; 0 if none.", low=0
)
REINFORCED = _member(
    "Opening reinforced", help="Whether class accepts it as reinforced. Blank for no.", kind=bool
)
BESIDE_STOOL = _member(
    "Next to stool", help="Whether it is the hold's first or last floor.", kind=bool
)

INPUTS: tuple[Input, ...] = tuple(
    declared for declared in list(globals().values()) if isinstance(declared, Input)
)
