"""`hullmargin import survey` against a process that only reads the workbook with pandas.

Run as `python -m benchmarks.importing`, on Linux or macOS. The ships are simulated.
"""

import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import xlsxwriter

ROWS, MANY_ROWS = 50_000, 500_000
FIGURES = 2  # of each part
ROUNDS = 5
_READ = "import sys, pandas; pandas.read_excel(sys.argv[1], engine='openpyxl')"
_CATEGORIES = ("deck plating", "side shell", "bottom plating", "floor", "web frame")
_SCANTLINGS = ["Category", "As-built (mm)", "Corrosion addition (mm)"]
Row = list[object]


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float


def cost_of(*arguments: object, status: int = 0) -> Cost:
    """Of a whole Python process, which must end with this status."""
    start = time.perf_counter()
    with tempfile.TemporaryFile() as said:
        process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=said, stderr=said)
        _, ended, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(ended)
        if process.returncode != status:
            said.seek(0)
            raise SystemExit(said.read().decode())
    peak_mb = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_mb)


def hullmargin(db: Path, *arguments: object) -> Cost:
    return cost_of("-m", "hullmargin", "--db", db, *arguments)


def _members(parts: int) -> Iterator[tuple[Row, Row, float]]:
    """Each one's name and side, its scantlings, and its as-built thickness."""
    for at in range(parts):
        frame, plate = divmod(at // 2, 100)
        category, built_mm = _CATEGORIES[plate % 5], 12 + plate % 24 / 2
        name = f"{category.capitalize()} {plate + 1} Fr.{frame}-{frame + 1}"
        yield [name, "PS"[at % 2]], [category, built_mm, 3.0], built_mm


def _write(path: Path, **sheets: Iterable[Row]) -> Path:
    """As Excel saves it, with its extent and shared strings. Without them pandas is far slower."""

    def write() -> None:
        with xlsxwriter.Workbook(path) as book:
            for title, rows in sheets.items():
                sheet = book.add_worksheet(title)
                for at, row in enumerate(rows):
                    sheet.write_row(at, 0, row)

    # Apart, since a child starts with its parent's memory counted against it.
    writer = multiprocessing.get_context("fork").Process(target=write)
    writer.start()
    writer.join()
    return path


def write_ship(path: Path, parts: int) -> Path:
    ship: list[Row] = [
        ["Name", "Simulated"],
        ["Ship type", "bulk carrier"],
        ["Rule set", "csr"],
        ["Delivery date", "2000-03-01"],
    ]
    members = [[*name, *scantlings] for name, scantlings, _ in _members(parts)]
    return _write(path, Ship=ship, Members=[["Member", "Side", *_SCANTLINGS], *members])


def write_survey(path: Path, rows: int, year: int, *, scantlings: bool = False) -> Path:
    parts = rows // FIGURES
    loss_mm = np.random.default_rng(0).gamma(3, 0.012, parts) * (year - 2000)
    noise_mm = np.random.default_rng(year).normal(0, 0.15, (parts, FIGURES))

    def lines() -> Iterator[Row]:
        yield from (["Ship", "Simulated"], ["Survey date", f"{year}-03-01"], [])
        yield ["Member", "Side", "Part", "Point", "Gauged (mm)", *_SCANTLINGS * scantlings]
        for at, (name, given, built_mm) in enumerate(_members(parts)):
            for point in range(FIGURES):
                gauged_mm = round(float(built_mm - loss_mm[at] + noise_mm[at, point]), 1)
                yield [*name, "plate", point + 1, gauged_mm, *given * scantlings]

    return _write(path, Readings=lines())


def compare(title: str, survey: Path, db: Path | None) -> Cost:
    """The best of a few turns each. Every import starts from a copy of `db`, or from nothing."""
    reads, imports = [], []
    for _ in range(ROUNDS):
        with tempfile.TemporaryDirectory() as folder:
            fresh = Path(folder, "fresh.db")
            if db:
                shutil.copy(db, fresh)
            reads.append(cost_of("-c", _READ, survey))
            imports.append(hullmargin(fresh, "import", "survey", survey))
    read, imported = min(reads), min(imports)
    ratio = imported.seconds / read.seconds
    print(
        f"{ROWS:,} rows, {title}: {imported.seconds:.2f} s; pandas reads it in {read.seconds:.2f} s"
    )
    print(
        f"  ratio {ratio:.2f} ({imported.cpu_seconds / read.cpu_seconds:.2f} by CPU time); "
        f"target at most 0.75: {_met(ratio <= 0.75)}; aim 0.5: {_met(ratio <= 0.5)}"
    )
    return imported


def assessing(folder: Path) -> None:
    """What every page and report rests on, for 50,000 parts and five surveys."""
    import importers
    from monitor.usecases.assess import assessment, members
    from monitor.usecases.intake import ship as intake_ship
    from monitor.usecases.intake import survey as intake_survey
    from monitor.usecases.session import open_session
    from monitor.vocabulary.files import Source

    session = open_session(folder / "five.db")
    ship = importers.load(write_ship(folder / "large.xlsx", ROWS))
    intake_ship.import_ship(session, importers.read_ship(ship))
    file = importers.read_survey(importers.load(write_survey(folder / "5.xlsx", 2 * ROWS, 2005)))
    assert file.cover.survey_date
    surveys = [
        replace(
            file,
            source=Source(f"{age}.xlsx", bytes([age])),
            cover=replace(file.cover, survey_date=file.cover.survey_date.replace(2005 + age)),
            readings=file.readings.assign(gauged_mm=file.readings.gauged_mm - 0.04 * age),
        )
        for age in range(0, 25, 5)
    ]
    intake_survey.import_survey(session, surveys)
    times = [time.process_time()]
    facts = session.facts("Simulated")
    times.append(time.process_time())
    assessed = assessment.assess_facts(facts)
    times.append(time.process_time())
    members.part_record(assessed, int(assessed.parts.index[-1]))
    times.append(time.process_time())
    session.close()
    load, assess, explain = np.diff(times)
    print(f"{ROWS:,} parts, five surveys, {len(facts.readings):,} readings, in CPU time:")
    print(f"  load {load:.2f} s, assess {assess:.2f} s, one part's working {explain:.2f} s")


def _met(held: bool) -> str:
    return "met" if held else "MISSED"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        db = folder / "registered.db"
        hullmargin(db, "import", "ship", write_ship(folder / "ship.xlsx", ROWS // FIGURES))
        survey = write_survey(folder / "2020.xlsx", ROWS, 2020)
        compare("a modelled ship's first survey", survey, db)
        hullmargin(db, "import", "survey", write_survey(folder / "2015.xlsx", ROWS, 2015))
        compare("its second survey", survey, db)
        own = write_survey(folder / "own.xlsx", ROWS, 2020, scantlings=True)
        small = compare("with scantlings, into a new database", own, None)
        many = write_survey(folder / "many.xlsx", MANY_ROWS, 2020, scantlings=True)
        large = hullmargin(folder / "many.db", "import", "survey", many)
        growth = large.seconds / small.seconds
        print(f"{MANY_ROWS:,} rows, with scantlings: {large.seconds:.1f} s")
        print(f"  {growth:.1f} times as long; target at most 12: {_met(growth <= 12)}")
        print(f"  {large.megabytes:,.0f} MB; target under 1,500: {_met(large.megabytes < 1500)}")
        assessing(folder)


if __name__ == "__main__":
    main()
