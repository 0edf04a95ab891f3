"""The hull girder of a non-CSR bulk carrier with one hold flooded: UR S17.

The checks are those of UR S11, under other loads.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from monitor.girder import inputs
from monitor.girder.analysis import Analysis
from monitor.girder.checks import Check
from monitor.girder.loads import HOG, SAG, LoadRule, Loads, section_loads
from monitor.rules import citations
from monitor.vocabulary.clauses import Clause

FLOODED = Clause(citations.S17, "S17.4")
WAVE_SHARE = 0.8
_GIVEN = (inputs.FLOODED_HOG, inputs.FLOODED_SAG, inputs.FLOODED_SHEAR)
_INTACT_LABELS = ("SWBM hog (kNm)", "SWBM sag (kNm)", "SWSF (kN)")


def flooded_loads(intact: Loads, *, hog_knm: float, sag_knm: float, shear_kn: float) -> Loads:
    """S17.2.2: the still-water loads when flooded, with 80% of the wave loads."""
    return replace(
        intact,
        still_knm={HOG: abs(hog_knm), SAG: abs(sag_knm)},
        still_shear_kn=abs(shear_kn),
        wave_knm={way: WAVE_SHARE * knm for way, knm in intact.wave_knm.items()},
        wave_shear_kn=WAVE_SHARE * intact.wave_shear_kn,
    )


@dataclass(frozen=True, eq=False)
class _Flooded(Analysis):
    @cached_property
    def loads(self) -> Loads:
        station = self.model.station
        hog_knm, sag_knm, shear_kn = (each.number(station.inputs) for each in _GIVEN)
        intact = section_loads(self.model.ship, station)
        return flooded_loads(intact, hog_knm=hog_knm, sag_knm=sag_knm, shear_kn=shear_kn)


def flooded(state: Analysis) -> Analysis | None:
    """The same steel under those loads, if the section gives any of them."""
    given = any(math.isfinite(each.number(state.model.station.inputs)) for each in _GIVEN)
    if not given or state.loads.rule is not LoadRule.S11:
        return None
    return _Flooded(state.model, state.thickness_mm, state.measured)


def as_flooded(check: Check) -> Check:
    """A check on a flooded state, under its own name, clause and inputs."""

    def asking(text: str) -> str:
        for intact, own in zip(_INTACT_LABELS, _GIVEN, strict=True):
            text = text.replace(intact, own.label)
        return text

    return replace(
        check,
        name=f"{check.name} when flooded",
        rule=f"{FLOODED}; {check.rule}",
        note=asking(check.note),
        reason=asking(check.reason),
    )
