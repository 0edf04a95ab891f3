"""What only the hull-girder rules need to know."""

from monitor.girder.buckling.inputs import INPUTS as BUCKLING_INPUTS
from monitor.girder.torsion.inputs import INPUTS as TORSION_INPUTS
from monitor.vocabulary.inputs import CONTINUOUS as CONTINUOUS
from monitor.vocabulary.inputs import Input, Scope

WATERPLANE = Input(
    "Waterplane coefficient",
    Scope.SHIP,
    "Waterplane area at scantling draught over L x B. For container ships' wave loads (UR S11A).",
    low=0.5,
    high=1.0,
)
BOW_FLARE = Input(
    "Bow flare coefficient",
    Scope.SHIP,
    "f_Bow of UR S11A: deck area less waterplane area forward of 0.8 L, over 0.2 L z_f.",
    low=0.0,
    high=10.0,
)
BUILT_FROM_2002 = Input(
    "Built from July 2002",
    Scope.SHIP,
    "Whether an oil tanker's keel was laid on or after 1 July 2002 (UR Z10 Annex III). "
    "When blank, it follows from the delivery date where that leaves no doubt.",
    bool,
)
DOUBLE_SIDE = Input(
    "Double side",
    Scope.SHIP,
    "Sets the height of collision damage. When blank, yes if the section has an inner hull.",
    bool,
)
COLLISION_HEIGHT = Input(
    "Collision damage height (m)",
    Scope.SHIP,
    "Down from the deck at side. When blank, 0.75 D, or 0.60 D with a double side (unchecked).",
    low=0.0,
    high=60.0,
)
COLLISION_DEPTH = Input(
    "Collision damage depth (m)",
    Scope.SHIP,
    "Inboard from the side. When blank, B/16 (unchecked).",
    low=0.0,
    high=50.0,
)
GROUNDING_HEIGHT = Input(
    "Grounding damage height (m)",
    Scope.SHIP,
    "Up from the baseline. When blank, B/20, or B/15 for tankers, and at most 2 m (unchecked).",
    low=0.0,
    high=20.0,
)
GROUNDING_BREADTH = Input(
    "Grounding damage breadth (m)",
    Scope.SHIP,
    "Across the bottom. When blank, 0.60 B (unchecked).",
    low=0.0,
    high=100.0,
)

EMPTY_HOLD = Input(
    "Empty hold",
    Scope.SECTION,
    "Whether the section lies in a hold of a BC-A ship that is empty in alternate loading. "
    "When blank, the stricter case (yes) is checked.",
    bool,
)
FULL_LOAD_SAG = Input(
    "SWBM sag full load (kNm)",
    Scope.SECTION,
    "Largest still-water sagging moment in homogeneous full load. For CSR tankers.",
)
HARBOUR_HOG = Input(
    "SWBM hog harbour (kNm)", Scope.SECTION, "Permissible in harbour. For CSR ships.", low=0.0
)
HARBOUR_SAG = Input(
    "SWBM sag harbour (kNm)", Scope.SECTION, "Permissible in harbour. For CSR ships."
)
FLOODED_HOG = Input(
    "SWBM hog flooded (kNm)",
    Scope.SECTION,
    "Permissible when flooded. For bulk carriers.",
    low=0.0,
)
FLOODED_SAG = Input(
    "SWBM sag flooded (kNm)", Scope.SECTION, "Permissible when flooded. For bulk carriers."
)
FLOODED_SHEAR = Input(
    "SWSF flooded (kN)", Scope.SECTION, "Permissible when flooded. For non-CSR bulk carriers."
)
CLASS_MODULUS_DECK = Input(
    "Class minimum Z deck (m3)",
    Scope.SECTION,
    "Class's least deck modulus in service, for a non-CSR ship. One built before July 2002 needs "
    "it once a flange's diminution is over 10%.",
    low=0.0,
)
CLASS_MODULUS_BOTTOM = Input(
    "Class minimum Z bottom (m3)",
    Scope.SECTION,
    "Class's least bottom modulus in service, for a non-CSR ship. One built before July 2002 needs "
    "it once a flange's diminution is over 10%.",
    low=0.0,
)
CHECK_WHIPPING = Input(
    "Check whipping",
    Scope.SHIP,
    "Whether to check a container ship for whipping. When blank, yes where its capacity is given.",
    bool,
)
WHIPPING_CAPACITY = Input(
    "Ultimate moment with lateral loads (kNm)",
    Scope.SECTION,
    "M_U_DB of ClassNK 32.2.8-2, in hogging, as approved on net scantlings. For whipping.",
    low=1000.0,
)

OPENING = Input(
    "Opening (m)",
    Scope.GEOMETRY,
    "Breadth of the openings in this plate that UR S5 deducts from the section.",
    low=0.0,
    high=100.0,
)
SHEAR_FACTOR = Input(
    "Shear thickness factor",
    Scope.GEOMETRY,
    "Projected over developed length of a corrugated longitudinal bulkhead. When blank, 1.",
    low=0.1,
    high=1.0,
)
FRAME_TYPE = Input(
    "Frame type",
    Scope.GEOMETRY,
    "What stiffens transversely framed plating, for its buckling by UR S11. When blank, flat bar.",
    str,
    ("flat bar", "bulb", "angle or tee", "floor"),
)

FLANGE = Input(
    "Hull flange",
    Scope.MEMBER,
    "The flange that the member counts in, for the 10% area test. When blank, its category tells.",
    str,
    ("deck", "bottom", "none"),
)
STRAP = Input(
    "Approved strap",
    Scope.MEMBER,
    "Whether class accepts the member's doubler as a continuous strap (UR Z10 Annex III). "
    "When blank, no: the hull girder cannot then pass by that doubler.",
    bool,
)

INPUTS: tuple[Input, ...] = (
    WATERPLANE,
    BOW_FLARE,
    BUILT_FROM_2002,
    DOUBLE_SIDE,
    COLLISION_HEIGHT,
    COLLISION_DEPTH,
    GROUNDING_HEIGHT,
    GROUNDING_BREADTH,
    EMPTY_HOLD,
    FULL_LOAD_SAG,
    HARBOUR_HOG,
    HARBOUR_SAG,
    FLOODED_HOG,
    FLOODED_SAG,
    FLOODED_SHEAR,
    CLASS_MODULUS_DECK,
    CLASS_MODULUS_BOTTOM,
    CHECK_WHIPPING,
    WHIPPING_CAPACITY,
    OPENING,
    CONTINUOUS,
    SHEAR_FACTOR,
    FRAME_TYPE,
    FLANGE,
    STRAP,
    *BUCKLING_INPUTS,
    *TORSION_INPUTS,
)
