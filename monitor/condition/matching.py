"""Which of the ship's parts a report's part stands for. Never a guess: a doubt stays unmatched."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from monitor.condition.register import keys_of
from monitor.vocabulary.cache import LruCache
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.names import name_key
from monitor.vocabulary.tables import stacked
from monitor.vocabulary.terms import Category, Part, Side

SAME_THICKNESS_MM = 0.051  # reports print one decimal
_COLUMNS = [
    "member_id", "member", "side", "part", "registered", "as_built_mm", "frame_from", "frame_to",
    "space_1", "space_2", "label", "item", "category",
]  # fmt: skip
_STIFFENERS = (Category.STIFFENER, Category.LONGITUDINAL, Category.BRACKET)
_PART_WORD = re.compile(r" (web|flange|face)(?: plate| flat)?$")
_MATCHED: LruCache["pd.Series[int]"] = LruCache(4)


@dataclass
class _Named:
    """The parts that bear one name, by side and part."""

    sides: dict[str, dict[str, Any]] = field(default_factory=lambda: defaultdict(dict))
    registered: bool = False


def matched_part_ids(facts: Facts) -> "pd.Series[int]":
    """For each part id, the id of the part that its readings belong to: itself if unmatched."""
    if not facts.version:
        return _matched_part_ids(facts)
    return _MATCHED.get(facts.version, lambda: _matched_part_ids(facts))


def _matched_part_ids(facts: Facts) -> "pd.Series[int]":
    target = facts.parts.index.to_series()
    registered = facts.parts.registered
    if registered.all() or (not registered.any() and facts.aliases.empty):
        return target
    parts = _with_stated_thickness(facts)[_COLUMNS].assign(key=keys_of(facts.parts.member))
    aliases = _alias_keys(facts)
    loose: list[Any] = list(parts[~registered].itertuples())
    labels = {row.Index: _row_keys(row) for row in loose}
    wanted = {key for row in loose for key in (row.key, *labels[row.Index])}
    wanted |= {_PART_WORD.sub("", key) for key in wanted}
    wanted = {aliases.get(key, key) for key in wanted}
    names = _by_name(parts[parts.key.isin(wanted)])
    forms = _FormRows(facts, loose, labels)
    found = {}
    for row in loose:
        key = aliases.get(row.key, row.key)
        if key in names and (names[key].registered or key != row.key):
            match = _part_of(names[key], row)
        else:
            match = _registered(row, row.key, names, aliases) or forms.match(row, names, aliases)
        if match is not None:
            found[row.Index] = match.Index
    # An alias may lead to another report's name, which in turn matched the register.
    final = {at: found.get(match, match) for at, match in found.items()}
    return target.map(final).fillna(target).astype("int64")


def _with_stated_thickness(facts: Facts) -> pd.DataFrame:
    """The parts, those outside the register with the as-built thickness that a report gave."""
    parts = facts.parts
    stated_mm = facts.stated.groupby("part_id").as_built_mm.last().reindex(parts.index)
    return parts.assign(
        as_built_mm=parts.as_built_mm.where(parts.registered | stated_mm.isna(), stated_mm)
    )


def _alias_keys(facts: Facts) -> dict[str, str]:
    """Each alias with the name at the end of its chain. Saving an alias refuses a loop."""
    steps = dict(zip(keys_of(facts.aliases.alias), keys_of(facts.aliases.member), strict=True))

    def followed(key: str) -> str:
        seen = {key}
        while key in steps and steps[key] not in seen:
            key = steps[key]
            seen.add(key)
        return key

    return {key: followed(key) for key in steps}


def _by_name(parts: pd.DataFrame) -> dict[str, _Named]:
    names: dict[str, _Named] = defaultdict(_Named)
    rows: list[Any] = list(parts.itertuples())
    for row in sorted(rows, key=lambda row: not row.registered):
        named = names[row.key]
        if row.registered or not named.registered:
            named.sides[row.side][row.part] = row
            named.registered = row.registered
    return dict(names)


def _registered(row: Any, key: str, names: dict[str, _Named], aliases: dict[str, str]) -> Any:
    """The registered part that `key` names, or None. Its last word may be a stiffener's part."""
    named = names.get(aliases.get(key, key))
    if named and named.registered:
        return _part_of(named, row)
    word = _PART_WORD.search(key)
    if word is None or row.part != Part.PLATE:
        return None
    stem, part = key[: word.start()], Part.WEB if word[1] == "web" else Part.FLANGE
    named = names.get(aliases.get(stem, stem))
    match = _part_of(named, row._replace(part=part)) if named and named.registered else None
    return match if match and match.part == part else None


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


class _FormRows:
    """A form's row matches a registered name only if its place, or its being alone, confirms it."""

    def __init__(self, facts: Facts, loose: list[Any], labels: dict[int, list[str]]) -> None:
        self._labels = labels
        self._drawn_at = _drawn_at(facts)
        registered = facts.parts[facts.parts.registered]
        spaces = {*registered.space_1.unique(), *registered.space_2.unique()}
        self._spaces = {name_key(space) for space in spaces if space}
        used = stacked(facts.readings[["file_id", "part_id"]], facts.stated)
        used = used[used.part_id.isin([at for at, keys in labels.items() if keys])]
        used = used.drop_duplicates().merge(facts.files[["file_id", "survey_id"]])
        self._surveys: dict[int, set[int]] = defaultdict(set)
        for part_id, survey_id in zip(used.part_id.tolist(), used.survey_id.tolist(), strict=True):
            self._surveys[part_id].add(survey_id)
        # The names that answer to a key in one survey: anywhere, and at one span of frames.
        self._claims: dict[tuple[object, ...], set[str]] = defaultdict(set)
        for row in loose:
            for survey_id in self._surveys[row.Index]:
                for key in labels[row.Index]:
                    for span in (None, _span(row)):
                        self._claims[survey_id, key, row.side, span].add(row.key)

    def match(self, row: Any, names: dict[str, _Named], aliases: dict[str, str]) -> Any:
        for rank, written in enumerate(self._labels[row.Index]):
            match = _registered(row, written, names, aliases)
            if match is None or self._contested(row, written, _span(row)):
                continue
            space = name_key(row.space_1)
            own = {name_key(name) for name in (match.space_1, match.space_2) if name}
            elsewhere = bool(space and own and space not in own)
            # Stiffener S1 is not the plate S1, nor a bracket of one space that of another.
            stiffens = row.category in _STIFFENERS and match.part == Part.PLATE
            if (
                rank
                and stiffens
                and match.category not in _STIFFENERS
                and written == name_key(row.item)
            ):
                continue
            if elsewhere and abs(match.as_built_mm - row.as_built_mm) > SAME_THICKNESS_MM:
                continue
            overlap = self._overlap(row, match)
            if overlap is None:
                alone = not self._contested(row, written, None)
                if alone and not elsewhere and _same_thickness(match, row):
                    return match
            elif overlap and (rank == 0 or _same_thickness(match, row)):
                # A space that the register lacks may be one of its own, named otherwise.
                return None if elsewhere and space in self._spaces else match
        return None

    def _contested(self, row: Any, key: str, span: tuple[float, ...] | None) -> bool:
        surveys = self._surveys[row.Index]
        return any(len(self._claims[survey, key, row.side, span]) > 1 for survey in surveys)

    def _overlap(self, row: Any, member: Any) -> bool | None:
        """A member with no frames of its own lies at those of the sections that draw it."""
        span, frames = _span(row), self._drawn_at.get(member.member_id)
        if span and frames and not _span(member):
            return any(span[0] <= frame <= span[-1] for frame in frames)
        return frames_overlap(row, member)


def section_frames(facts: Facts) -> dict[str, float]:
    """By name. A section's frame is in its Frame column, or else in its name."""
    frame_of = {}
    for section, frame in zip(facts.sections.section, facts.sections.frame, strict=True):
        if not math.isnan(frame):
            frame_of[section] = frame
        elif named := re.search(r"\bfr (\d+(?:\.\d+)?)\b", name_key(section)):
            frame_of[section] = float(named[1])
    return frame_of


def _drawn_at(facts: Facts) -> dict[int, list[float]]:
    """By member id, the frames of the sections that draw it."""
    frame_of, frames = section_frames(facts), defaultdict(list)
    for member_id, section in zip(facts.geometry.member_id, facts.geometry.section, strict=True):
        if section in frame_of:
            frames[member_id].append(frame_of[section])
    return frames


def _span(row: Any) -> tuple[float, ...]:
    """Its frames in order: none, one or two."""
    return tuple(sorted({frame for frame in (row.frame_from, row.frame_to) if frame == frame}))


def frames_overlap(one: Any, other: Any) -> bool | None:
    """None if either has no frame."""
    first, second = _span(one), _span(other)
    if not first or not second:
        return None
    start, end = max(first[0], second[0]), min(first[-1], second[-1])
    # A frame space that only touches the end of a plate lies on the next plate.
    return bool(start < end or (start == end and len(first) + len(second) < 4))


def _same_thickness(one: Any, other: Any) -> bool:
    return bool(abs(one.as_built_mm - other.as_built_mm) < SAME_THICKNESS_MM)
