"""The dimensions from which a starting shape is drawn, and the guesses for those left blank."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from monitor.hull.frames import frames_listed
from monitor.vocabulary.problems import Problem, Refused


class Form(StrEnum):
    BULK_CARRIER = "Single-side bulk carrier"
    DOUBLE_SIDE_BULK_CARRIER = "Double-side bulk carrier"
    TANKER = "Double-hull tanker"
    CONTAINER_SHIP = "Container ship"
    GENERAL_CARGO = "General cargo ship"
    BARGE = "Barge"


BULK = (Form.BULK_CARRIER, Form.DOUBLE_SIDE_BULK_CARRIER)
OPEN = (Form.CONTAINER_SHIP, Form.GENERAL_CARGO)
_HOPPERED = (*BULK, Form.TANKER)


@dataclass(frozen=True)
class Dimension:
    """One with no `guess` must be given. A guess is a usual proportion, and no rule's."""

    label: str
    low: float
    high: float
    guess: Callable[["Dimensions"], float] | None = None
    forms: tuple[Form, ...] = tuple(Form)


BREADTH = Dimension("Breadth (m)", 2, 100)
DEPTH = Dimension("Depth (m)", 1, 50)
FRAME_SPACING = Dimension("Frame spacing (mm)", 100, 10_000)
WEB_FRAMES = Dimension("Frames from web to web", 1, 20, lambda _: 4)
SPACING = Dimension("Longitudinal spacing (mm)", 300, 2000, lambda d: 600 + 6 * d[BREADTH] // 1)
KEEL = Dimension("Keel breadth (m)", 0.3, 10, lambda d: min(3 * d[SPACING] / 1000, d[BREADTH] / 4))
DOUBLE_BOTTOM = Dimension(
    "Double bottom height (m)", 0.3, 6, lambda d: 0.6 + d[DEPTH] / 16, (*_HOPPERED, *OPEN)
)
BILGE = Dimension("Bilge radius (m)", 0.1, 15, lambda d: min(d[DEPTH], d[BREADTH]) / 12)
CAMBER = Dimension("Camber (m)", 0, 3, lambda d: d[BREADTH] / 60, (*_HOPPERED, Form.BARGE))
DOUBLE_SIDE = Dimension(
    "Double side breadth (m)",
    0.3,
    8,
    lambda d: 0.5 + d[BREADTH] / 25,
    (Form.DOUBLE_SIDE_BULK_CARRIER, Form.TANKER, *OPEN),
)
TANK_TOP = Dimension("Breadth between hoppers (m)", 1, 100, lambda d: 0.7 * d[BREADTH], _HOPPERED)
HOPPER_TOP = Dimension("Hopper top above base (m)", 0.5, 30, lambda d: 0.32 * d[DEPTH], _HOPPERED)
TOPSIDE_FOOT = Dimension("Topside foot above base (m)", 1, 50, lambda d: 0.7 * d[DEPTH], BULK)
HATCH = Dimension("Hatch breadth (m)", 1, 100, lambda d: 0.47 * d[BREADTH], BULK)
SHEER = Dimension("Sheer strake breadth (m)", 0.3, 6, lambda d: d[DEPTH] / 9, _HOPPERED)
SECOND_DECK = Dimension("Second deck above base (m)", 1, 50, lambda d: 0.8 * d[DEPTH], OPEN)
STRINGER = Dimension("Stringer above base (m)", 1, 50, lambda d: d[DEPTH] / 2, (Form.TANKER, *OPEN))
COAMING = Dimension("Coaming height (m)", 0.3, 5, lambda _: 1.7, OPEN)
COAMING_TOP = Dimension("Coaming top breadth (m)", 0.05, 3, lambda _: 0.4, OPEN)
BULKHEADS = "Bulkheads at frames"
GIRDERS = "Side girders or bulkheads, y (m)"

_NUMBERS = (
    *(BREADTH, DEPTH, FRAME_SPACING, WEB_FRAMES, SPACING, KEEL, DOUBLE_BOTTOM, BILGE, CAMBER),
    *(DOUBLE_SIDE, TANK_TOP, HOPPER_TOP, TOPSIDE_FOOT, HATCH, SHEER, SECOND_DECK, STRINGER),
    *(COAMING, COAMING_TOP),
)
_UPWARDS = (DOUBLE_BOTTOM, HOPPER_TOP, STRINGER, TOPSIDE_FOOT, SECOND_DECK, DEPTH)


def asked(form: Form) -> dict[str, bool]:
    """The labels of a form's dimensions, each with whether it must be given."""
    numbers = {it.label: it.guess is None for it in _NUMBERS if form in it.forms}
    labels = {**numbers, BULKHEADS: True, GIRDERS: False}
    return dict(sorted(labels.items(), key=lambda pair: not pair[1]))


class Dimensions:
    """Raises Refused, with every dimension that is missing or cannot be."""

    def __init__(self, form: Form, given: Mapping[str, object]) -> None:
        self.form = form
        self._typed = {
            label: text
            for label, value in given.items()
            if value is not None and (text := str(value).strip())
        }
        self._wrong: list[str] = []
        self._given = {it: self._read(it) for it in _NUMBERS if form in it.forms}
        self.bulkheads = self._bulkheads()
        self._refuse()
        self.girders_m = self._girders()
        self._check_fit()
        self._refuse()

    def __getitem__(self, dimension: Dimension) -> float:
        given = self._given.get(dimension, 0.0)
        return round(dimension.guess(self), 2) if dimension.guess and math.isnan(given) else given

    @property
    def side_m(self) -> float:
        return self[BREADTH] / 2

    @property
    def inner_side_m(self) -> float:
        return self.side_m - self[DOUBLE_SIDE]

    @property
    def margin_m(self) -> float:
        """From the centreline to where the flat of the inner bottom ends."""
        return self[TANK_TOP] / 2 or self.inner_side_m

    def guessed(self, *labels: str) -> list[str]:
        return [label for label in labels if label in asked(self.form) and label not in self._typed]

    def _refuse(self) -> None:
        if self._wrong:
            raise Refused(map(Problem, self._wrong))

    def _read(self, dimension: Dimension) -> float:
        text = self._typed.get(dimension.label, "")
        if not text and dimension.guess:
            return math.nan
        value, whole = _number(text), dimension is WEB_FRAMES
        if not dimension.low <= value <= dimension.high or (whole and value % 1):
            said = f"'{text}'" if text else "blank"
            self._wrong.append(
                f"{dimension.label} is {said}. Give a {'whole ' * whole}number from "
                f"{dimension.low:g} to {dimension.high:g}."
            )
        return value

    def _bulkheads(self) -> tuple[int, ...]:
        try:
            frames = frames_listed(self._typed.get(BULKHEADS, ""))
        except ValueError as error:
            self._wrong.append(f"{BULKHEADS}: {error}")
            return ()
        if not 2 <= len(frames) <= 40:
            self._wrong.append(
                f"{BULKHEADS} needs 2 to 40 frames. List those at both ends of each cargo space, "
                "like '35, 65, 95'."
            )
        return frames

    def _girders(self) -> list[float]:
        text, step_m = self._typed.get(GIRDERS, ""), self[SPACING] / 1000
        if not text and self.form is not Form.BARGE:
            return [round(at * step_m, 4) for at in range(5, int(self.margin_m / step_m) - 1, 5)]
        words = re.split(r";|,?\s+|(?<=\.\d),|(?<=\.\d\d),", text.casefold())
        found = sorted({_number(word) for word in words if word not in ("", "none")})
        if not all(0.2 < y_m < self.margin_m - 0.2 for y_m in found):
            self._wrong.append(
                f"{GIRDERS} is '{text}'. Give each between 0 and {self.margin_m:g}, like "
                "'2.4, 5.7', or write 'none'. The centre and margin girders need no entry."
            )
        return found

    def _check_fit(self) -> None:
        def below(one: Dimension, room_m: float, why: Dimension) -> None:
            if one in self._given and self[one] > room_m - 0.1:
                guess = " by a guess" * bool(self.guessed(one.label))
                self._wrong.append(
                    f"{one.label} is {self[one]:g}{guess}, which does not fit with {why.label}. "
                    f"Give less than {room_m - 0.1:.2f}, or correct the other."
                )

        heights = [it for it in _UPWARDS if it in self._given]
        for lower, upper in pairwise(heights):
            below(lower, self[upper], upper)
        below(SHEER, self[DEPTH] - self[heights[-2]] if heights[1:] else 0, heights[-2:][0])
        below(BILGE, self.side_m - self[KEEL] / 2, BREADTH)
        over_bilge = next(it for it in heights if it is not DOUBLE_BOTTOM)
        below(BILGE, self[over_bilge], over_bilge)
        below(DOUBLE_SIDE, self.side_m - self[KEEL] / 2, BREADTH)
        for across in (TANK_TOP, HATCH):
            below(across, 2 * self.inner_side_m, BREADTH)


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.nan
