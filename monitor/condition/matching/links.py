"""Every match that needs no question, from the surest kind to the last."""

from collections import defaultdict
from typing import Any

from monitor.condition.matching import one_firm, series
from monitor.condition.matching.aligning import align
from monitor.condition.matching.by_name import matched_by_name
from monitor.condition.matching.names import (
    SAME_THICKNESS_MM,
    Name,
    same_thickness,
    span_of,
)
from monitor.condition.matching.ship import ShipNames
from monitor.condition.matching.wording import less_frames
from monitor.condition.register import keys_of
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.names import name_key


class Links:
    """Each matched part points to the row of another, and following them never goes round."""

    def __init__(self, facts: Facts) -> None:
        self.ship = ShipNames(facts)
        self._next: dict[int, Any] = {}
        self._by_name = named = matched_by_name(self.ship)
        for row in self.ship.loose:
            if row.Index in named:
                self._link(row, named[row.Index])
        self._join_each_firms_own()
        if self._carry_on_series():
            self._join_each_firms_own()
        self._wholes: dict[int, Any] = {}  # by the part id that a longitudinal's rows lead to
        self._name_wholes()
        self._part_from_other_lengths()

    def part_ids(self) -> dict[int, int]:
        rows = (row for row in self.ship.loose if row.Index in self._next)
        ends = {row.Index: self._end(row).Index for row in rows}
        wholes = {at: whole.Index for at, whole in self._wholes.items()}
        return {at: wholes.get(end, end) for at, end in ends.items()} | wholes

    def joined(self) -> dict[Name, Name]:
        """Each name of which a part is matched, with the name that it stands for."""
        rows = (row for row in self.ship.loose if row.Index in self._next)
        return {self.ship.name_of(row): self.ship.name_of(self._end(row)) for row in rows}

    def _end(self, row: Any) -> Any:
        while row.Index in self._next:
            row = self._next[row.Index]
        return row

    def _link(self, row: Any, to: Any) -> bool:
        is_new = row.Index not in self._next and self._end(to).Index != row.Index
        if is_new:
            self._next[row.Index] = to
        return is_new

    def _join_each_firms_own(self) -> None:
        for row_of_tm2, plate in self.ship.plate_of.items():
            for row in row_of_tm2.rows:
                if (part := plate.part_for(row)) is not None and self._reaches(part, row):
                    self._link(row, part)
        for names in one_firm.along_the_ship(self.ship.in_force):
            alike: dict[tuple[str, str], list[Any]] = defaultdict(list)
            for row in (row for name in names for row in name.rows):
                if self.ship.reports[row.Index]:
                    alike[row.side, row.part].append(row)
            for rows in alike.values():
                # One that is already matched leads, so that its match holds at every section.
                rows.sort(key=lambda row: row.Index not in self._next)
                for at, row in enumerate(rows):
                    leads = (it for it in rows[:at] if same_thickness(it, row))
                    if lead := next((it for it in leads if self._reaches(it, row)), None):
                        self._link(row, lead)

    def _name_wholes(self) -> None:
        """Rows at several sections go to the part that has their name without a frame. If that is
        another's, only what the user matched stays joined."""
        joined: dict[int, list[Any]] = defaultdict(list)
        for name in sorted(
            (it for it in self.ship.in_force if it.form == "TM3"), key=lambda it: it.age
        ):
            for row in name.rows:
                joined[self._end(row).Index].append(row)
        taken = set()
        for rows in joined.values():
            end = self._end(rows[0])
            key = name_key(less_frames(end.member))
            if (
                end.registered
                or key == end.key
                or len({span_of(it) for it in (end, *rows)} - {()}) < 2
            ):
                continue
            named = self.ship.reported.get(key)
            whole = named.sides.get(end.side, {}).get(end.part) if named else None
            if (
                whole is None
                or whole.Index in taken
                or abs(whole.as_built_mm - end.as_built_mm) > SAME_THICKNESS_MM
            ):
                for row in (it for it in rows if it.Index not in self._by_name):
                    self._next.pop(row.Index, None)
            elif whole.Index in self._next:
                self._link(end, whole)
            else:
                taken.add(whole.Index)
                self._wholes[end.Index] = whole

    def _reaches(self, lead: Any, row: Any) -> bool:
        """The ship model may have a longitudinal or a strake in several lengths."""
        end = self._end(lead)
        return not end.registered or self.ship.abreast(row, end) is not False

    def _part_from_other_lengths(self) -> None:
        """Two firms' names for one longitudinal may be on different lengths of the model's."""
        astray = [
            row
            for row in self.ship.loose
            if row.form.startswith(("TM2", "TM3"))
            and (lead := self._next.get(row.Index))
            and not lead.registered
            and not self._reaches(lead, row)
        ]
        for row in astray:
            del self._next[row.Index]

    def _carry_on_series(self) -> bool:
        """A series confirmed for a firm takes in the names that her later reports add to it."""
        aliases = self.ship.facts.aliases
        keys = keys_of(aliases.alias[aliases.series != ""])
        confirmed = {self.ship.reported[key] for key in keys if key in self.ship.reported}
        joined, added = self.joined(), False
        for firm in sorted({report.firm for name in confirmed for report in name.reports}):
            own = [it for it in self.ship.in_force if any(r.firm == firm for r in it.reports)]
            if all(name in joined for name in own):
                continue
            for source in series.reported(own, self.ship.plate_of):
                added |= self._carry_on(source, confirmed, joined)
        return added

    def _carry_on(
        self, source: series.Series, confirmed: set[Name], joined: dict[Name, Name]
    ) -> bool:
        names = [item.name for item in source.items]
        known = [name for name in names if name in confirmed and name in joined]
        if not known:
            return False
        seen = {report for name in known for report in name.reports}
        # A name beside the confirmed ones in their own report was left out on purpose.
        new = {name for name in names if name not in joined and seen.isdisjoint(name.reports)}
        member, added = joined[known[0]], False
        if not new or not (member.registered or member.reports):
            return False
        for target in self.ship.series_with(member, is_strake=source.is_strake):
            ways = align(source, target, joined)
            pairs = dict(ways[0].pairs) if ways and ways[0].clear else {}
            stands = {name: joined.get(pairs[name], pairs[name]) for name in known if name in pairs}
            if not stands or any(joined[name] is not it for name, it in stands.items()):
                continue
            for row in (row for name in new & pairs.keys() for row in name.rows):
                if (part := pairs[self.ship.name_of(row)].part_for(row)) is not None:
                    added |= self._link(row, part)
        return added
