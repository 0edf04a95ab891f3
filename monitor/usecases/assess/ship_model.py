"""A ship's stored model, worked out once for all the days on which she is assessed."""

from monitor.hull.expansion import Expansion, expand
from monitor.hull.model import Model
from monitor.vocabulary.cache import LruCache
from monitor.vocabulary.facts import Facts

_EXPANSIONS: LruCache[Expansion] = LruCache(4)


def expansion_of(facts: Facts) -> Expansion:
    """Empty for a ship with no model."""

    def compute() -> Expansion:
        return expand(Model.from_json(facts.model))

    return _EXPANSIONS.get(facts.version, compute) if facts.version and facts.model else compute()
