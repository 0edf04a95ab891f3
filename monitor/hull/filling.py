"""Fill a model in with what a gauging report says. Whatever that leaves open is marked To check."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from monitor.hull import columns as c
from monitor.hull.expansion import expand
from monitor.hull.model import Model, Row, written
from monitor.hull.pieces import Shape, plate_name
from monitor.hull.plating import Panel
from monitor.hull.stiffeners import parse_run
from monitor.vocabulary.messages import counted
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.profiles import parse_profile
from monitor.vocabulary.terms import Category

Cells = dict[Any, Any]


@dataclass(frozen=True)
class Strake:
    name: str
    category: str  # keel or sheer strake; blank for any other
    plates_mm: tuple[dict[str, float], ...]  # from aft, by side. Empty for one not reported
    first_plate: int = 1
    numbered: str = c.FROM_AFT

    @property
    def usual_mm(self) -> float | None:
        found = Counter(mm for sides in self.plates_mm for mm in sides.values())
        return found.most_common(1)[0][0] if found else None


@dataclass(frozen=True)
class Bar:
    """A longitudinal. Reports seldom give its height, and a flat bar has no flange."""

    web_mm: float
    flange_mm: float = 0.0
    profile: str = ""

    @property
    def written(self) -> str:
        web = f"?x{self.web_mm:g}"
        return self.profile or (f"T {web}+?x{self.flange_mm:g}" if self.flange_mm else f"FB {web}")


def with_strakes(model: Model, plating: str, strakes: Sequence[Strake]) -> Model:
    """`strakes` run from the centreline outwards and up. They replace those of the plating."""
    key = name_key(plating)
    lengths = [
        (length.span, own)
        for length in expand(model).lengths
        if (own := [it for it in length.panels if key in map(name_key, _names(it))])
    ]
    if not lengths:
        raise Refused(f"{plating} cannot be drawn yet. Mend its corners and frames first.")
    panels, span = lengths[len(lengths) // 2][1], (lengths[0][0][0], lengths[-1][0][1])
    if sum(panels[0].line.start) > sum(panels[-1].line.end):
        strakes = strakes[::-1]
    rows: list[Cells] = []
    exceptions: list[Cells] = []
    for strake in strakes:
        rows.append({c.PANEL: plating, **_strake_row(strake, span, panels)})
        exceptions += _thinner_and_thicker(strake)
    gone = {name_key(name) for panel in panels for name in _names(panel)}
    kept = [row for row in model[c.STRAKE_ROWS] if _key(row, c.PANEL) not in gone]
    again = {name_key(row[c.MODEL_MEMBER]) for row in exceptions}
    others = [row for row in model[c.EXCEPTIONS] if _key(row, c.MODEL_MEMBER) not in again]
    model = model.with_rows(c.STRAKE_ROWS, [*kept, *rows])
    return model.with_rows(c.EXCEPTIONS, [*others, *exceptions])


def _names(panel: Panel) -> list[str]:
    return [name for name in (panel.name, panel.said.text(c.PLATING)) if name]


def _key(row: Row, column: c.Column) -> str:
    return name_key(written(row.get(column.heading, "")))


def _strake_row(strake: Strake, span: tuple[float, float], panels: list[Panel]) -> Cells:
    row: Cells = {c.STRAKE: strake.name, c.CATEGORY: strake.category, c.AS_BUILT: strake.usual_mm}
    alone = [it for it in panels if it.said.text(c.CATEGORY) == strake.category != ""]
    if len(alone) == 1 and not alone[0].said.has(c.STRAKES):
        halves = 2 if strake.category == Category.KEEL else 1
        row[c.BREADTH] = round(halves * alone[0].line.length_m, 3)
    guesses = "Guessed: its breadth, its butts and its order among the strakes"
    if len(strake.plates_mm) > 1:
        butts = np.linspace(*span, len(strake.plates_mm) + 1).round()[1:-1]
        row[c.BUTTS] = ", ".join(f"{frame:g}" for frame in butts)
        row |= {c.NUMBERED: strake.numbered, c.FIRST_PLATE: strake.first_plate}
    if strake.usual_mm and (len(strake.plates_mm) == 1 or not all(strake.plates_mm)):
        guesses += ", and the thickness of the plates that the report leaves out"
    return row | {c.TO_CHECK: guesses}


def _thinner_and_thicker(strake: Strake) -> Iterator[Cells]:
    """By name, so that a thickness stays with its plate when the butts are corrected."""
    plates = strake.plates_mm[:: 1 if strake.numbered == c.FROM_AFT else -1]
    for number, sides in enumerate(plates, start=strake.first_plate):
        alike = len(set(sides.values())) == 1
        for side, mm in list(sides.items())[: 1 if alike else None]:
            if mm != strake.usual_mm and len(plates) > 1:
                named = {c.MODEL_MEMBER: plate_name(strake.name, number), c.AS_BUILT: mm}
                yield named | {c.SIDE: "" if alike else side}


def with_plates(model: Model, category: str, plates_mm: Sequence[float]) -> Model:
    """A section's plates of one category, in order: a panel each, or the strakes of one panel."""
    rows: list[Cells] = [dict(row) for row in model[c.PANELS]]
    own = [row for row in rows if row.get(c.CATEGORY.heading) == category]
    own = [row for row in own if c.FROM_CORNER.heading in row]
    listed = f"The report lists plates of {', '.join(f'{mm:g}' for mm in plates_mm)} mm"
    uniform, names = len(set(plates_mm)) == 1, {_key(row, c.PANEL) for row in own}
    if any(_key(row, c.PANEL) in names for row in model[c.STRAKE_ROWS]):
        for row in own:
            _mark(row, f"{listed}: compare them with Strakes")
    elif len(own) == len(plates_mm):
        for row, mm in zip(own, plates_mm, strict=True):
            _give_mm(row, mm, "" if uniform else f"{listed}, taken in the panels' order")
    elif len(own) == 1 and uniform:
        _give_mm(own[0], plates_mm[0], "Guessed: that its strakes are of equal breadth")
        own[0][c.STRAKES.heading] = len(plates_mm)
    elif len(own) == 1:
        panel, guess = own[0][c.PANEL.heading], "Guessed: its breadth, and the strakes' order"
        for number, mm in enumerate(plates_mm, start=1):
            named = {c.PANEL: panel, c.STRAKE: f"{panel} {number}"}
            model = model.adding(c.STRAKE_ROWS, {**named, c.AS_BUILT: mm, c.TO_CHECK: guess})
    else:
        for row in own:
            _give_mm(
                row,
                plates_mm[0] if uniform else None,
                f"{listed}, for {counted(len(own), 'panel')}",
            )
    return model.with_rows(c.PANELS, rows)


def _give_mm(row: Cells, mm: float | None, doubt: str) -> None:
    """A thickness that was typed is never overwritten."""
    typed = row.setdefault(c.AS_BUILT.heading, mm)
    _mark(row, doubt if mm in (None, typed) else f"The report gives {mm:g} mm")


def _mark(row: Cells, doubt: str) -> None:
    earlier = row.get(c.TO_CHECK.heading, "")
    if doubt not in earlier:
        row[c.TO_CHECK.heading] = f"{earlier}. {doubt}" if earlier else doubt


def with_longitudinals(model: Model, series: str, bars: Sequence[Bar]) -> Model:
    """Deal a section's longitudinals out, in order, over the runs of a series."""
    numbers: dict[int, set[int]] = {}
    for cut in (piece.cut for piece in expand(model).pieces):
        if cut.shape is Shape.LONGITUDINAL and cut.run == series:
            numbers.setdefault(cut.said.home.row, set()).add(cut.order)
    rows: list[Cells] = [dict(row) for row in model[c.STIFFENERS]]
    made = sum(map(len, numbers.values()))
    if len(numbers) == 1 and made != len(bars):
        (at,) = numbers
        if (
            not parse_run(written(rows[at][c.RUN.heading]))[1]
            and "," not in rows[at][c.PANEL.heading]
        ):
            rows[at][c.RUN.heading], made = str(len(bars)), len(bars)
            numbers[at] = set(range(made))
            _mark(rows[at], "Guessed: that they are evenly spaced")
    start = 0
    for at, own in sorted(numbers.items()):
        dealt = bars[start : start + len(own)] if made == len(bars) else bars
        start += len(own)
        _give_profile(rows[at], dealt)
        if made != len(bars):
            _mark(rows[at], f"The report lists {len(bars)} of this series; the model makes {made}")
    return model.with_rows(c.STIFFENERS, rows)


def _give_profile(row: Cells, bars: Sequence[Bar]) -> None:
    kinds = list(dict.fromkeys(bars))
    reported = f"The report gives {', '.join(bar.written for bar in kinds)}"
    try:
        typed = parse_profile(row.get(c.PROFILE.heading, ""))
    except ValueError:
        if len(kinds) == 1:
            row[c.PROFILE.heading] = kinds[0].written
        _mark(row, f"{reported}: part the run" if kinds[1:] else "Guessed: the kind of profile")
        return
    flange_mm = typed.flange_mm * typed.has_gauged_flange
    if any(bar.web_mm != typed.web_mm or bar.flange_mm not in (0, flange_mm) for bar in kinds):
        _mark(row, reported)
