"""What the reports' drawings share. They are SVG, whose text is set by the PDF."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from monitor.reports.pdf import printable
from monitor.vocabulary.colours import INK, STATUS_COLOURS
from monitor.vocabulary.terms import Status

WIDTH_IN, TALLEST_IN = 6.93, 7.6
GREY, FAINT = "#56626E", "#DDE2E7"
_LONGEST_LABEL = 44
HATCHED: dict[str, Any] = {
    "facecolor": "#FFFFFF99",
    "edgecolor": STATUS_COLOURS[Status.RENEW],
    "hatch": "///////",
    "lw": 0.8,
    "zorder": 2,
}
_STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 6,
    "hatch.linewidth": 0.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "hullmargin",
    "text.parse_math": False,
    "text.usetex": False,
    "text.hinting": "no_hinting",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.5,
    "axes.edgecolor": GREY,
    **{
        f"{axis}tick.major.{name}": size
        for axis in "xy"
        for name, size in (("width", 0.4), ("size", 2))
    },
}
_LOCK = threading.Lock()  # matplotlib's settings are shared by every thread


@contextmanager
def drawn(svg: io.BytesIO, height_in: float) -> Iterator[Figure]:
    with _LOCK, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the PDF finds a font, or warns
        figure = Figure(figsize=(WIDTH_IN, height_in))
        yield figure
        figure.savefig(svg, format="svg", metadata={"Date": None})


def axes_in(figure: Figure, left_in: float, bottom_in: float, right_in: float = 0.1) -> Axes:
    """With fixed margins, which is several times quicker than a layout that measures text."""
    width_in, height_in = figure.get_size_inches()
    return figure.add_axes(
        (
            left_in / width_in,
            bottom_in / height_in,
            1 - (left_in + right_in) / width_in,
            1 - (bottom_in + 0.1) / height_in,
        )
    )


def shortened(text: str, most: int = _LONGEST_LABEL) -> str:
    """The middle goes, since names tend to differ at their ends."""
    text = " ".join(printable(text).replace("\u200b", "").split())
    half = most // 2
    return text if len(text) <= most else f"{text[: half - 1]}…{text[-half:]}"


def numbered(axes: Axes, x: float, y: float, text: str, *, beside: bool = False) -> None:
    """A tag that can be read over any drawing. One `beside` its point leaves a sign there clear."""
    axes.annotate(
        text,
        (x, y),
        (7.0 * beside, 3.0 * beside),
        textcoords="offset points",
        ha="center",
        va="center",
        size=5.5,
        weight="bold",
        bbox={"boxstyle": "round,pad=0.15", "fc": "white", "ec": INK, "lw": 0.3},
        zorder=5,
        annotation_clip=False,
    )
