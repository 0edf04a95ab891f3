"""Small wasted sections, and the lightest repair of each found by trying every set."""

import itertools

import numpy as np

from monitor.forecast.sections import Drawn
from monitor.girder import measured_state, section_models, service_criteria
from monitor.planning.girders import Prospect, restoring
from tests.girder.sections import condition, design, plate


def strakes(rng, count=4):
    """A box, 20 m by 10 m: `count` strakes in the deck and the bottom, and two in each side."""
    rows = []
    for name, z_m in (("deck", 10), ("bottom", 0)):
        seams = [-10, *np.sort(rng.choice(np.arange(-9, 10), count - 1, replace=False)), 10]
        rows += [
            plate(f"{name} {a}", (a, z_m), (b, z_m), 20, "C", category=f"{name} plating", zone=name)
            for a, b in itertools.pairwise(seams)
        ]
    seam = rng.integers(2, 9)
    rows += [
        plate(f"side {a}", (10, a), (10, b), 15, category="side shell", zone="neutral axis")
        for a, b in ((0, seam), (seam, 10))
    ]
    return [{**row, "given_addition_mm": 4.0} for row in rows]


def case(seed, count=4, samples=1, confidence=0.9):
    """The masses of the optimiser's set and of the best set, and whether the optimiser's passes."""
    rng = np.random.default_rng(seed)
    ship = design(strakes(rng, count), rule_set=("csr", "csr-bc", "csr-ot", "gross")[seed % 4])
    new_mm = ship.parts["as_built_mm"].to_numpy()
    old_mm = new_mm - rng.uniform(1, 4, len(new_mm))
    model = section_models(ship)[0]
    gauged = condition(ship, old_mm)
    section = Drawn(measured_state(model, gauged), ship.parts.join(gauged), ([], []))
    mass_kg = section.area_m2 * 7850 * rng.uniform(3, 12, len(new_mm))
    kept_mm = old_mm - rng.uniform(0, 0.6, (samples, len(new_mm)))

    sets = np.array(list(itertools.product((False, True), repeat=len(new_mm))))
    states = np.where(sets[:, None], new_mm, kept_mm).reshape(-1, len(new_mm))
    passes = np.ones(len(sets), dtype=bool)
    for criterion in service_criteria(model, states):
        ratios = [route.value.reshape(len(sets), -1) / route.limit for route in criterion.routes]
        passes &= (np.quantile(ratios, 1 - confidence, axis=2).round(6) >= 1).any(axis=0)

    prospect = Prospect(section, new_mm, kept_mm, np.tile(new_mm, (samples, 1)), confidence)
    nothing = np.zeros(len(new_mm), dtype=bool)
    found = restoring([prospect], np.arange(len(new_mm)), nothing, ~nothing, mass_kg).members
    confirmed = passes[(sets == found).all(axis=1)].item()
    return mass_kg[found].sum(), (sets @ mass_kg)[passes].min(), confirmed
