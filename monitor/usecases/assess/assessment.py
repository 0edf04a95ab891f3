"""Assess a ship as it was known on a day."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, TypeVar, cast

import pandas as pd

from monitor.condition.flags import with_flags
from monitor.condition.rulings import rulings_of, with_rulings
from monitor.condition.state import State, state_on
from monitor.condition.tracks import tracks_of
from monitor.condition.verdicts import judged_locations, judged_parts
from monitor.usecases.session import Session
from monitor.vocabulary.cache import LruCache
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.locations import location_words
from monitor.vocabulary.ships import Design, Particulars
from monitor.vocabulary.terms import Status

T = TypeVar("T")
_ASSESSMENTS: LruCache["Assessment"] = LruCache(12)


@dataclass(frozen=True, eq=False)
class Assessment:
    """Shared between callers through a cache: never change its tables.

    In every table but `facts`, `part_id` is that of the part after matching.
    """

    facts: Facts = field(repr=False)
    on: date | None  # None: all that is on record
    state: State = field(repr=False)
    design: Design = field(repr=False)
    # DESIGN_PARTS + CONDITION + `summary.latest_gauging` + rules.VERDICT + `doubt`, by part id.
    # `with_flags` and `with_rulings` add their columns.
    # `rule` is the verdict's citation; the member's own Rule word is `member_rule`.
    parts: pd.DataFrame = field(repr=False)
    doubts: pd.DataFrame = field(repr=False)  # DOUBTS
    findings: pd.DataFrame = field(repr=False)  # facts.FINDINGS with `open`
    rulings: pd.DataFrame = field(repr=False)  # `rulings.rulings_of`
    _results: LruCache[Any] = field(default_factory=lambda: LruCache(48), init=False, repr=False)

    @property
    def particulars(self) -> Particulars:
        return self.design.particulars

    @property
    def surveys(self) -> pd.DataFrame:
        """facts.SURVEYS in force, in date order."""
        return self.state.records.surveys

    @property
    def coatings(self) -> pd.DataFrame:
        """facts.COATINGS with `survey_id` and `date`."""
        return self.state.records.coatings

    @property
    def readings(self) -> pd.DataFrame:
        """Every reading up to the day, in force or not."""
        return self.state.readings

    @property
    def defects(self) -> pd.DataFrame:
        return self.state.defects

    @property
    def renewals(self) -> pd.DataFrame:
        """Renewals and doublers, in date order."""
        return self.state.repairs

    @property
    def locations(self) -> pd.DataFrame:
        """JUDGED_STATE: what is in force at each location, with the status that it gives."""
        return self.remember("locations", lambda: judged_locations(self.state.rows, self.parts))

    @property
    def point_means(self) -> pd.DataFrame:
        """Every general point mean up to the day, as OBSERVATIONS with its Point and cell."""

        def compute() -> pd.DataFrame:
            found = self.state.observations
            found = found[found.general & found.gauged_mm.notna()]
            sources = self.readings[["point", "sheet", "cell"]].iloc[found.row]
            found = found.join(sources.set_axis(found.index))
            return found.sort_values(["date", "part_id"], kind="stable")

        return self.remember("point_means", compute)

    @property
    def history(self) -> pd.DataFrame:
        """HISTORY."""
        return self.tracks[0]

    @property
    def tracks(self) -> tuple[pd.DataFrame, "pd.Series[int]"]:
        return self.remember("tracks", lambda: tracks_of(self.state))

    @property
    def gaugings(self) -> pd.DataFrame:
        """`part_id` and `date` of each point mean that counts: which parts were gauged when."""
        found = self.state.observations
        return found.loc[found.general & found.believed_mm.notna(), ["part_id", "date"]]

    @property
    def last_survey(self) -> date | None:
        return self.surveys.date.iloc[-1].date() if len(self.surveys) else None

    @property
    def counts(self) -> dict[str, int]:
        """Parts by status, worst first."""
        found = self.remember("counts", self.parts.status.value_counts)
        return {status.value: int(found.get(status.value, 0)) for status in Status}

    @property
    def unmatched(self) -> pd.DataFrame:
        """Parts that a report named and the register lacks. None, if there is no register."""
        registered = self.parts.registered
        return self.parts[~registered & bool(registered.any())]

    def location_words(self, rows: pd.DataFrame) -> list[str]:
        """For rows of this assessment that have a `location_id`; blank where it is unplaced."""
        return location_words(self.state.locations.iloc[rows.location_id])

    def as_of(self, day: date | None) -> "Assessment":
        return assess_facts(self.facts, day)

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Cache a result that depends on this assessment and `key` alone."""
        return cast(T, self._results.get(key, compute))


def assess(session: Session, ship: str, on: date | None = None) -> Assessment:
    return assess_facts(session.facts(ship), on)


def assess_facts(facts: Facts, on: date | None = None) -> Assessment:
    """Facts with no version are not stored yet, and so are never cached."""
    if not facts.version:
        return _assess(facts, on)

    def compute() -> Assessment:
        if on is None or (changed := _last_change(facts, on)) == on:
            return _assess(facts, on)
        # The days between two events share their tables, but no result that depends on the day.
        return replace(assess_facts(facts, changed), on=on)

    return _ASSESSMENTS.get((facts.version, on, date.today()), compute)


def _last_change(facts: Facts, on: date) -> date:
    """The latest day up to `on` on which anything happened; else `on` itself."""
    dated = (facts.surveys, facts.renewals, facts.findings, facts.decisions)
    days = pd.concat([*(rows.date for rows in dated), facts.findings.closed_on])
    days = days[days <= pd.Timestamp(on)]
    return days.max().date() if len(days) else on


def every_repair(assessment: Assessment) -> pd.DataFrame:
    """Renewals and doublers with their parts' names and their `location` in words, those dated in
    the future too."""
    last = assessment.facts.renewals.date.max()
    if last > pd.Timestamp(assessment.on or date.today()):
        assessment = assessment.as_of(last.date())
    rows = assessment.renewals.join(assessment.parts[["member", "side", "part"]], on="part_id")
    return rows.assign(location=pd.array(assessment.location_words(rows), dtype=str))


def _assess(facts: Facts, on: date | None) -> Assessment:
    state = state_on(facts, on)
    design, parts, doubts = judged_parts(facts, state)
    findings = state.findings
    closed = findings.closed_on.notna() if on is None else findings.closed_on <= pd.Timestamp(on)
    findings = findings.assign(open=~closed & ~findings.cut_out)
    rulings = rulings_of(facts, state)
    parts = with_rulings(with_flags(parts, findings, state.repairs), rulings)
    return Assessment(facts, on, state, design, parts, doubts, findings, rulings)
