"""A box barge, 40 x 10 x 4 m, small enough to work out by hand."""

from monitor.hull import columns as c
from monitor.hull.model import Model
from monitor.reports.model_sheets import model_table
from tests.support import workbook

PANELS = ["Panel", "From corner", "To corner", "Category", "Space 1", "Space 2", "As-built (mm)"]
SHEETS = {
    "Ship": [["Name", "Box"], ["Rule set", "gross"], ["Wastage table", "abs"], ["Depth (m)", 4]],
    "Frames": [["Frame from", "Frame to", "Spacing (mm)"], [0, 20, 500], [20, 50, 1000]],
    "Spaces": [
        ["Space", "Type", "Frame from", "Frame to"],
        ["No.1 tank", "void", 30, 50],
        ["No.2 tank", "ballast tank", 0, 30],
    ],
    "Sections": [["Section", "Frame", "Frame from", "Frame to", "Span (m)"], ["Mid", 32, 0, 50, 2]],
    "Corners": [
        ["Corner", "y (m)", "z (m)"],
        *(["Keel", 0, 0], ["Chine", 5, 0], ["Edge", 5, 4], ["Crown", 0, 4]),
    ],
    "Panels": [
        PANELS,
        ["Bottom", "Keel", "Chine", "bottom plating", "Tank", "Sea", 12],
        ["Side", "Chine", "Edge", "side shell", "Tank", "Sea", 10],
        ["Deck", "Crown", "Edge", "deck plating", "Tank", "Atmosphere", 8],
    ],
    "Strakes": [
        ["Panel", "Strake", "Breadth (m)", "As-built (mm)", "Butts", "Frame from", "Frame to"],
        ["Bottom", "A", 2, None, "10, 30, 40"],
        ["Bottom", "B", None, 11],
        ["Bottom", "A", None, 14, None, 40, 50],
    ],
    "Stiffeners": [["Panel", "Run", "Profile"], ["Deck", "4 at 1000 mm", "FB 100x10"]],
    "Transverses": [
        ["Transverse", "At frames", "Outline", "As-built (mm)", "Category", "Space 1"],
        ["Web", "every fourth frame from 22 to 34", "Keel, Chine, Edge", 9, "web frame", "Tank"],
    ],
}


def barge(**sheets):
    return workbook("box.xlsx", **(SHEETS | sheets))


def model(**sheets):
    tables = {title: rows for title, rows in (SHEETS | sheets).items() if title != "Ship"}
    return Model(
        {
            title: tuple(
                {key: cell for key, cell in zip(head, row, strict=False) if cell is not None}
                for row in rows
            )
            for title, (head, *rows) in tables.items()
        }
    )


def checked(shape):
    """A starting shape with its guesses accepted, and scantlings throughout."""
    for table in c.TABLES:
        rows = [{**row, "To check": None} for row in shape[table]]
        for row in rows:
            if table is c.STIFFENERS or row.get("Outline", ",,").count(",") == 1:
                row.setdefault("Profile", "FB 200x12")
            elif table in (c.PANELS, c.TRANSVERSES):
                row.setdefault("As-built (mm)", 12)
        shape = shape.with_rows(table, rows)
    return shape


def sheets_of(model):
    tables = {it.title: model_table(model, it) for it in c.TABLES}
    return {
        title: [list(rows), *rows.astype(object).where(rows.notna(), None).to_numpy().tolist()]
        for title, rows in tables.items()
    }
