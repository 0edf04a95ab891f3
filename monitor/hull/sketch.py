"""Writing the rows of a starting shape, with every guess marked To check."""

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from monitor.hull import columns as c
from monitor.hull import dimensions as dim
from monitor.hull.columns import Column, Table
from monitor.hull.dimensions import Dimension, Dimensions
from monitor.hull.lines import Line, Point
from monitor.hull.model import Model
from monitor.vocabulary.terms import Category, SpaceType

SEA, AIR = "Sea", "Atmosphere"
SHELL, DECK = "Shell", "Upper deck"
_WIDEST_STRAKE_M = 3.2
_PLATINGS = {
    **dict.fromkeys((Category.KEEL, Category.BOTTOM, Category.BILGE), SHELL),
    **dict.fromkeys((Category.SIDE_SHELL, Category.SHEER_STRAKE), SHELL),
    Category.DECK: DECK,
}


class Sketch:
    def __init__(self, given: Dimensions) -> None:
        self.given = given
        self.corners: dict[str, Point] = {}
        self._lines: dict[str, Line] = {}
        self._rows: dict[Table, list[Mapping[Column, Any]]] = defaultdict(list)

    def model(self) -> Model:
        model = Model()
        for table in c.TABLES:
            model = model.with_rows(table, self._rows[table])
        return model

    def add(self, table: Table, row: Mapping[Column, Any]) -> None:
        self._rows[table].append(row)

    def guess(self, *uses: Dimension | str) -> str:
        """Blank if all of these were given."""
        labels = self.given.guessed(*(it if isinstance(it, str) else it.label for it in uses))
        return f"Guessed: {', '.join(labels)}" if labels else ""

    def space(self, series: str, kind: SpaceType) -> str:
        """One between each two bulkheads, numbered from forward."""
        frames = self.given.bulkheads[::-1]
        unsure = "Guessed: what it holds, and its frames" * (kind in _MAY_HOLD_ANYTHING)
        for number, (fore, aft) in enumerate(pairwise(frames), start=1):
            row = {c.SPACE: f"No.{number} {series}", c.TYPE: kind.value, c.TO_CHECK: unsure}
            self.add(c.SPACES, row | {c.FRAME_FROM: aft, c.FRAME_TO: fore})
        return series.capitalize()

    def corner(
        self, name: str, y_m: float, z_m: float, *uses: Dimension | str, unasked: bool = False
    ) -> str:
        y_m, z_m = self.corners[name] = round(y_m, 4), round(z_m, 4)
        unsure = "Guessed: its position" if unasked else self.guess(*uses)
        self.add(c.CORNERS, {c.CORNER: name, c.Y: y_m, c.Z: z_m, c.TO_CHECK: unsure})
        return name

    def on_bottom(self, name: str, y_m: float, *uses: Dimension | str) -> str:
        return self.corner(name, y_m, self._round_the_bilge(self.given.side_m - y_m), *uses)

    def on_side(self, name: str, z_m: float, *uses: Dimension) -> str:
        return self.corner(name, self.given.side_m - self._round_the_bilge(z_m), z_m, *uses)

    def _round_the_bilge(self, along_m: float) -> float:
        """How far the bilge stands off the bottom or the side, so far from their corner."""
        radius_m = self.given[dim.BILGE]
        return radius_m - math.sqrt(radius_m**2 - max(radius_m - along_m, 0) ** 2)

    def panel(
        self,
        name: str,
        category: Category,
        ends: tuple[str, str],
        spaces: tuple[str, str],
        more: Mapping[Column, Any] | None = None,
    ) -> str:
        line = self._lines[name] = Line(self.corners[ends[0]], self.corners[ends[1]])
        strakes = math.ceil(round(line.length_m / _WIDEST_STRAKE_M, 6))
        row: dict[Column, Any] = {c.PANEL: name, c.FROM_CORNER: ends[0], c.TO_CORNER: ends[1]}
        row |= {c.CATEGORY: category.value, c.SPACE_1: spaces[0], c.SPACE_2: spaces[1]}
        row |= {c.PLATING: _PLATINGS.get(category), c.TO_CHECK: "Guessed: its strakes and butts"}
        if strakes > 1 and category not in _ONE_STRAKE:
            row[c.STRAKES] = strakes
        self.add(c.PANELS, row | dict(more or {}))
        return name

    def run(self, panel: str, run: str, series: str, more: Mapping[Column, Any]) -> None:
        row = {c.PANEL: panel, c.RUN: run, c.SERIES: f"{series} L"}
        self.add(c.STIFFENERS, row | {c.TO_CHECK: "Guessed: the run"} | dict(more))

    def bays(self, panel: str) -> int:
        spacing_m = self.given[dim.SPACING] / 1000
        return max(2, math.ceil(self.breadth_m(panel) / spacing_m - 0.15))

    def breadth_m(self, panel: str) -> float:
        return self._lines[panel].length_m

    def stiffen(self, panel: str, series: str = "", facing: str = "") -> None:
        """Evenly, at about the spacing that was given."""
        if self.breadth_m(panel) > self.given[dim.SPACING] / 1000:
            self.run(panel, str(self.bays(panel) - 1), series or panel, {c.FACING: facing})

    def in_step(self, panel: str, series: str = "") -> None:
        """At whole spacings from the centreline."""
        line, spacing_mm = self._lines[panel], self.given[dim.SPACING]
        first_mm = round(spacing_mm - round(line.start[0] * 1000, 1) % spacing_mm, 1)
        if first_mm + spacing_mm / 4 <= line.length_m * 1000:
            first = {c.FIRST_AT: first_mm} if first_mm != spacing_mm else {}
            self.run(panel, f"at {spacing_mm:g} mm", series or panel, first)

    def transverse(
        self, name: str, category: Category, outline: list[str], space: str, at_frames: str = ""
    ) -> None:
        webs = f"every {self.given[dim.WEB_FRAMES]:g}"
        row: dict[Column, Any] = {c.TRANSVERSE: name, c.CATEGORY: category.value, c.SPACE_1: space}
        if category is Category.TRANSVERSE_BULKHEAD:
            row[c.SPACE_2] = space
        apart = list({self.corners[corner]: corner for corner in outline}.values())
        row |= {c.AT_FRAMES: at_frames or webs, c.OUTLINE: ", ".join(apart)}
        self.add(c.TRANSVERSES, row | {c.TO_CHECK: "Guessed: its frames and its outline"})


_ONE_STRAKE = (Category.KEEL, Category.BILGE, Category.LONGITUDINAL_GIRDER)
_MAY_HOLD_ANYTHING = (SpaceType.BALLAST_TANK, SpaceType.VOID, SpaceType.DRY_SPACE)
