"""A ship's steel by year, where she has a saved plan."""

from collections.abc import Collection
from typing import Any

import pandas as pd

from monitor.planning.tariff import Tariff
from monitor.store import plans
from monitor.store.database import Connection
from monitor.usecases.plan import saved
from monitor.usecases.plan.saved import Saved
from monitor.usecases.plan.totals import BY_YEAR
from monitor.vocabulary.messages import counted
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.tables import table


def plans_in_hand(connection: Connection, ship_ids: Collection[int]) -> dict[int, Saved]:
    """By ship: of her plans that have work left, the one last saved."""
    found: dict[int, Saved] = {}
    for stored in plans.plans(connection, ship_ids):
        if stored.ship_id not in found and len(_left(plan := saved.opened(connection, stored))):
            found[stored.ship_id] = plan
    return found


def _left(plan: Saved) -> pd.DataFrame:
    rows = plan.draft.rows
    return rows[rows["ticked"] & rows["done_on"].isna()]


def budgeted(
    ship: Particulars, forecast: list[list[Any]], plan: Saved, years: range
) -> tuple[pd.DataFrame, str] | None:
    """BY_YEAR and a note. The plan stands for every year before the one in which it ends.

    None if it has run out, or its docking lies beyond these years.
    """
    terms, left, tariff = plan.draft.terms, _left(plan), Tariff.of(ship.inputs)
    year = max(terms.docking.year, years[0])
    if year not in years or terms.until.year < years[0]:
        return None
    steel = table(BY_YEAR, pd.DataFrame(forecast, columns=list(BY_YEAR))).set_index("year")
    steel = steel.reindex(years).assign(currency=tariff.currency)
    figures = ["parts", "unweighed", "mass_kg", "cost"]
    steel.loc[steel.index < terms.until.year, figures] = 0.0
    unweighed = int(left["mass_kg"].isna().sum())
    by_space = left.groupby("space")["mass_kg"].sum()
    lots = tariff.small_lot_charges(by_space[by_space > 0].to_numpy()).sum()
    cost = pd.Series(tariff.item_costs(left)).sum(min_count=1) + lots
    steel.loc[year, figures] = [
        len(left),
        unweighed,
        left["mass_kg"].sum(min_count=1).round(),
        cost.round(),
    ]
    note = f"By her plan '{plan.name}', saved on {plan.saved_at:%Y-%m-%d}, until {terms.until}."
    note += f" It has {counted(unweighed)} with no dimensions to weigh." * bool(unweighed)
    return table(BY_YEAR, steel.reset_index(names="year")), note
