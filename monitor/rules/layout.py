"""Where members lie, as far as the sections' geometry shows it."""

from functools import cached_property

import numpy as np
import pandas as pd

from monitor.rules import inputs
from monitor.rules.steel import Steel, first_known, only
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled
from monitor.vocabulary.inputs import CONTINUOUS
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Category, Part, Side

TOUCHING_M = 0.05
# How a member that is drawn in several sections is summed up: towards the harsher position.
_PLACES = {
    "low_m": "min",
    "high_m": "max",
    "below_deck_m": "min",  # its highest point, measured down from the deck above it
    "above_topside_m": "min",  # its lowest point, measured up from the topside tank's foot
    "slope_deg": "min",
    "strake": "min",  # among the choices of `inputs.STRAKE`
    "plate_row": "first",
    "continuous": "max",
}
_STRAKES = inputs.STRAKE.choices
_WITH_STRAKES = (Category.LONGITUDINAL_BULKHEAD, Category.INNER_HULL, Category.TOPSIDE)


class Layout:
    """Each place is NaN for a part that is in no section, and shares no position."""

    def __init__(self, steel: Steel) -> None:
        self.steel = steel

    def place(self, name: str) -> Floats:
        places, rows = self._places
        return np.append(settled(places[name]), np.nan)[rows]

    @cached_property
    def plate_row(self) -> Ints:
        """The row of the plate that each stiffener stands on, or -1."""
        named = self.steel.choice(inputs.ATTACHED_PLATE)
        given = ~named.isin("")
        rows = only(~given, self.place("plate_row"))
        if given.any():
            plates = self._plates_by_name()
            sides = self.steel.words("side").texts[given]
            rows[given] = [
                next((plates[key, s] for s in (side, Side.CENTRE, "") if (key, s) in plates), -1)
                for key, side in zip(named.reworded(name_key).texts[given], sides, strict=True)
            ]
        return first_known(rows, -1).astype(np.int64)

    def of_plate(self, values: Floats | Bools) -> Floats:
        """The attached plate's value; NaN where that plate is not known."""
        return only(self.plate_row >= 0, values[self.plate_row])

    def _plates_by_name(self) -> dict[tuple[str, str], int]:
        rows = np.flatnonzero(self.steel.words("part").isin(Part.PLATE))
        plates = self.steel.parts.iloc[rows]
        listed = zip(plates["member"].tolist(), plates["side"].tolist(), rows.tolist(), strict=True)
        return {(name_key(name), side): row for name, side, row in listed}

    @cached_property
    def _places(self) -> tuple[pd.DataFrame, Ints]:
        """A row for each member that is drawn, and each part's row in it."""
        steel, geometry = self.steel, self.steel.design.geometry
        drawn_rows = np.flatnonzero(np.isin(steel.member_id, geometry["member_id"]))
        if not len(drawn_rows):
            return pd.DataFrame(columns=list(_PLACES)), np.full(steel.count, -1)
        members, first = np.unique(steel.member_id[drawn_rows], return_index=True)
        geometry = geometry[geometry["member_id"].isin(members)]
        rows = drawn_rows[first][np.searchsorted(members, geometry["member_id"])]
        ends = geometry[["y1_m", "z1_m", "y2_m", "z2_m"]].to_numpy(dtype=np.float64)
        category = steel.category.texts[rows]
        plate = steel.words("part").isin(Part.PLATE)[rows]
        found = np.empty((len(rows), len(_PLACES)))
        found[:, -1] = [CONTINUOUS.number(given) != 0 for given in geometry["inputs"]]
        sections = pd.factorize(geometry["section"])[0]
        for section in np.unique(sections):
            at = sections == section
            found[at, :-1] = _section_places(ends[at], category[at], plate[at], rows[at])
        places = pd.DataFrame(found, columns=list(_PLACES))
        places = places.groupby(steel.member_id[rows]).agg(_PLACES)
        own_rows = places.index.get_indexer(pd.Index(steel.member_id))
        # Another length of a drawn member lies as that does, but on a plate of its own.
        borrowed = self._twin_rows(own_rows)
        rows = np.where((own_rows < 0) & (borrowed >= 0), len(places) + borrowed, own_rows)
        return pd.concat([places, places.assign(plate_row=np.nan)]), rows

    def _twin_rows(self, own_rows: Ints) -> Ints:
        """For each part, the row of the drawn member whose position it is said to share, or -1."""
        named = self.steel.choice(inputs.SAME_POSITION).reworded(name_key)
        drawn = own_rows >= 0
        names = self.steel.parts["member"][drawn].map(name_key)
        by_name = dict(zip(names.tolist(), own_rows[drawn].tolist(), strict=True))
        return np.array([by_name.get(word, -1) for word in named.words], dtype=np.int64)[
            named.codes
        ]


def _section_places(ends: Floats, category: np.ndarray, plate: Bools, rows: Ints) -> Floats:
    start = ends[:, :2]
    # A stiffener takes the position of its foot. Its second point only gives a direction.
    end = np.where(plate[:, None], ends[:, 2:], start)
    y, z = np.abs([start[:, 0], end[:, 0]]), np.array([start[:, 1], end[:, 1]])
    run, rise = np.abs(ends[:, 2:] - start).T
    slope_deg = np.degrees(np.arctan2(rise, run))

    below_deck = np.full(len(rows), np.nan)
    deck = plate & ((category == Category.DECK) | (category == Category.CROSS_DECK))
    if deck.any():
        order = np.argsort(y[:, deck].ravel())
        deck_z = np.interp(y, y[:, deck].ravel()[order], z[:, deck].ravel()[order])
        below_deck = (deck_z - z).min(axis=0)
    topside = plate & (category == Category.TOPSIDE)
    foot_m = z[:, topside].min() if topside.any() else np.nan

    strake = np.full(len(rows), float(_STRAKES.index("other")))
    for kind in (Category.DECK, Category.INNER_BOTTOM):
        among = plate & (category == kind)
        outer = y.max(axis=0) > y[:, among].max(initial=0) - TOUCHING_M
        strake[among & outer] = _STRAKES.index("outermost")
    rising = (end[:, 1] >= start[:, 1])[:, None]
    upper, lower = np.where(rising, end, start), np.where(rising, start, end)
    for kind in _WITH_STRAKES:
        among = plate & (category == kind)
        # The vertical strake at the hatch side does not carry the topside slope on.
        carries_on = among & ((kind != Category.TOPSIDE) | (slope_deg < 80))
        strake[among & ~_meets(lower, upper[among])] = _STRAKES.index("bottom")
        strake[among & ~_meets(upper, lower[carries_on])] = _STRAKES.index("top")

    plate_row = np.full(len(rows), np.nan)
    if plate.any():
        gaps = _distances(start[~plate], start[plate], end[plate])
        plate_row[~plate] = only(gaps.min(axis=1) < TOUCHING_M, rows[plate][gaps.argmin(axis=1)])
    low_m, high_m = z.min(axis=0), z.max(axis=0)
    return np.column_stack(
        [low_m, high_m, below_deck, low_m - foot_m, slope_deg, strake, plate_row]
    )


def _meets(points: Floats, others: Floats) -> Bools:
    gaps = np.linalg.norm(points[:, None] - others[None], axis=2)
    return np.asarray((gaps < TOUCHING_M).any(axis=1))


def _distances(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """From each point to each straight plate."""
    along, offset = ends - starts, points[:, None] - starts[None]
    share = (offset * along).sum(axis=2) / np.maximum((along**2).sum(axis=1), 1e-12)
    return np.asarray(np.linalg.norm(offset - share.clip(0, 1)[..., None] * along, axis=2))
