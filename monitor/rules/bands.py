"""The words of the Rule column, and the inequalities that each one stands for."""

from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from monitor.rules.steel import Words
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled
from monitor.vocabulary.rule_words import Rule as Rule
from monitor.vocabulary.rule_words import rule_word as rule_word

RESERVE_MM = 0.5  # the depth of the band under CSR, S18, S19 and S21
S18_ADDITION_MM = 3.5
SUBSTANTIAL_SHARE = 0.75


MEMBER_RULES: tuple[str, ...] = tuple(map(str, Rule))
CSR_RULES = (Rule.CSR, Rule.CSR_FRAME, Rule.CSR_BESIDE, Rule.CSR_SIDE, Rule.CSR_IN_HOLD)
NET_RULES = (Rule.S18, Rule.S19, Rule.S21)


class Rank(IntEnum):
    """`Status` as numbers, in its order: the worse of two is their minimum."""

    RENEW = 0
    SUBSTANTIAL = 1
    NO_LIMIT = 2
    NOT_GAUGED = 3
    ACCEPTABLE = 4


def with_rule(rules: Words, where: Bools, rule: Rule) -> Words:
    """The same rules, but for those rows."""
    return Words(np.where(where, len(rules.words), rules.codes), [*rules.words, str(rule)])


def substantial_by_share_mm(as_built_mm: Floats, renewal_mm: Floats) -> Floats:
    """The thickness at which 75% of the allowable diminution is used."""
    return settled(as_built_mm - SUBSTANTIAL_SHARE * (as_built_mm - renewal_mm))


def rank(
    gauged_mm: ArrayLike,
    *,
    renewal_mm: Floats,
    substantial_mm: Floats,
    renews_at_limit: Bools,
    band_has_top: Bools,
) -> Ints:
    """Grade thicknesses. Above a limit whose band is not known, nothing is acceptable."""
    gauged, renewal, top = settled(gauged_mm), settled(renewal_mm), settled(substantial_mm)
    return np.select(
        [
            np.isnan(gauged),
            (gauged < renewal) | (renews_at_limit & (gauged == renewal)),
            np.isnan(renewal) | np.isnan(top),
            (gauged < top) | (band_has_top & (gauged == top) & (top > renewal)),
        ],
        [Rank.NOT_GAUGED, Rank.RENEW, Rank.NO_LIMIT, Rank.SUBSTANTIAL],
        Rank.ACCEPTABLE,
    )
