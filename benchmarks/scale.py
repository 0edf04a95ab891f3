"""One ship's work, the fleet summary and recomputing, in a small and in a large fleet.

Run as `python -m benchmarks.scale`, on Linux. One simulated ship is imported, and the fleets are
filled with copies of her rows. At full size each database takes some gigabytes of TMPDIR.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import sqlalchemy as sa
from playwright.sync_api import sync_playwright

import importers
from benchmarks import large_ship, pages
from monitor.store import rows, schema, ships
from monitor.usecases.assess.assessment import assess_facts
from monitor.usecases.assess.members import member_list
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.fleet.summary import cores, fleet
from monitor.usecases.intake.ship import import_ship
from monitor.usecases.intake.survey import import_survey
from monitor.usecases.session import Session, open_session
from monitor.vocabulary.files import ShipFile, SurveyFile
from tests import postgres
from tests.dashboards import served

SURVEYS, ROUNDS = 5, 3
MOST_BY_PAGE = {"Fleet": 2, "Ship": 1.5, "Members": 1.5}
Work = Callable[[Session, int], object]  # given the number of the round


@dataclass(frozen=True)
class Files:
    ship: ShipFile
    surveys: list[SurveyFile]  # one more than the fleet holds

    def import_ship(self, session: Session, name: str) -> None:
        particulars = replace(self.ship.particulars, name=name)
        import_ship(session, replace(self.ship, particulars=particulars))

    def import_surveys(self, session: Session, name: str, which: slice) -> None:
        files = [replace(one, cover=replace(one.cover, ship=name)) for one in self.surveys[which]]
        assert import_survey(session, files).stored


def simulated(folder: Path, parts: int) -> Files:
    path = folder / "ship.xlsx"
    large_ship.write_ship(path, parts)
    ship, surveys = importers.read_ship(importers.load(path)), []
    for index in range(SURVEYS + 1):
        path = folder / f"survey-{index}.xlsx"
        large_ship.write_survey(path, parts, index)
        surveys.append(importers.read_survey(importers.load(path)))
    return Files(ship, surveys)


def fill(session: Session, files: Files, count: int) -> None:
    files.import_ship(session, "Ship 1")
    files.import_surveys(session, "Ship 1", slice(SURVEYS))
    on_server = session.database.path is None
    for number in range(2, count + 1):
        with session.database.write() as connection:
            if on_server:  # copies of checked rows need no second check of their foreign keys
                connection.exec_driver_sql("SET LOCAL session_replication_role = replica")
            own = {"id": number, "name": f"Ship {number}", "version": f"{id(session)} {number}"}
            _copy(connection, schema.ships, schema.ships.c.id, own)
            for table in rows.OF_A_SHIP:
                _copy(connection, table, table.c.ship_id, {"ship_id": number})
    if on_server:
        with session.database.write() as connection:
            connection.exec_driver_sql("ANALYZE")


def _copy(connection: sa.Connection, table: sa.Table, key: sa.Column, own: dict) -> None:
    cells = (sa.literal(own[column.name]) if column.name in own else column for column in table.c)
    connection.execute(table.insert().from_select(table.c, sa.select(*cells).where(key == 1)))


def _met(met: bool) -> str:
    return "met" if met else "MISSED"


def compare(title: str, fleets: list[Session], work: Work, most: float | None, rounds: int) -> None:
    """The best of some rounds, taken in turns."""
    best = [float("inf")] * len(fleets)
    for number in range(rounds):
        for at, session in enumerate(fleets):
            start = time.perf_counter()
            work(session, number)
            best[at] = min(best[at], time.perf_counter() - start)
    _report(title, *best, most)


def _report(title: str, small_s: float, large_s: float, most: float | None) -> None:
    ratio = large_s / small_s
    target = f", target at most {most}: {_met(ratio <= most)}" if most else ""
    print(f"  {title}: {small_s:.3f} s and {large_s:.3f} s; ratio {ratio:.2f}{target}")


def in_a_browser(addresses: list[str]) -> None:
    """Warm page changes: the median of some rounds, taken in turns."""
    with sync_playwright() as playwright, ExitStack() as stack:
        tabs = [pages.watched(playwright) for _ in addresses]
        for tab, address in zip(tabs, addresses, strict=True):
            tab.goto(f"{stack.enter_context(served.dashboard(address))}/import?ship=Ship+1")
            served.settled(tab)
        times = [
            [[pages.change_s(tab, name) for tab in tabs] for name in MOST_BY_PAGE]
            for _ in range(pages.ROUNDS + 1)
        ]
        for name, both_s in zip(MOST_BY_PAGE, np.median(times[1:], axis=0), strict=True):
            _report(f"the {name} page in Chromium", *both_s, MOST_BY_PAGE[name])


def first_page(session: Session, number: int) -> None:
    """What a ship's pages rest on, with nothing cached."""
    session.ships()
    with session.database.read() as connection:
        facts = ships.load(connection, session.find(connection, f"Ship {number + 1}"))
    assessment = assess_facts(replace(facts, version=""))
    ship_verdict(assessment), member_list(assessment)


def _resident_mb(pid: int) -> Iterator[float]:
    """Of a process and each of its descendants."""
    with suppress(FileNotFoundError, ProcessLookupError):
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        yield pages * resource.getpagesize() / 1e6
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                yield from _resident_mb(int(child))


def recompute(session: Session) -> tuple[float, float, float]:
    """The command's seconds, the cores that it kept busy, and its processes' megabytes."""
    start, peak_mb = time.perf_counter(), 0.0
    used_s = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [sys.executable, "-m", "hullmargin", "--db", session.database.location, "recompute"]
    with tempfile.TemporaryFile() as said:
        process = subprocess.Popen(command, stdout=said, stderr=said)
        while process.poll() is None:
            peak_mb = max(peak_mb, sum(_resident_mb(process.pid)))
            time.sleep(0.1)
        if process.returncode:
            said.seek(0)
            raise SystemExit(said.read().decode())
    seconds = time.perf_counter() - start
    used_s = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used_s
    return seconds, used_s / seconds, peak_mb


def measure(addresses: list[str], sizes: list[int], files: Files) -> None:
    with ExitStack() as stack:
        fleets = [stack.enter_context(closing(open_session(address))) for address in addresses]
        for session, size in zip(fleets, sizes, strict=True):
            fill(session, files, size)
        (small_s, _, _), (large_s, busy, peak_mb) = map(recompute, fleets)
        ratio = (large_s / sizes[1]) / (small_s / sizes[0])
        print(
            f"  recompute: {small_s:.1f} s and {large_s:.1f} s; ratio for each ship {ratio:.2f}, "
            f"linear if at most 1.2: {_met(ratio <= 1.2)}\n"
            f"    {busy:.1f} of {cores()} cores busy, target 80%: {_met(busy >= 0.8 * cores())}; "
            f"{peak_mb:,.0f} MB in all, target under 2,000: {_met(peak_mb < 2000)}"
        )

        def add_survey(session: Session, number: int) -> None:
            files.import_surveys(session, f"Ship {number + 1}", slice(SURVEYS, None))

        def add_ship(session: Session, number: int) -> None:
            files.import_ship(session, f"New {number + 1}")
            files.import_surveys(session, f"New {number + 1}", slice(1))

        in_a_browser(addresses)
        compare("the fleet's summaries alone", fleets, lambda session, _: fleet(session), None, 20)
        compare("a ship's first page", fleets, first_page, 1.5, ROUNDS)
        compare("importing a survey", fleets, add_survey, 1.5, ROUNDS)
        compare("importing a new ship and her survey", fleets, add_ship, 1.5, ROUNDS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ships", type=int, nargs=2, default=[10, 100], metavar=("SMALL", "LARGE"))
    parser.add_argument("--readings", type=int, default=20_000, help="in each survey")
    parser.add_argument("--only", choices=["sqlite", "postgresql"])
    given = parser.parse_args()
    if min(given.ships) < ROUNDS:
        parser.error(f"a fleet needs at least {ROUNDS} ships")
    with tempfile.TemporaryDirectory() as name:
        files = simulated(Path(name), given.readings)
        sizes = (
            f"{given.ships[0]} and {given.ships[1]} ships, each with {SURVEYS} surveys of "
            f"{len(files.surveys[0].readings):,} readings"
        )
        if given.only != "postgresql":
            print(f"SQLite, {sizes}")
            measure([f"{name}/small.db", f"{name}/large.db"], given.ships, files)
    if given.only != "sqlite":
        if not postgres.programs():
            raise SystemExit("PostgreSQL's programs or its driver are not installed: MISSED")
        print(f"PostgreSQL with its default settings, {sizes}")
        with postgres.running({}) as server:
            measure([server.url(server.create()) for _ in given.ships], given.ships, files)


if __name__ == "__main__":
    main()
