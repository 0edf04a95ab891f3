"""A simulated bulk carrier whose whole cargo length comes from a ship model."""

from datetime import date

import numpy as np

import importers
from hullmargin.demo.workbooks import Rows, headed, workbook
from monitor.hull import columns as c
from monitor.hull.dimensions import Form
from monitor.hull.shapes import starting_shape
from monitor.usecases.intake.ship import import_ship
from monitor.usecases.intake.survey import import_survey
from monitor.usecases.session import Session

NAME = "Modelled Simulated"
_DIMENSIONS = {
    "Breadth (m)": 45,
    "Depth (m)": 24.7,
    "Frame spacing (mm)": 850,
    "Bulkheads at frames": "every 30 from 25 to 325",
}


def load(session: Session) -> int:
    """With one survey of every part. Returns the number of parts: about 10,000."""
    shape = starting_shape(Form.BULK_CARRIER, _DIMENSIONS)
    lines = {"Name": NAME, "Simulated": "yes", "Delivery date": date(2008, 5, 20)}
    sheets: dict[str, Rows] = {"Ship": [list(line) for line in lines.items()]}
    for table in c.TABLES[:-1]:
        rows = [{**row, c.TO_CHECK.heading: None} for row in shape[table]]
        for row in rows if table in (c.PANELS, c.STIFFENERS, c.TRANSVERSES) else ():
            bar = table is c.STIFFENERS or row[c.CATEGORY.heading] == "hold frame"
            row |= {"Profile": "T 400x12+150x20"} if bar else {"As-built (mm)": 20}
            row |= {"Max diminution": "20%", "Butts": "every 15" * (table is not c.TRANSVERSES)}
        if rows:
            sheets[table.title] = headed(rows)
    import_ship(session, importers.read_ship(workbook("model.xlsx", sheets)))

    parts = session.facts(NAME).parts
    loss = np.random.default_rng(1).gamma(4, 0.016, len(parts))
    gauged = parts[["member", "side", "part"]].assign(mm=(parts.as_built_mm * (1 - loss)).round(1))
    readings = [["Member", "Side", "Part", "Gauged (mm)"], *gauged.to_numpy().tolist()]
    survey = importers.read_survey(workbook("survey.xlsx", {"Readings": readings}))
    import_survey(session, [survey], ship=NAME, on=date(2026, 4, 14))
    return len(parts)
