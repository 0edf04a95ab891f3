"""From a file's entries to its parts and their readings."""

from collections import Counter, defaultdict

import numpy as np
import pandas as pd

from importers.cells import Reader, blanks, quoted
from importers.files.sheet import Objects, objects
from importers.members import Arrays
from monitor.vocabulary.arrays import Ints, settled
from monitor.vocabulary.files import FILE_PARTS
from monitor.vocabulary.names import name_key
from monitor.vocabulary.tables import READING, SCANTLINGS, table


def parts_and_readings(entries: Arrays, readers: list[Reader]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`entries["reader"]` is an index into `readers`. The entries gain their `part_id`."""
    member, part_id = _identify(entries)
    if _keep_apart(entries, member, part_id, readers):
        member, part_id = _identify(entries)
    first = _firsts(part_id)
    parts = {
        name: _first_given(entries[name], part_id, first) for name in FILE_PARTS if name in entries
    }
    parts["member"] = entries["member"][_firsts(member)[member[first]]]
    sheets = objects([reader.sheet.name for reader in readers])[entries["reader"]]
    as_built = ~np.isnan(entries.get("as_built_mm", np.full(len(member), np.nan)))
    source = first.copy()
    source[part_id[as_built][::-1]] = np.flatnonzero(as_built)[::-1]
    column = np.asarray(np.where(as_built, entries["size_column"], entries["name_column"]), int)
    parts |= {"sheet": sheets[source], "cell": _cells(entries, readers, source, column)}
    _number_points(entries, part_id)
    _keep_places_apart(entries, part_id, readers)
    entries["part_id"] = part_id
    read = np.flatnonzero(entries["blank"] == 0)
    readings = {name: entries[name][read] for name in READING if name in entries}
    readings |= {"sheet": sheets[read], "cell": _cells(entries, readers, read, entries["column"])}
    return table(FILE_PARTS, parts), table(READING, readings)


def _codes(items: np.ndarray) -> Ints:
    return np.asarray(pd.factorize(items)[0], dtype=np.int64)


def _identify(entries: Arrays) -> tuple[Ints, Ints]:
    """Each entry's member and part, numbered in the order that they first come."""
    which, names = pd.factorize(entries["member"])
    member = _codes(objects([name_key(name) for name in names.tolist()]))[which]
    return member, _codes(member * 16 + _codes(entries["side"]) * 4 + _codes(entries["part"]))


def _firsts(numbers: Ints) -> Ints:
    return np.asarray(np.unique(numbers, return_index=True)[1], dtype=np.int64)


def _first_given(column: np.ndarray, part_id: Ints, first: Ints) -> np.ndarray:
    given = np.flatnonzero(column != "" if column.dtype == object else ~np.isnan(column))[::-1]
    source = first.copy()
    source[part_id[given]] = given  # of several writes to one place the last holds
    return np.asarray(column[source])


def _cells(entries: Arrays, readers: list[Reader], chosen: Ints, column: Ints) -> Objects:
    cells = blanks(len(chosen))
    owner, rows, columns = entries["reader"][chosen], entries["row"][chosen], column[chosen]
    for index in np.unique(owner).tolist():
        sheet, here = readers[index].sheet, owner == index
        cells[here] = sheet.addresses(rows[here], columns[here])
    return cells


def _keep_apart(entries: Arrays, member: Ints, part_id: Ints, readers: list[Reader]) -> bool:
    """Rename entries that share a name but cannot be one part. True if there were any."""
    first = _firsts(part_id)
    sizes = [settled(entries[name]) for name in SCANTLINGS if name in entries]
    run = entries.get("run", np.zeros(len(member), dtype=np.int64))
    differs = run != run[first][part_id]
    for size in sizes:
        differs |= abs(size - _first_given(size, part_id, first)[part_id]) > 0.005
    if not differs.any():
        return False
    taken = {name_key(name) for name in set(entries["member"].tolist())}
    kinds: dict[int, list[tuple[int, np.ndarray]]] = defaultdict(list)
    names: dict[tuple[int, int], str] = {}
    figures = np.array(sizes).reshape(len(sizes), len(member)).T
    for at in np.flatnonzero(np.isin(part_id, part_id[differs])).tolist():
        seen = kinds[part_id[at]]
        alike = [not (abs(other - figures[at]) > 0.005).any() for _, other in seen]
        copy = next(
            (it for it, (its_run, _) in enumerate(seen) if alike[it] and its_run == run[at]),
            len(seen),
        )
        if copy == len(seen):
            seen.append((run[at], figures[at]))
        seen[copy] = run[at], np.where(np.isnan(seen[copy][1]), figures[at], seen[copy][1])
        if not copy:
            continue
        name = entries["member"][at]
        if (member[at], copy) not in names:
            names[member[at], copy] = suffix = _free_suffix(name, taken)
            reason = "further up" if alike[0] else "with other scantlings"
            readers[entries["reader"][at]].warn(
                f"{quoted(name)} is also listed {reason}. This one is kept apart, with "
                f"'{suffix.strip()}' after its name. If they are one member, correct the report.",
                entries["row"][at],
                entries["name_column"][at],
                "repeated name",
            )
        entries["member"][at] = name + names[member[at], copy]
    return True


def _keep_places_apart(entries: Arrays, part_id: Ints, readers: list[Reader]) -> None:
    """A list may use one name and point in two places. An average of the two could hide a loss."""
    if "heading" not in entries:
        return
    places = {
        "on another sheet, or in another table": entries["reader"],
        "under another heading": _codes(entries["heading"]),
        "in another space": entries.get("space_1"),
        "": entries.get("frame_from"),  # a long member is gauged at several frames
    }
    places = {words: it for words, it in places.items() if it is not None and (it != it[0]).any()}
    if not places:
        return
    point = _codes(entries["point"])
    figure = _codes((part_id * (point.max() + 1) + point) * 4 + _codes(entries["kind"]))
    first = _firsts(figure)
    listed = (entries["form"] == "") if "form" in entries else True
    for words, place in places.items():
        usual = place[first] if place.dtype == np.int64 else _first_given(place, figure, first)
        given = place != "" if place.dtype == object else ~np.isnan(place)
        numbers: dict[int, list[object]] = defaultdict(list)
        for at in np.flatnonzero(listed & given & (place != usual[figure])).tolist():
            others = numbers[figure[at]]
            others += [] if place[at] in others else [place[at]]
            if entries["point"][at]:
                entries["point"][at] += f" ({others.index(place[at]) + 2})"
            if words:
                readers[entries["reader"][at]].warn(
                    f"{quoted(entries['member'][at])} is also listed {words}. The two are taken "
                    "as one member, judged by the lower figure. If they are two, rename one.",
                    entries["row"][at],
                    entries["name_column"][at],
                    "two places",
                )


def _free_suffix(name: str, taken: set[str]) -> str:
    number = 2
    while name_key(f"{name} ({number})") in taken:
        number += 1
    taken.add(name_key(f"{name} ({number})"))
    return f" ({number})"


def _number_points(entries: Arrays, part_id: Ints) -> None:
    """Each figure of a form stands on its own, so two from one end must not share a point."""
    if "own_figure" in entries:
        seen: Counter[tuple[int, str]] = Counter()
        for at in np.flatnonzero(entries["own_figure"]).tolist():
            key = part_id[at], entries["point"][at]
            seen[key] += 1
            if seen[key] > 1:
                entries["point"][at] += f" {seen[key]}"
