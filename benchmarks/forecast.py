"""The forecast's score on simulated ships, its speed, and the optimiser against brute force.

Run as `python -m benchmarks.forecast`, or name some of: accuracy, speed, optimiser.
"""

import io
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import openpyxl

import importers
from monitor.forecast.fitting import fit
from monitor.usecases.assessment import assess
from monitor.usecases.forecast import forecast
from monitor.usecases.intake_ship import import_ship
from monitor.usecases.intake_survey import import_survey
from monitor.usecases.session import open_session
from monitor.vocabulary.files import Source
from tests.forecast import brute_force, simulated
from tests.forecast.simulated import DELIVERY, LAWS, at_age, simulate

TUNED_ON = 6  # the model's constants were chosen on the first laws, with seeds under 1,000
FIRST_SEED, SHIPS_EACH = 10_000, 4
FLEET = (
    {"parts": 600, "groups": 12, "figures": 1},
    {"parts": 150, "groups": 15, "figures": 2},
    {"parts": 400, "groups": 2, "figures": 1, "mill_mm": 0.0, "shift_mm": 0.0},
    {"parts": 400, "groups": 80, "figures": 3, "mill_mm": 0.0, "shift_mm": 0.0},
    {"parts": 400, "groups": 12, "figures": 5, "mill_mm": 0.2},
    {"parts": 3000, "groups": 40, "figures": 2, "mill_mm": 0.2},
)
PARTS, AGES = 50_000, (5, 10, 15, 20, 25)


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def accuracy() -> None:
    print("Five years ahead, from surveys at 5, 10 and 15 years, on simulated ships.")
    print("Error over the better straight line's: at most 0.75. In the 90% band: 85 to 95%.")
    every = []
    for number, law in enumerate(LAWS):
        rows = []
        for at, kind in enumerate(FLEET * SHIPS_EACH):
            ship = simulate(law, FIRST_SEED + 100 * number + at, **kind)
            wastage = fit(ship.design, ship.history, ship.renewals)
            day = at_age(20)
            means_mm = wastage.mean_on(day, wastage.scores(day, 200)).mean(axis=1)
            low_mm, high_mm = np.quantile(means_mm, [0.05, 0.95])
            held = low_mm <= ship.true_mm(20).mean() <= high_mm
            rows.append((*simulated.score(ship, wastage, 15, 5), held))
        _report(law.__name__.replace("_", " ") + " *" * (number >= TUNED_ON), rows)
        every += rows
    _report("all", every)
    print("* Not used in choosing the model's constants.")
    held = np.mean([row[3] for row in every])
    print(f"The 90% band of a ship's mean loss, from correlated samples, held {held:.0%} of ships.")


def _report(name: str, rows: Sequence[Sequence[float]]) -> None:
    error_mm, line_mm, inside, _ = np.transpose(rows)
    ratio, each = error_mm.mean() / line_mm.mean(), np.quantile(error_mm / line_mm, [0.1, 0.9])
    print(
        f"  {name:19} {error_mm.mean():.3f} mm, ratio {ratio:.3f} {verdict(ratio <= 0.75):6} "
        f"(8 ships in 10: {each[0]:.2f} to {each[1]:.2f})   "
        f"band {inside.mean():.1%} {verdict(0.85 <= inside.mean() <= 0.95)}"
    )


def _workbook(name: str, **sheets: Iterable[Sequence[object]]) -> Source:
    book, buffer = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return Source(name, buffer.getvalue())


def speed() -> None:
    ship = simulate(simulated.mixed, FIRST_SEED, PARTS, groups=600, ages=AGES)
    parts = ship.design.parts
    members = parts[["member", "category", "space_1", "as_built_mm"]].assign(addition_mm=3.0)
    headings = ("Member", "Category", "Space 1", "As-built (mm)", "Corrosion addition (mm)")
    drawings = _workbook(
        "ship.xlsx",
        Ship=[("Name", "Simulated"), ("Rule set", "csr"), ("Delivery date", DELIVERY)],
        Spaces=[("Space", "Type"), *((name, "ballast tank") for name in set(parts["space_1"]))],
        Members=[headings, *members.itertuples(index=False)],
    )
    with tempfile.TemporaryDirectory() as folder:
        session = open_session(Path(folder) / "benchmark.db")
        import_ship(session, importers.read_ship(drawings))
        imports_s = []
        for age, (_, gauged) in zip(AGES, ship.history.groupby("date"), strict=True):
            cover = [("Ship", "Simulated"), ("Survey date", at_age(age)), ()]
            rows = zip(parts["member"], gauged["gauged_mm"], strict=True)
            source = _workbook(f"{age}.xlsx", Readings=[*cover, ("Member", "Gauged (mm)"), *rows])
            start = time.perf_counter()
            import_survey(session, [importers.read_survey(source)])
            imports_s.append(time.perf_counter() - start)
        assessment = assess(session, "Simulated")
        start = time.perf_counter()
        result = forecast(assessment, at_age(30))
        forecast_s = time.perf_counter() - start
        session.close()
    assert result.parts["thickness_mm"].count() == PARTS
    import_s = float(np.median(imports_s))
    print(
        f"Forecast of {PARTS:,} parts with {len(AGES)} surveys: {forecast_s:.2f} s; import of one "
        f"survey: {import_s:.2f} s. Ratio {forecast_s / import_s:.2f}, at most 1: "
        f"{verdict(forecast_s <= import_s)}"
    )


def optimiser() -> None:
    cases = [brute_force.case(FIRST_SEED + seed) for seed in range(80)]
    cases += [brute_force.case(FIRST_SEED + seed, count=3, samples=50) for seed in range(80, 100)]
    same = sum(
        confirmed and np.isclose(found_kg, best_kg) for found_kg, best_kg, confirmed in cases
    )
    print(f"Optimiser equals brute force in {same} of {len(cases)}: {verdict(same == len(cases))}")


if __name__ == "__main__":
    measures = {"accuracy": accuracy, "speed": speed, "optimiser": optimiser}
    for measure in sys.argv[1:] or measures:
        measures[measure]()
