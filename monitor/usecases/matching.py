"""Which of the ship's parts a report's part stands for. Never a guess: a doubt stays unmatched."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from monitor.vocabulary.facts import Facts
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Part, Side

SAME_THICKNESS_MM = 0.051  # reports print one decimal
_COLUMNS = [
    "member", "side", "part", "registered", "as_built_mm", "frame_from", "frame_to",
    "space_1", "space_2", "form", "group", "label", "item",
]  # fmt: skip


@dataclass
class _Named:
    """The parts that bear one name, by side and part."""

    sides: dict[str, dict[str, Any]] = field(default_factory=lambda: defaultdict(dict))
    registered: bool = False


def targets(facts: Facts) -> "pd.Series[int]":
    """For each part id, the id of the part that its readings belong to: itself if unmatched."""
    target = facts.parts.index.to_series()
    registered = facts.parts.registered
    if registered.all() or (not registered.any() and facts.aliases.empty):
        return target
    rows = list(with_stated_thickness(facts)[_COLUMNS].itertuples())
    names = _by_name(rows)
    aliases = {
        name_key(alias): name_key(member)
        for alias, member in zip(facts.aliases.alias, facts.aliases.member, strict=True)
    }
    in_use = set(facts.readings.part_id.unique().tolist())
    loose: list[Any] = [row for row in rows if not row.registered]
    claims = _claims([row for row in loose if row.Index in in_use])
    found = {}
    for row in loose:
        key = _followed(name_key(row.member), aliases)
        if key in names and (names[key].registered or key != name_key(row.member)):
            match = _part_of(names[key], row)
        else:
            match = _by_row_label(row, names, aliases, claims)
        if match is not None:
            found[row.Index] = match.Index
    # An alias may lead to another report's name, which in turn matched the register.
    target.loc[list(found)] = [found.get(match, match) for match in found.values()]
    return target


def with_stated_thickness(facts: Facts) -> pd.DataFrame:
    """The parts, those outside the register with the as-built thickness that a report gave."""
    parts = facts.parts
    stated_mm = facts.stated.groupby("part_id").as_built_mm.last().reindex(parts.index)
    return parts.assign(
        as_built_mm=parts.as_built_mm.where(parts.registered | stated_mm.isna(), stated_mm)
    )


def _by_name(rows: list[Any]) -> dict[str, _Named]:
    names: dict[str, _Named] = defaultdict(_Named)
    for row in sorted(rows, key=lambda row: not row.registered):
        named = names[name_key(row.member)]
        if row.registered or not named.registered:
            named.sides[row.side][row.part] = row
            named.registered = row.registered
    return dict(names)


def _followed(key: str, aliases: dict[str, str]) -> str:
    seen = {key}
    while key in aliases and aliases[key] not in seen:
        key = aliases[key]
        seen.add(key)
    return key


def _part_of(named: _Named, row: Any) -> Any:
    """The part of that name which the row can only mean, or None."""
    parts = named.sides.get(row.side)
    # A centreline plate is gauged on both sides, and a side left blank is read as C.
    if parts is None and len(named.sides) == 1 and Side.CENTRE in (row.side, *named.sides):
        (parts,) = named.sides.values()
    if parts is None:
        return None
    if row.part in parts:
        return parts[row.part]
    if row.part == Part.FLANGE:
        return None
    if len(parts) == 1 and Part.FLANGE not in parts:
        return next(iter(parts.values()))
    # "Plate" on a stiffener means that the report did not say: its thickness may tell.
    alike = [part for part in parts.values() if _same_thickness(part, row)]
    return alike[0] if len(alike) == 1 else None


def _row_keys(row: Any) -> list[str]:
    """What a form's row is called without its context: in full, less its item, its item alone."""
    if not row.label:
        return []
    words = [row.label]
    if row.item:
        words.append(row.label.removesuffix(row.item))
        if any(letter.isalpha() for letter in row.item):
            words.append(row.item)
    return list(dict.fromkeys(name_key(word) for word in words if word.strip()))


def _claims(loose: list[Any]) -> Counter[tuple[str, str | None]]:
    """How many members answer to each row key: within their context, and in the whole ship."""
    members = {row.member: row for row in loose}.values()
    return Counter(
        (key, group) for row in members for key in _row_keys(row) for group in (row.group, None)
    )


def _by_row_label(
    row: Any,
    names: dict[str, _Named],
    aliases: dict[str, str],
    claims: Counter[tuple[str, str | None]],
) -> Any:
    """A form's row matches a registered name only if its place, or its being alone, confirms it."""
    for rank, written in enumerate(_row_keys(row)):
        named = names.get(_followed(written, aliases))
        match = _part_of(named, row) if named and named.registered else None
        if match is None or claims[written, row.group] > 1:
            continue
        overlap = frames_overlap(row, match)
        if overlap is None:
            spaces = {name_key(space) for space in (match.space_1, match.space_2) if space}
            elsewhere = row.space_1 and spaces and name_key(row.space_1) not in spaces
            if claims[written, None] <= 1 and not elsewhere and _same_thickness(match, row):
                return match
        elif overlap and (rank == 0 or _same_thickness(match, row)):
            return match
    return None


def frames_overlap(one: Any, other: Any) -> bool | None:
    """None if either has no frame."""
    spans = [
        [frame for frame in (row.frame_from, row.frame_to) if not math.isnan(frame)]
        for row in (one, other)
    ]
    if not all(spans):
        return None
    first, second = spans
    start, end = max(min(first), min(second)), min(max(first), max(second))
    # A frame space that only touches the end of a plate lies on the next plate.
    both_ranges = min(first) < max(first) and min(second) < max(second)
    return bool(start < end or (start == end and not both_ranges))


def _same_thickness(one: Any, other: Any) -> bool:
    return bool(abs(one.as_built_mm - other.as_built_mm) < SAME_THICKNESS_MM)
