"""Where to cut along a strake or a stiffener. Every number here is a frame number."""

import math
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

from monitor.condition.sections import GIRDER_SPANS
from monitor.vocabulary.locations import NEAR_FRAMES

# Our own allowances, after usual yard practice.
MARGIN_FRAMES = 1  # of steel cut out on each side of a reading
BUTT_FRAMES = 2  # a crop that ends this near a butt runs on to it
JOIN_FRAMES = 3  # no shorter piece of old steel is left between two inserts
SPEAKS_FRAMES = NEAR_FRAMES  # a reading tells of the steel this far from it
PLATE_FRAMES = 24  # a reading that may lie anywhere on more than this tells of no butt

# UR Z10.4 Annex III, Appendix 3, 4.2
REPAIR_RULE = "IACS UR Z10.4 Annex III, Appendix 3, 4.2"
TAPER_SHARE = 0.15


class Stretch(NamedTuple):
    aft: float
    fore: float

    @property
    def frames(self) -> float:
        return self.fore - self.aft

    def holds(self, other: "Stretch") -> bool:
        return self.aft <= other.aft and other.fore <= self.fore

    def overlaps(self, other: "Stretch") -> bool:
        return (self.aft < other.fore and other.aft < self.fore) or self.holds(other)

    def within(self, other: "Stretch") -> "Stretch":
        return Stretch(max(self.aft, other.aft), min(self.fore, other.fore))

    def widened(self, frames: float) -> "Stretch":
        return Stretch(self.aft - frames, self.fore + frames)


# All of a member whose frames are not known.
WHOLE = Stretch(-math.inf, math.inf)


class Steel(IntEnum):
    SOUND = 0
    CORRODED = 1  # substantially
    FAILING = 2  # now, or by the end of the plan


class Reading(NamedTuple):
    at: Stretch  # it lies somewhere in here
    framed: bool  # its report gave the frames, and not only an end of the plate, or nothing
    steel: Steel
    member: Stretch

    @property
    def around(self) -> Stretch:
        """The whole frame spaces that surely take it in."""
        if not self.framed:
            return self.at
        spaces = Stretch(math.floor(self.at.aft), math.ceil(self.at.fore))
        return spaces.widened(MARGIN_FRAMES).within(self.member)

    @property
    def speaks_for(self) -> Stretch | None:
        if self.framed:
            return self.at.widened(SPEAKS_FRAMES)
        return self.at if self.at.frames <= PLATE_FRAMES else None


def crops(
    butts: Sequence[float], readings: Sequence[Reading], needed: Iterable[Stretch] = ()
) -> list[Stretch]:
    """The shortest inserts that take in each failing reading and each `needed` stretch.

    `butts` are in order, with the run's two ends. The readings are those of the whole run.
    """
    found = sorted([*needed, *(one.around for one in readings if one.steel is Steel.FAILING)])
    corroded = [one for one in readings if one.steel is Steel.CORRODED]
    while True:
        grown = _joined(_to_butts(_past(crop, corroded), butts) for crop in found)
        if grown == found:
            return found
        found = grown


def _past(crop: Stretch, corroded: Sequence[Reading]) -> Stretch:
    """No butt is made on substantially corroded steel."""
    aft, fore = crop
    for reading in corroded:
        if (told := reading.speaks_for) is None:
            continue
        if told.aft <= crop.aft <= told.fore:
            aft = min(aft, reading.around.aft)
        if told.aft <= crop.fore <= told.fore:
            fore = max(fore, reading.around.fore)
    return Stretch(aft, fore)


def _to_butts(crop: Stretch, butts: Sequence[float]) -> Stretch:
    aft = max((at for at in butts if crop.aft - BUTT_FRAMES <= at <= crop.aft), default=crop.aft)
    fore = min(
        (at for at in butts if crop.fore <= at <= crop.fore + BUTT_FRAMES), default=crop.fore
    )
    return Stretch(aft, fore)


def _joined(stretches: Iterable[Stretch], gap: float = JOIN_FRAMES) -> list[Stretch]:
    joined: list[Stretch] = []
    for one in sorted(stretches):
        if joined and one.aft <= joined[-1].fore + gap:
            joined[-1] = Stretch(joined[-1].aft, max(joined[-1].fore, one.fore))
        else:
            joined.append(one)
    return joined


def united(stretches: Iterable[Stretch]) -> list[Stretch]:
    return _joined(stretches, 0)


def without(crop: Stretch, taken: Iterable[Stretch]) -> list[Stretch]:
    """What is left of a crop."""
    left = [crop]
    for other in taken:
        sides = (Stretch(-math.inf, other.aft), Stretch(other.fore, math.inf))
        left = [rest for one in left for side in sides if (rest := one.within(side)).frames > 0]
    return left


def for_the_girder(sections: Stretch, span_frames: float, member: Stretch) -> Stretch:
    """Two web-frame spacings about the sections, moved along if the member ends sooner.

    It also takes in every reading that counts as in way of them.
    """
    least = math.ceil(round(GIRDER_SPANS * span_frames, 2))
    aft, fore = Stretch(math.floor(sections.aft), math.ceil(sections.fore)).widened(SPEAKS_FRAMES)
    lacking = max(least - (fore - aft), 0)
    aft, fore = aft - lacking // 2, fore + lacking - lacking // 2
    if aft < member.aft:
        fore = max(fore, member.aft + least)
    if fore > member.fore:
        aft = min(aft, member.fore - least)
    return Stretch(aft, fore).within(member)


def reach(crop: Stretch, member: Stretch, sound: Sequence[Reading]) -> Stretch:
    """How far the wastage may run: to the next sound reading each way, or the member's end.

    An end with a sound reading close beyond it is closed, and stays where it is.
    """
    placed = [one for one in sound if one.at != member]
    behind = [one.at for one in placed if one.at.fore <= crop.aft]
    ahead = [one.at for one in placed if one.at.aft >= crop.fore]
    aft = max([member.aft, *(at.aft for at in behind)])
    fore = min([member.fore, *(at.fore for at in ahead)])
    return Stretch(
        aft if crop.aft - aft > SPEAKS_FRAMES else crop.aft,
        fore if fore - crop.fore > SPEAKS_FRAMES else crop.fore,
    )


def needs_taper(insert_mm: float, beside_mm: float) -> bool:
    step_mm = abs(insert_mm - beside_mm)
    return round(step_mm - TAPER_SHARE * min(insert_mm, beside_mm), 6) > 0
