"""What a report may change in the description of a member that earlier reports named."""

import numpy as np
import pandas as pd

from monitor.condition.register import keys_of
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.messages import called, listed
from monitor.vocabulary.problems import Problem

_SPACES = ["space_1", "space_2"]
_JUDGED_BY = ["category", "profile", "grade", *_SPACES]


def as_described(
    facts: Facts, named: pd.DataFrame, file: str, found: list[Problem]
) -> pd.DataFrame:
    """What sets a member's limit stays as a report in force gave it, or that one's verdict would
    change, and stay changed after this file was withdrawn. Blanks may be filled in."""
    parts = facts.parts[~facts.parts.registered]
    if parts.empty:
        return named
    read = parts.member_id[parts.index.isin(facts.readings.part_id)]
    held = parts[parts.member_id.isin(read)].drop_duplicates("member_id").set_index("member_id")
    held = held[_JUDGED_BY].reindex(named.member_id).set_axis(named.index).fillna("")
    said = named[_JUDGED_BY]
    kept = held != ""
    other = kept & (said != "") & (held.apply(keys_of) != said.apply(keys_of))
    # The two spaces are a pair, in either order.
    adds, lacks = _has_more(said, held), _has_more(held, said)
    for space in _SPACES:
        kept[space], other[space] = lacks | ~adds, adds & lacks & (held[space] != said[space])
    first = np.arange(len(named)), other.to_numpy().argmax(axis=1)
    rows = named.assign(said=said.to_numpy()[first], held=held.to_numpy()[first])
    found += listed(
        rows[other.any(axis=1)].drop_duplicates("member_id"),
        file,
        lambda row: (
            f"{called(row)} is given as '{row.said}', but as '{row.held}' in an earlier report, "
            "which stands. To change it, list the member in a ship workbook."
        ),
    )
    return named.assign(**said.mask(kept, held))


def _has_more(one: pd.DataFrame, other: pd.DataFrame) -> "pd.Series[bool]":
    """Whether `one` names a space that `other` does not."""
    first, second = (
        (one[space] != "") & (one[space] != other.space_1) & (one[space] != other.space_2)
        for space in _SPACES
    )
    return first | second
