"""Suggest which members a report's names mean, a series at a time."""

from collections import defaultdict
from typing import Any

import pandas as pd

from monitor.condition.matching.links import Links
from monitor.condition.matching.names import Name
from monitor.condition.matching.proposals import Proposal, Proposals, claim
from monitor.condition.matching.spelling import by_spelling
from monitor.condition.register import keys_of
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.names import name_key
from monitor.vocabulary.refusals import refusal
from monitor.vocabulary.tables import FLAG, NUMBER, TEXT, WHOLE, table

# Rank 1 is the best suggestion. Its member is blank where none is near, or two are as likely.
SUGGESTIONS = {
    "name": TEXT, "rank": WHOLE, "member": TEXT, "score": NUMBER, "why": TEXT, "series": TEXT
}  # fmt: skip
SERIES = {"series": TEXT, "names": WHOLE, "score": NUMBER, "why": TEXT, "best": FLAG}
_SIDE = {"at": TEXT, "as_built": TEXT, "lowest_mm": NUMBER}
SIDE_BY_SIDE = {
    "name": TEXT,
    **_SIDE,
    "member": TEXT,
    **{f"member_{column}": kind for column, kind in _SIDE.items()},
}
_OFFERED = 3


def candidates(assessment: Assessment) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The parts that may want a match, and those that they may mean.

    A ship with no model has no unmatched names, yet two firms may name one plate differently:
    there the names new in the latest survey are set against those that it did not gauge.
    """
    parts, readings = assessment.parts, assessment.readings
    if parts.registered.any():
        return assessment.unmatched, parts[parts.registered]
    latest = readings.date == readings.date.max()
    now, before = (parts.index.isin(readings.part_id[rows]) for rows in (latest, ~latest))
    old = parts[before & ~now]
    return parts[now & ~before & bool(len(old))], old


def _asking(assessment: Assessment) -> list[str]:
    """The reports' own names for the parts that may want a match, less those already confirmed."""
    facts, loose = assessment.facts, candidates(assessment)[0].index
    records = assessment.state.records
    used = pd.concat(
        [rows.named_id[rows.part_id.isin(loose)] for rows in (records.readings, records.stated)]
    )
    names = facts.parts.member[facts.parts.index.isin(used)]
    is_confirmed = keys_of(names).isin(keys_of(facts.aliases.alias)) & ~names.index.isin(loose)
    return list(dict.fromkeys(names[~is_confirmed].tolist()))


def _decisions(assessment: Assessment) -> dict[str, Proposal]:
    """By its sentence, each series that could be confirmed. The best suggestions come first."""
    return assessment.remember("decisions", lambda: _merged(_proposals(assessment)))


def _proposals(assessment: Assessment) -> list[Proposal]:
    loose, known = _asking(assessment), candidates(assessment)[1]
    if not loose and len(assessment.surveys) < 3:
        return []
    links = Links(assessment.facts)
    in_series = Proposals(links)
    asked = {name for it in in_series.found for name, _ in it.pairs if name.form}
    best = [pair for it in in_series.found if it.is_best for pair in it.pairs]
    placed = {name for name in in_series.lined_up if name.form} | {name for name, _ in best}
    reported = links.ship.reported
    names = [reported[key] for key in dict.fromkeys(map(name_key, loose))]
    names = [name for name in names if name not in placed and name not in asked]
    if not names:
        return in_series.found
    named = links.ship.modelled() if known.registered.any() else reported
    members = [named[key] for key in dict.fromkeys(map(name_key, known.member.tolist()))]
    members = [member for member in members if member.registered or member.reports]
    singles = _one_each(list(by_spelling(names, members)), {claim(*pair) for pair in best})
    return sorted([*in_series.found, *singles], key=lambda it: not it.is_best)


def _one_each(singles: list[Proposal], taken: set[object]) -> list[Proposal]:
    """A name's first choice is its best suggestion, unless it ties or a likelier name wants it."""
    choices: dict[Name, list[Proposal]] = defaultdict(list)
    for single in singles:
        choices[single.pairs[0][0]].append(single)
    best = set()
    for first, *others in sorted(choices.values(), key=lambda it: -it[0].score):
        is_tied = any(it.is_best and it.score == first.score for it in others)
        if first.is_best and not is_tied and claim(*first.pairs[0]) not in taken:
            taken.add(claim(*first.pairs[0]))
            best.add(first)
    return [Proposal(it.series, it.pairs, it.score, it.why, it in best) for it in singles]


def _merged(proposals: list[Proposal]) -> dict[str, Proposal]:
    """Two reports of one firm may put the same question."""
    found: dict[str, Proposal] = {}
    for it in proposals:
        held = found.setdefault(it.series, it)
        if held is not it and held.is_best == it.is_best:
            pairs = list((dict(it.pairs) | dict(held.pairs)).items())
            found[it.series] = Proposal(it.series, pairs, held.score, held.why, held.is_best)
    return found


def suggest(assessment: Assessment) -> pd.DataFrame:
    """SUGGESTIONS: for each name that may want a match, up to three members."""
    return assessment.remember("suggestions", lambda: _suggest(assessment))


def _suggest(assessment: Assessment) -> pd.DataFrame:
    offered: dict[str, dict[str, tuple[Any, ...]]] = {}
    blank = {"": ("", None, "", "")}
    for it in _decisions(assessment).values():
        for name, member in it.pairs:
            own = offered.setdefault(name.text, {} if it.is_best else dict(blank))
            own.setdefault(member.text, (member.text, round(it.score), it.why, it.series))
    for text in _asking(assessment):
        offered.setdefault(text, blank)
    rows = [
        (text, rank, *row)
        for text, own in offered.items()
        for rank, row in enumerate(list(own.values())[:_OFFERED], 1)
    ]
    return table(SUGGESTIONS, pd.DataFrame(rows, columns=list(SUGGESTIONS)))


def series_offered(assessment: Assessment) -> pd.DataFrame:
    """SERIES: the best suggestions, then the choices for names that have none."""
    decisions = _decisions(assessment).values()
    settled = {name for it in decisions if it.is_best for name, _ in it.pairs}
    rows = [
        (it.series, len(it.pairs), round(it.score), it.why, it.is_best)
        for it in decisions
        if it.is_best or any(name not in settled for name, _ in it.pairs)
    ]
    return table(SERIES, pd.DataFrame(rows, columns=list(SERIES)))


def series_meant(assessment: Assessment, words: str) -> str:
    """The one series whose sentence is, or else holds, these words."""
    decisions = _decisions(assessment)
    if words in decisions:
        return words
    found = [it for it in series_offered(assessment).series if words.casefold() in it.casefold()]
    if len(found) == 1:
        return str(found[0])
    if not found:
        raise refusal(
            "no-such-series",
            f"No suggested series has the words '{words}'. Copy them from the list.",
        )
    raise refusal(
        "series-unclear",
        f"{len(found):,} series have the words '{words}', such as '{found[0]}' and '{found[1]}'. "
        "Give more of the one that you mean.",
    )


def matches_of(assessment: Assessment, series: list[str]) -> dict[str, str]:
    """From each name in these series to its member."""
    decisions = _decisions(assessment)
    given: dict[str, tuple[str, str]] = {}
    for one in series:
        for name, member in decisions[one].pairs:
            held = given.setdefault(name.text, (member.text, one))
            if held[0] != member.text:
                raise refusal(
                    "contradiction",
                    f"'{held[1]}' and '{one}' contradict each other. Choose one of them.",
                )
    return {name: member for name, (member, _) in given.items()}


def whole_series(assessment: Assessment, matches: dict[str, str]) -> dict[str, str]:
    """For each of these names that comes with all the rest of a suggested series, that series."""
    found: dict[str, str] = {}
    for series, it in reversed(_decisions(assessment).items()):
        is_series = len(it.pairs) > 1 or it.pairs[0][0].form
        if is_series and all(matches.get(a.text) == b.text for a, b in it.pairs):
            found |= {name.text: series for name, _ in it.pairs}
    return found


def side_by_side(assessment: Assessment, series: str) -> pd.DataFrame:
    """SIDE_BY_SIDE: each name of a series beside its member, with where each is said to lie."""
    lowest_mm = assessment.remember("lowest by name", lambda: _lowest_by_name(assessment))

    def said(name: Name) -> tuple[Any, ...]:
        built_mm = {row.part: row.as_built_mm for row in name.rows if pd.notna(row.as_built_mm)}
        built = " / ".join(f"{mm:g}" for mm in built_mm.values())
        return name.text, _where(name), built, lowest_mm.get(name.text)

    def place(name: Name) -> tuple[Any, ...]:
        return name.form, -(name.position or 0), name.frames

    pairs = sorted(_decisions(assessment)[series].pairs, key=lambda pair: place(pair[0]))
    rows = [(*said(name), *said(member)) for name, member in pairs]
    return table(SIDE_BY_SIDE, pd.DataFrame(rows, columns=list(SIDE_BY_SIDE)))


def _where(name: Name) -> str:
    if name.position is not None:
        return str(name.first.label.removesuffix(name.first.item).strip())
    return "Fr." + "-".join(f"{frame:g}" for frame in name.frames) if name.frames else ""


def _lowest_by_name(assessment: Assessment) -> dict[str, float]:
    """The lowest reading under each name, at the last survey that used it."""
    facts = assessment.facts
    days = facts.files.merge(facts.surveys[["survey_id", "date"]]).set_index("file_id").date
    readings = facts.readings[facts.readings.kind == "general"].dropna(subset="gauged_mm")
    rows = pd.DataFrame(
        {
            "name": readings.named_id.map(facts.parts.member),
            "day": readings.file_id.map(days),
            "mm": readings.gauged_mm,
        }
    )
    rows = rows.sort_values(["day", "mm"], ascending=[False, True]).drop_duplicates("name")
    return dict(zip(rows.name, rows.mm, strict=True))
