"""The Spaces and Members sheets."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from importers import members, words
from importers.cells import each, extras, quoted
from importers.files.sheet import Objects, objects
from importers.log import Log
from importers.tables import Table
from monitor.vocabulary.arrays import Ints
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Part, Side, SpaceType

Extras = list[dict[str, Any]]
_SPACE_COLUMNS = ("space_1", "type", "frame_from", "frame_to", "to_check")
MEMBER_COLUMNS = ("member", "side", "part", *members.DESCRIBING, *members.SCANTLING)
_ONE_PART_ONLY = ("renewal", "substantial")  # thicknesses, as against amounts of loss


def read_spaces(table: Table, start: int, found: Extras) -> pd.DataFrame:
    table.refuse_twins(_SPACE_COLUMNS)
    table = table.require("space_1")
    owners = start + np.arange(len(table.rows))
    found += extras(table.reader, Scope.SPACE, table.others(_SPACE_COLUMNS), table.rows, owners)
    return pd.DataFrame(
        {
            "space": table.texts("space_1"),
            "type": table.texts("type", words.SPACE_TYPES),
            **table.place("space_1"),
        }
    )


def read_members(table: Table, start: int, found: Extras) -> pd.DataFrame:
    """One row a part. A side that is not given stays blank, for the geometry to settle."""
    table = _with_usual_meanings(table).checked()
    table.refuse_twins(MEMBER_COLUMNS)
    table = table.require("member")
    reader, columns = table.reader, {column.meaning: column for column in table.columns[::-1]}
    described = members.describe(reader, columns, table.rows)
    profile = described.get("profile", table.texts("profile"))
    source, side, part = _expand(table, profile)
    rows = table.rows[source]
    read = {name: column[source] for name, column in described.items()}
    read |= members.scantlings(reader, columns, rows, part, profile[source])
    members.with_implied_rule(reader, columns, read)
    members.check_limits(reader, columns, rows, read)
    _check_thicknesses(replace(table, rows=rows), part, read)
    owners = start + np.arange(len(rows))
    found += extras(reader, Scope.MEMBER, table.others(MEMBER_COLUMNS), rows, owners)
    cell = reader.sheet.addresses(rows, columns["member"].at)
    places = {}
    for meaning in ("profile", "as_built", "space_1", "space_2"):
        if meaning in columns:
            places[f"{meaning}_cell"] = own = reader.sheet.addresses(rows, columns[meaning].at)
            if not meaning.startswith("space"):
                cell = np.where(reader.codes(columns[meaning], rows) != 0, own, cell)
    names = table.texts("member")[source]
    return pd.DataFrame(
        {"member": names, "side": side, "part": part, **read, **places}
        | {"sheet": reader.sheet.name, "cell": cell}
        | {"name_cell": reader.sheet.addresses(rows, columns["member"].at)}
    )


def _with_usual_meanings(table: Table) -> Table:
    """Item and Thickness stand in for Member and As-built where those are missing."""
    stand_ins = {"item": "member", "thickness": "as_built", "type": "category"}
    usable = {old: new for old, new in stand_ins.items() if table.get(new) is None}
    columns = [replace(it, meaning=usable.get(it.meaning, it.meaning)) for it in table.columns]
    return replace(table, columns=columns)


def _expand(table: Table, profile: Objects) -> tuple[Ints, Objects, Objects]:
    """For each part: the index of its row, its side and which part it is."""
    expanded = []
    given = zip(
        table.texts("side", words.SIDES), table.texts("part", words.PARTS), profile, strict=True
    )
    for at, (side, part, shape) in enumerate(given):
        flanged = not np.isnan(members.profile_thicknesses(shape)[1])
        parts = [Part.PLATE] if not shape else [Part.WEB, Part.FLANGE] if flanged else [Part.WEB]
        if part and shape and part not in parts:
            table.refuse(np.array([at]), "part", f"A {shape} has no {part} to gauge. Correct Part.")
        sides = [Side.PORT, Side.STARBOARD] if side == words.BOTH_SIDES else [side]
        expanded += [(at, str(one), str(it)) for one in sides for it in ([part] if part else parts)]
    source, side, part = zip(*expanded, strict=True) if expanded else ((), (), ())
    return np.array(source, dtype=np.int64), objects(side), objects(part)


def _check_thicknesses(table: Table, part: Objects, read: members.Arrays) -> None:
    if not len(table.rows):
        return
    as_built_mm = read["as_built_mm"]
    unreadable = np.zeros(len(part), dtype=bool)  # these have their own error
    for meaning in ("as_built", "profile"):
        written = table.texts(meaning, members.optional_text)
        unreadable |= (written != "") & ~np.isin(written, ["0", "0.0", "0,0"])
    table.refuse(
        np.isnan(as_built_mm) & ~unreadable,
        "as_built" if table.get("as_built") else "profile",
        "The member has no thickness. Give As-built (mm), or a Profile.",
    )
    flange = np.flatnonzero((part[1:] == Part.FLANGE.value) & (np.diff(table.rows) == 0)) + 1
    unlike = flange[as_built_mm[flange] != as_built_mm[flange - 1]]
    for meaning in _ONE_PART_ONLY:
        if column := table.get(meaning):
            limit_mm = read[f"given_{meaning}_mm"]
            single = np.array(
                ["/" not in cell for cell in table.texts(meaning)[unlike]], dtype=bool
            )
            table.refuse(
                unlike[single & ~np.isnan(limit_mm[unlike])],
                meaning,
                f"{column.title} has one value, but web and flange differ in thickness. Write "
                "both, web first, like 9.0/15.0; or give each its own row, with a Part column.",
            )


def refuse_repeats(frame: pd.DataFrame, name: str, also: list[str], cell: str, log: Log) -> None:
    """Names count as one when they differ only in spelling."""
    keys = frame[also].assign(key=each(name_key, frame[name].to_numpy(object)))
    first = frame[cell].groupby([keys[column] for column in keys], sort=False).transform("first")
    for at in frame.index[keys.duplicated()]:
        log.add(
            f"{quoted(str(frame.at[at, name]))} is listed already, at {first[at]}. "
            "Remove one of the two, or give them different names.",
            str(frame.at[at, "sheet"]),
            str(frame.at[at, cell]),
            code="listed-twice",
        )


def own_spelling(names: pd.Series, known: pd.Series) -> pd.Series:
    """Each name as `known` first spells it; NaN if it is not there."""
    spelling = {name_key(name): name for name in reversed(known.tolist())}
    return names.map(lambda name: spelling.get(name_key(name)) if name else "")


def link_spaces(parts: pd.DataFrame, spaces: pd.DataFrame, log: Log) -> None:
    """Without a Spaces sheet, spaces are only names; with one, each must be on it.

    The sea and the atmosphere are no spaces of the ship, and need no listing.
    """
    for column in ("space_1", "space_2"):
        if column not in parts or spaces.empty:
            continue
        named = parts[column].fillna("")
        outside = named.where(named.str.casefold().isin([SpaceType.SEA, SpaceType.ATMOSPHERE]))
        parts[column] = own_spelling(named, spaces["space"]).fillna(outside)
        for at in parts.index[parts[column].isna()]:
            log.add(
                f"The space {quoted(named[at])} is not on the Spaces sheet. "
                "Add it there, or correct the name.",
                str(parts.at[at, "sheet"]),
                str(parts.at[at, f"{column}_cell"]),
                code="unknown-space",
            )
