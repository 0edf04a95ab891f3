"""The condition report of a simulated ship with 50,000 parts and five surveys.

Run as `python -m benchmarks.report`. Each command runs in a process of its own, as a user runs it.
"""

import os
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from pypdf import PdfReader

PARTS, SURVEYS, ROUNDS = 50_000, 5, 3
MOST_RATIO, MOST_GB = 2.0, 1.5
# A child starts with its parent's memory counted against it, so the ship is built in another.
_BUILD = f"""
import sys
from pathlib import Path
from benchmarks import large_ship
from monitor.usecases.session import open_session
session = open_session(sys.argv[1])
large_ship.load(session, {PARTS}, {SURVEYS - 1})
session.close()
large_ship.write_survey(Path(sys.argv[2]), {PARTS}, {SURVEYS - 1})
print(large_ship.NAME)
"""


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_gb: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s of CPU), {self.peak_gb:.2f} GB"


def run(database: Path, *arguments: str | Path) -> Cost:
    command = [sys.executable, "-m", "hullmargin", "--db", database, *arguments]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        assert process.stderr is not None
        said = process.stderr.read().decode()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"This failed: {' '.join(map(str, command))}\n{said}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_bytes / 1e9)


def main() -> None:
    with TemporaryDirectory() as name:
        earlier, survey, pdf = (Path(name, it) for it in ("ship.db", "survey.xlsx", "report.pdf"))
        build = [sys.executable, "-c", _BUILD, str(earlier), str(survey)]
        ship = subprocess.check_output(build, text=True).strip()
        imports, reports = [], []
        for number in range(ROUNDS):  # in turns, so that a busy spell falls on both
            database = Path(shutil.copy(earlier, Path(name, f"{number}.db")))
            imports.append(run(database, "import", "survey", survey))
            reports.append(run(database, "report", ship, "-o", pdf))
        imported, plain = min(imports), min(reports)
        print(f"Import of the fifth survey, {PARTS:,} parts: {imported}")
        ratio = plain.seconds / imported.seconds
        print(f"Condition report, {len(PdfReader(pdf).pages):,} pages: {plain}")
        print(
            f"  {ratio:.2f} times the import ({plain.cpu_seconds / imported.cpu_seconds:.2f} by "
            f"CPU); target at most {MOST_RATIO:g}: {'met' if ratio <= MOST_RATIO else 'MISSED'}"
        )

        full = run(database, "report", ship, "-o", pdf, "--appendix")
        print(f"With its appendix, {len(PdfReader(pdf).pages):,} pages: {full}")
        print(f"  target under {MOST_GB} GB: {'met' if full.peak_gb < MOST_GB else 'MISSED'}")


if __name__ == "__main__":
    main()
