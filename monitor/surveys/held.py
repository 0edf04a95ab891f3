"""A survey as a whole. The store has a row for each of its days, so a reading keeps its day."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from monitor.vocabulary.facts import Facts
from monitor.vocabulary.terms import SurveyType

_LARGEST_FIRST = (SurveyType.SPECIAL, SurveyType.INTERMEDIATE, SurveyType.ANNUAL, SurveyType.OTHER)


@dataclass(frozen=True)
class Survey:
    """Where its days name several firms, reports or ports, each is given."""

    number: int
    day_ids: tuple[int, ...]  # the `survey_id` of each day
    days: tuple[date, ...]
    survey_type: str
    firm: str
    operator: str
    report_no: str
    place: str
    signed_by: str

    @property
    def first(self) -> date:
        return self.days[0]

    @property
    def last(self) -> date:
        return self.days[-1]

    @property
    def dates(self) -> str:
        return str(self.first) + f" to {self.last}" * (self.last != self.first)

    @property
    def title(self) -> str:
        kind = self.survey_type.replace(SurveyType.OTHER, "")
        return f"{kind} survey of {self.dates}".strip().capitalize()


def survey_numbers(days: pd.DataFrame) -> "pd.Series[int]":
    """A day that was stored with no number is a survey on its own."""
    return days["survey_no"].where(days["survey_no"] > 0, days["survey_id"])


def whole_surveys(days: pd.DataFrame) -> list[Survey]:
    """Of rows of `facts.SURVEYS`, in the order of their last days."""
    days = days.sort_values("date", kind="stable")
    found = [
        Survey(
            int(str(number)),
            tuple(own["survey_id"].tolist()),
            tuple(own["date"].dt.date),
            next((kind.value for kind in _LARGEST_FIRST if kind in set(own["survey_type"])), ""),
            *(
                "; ".join(filter(None, own[name].unique()))
                for name in ("firm", "operator", "report_no", "place", "signed_by")
            ),
        )
        for number, own in days.groupby(survey_numbers(days))
    ]
    return sorted(found, key=lambda survey: survey.last)


def latest_survey(days: pd.DataFrame) -> Survey | None:
    return next(reversed(whole_surveys(days)), None)


def summary_texts(facts: Facts, survey: Survey) -> dict[str, str]:
    """By label."""
    rows = facts.summary_texts
    return dict(next(iter(rows.texts[rows.survey_no == survey.number]), None) or {})
