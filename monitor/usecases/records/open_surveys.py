"""A survey is open from its first day until it is signed: its days, and its summary's texts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from monitor.surveys.calendar import SPECIAL_MONTHS, add_months
from monitor.surveys.held import Survey, summary_texts, whole_surveys
from monitor.usecases.records import files as records
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.facts import SUMMARY_TEXTS, Facts
from monitor.vocabulary.files import Cover, SurveyFile
from monitor.vocabulary.inputs import input_key
from monitor.vocabulary.messages import nearest
from monitor.vocabulary.problems import Problem, Refused, Severity
from monitor.vocabulary.summary_texts import LABELS, LONGEST_TEXT, PARAGRAPHS
from monitor.vocabulary.tables import stacked, table
from monitor.vocabulary.terms import ONE_SURVEY_DAYS, SurveyType


def surveys_in_force(facts: Facts) -> list[Survey]:
    days = facts.surveys
    return whole_surveys(days[days.survey_id.isin(records.in_force(facts, "survey").survey_id)])


def survey_of(facts: Facts, day: date | None) -> Survey:
    """Any of its days names a survey. None is the latest."""
    surveys = surveys_in_force(facts)
    for survey in reversed(surveys):
        if day is None or day in survey.days:
            return survey
    days = ", ".join(sorted(str(own) for survey in surveys for own in survey.days)) or "none"
    when = f" on {day}" * bool(day)
    raise Refused(f"{facts.particulars.name} has no survey{when}. Its surveys: {days}.")


def next_survey_no(facts: Facts) -> int:
    used = (facts.surveys.survey_id, facts.surveys.survey_no, facts.issues.survey_no)
    return max(map(records.next_id, (*used, facts.summary_texts.survey_no)))


def numbered(facts: Facts, day_ids: tuple[int, ...], number: int) -> Facts:
    """With these days in the survey of that number."""
    days = facts.surveys
    survey_no = days.survey_no.mask(days.survey_id.isin(day_ids), number)
    return replace(facts, version="", surveys=days.assign(survey_no=survey_no))


def days_apart(survey: Survey, day: date) -> int:
    return min(abs((own - day).days) for own in survey.days)


def near_enough(survey: Survey, days: Sequence[date]) -> bool:
    """Even a special survey lasts no longer than this."""
    every = (*survey.days, *days)
    return max(every) <= add_months(min(every), SPECIAL_MONTHS)


def require_joinable(facts: Facts, survey: Survey, days: Sequence[date]) -> None:
    records.require_unsigned(facts, survey.day_ids)
    if not near_enough(survey, days):
        raise Refused(
            f"{days[-1]} is too far from the survey of {survey.dates}: a survey lasts at most "
            f"{SPECIAL_MONTHS} months. Check the dates."
        )


def survey_to_join(facts: Facts, day: date, cover: Cover) -> Survey | None:
    """The nearest survey of this report's number, which may be signed. Firms reuse a number."""
    files = records.in_force(facts, "survey")
    same = files.survey_id[[same_report(it, cover.report_no) for it in files.report_no]].tolist()
    found = []
    for survey in surveys_in_force(facts):
        kinds = {survey.survey_type, cover.survey_type} - {""}
        near = days_apart(survey, day) <= ONE_SURVEY_DAYS or kinds == {SurveyType.SPECIAL}
        if (
            set(same) & set(survey.day_ids)
            and len(kinds) < 2
            and near
            and near_enough(survey, [day])
        ):
            found.append(survey)
    return min(found, key=lambda survey: days_apart(survey, day), default=None)


def with_day_placed(
    facts: Facts, day_id: int, day: date, file: SurveyFile, into: date | None, found: list[Problem]
) -> Facts:
    """Give a file's day its survey: the one chosen, that of its report number, or a new one."""
    is_new = day_id not in set(records.in_force(facts, "survey").survey_id)
    if not (is_new or into):
        return facts
    survey = survey_of(facts, into) if into else survey_to_join(facts, day, file.cover)
    name = file.source.name
    if survey and survey.signed_by and not into:
        message = (
            f"The survey of {survey.dates} has this report number, but is signed off. So this file "
            "starts a new survey. If it belongs to that one, amend that one and join the two."
        )
        found.append(Problem(message, name, severity=Severity.WARNING))
        survey = None
    if survey is None:
        return numbered(facts, (day_id,), next_survey_no(facts))
    require_joinable(facts, survey, [day])
    if not is_new and day not in survey.days:
        raise Refused(
            f"{day} is a day of another survey than that of {survey.dates}. Join the two first."
        )
    found.append(
        Problem(f"This file joins the survey of {survey.dates}.", name, severity=Severity.NOTE)
    )
    return numbered(facts, (day_id,), survey.number)


def same_report(one: str, other: str) -> bool:
    """`TM-26` and `TM-26 Rev.1` are one report; `TM-26` and `TM-26/2` are not."""
    first, second = (input_key(number).partition("_rev")[0] for number in (one, other))
    return bool(first) and first == second


def join_surveys(session: Session, ship: str, day: date, other_day: date) -> Survey:
    """Make one survey of two that are not signed. No reading and no verdict changes."""
    with session.changing(ship) as change:
        facts = change.facts
        kept, other = survey_of(facts, day), survey_of(facts, other_day)
        if kept == other:
            raise Refused(f"{day} and {other_day} are days of one survey already.")
        records.require_unsigned(facts, other.day_ids)
        require_joinable(facts, kept, other.days)
        issued = set(facts.issues.survey_no)
        if other.number in issued:
            kept, other = other, kept
        if other.number in issued:
            raise Refused("Each of these surveys has been issued, so they stay apart.")
        texts, more = summary_texts(facts, kept), summary_texts(facts, other)
        both = (label for label in PARAGRAPHS if label in texts and label in more)
        texts = more | texts | {label: f"{texts[label]}\n{more[label]}" for label in both}
        new = _with_texts(numbered(facts, other.day_ids, kept.number), kept, texts)
        change.save(new, AuditEntry("joined surveys", kept.dates, None, {"joined": other.dates}))
    return survey_of(new, day)


def separate_day(session: Session, ship: str, day: date) -> None:
    """Make a survey of its own out of one day of an open survey."""
    with session.changing(ship) as change:
        facts = change.facts
        survey = survey_of(facts, day)
        records.require_unsigned(facts, survey.day_ids)
        if len(survey.days) == 1:
            raise Refused(f"{day} is a survey on its own already.")
        new = numbered(facts, (survey.day_ids[survey.days.index(day)],), next_survey_no(facts))
        change.save(new, AuditEntry("separated day", str(day), {"survey": survey.dates}))


def write_summary_texts(
    session: Session,
    ship: str,
    day: date | None,
    texts: Mapping[str, str],
    seen: Mapping[str, str] | None = None,
) -> None:
    """A blank text clears its field. `seen` is what the writer saw, lest another's be lost."""
    texts = {label: text.replace("\x00", "").strip() for label, text in texts.items()}
    for label, text in texts.items():
        if label not in LABELS:
            raise Refused(f"The summary has no field '{label}'.{nearest(label, list(LABELS))}")
        if len(text) > LONGEST_TEXT:
            raise Refused(f"{label} has over {LONGEST_TEXT:,} characters. Attach it as a document.")
    with session.changing(ship) as change:
        survey = survey_of(change.facts, day)
        records.require_unsigned(change.facts, survey.day_ids)
        old = summary_texts(change.facts, survey)
        after = {label: text for label, text in texts.items() if text != old.get(label, "")}
        for label in after:
            if seen is not None and old.get(label, "") != seen.get(label, ""):
                raise Refused(
                    f"Someone else changed {label} meanwhile, to “{old.get(label, '')}”. Nothing "
                    "was saved. Save again to put yours in its place."
                )
        if after:
            before = {label: old.get(label) for label in after}
            entry = AuditEntry("wrote summary", survey.dates, before, after)
            change.save(_with_texts(change.facts, survey, old | after), entry)


def _with_texts(facts: Facts, survey: Survey, texts: Mapping[str, str]) -> Facts:
    rows = facts.summary_texts
    row = {"survey_no": survey.number, "texts": {label: it for label, it in texts.items() if it}}
    others = rows[rows.survey_no != survey.number]
    return replace(facts, version="", summary_texts=stacked(others, table(SUMMARY_TEXTS, [row])))
