"""What is drawn on a page: words, straight lines and pictures, turned so that the text is upright.

pdfplumber's own list of characters does not say which cell clips a letter. A spreadsheet prints a
heading that is too tall for its cell into the cell above, and hides it there; so the page is run
through pdfplumber's interpreter with a device that keeps each word's clip.

Lengths are in points. x runs right and y down, from the page's corner.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, resolve1
from pdfminer.utils import Matrix, apply_matrix_pt

from importers.files import limits

UNKNOWN_LETTER = "\ufffd"
_THICKEST_RULE = 3.0
_INVISIBLE_MODES = (3, 7)
_LEAST_COST = 2_000  # bytes charged for a drawing, however short, each time that it is drawn
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
Point = tuple[float, float]


class TooDetailed(Exception):
    """The page is past the limit of one page."""


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(points: Sequence[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    def turned(self, quarters: int) -> "Box":
        corners = (self.left, self.top), (self.right, self.bottom)
        return Box.around([_turn(*it, quarters) for it in corners]) if quarters else self

    def within(self, other: "Box") -> "Box":
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    @property
    def area(self) -> float:
        return max(self.right - self.left, 0) * max(self.bottom - self.top, 0)


@dataclass(slots=True)
class Word:
    """`start`, `end` and `baseline` are measured with the word itself upright."""

    text: str
    start: float
    end: float
    baseline: float
    size: float
    turn: int  # quarters by which the page must be turned to read it
    clip: Box | None
    spaces: int  # printed between the word before and this one; -1 if the pen jumped here


@dataclass
class Ink:
    paper: Box
    turn: int = 0  # that of most of the text; all boxes are turned by it
    words: list[Word] = field(default_factory=list)  # in the order of printing
    lines: list[Box] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    curves: int = 0  # filled ones: letters that were turned into outlines are such
    invisible: int = 0  # letters, such as those that OCR lays over a scan
    typed_on: list[str] = field(default_factory=list)


def _turn(x: float, y: float, quarters: int) -> Point:
    return ((x, y), (-y, x), (-x, -y), (y, -x))[quarters % 4]


def ink_of(page: PDFPage, resources: PDFResourceManager) -> Ink:
    left, bottom, right, top = page.mediabox
    size = abs(right - left), abs(top - bottom)
    width, height = size[::-1] if page.rotate in (90, 270) else size
    ink = Ink(Box(0, -height, width, 0))
    _Interpreter(resources, _Device(resources, ink)).process_page(page)
    letters: Counter[int] = Counter()
    for word in ink.words:
        letters[word.turn] += len(word.text)
    ink.turn = max(letters, key=letters.__getitem__, default=0)
    ink.paper = ink.paper.turned(ink.turn)
    ink.lines = [it.turned(ink.turn) for it in ink.lines]
    ink.pictures = [it.turned(ink.turn) for it in ink.pictures]
    return ink


class _Device(PDFTextDevice):
    def __init__(self, resources: PDFResourceManager, ink: Ink) -> None:
        super().__init__(resources)
        self.ink = ink
        self.clip: Box | None = None
        self.bytes_left = limits.PAGE_BYTES
        self.pieces_left = limits.PAGE_PIECES
        self._invisible = False
        self._letter_gap = 0.0
        self._pen = math.inf  # where the last letter or space ended
        self._spaces = 0

    def points(self, path: Sequence[Any]) -> list[Point]:
        assert self.ctm is not None
        ends = (apply_matrix_pt(self.ctm, it[-2:]) for it in path if len(it) > 2)
        return [(x, -y) for x, y in ends]

    def render_string(self, textstate: Any, seq: Any, ncs: Any, graphicstate: Any) -> None:
        self._invisible = textstate.render in _INVISIBLE_MODES
        self._letter_gap = min(max(textstate.charspace / (textstate.fontsize or 1), 0), 0.3)
        super().render_string(textstate, seq, ncs, graphicstate)

    def render_char(
        self,
        matrix: Matrix,
        font: PDFFont,
        fontsize: float,
        scaling: float,
        rise: float,
        cid: int,
        ncs: Any,
        graphicstate: Any,
    ) -> float:
        advance = font.char_width(cid) * fontsize * scaling
        a, b, c, d, x, y = matrix
        along = math.hypot(a, b)
        if self._invisible:
            self.ink.invisible += 1
        elif along and min(abs(a), abs(b)) < 0.05 * along:  # a slanting word is a watermark
            turn = (0 if a > 0 else 2) if abs(a) > abs(b) else (1 if b > 0 else 3)
            turn = (turn + 2 * (fontsize < 0)) % 4
            start, baseline = _turn(x + c * rise, -y - d * rise, turn)
            width = abs(advance) * along
            size = max(abs(fontsize * (a * d - b * c)) / along, 0.8 * width, 0.1)
            self._add(_letter(font, cid), start, start + width, baseline, size, turn)
        return advance

    def _add(
        self, letter: str, start: float, end: float, baseline: float, size: float, turn: int
    ) -> None:
        words = self.ink.words
        last = words[-1] if words else None
        if not (
            last
            and (last.turn, last.clip) == (turn, self.clip)
            and abs(last.baseline - baseline) < 0.1 * size
            and -0.3 * size < start - self._pen < (0.14 + self._letter_gap) * size
        ):
            self._spaces = -1
        self._pen = end
        if letter.isspace():
            self._spaces += self._spaces >= 0
            return
        if last and not self._spaces:
            last.text += letter
            last.end = end
        elif len(words) >= limits.PAGE_WORDS:
            raise TooDetailed
        else:
            words.append(Word(letter, start, end, baseline, size, turn, self.clip, self._spaces))
        self._spaces = 0

    def paint_path(
        self, graphicstate: Any, stroke: bool, fill: bool, evenodd: bool, path: Sequence[Any]
    ) -> None:
        if not stroke and any(it[0] in "cvy" for it in path):
            self.ink.curves += sum(it[0] == "m" for it in path)
            return
        starts = [at for at, it in enumerate(path) if it[0] == "m"]
        for first, stop in zip(starts, [*starts[1:], len(path)], strict=False):
            part = path[first:stop]
            points = self.points(part)
            if not stroke:
                self._rule(Box.around(points), _THICKEST_RULE)
                continue
            points += points[:1] * (part[-1][0] == "h")
            for at in range(1, len(points)):
                self._rule(Box.around(points[at - 1 : at + 1]), 0.5)

    def _rule(self, box: Box, thickest: float) -> None:
        if min(box.right - box.left, box.bottom - box.top) <= thickest:
            if self.clip:  # a border that runs along the clip's edge still shows
                left, top, right, bottom = self.clip
                box = box.within(Box(left - 2, top - 2, right + 2, bottom + 2))
            if box.left <= box.right and box.top <= box.bottom:
                self.ink.lines.append(box)

    def render_image(self, name: str, stream: Any) -> None:
        box = Box.around(self.points([("m", 0, 0), ("l", 1, 1)]))
        self.ink.pictures.append(box.within(self.clip or box).within(self.ink.paper))


def _letter(font: PDFFont, cid: int) -> str:
    try:
        letter = font.to_unichr(cid)
    except PDFUnicodeNotDefined:
        return UNKNOWN_LETTER
    if letter.isascii() and letter.isprintable():
        return letter
    known = letter.isprintable() or letter.isspace() or letter in "\u00ad\u200b\ufeff"
    return letter.replace("\u00ad", "-").translate(_LIGATURES) if known else UNKNOWN_LETTER


class _Interpreter(PDFPageInterpreter):
    device: _Device

    def execute(self, streams: Sequence[object]) -> None:
        unpacked = []
        for stream in map(resolve1, streams):
            if not isinstance(stream, PDFStream) or "Length" not in stream:
                raise TypeError("The parser would take this for an empty page")
            if stream.get_data().startswith((b"x\x01", b"x\x9c", b"x\xda")):
                raise TypeError("Still packed, since the name of its filter is lost")
            drawing = stream.get_data()
            self.device.bytes_left -= max(len(drawing), _LEAST_COST)
            # Counted beforehand, since the parser is slow to reach the limit of words.
            self.device.pieces_left -= drawing.count(b"Tj") + drawing.count(b"TJ")
            if min(self.device.bytes_left, self.device.pieces_left) < 0:
                raise TooDetailed
            unpacked.append(stream)
        super().execute(unpacked)

    def get_current_state(self) -> Any:
        return super().get_current_state(), self.device.clip

    def set_current_state(self, state: Any) -> None:
        super().set_current_state(state[0])
        self.device.clip = state[1]

    def do_W(self) -> None:
        if points := self.device.points(self.curpath):
            box = Box.around(points)
            self.device.clip = box.within(self.device.clip or box)

    do_W_a = do_W

    def do_Do(self, xobjid_arg: Any) -> None:
        self.do_q()  # a drawing must not leave its clip and its scale behind
        super().do_Do(xobjid_arg)
        self.do_Q()
