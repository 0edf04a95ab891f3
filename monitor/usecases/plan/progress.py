"""How far the latest survey has come: what is gauged, what is still asked, and its steel."""

from dataclasses import dataclass, field
from datetime import timedelta

import pandas as pd

from monitor.surveys.extent import Outcome
from monitor.surveys.extent_tables import Regime
from monitor.surveys.held import Survey, summary_texts, whole_surveys
from monitor.surveys.patterns import extended_pattern
from monitor.surveys.register import regime_of
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.decisions import not_deferred
from monitor.usecases.assess.girder import girder_verdict
from monitor.usecases.assess.members import worst_first
from monitor.usecases.assess.verdict import open_findings
from monitor.usecases.plan.extent import Shortfall, shortfall
from monitor.usecases.plan.to_gauge import points_asked
from monitor.vocabulary.messages import counted
from monitor.vocabulary.summary_texts import CLOSE_UP, CONCLUSION, REVIEW
from monitor.vocabulary.terms import ONE_SURVEY_DAYS, Part, ReadingKind, Status


@dataclass(frozen=True)
class Progress:
    survey: Survey
    readings: pd.DataFrame = field(repr=False)  # those of its days that have a thickness
    gaps: list[Shortfall]
    # Parts with substantial corrosion and too few readings: `taken`, `points`, `pattern`, `rule`
    to_extend: pd.DataFrame = field(repr=False)
    repairs: pd.DataFrame = field(repr=False)  # with their parts' names, and `found_mm`
    outstanding: pd.DataFrame = field(repr=False)  # the parts that must still be renewed

    @property
    def gauged(self) -> int:
        return self.readings["part_id"].nunique()

    @property
    def short(self) -> list[Shortfall]:
        return [gap for gap in self.gaps if gap.outcome is Outcome.SHORT]

    @property
    def repaired(self) -> int:
        """Parts with a repair, and nothing more to renew."""
        return len(set(self.repairs["part_id"]) - set(self.outstanding.index))

    @property
    def days(self) -> pd.DataFrame:
        by_day = self.readings.groupby("date")["part_id"].agg(readings="size", parts="nunique")
        every = pd.to_datetime(list(self.survey.days)).rename("date")
        return by_day.reindex(every, fill_value=0).reset_index()


def progress(assessment: Assessment) -> Progress | None:
    """None before the first survey."""
    return assessment.remember("progress", lambda: _progress(assessment))


def _progress(assessment: Assessment) -> Progress | None:
    surveys = whole_surveys(assessment.surveys)
    if not surveys:
        return None
    survey, parts, readings = surveys[-1], assessment.parts, assessment.readings
    readings = readings[readings["survey_id"].isin(survey.day_ids) & readings["gauged_mm"].notna()]
    since = survey.first - timedelta(days=ONE_SURVEY_DAYS)
    for earlier in surveys[-2:-1]:
        since = min(max(since, earlier.last + timedelta(days=1)), survey.first)
    repairs = assessment.renewals[assessment.renewals["date"] >= pd.Timestamp(since)]
    repairs = repairs.join(parts[["member", "side", "part", "as_built_mm"]], on="part_id")
    cut_out = readings[readings["cut_out"] & ~readings["set_aside"]]
    found_mm = repairs["part_id"].map(cut_out.groupby("part_id")["gauged_mm"].min())
    return Progress(
        survey,
        readings,
        shortfall(assessment),
        _to_extend(assessment, readings),
        repairs.assign(found_mm=found_mm, extent=_extents(assessment, repairs)),
        worst_first(parts[parts["status"] == Status.RENEW]),
    )


def _extents(assessment: Assessment, repairs: pd.DataFrame) -> "pd.Series[str]":
    sizes = [
        " x ".join(f"{metres:g}" for metres in size if pd.notna(metres))
        for size in zip(repairs["length_m"], repairs["breadth_m"], strict=True)
    ]
    said = [
        "Whole part" if whole else ", ".join(filter(None, [where, size and f"{size} m"]))
        for whole, where, size in zip(
            repairs["whole"], assessment.location_words(repairs), sizes, strict=True
        )
    ]
    return pd.Series(said, repairs.index, dtype=str)


def _to_extend(assessment: Assessment, readings: pd.DataFrame) -> pd.DataFrame:
    regime, parts = regime_of(assessment.design) or Regime.GENERAL, assessment.parts
    parts = worst_first(parts[parts["status"] == Status.SUBSTANTIAL])
    patterns = [
        extended_pattern(regime, category, plate=part == Part.PLATE)
        for category, part in zip(parts["category"], parts["part"], strict=True)
    ]
    taken = readings.loc[readings["kind"] == ReadingKind.GENERAL, "part_id"].value_counts()
    parts = parts.assign(
        taken=taken.reindex(parts.index, fill_value=0),
        points=list(map(points_asked, (pattern.words for pattern in patterns), parts["part"])),
        pattern=[pattern.words for pattern in patterns],
        rule=[str(pattern.clause) for pattern in patterns],
    )
    return parts[parts["taken"] < parts["points"]]


def cautions(assessment: Assessment) -> list[str]:
    """What a surveyor should know before she signs. None of it stops her."""
    done = progress(assessment)
    assert done is not None
    texts = summary_texts(assessment.facts, done.survey)
    blank = [label for label in (REVIEW, CLOSE_UP, CONCLUSION) if label not in texts]
    renew, damage = len(not_deferred(assessment)), open_findings(assessment)
    found = (
        (renew, f"{counted(renew, 'part is', 'parts are')} neither renewed nor deferred."),
        (girder_verdict(assessment).passed is False, "The hull girder fails a criterion."),
        (damage, f"{counted(damage, 'finding is', 'findings are')} open."),
        (done.short, f"The minimum extent is short on {counted(len(done.short), 'requirement')}."),
        (
            len(done.to_extend),
            f"{counted(len(done.to_extend), 'part lacks', 'parts lack')} the extended pattern.",
        ),
        (blank, f"The summary has no text for: {', '.join(blank)}."),
    )
    return [words for wanting, words in found if wanting]
