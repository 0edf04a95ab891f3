"""Where on its member a reading, a defect, a finding or a repair lies."""

import math
import re
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import pandas as pd

# Our own allowance, for a part's verdict and the hull girder alike: about one web-frame spacing.
NEAR_FRAMES = 3
# Before a space that a file gives as its member's Space 1. Such a space locates a reading only if
# that part has been gauged in another one too, which no one file can tell.
FACING = "facing: "

# In the order in which they are written: "upper aft".
POSITIONS = {
    "upper": "upper|upr|top",
    "lower": "lower|lwr|low|bottom|btm",
    "middle": "mid(?:dle)?(?:[ -]?(?:length|span|height))?",
    "forward": r"forward|forwd|fw'?d|f'wd|ford|fore",
    "aft": r"aft|after(?=\W*(?:end|part|\d|$))",
}
POSITION_WORD = re.compile(
    r"(?<![^\W\d])(?:"
    + "|".join(f"(?P<{word}>{spellings})" for word, spellings in POSITIONS.items())
    + r")(?:[ .-]*(?:end|part))?(?![^\W\d])",
    re.IGNORECASE,
)
# "5th forward" says which plate of a strake is meant, and nothing of where on that plate.
_STRUCTURE = re.compile(r"(?:tank[ -]top|(?:inner|double|outer|flat)[ -]bottom)\W*$", re.IGNORECASE)
_ORDINAL = re.compile(r"\d ?(?:st|nd|rd|th)\W*$", re.IGNORECASE)


class Location(NamedTuple):
    """With no field it is unplaced. Its fields are also the columns `tables.LOCATION`."""

    at_frame_from: float = math.nan
    at_frame_to: float = math.nan
    at_section: str = ""  # a transverse section's number, where no frame is given
    at_space: str = ""  # the tank or hold
    at_side: str = ""  # P or S, of a centre member
    at_position: str = ""  # words of POSITIONS
    at_spot: str = ""  # whatever else the report said, in lower case

    @classmethod
    def of(cls, row: Any) -> "Location":
        return cls(*(getattr(row, name) for name in cls._fields))

    @property
    def frames(self) -> str:
        first, last = self.at_frame_from, self.at_frame_to
        if math.isnan(first):
            return ""
        return (
            f"Fr.{first:g}" if first == last else f"Fr.{first:g}{'-' if last >= 0 else '~'}{last:g}"
        )

    @property
    def point(self) -> str:
        """As a Point that reads back as this location, but for its space."""
        section = f"Section {self.at_section}" * bool(self.at_section)
        side = {"P": "port", "S": "starboard"}.get(self.at_side, "")
        said = (self.frames, section, side, self.at_position, self.at_spot)
        return ", ".join(filter(None, said))

    def __str__(self) -> str:
        point = f"point {self.point}" if self.point == self.at_spot != "" else self.point
        return ", ".join(filter(None, [self.at_space, point]))


UNPLACED = Location()


def location_words(rows: "pd.DataFrame") -> list[str]:
    """For users: each row's location, or blank if it is unplaced."""
    columns = (rows[name].tolist() for name in Location._fields)
    return [str(Location(*fields)) for fields in zip(*columns, strict=True)]


def extent_words(repairs: "pd.DataFrame") -> list[str]:
    """For repairs that have their `location` in words: `Fr.78-82, 3 m long`, or `whole part`."""
    said = []
    for where, length_m, breadth_m in repairs[["location", "length_m", "breadth_m"]].to_numpy():
        sizes = [
            f"{size:g} m {way}"
            for size, way in ((length_m, "long"), (breadth_m, "wide"))
            if size > 0
        ]
        said.append(", ".join(filter(None, [where, *sizes])) or "whole part")
    return said


def position_of(*words: str) -> str:
    """Words of POSITIONS as one position. Two ends keep their order, the wider one first."""
    rank = {"upper": 0, "lower": 0, "middle": 1, "forward": 2, "aft": 2}
    return " ".join(sorted(dict.fromkeys(" ".join(words).split()), key=rank.__getitem__))


def position_at_end(name: str) -> str:
    """`forward` of `Deck plate 2 (fwd)`; blank if the name ends otherwise."""
    words: list[str] = []
    for found in reversed(list(POSITION_WORD.finditer(name))):
        before, after = name[: found.start()], name[found.end() :]
        if re.search(r"\w", after) or not re.search(r"\w", before):
            break
        if _ORDINAL.search(before) or _STRUCTURE.search(name):
            break
        words.insert(0, found.lastgroup or "")
        name = before
    return position_of(*words)
