"""The five rules played by hand, on a dictionary keyed by where each reading truly lies.

It shares no code with the product. A location is (frame or None, end or spot or hold or "").
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

AS_BUILT_MM, RENEWAL_MM, SUBSTANTIAL_MM = 12.0, 9.6, 10.2
UNPLACED = (None, "")
HOLDS = [(None, "Hold 1"), (None, "Hold 2")]


@dataclass(frozen=True)
class Reading:
    day: int
    member: str
    location: tuple
    value: object  # a thickness, the spots of a point, "holed", "no access" or "renewed"


@dataclass(frozen=True)
class Insert:
    day: int
    member: str
    frames: tuple | None  # None renews the whole member


class Known(NamedTuple):
    mm: float | None = None
    holed: bool = False
    beside: bool = False  # it tells of the steel beside any insert


def in_force(events):
    """By member and location, what is Known. An insert's location is its frames.

    On one day, steel is gauged first and renewed after.
    """
    state, ever_gauged, patched = {}, set(), {}
    marks = {(it.day, it.member, it.location[1]) for it in events if _is_mark(it)}
    holds = {(it.member, it.location) for it in events if getattr(it, "location", 0) in HOLDS}
    for event in sorted(events, key=lambda it: (it.day, isinstance(it, Insert))):
        own, patches = state.setdefault(event.member, {}), patched.setdefault(event.member, set())
        if getattr(event, "location", 0) in HOLDS and any(
            (event.member, hold) not in holds for hold in HOLDS
        ):
            event = replace(event, location=UNPLACED)  # its one hold says nothing of where
        if isinstance(event, Insert):
            for location in [it for it in own if _inside(it, event.frames)]:
                del own[location]
            if not event.frames or event.member in ever_gauged:
                own[event.frames, "insert"] = Known(AS_BUILT_MM, beside=not event.frames)
            if event.frames:
                patches.add((event.frames, "insert"))
            else:
                patches.clear()
        elif event.value == "holed":
            own[event.location] = own.get(event.location, Known())._replace(holed=True)
        elif event.value != "no access":
            ever_gauged.add(event.member)
            at, value = event.location, event.value
            ends = {(event.day, event.member, end) for end in ("forward", "aft")} <= marks
            if _is_mark(event):
                # Marked spots, or both ends, may be all of a plate.
                all_new = at[1] in ("1", "2") or (ends and at[1] in ("forward", "aft", "middle"))
                (patches.discard if all_new else patches.add)(at)
            on_patch = at in patches or any(_inside(at, it) for it, by in patches if by == "insert")
            if (None, "insert") in own and not on_patch:
                own[None, "insert"] = Known(AS_BUILT_MM)
            spots = (
                (AS_BUILT_MM,) if _is_mark(event) else value if type(value) is tuple else [value]
            )
            own[at] = Known(round(sum(spots) / len(spots), 6), beside=not on_patch)
    return state


def _is_mark(event):
    return isinstance(event, Reading) and event.value == "renewed"


def _inside(location, frames):
    ends = location[0] if isinstance(location[0], tuple) else (location[0],) * 2
    return not frames or bool(ends[0] and frames[0] <= ends[0] <= ends[1] <= frames[1])


def verdict(own):
    """One member's lowest thickness and status."""
    lowest_mm = min((it.mm for it in own.values() if it.mm), default=None)
    if any(it.holed for it in own.values()) or (lowest_mm and lowest_mm < RENEWAL_MM):
        return lowest_mm, "renew"
    if lowest_mm and lowest_mm < SUBSTANTIAL_MM:
        return lowest_mm, "substantial"
    return lowest_mm, "acceptable" if any(it.beside for it in own.values()) else "not_gauged"


def at_frame(own, frame):
    """The thickness that the hull girder takes, for a member gauged only at frames."""
    there = own.get((frame, ""), Known()).mm
    spans = [it for it, word in own if word == "insert" and (not it or it[0] <= frame <= it[1])]
    return there or (AS_BUILT_MM if spans else None)
