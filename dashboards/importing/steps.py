"""What storing any kind of file has in common."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from dashboards import access, address, grids, show
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.members import verdict_of, worst_first
from monitor.vocabulary.problems import Problem, Refused
from monitor.vocabulary.terms import Status
from monitor.vocabulary.units import unit_of

T = TypeVar("T")
_PREVIEWED = [
    "member", "side", "part", "status", "lowest_mm", "renewal_mm", "margin_mm", "as_built_mm",
    "allowance_used", "limit_source", "note",
]  # fmt: skip


def attempt(action: Callable[[], T]) -> tuple[T | None, list[Problem]]:
    try:
        return action(), []
    except Refused as refusal:
        return None, refusal.problems


def verdict(parts: pd.DataFrame, lines: Sequence[str] = (), lead: str = "") -> None:
    found = parts.status.value_counts()
    counts = {str(status): int(found.get(status, 0)) for status in Status}
    worst = next((status for status in Status if counts[status]), Status.NOT_GAUGED)
    if worst is Status.NOT_GAUGED and counts[Status.ACCEPTABLE]:
        worst = Status.ACCEPTABLE
    show.verdict(worst, lead + verdict_of(counts), lines)


def worst_parts(parts: pd.DataFrame, rows: int = 8) -> None:
    grids.grid(worst_first(parts), _PREVIEWED, rows=rows)


def is_stored(file: Any) -> bool:
    return file.source.sha256 in st.session_state.get(show.fresh("stored"), ())


def go_on(ship: str, *files: Any) -> None:
    """These are stored, and others wait. Those that name no ship are then taken to be of hers."""
    stored = st.session_state.setdefault(show.fresh("stored"), [])
    stored += [file.source.sha256 for file in files]
    st.query_params.from_dict({"ship": ship})
    st.rerun()


def finish(
    ship: str, sentence: str, warnings: Sequence[Problem] = (), gauged: pd.DataFrame | None = None
) -> None:
    def outcome() -> None:
        assessment = assess(access.session(), ship)
        show.use_unit(unit_of(assessment.particulars))
        if gauged is not None:
            verdict(gauged, lead="This survey, as stored. ")
            worst_parts(gauged, rows=5)
        show.of_the_ship(assessment, "The ship now: ")
        if assessment.parts.empty:
            address.link("model", "Describe her on the Model page", ship=ship)
            return
        with st.container(horizontal=True):
            address.link("ship", "Open the ship", ship=ship)
            if assessment.parts.doubt.ne("").any():
                address.link("settle", "Correct or confirm the numbers in doubt", ship=ship)
            address.link("reports", "Write the report", ship=ship)
            address.link("records", "Withdraw it, under Records", ship=ship)

    st.query_params.from_dict({"ship": ship})
    show.done(sentence, warnings, outcome)
