"""Thresholds and verdicts for 100,000 simulated parts of mixed rules.

Run as `python -m benchmarks.rules`.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from monitor.rules import explain, judge
from monitor.vocabulary import tables
from monitor.vocabulary.ships import DESIGN_SPACES, Design, Particulars

PARTS, SAMPLE = 100_000, 150
SPACES = {
    "Wing tank": "ballast tank",
    "Hold 1": "dry bulk hold",
    "Hold 2": "dry bulk hold",
    "Slops": "slop tank",
    "Stool": "void",
}
_WEB = {"part": "web", "profile": "T 400x14+150x18"}
_BRACKET = {"inputs": {"bracket_meets_s12": True, "integral_bracket": False}}
_FRAME = {"category": "hold frame", "space_1": "Hold 1", "rule": "S31", **_WEB, **_BRACKET}
_HOLDS = {"category": "corrugated bulkhead", "space_1": "Hold 1", "space_2": "Hold 2"}
_WING = {"space_1": "Wing tank"}
KINDS: list[dict[str, object]] = [
    {"category": "bottom plating", "space_2": "Sea", **_WING},
    {"category": "deck plating", "space_2": "Atmosphere", "voluntary_mm": 1.0, **_WING},
    {"category": "inner bottom", "space_2": "Slops", **_WING},
    {"category": "side shell", "space_1": "Hold 2", "space_2": "Sea", "given_addition_mm": 3.5},
    {"category": "longitudinal", "inputs": {"top_3_m": True}, **_WING, **_WEB},
    {"category": "lower stool", "space_1": "Hold 2", "space_2": "Stool"},
    {"category": "floor", "inputs": {"region": "fore part", "owner_limit_mm": 12.0}, **_WING},
    {"category": "web frame", "max_loss_pct": 20.0, "max_loss_mm": 1.0},
    {"category": "hold frame", "given_renewal_mm": 11.0, **_WEB},
    {"category": "bracket", "rule": "gross", "space_1": "Stool"},
    {"rule": "S18", **_HOLDS},
    {"rule": "S19", "inputs": {"required_net_thickness_mm": 11.0}, **_HOLDS},
    {"category": "hatch cover plating", "rule": "S21"},
    {"category": "hatch cover stiffener", "rule": "S21", "inputs": {"hatch_cover_skin": "double"}},
    {"category": "sea chest"},
    {"category": "side shell", "rule": "S31"},
    *({"label": f"zone {zone}", **_FRAME} for zone in "ABCD"),
]


def mixed_ship(count: int, rule_set: str = "csr") -> tuple[Design, pd.DataFrame, pd.DataFrame]:
    """A design with its condition and defects. One part in ten is pitted or grooved."""
    random = np.random.default_rng(4)
    frame, kind = np.divmod(np.arange(count), len(KINDS))
    parts = tables.table(tables.DESIGN_PARTS, KINDS).iloc[kind].reset_index(drop=True)
    built_mm = random.integers(26, 40, count) / 2
    names = "Fr " + pd.Series(frame).astype(str) + " " + parts["category"] + " " + parts["label"]
    parts = parts.assign(
        member_id=np.arange(count), member=names, frame_from=frame * 1.0, as_built_mm=built_mm
    ).assign(grade="AH32")
    ship = Particulars(
        ship_type="bulk carrier",
        notation="BC-A",
        rule_set=rule_set,
        wastage_table="classnk",
        rule_length_m=220.0,
    )
    spaces = tables.table(DESIGN_SPACES, {"space": list(SPACES), "type": list(SPACES.values())})
    lowest_mm = np.round(built_mm - random.gamma(2, 1, count), 1)
    lowest_mm[random.random(count) < 0.05] = np.nan
    condition = {"gauged_mm": lowest_mm + 0.2, "lowest_mm": lowest_mm, "basis": "gauging"}
    pitted = random.choice(count, count // 10)
    defects = {
        "part_id": pitted,
        "kind": random.choice(["pitting", "edge", "grooving"], len(pitted)),
        "gauged_mm": np.round(built_mm[pitted] * random.uniform(0.6, 0.9, len(pitted)), 1),
        "intensity_pct": random.choice([5, 15, 25], len(pitted)),
        "extent_mm": random.choice([10, 30, 60], len(pitted)),
    }
    return (
        Design(ship, parts, spaces),
        tables.table(tables.CONDITION, condition),
        tables.table(tables.DEFECTS, defects),
    )


def seconds(call: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def part_by_part_seconds(ship: Design, condition: pd.DataFrame, defects: pd.DataFrame) -> float:
    """The same rules for one part at a time: timed on a sample, and scaled up."""
    calls = [
        partial(
            judge,
            replace(ship, parts=ship.parts.iloc[[row]]),
            condition.iloc[[row]],
            defects[defects["part_id"] == row],
        )
        for row in range(SAMPLE)
    ]
    return seconds(lambda: [call() for call in calls], 2) * len(ship.parts) / SAMPLE


def main() -> None:
    for rule_set in ("csr", "gross"):
        ship = mixed_ship(PARTS, rule_set)
        larger = mixed_ship(4 * PARTS, rule_set)
        # Taken in turns, so that a busy spell on the machine falls on both sizes.
        turns = [[seconds(partial(judge, *each), 1) for each in (ship, larger)] for _ in range(5)]
        whole, fourfold = np.min(turns, axis=0)
        ratio = part_by_part_seconds(*ship) / whole
        growth = fourfold / whole
        print(f"{rule_set} ship, {PARTS:,} parts: {whole:.2f} s")
        print(f"  one part's working: {seconds(partial(explain, *ship, 17)):.2f} s")
        print(
            f"  {ratio:,.0f} times as fast as part by part (scaled from {SAMPLE} parts); "
            f"target at least 20: {'met' if ratio >= 20 else 'MISSED'}"
        )
        print(
            f"  4 times the parts take {growth:.1f} times as long; "
            f"target linear, at most 5: {'met' if growth <= 5 else 'MISSED'}"
        )


if __name__ == "__main__":
    main()
