"""The five rules played by hand, on a dictionary keyed by where each reading truly lies.

It shares no code with the product. A location is (frame or None, end or spot or "").
"""

from dataclasses import dataclass

AS_BUILT_MM, RENEWAL_MM, SUBSTANTIAL_MM = 12.0, 9.6, 10.2
UNPLACED = (None, "")


@dataclass(frozen=True)
class Reading:
    day: int
    member: str
    location: tuple
    value: object  # a thickness, "holed", "no access" or "renewed"


@dataclass(frozen=True)
class Insert:
    day: int
    member: str
    frames: tuple | None  # None renews the whole member


def in_force(events):
    """By member and location: (day, thickness or None, holed). An insert's location is its frames.

    On one day, steel is gauged first and renewed after.
    """
    state, ever_gauged = {}, set()
    for event in sorted(events, key=lambda it: (it.day, isinstance(it, Insert))):
        own = state.setdefault(event.member, {})
        if isinstance(event, Insert):
            for location in list(own):
                frame = location[0]
                ends = frame if isinstance(frame, tuple) else (frame, frame)
                if not event.frames or (
                    frame and event.frames[0] <= ends[0] <= ends[1] <= event.frames[1]
                ):
                    del own[location]
            if not event.frames or event.member in ever_gauged:
                own[event.frames, "insert"] = (event.day, AS_BUILT_MM, False)
        elif event.value == "holed":
            own[event.location] = (*own.get(event.location, (event.day, None))[:2], True)
        elif event.value != "no access":
            ever_gauged.add(event.member)
            new = event.value == "renewed"
            own[event.location] = (event.day, AS_BUILT_MM if new else event.value, False)
    return state


def verdict(own):
    """One member's lowest thickness and status."""
    lowest_mm = min((mm for _, mm, _ in own.values() if mm), default=None)
    if any(holed for *_, holed in own.values()) or (lowest_mm and lowest_mm < RENEWAL_MM):
        return lowest_mm, "renew"
    if lowest_mm is None:
        return None, "not_gauged"
    return lowest_mm, "substantial" if lowest_mm < SUBSTANTIAL_MM else "acceptable"


def at_frame(own, frame):
    """The thickness that the hull girder takes, for a member gauged only at frames."""
    there = own.get((frame, ""), (0, None))[1]
    spans = [it for it, word in own if word == "insert" and (not it or it[0] <= frame <= it[1])]
    return there or (AS_BUILT_MM if spans else None)
