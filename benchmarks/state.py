"""The state against a replay of its rules, and its speed against the first release's.

Run as `python -m benchmarks.state [replay|speed]`, in a git checkout. The ships are simulated.
"""

import os
import random
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from benchmarks.importing import ROWS, write_ship, write_survey

RELEASE = "6031258"
SHIPS, MEMBERS = 10, 997  # and three drawn strakes: 1,000 histories a ship
ROUNDS = 3
# Runs in either release, whose use cases lie in different folders.
_ASSESS = """
import sys, time, dataclasses
from monitor.usecases.session import open_session
try:
    from monitor.usecases.assess.assessment import assess_facts
except ImportError:
    from monitor.usecases.assessment import assess_facts
session = open_session(sys.argv[1])
start = time.process_time()
facts = session.facts("Simulated")
loaded = time.process_time()
assess_facts(facts)
print(loaded - start, time.process_time() - loaded)
"""


def replay() -> None:
    from monitor.usecases.session import open_session
    from tests.condition import random_histories as histories
    from tests.condition.replay import in_force, verdict

    wrong, improved, failing = [], [], 0
    for seed in range(SHIPS):
        chance = random.Random(seed)
        with (
            tempfile.TemporaryDirectory() as folder,
            closing(open_session(Path(folder, "ship.db"))) as session,
        ):
            histories.loader(MEMBERS)(session)
            events = histories.history(chance, MEMBERS)
            histories.tell(session, chance, events, MEMBERS)
            wrong += [(seed, it) for it in histories.disagreements(session, events)]
            better = histories.improved_by_gauging_elsewhere(session, MEMBERS)
        improved += [(seed, it) for it in better]
        failing += sum(verdict(own)[1] == "renew" for own in in_force(events).values())
    print(f"{SHIPS * (MEMBERS + 3):,} histories on {SHIPS} ships; {failing:,} must be renewed")
    print(f"  differences from the replay: {len(wrong)}", *wrong[:5])
    print(f"  verdicts that a gauging elsewhere improved: {len(improved)}", *improved[:5])


def _run(code: Path, *arguments: object) -> str:
    command = [sys.executable, *map(str, arguments)]
    paths = {**os.environ, "PYTHONPATH": str(code)}
    return subprocess.check_output(
        command, cwd=code, env=paths, text=True, stderr=subprocess.STDOUT
    )


def speed() -> None:
    """Each release imports the same files into a database of its own."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        codes = {"now": Path(__file__).parents[1], RELEASE: folder / "released"}
        codes[RELEASE].mkdir()
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=codes["now"])
        subprocess.run(["tar", "-x"], input=archive, cwd=codes[RELEASE], check=True)
        ship = write_ship(folder / "ship.xlsx", ROWS)
        years = range(2005, 2026, 5)
        surveys = [write_survey(folder / f"{year}.xlsx", 2 * ROWS, year) for year in years]
        for which, code in codes.items():
            command = ["-m", "hullmargin", "--db", folder / f"{which}.db", "import"]
            _run(code, *command, "ship", ship)
            _run(code, *command, "survey", *surveys)
        times: dict[str, list[tuple[float, ...]]] = {which: [] for which in codes}
        for _ in range(ROUNDS):
            for which, code in codes.items():
                said = _run(code, "-c", _ASSESS, folder / f"{which}.db")
                times[which].append(tuple(map(float, said.split())))
    (load, assess), (old_load, old_assess) = (
        map(min, zip(*it, strict=True)) for it in times.values()
    )
    print(f"{ROWS:,} parts, five surveys, in CPU time; the best of {ROUNDS}, taken in turns")
    for what, now, then in (
        ("assess", assess, old_assess),
        ("load and assess", load + assess, old_load + old_assess),
    ):
        met = "met" if now <= 1.2 * then else "MISSED"
        print(f"  {what}: {now:.2f} s against {then:.2f} s; ratio {now / then:.2f}; 1.2: {met}")


if __name__ == "__main__":
    for job in (replay, speed):
        if job.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            job()
