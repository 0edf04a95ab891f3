"""The forecast's score on simulated ships, its speed, and the optimiser against brute force.

Run as `python -m benchmarks.forecast`, or name some of: accuracy, speed, optimiser.
"""

import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

import importers
from benchmarks import large_ship
from monitor.forecast.fitting import fit
from monitor.usecases.assess.assessment import assess
from monitor.usecases.intake.survey import import_survey
from monitor.usecases.plan.docking import plan
from monitor.usecases.plan.forecast import forecast
from monitor.usecases.session import open_session
from tests.forecast import simulated
from tests.forecast.simulated import LAWS, at_age, simulate
from tests.planning import brute_force

TUNED_ON = 13  # the model's constants were chosen on the first laws, with seeds under 10,000
FIRST_SEED, SHIPS_EACH = 10_000, 3
# One figure a part, so 0.2 mm of gauge noise. Half have mill excess and survey shifts besides.
_CLEAN = {"mill_mm": 0.0, "shift_mm": 0.0}
FLEET: tuple[dict[str, Any], ...] = (
    {"parts": 600, "groups": 12},
    {"parts": 150, "groups": 15},
    {"parts": 400, "groups": 2, **_CLEAN},
    {"parts": 1000, "groups": 40, **_CLEAN},
)
# What else differs from a ship of 400 parts in 12 groups, and the years ahead.
OTHERS: dict[str, tuple[dict[str, Any], float]] = {
    "30 parts": ({"parts": 30, "groups": 3}, 5),
    "5 parts a group": ({"groups": 80}, 5),
    "3 figures a part": ({"points": 3}, 5),
    "5 figures, thick mill": ({"points": 5, "mill_mm": 0.2}, 5),
    "surveys at 5 and 10": ({"ages": (5, 10)}, 5),
    "one survey, at 10": ({"ages": (10,)}, 5),
    "ten years ahead": ({}, 10),
}
PARTS, SURVEYS = 50_000, 5


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def accuracy() -> None:
    print("Simulated ships: five years ahead, from surveys at 5, 10 and 15 years.")
    print("Error over the better straight line's: at most 0.75. In the 90% band: 85 to 95%.")
    every = []
    for number, law in enumerate(LAWS):
        seeds = enumerate(FLEET * SHIPS_EACH, FIRST_SEED + 100 * number)
        rows = [_scored(simulate(law, seed, **kind), 15, 5) for seed, kind in seeds]
        _report(law.__name__.replace("_", " ") + " *" * (number >= TUNED_ON), rows)
        every += rows
    _report("all", every)
    print("* Not used in choosing the model's constants.")
    held = np.mean([row[3] for row in every])
    print(f"The 90% band of a ship's mean loss, from correlated samples, held {held:.0%} of ships.")

    print("Other conditions, over all the laws. They have no target.")
    for name, (changes, ahead) in OTHERS.items():
        kind = {"parts": 400, "groups": 12, "ages": (5, 10, 15), **changes}
        ships = (simulate(law, seed, **kind) for seed, law in enumerate(LAWS * 2, 2 * FIRST_SEED))
        _report(name, [_scored(ship, kind["ages"][-1], ahead) for ship in ships], judged=False)


def _scored(ship: simulated.Simulated, age: float, ahead: float) -> tuple[float, ...]:
    wastage, day = fit(ship.design, ship.history, ship.renewals), at_age(age + ahead)
    means_mm = wastage.mean_on(day, wastage.scores(day, 200)).mean(axis=1)
    low_mm, high_mm = np.quantile(means_mm, [0.05, 0.95])
    held = low_mm <= ship.true_mm(age + ahead).mean() <= high_mm
    return (*simulated.score(ship, wastage, age, ahead), held)


def _report(name: str, rows: Sequence[Sequence[float]], judged: bool = True) -> None:
    error_mm, line_mm, inside, _ = np.mean(rows, axis=0)
    ratio = error_mm / line_mm
    said = [verdict(met) if judged else "" for met in (ratio <= 0.75, 0.85 <= inside <= 0.95)]
    print(f"  {name:22} {error_mm:.3f} mm, ratio {ratio:.3f} {said[0]:6}", end=" ")
    print(f"band {inside:.1%} {said[1]}")


def speed() -> None:
    """By CPU time. An import is from the file to the database."""
    with tempfile.TemporaryDirectory() as folder:
        session, path = open_session(Path(folder) / "benchmark.db"), Path(folder) / "survey.xlsx"
        large_ship.load(session, PARTS, surveys=0)
        imports_s = []
        for index in range(SURVEYS):
            large_ship.write_survey(path, PARTS, index)
            start = time.process_time()
            import_survey(session, [importers.read_survey(importers.load(path))])
            imports_s.append(time.process_time() - start)
        assessment = assess(session, large_ship.NAME)
        session.close()

    def seconds(work: Callable[..., object], *arguments: object) -> float:
        start = time.process_time()
        work(assessment, *arguments)
        return time.process_time() - start

    docking, until = date(2027, 1, 1), date(2032, 1, 1)
    import_s, forecast_s = float(np.median(imports_s)), seconds(forecast, until)
    assert forecast(assessment, until).parts["thickness_mm"].count() >= PARTS
    print(
        f"Forecast of {PARTS:,} parts with {SURVEYS} surveys: {forecast_s:.2f} s; import of one "
        f"survey: {import_s:.2f} s. Ratio {forecast_s / import_s:.2f}, at most 1: "
        f"{verdict(forecast_s <= import_s)}"
    )
    print(f"Then another date: {seconds(forecast, docking):.2f} s.")
    assessment = replace(assessment)  # with nothing remembered, so the plan makes its own forecast
    plan_s = seconds(plan, docking, until)
    print(
        f"A plan of {len(plan(assessment, docking, until).items):,} items: {plan_s:.2f} s. Ratio "
        f"{plan_s / import_s:.2f}, at most 2: {verdict(plan_s <= 2 * import_s)}"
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
