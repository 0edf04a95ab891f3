"""The pieces that messages are made of."""

import difflib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, SupportsInt

from monitor.vocabulary.inputs import input_key
from monitor.vocabulary.problems import Problem, Severity

if TYPE_CHECKING:
    import pandas as pd

MOST_OF_A_KIND = 200


def counted(number: SupportsInt, one: str = "part", many: str = "") -> str:
    """`1 part`, `1,200 parts`. Give `many` where it is more than an added s: `parts are`."""
    return f"1 {one}" if int(number) == 1 else f"{int(number):,} {many or one + 's'}"


def nearest(label: str, labels: list[str]) -> str:
    """A hint for a mistyped label, as the end of a sentence; blank if nothing is near."""
    by_key = {input_key(known): known for known in labels}
    close = difflib.get_close_matches(input_key(label), by_key, n=1, cutoff=0.75)
    return f" Did you mean '{by_key[close[0]]}'?" if close else ""


def listed(
    rows: "pd.DataFrame",
    file: str,
    say: Callable[[Any], str],
    severity: Severity = Severity.WARNING,
    code: str = "",
) -> list[Problem]:
    """A problem for each row, at its sheet and cell; past a long list, the count of the rest."""
    if rows.empty:
        return []
    shown: list[Any] = list(rows.head(MOST_OF_A_KIND).itertuples())
    problems = [Problem(say(row), file, row.sheet, row.cell, severity, code=code) for row in shown]
    if len(rows) > MOST_OF_A_KIND:
        more = len(rows) - MOST_OF_A_KIND
        message = f"... and {more:,} more of that kind."
        problems.append(Problem(message, file, severity=severity, code=code, count=more))
    return problems


def called(row: Any) -> str:
    return f"{row.member} ({row.side}, {row.part})"
