"""Each entry's location, and which entries are spots of one point."""

import math
import zlib
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from importers.cells import Reader, blanks, quoted
from importers.files.sheet import Objects, objects
from importers.locations import heading_location, located, location_table
from importers.members import Arrays
from monitor.vocabulary.arrays import Bools, Ints
from monitor.vocabulary.locations import FACING, Location
from monitor.vocabulary.names import location_key, name_key
from monitor.vocabulary.numbering import numbered
from monitor.vocabulary.terms import SECTION_FORMS

_LARGEST_NUMBER = (1 << 31) - 1
_OUR_TITLE = "report on thickness measurement of"


def locate(entries: Arrays, readers: list[Reader]) -> pd.DataFrame:
    """Give the entries `location_id` and `point_no`, and return the table of locations."""
    count = len(entries["file_part"])
    on_form = entries["form"] != "" if "form" in entries else np.zeros(count, dtype=bool)
    unknown = np.full(count, np.nan)
    said = [
        entries["point"],
        entries.get("frame_from", unknown),
        entries.get("frame_to", unknown),
        _spaces(entries, readers, on_form),
        _headings(entries, readers, on_form),
        _unnumbered_sections(entries, on_form),
    ]
    which, first = numbered(*said)
    locations = [_location(*row) for row in zip(*(it[first].tolist() for it in said), strict=True)]
    which, locations = _kept_apart(entries, readers, on_form, which, locations)
    ids, table = location_table(locations)
    entries["location_id"] = ids[which]
    entries["point_no"] = _point_numbers(entries, readers, _keys(locations)[which])
    return table


def _keys(locations: list[Location]) -> Ints:
    """The same for two spellings of one location."""
    return np.asarray(pd.factorize(objects([location_key(it) for it in locations]))[0])


def _varies(groups: Ints, column: np.ndarray) -> Bools:
    """Which rows are of a group that has more than one value in the column."""
    first = numbered(groups, column)[1]
    return np.asarray(np.bincount(groups[first])[groups] > 1)


def _spaces(entries: Arrays, readers: list[Reader], on_form: Bools) -> Objects:
    """Space 1 is only what the member faces, unless one part's rows differ in it."""
    if "space_1" not in entries:
        return blanks(len(on_form))
    space, file_part = entries["space_1"], entries["file_part"]
    telling = on_form | entries["space_locates"].astype(bool)
    faced = blanks(int(file_part.max()) + 1)
    if len(named := np.flatnonzero(space != "")):
        telling[named] |= _varies(file_part[named], space[named])
        # Our own forms give each member's Space 1, wherever it was gauged.
        ours = np.array([_OUR_TITLE in str(it.sheet.at(0, 0)).casefold() for it in readers])
        facing = named[~telling[named] & ~ours[entries["reader"][named]]]
        which, names = pd.factorize(space[facing])
        faced[file_part[facing]] = objects([FACING + name for name in names.tolist()])[which]
    return np.asarray(np.where(telling, space, faced[file_part]), dtype=object)


def _headings(entries: Arrays, readers: list[Reader], on_form: Bools) -> Objects:
    """A form's context; a list's heading line, after its sheet's name if that says a location."""
    sheets = [it.sheet.name if str(heading_location(it.sheet.name)) else "" for it in readers]
    headings = _less_descriptions(entries, readers, entries.get("heading", blanks(len(on_form))))
    if any(sheets):
        which, first = numbered(entries["reader"], headings)
        pairs = zip(entries["reader"][first].tolist(), headings[first].tolist(), strict=True)
        headings = objects([" / ".join(filter(None, [sheets[at], own])) for at, own in pairs])[
            which
        ]
    return np.asarray(np.where(on_form, entries["group"], headings) if on_form.any() else headings)


def _less_descriptions(entries: Arrays, readers: list[Reader], headings: Objects) -> Objects:
    """Our own forms list a member under the space that it faces, wherever it was gauged."""
    ours = np.array([it.sheet.name.startswith("TM") for it in readers])
    if not ours.any() or "space_1" not in entries:
        return headings
    faced = (headings == entries["space_1"]) | (headings == entries.get("space_2", ""))
    return np.where(faced & ours[entries["reader"]] & (entries["space_locates"] == 0), "", headings)


def _unnumbered_sections(entries: Arrays, on_form: Bools) -> Ints:
    """With no frame numbers, a member that comes again on TM2 or TM3 is at a further section."""
    if not on_form.any():
        return np.zeros(len(on_form), dtype=np.int64)
    unnumbered = np.isin(entries["form"], SECTION_FORMS) & np.isnan(entries["frame_from"])
    return np.where(unnumbered, 1 + entries.get("copy", 0), 0)


def _location(
    point: str, first: float, last: float, space: str, heading: str, nth: int
) -> Location:
    location = located(point, first, last, space, heading)
    if nth and math.isnan(location.at_frame_from) and not location.at_section:
        return location._replace(at_section=f"unnumbered {nth}")
    return location


def _kept_apart(
    entries: Arrays, readers: list[Reader], on_form: Bools, which: Ints, locations: list[Location]
) -> tuple[Ints, list[Location]]:
    """A list may use one name and point under two headings, which then tell the two apart."""
    if "heading" not in entries:
        return which, locations
    tables, first = numbered(entries["reader"], entries["heading"])
    if len(first) == 1:
        return which, locations
    same = numbered(entries["file_part"], _keys(locations)[which], entries["kind"])[0]
    twice = np.flatnonzero(_varies(same, tables) & ~on_form)
    which, locations = which.copy(), list(locations)
    for at, words in zip(twice.tolist(), _told_apart(entries, readers, twice, same), strict=True):
        own = locations[which[at]]
        which[at] = len(locations)
        locations.append(own._replace(at_spot=f"{words.casefold()} {own.at_spot}".strip()))
    return which, locations


def _told_apart(entries: Arrays, readers: list[Reader], rows: Ints, same: Ints) -> Iterator[str]:
    first: dict[int, tuple[int, str]] = {}
    for at in rows.tolist():
        reader, heading = readers[entries["reader"][at]], entries["heading"][at]
        table = first.setdefault(same[at], (entries["reader"][at], heading))
        if table != (entries["reader"][at], heading):
            other = "on another sheet, or in another table"
            reader.warn(
                f"{quoted(entries['member'][at])} is also listed "
                f"{'under another heading' if table[0] == entries['reader'][at] else other}. The "
                "two are taken as locations on one member. If they are two members, rename one.",
                entries["row"][at],
                entries["name_column"][at],
                "two-locations",
            )
        yield heading or reader.sheet.name


def _point_numbers(entries: Arrays, readers: list[Reader], location: Ints) -> Ints:
    """Rows that name one point are its spots. A form's figure is a mean already.

    The number is made of whatever else tells rows apart, so it is the same in every file.
    """
    numbers = np.zeros(len(location), dtype=np.int64)
    named = (entries["point"] != "") & ~entries.get("stands_alone", numbers).astype(bool)
    rows = np.flatnonzero(named)
    if not len(rows):
        return numbers
    number = _checksums(entries["point"][rows], lambda it: it.lower().partition("reading ")[2])
    if "heading" in entries and (entries["heading"] != "").any():
        number += 3 * _checksums(entries["heading"][rows], name_key)
    if len(readers) > 1:
        number += 5 * _checksums(
            entries["reader"][rows], lambda at: f"{readers[at].sheet.name} {at}"
        )
    keys = (entries["file_part"], location, entries["kind"])
    point = numbered(*(key[rows] for key in keys), number)[0]
    if "unread" in entries and (unread := entries["unread"][rows]).any():
        for at in rows[_varies(point, unread)][:1].tolist():
            readers[entries["reader"][at]].note(
                "Rows that share this Point differ in another column, so each is judged on "
                "its own. If they are spots of one point, remove that column.",
                entries["row"][at],
                entries["name_column"][at],
                "not-averaged",
            )
        number, point = number + unread, numbered(point, unread)[0]
    number = 1 + number % _LARGEST_NUMBER
    numbers[rows] = np.where(np.bincount(point)[point] > 1, number, -number)
    return numbers


def _checksums(column: np.ndarray, words: Callable[[Any], str]) -> Ints:
    """0 for no words."""
    which, distinct = pd.factorize(column)
    sums = [zlib.crc32(words(it).encode(errors="replace")) for it in distinct.tolist()]
    return np.asarray(np.array(sums, dtype=np.int64)[which])
