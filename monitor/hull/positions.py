"""Where each member of a model lies: its strake, its place in it, its frames and its x."""

import numpy as np
import pandas as pd

from monitor.hull import columns as c
from monitor.hull.expansion import Expansion
from monitor.hull.pieces import Piece, Shape
from monitor.vocabulary.tables import NUMBER, TEXT, WHOLE, Columns, table
from monitor.vocabulary.terms import Side

POSITIONS: Columns = {
    "member": TEXT,
    "side": TEXT,  # P/S is already two rows
    "shape": TEXT,  # plate, longitudinal or transverse
    "category": TEXT,
    "panel": TEXT,
    "series": TEXT,  # its strake or longitudinal; or a transverse member without its frame
    "run": TEXT,  # what `order` counts along: a plating, a panel or a series of stiffeners
    "order": WHOLE,  # of the strake from its plating's start, or the longitudinal's number
    "place": WHOLE,  # of the plate in its series, from 1 at the aft end
    "frame_from": NUMBER,
    "frame_to": NUMBER,
    "x_from_m": NUMBER,
    "x_to_m": NUMBER,
    "y_m": NUMBER,  # of a plate's middle, or a stiffener's foot; negative to starboard
    "z_m": NUMBER,
}


def positions(expansion: Expansion) -> pd.DataFrame:
    """A row for each member and side. The columns are POSITIONS."""
    rows = []
    for piece in expansion.pieces:
        cut, (y_m, z_m) = piece.cut, _middle(piece)
        said = (cut.shape.value, cut.said.text(c.CATEGORY), cut.panel, cut.series, cut.run)
        for side in cut.side.split("/"):
            where = (*piece.frames, np.nan, np.nan, -y_m if side == Side.STARBOARD else y_m, z_m)
            rows.append((piece.name, side, *said, cut.order, piece.place, *where))
    found = table(POSITIONS, pd.DataFrame(rows, columns=list(POSITIONS)))
    x_of = expansion.frames.x_of
    return found.assign(x_from_m=x_of(found.frame_from), x_to_m=x_of(found.frame_to))


def _middle(piece: Piece) -> tuple[float, float]:
    cut = piece.cut
    if cut.shape is Shape.TRANSVERSE:
        y_m, z_m = np.mean(cut.outline or [(np.nan, np.nan)], axis=0).tolist()
        return y_m, z_m
    if cut.shape is Shape.LONGITUDINAL:
        return cut.traces[0].line.start
    rest_m = sum(trace.line.length_m for trace in cut.traces) / 2
    for trace in cut.traces[:-1]:
        if rest_m <= trace.line.length_m:
            return trace.line.at(rest_m)
        rest_m -= trace.line.length_m
    return cut.traces[-1].line.at(rest_m)
