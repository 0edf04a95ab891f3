"""The members that ClassNK 32.3.1-1 has checked, and the warping stresses given for them."""

from dataclasses import dataclass

import numpy as np

from monitor.girder.buckling.layout import given_by_member
from monitor.girder.model import SectionModel
from monitor.girder.torsion import inputs
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.terms import Category, Side

_UPPER = (Category.HATCH_COAMING, Category.DECK, Category.SHEER_STRAKE)
_LOWER = (Category.KEEL, Category.BOTTOM, Category.BILGE)
_NEAR_M = 0.05


@dataclass(frozen=True)
class Assessed:
    """One entry a drawn member. A longitudinal follows its plate."""

    upper: Bools
    lower: Bools
    warping_mpa: Floats  # (4, members), as `inputs.WARPING`; NaN where blank

    @property
    def wanted(self) -> Bools:
        return self.upper | self.lower

    @property
    def given(self) -> Bools:
        return np.asarray(~np.isnan(self.warping_mpa).any(axis=0))


def assessed(model: SectionModel) -> Assessed:
    members, plate = model.members, _plate_rows(model)
    # Whatever reaches the deck, which takes in the topmost strake of an inner hull.
    low_m, top_m = np.sort(members[["z1_m", "z2_m"]].to_numpy(dtype=np.float64)).T
    upper = members["category"].isin(_UPPER).to_numpy() | (top_m > model.deck_z_m - _NEAR_M)
    lower = (members["category"].isin(_LOWER) | (members["flange"] == "bottom")).to_numpy()
    lower = lower | ((members["radius_m"] > 0).to_numpy() & (low_m < _NEAR_M))  # an unnamed bilge
    stresses = np.array([given_by_member(model, one) for one in inputs.WARPING])
    stresses = np.where(_mirrored(model, stresses), -stresses, stresses)
    stresses = np.where(np.isnan(stresses).all(axis=0), stresses[:, plate], stresses)
    carries = members["continuous"].to_numpy()
    return Assessed(upper[plate] & carries, (lower & ~upper)[plate] & carries, stresses)


def _plate_rows(model: SectionModel) -> Ints:
    """Each plate's own row, and for a longitudinal that of the plate it stands on."""
    rows = np.arange(len(model.members))
    for row, hosts in zip(model.stiffeners.row, model.outline.hosts, strict=True):
        rows[row] = model.outline.strips.row[hosts[0]] if hosts else row
    return rows


def _mirrored(model: SectionModel, stresses: Floats) -> Bools:
    """Starboard members that repeat their port twin's stresses, as a P/S row makes them.

    Torsion warps the two sides in opposite senses, so they cannot truly be alike.
    """
    keys = list(zip(model.members["member"], map(tuple, np.nan_to_num(stresses).T), strict=True))
    sides = model.members["side"].tolist()
    port = {key for key, side in zip(keys, sides, strict=True) if side == Side.PORT}
    twins = zip(keys, sides, strict=True)
    return np.array([side == Side.STARBOARD and key in port for key, side in twins])
