"""Names that one decision can match together: a strake's plates, or a numbered run of members."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from monitor.condition.matching import wording
from monitor.condition.matching.names import Name, Span, overlap
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Part


@dataclass(eq=False)
class Item:
    name: Name
    number: int | None = None  # the one in its name
    step: int | None = None  # of a strake's plate, counted forward
    frames: Span = ()  # of a TM1 plate: where TM2 crosses it


@dataclass(eq=False)
class Series:
    title: str
    is_strake: bool
    words: frozenset[str]
    items: list[Item] = field(default_factory=list)
    # Of a strake:
    letter: str = ""
    orders: dict[str, int] = field(default_factory=dict)  # see `wording.strake_order`
    amidships: float = 0.0  # in steps; a plate reaches half a step each way. NaN if not known

    @property
    def registered(self) -> bool:
        return self.items[0].name.registered

    @property
    def in_section(self) -> bool:
        """Its members run along the ship, and were gauged at transverse sections."""
        return self.items[0].name.form == "TM3"

    @cached_property
    def by_number(self) -> dict[int | None, list[Item]]:
        found = defaultdict(list)
        for item in self.items:
            found[item.number].append(item)
        return dict(found)

    @cached_property
    def by_frames(self) -> dict[tuple[int | None, Span], Item]:
        return {(item.number, item.frames): item for item in self.items}

    @cached_property
    def by_step(self) -> dict[int, Item]:
        """A plate of TM1 stands for the rows of TM2 that cross it."""
        return {item.step: item for item in reversed(self.items) if item.step is not None}

    @cached_property
    def numbered_from(self) -> str:
        """`forward` or `aft`, where a strake's marks and positions tell."""
        marks = [it.number for _, it in sorted(self.by_step.items()) if it.number is not None]
        return "" if len(marks) < 2 else "forward" if marks[0] > marks[-1] else "aft"


def reported(names: Iterable[Name], plate_of: dict[Name, Name]) -> list[Series]:
    """The series among names of one firm."""
    names = sorted(names, key=lambda it: it.age)
    runs: dict[object, Series] = {}
    for name in names:
        if name.form not in ("TM1", "TM2"):
            _add_to_run(runs, name, *_stem_and_number(name))
    return [*_reported_strakes(names, plate_of), *runs.values()]


def _stem_and_number(name: Name) -> tuple[str, int | None]:
    row = name.first
    if not name.form:
        return wording.numbered(name.text)
    stem, number = wording.numbered(row.label, lettered=row.item.isalpha())
    # `DL DL3` is one of the DL.
    words = stem.split()
    stem = " ".join(words[:-1]) if len(words) > 1 and words[-1] in words[:-1] else stem
    heading = wording.less_frames(wording.hash_frame(row.group)[0])
    return " / ".join(filter(None, (heading, stem))), number


def _add_to_run(runs: dict[object, Series], name: Name, stem: str, number: int | None) -> None:
    key = name.form, name_key(stem), name.first.category
    if key not in runs:
        words = wording.words_of(stem) | wording.words_of(name.first.category)
        if name.form == "TM3" and name.first.part != Part.PLATE and "girder" not in words:
            words |= {"long"}
        if "bracket" in words:
            words -= {"hold-frame"}
        runs[key] = Series(stem or name.first.category or name.text, False, words)
    runs[key].items.append(Item(name, number, frames=name.frames))


def _reported_strakes(names: list[Name], plate_of: dict[Name, Name]) -> list[Series]:
    strakes: dict[tuple[str, str], Series] = {}
    item_of: dict[Name, tuple[Series, Item]] = {}
    for plate in (it for it in names if it.form == "TM1"):
        row = plate.first
        stem, number = wording.numbered(row.item or row.label)
        if plate.position is not None and not wording.is_mark(row.item):
            stem, number = row.item, None
        # With no heading, the letters of their marks are all that tell the strakes apart.
        key = name_key(row.group), name_key(stem)
        if key not in strakes:
            strakes[key] = _strake(row.group, stem, row.category)
        item = Item(plate, number, plate.position, plate.frames)
        strakes[key].items.append(item)
        item_of[plate] = strakes[key], item
    on_tm1 = dict(strakes)
    for name in (it for it in names if it.form == "TM2"):
        row, item = name.first, Item(name, frames=name.frames)
        stem, number = wording.numbered(row.item) if wording.is_mark(row.item) else (row.item, None)
        if name in plate_of and plate_of[name] in item_of:
            strake, crossed = item_of[plate_of[name]]
            item.number, item.step = crossed.number, crossed.step
            crossed.frames = crossed.frames or name.frames
        elif found := _left_out(
            name, number, [it for key, it in on_tm1.items() if key[1] == name_key(stem)]
        ):
            (strake, item.step), item.number = found, number
        else:
            label = row.label.removesuffix(row.item).strip() or stem
            key = "TM2", name_key(f"{label} {stem}")
            strake = strakes.get(key) or strakes.setdefault(key, _strake(label, stem, row.category))
        strake.orders = wording.strake_order(row.label) | strake.orders
        strake.items.append(item)
    return list(strakes.values())


def _left_out(row: Name, number: int | None, strakes: list[Series]) -> tuple[Series, int] | None:
    """The strake and step of a plate that is on TM2 alone, from the run of TM1's marks."""
    strakes = [it for it in strakes if not wording.other_plating(row.words, it.words)]
    if number is None or len(strakes) != 1:
        return None
    plates = [it for it in strakes[0].items if it.name.form == "TM1"]
    marks = {it.number: it.step for it in plates if it.number is not None and it.step is not None}
    for way in (1, -1) if len(marks) > 1 and number not in marks else ():
        if len(origins := {step - way * mark for mark, step in marks.items()}) == 1:
            return strakes[0], origins.pop() + way * number
    return None


def _strake(heading: str, stem: str, category: str) -> Series:
    words = wording.words_of(heading) | wording.words_of(stem) | wording.words_of(category)
    is_named = set(name_key(stem).split()) <= set(name_key(heading).split())
    return Series(
        heading if is_named else f"{heading} ({stem})" if heading else stem,
        True,
        words,
        letter=wording.strake_letter(heading, stem),
        orders=wording.strake_order(heading),
    )


def modelled(
    names: Iterable[Name], orders: dict[int, dict[str, int]], amidships: float
) -> list[Series]:
    """The series of the ship model. A plate is in its strake, and in a run across the ship."""
    runs: dict[object, Series] = {}
    plates: dict[str, list[Name]] = defaultdict(list)
    for name in names:
        stem, number = wording.numbered(name.text)
        _add_to_run(runs, name, stem, number)
        if name.first.part == Part.PLATE and len(name.frames) == 2:
            plates[name_key(stem)].append(name)
    strakes = []
    for alike in plates.values():
        for title, row in _in_strakes(alike).items():
            strakes.append(_modelled_strake(title, row, orders, amidships))
            stem, number = wording.numbered(title, lettered=True)
            if number is not None and (stem, number) != wording.numbered(row[0].text):
                for name in row:
                    _add_to_run(runs, name, f"{stem} strakes", number)
    return [*strakes, *runs.values()]


def _in_strakes(alike: list[Name]) -> dict[str, list[Name]]:
    """Plates of one stem are one strake if each follows the last. If not, each number is one."""
    alike = sorted(alike, key=lambda it: it.frames)
    if _follow(alike):
        return {wording.numbered(alike[0].text).stem or alike[0].text: alike}
    found = defaultdict(list)
    for name in alike:
        found[wording.less_frames(name.text)].append(name)
    return {title: row for title, row in found.items() if _follow(row)}


def _follow(plates: list[Name]) -> bool:
    return not any(overlap(aft.frames, fore.frames) for aft, fore in pairwise(plates))


def _modelled_strake(
    title: str, plates: list[Name], orders: dict[int, dict[str, int]], amidships: float
) -> Series:
    strake = _strake(f"strake {title}" if len(title) < 3 else title, "", plates[0].first.category)
    drawn = [orders[row.member_id] for it in plates for row in it.rows if row.member_id in orders]
    strake.orders = (drawn[0] if drawn else wording.strake_order(plates[0].first.category)) | (
        strake.orders
    )
    usual = float(np.median([it.frames[1] - it.frames[0] for it in plates]))
    steps = [0]
    for aft, fore in pairwise(plates):
        steps.append(steps[-1] + 1 + round((fore.frames[0] - aft.frames[1]) / usual))
    for name, step in zip(plates, steps, strict=True):
        is_own = wording.less_frames(name.text) != title
        number = wording.numbered(name.text).number if is_own else None
        strake.items.append(Item(name, number, step, name.frames))
    butts = [frame for it in plates for frame in it.frames]
    at = [step + half for step in steps for half in (-0.5, 0.5)]
    beyond = min(amidships - butts[0], 0) + max(amidships - butts[-1], 0)
    strake.amidships = float(np.interp(amidships, butts, at)) + beyond / usual
    return strake
