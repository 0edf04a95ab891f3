"""From a file's entries to its parts and their readings."""

from collections import defaultdict

import numpy as np
import pandas as pd

from importers.cells import Reader, blanks, quoted
from importers.files.sheet import Objects, objects
from importers.members import Arrays
from importers.survey.findings import findings_of
from importers.survey.locating import locate
from monitor.vocabulary.arrays import Ints, settled
from monitor.vocabulary.files import FILE_PARTS, FILE_READINGS
from monitor.vocabulary.names import name_key
from monitor.vocabulary.tables import SCANTLINGS, table


def parts_and_readings(entries: Arrays, readers: list[Reader]) -> dict[str, pd.DataFrame]:
    """A SurveyFile's `parts`, `readings` and `locations`.

    `entries["reader"]` is an index into `readers`. The entries gain their `file_part`.
    """
    member, file_part = _identify(entries)
    if _keep_apart(entries, member, file_part, readers):
        member, file_part = _identify(entries)
    first = _firsts(file_part)
    parts = {
        name: _first_given(entries[name], file_part, first)
        for name in FILE_PARTS
        if name in entries
    }
    parts["member"] = entries["member"][_firsts(member)[member[first]]]
    if "frame_from" in entries:  # a long member reaches as far as it was gauged
        np.fmin.at(parts["frame_from"], file_part, entries["frame_from"])
        np.fmax.at(parts["frame_to"], file_part, entries["frame_to"])
    sheets = objects([reader.sheet.name for reader in readers])[entries["reader"]]
    as_built = ~np.isnan(entries.get("as_built_mm", np.full(len(member), np.nan)))
    source = first.copy()
    source[file_part[as_built][::-1]] = np.flatnonzero(as_built)[::-1]
    column = np.asarray(np.where(as_built, entries["size_column"], entries["name_column"]), int)
    parts |= {"sheet": sheets[source], "cell": _cells(entries, readers, source, column)}
    limited = entries["limit_column"][source] >= 0
    parts["limit_cell"] = blanks(len(source))
    limit_column = np.asarray(entries["limit_column"], int)
    parts["limit_cell"][limited] = _cells(entries, readers, source[limited], limit_column)
    entries["file_part"] = file_part
    locations = locate(entries, readers)
    read = np.flatnonzero(entries["blank"] == 0)
    readings = {name: entries[name][read] for name in FILE_READINGS if name in entries}
    readings |= {"sheet": sheets[read], "cell": _cells(entries, readers, read, entries["column"])}
    findings, locations = findings_of(entries, read, readings, locations)
    return {
        "parts": table(FILE_PARTS, _filled(parts)),
        "readings": table(FILE_READINGS, _filled(readings)),
        "locations": locations,
        "findings": findings,
    }


def _filled(columns: Arrays) -> Arrays:
    """Less the columns of blank text, which `table` makes far more quickly."""
    return {name: it for name, it in columns.items() if it.dtype != object or it.any()}


def _codes(items: np.ndarray) -> Ints:
    return np.asarray(pd.factorize(items)[0], dtype=np.int64)


def _identify(entries: Arrays) -> tuple[Ints, Ints]:
    """Each entry's member and part, numbered in the order that they first come."""
    which, names = pd.factorize(entries["member"])
    member = _codes(objects(_keys(names)))[which]
    return member, _codes(member * 16 + _codes(entries["side"]) * 4 + _codes(entries["part"]))


def _keys(names: Objects) -> list[str | int]:
    """The same for two spellings of a name. One whose numbers no other name has needs no key."""
    texts = pd.Series(names, dtype=str)
    numbers = ("_" + texts).str.replace(r"\D+0*", " ", regex=True).str.strip()
    alike = numbers.duplicated(keep=False) | (not "".join(names).isascii())
    return [name_key(names[at]) if it else at for at, it in enumerate(alike.tolist())]


def _firsts(numbers: Ints) -> Ints:
    return np.asarray(np.unique(numbers, return_index=True)[1], dtype=np.int64)


def _first_given(column: np.ndarray, file_part: Ints, first: Ints) -> np.ndarray:
    given = np.flatnonzero(column != "" if column.dtype == object else ~np.isnan(column))[::-1]
    source = first.copy()
    source[file_part[given]] = given  # of several writes to one place the last holds
    return np.asarray(column[source])


def _cells(entries: Arrays, readers: list[Reader], chosen: Ints, column: Ints) -> Objects:
    cells = blanks(len(chosen))
    owner, rows, columns = entries["reader"][chosen], entries["row"][chosen], column[chosen]
    for index in np.unique(owner).tolist():
        sheet, here = readers[index].sheet, owner == index
        cells[here] = sheet.addresses(rows[here], columns[here])
    return cells


def _keep_apart(entries: Arrays, member: Ints, file_part: Ints, readers: list[Reader]) -> bool:
    """Rename entries that share a name but cannot be one part. True if there were any."""
    first = _firsts(file_part)
    sizes = [settled(entries[name]) for name in SCANTLINGS if name in entries]
    run = entries.get("run", np.zeros(len(member), dtype=np.int64))
    differs = run != run[first][file_part]
    for size in sizes:
        differs |= abs(size - _first_given(size, file_part, first)[file_part]) > 0.005
    if not differs.any():
        return False
    entries["copy"] = np.zeros(len(member), dtype=np.int64)
    taken = {name_key(name) for name in set(entries["member"].tolist())}
    kinds: dict[int, list[tuple[int, np.ndarray]]] = defaultdict(list)
    names: dict[tuple[int, int], str] = {}
    sizes_mm = np.array(sizes).reshape(len(sizes), len(member)).T
    for at in np.flatnonzero(np.isin(file_part, file_part[differs])).tolist():
        seen = kinds[file_part[at]]
        alike = [not (abs(other - sizes_mm[at]) > 0.005).any() for _, other in seen]
        copy = next(
            (it for it, (its_run, _) in enumerate(seen) if alike[it] and its_run == run[at]),
            len(seen),
        )
        if copy == len(seen):
            seen.append((run[at], sizes_mm[at]))
        seen[copy] = run[at], np.where(np.isnan(seen[copy][1]), sizes_mm[at], seen[copy][1])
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
                "repeated-name",
            )
        entries["member"][at] = name + names[member[at], copy]
        entries["copy"][at] = copy
    return True


def _free_suffix(name: str, taken: set[str]) -> str:
    number = 2
    while name_key(f"{name} ({number})") in taken:
        number += 1
    taken.add(name_key(f"{name} ({number})"))
    return f" ({number})"
