"""A command prints its answer before the tables behind it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from hullmargin.cli.common import say

_SCREEN_ROWS = 30


@contextmanager
def answer_first(answer: Sequence[str], rows: int = 0) -> Iterator[None]:
    """Around the details. If so many `rows` scroll the answer away, it is said again at the end."""
    say("\n".join([*answer, ""]))
    yield
    if rows > _SCREEN_ROWS:
        say("\n".join(["", *answer]))
