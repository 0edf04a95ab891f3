"""No input of the rules has a heading that a workbook reads as something else."""

from monitor import rules
from monitor.rules.holds import inputs as holds
from monitor.rules.scantlings import inputs as scantlings
from monitor.usecases.assess.assessment import assess
from monitor.vocabulary.inputs import Scope
from tests.small_ship import NAME, ship_file
from tests.support import import_ship

INPUTS = (*rules.INPUTS, *holds.INPUTS, *scantlings.INPUTS)


def some_value(wanted):
    if wanted.kind is bool:
        return True
    if wanted.kind is str:
        return wanted.choices[0] if wanted.choices else "A"
    return wanted.low + 1


def test_every_input_comes_through_a_ship_workbook(session):
    def cells(scope):
        return {each.label: some_value(each) for each in INPUTS if each.scope == scope}

    member = {"Member": "A", "Side": "P", "As-built (mm)": 20, **cells(Scope.MEMBER)}
    space = {"Space": "Tank", "Type": "void", **cells(Scope.SPACE)}
    import_ship(session, ship_file([member], cells(Scope.SHIP), Spaces=[space]))
    design = assess(session, NAME).design
    stored = design.particulars.inputs | design.parts["inputs"].iloc[0] | design.spaces["inputs"][0]
    assert {each.key: stored.get(each.key) for each in INPUTS} == {
        each.key: some_value(each) for each in INPUTS
    }
