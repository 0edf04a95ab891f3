"""What a report is made of. Blocks hold plain text and figures, and never markup."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from monitor.usecases.assess.girder_results import VERDICT_WORDS
from monitor.vocabulary.colours import STATUS_COLOURS, STATUS_SIGNS
from monitor.vocabulary.terms import STATUS_WORDS, Status


@dataclass(frozen=True)
class Document:
    content: bytes
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Badge:
    """A colour always comes with its words."""

    text: str
    colour: str
    sign: str = ""


Badges = Mapping[Any, Badge]
STATUSES: Badges = {
    status.value: Badge(STATUS_WORDS[status], STATUS_COLOURS[status], STATUS_SIGNS[status])
    for status in Status
}
SHORT_STATUSES: Badges = {
    status: Badge(badge.text.removesuffix(" corrosion").removesuffix(" known"), badge.colour)
    for status, badge in STATUSES.items()
}
PASSES: Badges = {
    passed: Badge(VERDICT_WORDS[passed], STATUS_COLOURS[status])
    for passed, status in (
        (True, Status.ACCEPTABLE),
        (False, Status.RENEW),
        (None, Status.NO_LIMIT),
    )
}


@dataclass(frozen=True)
class Field:
    """A table's column. `width` is a share of the page.

    With `decimals` it is set to the right, whether it holds numbers or text.
    """

    heading: str
    width: float = 10
    decimals: int | None = None
    badges: Badges | None = None
    mono: bool = False


@dataclass(frozen=True)
class Table:
    """`fields` go by the column of `rows`. Each value of the column `by` heads its own rows."""

    fields: Mapping[str, Field]
    rows: pd.DataFrame
    by: str = ""
    totals: int = 0  # of the last rows


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Text:
    text: str
    small: bool = False
    leads: bool = False  # it stays on the page of what follows


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    small: bool = False


@dataclass(frozen=True)
class Pairs:
    """Labels with their values."""

    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Banner:
    badge: Badge
    text: str


@dataclass(frozen=True)
class Tiles:
    """Headline figures, side by side."""

    items: Sequence[tuple[str, Badge]]


@dataclass(frozen=True)
class Picture:
    """One with no caption is a key, and stays with what follows."""

    content: bytes = field(repr=False)
    suffix: str
    caption: str


@dataclass(frozen=True)
class Gallery:
    pictures: Sequence[Picture]


@dataclass(frozen=True)
class Signatures:
    """Each role has its lines: a label, and what is typed on it."""

    statement: Sequence[str]
    roles: Sequence[tuple[str, Sequence[tuple[str, str]]]]


@dataclass(frozen=True)
class Masthead:
    """The head of a document that is too short for a cover."""

    subtitle: str
    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Cover:
    """Followed by the contents."""

    subtitle: str
    items: Sequence[tuple[str, str]]
    notice: str


Block = (
    Table | Heading | Text | Bullets | Pairs | Banner | Tiles | Picture | Gallery | Masthead
    | Signatures | Cover
)  # fmt: skip


@dataclass(frozen=True)
class Page:
    """What every page carries. `stamp` is a warning such as "Simulated data"."""

    title: str
    subject: str
    footer: str
    stamp: str = ""
    landscape: bool = False
    annex: str = ""  # its title in the contents
    numbered: bool = True  # its headings


def lettering(colour: str) -> str:
    """Black or white: whichever can be read on the colour."""
    red, green, blue = bytes.fromhex(colour[1:])
    return "#000000" if 0.3 * red + 0.59 * green + 0.11 * blue > 128 else "#FFFFFF"


def number(value: float | None, decimals: int = 0) -> str:
    """A dash for what is not known. A figure just below nought keeps its sign."""
    if value is None or value != value:
        return "–"
    return f"{value + 0.0:,.{decimals}f}".replace("-", "−")


def day(value: Any) -> str:
    return "–" if pd.isna(value) else f"{value:%Y-%m-%d}"
