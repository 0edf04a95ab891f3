"""Suggest, confirm and undo matches between a report's names and the ship's."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from monitor.condition import register
from monitor.condition.matching import SAME_THICKNESS_MM, frames_overlap, matched_part_ids
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.records import files as records
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.facts import ALIASES, Facts
from monitor.vocabulary.files import FILE_ALIASES, ListFile
from monitor.vocabulary.messages import counted, nearest
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Problem, Refused, Severity, refuse_on_error
from monitor.vocabulary.tables import NUMBER, TEXT, WHOLE, table
from monitor.vocabulary.terms import Part, Side

SUGGESTIONS = {"name": TEXT, "rank": WHOLE, "member": TEXT, "score": NUMBER, "why": TEXT}
_SHORTLIST, _OFFERED, _LEAST_SCORE = 25, 3, 45
_CELLS_AT_ONCE = 20_000_000


def suggest(assessment: Assessment) -> pd.DataFrame:
    """For each unmatched name, up to three members, best first; one blank row if none is near."""
    return assessment.remember("suggestions", lambda: _suggest(*candidates(assessment)))


def candidates(assessment: Assessment) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The parts that may want a match, and those that they may mean.

    A ship with no register has no unmatched names, yet two firms may name one plate differently:
    there the names new in the latest survey are set against those that it did not gauge.
    """
    parts, readings = assessment.parts, assessment.readings
    if parts.registered.any():
        return assessment.unmatched, parts[parts.registered]
    latest = readings.date == readings.date.max()
    now, before = (parts.index.isin(readings.part_id[rows]) for rows in (latest, ~latest))
    old = parts[before & ~now]
    return parts[now & ~before & bool(len(old))], old


def _by_name(parts: pd.DataFrame) -> list[Any]:
    sides: dict[str, set[str]] = defaultdict(set)
    thicknesses_mm: dict[str, list[float]] = defaultdict(list)
    for name, side, as_built_mm in parts[["member", "side", "as_built_mm"]].to_numpy().tolist():
        sides[name].add(side)
        thicknesses_mm[name] += [] if math.isnan(as_built_mm) else [as_built_mm]
    names = parts.drop_duplicates("member")[["member", "frame_from", "frame_to", "label"]]
    names = names.assign(
        sides=names.member.map(sides),
        thicknesses_mm=names.member.map(thicknesses_mm),
        plated=names.member.isin(parts.member[parts.part == Part.PLATE]),
    )
    return list(names.itertuples())


def _suggest(loose: pd.DataFrame, known: pd.DataFrame) -> pd.DataFrame:
    if loose.empty:
        return table(SUGGESTIONS)
    from rapidfuzz import fuzz, process

    names, members = _by_name(loose), _by_name(known)
    keys = [name_key(member.member) for member in members]
    compare = partial(process.cdist, scorer=fuzz.token_sort_ratio, workers=-1, dtype=np.uint8)
    rows = []
    step = max(1, _CELLS_AT_ONCE // len(keys))
    for start in range(0, len(names), step):
        chunk = names[start : start + step]
        full = [name_key(name.member) for name in chunk]
        short = [name_key(name.label or name.member) for name in chunk]
        likeness = compare(full, keys)
        if short != full:
            likeness = np.maximum(likeness, compare(short, keys))
        for name, alike in zip(chunk, likeness, strict=True):
            nearest_first = np.argsort(~alike, kind="stable")[:_SHORTLIST]
            scored = [_scored(name, members[at], float(alike[at])) for at in nearest_first]
            best = sorted(scored, key=lambda row: -row["score"])[:_OFFERED]
            offered = [row for row in best if row["score"] >= _LEAST_SCORE] or [{}]
            rows += [{**row, "name": name.member, "rank": at} for at, row in enumerate(offered, 1)]
    return table(SUGGESTIONS, rows)


def _scored(name: Any, member: Any, likeness: float) -> dict[str, Any]:
    """Out of 100: the name's likeness, moved by what else agrees or disagrees."""
    score, why = 0.7 * likeness, [f"name {likeness:.0f}% alike"]
    gaps_mm = [abs(one - other) for one in name.thicknesses_mm for other in member.thicknesses_mm]
    numbers = [re.findall(r"\d+", text) for text in (name.label or name.member, member.member)]
    sides_fit = name.sides <= member.sides or {Side.CENTRE} in (name.sides, member.sides)
    for agrees, gain, penalty, what in (
        (min(gaps_mm) < SAME_THICKNESS_MM if gaps_mm else None, 12, 20, "as-built"),
        (frames_overlap(name, member), 10, 30, "frames"),
        (numbers[0][-1] == numbers[1][-1] if all(numbers) else None, 5, 10, "number"),
        (sides_fit, 3, 30, "side"),
        (None if name.plated == member.plated else False, 0, 10, "kind of part"),
    ):
        if agrees is not None:
            score += gain if agrees else -penalty
            why.append(f"{'same' if agrees else 'other'} {what}")
    return {"member": member.member, "score": round(score), "why": ", ".join(why)}


def confirm_matches(session: Session, ship: str, matches: Mapping[str, str]) -> list[Problem]:
    """Save that each report's name is that member, now and in later surveys. Returns warnings."""
    rows = table(FILE_ALIASES, {"alias": list(matches), "member": list(matches.values())})
    return _confirm(session, ship, rows, None)


def import_aliases(
    session: Session, file: ListFile, ship: str, *, dry_run: bool = False
) -> list[Problem]:
    refuse_on_error(file.problems)
    return [*file.problems, *_confirm(session, ship, file.rows, file, dry_run=dry_run)]


def _confirm(
    session: Session, ship: str, rows: pd.DataFrame, file: ListFile | None, *, dry_run: bool = False
) -> list[Problem]:
    name = file.source.name if file else ""
    with session.changing(ship) as change:
        old = change.facts
        saved = _with_aliases(old, rows, name)
        before = dict(zip(old.aliases.alias, old.aliases.member, strict=True))
        after = {alias: member for alias, member in saved.items() if before.get(alias) != member}
        if not after:
            return [
                Problem(
                    "No match is new. Nothing changes.",
                    name,
                    severity=Severity.NOTE,
                    code="already-imported",
                )
            ]
        aliases = table(ALIASES, {"alias": list(saved), "member": list(saved.values())})
        new = replace(old, version="", aliases=aliases)
        if file:
            new, _ = records.with_file(new, file.source, "aliases", session.who)
        earlier = {alias: before.get(alias) for alias in after}
        entry = AuditEntry("confirmed matches", name or counted(len(after), "name"), earlier, after)
        if not dry_run:
            change.save(new, entry, sources=[file.source] if file else [])
    return _doubts(assess_facts(old), assess_facts(new), after, name)


def with_matches(facts: Facts, matches: Mapping[str, str]) -> tuple[Facts, list[AuditEntry]]:
    """The facts with these names matched, for an import that stores both at once."""
    if not matches:
        return facts, []
    rows = table(FILE_ALIASES, {"alias": list(matches), "member": list(matches.values())})
    saved = _with_aliases(facts, rows, "")
    before = dict(zip(facts.aliases.alias, facts.aliases.member, strict=True))
    earlier = {alias: before.get(alias) for alias in matches}
    aliases = table(ALIASES, {"alias": list(saved), "member": list(saved.values())})
    entry = AuditEntry("confirmed matches", counted(len(matches), "name"), earlier, dict(matches))
    return replace(facts, version="", aliases=aliases), [entry]


def _with_aliases(facts: Facts, rows: pd.DataFrame, file: str) -> dict[str, str]:
    parts = facts.parts
    keys = register.keys_of(parts.member)
    spelling = dict(zip(keys, parts.member, strict=True))
    registered = set(keys[parts.registered])
    saved = {
        name_key(alias): (alias, member)
        for alias, member in zip(facts.aliases.alias, facts.aliases.member, strict=True)
    }
    problems = []
    given: dict[str, str] = {}
    for alias, member, sheet, cell in rows[list(FILE_ALIASES)].itertuples(index=False):
        key, wanted = name_key(alias), name_key(member)
        if key == wanted:
            continue
        if wanted not in spelling:
            hint = nearest(member, parts.member.unique()[:5000].tolist())
            fault = f"The ship has no member '{member}'. Write it as the ship does.{hint}"
        elif key in registered:
            fault = f"'{alias}' is itself a member of the ship model. Remove this line."
        elif given.setdefault(key, wanted) != wanted:
            fault = f"'{alias}' is matched to two members. Keep one line for it."
        elif _leads_to(saved, wanted, key):
            fault = f"'{member}' is already matched to '{alias}'. Undo that match first."
        else:
            saved[key] = (alias, spelling[wanted])
            continue
        problems.append(Problem(fault, file, sheet, cell, code="bad-match"))
    refuse_on_error(problems)
    return dict(saved.values())


def _leads_to(saved: dict[str, tuple[str, str]], start: str, end: str) -> bool:
    while start in saved and start != end:
        start = name_key(saved[start][1])
    return start == end


def _doubts(old: Assessment, new: Assessment, matches: dict[str, str], file: str) -> list[Problem]:
    wanted = {name_key(alias) for alias in matches}
    named = old.parts[register.keys_of(old.parts.member).isin(wanted)]
    moved = matched_part_ids(new.facts)
    messages = []
    rows: list[Any] = list(named.itertuples())
    for row in rows:
        now = new.parts.loc[moved[row.Index]]
        if row.Index in new.parts.index:
            messages.append(
                f"{row.member} ({row.side}, {row.part}) stays unmatched: the member has no such "
                "side or part. Give Side and Part in the report, and import it again."
            )
        elif abs(now.as_built_mm - row.as_built_mm) > SAME_THICKNESS_MM:
            messages.append(
                f"{row.member} ({row.side}, {row.part}) is {row.as_built_mm:g} mm as built, and "
                f"{now.member} {now.as_built_mm:g} mm, which is now used. Check the match."
            )
    known = {*register.keys_of(old.facts.parts.member), *register.keys_of(old.facts.parts.label)}
    messages += [
        f"No report has named '{alias}' yet. The match is saved for later surveys."
        for alias in matches
        if name_key(alias) not in known and len(old.readings)
    ]
    return [
        Problem(message, file, severity=Severity.WARNING, code="match-doubtful")
        for message in messages
    ]


def undo_match(session: Session, ship: str, alias: str) -> None:
    with session.changing(ship) as change:
        aliases = change.facts.aliases
        hit = register.keys_of(aliases.alias) == name_key(alias)
        if not hit.any():
            raise Refused(f"No match is saved for '{alias}'. Give the name as the report has it.")
        before = dict(zip(aliases.alias[hit], aliases.member[hit], strict=True))
        change.save(
            replace(change.facts, aliases=aliases[~hit]), AuditEntry("undid match", alias, before)
        )
