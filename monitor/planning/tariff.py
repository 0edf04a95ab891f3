"""What a yard charges for renewed steel.

The defaults follow the Suez Canal shipyards' undated tariff. Surcharges add; they do not multiply.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.grades import STEEL_T_PER_M3, yield_mpa
from monitor.vocabulary.inputs import Input, Inputs, Scope
from monitor.vocabulary.terms import Category, Part


def _setting(label: str, meaning: str, default: float, low: float, high: float) -> Input:
    return Input(label, Scope.SHIP, meaning, low=low, high=high, default=default)


CURRENCY = Input("Tariff currency", Scope.SHIP, "Shown beside costs.", kind=str, default="USD")
PRICE = _setting(
    "Steel price (per kg)", "The yard's price for flat mild steel, fitted.", 3.8, 0, 1e7
)
DENSITY = _setting("Billing density (t/m3)", "The density at which the yard bills.", 8.0, 7, 10)
ALLOWANCE = _setting("Billing allowance (%)", "Added to the weight for offcuts.", 3.0, 0, 100)
HIGH_TENSILE = _setting("High-tensile surcharge (%)", "On higher-strength steel.", 10.0, 0, 500)
CURVED = _setting("Shaped plate surcharge (%)", "On bilge and corrugated plating.", 10.0, 0, 500)
INTERNALS = _setting("Internals surcharge (%)", "On stiffeners, frames and girders.", 20.0, 0, 500)
SMALL_LOT = _setting(
    "Small lot charge", "For each space worked in; it falls to nothing at one tonne.", 350.0, 0, 1e9
)
INPUTS = (CURRENCY, PRICE, DENSITY, ALLOWANCE, HIGH_TENSILE, CURVED, INTERNALS, SMALL_LOT)

_FULL_LOT_KG = 1000.0
_MILD_STEEL_MPA = 235.0
_SHAPED = (Category.BILGE, Category.CORRUGATED_BULKHEAD)
_INTERNAL = (
    Category.LONGITUDINAL,
    Category.LONGITUDINAL_GIRDER,
    Category.STRINGER,
    Category.FLOOR,
    Category.WEB_FRAME,
    Category.HOLD_FRAME,
    Category.BRACKET,
    Category.STIFFENER,
    Category.HATCH_COVER_STIFFENER,
    Category.COAMING_STAY,
)


@dataclass(frozen=True)
class Tariff:
    currency: str
    price_per_kg: float
    density_t_per_m3: float
    allowance_pct: float
    high_tensile_pct: float
    shaped_pct: float
    internals_pct: float
    small_lot: float

    @classmethod
    def of(cls, inputs: Inputs | None) -> "Tariff":
        return cls(str(CURRENCY.of(inputs)), *(setting.number(inputs) for setting in INPUTS[1:]))

    def billed_kg(self, mass_kg: Floats) -> Floats:
        return mass_kg * (self.density_t_per_m3 / STEEL_T_PER_M3 * (1 + self.allowance_pct / 100))

    def item_costs(self, items: pd.DataFrame) -> Floats:
        """From `mass_kg`, `grade`, `category` and `part`. NaN for an unweighed item."""
        codes, grades = pd.factorize(items["grade"])
        strong = np.array([yield_mpa(grade) > _MILD_STEEL_MPA for grade in grades], dtype=bool)
        internal = items["category"].isin(_INTERNAL) | (items["part"] != Part.PLATE)
        surcharge_pct = (
            self.high_tensile_pct * strong[codes]
            + self.shaped_pct * items["category"].isin(_SHAPED).to_numpy()
            + self.internals_pct * internal.to_numpy()
        )
        billed_kg = self.billed_kg(items["mass_kg"].to_numpy())
        return np.asarray(billed_kg * self.price_per_kg * (1 + surcharge_pct / 100))

    def small_lot_charges(self, space_mass_kg: Floats) -> Floats:
        """For each space in which this mass is renewed."""
        return self.small_lot * np.clip(1 - self.billed_kg(space_mass_kg) / _FULL_LOT_KG, 0, 1)

    def __str__(self) -> str:
        return (
            f"{self.currency} {self.price_per_kg:g} a kg, billed at {self.density_t_per_m3:g} t/m3 "
            f"plus {self.allowance_pct:g}%; high-tensile steel +{self.high_tensile_pct:g}%, shaped "
            f"plate +{self.shaped_pct:g}%, internals +{self.internals_pct:g}%; up to "
            f"{self.currency} {self.small_lot:g} for a space with under a tonne"
        )
