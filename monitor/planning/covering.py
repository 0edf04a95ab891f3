"""The lightest candidates whose gains add up to what each criterion needs.

scipy's `milp` is not used. Among hundreds of like stiffeners it takes a minute to prove a saving
of a few kilograms, and it prints to standard output, where it would spoil JSON.
"""

from dataclasses import dataclass

import numpy as np

from monitor.vocabulary.arrays import Bools, Floats, Ints

_CORE, _CORES = 12, 60  # so many candidates at a time are tried in every way, so many times
_BRANCHES, _WASTE = 12, 0.01
_FLOOR_BRANCHES = 30
_NIL = 1e-9


@dataclass(frozen=True)
class _Fractions:
    """The lightest cover by these routes, if a candidate could be renewed in part."""

    routes: Ints
    bounds: Floats  # on each candidate's share
    shares: Floats
    mass_kg: float
    regret_kg: Floats  # what changing each candidate would cost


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
        chosen, generator = self._branched(relaxed).shares > _NIL, np.random.default_rng(0)
        rank = np.argsort(np.argsort(relaxed.regret_kg, kind="stable")) + _CORE
        for _ in range(_CORES):
            # Half of a core is in the set and half outside; the nearest calls are the likeliest.
            order = np.argsort(rank**2 * generator.exponential(size=len(rank)))
            core = np.concatenate([order[chosen[order] == side][: _CORE // 2] for side in (0, 1)])
            masses_kg = self._masses(chosen, core)
            if np.isfinite(masses_kg.min()):
                chosen[core] = _bits(int(np.argmin(masses_kg)), len(core))
        return chosen

    def floor_kg(self) -> float:
        """No cover is lighter. It is the lightest branch of a search that is cut short."""
        free = np.tile([0.0, 1.0], (len(self.mass_kg), 1))
        nothing = np.zeros(len(self.mass_kg))
        waiting = [_Fractions(np.zeros(0, dtype=np.int64), free, nothing, 0.0, nothing)]
        for _ in range(_FLOOR_BRANCHES):
            node = waiting.pop(int(np.argmin([node.mass_kg for node in waiting])))
            children = self._children(node)
            if children is None or not (waiting := waiting + children):
                break
        return node.mass_kg

    def _children(self, node: _Fractions) -> list[_Fractions] | None:
        """By each route of an unmet criterion, or with a part-renewed candidate in and out."""
        met = self.criterion[self.gains @ node.shares >= self.needs - _NIL]
        unmet = np.setdiff1d(self.criterion, [*met, *self.criterion[node.routes]])
        in_part = self.mass_kg * np.minimum(node.shares, 1 - node.shares)
        if len(unmet):
            routes = np.flatnonzero(self.criterion == unmet[0])
            trials = [(np.append(node.routes, route), node.bounds) for route in routes]
        elif in_part.max() > _NIL * self.mass_kg.max():
            heaviest = np.arange(len(in_part))[:, None] == in_part.argmax()
            trials = [(node.routes, np.where(heaviest, share, node.bounds)) for share in (0, 1)]
        else:
            return None
        return [child for trial in trials if (child := self._fractions(*trial))]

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

    def _relaxed(self) -> _Fractions | None:
        """Each criterion starts on its lightest route, and changes route while that saves."""
        alone_kg = np.array([self._alone_kg(route) for route in range(len(self.needs))])
        _, criterion = np.unique(self.criterion, return_inverse=True)
        by_mass = np.lexsort((alone_kg, criterion))
        routes = by_mass[np.unique(criterion[by_mass], return_index=True)[1]]
        free = np.tile([0.0, 1.0], (len(self.mass_kg), 1))
        best = self._fractions(routes, free)
        for route in np.setdiff1d(np.flatnonzero(np.isfinite(alone_kg)), routes):
            other = np.where(criterion[routes] == criterion[route], route, routes)
            found = self._fractions(other, free)
            if found and (best is None or found.mass_kg < best.mass_kg):
                best, routes = found, other
        return best

    def _branched(self, root: _Fractions) -> _Fractions:
        """Settle heavy candidates that are partly in, both ways, until rounding wastes little."""

        def rounded_kg(node: _Fractions) -> float:
            return float(self.mass_kg @ (node.shares > _NIL))

        best, waiting = root, [root]
        for _ in range(_BRANCHES):
            waiting = [node for node in waiting if node.mass_kg < (1 - _WASTE) * rounded_kg(best)]
            if not waiting:
                break
            node = waiting.pop(int(np.argmin([node.mass_kg for node in waiting])))
            heaviest = np.argmax(self.mass_kg * (node.shares > _NIL) * (1 - node.shares))
            for share in (0, 1):
                bounds = node.bounds.copy()
                bounds[heaviest] = share
                if child := self._fractions(node.routes, bounds):
                    waiting.append(child)
                    best = min(best, child, key=rounded_kg)
        return best

    def _alone_kg(self, route: int) -> float:
        useful = self.gains[route] > 0
        gains, mass_kg = self.gains[route, useful], self.mass_kg[useful]
        order = np.argsort(mass_kg / gains)
        gained, spent_kg = (np.cumsum(np.append(0, each[order])) for each in (gains, mass_kg))
        return float(np.interp(self.needs[route], gained, spent_kg, right=np.inf))

    def _fractions(self, routes: Ints, bounds: Floats) -> _Fractions | None:
        from scipy.optimize import linprog

        scale = np.maximum(np.abs(self.gains[routes]).max(axis=1), 1e-12)
        gains, needs = self.gains[routes] / scale[:, None], self.needs[routes] / scale
        solved = linprog(self.mass_kg, A_ub=-gains, b_ub=-needs, bounds=bounds.tolist())
        if solved.x is None or solved.fun is None:
            return None
        regret_kg = np.abs(self.mass_kg + solved.ineqlin.marginals @ gains)
        return _Fractions(routes, bounds, solved.x, solved.fun, regret_kg)


def _bits(number: int, count: int) -> Bools:
    return np.asarray(number >> np.arange(count) & 1, dtype=np.bool_)
