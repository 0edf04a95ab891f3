"""What can be wrong with a section's geometry, told by member name."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from monitor.girder.outline import Groups, Outline, cross, distances
from monitor.vocabulary.arrays import Bools, Floats, Ints

_NEAR_MISS_SNAPS = 8  # a free end this close to other plating was meant to reach it
_SHORTFALL_SNAPS = 25  # and so was a long plate that points at plating this close
_STRAKE_SNAPS = 100  # two free ends that face each other this close lack a strake
_STUB_M = 0.5  # plating may run this far past its last junction
_WIDE_GAP = "Draw the plating between; where there is an opening, give it under Opening (m)."


class FaultKind(StrEnum):
    GAP = "gap"  # plates nearly meet: the area is right, the cells and panels are not
    FLOATING = "floating"  # a stiffener is off its plate: the area and cells are right
    STEEL = "steel"  # steel is missing or counted twice


@dataclass(frozen=True)
class Fault:
    kind: FaultKind
    message: str
    at: tuple[float, float] | None = None  # y and z, for a drawing to mark


def listed(names: Sequence[str], most: int = 4) -> str:
    """`A, B, C, D and 7 more`."""
    unique = list(dict.fromkeys(names))
    if len(unique) > most + 1:
        return f"{', '.join(unique[:most])} and {len(unique) - most} more"
    return " and ".join(filter(None, [", ".join(unique[:-1]), *unique[-1:]]))


def section_lacks(*labels: str) -> str:
    return _lacks("section", "Sections", labels)


def ship_lacks(*labels: str) -> str:
    return _lacks("ship", "Ship", labels)


def _lacks(whose: str, sheet: str, labels: Sequence[str]) -> str:
    them = "them" if len(labels) > 1 else "it"
    return f"The {whose} has no {listed(labels, 6)}. Give {them} on the {sheet} sheet."


def spot(point: Floats) -> str:
    return f"y = {point[0] + 0:.3f} m, z = {point[1] + 0:.3f} m"


def gaps(outline: Outline, names: Sequence[str], closed: Bools, deck_z_m: float) -> list[Fault]:
    """`closed` marks the members, such as shell plating, that never end in the open."""
    found = list(_loose_ends(outline, names, closed, deck_z_m))
    pieces = Groups(len(outline.degree))
    for start, end in outline.nodes.tolist():
        pieces.join(start, end)
    piece = np.array([pieces.root(node) for node in outline.nodes[:, 0].tolist()])
    apart = piece != np.bincount(piece, outline.strips.length_m).argmax()
    if apart.any() and not found:
        loose = listed([names[row] for row in outline.strips.row[apart]])
        message = f"Nothing joins {loose} to the rest of the section. Draw the plating between."
        found.append(Fault(FaultKind.GAP, message))
    return found


def _loose_ends(
    outline: Outline, names: Sequence[str], closed: Bools, deck_z_m: float
) -> Iterator[Fault]:
    strips, degree = outline.strips, outline.degree
    told, loose = set(), degree[outline.nodes] == 1
    for strip, end in np.argwhere(loose).tolist():
        row, point = strips.row[strip], (strips.start, strips.end)[end][strip]
        stub, root = _stub(outline, degree, strip, end)
        stub_m = strips.length_m[stub].sum()
        along, distance = (found[0] for found in strips.nearest(point[None]))
        outward = strips.direction[strip] * (1 if end else -1)
        # Other free ends that point back at this one.
        turn = strips.direction @ outward
        free = ((turn > 0.95) & loose[:, 0]) | ((turn < -0.95) & loose[:, 1])
        # Plating at the stub's own root is as near as the stub is short, and is no miss.
        distance[stub] = np.inf
        if degree[root] > 1:
            distance[(distance > 0.7 * stub_m) & ~free] = np.inf
        # Nor is plating that lies beside or behind the end.
        towards = strips.start + along[:, None] * (strips.end - strips.start) - point
        beside = (towards @ outward < -1e-9) & (distance > 2 * outline.snap_m)
        distance[beside] = np.inf
        ahead = (towards @ outward > 0.95 * distance) & (stub_m > _STUB_M)
        # Across the centreline, ends that face each other are the sides of a hatch.
        facing = ahead & free & (point[0] * (point[0] + towards[:, 0]) >= 0)
        snaps = np.select([facing, ahead], [_STRAKE_SNAPS, _SHORTFALL_SNAPS], _NEAR_MISS_SNAPS)
        distance[distance > snaps * outline.snap_m] = np.inf
        other, gap_m = strips.row[distance.argmin()], distance.min()
        if gap_m < np.inf:
            wide = gap_m > _NEAR_MISS_SNAPS * outline.snap_m
            mend = _WIDE_GAP if wide else "Make them meet."
            if (other, row) not in told:
                told.add((row, other))
                yield Fault(
                    FaultKind.STEEL if wide else FaultKind.GAP,
                    f"There is a gap of {gap_m * 1000:.0f} mm between {names[row]} and "
                    f"{names[other]} at {spot(point)}. {mend}",
                    (point[0], point[1]),
                )
        elif closed[row] and stub_m > _STUB_M and not (point[1] > deck_z_m and outward[1] > 0.7):
            yield Fault(
                FaultKind.STEEL,
                f"There is a gap where {names[row]} ends at {spot(point)}. "
                "Add the plate that it meets, or correct its end.",
                (point[0], point[1]),
            )


def _stub(outline: Outline, degree: Ints, strip: int, end: int) -> tuple[list[int], int]:
    """The strips from a free end to the first junction or corner, and the node there."""
    stub, node = [strip], outline.nodes[strip, 1 - end]
    direction = outline.strips.direction
    while degree[node] == 2:
        onward = [at for at in np.argwhere(outline.nodes == node).tolist() if at[0] not in stub]
        if not onward or abs(direction[onward[0][0]] @ direction[stub[-1]]) < 0.85:
            break
        stub.append(onward[0][0])
        node = outline.nodes[onward[0][0], 1 - onward[0][1]]
    return stub, int(node)


def overlaps(outline: Outline, names: Sequence[str]) -> Iterator[Fault]:
    strips = outline.strips
    apart_m = distances((strips.start + strips.end) / 2)
    near = 2 * apart_m < strips.length_m[:, None] + strips.length_m + outline.snap_m
    ones, others = np.nonzero(near & (strips.row[:, None] < strips.row))
    direction, origin = strips.direction[ones], strips.start[ones]
    to_start, to_end = strips.start[others] - origin, strips.end[others] - origin
    off = np.maximum(np.abs(cross(direction, to_start)), np.abs(cross(direction, to_end)))
    along = np.stack([(direction * to_start).sum(axis=1), (direction * to_end).sum(axis=1)])
    shared = np.ptp(np.clip(along, 0, strips.length_m[ones]), axis=0)
    lengths: dict[tuple[int, int], float] = {}
    middles: dict[tuple[int, int], Floats] = {}
    for at in np.flatnonzero(off <= outline.snap_m / 2).tolist():
        pair = strips.row[ones[at]], strips.row[others[at]]
        lengths[pair] = lengths.get(pair, 0.0) + shared[at]
        if shared[at] > 0:
            reach_m = np.clip(along[:, at], 0, strips.length_m[ones[at]]).mean()
            middles[pair] = origin[at] + reach_m * direction[at]
    for (one, other), length_m in lengths.items():
        if length_m > outline.snap_m:
            yield Fault(
                FaultKind.STEEL,
                f"{names[one]} and {names[other]} overlap by {length_m * 1000:.0f} mm, so that "
                "steel counts twice. End one where the other starts.",
                (middles[one, other][0], middles[one, other][1]),
            )


def misplaced_stiffeners(
    outline: Outline, names: Sequence[str], feet: Floats, direction: Floats
) -> Iterator[Fault]:
    """`names`, `feet` and `direction` have one entry a stiffener."""
    for at in np.flatnonzero(outline.foot_nodes < 0).tolist():
        away_m = outline.strips.nearest(feet[at][None])[1].min()
        yield Fault(
            FaultKind.FLOATING,
            f"{names[at]} is floating: its foot at {spot(feet[at])} is {away_m * 1000:.0f} mm from "
            "the nearest plate. Put point 1 on a plate.",
            (feet[at, 0], feet[at, 1]),
        )
    together = distances(feet) <= outline.snap_m
    for one, other in np.argwhere(np.triu(together & (direction @ direction.T > 0.9), 1)).tolist():
        yield Fault(
            FaultKind.STEEL,
            f"{names[one]} and {names[other]} overlap at {spot(feet[one])}, so that steel counts "
            "twice. Move or remove one.",
            (feet[one, 0], feet[one, 1]),
        )
    along = np.abs(direction @ outline.strips.direction.T) > 0.98
    for at, hosts in enumerate(outline.hosts):
        if len(hosts) > 1 and along[at, hosts].all():
            yield Fault(
                FaultKind.FLOATING,
                f"The web of {names[at]} lies along its plate. Put point 2 off the plate.",
            )
