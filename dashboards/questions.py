"""Ask what a file leaves open. A question appears when a problem names it, and then stays."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime

import streamlit as st

import importers
from dashboards import access, show
from dashboards.entries import EARLIEST, LATEST
from monitor.usecases.admin.accounts import saved_mapping
from monitor.usecases.intake.staging import Revision
from monitor.vocabulary.problems import Problem, Refused

_ASKED = {
    "date_order": "Dates such as 03/04/2024 have the",
    "bare_limit": "A limit with no unit, such as 20, is in",
    "r_mark": "Beside a figure,",
    "decimal": "Numbers are written as",
    "encoding": "The text is in",
}
_REVISIONS = {
    Revision.REPLACE.value: "They revise the earlier report, which is kept on record",
    Revision.ADD.value: "They add to the earlier report",
}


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

    def _answer(self, name: str) -> str:
        key = self._lasting if name in ("ship", "date") else self._key
        return str(st.session_state.get(f"{key}-{name}") or "").strip()

    def _answered(self) -> bool:
        return bool(self.ship or self._answer("date"))

    @property
    def ship(self) -> str | None:
        return self._answer("ship") or None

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

    @property
    def mapping(self) -> dict[str, str]:
        start = f"{self._key}-column-"
        return {
            str(key).removeprefix(start): meaning
            for key, meaning in st.session_state.items()
            if str(key).startswith(start) and meaning
        }

    @property
    def options(self) -> importers.Options:
        return importers.Options(
            **{name: self._answer(name) for name in importers.OPTION_CHOICES},
            progress=None,
            mapping=saved_mapping(access.session()) | self.mapping,
            date_given=bool(self._answer("date")),
        )

    def ask_ship(self, may_be_new: bool) -> None:
        names = sorted((ship.name for ship in access.session().ships()), key=str.casefold)
        st.selectbox(
            "Which ship? Choose one, or type a new name" if may_be_new else "Which ship?",
            names,
            None,
            key=f"{self._lasting}-ship",
            persist_state="page",
            placeholder="The one that the file names" if may_be_new else "Choose a ship",
            accept_new_options=may_be_new,
            width=340,
        )

    def ask_day(self) -> None:
        # As text: a calendar field would pass off a date that it rejects as no date at all.
        st.text_input(
            "Survey date, if not the file's",
            key=f"{self._lasting}-date",
            persist_state="page",
            placeholder="YYYY-MM-DD",
            width=220,
        )

    def ask(self, problems: Sequence[Problem], unknown_headings: Sequence[str] = ()) -> None:
        if self._cleared:
            st.warning("A file was removed or replaced, so your ship and date were cleared.")
        wanted = {problem.option for problem in problems}
        choices = importers.OPTION_CHOICES | {"revision": _REVISIONS}
        for name, answers in choices.items():
            if name in wanted or self._answer(name):
                words = _ASKED.get(name, "These files gauge members that are gauged already")
                key = f"{self._key}-{name}"
                st.selectbox(words, list(answers), None, answers.__getitem__, key=key, width=440)
        if headings := sorted({*unknown_headings, *self.mapping}):
            with st.expander(
                "Columns that were not understood", "mapping" in wanted or bool(self.mapping)
            ):
                show.note("Say what each one means. The answers are saved with the import.")
                with st.container(horizontal=True):
                    for heading in headings:
                        st.selectbox(
                            show.label(heading),
                            list(importers.MEANINGS),
                            None,
                            importers.MEANINGS.__getitem__,
                            key=f"{self._key}-column-{heading}",
                            placeholder="Not needed",
                            width=260,
                        )
