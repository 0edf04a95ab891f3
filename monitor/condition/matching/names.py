"""The parts that bear one name, with all that tells where that steel is."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from monitor.condition.matching import wording
from monitor.condition.register import keys_of
from monitor.vocabulary.facts import IN_FORCE, Facts
from monitor.vocabulary.names import name_key
from monitor.vocabulary.tables import stacked
from monitor.vocabulary.terms import Part, Side

SAME_THICKNESS_MM = 0.051  # reports print one decimal
Span = tuple[float, ...]  # frames in order: none, one or two
_COLUMNS = [
    "member_id", "member", "side", "part", "registered", "as_built_mm", "frame_from", "frame_to",
    "space_1", "space_2", "form", "group", "label", "item", "category", "key",
]  # fmt: skip


@dataclass(frozen=True, order=True)
class Report:
    """One survey's gauging."""

    day: pd.Timestamp  # its first
    firm: str  # as a key. A survey that names no firm is taken as a firm of its own


@dataclass(eq=False)
class Name:
    first: Any  # the row of its first part
    rows: list[Any] = field(default_factory=list)
    sides: dict[str, dict[str, Any]] = field(default_factory=dict)  # its rows, by side and part
    reports: set[Report] = field(default_factory=set)  # those in force that name it

    @property
    def text(self) -> str:
        return str(self.first.member)

    @property
    def registered(self) -> bool:
        return bool(self.first.registered)

    @cached_property
    def form(self) -> str:
        """TM1 to TM7. Blank for a plain list's name and for the ship model's."""
        return "" if self.registered else str(self.first.form[:3])

    @cached_property
    def frames(self) -> Span:
        frames = span_of(self.first)
        if not frames and not self.form:
            return wording.frames_in(self.text)
        if not frames and self.form != "TM1":
            frame = wording.hash_frame(self.first.group)[1]
            return () if frame is None else (frame,)
        return frames

    @cached_property
    def position(self) -> int | None:
        """Of a plate on TM1, counted forward from amidships."""
        return wording.plate_position(self.first.label) if self.form == "TM1" else None

    @cached_property
    def words(self) -> frozenset[str]:
        said = self.first.label if self.form == "TM2" else self.text
        return wording.words_of(said) | wording.words_of(self.first.category)

    @cached_property
    def gauged_at(self) -> tuple[object, ...]:
        """Where on a long member it may lie: its frames, and its words for a height or an end."""
        return self.frames, *sorted(self.words & (wording.HEIGHTS | wording.ENDS))

    @cached_property
    def age(self) -> tuple[Any, ...]:
        """Sorts the earliest first, whatever the order of importing."""
        return min(self.reports), self.frames, self.first.key

    def part_for(self, row: Any) -> Any:
        """The part of this name which the row can only mean, or None."""
        parts = self.sides.get(row.side)
        # A centreline plate is gauged on both sides, and a side left blank is read as C.
        if parts is None and len(self.sides) == 1 and Side.CENTRE in (row.side, *self.sides):
            (parts,) = self.sides.values()
        if parts is None:
            return None
        if row.part in parts:
            return parts[row.part]
        if row.part == Part.FLANGE:
            return None
        if len(parts) == 1 and Part.FLANGE not in parts:
            return next(iter(parts.values()))
        # "Plate" on a stiffener means that the report did not say: its thickness may tell.
        alike = [part for part in parts.values() if same_thickness(part, row)]
        return alike[0] if len(alike) == 1 else None

    @property
    def has_as_built(self) -> bool:
        return any(row.as_built_mm > 0 for row in self.rows)

    def fits(self, other: "Name") -> bool | None:
        """Whether no as-built thickness differs. None if they have no side and part in common."""
        fits = None
        for row in self.rows:
            if (part := other.part_for(row)) is not None:
                if abs(part.as_built_mm - row.as_built_mm) > SAME_THICKNESS_MM:
                    return False
                fits = True
        return fits


def part_table(facts: Facts) -> pd.DataFrame:
    """The parts, those outside the ship model with the as-built thickness last reported."""
    parts = facts.parts
    days = facts.files.merge(facts.surveys[["survey_id", "date"]]).set_index("file_id").date
    stated = facts.stated[["named_id", "as_built_mm"]].assign(
        day=days.reindex(facts.stated.file_id).to_numpy()
    )
    stated_mm = stated.sort_values("day", kind="stable").groupby("named_id").as_built_mm.last()
    stated_mm = stated_mm.reindex(parts.index)
    built_mm = parts.as_built_mm.where(parts.registered | stated_mm.isna(), stated_mm)
    parts = parts.assign(as_built_mm=built_mm, key=keys_of(parts.member))[_COLUMNS]
    # A plate stored by the first release has its position only in what its report describes.
    live = facts.files.file_id[facts.files.state == IN_FORCE]
    plates = facts.described[(facts.described.form == "TM1") & facts.described.file_id.isin(live)]
    placed = plates[plates.label != plates["item"]].groupby("member_id").label.first()
    return parts.assign(
        label=placed.reindex(parts.member_id).set_axis(parts.index).fillna(parts.label)
    )


def rows_of(parts: pd.DataFrame) -> list[Any]:
    return list(parts.astype(object).itertuples())


def by_name(rows: Iterable[Any]) -> dict[str, Name]:
    names: dict[str, Name] = {}
    for row in rows:
        name = names.get(row.key) or names.setdefault(row.key, Name(row))
        name.rows.append(row)
        name.sides.setdefault(row.side, {})[row.part] = row
    return names


def reports_of(facts: Facts, part_ids: "pd.Index[int]") -> dict[int, set[Report]]:
    """By part id, the reports in force that name it."""
    used = stacked(facts.readings[["file_id", "named_id"]], facts.stated)
    used = used[used.named_id.isin(part_ids)].drop_duplicates()
    surveys = facts.surveys.sort_values("date")
    held = surveys.survey_no.where(surveys.survey_no > 0, -surveys.survey_id)
    firms = surveys.firm.mask(surveys.firm == "")
    surveys = surveys.assign(
        date=surveys.date.groupby(held).transform("min"),
        firm=firms.fillna(firms.groupby(held).transform("first")).fillna(""),
    )
    files = facts.files[["file_id", "survey_id"]].merge(surveys)
    reports = {
        file_id: Report(day, name_key(firm) or str(day))
        for file_id, day, firm in zip(files.file_id, files.date, files.firm, strict=True)
    }
    found: dict[int, set[Report]] = defaultdict(set)
    for named_id, file_id in zip(used.named_id.tolist(), used.file_id.tolist(), strict=True):
        if file_id in reports:
            found[named_id].add(reports[file_id])
    return found


def span_of(row: Any) -> Span:
    return tuple(sorted({it for it in (row.frame_from, row.frame_to) if not math.isnan(it)}))


def overlap(first: Span, second: Span) -> bool | None:
    """None if either has no frame."""
    if not first or not second:
        return None
    start, end = max(first[0], second[0]), min(first[-1], second[-1])
    # A frame space that only touches the end of a plate lies on the next plate.
    return start < end or (start == end and len(first) + len(second) < 4)


def same_thickness(one: Any, other: Any) -> bool:
    return bool(abs(one.as_built_mm - other.as_built_mm) < SAME_THICKNESS_MM)
