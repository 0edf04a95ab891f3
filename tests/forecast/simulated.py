"""Simulated ships whose true thickness is known. No law is the forecast's own model."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from monitor.vocabulary import tables
from monitor.vocabulary.ships import Design, Particulars
from monitor.vocabulary.tables import table

DELIVERY = date(2005, 6, 1)


def at_age(age):
    return DELIVERY + timedelta(days=round(age * 365.25))


def _bare(age, onset):
    return np.maximum(age - onset, 0)


def _lognormal(rng, spread, count):
    return rng.lognormal(-(spread**2) / 2, spread, count)


# A law takes each part's group severity and group coating life, and returns loss as f(age).
def weibull_line(rng, severity, life):
    """Paik: a straight line after the coating fails, with Weibull rates."""
    rate = 0.09 * severity * rng.weibull(1.3, len(life))
    return lambda age: rate * _bare(age, life)


def levelling_off(rng, severity, life):
    """Guedes Soares and Garbatov: an exponential approach to a final loss."""
    final = 2.0 * severity * _lognormal(rng, 0.4, len(life))
    onset, pace = life + rng.normal(0, 1, len(life)), rng.uniform(8, 16, len(life))
    return lambda age: final * -np.expm1(-_bare(age, onset) / pace)


def power_law(rng, severity, life):
    """Yamamoto and Ikegami: a lognormal coating life, then a power under one."""
    scale = 0.2 * severity * _lognormal(rng, 0.45, len(life))
    onset, power = life * _lognormal(rng, 0.35, len(life)), rng.uniform(0.55, 0.8)
    return lambda age: scale * _bare(age, onset) ** power


def accelerating(rng, severity, life):
    scale = 0.03 * severity * _lognormal(rng, 0.45, len(life))
    onset, power = life * rng.uniform(0.5, 1.1, len(life)), rng.uniform(1.25, 1.5)
    return lambda age: scale * _bare(age, onset) ** power


def rising_to_steady(rng, severity, life):
    """The rate climbs to a steady value as the coating breaks down."""
    rate = 0.11 * severity * rng.gamma(4, 1 / 4, len(life))
    pace = rng.uniform(2, 5, len(life))
    return lambda age: rate * (_bare(age, life) + pace * np.expm1(-_bare(age, life) / pace))


def no_coating(rng, severity, life):
    rate = 0.06 * severity * _lognormal(rng, 0.35, len(life))
    return lambda age: rate * age


def heavy_tails(rng, severity, life):
    """Most parts waste slowly, and a few many times as fast."""
    rate = 0.06 * severity * np.exp(np.clip(0.45 * rng.standard_t(3, len(life)), -3, 2))
    onset = life * _lognormal(rng, 0.3, len(life))
    return lambda age: rate * _bare(age, onset)


def changing_trade(rng, severity, life):
    """Each part's rate changes from year to year."""
    rate = 0.08 * severity * _lognormal(rng, 0.4, len(life))
    yearly = rate * rng.gamma(3, 1 / 3, (40, len(life)))
    start = np.arange(40)[:, None] + life
    return lambda age: (yearly * np.clip(age - start, 0, 1)).sum(axis=0)


def s_curve(rng, severity, life):
    """Qin and Cui: a Weibull curve, slow, then fast, then slow."""
    final = 2.6 * severity * _lognormal(rng, 0.4, len(life))
    pace = rng.uniform(13, 20, len(life))
    return lambda age: final * -np.expm1(-((_bare(age, life / 2) / pace) ** 1.8))


def wide_scatter(rng, severity, life):
    """Like members are hardly alike: exponential rates, and coatings that fail at any age."""
    rate = 0.1 * severity * rng.exponential(1, len(life))
    onset = life * rng.uniform(0.2, 1.8, len(life))
    return lambda age: rate * _bare(age, onset)


def square_root(rng, severity, life):
    """Rust shields the steel from the first day."""
    scale = 0.35 * severity * _lognormal(rng, 0.3, len(life))
    return lambda age: scale * np.sqrt(age)


def two_phases(rng, severity, life):
    """Melchers: the loss slows, until bacteria under the rust start a second, steady phase."""
    scale = severity * _lognormal(rng, 0.4, len(life))
    turn = life + rng.uniform(3, 8, len(life))
    return lambda age: (
        scale * (0.6 * -np.expm1(-_bare(age, life / 2) / 3) + 0.09 * _bare(age, turn))
    )


def late_breakdown(rng, severity, life):
    """A modern coating, which fails plate by plate in the ship's second decade."""
    rate = 0.15 * severity * _lognormal(rng, 0.35, len(life))
    onset = 2 + life + rng.gamma(2, 1.2, len(life))
    return lambda age: rate * _bare(age, onset)


def logarithmic(rng, severity, life):
    scale = 1.1 * severity * rng.gamma(3, 1 / 3, len(life))
    return lambda age: scale * np.log1p(_bare(age, 0.6 * life) / 6)


def mixed(rng, severity, life):
    """Each group follows a law of its own."""
    laws = [law(rng, severity, life) for law in LAWS[:5]]
    choice = (life * 1e6).astype(int) % len(laws)
    return lambda age: np.choose(choice, [law(age) for law in laws])


LAWS = (
    weibull_line,
    levelling_off,
    power_law,
    accelerating,
    no_coating,
    heavy_tails,
    rising_to_steady,
    changing_trade,
    s_curve,
    mixed,
    wide_scatter,
    square_root,
    two_phases,
    late_breakdown,
    logarithmic,
)


@dataclass(frozen=True)
class Simulated:
    design: Design
    history: pd.DataFrame
    true_mm: object  # mean thickness of each part, as a function of age
    renewals: pd.DataFrame


def simulate(
    law, seed, parts=600, groups=12, points=1, ages=(5, 10, 15), mill_mm=0.1, shift_mm=0.03
):
    """Gauge noise is 0.2 mm a figure; mill excess has `mill_mm` as its mean and its spread."""
    rng = np.random.default_rng(seed)
    group = np.arange(parts) % groups
    severity = (rng.uniform(0.8, 1.25) * _lognormal(rng, 0.4, groups))[group]
    life = np.maximum(rng.uniform(3, 8) + rng.normal(0, 1.2, groups), 0.5)[group]
    loss = law(rng, severity, life)
    as_built_mm = rng.integers(28, 50, parts) / 2
    rolled_mm = as_built_mm + mill_mm * (1 + rng.standard_normal(parts))
    surveys = []
    for age in ages:
        true_mm = np.maximum(rolled_mm - loss(age), 1) + rng.normal(0, shift_mm)
        read = np.round(true_mm + rng.normal(0, 0.2, (points, parts)), 1)
        gauged = {"gauged_mm": read.mean(axis=0), "lowest_mm": read.min(axis=0)}
        day = pd.Timestamp(at_age(age))
        surveys.append(
            pd.DataFrame({"part_id": np.arange(parts), "date": day, "points": points, **gauged})
        )
    members = {
        "member_id": np.arange(parts),
        "member": [f"Plate {number}" for number in range(parts)],
        "side": "C",
        "part": "plate",
        "category": np.array(["deck plating", "floor", "side shell"])[group % 3],
        "space_1": [f"Tank {number // 3}" for number in group],
        "as_built_mm": as_built_mm,
    }
    return Simulated(
        Design(
            Particulars("Simulated", delivery_date=DELIVERY), table(tables.DESIGN_PARTS, members)
        ),
        table(tables.HISTORY, pd.concat(surveys, ignore_index=True)),
        lambda age: np.maximum(rolled_mm - loss(age), 1),
        table(tables.RENEWALS),
    )


def score(ship, wastage, age, ahead):
    """Mean absolute error of the forecast and of the better straight line, and the coverage.

    The lines are worked out here from the readings, and are not allowed to forecast a gain.
    """
    true_mm, day = ship.true_mm(age + ahead), at_age(age + ahead)
    gauged = ship.history.pivot(index="part_id", columns="date", values="gauged_mm")
    last_mm = gauged.iloc[:, -1].to_numpy()
    rates = [(ship.design.parts["as_built_mm"].to_numpy() - last_mm) / age]
    if gauged.shape[1] > 1:
        span = (gauged.columns[-1] - gauged.columns[-2]).days / 365.25
        rates.append((gauged.iloc[:, -2].to_numpy() - last_mm) / span)
    line = min(np.abs(last_mm - np.maximum(r, 0) * ahead - true_mm).mean() for r in rates)
    inside = (wastage.mean_on(day, 1.645) <= true_mm) & (true_mm <= wastage.mean_on(day, -1.645))
    return np.abs(wastage.mean_on(day) - true_mm).mean(), line, inside.mean()
