from pathlib import Path

from python_calamine import CalamineWorkbook

from hullmargin.demo import examples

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
