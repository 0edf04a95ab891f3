"""What the sections of a ship model come to, beside her approved drawings."""

from dataclasses import dataclass

import pandas as pd

from monitor.girder import section_models, section_properties
from monitor.girder.faults import Fault
from monitor.hull import columns as c
from monitor.hull.model import Model
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Problem, Severity
from monitor.vocabulary.ships import Design
from monitor.vocabulary.tables import NUMBER, TEXT, Columns, table

CLOSE_PCT = 2.0  # our own allowance for a model that is drawn on moulded lines
MODULI: Columns = {
    "section": TEXT,
    "flange": TEXT,
    "model_m3": NUMBER,
    "approved_m3": NUMBER,
    "difference_pct": NUMBER,
}


@dataclass(frozen=True)
class ModelCheck:
    moduli: pd.DataFrame  # MODULI, as built
    faults: dict[str, tuple[Fault, ...]]  # gaps and overlaps, by section

    @property
    def warnings(self) -> list[Problem]:
        apart = self.moduli[self.moduli.difference_pct.abs() > CLOSE_PCT]
        return [
            Problem(
                f"Section {row['section']}: the modulus at {row['flange']} is "
                f"{row['model_m3']:.3f} m3, which is {row['difference_pct']:+.1f}% from the "
                f"approved {row['approved_m3']:g} m3. Look for steel that is missing, counted "
                "twice or mistyped.",
                severity=Severity.WARNING,
            )
            for row in apart.to_dict("records")
        ]


def gives_approved(model: Model) -> bool:
    approved = (c.APPROVED_DECK.heading, c.APPROVED_BOTTOM.heading)
    return any(heading in row for row in model[c.SECTIONS] for heading in approved)


def check_model(design: Design, model: Model) -> ModelCheck:
    given = {name_key(str(row.get(c.SECTION.heading, ""))): row for row in model[c.SECTIONS]}
    rows, faults = [], {}
    for section in section_models(design):
        faults[section.name] = tuple(section.faults)
        built = section_properties(section, section.as_built_mm)
        for flange, column in (("deck", c.APPROVED_DECK), ("bottom", c.APPROVED_BOTTOM)):
            own_m3 = float(built.modulus_m3(flange)[0])
            approved_m3 = float(given.get(name_key(section.name), {}).get(column.heading, "nan"))
            rows.append(
                (section.name, flange, own_m3, approved_m3, 100 * (own_m3 / approved_m3 - 1))
            )
    return ModelCheck(table(MODULI, pd.DataFrame(rows, columns=list(MODULI))), faults)
