"""A ship's own drawing in a report, with marks on it."""

import io
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from PIL import Image

from monitor.reports.figures import WIDTH_IN, drawn
from monitor.vocabulary.drawings import Drawing

Pinned = tuple[Drawing, bytes]
_ROOM = 0.08  # of the picture's longer side, about the marks
_LEAST = 0.3
_TALLEST_IN, _DPI = 5.5, 300


@contextmanager
def on_paper(svg: io.BytesIO, pinned: Pinned, marks: pd.DataFrame) -> Iterator[Axes]:
    """The part of the drawing about `marks`, which have x0, y0, x1 and y1. Axes are in pixels."""
    drawing, content = pinned
    size = np.array([drawing.width_px, drawing.height_px])
    points = marks[["x0", "y0", "x1", "y1"]].to_numpy().reshape(-1, 2) * size
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    half = np.ptp(points, axis=0) / 2 + _ROOM * size.max()
    half[0] = max(half[0], _LEAST * size[0] / 2)
    left, top = np.maximum(middle - half, 0).astype(int).tolist()
    right, bottom = np.minimum(np.ceil(middle + half), size).astype(int).tolist()
    with Image.open(io.BytesIO(content)) as whole:
        part = whole.crop((left, top, right, bottom)).convert("RGB")
    part.thumbnail((round(WIDTH_IN * _DPI), round(_TALLEST_IN * _DPI)))
    with drawn(svg, min(WIDTH_IN * (bottom - top) / (right - left), _TALLEST_IN)) as figure:
        axes = figure.add_axes((0, 0, 1, 1))
        axes.imshow(np.asarray(part), extent=(left, right, bottom, top), interpolation="none")
        axes.set_axis_off()
        axes.set_autoscale_on(False)
        yield axes


def in_pixels(drawing: Drawing, marks: pd.DataFrame) -> pd.DataFrame:
    across = {name: marks[name] * drawing.width_px for name in ("x0", "x1")}
    down = {name: marks[name] * drawing.height_px for name in ("y0", "y1")}
    return marks.assign(**across, **down)


def pixels_an_inch(axes: Axes) -> float:
    width_in, height_in = np.divide(axes.figure.bbox.size, axes.figure.dpi)
    return float(max(np.ptp(axes.get_xlim()) / width_in, np.ptp(axes.get_ylim()) / height_in))
