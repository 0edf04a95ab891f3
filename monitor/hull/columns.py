"""The tables of a ship model, and their columns. A heading is also a stored key: never rename."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from monitor.vocabulary.profiles import PROFILE_EXAMPLES
from monitor.vocabulary.terms import Category, SpaceType

BOTH_SIDES = "P/S"
FROM_AFT, FROM_FORWARD, BY_FRAMES = "from aft", "from forward", "by frames"
BY_MIDDLE = "by middle frame"
LOWEST_FRAME, HIGHEST_FRAME = -100, 2000


class Kind(StrEnum):
    TEXT = "text"
    NUMBER = "number"
    WHOLE = "whole"


@dataclass(frozen=True)
class Column:
    """A text column with `choices` takes no other, unless it is `open`."""

    heading: str
    help: str
    kind: Kind = Kind.TEXT
    low: float = 0.0
    high: float = 0.0
    choices: tuple[str, ...] = ()
    open: bool = False


def _number(heading: str, low: float, high: float, help: str) -> Column:
    return Column(heading, help, Kind.NUMBER, low, high)


def _frame(heading: str, help: str) -> Column:
    return _number(heading, LOWEST_FRAME, HIGHEST_FRAME, help)


FRAME_FROM = _frame("Frame from", "The aftmost frame for which the row holds.")
FRAME_TO = _frame("Frame to", "The foremost frame for which the row holds.")
SPACING = _number("Spacing (mm)", 100, 10_000, "The distance from one frame to the next.")
X = _number("x (m)", -50, 550, "Forward of the aft end of the rule length.")
TO_CHECK = Column("To check", "What is only a guess in this row. Clear it once you have checked.")

SPACE = Column("Space", "Such as No.1 hold. A panel names all of a series without the number.")
TYPE = Column("Type", "What the space holds.", choices=tuple(map(str, SpaceType)))

SECTION = Column("Section", "A transverse section at which the hull girder is judged.")
FRAME = _frame("Frame", "Where the section is cut. When blank, at x, or else at mid-length.")
SPAN = _number("Span (m)", 0.1, 50, "The spacing of the web frames.")
SWBM_HOG = _number("SWBM hog (kNm)", 0, 1e9, "Permissible at sea, in still water.")
SWBM_SAG = _number("SWBM sag (kNm)", -1e9, 1e9, "Permissible at sea, in still water; negative.")
SWSF = _number("SWSF (kN)", -1e8, 1e8, "Permissible at sea, in still water.")
APPROVED_DECK = _number("Approved Z deck (m3)", 1e-3, 500, "As built, from the midship drawing.")
APPROVED_BOTTOM = _number("Approved Z bottom (m3)", 1e-3, 500, APPROVED_DECK.help)

CORNER = Column("Corner", "A point of the section where plating ends, meets or turns.")
Y = _number("y (m)", -100, 100, "The distance to port of the centreline.")
Z = _number("z (m)", -100, 100, "Above the baseline.")

PANEL = Column("Panel", "A flat or curved run of plating between two corners.")
FROM_CORNER = Column("From corner", "Strakes and stiffeners are counted from here.")
TO_CORNER = Column("To corner", "Where the panel ends.")
RADIUS = _number("Radius (m)", 0.01, 500, "The radius of a curved panel, which bulges outboard.")
PLATING = Column("Plating", "A name for panels whose strakes run on from one to the next: Shell.")
CATEGORY = Column(
    "Category", "What rule tables call it.", choices=tuple(map(str, Category)), open=True
)
SIDE = Column(
    "Side", "When blank, P/S; but C on the centreline.", choices=("P", "S", "C", BOTH_SIDES)
)
SPACE_1 = Column("Space 1", "The space on one face, which is the stiffeners' face.")
SPACE_2 = Column("Space 2", "The space on the other face, Sea or Atmosphere.")
AS_BUILT = _number("As-built (mm)", 1, 999, "The plate's thickness.")
GRADE = Column("Grade", "Such as A, AH32 or DH36.")
STRAKES = Column(
    "Strakes",
    "How many strakes of equal breadth it has, unless Strakes has rows for it.",
    Kind.WHOLE,
    1,
    60,
)
FRAME_SPACING = _number("Frame spacing (m)", 0.1, 50, "Only for transversely framed plating.")
BUTTS = Column("Butts", "Frames: '49, 63, 80', 'every 14 from 35' or 'none'. Blank: at bulkheads.")
NUMBERED = Column(
    "Numbered", "How the lengths are named.", choices=(FROM_AFT, FROM_FORWARD, BY_FRAMES, BY_MIDDLE)
)
FIRST_PLATE = Column("First plate", "The number of the first plate, if not 1.", Kind.WHOLE, 0, 999)

STRAKE = Column("Strake", "Its name. Its plates add their numbers: Deck A 7.")
BREADTH = _number("Breadth (m)", 0.01, 100, "Strakes with none share the rest equally.")

RUN = Column("Run", "'8 at 800 mm'; 'at 800 mm' to the panel's end; or '8', evenly spaced.")
FIRST_AT = _number("First at (mm)", 0, 100_000, "From the panel's start. Blank: one spacing on.")
PROFILE = Column("Profile", f"In mm, like {PROFILE_EXAMPLES}.")
FACING = Column(
    "Facing",
    "Where the webs point. When blank, as is usual for the panel's category.",
    choices=("up", "down", "inboard", "outboard", "port", "starboard"),
)
SERIES = Column("Series", "The name before the number. When blank, the panel's name and L.")
FIRST_NUMBER = Column("First number", "When blank, the series counts on.", Kind.WHOLE, 0, 999)

TRANSVERSE = Column("Transverse", "Its name. The frame is added, or takes the place of a #.")
AT_FRAMES = Column("At frames", "'35, 65, 95', 'every 4' or 'every fourth frame from 36 to 210'.")
OUTLINE = Column("Outline", "The corners round a plate, or the two ends of a frame, with commas.")
LENGTH = _number("Length (m)", 0.01, 500, "When blank, as the model draws it.")
MODEL_MEMBER = Column("Model member", "One member, by the name that the model gives it.")


@dataclass(frozen=True, eq=False)
class Table:
    """With `further`, it also takes the other columns of Members and Geometry, or of its own
    plain sheet, and hands them on to what it makes."""

    title: str
    help: str
    needed: tuple[Column, ...]  # as headings
    columns: tuple[Column, ...]
    further: bool = True

    @cached_property
    def by_heading(self) -> dict[str, Column]:
        return {column.heading: column for column in self.columns}


_ALONG = (FRAME_FROM, FRAME_TO, TO_CHECK)
_PLATES = (BUTTS, NUMBERED, FIRST_PLATE, FRAME_SPACING, SIDE)
_AGAIN = "Give a name again, with frames, for what differs there."

FRAMES = Table(
    "Frames",
    "A row for each spacing, from aft. Frame 0 is at x = 0, unless a row gives the x of its start.",
    (FRAME_FROM, FRAME_TO, SPACING),
    (FRAME_FROM, FRAME_TO, SPACING, X, TO_CHECK),
    further=False,
)
SPACES = Table(
    "Spaces",
    "Holds and tanks, with their frames. Sea and Atmosphere need no row.",
    (SPACE, TYPE),
    (SPACE, TYPE, *_ALONG),
)
SECTIONS = Table(
    "Sections",
    "Where the hull girder is cut. Panels with no frames of their own hold over these frames.",
    (SECTION,),
    (
        *(SECTION, FRAME, FRAME_FROM, FRAME_TO, X, SPAN, SWBM_HOG, SWBM_SAG, SWSF),
        *(APPROVED_DECK, APPROVED_BOTTOM, TO_CHECK),
    ),
)
CORNERS = Table(
    "Corners",
    f"The points of the port half. {_AGAIN}",
    (CORNER, Y, Z),
    (CORNER, Y, Z, *_ALONG),
    further=False,
)
PANELS = Table(
    "Panels",
    f"Plating from corner to corner. Its strakes take what they leave blank from here. {_AGAIN}",
    (PANEL, FROM_CORNER, TO_CORNER),
    (
        *(PANEL, AS_BUILT, GRADE, STRAKES, FROM_CORNER, TO_CORNER, RADIUS, CATEGORY),
        *(SPACE_1, SPACE_2, PLATING, *_PLATES, *_ALONG),
    ),
)
STRAKE_ROWS = Table(
    "Strakes",
    f"In order from the start of their panel, or of their plating. {_AGAIN}",
    (PANEL, STRAKE),
    (PANEL, STRAKE, BREADTH, AS_BUILT, GRADE, CATEGORY, SPACE_1, SPACE_2, *_PLATES, *_ALONG),
)
STIFFENERS = Table(
    "Stiffeners",
    "Runs of longitudinals, in order along a panel, or along each of several named with commas. "
    "A row with frames and no run gives what differs there.",
    (PANEL, RUN),
    (
        *(PANEL, PROFILE, GRADE, RUN, FIRST_AT, FACING, SERIES, FIRST_NUMBER, SPACE_1),
        *(BUTTS, NUMBERED, *_ALONG),
    ),
)
TRANSVERSES = Table(
    "Transverses",
    f"Floors, frames and bulkheads, each given once for all its frames. {_AGAIN}",
    (TRANSVERSE, AT_FRAMES),
    (
        *(TRANSVERSE, AS_BUILT, PROFILE, GRADE, AT_FRAMES, OUTLINE, CATEGORY, SPACE_1, SPACE_2),
        *(SIDE, LENGTH, BREADTH, *_ALONG),
    ),
)
EXCEPTIONS = Table(
    "Exceptions",
    "What differs for one member, or for one side of it.",
    (MODEL_MEMBER, SIDE),
    (
        *(MODEL_MEMBER, SIDE, AS_BUILT, PROFILE, GRADE, CATEGORY, SPACE_1, SPACE_2),
        *(LENGTH, BREADTH, TO_CHECK),
    ),
)
TABLES = (
    *(FRAMES, SPACES, SECTIONS, CORNERS, PANELS),
    *(STRAKE_ROWS, STIFFENERS, TRANSVERSES, EXCEPTIONS),
)
