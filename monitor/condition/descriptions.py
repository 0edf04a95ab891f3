"""What the reports in force say of the members that the ship model lacks."""

import numpy as np
import pandas as pd

from monitor.condition.register import keys_of
from monitor.vocabulary.facts import DESCRIBED, DESCRIPTION, IN_FORCE, REGISTER, Facts
from monitor.vocabulary.tables import table

_SPACES = ["space_1", "space_2"]
_JUDGED_BY = ["category", "profile", "grade", *_SPACES]


def descriptions_in(named: pd.DataFrame, parts: pd.DataFrame, file_id: int) -> pd.DataFrame:
    """DESCRIBED, from a report's numbered parts."""
    own = named[~named.member_id.isin(parts.member_id[parts.registered])]
    if own.empty:
        return table(DESCRIBED)
    rows = _gathered(table(DESCRIBED, own))
    return table(DESCRIBED, rows[rows.notna().any(axis=1)].reset_index().assign(file_id=file_id))


def as_described(facts: Facts, member_ids: "pd.Series[int]") -> pd.DataFrame:
    """The ship's parts, with these members as the reports in force describe them.

    The earliest survey stands, and later ones fill in its blanks, so that neither the order of
    importing nor a withdrawn file leaves a trace. One that has left the ship model stays as it was.
    """
    parts = facts.parts
    own = parts.member_id.isin(member_ids) & ~parts.registered & parts.as_built_mm.isna()
    if not own.any():
        return parts
    live = facts.files[facts.files.state == IN_FORCE].merge(facts.surveys[["survey_id", "date"]])
    rows = facts.described[facts.described.member_id.isin(parts.member_id[own])]
    rows = rows.merge(live[["file_id", "date", "sha256"]]).sort_values(["date", "sha256"])
    said = table(DESCRIPTION, _gathered(rows).reindex(parts.member_id[own]))
    parts = parts.copy()
    parts.loc[own, list(DESCRIPTION)] = said.set_axis(parts.index[own])
    return table(REGISTER, parts)


def _gathered(rows: pd.DataFrame) -> pd.DataFrame:
    """By member id, with NaN for blanks. A member reaches as far as it was ever gauged."""
    said = rows[list(DESCRIPTION)].set_axis(pd.Index(rows.member_id))
    said = said.mask(said == "")
    if said.index.is_unique:
        return said
    members = said.groupby("member_id")
    gathered = members.first().assign(
        frame_from=members.frame_from.min(), frame_to=members.frame_to.max()
    )
    # The two spaces are a pair, in either order. A later report may add the second to the first.
    spaces = said[_SPACES]
    first = spaces.bfill(axis=1).space_1.groupby("member_id").transform("first")
    spaces = spaces[(spaces.to_numpy() == first.to_numpy()[:, None]).any(axis=1)]
    spaces = spaces.iloc[np.argsort(spaces.isna().any(axis=1).to_numpy(), kind="stable")]
    return gathered.assign(**spaces[~spaces.index.duplicated()])


def contradictions(named: pd.DataFrame, parts: pd.DataFrame) -> pd.DataFrame:
    """A report's numbered parts whose description is not the one that stands, with what it `said`
    and what is `held`. One row for each member."""
    named = named[~parts.registered.reindex(named.named_id).to_numpy()].drop_duplicates("member_id")
    said = named[_JUDGED_BY]
    held = parts.loc[named.named_id, _JUDGED_BY].set_axis(named.index)
    if said.equals(held):
        return named.iloc[:0].assign(said="", held="")
    other = (said != "") & (held.apply(keys_of) != said.apply(keys_of))
    for space in _SPACES:
        other[space] &= (said[space] != held.space_1) & (said[space] != held.space_2)
    first = np.arange(len(named)), other.to_numpy().argmax(axis=1)
    rows = named.assign(said=said.to_numpy()[first], held=held.to_numpy()[first])
    return rows[other.any(axis=1)]
