"""How surely two series are the same steel, from what their names say."""

from typing import NamedTuple

from monitor.condition.matching import wording
from monitor.condition.matching.series import Series

LIKELY = 50  # out of 100: below it a series may be offered, but never as the best suggestion
_FROM = {"keel": "keel", "sheer": "sheer strake", "stringer": "stringer", "centre": "centre"}


class Likeness(NamedTuple):
    score: float
    why: str


def likeness(source: Series, target: Series) -> Likeness | None:
    """None if they are surely different."""
    if source.is_strake != target.is_strake:
        return None
    return _of_strakes(source, target) if source.is_strake else _of_runs(source, target)


def other_strake(one: Series, other: Series) -> bool:
    """Whether they lie in different plating, or are counted to different places in it."""
    shared = one.orders.keys() & other.orders.keys()
    return wording.other_plating(one.words, other.words) or any(
        one.orders[datum] != other.orders[datum] for datum in shared
    )


def _of_strakes(source: Series, target: Series) -> Likeness | None:
    if wording.other_plating(source.words, target.words) or "girder" in source.words ^ target.words:
        return None
    same_letter = source.letter == target.letter != ""
    alike = 10 * _share(source.words, target.words) if source.words and target.words else 0
    if other_strake(source, target):
        return Likeness(30, "same letter, but counted to another strake") if same_letter else None
    if shared := sorted(source.orders.keys() & target.orders.keys()):
        order, datum = source.orders[shared[0]], _FROM[shared[0]]
        why = f"both are strake {order} from the {datum}" if order else f"both are the {datum}"
        return Likeness(80 + 10 * same_letter + alike, why)
    # A deck has no keel, so a keel or sheer strake that only one of them names is not the other.
    if not same_letter and (0 in source.orders.values() or 0 in target.orders.values()):
        return Likeness(20, "one does not say which strake it is") if not source.letter else None
    if same_letter:
        is_split = {"bottom", "side"} <= (source.words ^ target.words)
        return Likeness((35 if is_split else 60) + alike, "same strake letter")
    if source.letter and target.letter:
        return None
    if _numbers(source) == _numbers(target) and _share(source.words, target.words) > 0.7:
        return Likeness(55 + alike, "like words")
    return Likeness(20 + alike, "neither says which strake it is")


def _of_runs(source: Series, target: Series) -> Likeness | None:
    one, other = source.words, target.words
    if wording.at_odds(one, other):
        return None
    if not target.registered and source.in_section != target.in_section:
        return None
    # A bulkhead is the after one of one hold and the forward one of the next: its frame tells.
    if "bhd" in one & other and source.items[0].frames and target.items[0].frames:
        one, other = (_less_numbers(it) - wording.ENDS for it in (one, other))
    elif _differ(_numbers(source), _numbers(target)) or _differ(
        one & wording.ENDS, other & wording.ENDS
    ):
        return None
    if _differ(_letters(source), _letters(target)):
        return None
    if wording.initials(target.title) in one or wording.initials(source.title) in other:
        return Likeness(80, "its initials")
    # `Deck L1` need not say that it is a longitudinal, but deck plate 1 is none.
    if "long" in one ^ other and "l" not in (other if "long" in one else one):
        return None if source.items[0].name.form else Likeness(20, "only one is a longitudinal")
    one, other = (
        frozenset(word for word in it if len(word) > 1 or word.isdigit()) for it in (one, other)
    )
    share = _share(one, other)
    if share < 0.4 or one & other <= {"long"}:
        return Likeness(20 + 50 * share, "other words")
    return Likeness(30 + 70 * share, "same words" if share == 1 else "like words")


def _share(one: frozenset[str], other: frozenset[str]) -> float:
    return 2 * len(one & other) / (len(one) + len(other) or 1)


def _differ(one: frozenset[str], other: frozenset[str]) -> bool:
    return bool(one and other and not (one <= other or other <= one))


def _numbers(series: Series) -> frozenset[str]:
    """Those of its tank, hold or strake."""
    return series.words - _less_numbers(series.words)


def _less_numbers(words: frozenset[str]) -> frozenset[str]:
    return frozenset(word for word in words if not word[0].isdigit())


def _letters(series: Series) -> frozenset[str]:
    """Such as the B of `Girder B`. An L is the longitudinal's."""
    return frozenset(it for it in series.words if len(it) == 1 and it.isalpha() and it != "l")
