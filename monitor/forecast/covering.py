"""The lightest candidates whose gains add up to what each criterion needs.

scipy's `milp` is not used. Among hundreds of like stiffeners it takes a minute to prove a saving
of a few kilograms, and it prints to standard output, where it would spoil JSON.
"""

from dataclasses import dataclass

import numpy as np

from monitor.vocabulary.arrays import Bools, Floats, Ints

_CORE, _CORES = 12, 60  # so many candidates at a time are tried in every way, so many times


@dataclass(frozen=True)
class Cover:
    """A criterion is covered when any one of its routes gains what it needs."""

    mass_kg: Floats  # of each candidate
    gains: Floats  # (routes, candidates)
    needs: Floats  # of each route
    criterion: Ints  # of each route

    def lightest_untried(self, tried: list[Bools]) -> Bools | None:
        """By trying every set, so for few candidates only."""
        count = len(self.mass_kg)
        masses_kg = self._masses(np.zeros(count, dtype=np.bool_), np.arange(count))
        masses_kg[np.array(tried) @ (1 << np.arange(count))] = np.inf
        best = int(np.argmin(masses_kg))
        return _bits(best, count) if np.isfinite(masses_kg[best]) else None

    def light(self) -> Bools | None:
        """Close to the lightest: the best set of fractions, rounded up and then bettered."""
        relaxed = self._relaxed()
        if relaxed is None:
            return None
        shares, regret = relaxed
        chosen, generator = shares > 1e-9, np.random.default_rng(0)
        rank = np.argsort(np.argsort(regret, kind="stable")) + _CORE
        for _ in range(_CORES):
            # Half of a core is in the set and half outside; the nearest calls are the likeliest.
            order = np.argsort(rank**2 * generator.exponential(size=len(rank)))
            core = np.concatenate([order[chosen[order] == side][: _CORE // 2] for side in (0, 1)])
            masses_kg = self._masses(chosen, core)
            if np.isfinite(masses_kg.min()):
                chosen[core] = _bits(int(np.argmin(masses_kg)), len(core))
        return chosen

    def _masses(self, chosen: Bools, core: Ints) -> Floats:
        """Of every subset of the core, numbered by its bits; infinite if it does not cover."""
        rest = chosen.copy()
        rest[core] = False
        sums = np.zeros((len(self.needs) + 1, 1 << len(core)))
        sums[:-1, 0] = self.gains @ rest - self.needs
        for bit, step in enumerate(np.vstack([self.gains[:, core], self.mass_kg[core]]).T):
            np.add(sums[:, : 1 << bit], step[:, None], out=sums[:, 1 << bit : 2 << bit])
        enough = sums[:-1] >= 0
        covered = [enough[self.criterion == one].any(axis=0) for one in np.unique(self.criterion)]
        return np.where(np.all(covered, axis=0), sums[-1], np.inf)

    def _relaxed(self) -> tuple[Floats, Floats] | None:
        """Each candidate's share in the best fractional set, and the mass lost by changing it.

        Each criterion starts on the route that is lightest alone, and changes while that saves.
        """
        alone_kg = np.array([self._alone_kg(route) for route in range(len(self.needs))])
        _, criterion = np.unique(self.criterion, return_inverse=True)
        by_mass = np.lexsort((alone_kg, criterion))
        routes = by_mass[np.unique(criterion[by_mass], return_index=True)[1]]
        best_kg, best = self._fractions(routes)
        for route in np.setdiff1d(np.flatnonzero(np.isfinite(alone_kg)), routes):
            other = np.where(criterion[routes] == criterion[route], route, routes)
            mass_kg, found = self._fractions(other)
            if mass_kg < best_kg:
                best_kg, best, routes = mass_kg, found, other
        return best

    def _alone_kg(self, route: int) -> float:
        useful = self.gains[route] > 0
        gains, mass_kg = self.gains[route, useful], self.mass_kg[useful]
        order = np.argsort(mass_kg / gains)
        gained, spent_kg = (np.cumsum(np.append(0, each[order])) for each in (gains, mass_kg))
        return float(np.interp(self.needs[route], gained, spent_kg, right=np.inf))

    def _fractions(self, routes: Ints) -> tuple[float, tuple[Floats, Floats] | None]:
        from scipy.optimize import linprog

        scale = np.maximum(np.abs(self.gains[routes]).max(axis=1), 1e-12)
        gains, needs = self.gains[routes] / scale[:, None], self.needs[routes] / scale
        solved = linprog(self.mass_kg, A_ub=-gains, b_ub=-needs, bounds=(0, 1))
        if solved.x is None or solved.fun is None:
            return np.inf, None
        return solved.fun, (solved.x, np.abs(self.mass_kg + solved.ineqlin.marginals @ gains))


def _bits(number: int, count: int) -> Bools:
    return np.asarray(number >> np.arange(count) & 1, dtype=np.bool_)
