"""Suggestions for single names that no series took in, from how alike they are spelt."""

import re
from collections.abc import Iterator

import numpy as np

from monitor.condition.matching import wording
from monitor.condition.matching.names import Name, overlap
from monitor.condition.matching.proposals import Proposal
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Part, Side

_SHORTLIST, _OFFERED, _LEAST_SCORE = 8, 3, 45
_CELLS_AT_ONCE = 20_000_000
_NUMBER = re.compile(r"\d+")


def by_spelling(names: list[Name], members: list[Name]) -> Iterator[Proposal]:
    """Up to three members for each name, the likeliest first."""
    # A plate's position says more than its spelling can, wherever it can be set against another.
    if any(it.frames or it.position is not None for it in members):
        names = [name for name in names if name.position is None]
    if not names or not members:
        return
    from rapidfuzz import fuzz, process

    keys = [_sorted(member.text) for member in members]
    step, kept = max(1, _CELLS_AT_ONCE // len(keys)), min(_SHORTLIST, len(keys))
    for start in range(0, len(names), step):
        chunk = names[start : start + step]
        full, short = [_sorted(it.text) for it in chunk], [_sorted(_own(it)) for it in chunk]
        alike = process.cdist(full, keys, scorer=fuzz.ratio, dtype=np.uint8)
        if short != full:
            alike = np.maximum(alike, process.cdist(short, keys, scorer=fuzz.ratio, dtype=np.uint8))
        for name, row in zip(chunk, alike, strict=True):
            nearest = np.argsort(~row, kind="stable")[:kept].tolist()
            scored = [_scored(name, members[at], int(row[at])) for at in nearest]
            offered = [it for it in scored if it.score >= _LEAST_SCORE]
            yield from sorted(offered, key=lambda it: (not it.is_best, -it.score))[:_OFFERED]


def _sorted(text: str) -> str:
    return " ".join(sorted(name_key(text).split()))


def _own(name: Name) -> str:
    return str(name.first.label if name.form not in ("", "TM1") else name.text)


def _scored(name: Name, member: Name, alike: int) -> Proposal:
    """Out of 100: the name's likeness, moved by what else agrees or disagrees."""
    numbers = [_NUMBER.findall(_own(it)) for it in (name, member)]
    sides, held = name.sides.keys(), member.sides.keys()
    plated = {any(row.part == Part.PLATE for row in it.rows) for it in (name, member)}
    is_stated = not np.isnan(name.first.as_built_mm + member.first.as_built_mm)
    evidence = {
        "as-built": (name.fits(member) if is_stated else None, 12, 20),
        "frames": (overlap(name.frames, member.frames), 10, 30),
        "number": (numbers[0][-1] == numbers[1][-1] if all(numbers) else None, 5, 10),
        "side": (sides <= held or {Side.CENTRE} in (sides, held), 3, 30),
        "kind of part": (None if len(plated) == 1 else False, 0, 10),
        "words": (False if wording.at_odds(name.words, member.words) else None, 0, 10),
    }
    score, why = 0.7 * alike, [f"name {alike}% alike"]
    for what, (agrees, gain, penalty) in evidence.items():
        if agrees is not None:
            score += gain if agrees else -penalty
            why.append(f"{'same' if agrees else 'other'} {what}")
    said = {what: agrees for what, (agrees, _, _) in evidence.items()}
    # What says that it lies elsewhere bars a best suggestion. A form's row must say where it is.
    is_best = False not in (said["frames"], said["side"], said["words"])
    is_best &= said["number"] is not False or bool(said["frames"] and not name.form)
    is_best &= not name.form or bool(said["frames"] and said["as-built"])
    if name.form and False in (said["frames"], said["words"], said["as-built"]):
        score = 0
    series = f"{name.text} is {member.text}"
    return Proposal(series, [(name, member)], score, ", ".join(why), is_best)
