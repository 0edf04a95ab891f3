"""Ask what a file leaves open. A question appears when a problem names it, and then stays."""

from collections.abc import Iterable, Sequence
from datetime import date

import streamlit as st

import importers
from dashboards import access, entries, show
from monitor.usecases.accounts import saved_mapping
from monitor.usecases.staging import Revision
from monitor.vocabulary.problems import Problem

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
    """Answers belong to one set of files: they never carry over to the next."""

    def __init__(self, digests: Iterable[str]) -> None:
        self._key = f"answer-{hash(tuple(digests))}"

    def _answer(self, name: str) -> str:
        return str(st.session_state.get(f"{self._key}-{name}") or "")

    @property
    def ship(self) -> str | None:
        return self._answer("ship") or None

    @property
    def day(self) -> date | None:
        return date.fromisoformat(self._answer("date")) if self._answer("date") else None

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
            mapping=saved_mapping(access.session()) | self.mapping,
            date_given=self.day is not None,
        )

    def ask_ship(self, may_be_new: bool) -> None:
        names = sorted((ship.name for ship in access.session().ships()), key=str.casefold)
        st.selectbox(
            "Which ship? Choose one, or type a new name" if may_be_new else "Which ship?",
            names,
            None,
            key=f"{self._key}-ship",
            placeholder="The one that the file names" if may_be_new else "Choose a ship",
            accept_new_options=may_be_new,
            width=340,
        )

    def ask_day(self) -> None:
        entries.day_input(
            "Survey date, if not the file's", None, key=f"{self._key}-date", width=220
        )

    def ask(self, problems: Sequence[Problem], unknown_headings: Sequence[str] = ()) -> None:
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
