"""Where each frame is, and lists of frames as drawings give them."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from monitor.hull import columns as c
from monitor.hull.model import Faults, Model, Said, Span, checked_rows
from monitor.vocabulary.arrays import Floats

_SAME_X_M = 0.05
_ORDINALS = ("second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_FRAME_WORD = re.compile(r"\b(?:frames?|frs?)(?![a-z])\.?|#")
_EVERY = re.compile(
    rf"every(?: (\d+)(?:st|nd|rd|th)?| ({'|'.join(_ORDINALS)}))?(?: from (-?\d+))?(?: to (-?\d+))?"
)


@dataclass(frozen=True)
class FrameTable:
    """The frames at which the spacing changes, with their x. Beyond them nothing is known."""

    frames: tuple[float, ...] = ()
    x_m: tuple[float, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.frames)

    def x_of(self, frames: ArrayLike) -> Floats:
        return _between(frames, self.frames, self.x_m)

    def frame_of(self, x_m: ArrayLike) -> Floats:
        return _between(x_m, self.x_m, self.frames)

    def length_m(self, span: Span) -> float:
        aft_m, fore_m = self.x_of(span).tolist()
        return float(round(fore_m - aft_m, 3))


def _between(at: ArrayLike, known: tuple[float, ...], values: tuple[float, ...]) -> Floats:
    wanted = np.asarray(at, dtype=np.float64)
    if not known:
        return np.full(wanted.shape, np.nan)
    return np.asarray(np.interp(wanted, known, values, left=np.nan, right=np.nan))


def frame_table(model: Model, faults: Faults | None = None) -> FrameTable:
    """Empty if the model has none, or one that is unsound."""
    faults = faults or Faults()
    rows = sorted(checked_rows(model, c.FRAMES, faults), key=lambda row: row.number(c.FRAME_FROM))
    if not rows or len(rows) < len(model[c.FRAMES]) or not _joined_up(rows, faults):
        return FrameTable()
    frames = [rows[0].number(c.FRAME_FROM), *(row.number(c.FRAME_TO) for row in rows)]
    along_m = np.r_[0, np.cumsum(np.diff(frames) * [row.number(c.SPACING) / 1000 for row in rows])]
    fixed = [(row, row.number(c.X) - along_m[at]) for at, row in enumerate(rows) if row.has(c.X)]
    start_m = fixed[0][1] if fixed else -float(_between(0, tuple(frames), tuple(along_m)))
    if math.isnan(start_m):
        message = f"The frames start at {frames[0]:g}. Give its x, or add the rows from frame 0."
        faults.add(rows[0].cell(c.X), message)
        return FrameTable()
    for row, own_start_m in fixed:
        if abs(own_start_m - start_m) > _SAME_X_M:
            faults.add(
                row.cell(c.X),
                f"By the rows before it, frame {row.text(c.FRAME_FROM)} is at x = "
                f"{row.number(c.X) + start_m - own_start_m:.2f} m. Correct x, or a spacing.",
            )
    return FrameTable(tuple(frames), tuple((along_m + start_m).round(4).tolist()))


def _joined_up(rows: list[Said], faults: Faults) -> bool:
    lacking = [row for row in rows if not row.has(c.SPACING)]
    for row in lacking:
        faults.add(row.cell(c.SPACING), "Spacing (mm) is blank. Give the frame spacing.")
    apart = [
        (aft, fore)
        for aft, fore in pairwise(rows)
        if aft.number(c.FRAME_TO) != fore.number(c.FRAME_FROM)
    ]
    for aft, fore in apart:
        faults.add(
            fore.cell(c.FRAME_FROM),
            f"This row starts at frame {fore.text(c.FRAME_FROM)}, but the one before it ends at "
            f"{aft.text(c.FRAME_TO)}. Start each row where the last one ends.",
        )
    return not lacking and not apart


@lru_cache(maxsize=1024)
def frames_listed(text: str, within: Span | None = None) -> tuple[int, ...]:
    """`35, 49`, `every 4`, `every fourth frame from 36 to 80` or `none`, alone or with commas.

    An `every` that does not give its ends takes them from `within`. Raises ValueError.
    """
    found: set[int] = set()
    for item in re.split(r"[,;]|\band\b", _FRAME_WORD.sub(" ", text.casefold())):
        words = " ".join(item.split())
        if every := _EVERY.fullmatch(words):
            found.update(_every(every, within))
        elif re.fullmatch(r"-?\d+(?: -?\d+)*", words):
            found.update(_a_frame(word) for word in words.split())
        elif words not in ("", "none"):
            raise ValueError("Write whole frames, like '35, 49, 63' or 'every 14 from 35'.")
    return tuple(sorted(found))


def _every(said: re.Match[str], within: Span | None) -> range:
    count, ordinal, first, last = said.groups()
    step = _ORDINALS.index(ordinal) + 2 if ordinal else int(count or 1)
    if within is None and not (first and last):
        raise ValueError("Say where that starts and ends, like 'every 4 from 36 to 210'.")
    aft, fore = within or (0, 0)
    start = _a_frame(first) if first else math.ceil(aft)
    stop = _a_frame(last) if last else math.floor(fore)
    if step < 1 or (first and last and start > stop):
        raise ValueError("Count forward by one frame or more, like 'every 4 from 36 to 210'.")
    return range(start, stop + 1, step)


def _a_frame(digits: str) -> int:
    if len(digits) > 5 or not c.LOWEST_FRAME <= int(digits) <= c.HIGHEST_FRAME:
        raise ValueError(
            f"No ship has a frame {digits[:12]}. Separate the frames with a comma and a space."
        )
    return int(digits)
