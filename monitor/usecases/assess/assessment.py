"""Assess a ship as it was known on a day."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, TypeVar, cast

import pandas as pd

from monitor import rules
from monitor.condition import condition as known
from monitor.condition.limit_choice import judged, read_last, stated_rule
from monitor.condition.matching import matched_part_ids
from monitor.condition.standing import renewed_in_part
from monitor.usecases.session import Session
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.cache import LruCache
from monitor.vocabulary.facts import IN_FORCE, Facts
from monitor.vocabulary.ships import Design, Particulars
from monitor.vocabulary.terms import Status

T = TypeVar("T")
SAME_REPAIR = ["part_id", "date", "kind", "thickness_mm"]  # two files may record one
_ASSESSMENTS: LruCache["Assessment"] = LruCache(12)


@dataclass(frozen=True, eq=False)
class Assessment:
    """Shared between callers through a cache: never change its tables.

    In every table but `facts`, `part_id` is that of the part after matching.
    """

    facts: Facts = field(repr=False)
    on: date | None  # None: all that is on record
    design: Design = field(repr=False)
    # DESIGN_PARTS + CONDITION + rules.VERDICT + readings_mm, by part id.
    # `rule` is the verdict's citation; the member's own Rule word is `member_rule`.
    parts: pd.DataFrame = field(repr=False)
    history: pd.DataFrame = field(repr=False)  # HISTORY
    # READINGS, with `named_id`: the part as the file named it
    readings: pd.DataFrame = field(repr=False)
    # date, part_id, gauged_mm, spots, and the file_id, sheet and cell of the first spot
    figures: pd.DataFrame = field(repr=False)
    # By part id: the earlier figure that is still its lowest, with its `place`
    standing: pd.DataFrame = field(repr=False)
    defects: pd.DataFrame = field(repr=False)  # the pit, edge and groove readings now in force
    renewals: pd.DataFrame = field(repr=False)  # facts.RENEWALS, in date order
    surveys: pd.DataFrame = field(repr=False)  # facts.SURVEYS in force, in date order
    coatings: pd.DataFrame = field(repr=False)  # facts.COATINGS with survey_id and date
    findings: pd.DataFrame = field(repr=False)  # facts.FINDINGS with `open`
    _results: LruCache[Any] = field(default_factory=lambda: LruCache(36), init=False, repr=False)

    @property
    def particulars(self) -> Particulars:
        return self.design.particulars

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
    findings = facts.findings
    days = pd.concat([facts.surveys.date, facts.renewals.date, findings.date, findings.closed_on])
    days = days[days <= pd.Timestamp(on)]
    return days.max().date() if len(days) else on


def every_repair(assessment: Assessment) -> pd.DataFrame:
    """Renewals and doublers with their parts' names, those dated in the future too."""
    last = assessment.facts.renewals.date.max()
    if last > pd.Timestamp(assessment.on or date.today()):
        assessment = assessment.as_of(last.date())
    return assessment.renewals.join(assessment.parts[["member", "side", "part"]], on="part_id")


def assess_parts(facts: Facts, on: date | None, part_ids: list[int]) -> Assessment:
    """Quick on a large ship, and good for these parts alone. Their ids are those after matching."""
    return _assess(facts, on, part_ids)


def _assess(facts: Facts, on: date | None, only: list[int] | None = None) -> Assessment:
    target = matched_part_ids(facts)
    live = facts.files[(facts.files.state == IN_FORCE) & (facts.files.kind == "survey")]
    surveys = _until(facts.surveys[facts.surveys.survey_id.isin(live.survey_id)], on)
    files = (
        live[["file_id", "survey_id"]].merge(surveys[["survey_id", "date"]]).set_index("file_id")
    )

    def dated(rows: pd.DataFrame) -> pd.DataFrame:
        at = files.index.get_indexer(pd.Index(rows.file_id))
        known_then = rows if (at >= 0).all() else rows[at >= 0]
        of_file = {str(name): files[name].to_numpy()[at[at >= 0]] for name in files}
        return known_then.assign(**of_file).reset_index(drop=True)

    def matched(rows: pd.DataFrame) -> pd.DataFrame:
        return rows.assign(named_id=rows.part_id, part_id=target.reindex(rows.part_id).to_numpy())

    readings = matched(dated(facts.readings))
    stated = matched(dated(facts.stated)).sort_values("date", kind="stable")
    # Steel that is yet to be fitted clears no verdict, unless a survey has found it in place.
    fitted_by = on or max([date.today(), *surveys.date.dt.date])
    renewals = matched(_until(facts.renewals, fitted_by))
    renewals = renewals[~renewed_in_part(renewals, readings, facts.parts)]
    renewals = renewals.drop_duplicates(SAME_REPAIR, ignore_index=True)
    findings = matched(_until(facts.findings, on))
    ids = facts.parts.index
    shown = facts.parts.registered.to_numpy().copy()
    for rows in (readings, stated, renewals, findings):
        shown |= ids.isin(rows.part_id)
    if only is not None:
        shown[shown] = _related(facts, facts.parts[shown], stated, only)
        readings, stated, renewals, findings = (
            rows[rows.part_id.isin(ids[shown])] for rows in (readings, stated, renewals, findings)
        )
    figures = known.figures_of(readings)
    history = known.history_of(figures, renewals)
    condition = known.condition_of(ids[shown], readings, history, renewals)
    standing, marked = (
        known.not_gauged_since(rows, readings, condition, facts.parts, renewals)
        .drop_duplicates("part_id")
        .set_index("part_id")
        for rows in known.worse_than_latest(figures, readings, condition)
    )
    condition.loc[standing.index, "lowest_mm"] = standing.gauged_mm
    condition.loc[marked.index, "mark"] = marked.mark
    defects = known.defects_of(readings, facts.parts, renewals)
    stated = read_last(stated, figures)
    design, verdicts = judged(facts, facts.parts[shown], stated, condition, defects)
    for what, left in (("lowest figure", standing), ("mark", marked)):
        if len(left):
            told = [
                f"Its {what} is of {day:%Y-%m-%d} ({place}), which has not been gauged since. "
                for day, place in zip(left.date, left.place, strict=True)
            ]
            verdicts.loc[left.index, "note"] = (told + verdicts.note[left.index]).str.strip()
    parts = pd.concat(
        [design.parts.rename(columns={"rule": "member_rule"}), condition, verdicts], axis=1
    )
    closed = findings.closed_on.notna() if on is None else findings.closed_on <= pd.Timestamp(on)
    return Assessment(
        facts=facts,
        on=on,
        design=design,
        parts=parts.assign(readings_mm=known.latest_figures(figures, condition)),
        history=history,
        readings=readings,
        figures=figures,
        standing=standing,
        defects=defects,
        renewals=renewals,
        surveys=surveys,
        coatings=dated(facts.coatings).sort_values("date", kind="stable", ignore_index=True),
        findings=findings.assign(open=~closed & known.of_present_steel(findings, renewals)),
    )


def _until(rows: pd.DataFrame, on: date | None) -> pd.DataFrame:
    if on is not None:
        rows = rows[rows.date <= pd.Timestamp(on)]
    return rows.sort_values("date", kind="stable", ignore_index=True)


def _related(facts: Facts, parts: pd.DataFrame, stated: pd.DataFrame, only: list[int]) -> Bools:
    """Under each rule that a part may turn out to follow: its own, or one that a report gave."""
    own, other = (
        rules.related(Design(facts.particulars, each, geometry=facts.geometry), only)
        for each in (parts, parts.assign(rule=stated_rule(parts, stated)))
    )
    return own | other
