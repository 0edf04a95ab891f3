"""Which of the ship's parts a report's part stands for. Never a guess: a doubt stays unmatched.

`links` makes the matches that need no question, and `proposals` words the questions.
"""

import pandas as pd

from monitor.condition.matching.drawn import section_frames
from monitor.condition.matching.links import Links
from monitor.condition.matching.names import SAME_THICKNESS_MM
from monitor.condition.matching.wholes import as_joined, with_wholes
from monitor.vocabulary.cache import LruCache
from monitor.vocabulary.facts import Facts

__all__ = ["SAME_THICKNESS_MM", "as_joined", "matched_part_ids", "section_frames", "with_wholes"]

_MATCHED: LruCache["pd.Series[int]"] = LruCache(4)


def matched_part_ids(facts: Facts) -> "pd.Series[int]":
    """For each part id, the id of the part that its readings belong to: itself if unmatched."""
    if not facts.version:
        return _matched_part_ids(facts)
    return _MATCHED.get(facts.version, lambda: _matched_part_ids(facts))


def _matched_part_ids(facts: Facts) -> "pd.Series[int]":
    own, registered = facts.parts.index.to_series(), facts.parts.registered
    has_sections = facts.parts.form.str.startswith(("TM2", "TM3")).any()
    if registered.all() or not (registered.any() or len(facts.aliases) or has_sections):
        return own
    return own.map(Links(facts).part_ids()).fillna(own).astype("int64")
