"""Summarise a fleet, from a stored summary of each ship.

A summary is recomputed only when its ship's data, the rules or the calendar year have changed.
"""

import hashlib
import logging
import multiprocessing
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache, partial
from pathlib import Path
from typing import Any

import pandas as pd

import monitor
from monitor.condition.rulings import Effect
from monitor.store import ships, summaries
from monitor.store.database import Database
from monitor.store.ships import Ship
from monitor.surveys.held import latest_survey
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.assess.decisions import accepted_parts, conditions_of_class, not_deferred
from monitor.usecases.assess.girder import girder_verdict
from monitor.usecases.assess.verdict import open_findings, ship_verdict
from monitor.usecases.fleet.attention import NAMED, named_members
from monitor.usecases.fleet.budget import budgeted, plans_in_hand
from monitor.usecases.fleet.urgency import Urgency, rank, urgency
from monitor.usecases.inputs import SIMULATED
from monitor.usecases.plan.extent import unfinished
from monitor.usecases.plan.forecast import measured
from monitor.usecases.plan.schedule import State, gaugings, schedule
from monitor.usecases.plan.totals import BY_YEAR, steel_by_year
from monitor.usecases.records.files import plain
from monitor.usecases.session import Session
from monitor.vocabulary.messages import called, counted
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import DATE, FLAG, NUMBER, TEXT, WHOLE, table
from monitor.vocabulary.terms import ONE_SURVEY_DAYS, Status, SurveyType

YEARS_AHEAD = 6
_FEWEST_FOR_PROCESSES = 4  # starting a process costs about as much as summarising a ship
_STORE_WAIT_S = 0.5
SHIPS = {
    "ship": TEXT,
    "imo": TEXT,
    "fleet": TEXT,
    "ship_type": TEXT,
    "simulated": FLAG,
    "age_years": NUMBER,
    "urgency": TEXT,  # an Urgency
    "reason": TEXT,  # for that urgency
    "status": TEXT,
    "verdict": TEXT,
    "gaps": TEXT,
    **dict.fromkeys((status.value for status in Status), WHOLE),
    "open_findings": WHOLE,
    "accepted": WHOLE,  # of those with no limit, by the surveyor
    "deferred": WHOLE,  # of those to renew, under a condition of class
    "conditions": WHOLE,
    "conditions_overdue": WHOLE,  # or lapsed
    "condition_due": DATE,  # the soonest
    "open_survey": TEXT,  # the dates of one that is unsigned, and was gauged lately
    "unmatched": WHOLE,
    "least_margin_mm": NUMBER,
    "most_allowance_used": NUMBER,
    "girder": TEXT,  # "passes", "fails" or "not known"
    "girder_margin_pct": NUMBER,
    "girder_note": TEXT,
    "last_survey": DATE,
    "next_survey": TEXT,
    "next_survey_due": DATE,
    "next_gauging": TEXT,  # the next intermediate or special survey
    "next_gauging_due": DATE,
    "steel_ahead_kg": NUMBER,  # expected to be due within YEARS_AHEAD calendar years
    "steel_note": TEXT,  # why there is no forecast of it, or what it leaves out
}
CONDITIONS = {"ship": TEXT, "part": TEXT, "reason": TEXT, "due": DATE, "state": TEXT}
SURVEYS_DUE = {
    "ship": TEXT,
    "survey": TEXT,
    "kind": TEXT,
    "opens": DATE,
    "due": DATE,
    "closes": DATE,
}
_FAILED = {
    **{name: 0 for name, kind in SHIPS.items() if kind == WHOLE},
    "urgency": Urgency.NOT_KNOWN.value,
    "status": Status.NOT_GAUGED.value,
    "girder": "not known",
    **dict.fromkeys(
        ("reason", "verdict", "girder_note", "steel_note"),
        "A fault in Hullmargin kept this ship from being assessed. The log has the details.",
    ),
}
Summary = dict[str, Any]
Summarised = tuple[int, str, Summary | None]  # the ship's id and version; None if it failed
Progress = Callable[[int, int], None]  # ships done, of how many


@dataclass(frozen=True)
class Fleet:
    today: date
    ships: pd.DataFrame  # SHIPS, most urgent first
    steel: pd.DataFrame  # `ship` and BY_YEAR
    surveys_due: pd.DataFrame  # SURVEYS_DUE, soonest first
    conditions: pd.DataFrame  # CONDITIONS, soonest first
    named: pd.DataFrame  # `ship` and attention.NAMED


def fleet(
    session: Session,
    today: date | None = None,
    *,
    recompute: bool = False,
    processes: int = 1,
    progress: Progress = lambda done, total: None,
) -> Fleet:
    """The ships that the user may see. More than one process needs a guarded `__main__`."""
    today = today or date.today()
    key = f"{rule_version()} {today.year}"
    with session.database.read() as connection:
        visible = {ship.id: ship for ship in session.visible(connection)}
        known = {} if recompute else summaries.fresh(connection, key)
        planned = plans_in_hand(connection, visible)
    stale = [ship_id for ship_id in visible if ship_id not in known]
    if stale:
        progress(0, len(stale))
    storing = True
    computed = _summaries(session.database, stale, today.year, processes)
    for done, (ship_id, version, summary) in enumerate(computed, 1):
        if summary:
            known[ship_id] = summary
        try:
            if summary and storing:
                with session.database.write(None if recompute else _STORE_WAIT_S) as connection:
                    summaries.save(connection, ship_id, version, key, summary)
        except Refused:
            # Only a cache: a full or locked database must not hide the fleet.
            if recompute:
                raise
            storing = False
        progress(done, len(stale))
    years = range(today.year, today.year + YEARS_AHEAD)
    for ship_id in planned.keys() & known.keys():
        summary = known[ship_id]
        if found := budgeted(
            visible[ship_id].particulars, summary["steel"], planned[ship_id], years
        ):
            known[ship_id] = summary | {"budget": found}
    return _fleet([(ship, known.get(ship.id)) for ship in visible.values()], today)


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def rule_version() -> str:
    """A fingerprint of the code and tables that verdicts come from."""
    digest = hashlib.sha256()
    root = Path(monitor.__file__).parent
    for path in sorted(root.rglob("*.*")):
        if not {"__pycache__", "reports", "store"} & set(path.relative_to(root).parts):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def _summaries(
    database: Database, ship_ids: list[int], year: int, processes: int
) -> Iterator[Summarised]:
    if processes < 2 or len(ship_ids) < _FEWEST_FOR_PROCESSES:
        yield from (_summarise(database, year, ship_id) for ship_id in ship_ids)
        return
    spawn = multiprocessing.get_context("spawn")
    try:
        with ProcessPoolExecutor(min(processes, len(ship_ids)), spawn) as pool:
            yield from pool.map(partial(_summarise_apart, database.location, year), ship_ids)
    except BrokenProcessPool:
        raise Refused(
            "A process that was summarising ships died, perhaps for lack of memory. The "
            "summaries made so far are kept: run `hullmargin fleet` for the rest."
        ) from None


def _summarise_apart(location: str, year: int, ship_id: int) -> Summarised:
    with closing(Database(location)) as database:
        return _summarise(database, year, ship_id)


def _summarise(database: Database, year: int, ship_id: int) -> Summarised:
    with database.read() as connection:
        (ship,) = ships.all_ships(connection, id=ship_id)
        facts = ships.load(connection, ship)
    try:
        # Kept out of the caches, so that memory does not grow with the fleet.
        return ship_id, ship.version, _summary(assess_facts(replace(facts, version="")), year)
    except Exception:
        # One ship's fault must not hide the others.
        logging.getLogger(__name__).exception("%s could not be assessed", ship.particulars.name)
        return ship_id, ship.version, None


def _summary(assessment: Assessment, year: int) -> Summary:
    verdict, girder = ship_verdict(assessment), girder_verdict(assessment)
    try:
        steel = steel_by_year(assessment, YEARS_AHEAD, year)
        unweighed = round(steel.unweighed.sum())
        further = counted(unweighed, "further part has", "further parts have")
        note = f"About {further} no dimensions to weigh." * bool(unweighed)
        if unjudged := assessment.counts[Status.NO_LIMIT]:
            note += f" It may leave out {counted(unjudged)} with no known limit."
            if not (measured(assessment) & assessment.parts.renewal_mm.notna()).any():
                steel, note = table(BY_YEAR), "No gauged part has a known limit."
    except Refused as refusal:
        steel, note = table(BY_YEAR), str(refusal)
    entries = schedule(assessment, date(year, 1, 1)).entries
    short = unfinished(assessment, date(year, 1, 1))[0]
    survey = latest_survey(assessment.surveys)
    conditions: list[Any] = list(conditions_of_class(assessment).itertuples())
    lesser = (SurveyType.ANNUAL, SurveyType.OTHER)
    thorough = [day for day, kind in gaugings(assessment) if kind not in lesser]
    row = {
        "status": verdict.status.value,
        "verdict": verdict.sentence,
        "gaps": " ".join(verdict.gaps),
        **assessment.counts,
        "open_findings": open_findings(assessment),
        "accepted": len(accepted_parts(assessment)),
        "deferred": assessment.counts[Status.RENEW] - len(not_deferred(assessment)),
        "unmatched": len(assessment.unmatched),
        "least_margin_mm": assessment.parts.margin_mm.min(),
        "most_allowance_used": assessment.parts.allowance_used.max(),
        "girder": {True: "passes", False: "fails", None: "not known"}[girder.passed],
        "girder_margin_pct": girder.margin_pct,
        "girder_note": girder.summary,
        "last_survey": assessment.last_survey,
        "steel_ahead_kg": steel.mass_kg.sum(min_count=1),
        "steel_note": note.strip(),
    }
    return {
        "row": {name: plain(value) for name, value in row.items()},
        "conditions": [
            [
                ", ".join(filter(None, [called(it), it.location])),
                it.reason,
                plain(it.due),
                it.effect,
            ]
            for it in conditions
        ],
        "open_survey": survey.dates if survey and not survey.signed_by else "",
        "named": named_members(assessment),
        "last_thorough": plain(max(thorough, default=None)),
        "steel": [[plain(cell) for cell in cells] for cells in steel[list(BY_YEAR)].to_numpy()],
        "surveys": [
            [window.name, window.kind.value, *map(plain, (window.opens, window.due, window.closes))]
            for entry in entries
            if entry.state is not State.GAUGED
            or (entry.window == short and entry.window.kind is SurveyType.SPECIAL)
            for window in [entry.window]
            if entry.state is not State.PAST or window.kind is SurveyType.SPECIAL
        ],
    }


def _fleet(summarised: list[tuple[Ship, Summary | None]], today: date) -> Fleet:
    rows, steel, due, conditions, named = [], [], [], [], []
    for ship, summary in summarised:
        said = ship.particulars
        row = {
            "ship": said.name,
            "imo": said.imo,
            "fleet": said.fleet,
            "ship_type": said.ship_type,
            "simulated": bool(SIMULATED.of(said.inputs)),
            "age_years": said.delivery_date
            and round((today - said.delivery_date).days / 365.25, 1),
        }
        if summary is None:
            rows.append(row | _FAILED)
            continue
        ahead = [survey for survey in summary["surveys"] if survey[-1] >= today.isoformat()]
        rows.append(row | _on_the_day(summary, ahead, today))
        by_year = summary["steel"]
        if "budget" in summary:
            budget, note = summary["budget"]
            rows[-1] |= {"steel_ahead_kg": budget.mass_kg.sum(min_count=1), "steel_note": note}
            by_year = budget.to_numpy().tolist()
        steel += [[said.name, *cells] for cells in by_year]
        conditions += [[said.name, *cells] for cells in _conditions(summary, today)]
        named += [[said.name, *cells] for cells in summary["named"]]
        due += [[said.name, *survey] for survey in ahead]
    rows.sort(key=rank)
    places = {row["ship"]: place for place, row in enumerate(rows)}
    steel.sort(key=lambda cells: places[cells[0]])
    surveys_due = table(SURVEYS_DUE, pd.DataFrame(due, columns=list(SURVEYS_DUE)))
    return Fleet(
        today,
        table(SHIPS, rows),
        table({"ship": TEXT, **BY_YEAR}, pd.DataFrame(steel, columns=["ship", *BY_YEAR])),
        surveys_due.sort_values("due", kind="stable", ignore_index=True),
        table(CONDITIONS, pd.DataFrame(conditions, columns=list(CONDITIONS))).sort_values("due"),
        table({"ship": TEXT, **NAMED}, pd.DataFrame(named, columns=["ship", *NAMED])),
    )


def _conditions(summary: Summary, today: date) -> list[list[str]]:
    """Each with its state: lapsed, overdue or due."""
    return [
        [*said, due, effect if effect == Effect.LAPSED else _due_or_overdue(due, today)]
        for *said, due, effect in summary["conditions"]
    ]


def _due_or_overdue(due: str, today: date) -> str:
    return "overdue" if due < today.isoformat() else "due"


def _on_the_day(summary: Summary, ahead: list[list[str]], today: date) -> dict[str, Any]:
    """The stored row, with what depends on the day of the year."""
    row, conditions = dict(summary["row"]), _conditions(summary, today)
    lately = (row["last_survey"] or "") >= (today - timedelta(days=ONE_SURVEY_DAYS)).isoformat()
    row.update(
        conditions=len(conditions),
        conditions_overdue=sum(state != "due" for *_, state in conditions),
        condition_due=min((due for *_, due, _ in conditions), default=None),
        open_survey=summary["open_survey"] * lately,
    )
    gaugings = [survey for survey in ahead if survey[1] != SurveyType.ANNUAL]
    for column, surveys in (("next_survey", ahead), ("next_gauging", gaugings)):
        for name, _, _, due, _ in surveys[:1]:
            row.update({column: name, f"{column}_due": due})
    missed = [
        f"{name}, due on {due}"
        for name, kind, opens, due, closes in summary["surveys"]
        if kind == SurveyType.SPECIAL
        and closes < today.isoformat()
        and (summary["last_thorough"] or "") < opens
    ]
    parts_by_year = {year: parts for year, parts, *_ in summary["steel"]}
    return {**row, **urgency(row, parts_by_year, missed[-1] if missed else "", today)}
