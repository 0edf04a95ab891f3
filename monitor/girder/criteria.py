"""What an in-service criterion is made of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.clauses import Clause

KEPT_SHARE = 0.9
FLANGES = ("deck", "bottom")


@dataclass(frozen=True)
class Route:
    """One way to meet a criterion: `value`, one a state, is at least `limit`.

    Where the rule can be taken in several ways, `value` and `limit` are what surely meets it, and
    `versions` are the ways. If only some are met the verdict is not known, and `mend` settles it.
    """

    name: str
    value: Floats
    limit: float  # NaN if an input is missing; `missing` or `mend` then names it
    unit: str
    missing: str = ""
    regions: tuple[str, ...] = ()  # that it rests on, besides those of its criterion
    versions: tuple["Route", ...] = ()
    mend: str = ""

    @property
    def met(self) -> Bools:
        return settled(100 * self.value / self.limit) >= 100

    @property
    def shown(self) -> "Route":
        """The figures to print: its own, or those of the only limit that is known."""
        return self.versions[0] if self.versions and math.isnan(self.limit) else self

    @property
    def working(self) -> str:
        """Of the first state."""
        if math.isnan(self.value[0] / self.limit):
            return f"{self.name} cannot be told"
        return f"{self.name} is {self.value[0]:.3f} {self.unit} and needs {self.limit:.3f}"


@dataclass(frozen=True)
class Criterion:
    """Met when any one of its routes is."""

    name: str
    routes: tuple[Route, ...]
    clause: Clause
    regions: tuple[str, ...]  # each must have readings
    note: str = ""

    @property
    def ratio(self) -> Floats:
        """Value over limit by the best route, one a state. NaN if no route has a limit."""
        return np.asarray(np.fmax.reduce([route.value / route.limit for route in self.routes]))

    @property
    def met(self) -> Bools:
        return settled(100 * self.ratio) >= 100


def weakest(routes: Sequence[Route]) -> Route:
    """Met only where all are. It is told as the one that is shortest in the first state."""
    ratios = np.array([route.value / route.limit for route in routes])
    worst = routes[int(ratios[:, 0].argmin())]
    regions = tuple(dict.fromkeys(region for route in routes for region in route.regions))
    return replace(worst, value=ratios.min(axis=0) * worst.limit, regions=regions)


def area_route(
    name: str, region: str, area_m2: Floats, limit_m2: float, missing: str = ""
) -> Route:
    if limit_m2 == 0:
        mend = "Zone on the Geometry" if "zone" in region else "Category on the Members"
        missing = f"No member lies in the {region}. Give each strake's {mend} sheet."
        return Route(name, area_m2 * np.nan, math.nan, "m2", missing)
    return Route(name, area_m2, limit_m2, "m2", missing)


def unchecked_if(clause: Clause, doubtful: bool) -> Clause:
    return replace(clause, checked=False) if doubtful else clause
