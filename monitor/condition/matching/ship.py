"""A ship's names, sorted for matching. Each part of it is worked out only if it is asked for."""

from collections import defaultdict
from functools import cached_property
from typing import Any

from monitor.condition.matching import drawn, one_firm, series
from monitor.condition.matching.names import (
    Name,
    Report,
    by_name,
    overlap,
    part_table,
    reports_of,
    rows_of,
    span_of,
)
from monitor.condition.matching.series import Series
from monitor.vocabulary.facts import Facts


class ShipNames:
    def __init__(self, facts: Facts) -> None:
        self.facts, self.parts = facts, part_table(facts)
        outside = self.parts[~self.parts.registered]
        self.loose: list[Any] = rows_of(outside)
        self.reports = reports_of(facts, outside.index)
        self.reported = by_name(self.loose)  # by key
        for row in self.loose:
            self.reported[row.key].reports |= self.reports[row.Index]
        self.in_force = [name for name in self.reported.values() if name.reports]
        self._modelled: dict[str, Name] = {}
        self._series: dict[Report, list[Series]] = {}
        self._holding: dict[Report | None, dict[Name, list[Series]]] = {}

    def modelled(self, keys: set[str] | None = None) -> dict[str, Name]:
        """The ship model's names by key: at least these, or with no keys all."""
        parts = self.parts[self.parts.registered & ~self.parts.key.isin(self._modelled)]
        self._modelled |= by_name(rows_of(parts if keys is None else parts[parts.key.isin(keys)]))
        return self._modelled

    def name_of(self, row: Any) -> Name:
        return (self._modelled if row.registered else self.reported)[row.key]

    def abreast(self, row: Any, member: Any) -> bool | None:
        """Whether a report's row is at a model member's frames, or with none at its sections'."""
        span, frames = self.name_of(row).frames, self._drawn_at.get(member.member_id)
        if span and frames and not span_of(member):
            return any(span[0] <= frame <= span[-1] for frame in frames)
        return overlap(span, span_of(member))

    @cached_property
    def _drawn_at(self) -> dict[int, list[float]]:
        return drawn.drawn_at(self.facts)

    @cached_property
    def plate_of(self) -> dict[Name, Name]:
        return one_firm.plates_of_rows(self.in_force)

    @cached_property
    def named_in(self) -> dict[Report, list[Name]]:
        """The earliest report first."""
        found = defaultdict(list)
        for name in self.in_force:
            for report in name.reports:
                found[report].append(name)
        return dict(sorted(found.items()))

    def series_in(self, report: Report) -> list[Series]:
        if report not in self._series:
            self._series[report] = series.reported(self.named_in[report], self.plate_of)
        return self._series[report]

    @cached_property
    def model_series(self) -> list[Series]:
        if not self.parts.registered.any():
            return []
        orders, amidships = drawn.strake_orders(self.facts), drawn.amidships_frame(self.facts)
        return series.modelled(self.modelled().values(), orders, amidships)

    def series_with(self, name: Name, *, is_strake: bool) -> list[Series]:
        """Those of the ship model, or of its first report, that have this name."""
        report = None if name.registered else min(name.reports)
        if report not in self._holding:
            self._holding[report] = defaultdict(list)
            for one in self.model_series if report is None else self.series_in(report):
                for item in one.items:
                    self._holding[report][item.name].append(one)
        return [one for one in self._holding[report][name] if one.is_strake == is_strake]
