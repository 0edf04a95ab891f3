"""A ship's stored model, worked out once for all the days on which she is assessed."""

import pandas as pd

from monitor.hull.expansion import Expansion, expand
from monitor.hull.likeness import in_line
from monitor.hull.model import Model
from monitor.vocabulary.cache import LruCache
from monitor.vocabulary.facts import Facts

_EXPANSIONS: LruCache[Expansion] = LruCache(4)


def expansion_of(facts: Facts) -> Expansion:
    """Empty for a ship with no model."""

    def compute() -> Expansion:
        return expand(Model.from_json(facts.model))

    return _EXPANSIONS.get(facts.version, compute) if facts.version and facts.model else compute()


def carried_on(
    facts: Facts, absent: pd.DataFrame, frame: float, gauged: "pd.Index[int]"
) -> dict[int, int]:
    """By member id: for each of these parts, the model's member that is in its line at a frame."""
    if absent.empty or not facts.model:
        return {}
    parts, pieces = facts.parts[facts.parts.registered], expansion_of(facts).pieces
    ids = dict(zip(zip(parts.member, parts.side, strict=True), parts.member_id, strict=True))
    read, names = set(facts.parts.member[gauged]), set(absent.member)
    there = [it for it in pieces if it.cut.traces and it.frames[0] <= frame <= it.frames[1]]
    # At a butt two lengths meet, and the one that was gauged is meant.
    there.sort(key=lambda piece: piece.name in read)
    pairs = in_line((piece for piece in pieces if piece.name in names), there)
    return {
        ids[name, side]: ids[other, side]
        for (name, side), other in pairs.items()
        if (name, side) in ids and (other, side) in ids
    }
