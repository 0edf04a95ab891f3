"""The thresholds of each part, as the rule families fill them in."""

from dataclasses import dataclass

import numpy as np

from monitor.rules.bands import NET_RULES, Rule, rank
from monitor.rules.steel import Steel, Texts, Words
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.terms import Part


class Thresholds:
    """One row a part. A family of rules writes its own rows and leaves the others alone."""

    def __init__(self, steel: Steel, rules: Words) -> None:
        self.rules = rules
        self.is_flange = steel.words("part").isin(Part.FLANGE)
        self.addition_mm = steel.figure("given_addition_mm").copy()
        self.computed_addition_mm = steel.everywhere(None)
        self.addition_unchecked = np.zeros(steel.count, dtype=bool)
        self.net_mm = steel.everywhere(None)
        self.renewal_mm = steel.everywhere(None)
        self.when_worn_mm = steel.everywhere(None)  # a criterion that only further loss brings in
        self.substantial_mm = steel.everywhere(None)
        self.repair_mm = steel.offered_mm.copy()
        self.clause: Texts = np.full(steel.count, "", dtype=object)
        self.unchecked = np.zeros(steel.count, dtype=bool)
        self.given = np.zeros(steel.count, dtype=bool)  # the limit is not from a rule table

    @property
    def ahead_mm(self) -> Floats:
        """The renewal thickness once the part has worn down to it."""
        return np.fmax(self.renewal_mm, self.when_worn_mm)

    @property
    def frame_web(self) -> Bools:
        """S31 sets limits for webs alone."""
        return self.rules.isin(Rule.S31) & ~self.is_flange

    def rank(self, gauged_mm: Floats, rows: Ints | slice = slice(None)) -> Ints:
        return rank(
            gauged_mm,
            renewal_mm=self.renewal_mm[rows],
            substantial_mm=self.substantial_mm[rows],
            renews_at_limit=self.frame_web[rows],
            band_has_top=(self.frame_web | self.rules.isin(*NET_RULES))[rows],
        )


@dataclass(frozen=True)
class Gauged:
    """The present thicknesses."""

    lowest_mm: Floats
    mean_mm: Floats
