"""The longitudinal-strength tables of UR Z10."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from monitor.girder.analysis import Analysis
from monitor.girder.annex_criteria import no_class_minimum, with_class_minimum
from monitor.girder.checks import sentences
from monitor.girder.flanges import FlangeArea
from monitor.girder.measured import BY_DOUBLERS, BY_OTHER_SECTIONS, WHOLE_SECTION, straps
from monitor.girder.properties import region_areas_m2, section_properties
from monitor.girder.service import FLANGES, KEPT_SHARE, few_readings, no_readings, required_modulus
from monitor.usecases.assess.girder_results import FLANGE_TABLE, MODULUS_TABLE
from monitor.vocabulary.arrays import Floats, settled
from monitor.vocabulary.tables import table
from monitor.vocabulary.terms import CSR_RULE_SETS, RuleSet


def _at_least(value: float, limit: float, in_doubt: bool = False) -> bool | None:
    share_pct = 100 * value / limit
    met = bool(settled(share_pct) >= 100)
    return None if math.isnan(share_pct) or (met and in_doubt) else met


def _unpatched_mm(state: Analysis) -> Floats:
    return state.thickness_mm - np.where(straps(state.model.parts), 0.0, state.model.doubler_mm)


def _lowest_mm(state: Analysis) -> Floats:
    return state.thickness_mm - (state.measured.spread_mm if state.measured else 0.0)


def flange_areas(state: Analysis) -> list[FlangeArea]:
    model = state.model
    by_region = region_areas_m2(
        model, [model.as_built_mm, state.thickness_mm, _unpatched_mm(state), _lowest_mm(state)]
    )
    areas = []
    for flange in FLANGES:
        region = f"{flange} flange"
        built_m2, now_m2, *leaner_m2 = by_region[region].tolist()
        built_m2 = built_m2 or math.nan
        unknown = math.isnan(built_m2) or no_readings(state.measured, (region,))
        in_doubt = bool(model.steel_in_doubt or few_readings(state.measured, (region,)))
        in_doubt |= not _at_least(min(leaner_m2), KEPT_SHARE * built_m2)
        areas.append(FlangeArea(flange, built_m2, math.nan if unknown else now_m2, in_doubt))
    return areas


def flange_table(section: str, areas: Iterable[FlangeArea]) -> pd.DataFrame:
    rows = [
        {
            "section": section,
            "flange": f"{area.flange.capitalize()} flange",
            "measured_cm2": 1e4 * area.measured_m2,
            "as_built_cm2": 1e4 * area.as_built_m2,
            "diminution_cm2": 1e4 * (area.as_built_m2 - area.measured_m2),
            "diminution_pct": 100 * (1 - area.measured_m2 / area.as_built_m2),
            "within_limit": _at_least(
                area.measured_m2, KEPT_SHARE * area.as_built_m2, area.in_doubt
            ),
        }
        for area in areas
    ]
    return table(FLANGE_TABLE, rows)


def modulus_table(state: Analysis) -> pd.DataFrame:
    model, rows = state.model, []
    for flange in FLANGES:
        by_class = ""
        if model.ship.rule_set == RuleSet.CSR_OT:
            name, missing = "Net50 modulus", ""
            limit_m3 = section_properties(model, model.net50_mm).modulus_m3(flange)[0]
        elif model.ship.rule_set in CSR_RULE_SETS:
            name, missing = "90% of gross offered", ""
            offered = section_properties(model, model.gross_offered_mm)
            limit_m3 = KEPT_SHARE * offered.modulus_m3(flange)[0]
        else:
            name, limit_m3, missing = required_modulus(model, flange)
            name, limit_m3 = with_class_minimum(model, flange, name, limit_m3)
            by_class = no_class_minimum(model)
        blind = no_readings(state.measured, (f"{flange} zone",))
        actual_m3 = math.nan if blind else state.properties.modulus_m3(flange)[0]
        leaner = section_properties(model, [_unpatched_mm(state), _lowest_mm(state)])
        by_patches, by_others = (
            _at_least(actual_m3, limit_m3) and not _at_least(leaner_m3, limit_m3)
            for leaner_m3 in leaner.modulus_m3(flange)
        )
        doubt = sentences(
            few_readings(state.measured, (f"{flange} zone", WHOLE_SECTION)),
            model.steel_in_doubt,
            by_class,
            BY_DOUBLERS * bool(by_patches),
            BY_OTHER_SECTIONS * bool(by_others),
        )
        rows.append(
            {
                "section": model.name,
                "flange": "Upper deck" if flange == "deck" else "Bottom",
                "z_act_cm3": 1e6 * actual_m3,
                "z_limit_cm3": 1e6 * limit_m3,
                "limit_name": name,
                "within_limit": _at_least(actual_m3, limit_m3, bool(doubt)),
                "remarks": sentences(doubt, missing),
            }
        )
    return table(MODULUS_TABLE, rows)
