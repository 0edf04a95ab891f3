"""Propose the inserts: about the readings that fail, and then what the hull girder needs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from monitor.planning import crops
from monitor.planning.crops import Reading, Steel, Stretch
from monitor.planning.girders import Prospect, restoring
from monitor.usecases.plan.basis import Basis
from monitor.usecases.plan.forecast import measured
from monitor.usecases.plan.items import Cut, counts_at
from monitor.usecases.plan.results import Reason

Run = tuple[int, ...]


@dataclass(frozen=True)
class Proposal:
    cuts: list[Cut]
    # How much heavier the steel chosen for the hull girder may be than the lightest that would do.
    girder_excess: float | None


def propose(basis: Basis, fixed: Sequence[Cut] = (), barred: Sequence[Cut] = ()) -> Proposal:
    """The further cuts, beside those that the user has `fixed`, and clear of those `barred`."""
    work = _Work(basis, fixed, barred)
    chosen_kg = least_kg = 0.0
    for prospects in _neighbouring(basis):
        for mass_kg, floor_kg in work.restore(prospects):
            chosen_kg, least_kg = chosen_kg + mass_kg, least_kg + floor_kg
    excess = float(chosen_kg / least_kg - 1) if least_kg > 0 else None
    return Proposal(list(work.cuts()), excess)


def _neighbouring(basis: Basis) -> list[list[Prospect]]:
    """The sections that fall short, with those together that one insert would cross."""
    groups: list[list[Prospect]] = []
    short = [one for one in basis.prospects if basis.falls_short(one.section)]
    framed = (one for one in short if not math.isnan(one.section.frame))
    last = -math.inf
    for one in sorted(framed, key=lambda it: it.section.frame):
        if one.section.frame - last > 2 * crops.SPEAKS_FRAMES + crops.JOIN_FRAMES:
            groups.append([])
        groups[-1].append(one)
        last = one.section.frame
    unframed = [one for one in short if math.isnan(one.section.frame)]
    return [unframed, *groups] if unframed else groups


class _Work:
    def __init__(self, basis: Basis, fixed: Sequence[Cut], barred: Sequence[Cut]) -> None:
        self.basis, self.layout = basis, basis.layout
        self.fixed: dict[int, list[Cut]] = defaultdict(list)
        self.taken: dict[int, list[Stretch]] = defaultdict(list)  # the user has decided on these
        for cut in fixed:
            self.fixed[cut.member].append(cut)
        for cut in (*fixed, *barred):
            self.taken[cut.member].append(cut.stretch)
        self.for_girder: dict[Run, list[Stretch]] = defaultdict(list)
        self._readings: dict[Run, list[Reading]] = {}
        runs = dict.fromkeys(map(self.layout.run, basis.members_with(basis.failing)))
        self.crops = {run: self._crops(run) for run in runs}

    def cuts(self) -> Iterator[Cut]:
        for run, found in self.crops.items():
            for member in run:
                for piece in self._pieces(member, found):
                    needed = any(piece.overlaps(one) for one in self.for_girder[run])
                    yield Cut(member, piece, Reason.GIRDER if needed else Reason.BUTT)

    def restore(self, prospects: list[Prospect]) -> Iterator[tuple[float, float]]:
        """Add what these sections need. Yields the masses chosen, each with its floor."""
        basis = self.basis
        members, member_at = np.unique(self.layout.member_of, return_inverse=True)
        crossed = self._crossed(prospects)
        wanted = {member: self._wanted(member, own) for member, own in crossed.items()}
        renewed, allowed = (np.zeros(len(members), dtype=np.bool_) for _ in range(2))
        mass_kg = np.full(len(members), np.nan)
        for member, stretch in wanted.items():
            at = np.searchsorted(members, member)
            pieces = self._pieces(member, self.crops.get(self.layout.run(member), []))
            cuts = [*self.fixed[member], *(Cut(member, piece) for piece in pieces)]
            renewed[at] = all(counts_at(basis, one.section, cuts) for one in crossed[member])
            # A crop that is too short to count is a candidate, at the cost of lengthening it.
            allowed[at] = not renewed[at] and not any(map(stretch.overlaps, self.taken[member]))
        for member in members[allowed].tolist():
            at = np.searchsorted(members, member)
            mass_kg[at] = self._further_kg(member, wanted[member])
        gauged = np.bincount(member_at, measured(basis.assessment)) > 0
        # Steel that was never gauged may be sound, so it is the last resort.
        for among in (allowed & gauged, allowed):
            found = restoring(prospects, member_at, renewed, among, mass_kg)
            renewed |= found.members
            for member in members[found.members].tolist():
                self._add(member, wanted[member])
            yield found.mass_kg, found.least_kg

    def _crossed(self, prospects: list[Prospect]) -> Mapping[int, list[Prospect]]:
        """For each member of these sections, those that it is in."""
        crossed = defaultdict(list)
        for prospect in prospects:
            rows = prospect.section.rows.tolist()
            for member in dict.fromkeys(self.layout.member_of[row] for row in rows):
                crossed[member].append(prospect)
        return crossed

    def _wanted(self, member: int, prospects: list[Prospect]) -> Stretch:
        own = [self.basis.girder_crop(one.section, member) for one in prospects]
        return Stretch(min(one.aft for one in own), max(one.fore for one in own))

    def _add(self, member: int, stretch: Stretch) -> None:
        run = self.layout.run(member)
        self.for_girder[run].append(stretch)
        self.crops[run] = self._crops(run)

    def _further_kg(self, member: int, stretch: Stretch) -> float:
        """With whatever it draws in, on its way to a butt or to sound steel."""
        run = self.layout.run(member)
        return self._mass_kg(run, self._crops(run, stretch)) - self._mass_kg(
            run, self.crops.get(run, [])
        )

    def _mass_kg(self, run: Run, found: list[Stretch]) -> float:
        pieces = [
            (row, *piece)
            for member in run
            for piece in self._pieces(member, found)
            for row in self.layout.rows_of[member]
        ]
        if not pieces:
            return 0.0
        rows, aft, fore = map(np.array, zip(*pieces, strict=True))
        return float(self.basis.kg_per_m[rows] @ self.layout.lengths_m(rows, aft, fore))

    def _crops(self, run: Run, *more: Stretch) -> list[Stretch]:
        if run not in self._readings:
            self._readings[run] = [one for member in run for one in self._undecided(member)]
        needed = [*self.for_girder[run], *more]
        return crops.crops(self.layout.butts(run), self._readings[run], needed)

    def _undecided(self, member: int) -> Iterable[Reading]:
        for reading in self.basis.readings(member).values():
            decided = any(one.overlaps(reading.at) for one in self.taken[member])
            if not (decided and reading.steel is not Steel.SOUND):
                yield reading

    def _pieces(self, member: int, found: list[Stretch]) -> list[Stretch]:
        extent = self.layout.extent(member)
        own = (crop.within(extent) for crop in found)
        return [
            piece
            for crop in own
            if crop.frames > 0
            for piece in crops.without(crop, self.taken[member])
        ]
