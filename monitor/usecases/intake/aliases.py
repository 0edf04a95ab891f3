"""Confirm and undo matches between a report's names and the ship's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from monitor.condition import register
from monitor.condition.matching import SAME_THICKNESS_MM, matched_part_ids
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.intake.suggestions import suggest, whole_series
from monitor.usecases.records import files as records
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.facts import ALIASES, Facts
from monitor.vocabulary.files import FILE_ALIASES, ListFile
from monitor.vocabulary.messages import counted, nearest
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Problem, Severity, refuse_on_error
from monitor.vocabulary.refusals import refusal
from monitor.vocabulary.tables import table

__all__ = ["confirm_matches", "import_aliases", "suggest", "undo_match"]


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
        was = assess_facts(old)
        aliases = _in_series(was, saved, after)
        new = replace(old, version="", aliases=aliases)
        if file:
            new, _ = records.with_file(new, file.source, "aliases", session.who)
        earlier = {alias: before.get(alias) for alias in after}
        entry = AuditEntry("confirmed matches", name or counted(len(after), "name"), earlier, after)
        if not dry_run:
            change.save(new, entry, sources=[file.source] if file else [])
    return _doubts(was, assess_facts(new), after, name)


def with_matches(
    facts: Facts, matches: Mapping[str, str], staged: Assessment
) -> tuple[Facts, list[AuditEntry]]:
    """The facts with these names matched, for an import that stores both at once. `staged` is the
    ship with that import's files, which may bring the members as well as the names."""
    rows = table(FILE_ALIASES, {"alias": list(matches), "member": list(matches.values())})
    saved = _with_aliases(staged.facts, rows, "")
    before = dict(zip(facts.aliases.alias, facts.aliases.member, strict=True))
    earlier = {alias: before.get(alias) for alias in matches}
    aliases = _in_series(staged, saved, dict(matches))
    entry = AuditEntry("confirmed matches", counted(len(matches), "name"), earlier, dict(matches))
    return replace(facts, version="", aliases=aliases), [entry]


def _in_series(was: Assessment, saved: dict[str, str], new: dict[str, str]) -> pd.DataFrame:
    """ALIASES. New ones that make up a whole suggested series are remembered as that series."""
    held = was.facts.aliases
    series = dict(zip(held.alias, held.series, strict=True))
    series |= dict.fromkeys(new, "") | whole_series(was, new)
    rows = {"alias": list(saved), "member": list(saved.values())}
    return table(ALIASES, {**rows, "series": [series.get(alias, "") for alias in saved]})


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
    """Forget a name's match, or all those of a series."""
    with session.changing(ship) as change:
        facts, key = change.facts, name_key(alias)
        aliases = facts.aliases
        hit = register.keys_of(aliases.alias) == key
        if not hit.any():
            hit = (aliases.series != "") & (register.keys_of(aliases.series) == key)
        if not hit.any():
            raise refusal(
                "no-such-match",
                f"No match is saved for '{alias}'. Give the name as the report has it.",
            )
        hit |= _same_steel(facts, aliases[hit])
        before = dict(zip(aliases.alias[hit], aliases.member[hit], strict=True))
        # A series with a match taken out of it is no rule for later reports.
        kept = aliases.assign(
            series=aliases.series.mask(aliases.series.isin(aliases.series[hit]), "")
        )
        change.save(replace(facts, aliases=kept[~hit]), AuditEntry("undid match", alias, before))


def _same_steel(facts: Facts, undone: pd.DataFrame) -> "pd.Series[bool]":
    """The aliases that would keep these matched: that firm's other names for the same steel."""
    aliases, keys = facts.aliases, register.keys_of(facts.parts.member)
    rest = aliases[~aliases.member.isin(undone.member)]
    joined = matched_part_ids(replace(facts, version="", aliases=rest))
    own = joined[keys.isin(register.keys_of(undone.alias))]
    same = register.keys_of(aliases.alias).isin(keys[joined.isin(own)])
    return same & aliases.member.isin(undone.member)
