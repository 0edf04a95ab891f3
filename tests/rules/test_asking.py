"""A missing input is named, with its sheet and its choices."""

import pytest

from monitor.rules import INPUTS
from monitor.rules.asking import ask
from tests.rules.ships import CAPE, between, verdict

ABS = {"rule_set": "gross", "wastage_table": "abs-ii"}


def test_a_question_is_put_in_plain_words():
    assert verdict(between("topside plating", "void"), ABS)["note"] == (
        "The limit needs more input. On the Members sheet, give 'Which strake' (where the plate "
        "lies among the strakes of its bulkhead, tank or deck: top, bottom, outermost or other)."
    )


def test_only_the_categories_that_the_table_lists_are_offered():
    note = verdict(between("sea chest", "void"), {**ABS, "wastage_table": "bv"})["note"]
    assert "give 'Category' (keel plating, bottom plating, " in note
    assert "hopper plating" not in note


def test_each_sheet_has_its_own_sentence():
    ship = {**CAPE, "rule_set": "csr-bc", "notation": ""}
    note = verdict(between("inner bottom", "dry bulk hold", "ballast tank"), ship)["note"]
    assert "On the Spaces sheet, give 'Wooden ceiling' for its Space 1 (" in note
    assert "On the Ship sheet, give 'Notation' (BC-A, BC-B or BC-C)" in note


@pytest.mark.parametrize("wanted", [each for each in INPUTS if each.choices or each.kind is bool])
def test_every_question_lists_its_choices(wanted):
    answers = str(ask(wanted)).rpartition(": ")[2]
    assert all(choice in answers for choice in wanted.choices or ("yes", "no"))
