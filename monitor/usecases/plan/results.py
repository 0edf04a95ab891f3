"""What a plan for a docking holds."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

import pandas as pd

from monitor.planning.inserts import INSERTS
from monitor.planning.tariff import Tariff
from monitor.vocabulary.messages import counted
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.tables import ANY, DATE, FLAG, NUMBER, TEXT, Columns


class Reason(StrEnum):
    BELOW = "below limit"
    FORECAST = "forecast below limit"
    GIRDER = "hull girder"
    CHOSEN = "chosen"


# By part id.
ITEMS: Columns = {
    **{name: INSERTS[name] for name in ("member", "side", "part")},
    "reason": TEXT,  # a Reason; blank for a near miss
    **INSERTS,
    "cost": NUMBER,
    "lowest_mm": NUMBER,  # as last gauged
    "renewal_mm": NUMBER,
    "unchecked": FLAG,  # its limit is from an unchecked table
    "renewal_due": DATE,
    "probability_renew": NUMBER,  # by `until`, if it is not renewed
}
# Margins are 0 on the limit. Those at `until` hold at the plan's confidence.
GIRDER: Columns = {
    "section": TEXT,
    "criterion": TEXT,
    "measured_pct": NUMBER,
    "without_plan_pct": NUMBER,
    "with_plan_pct": NUMBER,
    "passed": ANY,  # with the plan; None if it cannot be told
    "rule": TEXT,
    "note": TEXT,
}


@dataclass(frozen=True, eq=False)
class Plan:
    """Masses and costs leave out unweighed items, and are None if every item is unweighed."""

    ship: Particulars
    docking: date
    until: date
    confidence: float
    items: pd.DataFrame = field(repr=False)  # ITEMS
    left_out: pd.DataFrame = field(repr=False)  # ITEMS: needed, but excluded by the user
    near_misses: pd.DataFrame = field(repr=False)  # ITEMS: not listed; likeliest first
    girder: pd.DataFrame = field(repr=False)  # GIRDER
    by_space: pd.DataFrame = field(repr=False)  # plan_totals.TOTALS
    by_grade: pd.DataFrame = field(repr=False)
    by_thickness: pd.DataFrame = field(repr=False)
    mass_kg: float | None
    mass_low_kg: float | None
    mass_high_kg: float | None
    cost: float | None  # with small lot charges
    cost_low: float | None
    cost_high: float | None
    tariff: Tariff
    unweighed: int
    never_gauged: int
    no_limit: int
    # Of the gauged parts that have a limit, and the sections drawn. None if it cannot be told.
    within_limits: bool | None
    warnings: tuple[str, ...]  # why it is not, or may not be, within limits
    notes: tuple[str, ...]

    @property
    def summary(self) -> tuple[str, ...]:
        """The result in a few sentences."""
        size = f"To renew on {self.docking}: {counted(len(self.items), 'item')}"
        if self.items.empty:
            lines = [f"No steel is listed for {self.docking}."]
            if self.mass_high_kg:
                lines.append(f"Extras of up to {self.mass_high_kg / 1000:,.1f} t may be found.")
        elif self.mass_kg is None or self.mass_low_kg is None or self.mass_high_kg is None:
            lines = [f"{size}, none of them weighed."]
        else:
            lines = [
                f"{size}, {self.mass_kg / 1000:,.1f} t (range {self.mass_low_kg / 1000:,.1f} to "
                f"{self.mass_high_kg / 1000:,.1f} t)"
                + (f", and {self.unweighed:,} of them unweighed." if self.unweighed else "."),
                f"Cost by the ship's tariff: {self.tariff.currency} {self.cost:,.0f} "
                f"(range {self.cost_low:,.0f} to {self.cost_high:,.0f}).",
            ]
        outcome = {
            True: "The steel that could be judged then stays within its limits",
            False: "The ship does NOT stay within its limits",
            None: "It cannot be told whether the ship stays within its limits",
        }[self.within_limits]
        return (
            *lines,
            f"{outcome} until {self.until}, at {100 * self.confidence:.3g}% confidence.",
        )
