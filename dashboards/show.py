"""Words on a page.

Streamlit reads most strings as Markdown, so whatever may hold a user's text goes through here.
"""

import re
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from html import escape
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from dashboards import kept
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.signed import differences
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.plan.forecast import Forecast
from monitor.vocabulary.causes import Cause, by_cause
from monitor.vocabulary.colours import FINDING_SIGN, INK, STATUS_COLOURS, STATUS_SIGNS, USE_SCALE
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Problem, Refused, Severity
from monitor.vocabulary.terms import STATUS_WORDS, Status
from monitor.vocabulary.units import MM_PER_INCH, heading_in_inches, inch_decimals, with_inches

T = TypeVar("T")
UNKNOWN = "not known"
KG_PER_TONNE = 1000
_SHOWN_OF_A_CAUSE = 3
_SEVERITIES = {
    Severity.ERROR: ("Refused", Status.RENEW),
    Severity.WARNING: ("Warning", Status.SUBSTANTIAL),
    Severity.NOTE: ("Note", Status.NOT_GAUGED),
}
_PASSED = {
    True: ("Passes", Status.ACCEPTABLE),
    False: ("Fails", Status.RENEW),
    None: ("Not known", Status.NO_LIMIT),
}
_OPTION = re.compile(r"(?<=\.) [^.]* --[a-z][^.]*\.")  # a sentence that names one
_MENDS = {
    "mapping": "Say what each column means, with the labels below.",
    "ship": "Choose the ship above, or type a new ship's name.",
    "date": "Give the date above.",
}
_PAGES = {
    "`hullmargin surveys`": "the Records page",
    "`hullmargin members`": "The Members page",
    "Run `hullmargin match` for suggestions.": "The suggestions are below.",
}
_KEPT, _ROUND, _UNIT = "kept messages", "round", "thickness unit"


def label(words: str) -> str:
    """For a widget's label. The word joiner breaks up emoji codes, arrows and addresses."""
    return re.sub(r"[!-/:-@\[-`{-~]", lambda mark: f"\\{mark[0]}\u2060", " ".join(words.split()))


def use_unit(unit: str) -> None:
    """For the thicknesses on the rest of this page: "mm" or "in"."""
    st.session_state[_UNIT] = unit


def thickness_unit() -> str:
    return str(st.session_state.get(_UNIT, "mm"))


def figure(value: Any, spec: str, unit: str = "") -> str:
    if thickness_unit() == "in" and heading_in_inches(unit) != unit and not pd.isna(value):
        spec = re.sub(r"\d(?=f)", lambda it: str(inch_decimals(int(it[0]))), spec)
        value, unit = value / MM_PER_INCH, heading_in_inches(unit)
    return UNKNOWN if pd.isna(value) else f"{value:{spec}} {unit}".strip().replace(" %", "%")


def tonnes(mass_kg: float | None) -> str:
    return UNKNOWN if mass_kg is None else figure(mass_kg / KG_PER_TONNE, ",.1f", "t")


def day(value: date | None) -> str:
    return UNKNOWN if value is None or pd.isna(value) else f"{value.day} {value:%b %Y}"


def days_in(sentence: str) -> str:
    """With its dates as the pages write them. Not for a sentence that may name a file."""

    def written(found: re.Match[str]) -> str:
        try:
            return day(date.fromisoformat(found[0]))
        except ValueError:
            return found[0]

    return re.sub(r"\b\d{4}-\d\d-\d\d\b", written, sentence)


def raised(unit: str) -> str:
    return unit.translate(str.maketrans("234", "²³⁴"))


def title(words: str, under: str = "", tag: str = "") -> None:
    tagged = f'<span class="hm-tag">{escape(tag)}</span>' * bool(tag)
    st.html(f'<div class="hm-title"><h1>{escape(words)}{tagged}</h1><p>{escape(under)}</p></div>')


def text(words: str) -> None:
    st.html(f'<div style="white-space:pre-line">{escape(words)}</div>')


def note(words: str) -> None:
    if words:
        st.html(f'<p class="hm-note">{escape(words)}</p>')


def _items(lines: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(with_inches(line, thickness_unit()))}</li>" for line in lines)
    return f'<ul class="hm-list">{items}</ul>' if items else ""


def bullets(lines: Iterable[str]) -> None:
    if items := _items(lines):
        st.html(items)


def ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 140 else "#FFFFFF"


def badge(status: str, words: str = "") -> str:
    """As HTML."""
    colour, said = STATUS_COLOURS[status], escape(words or STATUS_WORDS[status])
    return f'<span class="hm-badge" style="--c:{colour};color:{ink_on(colour)}">{said}</span>'


def passed_badge(passed: bool | None) -> str:
    words, status = _PASSED[passed]
    return badge(status, words)


def met_badge(met: bool | None) -> str:
    """For a check that decides nothing, and so cannot fail the ship."""
    if met is None:
        return passed_badge(None)
    return badge(Status.ACCEPTABLE, "Met") if met else badge(Status.SUBSTANTIAL, "Not met")


def verdict(
    status: str, sentence: str, lines: Iterable[str] = (), words: str = "", hatched: bool = False
) -> None:
    st.html(
        f'<div class="hm-verdict{" hm-forecast" * hatched}" style="--c:{STATUS_COLOURS[status]}">'
        f"{badge(status, words)}<div><b>{escape(sentence)}</b>{_items(lines)}</div></div>"
    )


def of_the_ship(assessment: Assessment, lead: str = "") -> None:
    found = ship_verdict(assessment)
    verdict(found.status, lead + found.sentence, found.gaps, found.words)


def signed_verdicts(latest: Assessment) -> None:
    """Says where the records no longer give a verdict that was signed."""
    for found in differences(latest.facts):
        mend = "Undo the change, or amend the survey on the Survey page."
        if found.amending:
            mend = "The survey is open again. Sign its revision on the Survey page."
        verdict(Status.SUBSTANTIAL, found.sentence, [*found.lines, mend], "Differs from issue")


def forecast(ahead: Forecast) -> None:
    counts = ahead.counts
    renew, substantial = counts[Status.RENEW], counts[Status.SUBSTANTIAL]
    status = Status.RENEW if renew else Status.SUBSTANTIAL if substantial else Status.NOT_GAUGED
    sentence = (
        f"By {day(ahead.on)}, with no steel renewed: {counted(renew)} likely below the limit, "
        f"and {substantial:,} with substantial corrosion."
    )
    verdict(status, sentence, map(days_in, ahead.notes), "Forecast", hatched=True)


def passed(outcome: bool | None, sentence: str, lines: Iterable[str] = ()) -> None:
    words, status = _PASSED[outcome]
    verdict(status, sentence.removeprefix(f"{words}. "), lines, words)


def tally(outcomes: Iterable[bool | None]) -> None:
    """Of checks that decide nothing."""
    counts = Counter(outcomes)
    words = {False: "not met", None: "not known", True: "met"}
    said = ", ".join(f"{counts[it]} {words[it]}" for it in words if counts[it])
    text(f"Of {counted(counts.total(), 'check')}: {said}.")


def metrics(*figures: tuple[str, str] | tuple[str, str, str]) -> None:
    """Each is a name, a value, and perhaps a line under it. They wrap on a narrow screen."""
    cards = "".join(
        f'<div class="hm-metric"><span>{escape(name)}</span><b>{escape(value)}</b>'
        f"<small>{escape(''.join(under))}</small></div>"
        for name, value, *under in figures
    )
    st.html(f'<div class="hm-metrics">{cards}</div>')


def colour_key() -> None:
    stops = ", ".join(f"{colour} {at:.0%}" for at, colour in USE_SCALE)
    scale = f'<i class="hm-scale" style="background:linear-gradient(90deg, {stops})"></i>'
    keys = "".join(
        f'<span><i style="background:{colour};color:{ink_on(colour)}">{STATUS_SIGNS[status]}</i>'
        f"{STATUS_WORDS[status]}</span>"
        for status, colour in STATUS_COLOURS.items()
        if STATUS_SIGNS[status]
    )
    colour = STATUS_COLOURS[Status.NO_LIMIT]
    style = f"background:{colour};color:{ink_on(colour)}"
    keys += f'<span><i style="{style}">{FINDING_SIGN}</i>Open finding</span>'
    st.html(f'<div class="hm-key"><span>Allowance used: 0%{scale}100%</span>{keys}</div>')


def for_a_page(problem: Problem) -> str:
    """Where the command has an option or another command, the page has a question or a page."""
    said, found = _OPTION.subn("", problem.message)
    for command, page in _PAGES.items():
        said = said.replace(command, page)
    mend = _MENDS.get(problem.option, "Answer above.") if problem.option else ""
    if problem.code == "other-kind":
        said, mend = said.partition(" Use: ")[0], "Choose its kind above, under Read as."
    elif not (found or problem.option == "mapping"):
        mend = ""
    return str(replace(problem, message=f"{said} {mend}".strip()))


def problems(found: Sequence[Problem]) -> None:
    """By cause, worst first. Every cause shows; only further cases of one cause fold."""
    causes = by_cause(found)
    for severity, (word, status) in _SEVERITIES.items():
        if not (own := [cause for cause in causes if cause.severity is severity]):
            continue
        if severity is Severity.ERROR and all(it.option for cause in own for it in cause.problems):
            word, status = "Your answer is needed", Status.SUBSTANTIAL
        st.html(
            f'<div class="hm-verdict" style="--c:{STATUS_COLOURS[status]}">{badge(status, word)}'
            f'<div><ul class="hm-list">{"".join(map(_cause, own))}</ul></div></div>'
        )


def _cause(cause: Cause) -> str:
    lines = [for_a_page(problem) for problem in cause.problems]
    if cause.count == 1:
        return f"<li>{escape(with_inches(lines[0], thickness_unit()))}</li>"
    shown, rest = lines[:_SHOWN_OF_A_CAUSE], lines[_SHOWN_OF_A_CAUSE:]
    more = f"<details><summary>{cause.count - len(shown):,} more</summary>{_items(rest)}</details>"
    return f"<li><b>{escape(cause.title)}</b>{_items(shown)}{more * bool(rest)}</li>"


@contextmanager
def refusals() -> Iterator[None]:
    """Show a refusal where it happened, and go on with the page."""
    try:
        yield
    except Refused as refusal:
        problems(refusal.problems)
        _bring_into_view()


def done(
    sentence: str,
    warnings: Sequence[Problem] = (),
    outcome: Callable[[], None] = lambda: None,
    on: date | None = None,
) -> None:
    """After a change: draw the page afresh, with this at its top. `outcome` draws what follows.

    `on` is the entry's own day: a page that shows an earlier one moves to today, to show it.
    """
    if on and st.query_params.get("on", "9") < on.isoformat():
        del st.query_params["on"]
        sentence += " The page has moved from the earlier date to today, to show it."
    keep(sentence, warnings, outcome)
    st.rerun()


def keep(
    sentence: str, warnings: Sequence[Problem] = (), outcome: Callable[[], None] = lambda: None
) -> None:
    """As `done`, for the next page that is drawn."""
    st.session_state[_KEPT] = (sentence, warnings, outcome)
    start_afresh()


def start_afresh() -> None:
    """Empty every form and selection, and void any click on them that is still on its way."""
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1


def fresh(key: str) -> str:
    """The key for all that leads to a change. It lasts until one, or another ship or part."""
    return f"{key}-{st.session_state.get(_ROUND, 0)}"


def _bring_into_view() -> None:
    """browser.js scrolls to a mark that it has not seen before."""
    st.html(f'<div class="hm-news" id="news-{time.monotonic_ns()}"></div>')


def what_was_done(latest: Assessment | None = None, always: bool = False) -> None:
    """With a ship, also what became of her signed verdicts: after a change, or `always`."""
    # Always one element, or all below it would move when the message goes, and lose its state.
    with st.container(key="done"):
        if said := st.session_state.pop(_KEPT, None):
            sentence, warnings, outcome = said
            verdict(Status.ACCEPTABLE, sentence, words="Done")
            _bring_into_view()
            problems(warnings)
            outcome()
        if latest and (said or always):
            signed_verdicts(latest)


def tabs(contents: Mapping[str, Callable[[T], None]], subject: T) -> None:
    """A page's one row of tabs. Only the open tab is worked out, and the address names it."""
    drawn = kept.tabs(list(contents))
    for tab, content in zip(drawn, contents.values(), strict=True):
        if tab.open:
            with tab, refusals():
                content(subject)
