"""A table of readings: its pages, its columns, and the blocks that they fall into."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from importers.cells import Column
from importers.members import DESCRIBING, SCANTLING

RESULTS = ("diminution", "remaining")
DEPTHS = ("pit_depth", "groove_depth")
FOLLOWING = (*RESULTS, "mark")  # these belong to the readings on their left
KNOWN = frozenset(
    {"member", "item", "side", "part", "point", "gauged", "kind", "intensity", "extent", "remarks"}
    | {"lowest", "units", "position", *DEPTHS}
    | {"date", "ignore", "helper", *FOLLOWING, *DESCRIBING, *SCANTLING}
)


@dataclass
class Block:
    gauged: list[Column]
    columns: dict[str, Column] = field(default_factory=dict)  # its own, and those that all share
    results: list[Column] = field(default_factory=list)  # printed results, and marks
    kind: str = ""  # "end", "section", "height" or "zone"
    title: str = ""  # "forward", "upper", "A", or a section's frames
    title_cell: tuple[int, int] = (0, 0)


@dataclass
class Page:
    top: int
    start: int  # the first row below the headings
    stop: int


@dataclass
class Layout:
    pages: list[Page]  # one after the other, under the very same headings
    columns: list[Column]
    blocks: list[Block]
    is_grid: bool = False  # no column is headed Gauged

    @property
    def top(self) -> int:
        return self.pages[0].top

    @property
    def start(self) -> int:
        return self.pages[0].start

    @property
    def stop(self) -> int:
        return self.pages[-1].stop

    def get(self, meaning: str) -> Column | None:
        return next((column for column in self.columns if column.meaning == meaning), None)

    def relabel(self, changes: Mapping[Column, Column]) -> None:
        """Give columns another unit or meaning, wherever the blocks hold them."""
        self.columns = [changes.get(it, it) for it in self.columns]
        for block in self.blocks if changes else ():
            block.gauged = [changes.get(it, it) for it in block.gauged]
            block.results = [changes.get(it, it) for it in block.results]
            gained = [new for old, new in changes.items() if old.meaning not in KNOWN]
            changed = [*(changes.get(it, it) for it in block.columns.values()), *gained]
            block.columns = {it.meaning: it for it in reversed(changed)}

    @property
    def label(self) -> Column:
        return self.blocks[0].columns["member"]

    @property
    def gauged(self) -> list[Column]:
        return [column for block in self.blocks for column in block.gauged]

    @property
    def unknown(self) -> list[Column]:
        return [column for column in self.columns if column.meaning not in KNOWN]
