"""The few parts that one part's verdict can depend on, so that its working needs no others."""

import numpy as np

from monitor.rules import inputs
from monitor.rules.bands import Rule
from monitor.rules.given import written_rules
from monitor.rules.holds.bulkheads import strakes_by_bulkhead
from monitor.rules.steel import Steel
from monitor.rules.working import distinct_rows
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.names import name_key
from monitor.vocabulary.ships import Design

# Whatever the rules ask of the ship as a whole, such as which tanks lie under the weather deck,
# is answered by one part of each kind.
_KIND = ("category", "space_1", "space_2", "part", "profile", "rule")


def related(design: Design, part_ids: list[int]) -> Bools:
    """Among the design's parts: these, and all that `judge` needs to give them the same verdict."""
    steel = Steel(design)
    rules = written_rules(steel)
    kept = np.isin(steel.member_id, steel.member_id[steel.parts.index.isin(part_ids)])
    frames = rules.isin(Rule.S31)
    place = distinct_rows([steel.words("side").codes, steel.figure("frame_from")])[0]
    kept |= frames & np.isin(place, place[kept & frames])
    if (kept & rules.isin(Rule.S19)).any():
        kept |= rules.isin(Rule.S19)
    if (kept & rules.isin(Rule.S18, Rule.S19)).any():
        for bulkhead in strakes_by_bulkhead(steel):
            kept[bulkhead] |= kept[bulkhead].any()
    named = Steel(design, np.flatnonzero(kept)).choice(inputs.ATTACHED_PLATE).words
    if plates := {name_key(name) for name in named if name}:
        kept |= steel.words("member").test(lambda name: name_key(name) in plates)
    drawn = np.isin(steel.member_id, design.geometry["member_id"])
    if (kept & drawn).any():
        kept |= drawn
    kept[distinct_rows([steel.words(column).codes for column in _KIND])[1]] = True
    return kept
