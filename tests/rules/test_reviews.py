from monitor.rules import review
from monitor.vocabulary.problems import errors
from tests.rules.ships import CSR, NO_LIMIT, between, design, verdicts

PLATE = {"as_built_mm": 10.0, "max_loss_pct": 20.0}


def test_a_complete_design_has_no_problems():
    assert review(design(PLATE, between("floor", "ballast tank"), ship=CSR)) == []


def test_an_unknown_rule_is_an_error_and_never_a_pass():
    ship = design({**PLATE, "rule": "S13"})
    (error,) = errors(review(ship))
    assert "M0: Rule is 'S13'" in error.message
    assert "S31" in error.message
    assert verdicts(ship, 10.0)["status"].tolist() == [NO_LIMIT]


def test_an_unknown_table_is_an_error_unless_the_ship_brings_it():
    ship = {"wastage_table": "DNV"}
    (error,) = errors(review(design(PLATE, ship=ship)))
    assert "classnk" in error.message
    own = [{"purpose": "class", "category": "floor", "max_loss_pct": 20.0}]
    assert review(design(PLATE, ship=ship, wastage=own)) == []


def test_like_warnings_are_grouped():
    open_ = between("longitudinal", "ballast tank")
    drawn = between("floor", "ballast tank", given_addition_mm=4.0)
    assert [problem.message for problem in review(design(*[open_] * 5, drawn, ship=CSR))] == [
        "M0, M1, M2 and 2 more: The limit needs more input. On the Members sheet, give 'Top 3 m' "
        "(whether it reaches within 3 m of a tank top that is the weather deck: yes or no).",
        "M5: The corrosion addition from the drawings, 4 mm, is used; the rule table gives 3 mm.",
    ]


def test_doubts_about_the_choice_of_rule():
    ship = {"rule_set": "gross", "ship_type": "bulk carrier", "wastage_table": "bv"}
    bulkhead = {**PLATE, "category": "corrugated bulkhead", "attached_plate": "Nothing"}
    found = " ".join(problem.message for problem in review(design(bulkhead, ship=ship)))
    assert "general cargo ships" in found
    assert "S18 or S19" in found
    assert "names no plate" in found


def test_a_misspelt_category_in_the_ships_own_table_is_pointed_out():
    own = [
        {"purpose": "class", "category": category, "max_loss_pct": 15.0}
        for category in ("Botom plating", "floor", "Pillar")
    ]
    (warning,) = review(design({**PLATE, "category": "pillar"}, wastage=own))
    assert "'Botom plating'" in warning.message
