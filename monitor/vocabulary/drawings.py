"""A ship's own drawings. A point on one is x from the left and y from the top, each from 0 to 1."""

from dataclasses import dataclass

from monitor.vocabulary.locations import Location


@dataclass(frozen=True)
class Pin:
    """A member, or one location on a part. It is a point, or a line between two frames."""

    part_id: int
    x0: float
    y0: float
    x1: float
    y1: float
    frame_from: float | None = None
    frame_to: float | None = None
    location: Location | None = None


@dataclass(frozen=True)
class Scale:
    """Two frames on a plan, which runs along the picture's x or its y."""

    along: str
    first_frame: float
    first_at: float
    second_frame: float
    second_at: float


@dataclass(frozen=True)
class Drawing:
    drawing_id: int
    name: str
    sha256: str
    width_px: int
    height_px: int
    scale: Scale | None
    pins: tuple[Pin, ...]
