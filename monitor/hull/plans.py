"""Where a model's plates lie on a plan: the shell unrolled, or a deck seen from above."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from monitor.hull import columns as c
from monitor.hull.expansion import Expansion
from monitor.hull.lengthwise import Length
from monitor.hull.pieces import Shape
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.terms import Side


def plan_boxes(expansion: Expansion, categories: Collection[str], unrolled: bool) -> pd.DataFrame:
    """`strake`, `x0`, `x1`, `y0` and `y1` in metres, by member and side. y is to port."""
    girths = [(own.span[1], _girth(own, categories)) for own in expansion.lengths if unrolled]
    rows = []
    for piece in expansion.pieces:
        cut = piece.cut
        if cut.shape is not Shape.PLATE or cut.said.text(c.CATEGORY) not in categories:
            continue
        y_m, z_m = np.array([end for it in cut.traces for end in (it.line.start, it.line.end)]).T
        if unrolled:
            keys, girth_m = next(girth for fore, girth in girths if piece.frames[0] < fore)
            y_m = np.where(y_m < 0, -1, 1) * np.interp(abs(y_m) + z_m, keys, girth_m)
        for side in cut.side.split("/"):
            across_m = -y_m if side == Side.STARBOARD else y_m
            rows.append(
                (piece.name, side, cut.series, *piece.frames, across_m.min(), across_m.max())
            )
    boxes = pd.DataFrame(rows, columns=["member", "side", "strake", "x0", "x1", "y0", "y1"])
    x_of = expansion.frames.x_of
    return boxes.assign(x0=x_of(boxes.x0), x1=x_of(boxes.x1)).set_index(["member", "side"])


def _girth(length: Length, categories: Collection[str]) -> tuple[Floats, Floats]:
    """The girth from the keel, against y + z, which grows all the way round the shell."""
    lines = [it.line for it in length.panels if it.said.text(c.CATEGORY) in categories]
    along = [line.at(line.length_m * step / 24) for line in lines for step in range(25)]
    points = np.abs(np.array([(0.0, min((z for _, z in along), default=0.0)), *along]))
    points = points[np.argsort(points.sum(axis=1), kind="stable")]
    return points.sum(axis=1), np.r_[0, np.hypot(*np.diff(points, axis=0).T).cumsum()]
