"""Fitting the members that a file names into a ship's register. Pure functions on frames."""

import numpy as np
import pandas as pd

from monitor.vocabulary import tables
from monitor.vocabulary.arrays import Ints
from monitor.vocabulary.facts import REGISTER
from monitor.vocabulary.names import name_key
from monitor.vocabulary.ships import DESIGN_SPACES
from monitor.vocabulary.tables import stacked, table

MEMBER_COLUMNS = [*tables.MEMBER, "inputs"]


def keys_of(names: "pd.Series[str]") -> "pd.Series[str]":
    codes, distinct = names.factorize()
    keys = pd.Series([name_key(name) for name in distinct.tolist()], dtype=tables.TEXT)
    return keys.take(codes).set_axis(names.index)


def _lookup(known: "pd.Series[str]", ids: Ints, wanted: "pd.Series[str]") -> Ints:
    """The id beside each wanted text, or 0."""
    codes, distinct = pd.concat([known, wanted], ignore_index=True).factorize()
    by_code = np.zeros(len(distinct), dtype=np.int64)
    by_code[codes[: len(known)]] = ids
    return np.take(by_code, codes[len(known) :])


def member_ids(parts: pd.DataFrame, named: pd.DataFrame) -> Ints:
    """The ids of members given by `member` and `side`, however spelt; 0 for one that is new."""
    ids = parts.member_id.to_numpy()
    found = _lookup(parts.side + parts.member, ids, named.side + named.member)
    if len(parts) and not found.all():
        rest = named[found == 0]
        found[found == 0] = _lookup(
            parts.side + keys_of(parts.member), ids, rest.side + keys_of(rest.member)
        )
    return found


def numbered(parts: pd.DataFrame, named: pd.DataFrame) -> pd.DataFrame:
    """`named` with a `member_id` and a `named_id`: the register's, or the next free ones."""
    members = member_ids(parts, named)
    new = named[members == 0]
    first = int(parts.member_id.max()) + 1 if len(parts) else 1
    members[members == 0] = first + (new.side + keys_of(new.member)).factorize()[0]
    known = pd.MultiIndex.from_arrays([parts.member_id, parts.part])
    at = known.get_indexer(pd.MultiIndex.from_arrays([members, named.part]))
    named_ids = np.append(parts.index.to_numpy(dtype=np.int64), 0)[at]
    named_ids[at < 0] = max(parts.index, default=0) + 1 + np.arange((at < 0).sum())
    return named.assign(member_id=members, named_id=named_ids)


def with_reported(parts: pd.DataFrame, named: pd.DataFrame) -> pd.DataFrame:
    """Add those of a report's `numbered` parts that are new, with nothing but their names."""
    new = named[~named.named_id.isin(parts.index)].set_index("named_id")
    if new.empty:
        return parts
    every = pd.concat([parts, table(REGISTER, new[["member_id", "member", "side", "part"]])])
    return _joined(every, _members(every))


def with_registered(parts: pd.DataFrame, named: pd.DataFrame) -> pd.DataFrame:
    """Make `numbered` parts the register. Those that it no longer lists stay, outside it."""
    listed = table(REGISTER, named.set_index("named_id").assign(registered=True))
    rest = parts[~parts.index.isin(listed.index)].assign(registered=False)
    every = pd.concat([listed, rest])
    return _joined(every.sort_index(), _members(every))


def _members(parts: pd.DataFrame) -> pd.DataFrame:
    return parts.drop_duplicates("member_id").set_index("member_id")[MEMBER_COLUMNS]


def _joined(parts: pd.DataFrame, members: pd.DataFrame) -> pd.DataFrame:
    joined = parts.drop(columns=MEMBER_COLUMNS).join(members, on="member_id")
    return table(REGISTER, joined.rename_axis("part_id"))


def with_spaces(
    spaces: pd.DataFrame, named: pd.DataFrame, columns: tuple[str, ...] = ("space_1", "space_2")
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Spell the spaces in `named` as the ship does, and add those that it lacks, with no type."""
    spelling = {name_key(space): space for space in spaces.space}
    respelt = {}
    for column in columns:
        names = {
            name: spelling.setdefault(name_key(name), name)
            for name in named[column].unique()
            if name
        }
        if any(name != spelt for name, spelt in names.items()):
            respelt[column] = named[column].replace(names)
    held = set(spaces.space)
    if added := [name for name in spelling.values() if name not in held]:
        spaces = stacked(spaces, table(DESIGN_SPACES, {"space": added}))
    return spaces, named.assign(**respelt)
