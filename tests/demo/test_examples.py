from pathlib import Path

from python_calamine import CalamineWorkbook

import importers
from hullmargin.demo import examples
from monitor.usecases.inputs import SIMULATED
from monitor.usecases.intake.survey import import_survey

FOLDER = Path(__file__).parents[2] / "examples"


def cells(path):
    if path.suffix == ".csv":
        return path.read_text().splitlines()
    with CalamineWorkbook.from_path(str(path)) as book:
        return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_the_examples_are_what_the_generator_writes(tmp_path):
    """If not, run `python -m hullmargin.demo.examples`."""
    examples.write(tmp_path)
    readme = (FOLDER / "README.md").read_text()
    for name in examples.FILES:
        assert cells(FOLDER / name) == cells(tmp_path / name), name
        assert f"`{name}`" in readme


def test_a_ship_made_from_the_example_report_is_stamped_as_simulated(new_session):
    session = new_session("sqlite")
    import_survey(session, [importers.read_survey(importers.load(FOLDER / "tm-forms.xlsx"))])
    assert SIMULATED.of(session.facts("Example Handy").particulars.inputs)
