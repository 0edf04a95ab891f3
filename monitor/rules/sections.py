"""Stiffener sections, net of corrosion."""

from dataclasses import replace

import numpy as np

from monitor.vocabulary.arrays import Floats, settled
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.profiles import Profile

NET_SECTION = Clause("IACS CSR-BC", "Ch 3 Sec 2 [3.1.4]")


def net_profile(
    profile: Profile, web_less_mm: float, flange_less_mm: float | None = None
) -> Profile:
    """Under `NET_SECTION`: each element is thinner by its voluntary and corrosion additions.

    A bulb flat is already its equivalent angle. The flange loses as much as the web unless told.
    """
    less_mm = web_less_mm if flange_less_mm is None else flange_less_mm
    web_mm, flange_mm = np.maximum(
        settled([profile.web_mm - web_less_mm, profile.flange_mm - less_mm]), 0.0
    )
    return replace(profile, web_mm=float(web_mm), flange_mm=float(flange_mm))


def section_modulus_cm3(
    *,
    plate_breadth_mm: Floats,
    plate_mm: Floats,
    web_height_mm: Floats,
    web_mm: Floats,
    flange_breadth_mm: Floats,
    flange_mm: Floats,
) -> Floats:
    """The lesser modulus of a stiffener with its plating, about an axis parallel to the plating."""
    heights = np.array([plate_mm, web_height_mm, flange_mm])
    areas = np.array([plate_breadth_mm, web_mm, flange_breadth_mm]) * heights
    centres = heights.cumsum(axis=0) - heights / 2
    axis = (areas * centres).sum(axis=0) / areas.sum(axis=0)
    inertia = (areas * (heights**2 / 12 + (centres - axis) ** 2)).sum(axis=0)
    return np.asarray(inertia / np.maximum(axis, heights.sum(axis=0) - axis) / 1000)
