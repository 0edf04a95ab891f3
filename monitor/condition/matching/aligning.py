"""Lay one series beside another, in the way that the least evidence speaks against.

Each way of laying them has a cost, counted in plates that contradict it. The figures are our own.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from monitor.condition.matching.names import Name, Span, overlap
from monitor.condition.matching.one_firm import LONGEST_PLATE_FRAMES
from monitor.condition.matching.series import Item, Series
from monitor.vocabulary.locations import NEAR_FRAMES

_SHIFT = 1.25  # for each plate by which the two would differ on where amidships is
_REVERSED = 1.5  # for a run numbered from its other end
_CERTAIN = 3.0  # for going against a frame, or against a match that already stands
_NEAR = 0.7  # for a butt between two sections that were gauged close together
_CLEAR = 0.5  # the best way must beat the next by this much
_MOST_SHIFT = 2

Pairs = list[tuple[Item, Item]]
Joined = Mapping[Name, Name]  # each matched name, with the one that it stands for


@dataclass(frozen=True)
class Alignment:
    pairs: list[tuple[Name, Name]]  # as built alike
    unlike: list[tuple[Name, Name]]  # abreast, but of other thicknesses
    how: str
    clear: bool  # no other way is nearly as good
    by_position: bool  # frames or plate positions bear it out, whatever the names say
    shifted: bool  # it has the two differ on which plate lies amidships


@dataclass(frozen=True)
class _Way:
    pairs: Pairs
    cost: float
    how: str
    by_position: bool = False
    shifted: bool = False


def align(source: Series, target: Series, joined: Joined, *, wary: bool = False) -> list[Alignment]:
    """The best way, then any that are nearly as good. Empty if no names lie abreast.

    If `wary`, that both call one plate amidships is not evidence enough.
    """
    ways = _of_strakes(source, target) if source.is_strake else _of_runs(source, target)
    weighed = []
    for way in ways:
        fits = [(one.name, other.name, one.name.fits(other.name)) for one, other in way.pairs]
        alike = [(one, other) for one, other, fit in fits if fit]
        unlike = [(one, other) for one, other, fit in fits if fit is False]
        if alike or unlike:
            against = sum(_goes_against(one, other, joined) for one, other, _ in fits)
            cost = way.cost + len({other for _, other in unlike}) + _CERTAIN * against
            weighed.append((cost, alike, unlike, way))
    weighed.sort(key=lambda it: it[0])
    margin = _CLEAR + _SHIFT * wary
    near = [it for it in weighed if it[0] < weighed[0][0] + margin]
    near = near[:1] + [it for it in near[1:] if it[1] != near[0][1]]
    return [
        Alignment(alike, unlike, way.how, len(near) == 1, way.by_position, way.shifted)
        for _, alike, unlike, way in near[:3]
    ]


def _goes_against(one: Name, other: Name, joined: Joined) -> bool:
    held = joined.get(one)
    is_elsewhere = held is not None and held.registered == other.registered
    return is_elsewhere and held is not joined.get(other, other) and not _one_firm(one, held)


def _one_firm(one: Name, other: Name | None) -> bool:
    return other is not None and not other.registered and not one.reports.isdisjoint(other.reports)


def _of_strakes(source: Series, target: Series) -> Iterator[_Way]:
    if source.by_step and target.by_step:
        yield from _by_position(source, target)
    elif _has_plates(source) and (target.registered or _has_plates(target)):
        yield from _by_marks(source, target)
    else:
        pairs = [(one, other) for one in source.items if (other := _at_frames(one, target))]
        yield _Way(pairs, 0, "at the same frames", by_position=True)


def _has_plates(strake: Series) -> bool:
    return any(it.name.form == "TM1" and not it.name.frames for it in strake.items)


def _at_frames(one: Item, target: Series) -> Item | None:
    if target.registered:
        found = [it for it in target.items if overlap(one.frames, it.frames)]
    else:
        found = [it for it in target.items if _apart(one.frames, it.frames) <= NEAR_FRAMES]
        found = found[:1] if len({it.step for it in found}) == 1 else found
    return found[0] if len(found) == 1 else None


def _apart(one: Span, other: Span) -> float:
    return max(one[0] - other[-1], other[0] - one[-1], 0) if one and other else math.inf


def _by_position(source: Series, target: Series) -> Iterator[_Way]:
    """Firms may differ by a plate or two on which one lies amidships."""
    first, last = min(target.by_step), max(target.by_step)
    is_known = not math.isnan(target.amidships)
    amidships = target.amidships if is_known else (first + last) / 2
    reach = _MOST_SHIFT if is_known else last - first + 1
    for shift in range(round(amidships) - reach, round(amidships) + reach + 1):
        steps = [(it, it.step + shift) for it in source.items if it.step is not None]
        pairs = [(it, target.by_step[step]) for it, step in steps if step in target.by_step]
        away = max(abs(shift - amidships) - 0.5, 0)
        cost = _SHIFT * min(2 * away, away + 0.5) if is_known else 0
        is_placed = is_known and cost < _SHIFT / 2
        overruns = target.registered and len(pairs) < len(steps)
        fills = target.registered and not overruns and len(source.by_step) > last - first
        against, crossed = _by_frames(steps, target)
        has_marks = any(one.number is not None for one, _ in pairs)
        same_marks = has_marks and all(one.number == other.number for one, other in pairs)
        how = "by plate position from amidships"
        if is_known and not is_placed:
            how += ", which is taken at another plate"
        # With amidships not known, like marks would be the only evidence, and they are none.
        cost += overruns + against - (same_marks and is_known)
        yield _Way(
            pairs,
            cost,
            how,
            not against and (is_placed or crossed or fills),
            is_known and not is_placed,
        )


def _by_frames(steps: list[tuple[Item, int]], target: Series) -> tuple[float, bool]:
    """What the frames of both cost this way, and whether any bears it out."""
    cost, crossed = 0.0, False
    framed = [(it.frames, it.step) for it in target.items if it.frames and it.step is not None]
    for frames, step in {(it.frames, step) for it, step in steps if it.frames}:
        worst = 0.0
        for other, other_step in set(framed):
            apart = _apart(frames, other)
            if step == other_step:
                is_wrong = apart > (0 if target.registered else LONGEST_PLATE_FRAMES)
                crossed |= not is_wrong
            elif target.registered:
                is_wrong = other[0] < frames[0] <= frames[-1] < other[-1]
            else:
                is_wrong = not apart or (step < other_step) != (frames < other)
                worst = max(worst, _NEAR * (apart <= NEAR_FRAMES))
            worst = max(worst, _CERTAIN * is_wrong)
        cost += worst
    return cost, crossed


def _by_marks(source: Series, target: Series) -> Iterator[_Way]:
    """With no plate positions, nothing favours either end but thicknesses and frames."""
    plates = {it.number: it for it in reversed(target.items) if it.number is not None}
    for how, renumbered in _numberings(source, target):
        pairs = [(it, plates[at]) for it in source.items if (at := renumbered(it)) in plates]
        gaps = [_apart(a.frames, b.frames) for a, b in pairs if a.frames and b.frames]
        against = sum(gap > (0 if target.registered else LONGEST_PLATE_FRAMES) for gap in gaps)
        how += ", as no plate positions are given"
        yield _Way(pairs, _CERTAIN * against, how, bool(gaps) and not against)


def _numberings(
    source: Series, target: Series
) -> Iterator[tuple[str, Callable[[Item], int | None]]]:
    yield "number for number", lambda item: item.number
    own, other = ([it for it in one.by_number if it is not None] for one in (source, target))
    if own and len(other) > 1 and (source.is_strake or max(own) <= max(other)):
        ends = min(other) + max(other)
        yield "numbered from the other end", lambda it: ends - (it.number or 0)


def _of_runs(source: Series, target: Series) -> Iterator[_Way]:
    for at, (how, renumbered) in enumerate(_numberings(source, target)):
        found = ((it, _in_run(it, renumbered(it), source, target)) for it in source.items)
        pairs = [(one, other) for one, other in found if other]
        # The ship model lacks no member, so there a name that finds none at its frames counts.
        astray = (
            sum(bool(it.frames) for it in source.items) - len(pairs) if target.registered else 0
        )
        placed = all(one.frames and other.frames for one, other in pairs)
        yield _Way(pairs, _REVERSED * at + max(astray, 0), how, placed)


def _in_run(one: Item, number: int | None, source: Series, target: Series) -> Item | None:
    if exact := target.by_frames.get((number, one.frames)):
        return exact
    found = target.by_number.get(number, [])
    if source.in_section and target.in_section:
        return min(
            found,
            key=lambda it: (not one.name.fits(it.name), _apart(one.frames, it.frames)),
            default=None,
        )
    found = [it for it in found if overlap(one.frames, it.frames) is not False]
    return found[0] if len(found) == 1 else None
