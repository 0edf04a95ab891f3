"""The Sections and Geometry sheets."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from importers import values, words
from importers.cells import extras, quoted
from importers.log import Log
from importers.ship.register import Extras, own_spelling
from importers.tables import Table
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Side

_SECTION_COLUMNS = (
    *("section", "x", "frame", "span", "swbm_hog", "swbm_sag", "swsf"),
    *("frame_from", "frame_to", "approved_deck", "approved_bottom", "to_check"),  # the model's
)
_POINTS = ("y1", "z1", "y2", "z2")
_GEOMETRY_COLUMNS = ("section", "member", "side", *_POINTS, "radius", "frame_spacing", "zone")
_FARTHEST_M = 100.0  # from the keel, in any section
_ON_CENTRELINE_M = 1e-6


def read_sections(table: Table, start: int, found: Extras) -> pd.DataFrame:
    table.refuse_twins(_SECTION_COLUMNS)
    table = table.require("section")
    reader = table.reader
    hog_knm, sag_knm, swsf_kn = (
        table.numbers(meaning, values.kilonewtons, reader.decimal)
        for meaning in ("swbm_hog", "swbm_sag", "swsf")
    )
    table.refuse(hog_knm < 0, "swbm_hog", "SWBM hog is negative. Give hogging as positive.")
    if sag := table.get("swbm_sag"):
        for row in table.rows[sag_knm > 0].tolist():
            message = f"{sag.title} is positive; it is taken as a sagging moment of that size. "
            reader.warn(message + "Write sagging as negative.", row, sag.at, "sagging-sign")
    span_m = table.numbers("span", values.positive_metres)
    table.refuse(span_m > 50, "span", "Span is over 50 m. Give the web frame spacing, in metres.")
    owners = start + np.arange(len(table.rows))
    found += extras(reader, Scope.SECTION, table.others(_SECTION_COLUMNS), table.rows, owners)
    return pd.DataFrame(
        {
            "section": table.texts("section"),
            "x_m": table.numbers("x", values.metres),
            "frame": table.numbers("frame", lambda cell, _: sum(values.frames(cell)) / 2),
            "span_m": span_m,
            "swbm_hog_knm": hog_knm,
            "swbm_sag_knm": 0 - abs(sag_knm),
            "swsf_kn": abs(swsf_kn),
            **table.place("section"),
        }
    )


def read_geometry(table: Table, start: int, found: Extras) -> pd.DataFrame:
    """As written: a P/S member is still one row."""
    table.refuse_twins(_GEOMETRY_COLUMNS)
    table = table.require("member")
    read: dict[str, Any] = {}
    for name in _POINTS:
        read[f"{name}_m"] = place_m = table.numbers(name, values.metres)
        blank = table.texts(name, lambda cell: "" if values.is_nothing(cell) else "x") == ""
        table.refuse(blank, name, f"{name} is blank. Give both ends of the member.")
        far = f"{name} is over {_FARTHEST_M:g} m. Give it in metres, or write (mm) in the heading."
        table.refuse(abs(place_m) > _FARTHEST_M, name, far)
    chord_m = np.hypot(read["y2_m"] - read["y1_m"], read["z2_m"] - read["z1_m"])
    table.refuse(chord_m == 0, "y2", "Points 1 and 2 are the same. Correct one of them.")
    radius_m = table.numbers("radius", values.positive_metres)
    short = "Radius is less than half the distance between the two points. Correct it."
    table.refuse(2.001 * radius_m < chord_m, "radius", short)
    spacing_m = table.numbers("frame_spacing", values.positive_metres)
    table.refuse(spacing_m > 50, "frame_spacing", "Frame spacing is over 50 m. Give it in metres.")
    owners = start + np.arange(len(table.rows))
    others = table.others(_GEOMETRY_COLUMNS)
    found += extras(table.reader, Scope.GEOMETRY, others, table.rows, owners)
    return pd.DataFrame(
        {
            "section": table.texts("section"),
            "member": table.texts("member"),
            "side": table.texts("side", words.SIDES),
            **read,
            "radius_m": radius_m,
            "frame_spacing_m": spacing_m,
            "zone": table.texts("zone", words.ZONES),
            "section_cell": table.place("section")["cell"],
            **table.place("member"),
        }
    )


def link_sections(geometry: pd.DataFrame, sections: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Spell each row's section as Sections does. Without that sheet, Geometry names them."""
    if sections.empty:
        geometry["section"] = geometry["section"].replace("", "Midship")
        firsts = geometry[~geometry["section"].map(name_key).duplicated()]
        sections = firsts[["section", "sheet", "cell"]].reset_index(drop=True)
    named = geometry["section"]
    if len(sections) == 1:
        named = named.replace("", sections["section"].iloc[0])
    geometry["section"] = own_spelling(named, sections["section"])
    for at in geometry.index[geometry["section"].fillna("") == ""]:
        log.add(
            f"The section {quoted(named[at])} is not on the Sections sheet. "
            "Add it there, or correct the name.",
            str(geometry.at[at, "sheet"]),
            str(geometry.at[at, "section_cell"]),
            code="unknown-section",
        )
    return sections


def settle_sides(parts: pd.DataFrame, geometry: pd.DataFrame) -> None:
    """A blank side is C, unless the member is drawn wholly to one side."""
    blank = parts["side"] == ""
    drawn: dict[str, str] = {}
    if blank.any() and not geometry.empty:
        ends = geometry.groupby(geometry["member"].map(name_key))[["y1_m", "y2_m"]]
        least_m, most_m = ends.min().min(axis=1), ends.max().max(axis=1)
        for side, wholly in (
            (Side.PORT, (least_m > -_ON_CENTRELINE_M) & (most_m > _ON_CENTRELINE_M)),
            (Side.STARBOARD, (most_m < _ON_CENTRELINE_M) & (least_m < -_ON_CENTRELINE_M)),
        ):
            drawn |= dict.fromkeys(wholly.index[wholly], side.value)
    parts["side"] = [
        side or drawn.get(name_key(name), Side.CENTRE.value)
        for name, side in zip(parts["member"], parts["side"], strict=True)
    ]


def place_members(geometry: pd.DataFrame, parts: pd.DataFrame, log: Log) -> pd.DataFrame:
    """The whole section, with P/S members mirrored. The index tells the row as written."""
    known: dict[str, dict[str, str]] = defaultdict(dict)
    for member, side in zip(parts["member"], parts["side"], strict=True):
        known[name_key(member)].setdefault(side, member)
    rows: list[dict[Any, Any]] = geometry.to_dict("records")
    to_starboard = [row["y1_m"] + row["y2_m"] < -_ON_CENTRELINE_M for row in rows]
    drawn_to_starboard = {
        (row["section"], name_key(row["member"]))
        for row, starboard in zip(rows, to_starboard, strict=True)
        if starboard or row["side"] == Side.STARBOARD
    }
    placed, index = [], []
    for at, (row, starboard) in enumerate(zip(rows, to_starboard, strict=True)):
        key = name_key(row["member"])
        sides = list(known.get(key, ()))
        if row["side"] not in ("", words.BOTH_SIDES):
            sides = [side for side in sides if side == row["side"]]
        elif len(sides) > 1 and _drawn_on_both(rows, row, drawn_to_starboard):
            sides = [Side.STARBOARD.value if starboard else Side.PORT.value]
        sides = [side for side in sides if side in known.get(key, ())]
        if not sides:
            log.add(
                f"The member {quoted(row['member'])} {row['side']}".rstrip()
                + " is not on the Members sheet. Add it there, or correct the name.",
                row["sheet"],
                row["cell"],
                code="unknown-member",
            )
        for side in _fitting(sides, row):
            flip = side != Side.CENTRE and (side == Side.STARBOARD) != starboard
            ends = {name: 0 - row[name] for name in ("y1_m", "y2_m")} if flip else {}
            placed.append({**row, **ends, "member": known[key][side], "side": side})
            index.append(at)
    whole = pd.DataFrame(placed, index=pd.Index(index, dtype=np.int64), columns=geometry.columns)
    _refuse_overlaps(whole, log)
    return whole


def _drawn_on_both(
    rows: list[dict[Any, Any]], row: dict[Any, Any], to_starboard: set[tuple[str, str]]
) -> bool:
    key = name_key(row["member"])
    return (row["section"], key) in to_starboard and any(
        other["section"] == row["section"]
        and other["y1_m"] + other["y2_m"] > _ON_CENTRELINE_M
        and name_key(other["member"]) == key
        for other in rows
    )


def _fitting(sides: list[str], row: dict[Any, Any]) -> list[str]:
    """Where one name is both a centre member and a pair, the place tells which a row draws."""
    if Side.CENTRE not in sides or len(sides) == 1:
        return sides
    central = abs(row["y1_m"] + row["y2_m"]) < _ON_CENTRELINE_M
    return [side for side in sides if (side == Side.CENTRE) == central]


def _refuse_overlaps(whole: pd.DataFrame, log: Log) -> None:
    """Steel drawn twice would be counted twice."""
    paired = whole["side"] == Side.STARBOARD.value
    twice = whole.index.duplicated(keep=False)
    across = whole["y1_m"] * whole["y2_m"] < -_ON_CENTRELINE_M
    on_centreline = (whole["y1_m"] == 0) & (whole["y2_m"] == 0)
    repeated = whole.duplicated(["section", "member", "side", *(f"{it}_m" for it in _POINTS)])
    faults = (
        (
            paired & twice & (across | on_centreline),
            "is P/S, but lies on or across the centreline. Make its side C",
        ),
        (repeated, "is drawn twice in the same place. Remove one row"),
    )
    for wrong, fault in faults:
        for row in whole[wrong].to_dict("records"):
            log.add(
                f"{quoted(row['member'])} {fault}.",
                row["sheet"],
                row["cell"],
                kind=fault,
                code="bad-geometry",
            )
