"""Matches by spelling, by a confirmed alias, and by a form's row where its position agrees."""

import re
from collections import defaultdict
from typing import Any

from monitor.condition.matching import wording
from monitor.condition.matching.aligning import Alignment, align
from monitor.condition.matching.likeness import other_strake
from monitor.condition.matching.names import (
    SAME_THICKNESS_MM,
    Name,
    Span,
    same_thickness,
    span_of,
)
from monitor.condition.matching.series import Series
from monitor.condition.matching.ship import ShipNames
from monitor.condition.register import keys_of
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.names import name_key, space_key
from monitor.vocabulary.terms import Category, Part

_STIFFENERS = (Category.STIFFENER, Category.LONGITUDINAL, Category.BRACKET)
_PART_WORD = re.compile(r" (web|flange|face)(?: plate| flat)?$")


def matched_by_name(ship: ShipNames) -> dict[int, Any]:
    """By part id, the row of the part that it means. That may be another report's."""
    aliases = _alias_steps(ship.facts)
    has_model = bool(ship.parts.registered.any())
    labels = {row.Index: _row_keys(row) if has_model else [] for row in ship.loose}
    wanted = {key for row in ship.loose for key in (row.key, _less_space(row), *labels[row.Index])}
    wanted |= {_PART_WORD.sub("", key) for key in wanted}
    model = _Model(ship.modelled({_followed(aliases, key) for key in wanted}), aliases)
    forms = _FormRows(ship, model, labels)
    found = {}
    for row in ship.loose:
        key = _followed(aliases, row.key, until=ship.reported)
        named = model.names.get(key) or (ship.reported.get(key) if key != row.key else None)
        match = named.part_for(row) if named else None
        if match is None and key != row.key:
            last = _followed(aliases, key)
            named = model.names.get(last) or ship.reported.get(last)
            match = named.part_for(row) if named else None
        elif named is None:
            match = (
                model.part(row, row.key) or forms.match(row) or model.part(row, _less_space(row))
            )
        if match is not None:
            found[row.Index] = match
    return forms.less_rivals(found)


def _less_space(row: Any) -> str:
    """A list's name that came in several spaces was stored as `Hold 1 / Deck L2`."""
    space, _, name = row.member.partition(" / ")
    renamed = name and not row.form and space_key(space) == space_key(row.space_1)
    return name_key(name) if renamed else str(row.key)


def _alias_steps(facts: Facts) -> dict[str, str]:
    return dict(zip(keys_of(facts.aliases.alias), keys_of(facts.aliases.member), strict=True))


def _followed(steps: dict[str, str], key: str, until: Any = ()) -> str:
    """The name at the end of an alias's chain, or the first on it that is in `until`."""
    seen = {key}
    while key in steps and steps[key] not in seen:
        key = steps[key]
        if key in until:
            break
        seen.add(key)
    return key


class _Model:
    def __init__(self, names: dict[str, Name], aliases: dict[str, str]) -> None:
        self.names, self._aliases = names, aliases

    def part(self, row: Any, key: str) -> Any:
        """The ship model's part that `key` names, or None. Its last word may be a stiffener's."""
        if named := self.names.get(_followed(self._aliases, key)):
            return named.part_for(row)
        word = _PART_WORD.search(key)
        if word is None or row.part != Part.PLATE:
            return None
        stem, part = key[: word.start()], Part.WEB if word[1] == "web" else Part.FLANGE
        named = self.names.get(_followed(self._aliases, stem))
        match = named.part_for(row._replace(part=part)) if named else None
        return match if match and match.part == part else None


def _row_keys(row: Any) -> list[str]:
    """What a form's row is called without its context: in full, less its item, its item alone."""
    if not row.label:
        return []
    if row.form == "TM1" and row.item and not name_key(row.label).endswith(name_key(row.item)):
        return [name_key(row.item)]
    words = [row.label]
    if row.item:
        words.append(row.label.removesuffix(row.item))
        if any(letter.isalpha() for letter in row.item):
            words.append(row.item)
    return list(dict.fromkeys(name_key(word) for word in words if word.strip()))


class _FormRows:
    """A form's row matches a name of the ship model only if where it lies confirms that."""

    def __init__(self, ship: ShipNames, model: _Model, labels: dict[int, list[str]]) -> None:
        self._ship, self._model, self._labels = ship, model, labels
        registered = ship.parts[ship.parts.registered]
        spaces = {*registered.space_1.unique(), *registered.space_2.unique()}
        self._spaces = {name_key(space) for space in spaces if space}
        self._aligned: dict[tuple[Series, Series], list[Alignment]] = {}
        self._unplaced: list[tuple[Any, Any]] = []
        # The names that answer to a key in one survey: anywhere, and at one span of frames.
        self._claims: dict[tuple[object, ...], set[Name]] = defaultdict(set)
        for row in ship.loose:
            name = ship.name_of(row)
            for key in labels[row.Index]:
                for report in ship.reports[row.Index]:
                    self._claims[report, key, row.side, span_of(row)].add(name)
                    self._claims[report, key, row.side, None].add(ship.plate_of.get(name, name))

    def match(self, row: Any) -> Any:
        for rank, written in enumerate(self._labels[row.Index]):
            match = self._model.part(row, written)
            if match is None or self._is_other(self._ship.name_of(row), written, match):
                continue
            if self._contested(row, written, span_of(row), match):
                continue
            space = name_key(row.space_1)
            own = {name_key(name) for name in (match.space_1, match.space_2) if name}
            elsewhere = bool(space and own and space not in own)
            # Stiffener S1 is not the plate S1, nor a bracket of one space that of another.
            stiffens = row.category in _STIFFENERS and match.part == Part.PLATE
            is_item = rank and written == name_key(row.item)
            if is_item and stiffens and match.category not in _STIFFENERS:
                continue
            if elsewhere and abs(match.as_built_mm - row.as_built_mm) > SAME_THICKNESS_MM:
                continue
            abreast = self._ship.abreast(row, match)
            if abreast is None:
                alone = not self._contested(row, written, None, match)
                if (
                    alone
                    and not elsewhere
                    and same_thickness(match, row)
                    and self._lies(row, match)
                ):
                    return match
            elif abreast and (rank == 0 or same_thickness(match, row)):
                # A space that the ship model lacks may be one of its own, named otherwise.
                return None if elsewhere and space in self._spaces else match
        return None

    def less_rivals(self, found: dict[int, Any]) -> dict[int, Any]:
        """A plate with no frames cannot be at two plate positions, and nothing says which."""
        positions = defaultdict(set)
        for row, match in self._unplaced:
            positions[match.member_id].add(self._ship.name_of(row).position)
        doubted = {row.Index for row, it in self._unplaced if len(positions[it.member_id]) > 1}
        return {at: match for at, match in found.items() if at not in doubted}

    def _is_other(self, name: Name, written: str, match: Any) -> bool:
        """The deck and the bottom may each have a plate A5."""
        is_mark = wording.is_mark(written.replace(" ", "", 1))
        member = self._ship.name_of(match)
        return (
            name.form in ("TM1", "TM2")
            and is_mark
            and wording.other_plating(name.words, member.words)
        )

    def _contested(self, row: Any, key: str, span: Span | None, match: Any) -> bool:
        claims = (self._claims[it, key, row.side, span] for it in self._ship.reports[row.Index])
        return any(
            len(names) > 1 and sum(not self._is_other(it, key, match) for it in names) > 1
            for names in claims
        )

    def _lies(self, row: Any, match: Any) -> bool:
        """TM1 gives no frames, so its strake is laid beside the ship model's."""
        name, member = self._ship.name_of(row), self._ship.name_of(match)
        if name.form != "TM1" or not name.reports:
            return True
        if not member.frames:
            self._unplaced += [(row, match)] * (name.position is not None)
            return True
        # A name in words that is spelt as the drawings spell it was taken from them.
        is_copied = name.position is None and not wording.is_mark(row.item or row.label)
        (source,) = self._ship.series_with(name, is_strake=True)
        for target in self._ship.series_with(member, is_strake=True):
            if (source, target) not in self._aligned:
                self._aligned[source, target] = align(source, target, {})
            ways = self._aligned[source, target]
            if ways and ways[0].clear:
                is_placed = ways[0].by_position and not other_strake(source, target)
                return (name, member) in ways[0].pairs and (is_placed or is_copied)
        return is_copied
