"""Which space a name means at a frame: `Hold` is No.3 hold between that hold's bulkheads."""

from monitor.hull import columns as c
from monitor.hull.columns import Column
from monitor.hull.model import Faults, Said, Span, frames_said, holds
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import SpaceType

OUTSIDE = (SpaceType.SEA, SpaceType.ATMOSPHERE)


def _series_key(name: str) -> str:
    return " ".join(word for word in name_key(name).split() if not word[0].isdigit())


class Spaces:
    def __init__(self, rows: list[Said], faults: Faults) -> None:
        self._faults = faults
        self._named = {name_key(row.text(c.SPACE)): row for row in rows}
        self._series: dict[str, list[Said]] = {}
        for row in rows:
            if row.span:
                self._series.setdefault(_series_key(row.text(c.SPACE)), []).append(row)

    def type_of(self, name: str) -> str:
        row = self._named.get(name_key(name))
        return row.text(c.TYPE) if row else name.casefold() * (name.casefold() in OUTSIDE)

    def along(self, said: Said, column: Column, span: Span) -> str:
        """The space that a cell means over frames that cross no bulkhead."""
        return self._find(said, column, span, [sum(span) / 2])

    def beside(self, said: Said, column: Column, frame: float) -> str:
        """At a bulkhead, Space 1 is the one forward of it and Space 2 the one aft."""
        fore, aft = frame + 1e-3, frame - 1e-3
        tried = [fore, aft] if column is c.SPACE_1 else [aft]
        if column is c.SPACE_2 and name_key(said.text(column)) != name_key(said.text(c.SPACE_1)):
            tried.append(fore)
        elif column is c.SPACE_1 and name_key(said.text(column)) == name_key(said.text(c.SPACE_2)):
            tried.pop()
        return self._find(said, column, (frame, frame), tried)

    def _find(self, said: Said, column: Column, span: Span, frames: list[float]) -> str:
        name = said.text(column)
        if not name or not self._named:
            return name
        if row := self._named.get(name_key(name)):
            if row.span and not holds(row, sum(span) / 2):
                self._faults.warn(
                    said.cell(column),
                    f"{row.text(c.SPACE)} does not reach {frames_said(span)}. Leave out its "
                    "number to get the space of each frame, or give a row for these frames.",
                )
            return row.text(c.SPACE)
        if name.casefold() in OUTSIDE:
            return name
        series = self._series.get(name_key(name), [])
        for frame in frames:
            if len(found := [row for row in series if holds(row, frame)]) == 1:
                return found[0].text(c.SPACE)
            if found:
                both = " and ".join(row.text(c.SPACE) for row in found[:2])
                message = f"{both} both hold {frames_said(span)}. Correct their frames."
                self._faults.add(said.cell(column), message)
                return ""
        self._faults.add(
            said.cell(column),
            f"Spaces has no '{name}' at {frames_said(span)}. Add it there with its frames, "
            "correct the name, or give a row that names the space of these frames.",
        )
        return ""
