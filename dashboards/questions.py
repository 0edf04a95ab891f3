"""Ask what a file leaves open. A question appears when a problem names it, and then stays."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime

import streamlit as st

import importers
from dashboards import access, show
from dashboards.entries import EARLIEST, LATEST
from monitor.usecases.admin.answers import saved_answers
from monitor.usecases.intake.staging import Revision
from monitor.vocabulary.problems import Problem, Refused

_ASKED = {
    "date_order": "Dates such as 03/04/2024 have the",
    "bare_limit": "A limit with no unit, such as 20, is in",
    "r_mark": "Beside a reading,",
    "unit": "Those thicknesses are in",
    "decimal": "Numbers are written as",
    "encoding": "The text is in",
}
_REVISIONS = {
    Revision.REPLACE.value: "They revise the earlier report, which is kept on record",
    Revision.ADD.value: "They add to the earlier report",
}
_LASTING = ("ship", "new ship", "date")


class Questions:
    """Answers belong to one set of files. The ship and the date hold for files added to it."""

    def __init__(self, digests: Iterable[str]) -> None:
        files, memory = frozenset(digests), show.fresh("asked about")
        self._key = show.fresh(f"answer-{hash(files)}")
        earlier, self._lasting, self._cleared = st.session_state.get(
            memory, (files, self._key, False)
        )
        if not earlier <= files:
            self._cleared = self._cleared or self._answered()
            self._lasting = f"{self._key}-{hash(self._lasting)}"
        self._cleared = self._cleared and not self._answered()
        st.session_state[memory] = (files, self._lasting, self._cleared)

    def key(self, name: str) -> str:
        return f"{self._lasting if name in _LASTING else self._key}-{name}"

    def _answer(self, name: str) -> str:
        return str(st.session_state.get(self.key(name)) or "").strip()

    def _answered(self) -> bool:
        return any(map(self._answer, _LASTING))

    @property
    def day(self) -> date | None:
        if not (text := self._answer("date")):
            return None
        with suppress(ValueError):
            if EARLIEST <= (day := datetime.strptime(text, "%Y-%m-%d").date()) <= LATEST:
                return day
        raise Refused(f"The survey date is '{text}'. Write it as YYYY-MM-DD.")

    @property
    def revision(self) -> Revision:
        return Revision(self._answer("revision"))

    def kind(self, digest: str) -> importers.Kind | None:
        said = self._answer(f"kind-{digest}")
        return importers.Kind(said) if said else None

    @property
    def mapping(self) -> dict[str, str]:
        return dict(st.session_state.get(self.key("columns"), {}))

    @property
    def changes(self) -> int:
        """How often a column's label has been changed."""
        return int(st.session_state.get(self.key("changes"), 0))

    def answer_column(self, column: str, meaning: str) -> None:
        st.session_state[self.key("columns")] = self.mapping | {column: meaning}
        st.session_state[self.key("changes")] = self.changes + 1

    def forget_columns(self) -> None:
        st.session_state[self.key("columns")] = {}
        st.session_state[self.key("changes")] = self.changes + 1

    @property
    def options(self) -> importers.Options:
        return importers.Options(
            **{name: self._answer(name) for name in importers.OPTION_CHOICES},
            mapping=self.mapping,
            saved=saved_answers(access.session()),
            date_given=bool(self._answer("date")),
            progress=None,
        )

    def ask_ship(self, *, may_be_new: bool, named: str = "") -> str | None:
        """What is typed or chosen here; else the ship that the file has `named`, for which this is
        None; else the sidebar's."""
        names = sorted((ship.name for ship in access.session().ships()), key=str.casefold)
        beside = st.query_params.get("ship") if not named else None
        usual = beside if beside in names else None
        typed = self._answer("new ship") if may_be_new else ""
        unchosen = f"{named}, as the file says" if named else f"{usual}, as in the sidebar"
        chosen = st.selectbox(
            "Which ship?",
            names,
            None,
            key=self.key("ship"),
            persist_state="page",
            placeholder=unchosen if named or usual else "Choose a ship",
            disabled=bool(typed),
            width=320,
        )
        if may_be_new:
            # A text field keeps what is typed however it is left. A list would want Enter.
            st.text_input(
                "Or a new ship's name", key=self.key("new ship"), persist_state="page", width=240
            )
        return typed or chosen or usual

    def ask_day(self) -> None:
        # As text: a calendar field would pass off a date that it rejects as no date at all.
        st.text_input(
            "Survey date, if not the file's",
            key=self.key("date"),
            persist_state="page",
            placeholder="YYYY-MM-DD",
            width=220,
        )

    def ask(self, problems: Sequence[Problem]) -> None:
        if self._cleared:
            st.warning("A file was removed or replaced, so your ship and date were cleared.")
        wanted = {problem.option for problem in problems}
        choices = importers.OPTION_CHOICES | {"revision": _REVISIONS}
        for name, answers in choices.items():
            if name in wanted or self._answer(name):
                words = _ASKED.get(name, "These files gauge members that are gauged already")
                st.selectbox(
                    words, list(answers), None, answers.__getitem__, key=self.key(name), width=440
                )
