"""Hull-girder capacity: pure calculations on a ship's sections.

Build each section once with `section_models`. The other functions then take thicknesses of shape
(states, parts), in the order of the model's `part_ids`, and give one result a state.
"""

from monitor.girder.build import review, section_models
from monitor.girder.checks import Check
from monitor.girder.inputs import INPUTS
from monitor.girder.measured import Measured, fill_from_like_members, measured_state
from monitor.girder.model import SectionModel
from monitor.girder.properties import Properties, region_areas_m2, section_properties
from monitor.girder.service import Criterion, service_criteria
from monitor.girder.ultimate import Ultimate, ultimate_moments
from monitor.rules import citations

_SHARED = (
    citations.CSR,
    citations.CSR_BC,
    citations.CSR_OT,
    citations.Z10_4,
    "IACS UR S11A",
    "ClassNK Part C",
)
EDITIONS: dict[str, str] = {
    "IACS UR S4": "Rev.4",
    "IACS UR S5": "Rev.1 Corr.1, 2019",
    "IACS UR S7": "Rev.4, 2010",
    "IACS UR S11": "Rev.10, 2020",
    "IACS UR S35": "2023, Corr.1 2024",
    **{document: citations.EDITIONS[document] for document in _SHARED},
}

__all__ = [
    "EDITIONS",
    "INPUTS",
    "Check",
    "Criterion",
    "Measured",
    "Properties",
    "SectionModel",
    "Ultimate",
    "fill_from_like_members",
    "measured_state",
    "region_areas_m2",
    "review",
    "section_models",
    "section_properties",
    "service_criteria",
    "ultimate_moments",
]
