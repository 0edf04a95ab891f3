"""Precedence, marks, the working, and what must hold for any ship."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.rules import mixed_ship
from monitor.rules import INPUTS, MEMBER_RULES, VERDICT, explain, judge, review
from monitor.vocabulary import tables
from monitor.vocabulary.ships import Design, Particulars
from monitor.vocabulary.terms import STATUS_WORDS, Category, Part, SpaceType
from tests.rules.ships import (
    BAND,
    CSR,
    NO_LIMIT,
    NOT_GAUGED,
    OK,
    RENEW,
    between,
    design,
    statuses,
    steps,
    verdict,
    verdicts,
)

RENEWAL, LOSS, ADDITION = (
    {"given_renewal_mm": 16.0},
    {"max_loss_pct": 15.0},
    {"given_addition_mm": 2.0},
)
RULE_SETS = ["", "gross", "csr", "csr-bc", "csr-ot"]


@pytest.mark.parametrize(
    ("rule_set", "figures", "renewal_mm", "top_mm", "band_rule"),
    [
        ("", RENEWAL, 16, 16.5, "CSR"),
        ("", ADDITION, 18, 18.5, "CSR"),
        ("", LOSS, 17, 17.75, "gross"),
        ("", RENEWAL | LOSS, 16, 16.5, "CSR"),
        ("", LOSS | ADDITION, 18, 18.5, "CSR"),
        ("", {"max_loss_mm": 1.0} | ADDITION, 19, 19.25, "gross"),
        ("", {"max_loss_mm": 1.0} | LOSS, 16, 17, "gross"),
        ("", RENEWAL | {"rule": "gross"}, 16, 17, "gross"),
        ("gross", RENEWAL, 16, 17, "gross"),
        ("gross", ADDITION, 18, 18.5, "gross"),
        ("gross", RENEWAL | {"given_substantial_mm": 17.2}, 16, 17.2, "gross"),
        ("csr", LOSS, 17, 17.5, "CSR"),
        ("csr-bc", RENEWAL | ADDITION, 16, 16.5, "CSR"),
        ("csr-ot", ADDITION | {"voluntary_mm": 1.0}, 17, 17.5, "CSR"),
    ],
)
def test_stated_figures_on_a_20_mm_plate(rule_set, figures, renewal_mm, top_mm, band_rule):
    part, ship = {"as_built_mm": 20.0, **figures}, {"rule_set": rule_set}
    found = verdict(part, ship, renewal_mm)
    assert found[["band_rule", "margin_mm", "allowance_used"]].tolist() == [band_rule, 0, 1]
    figures = (renewal_mm - 0.01, renewal_mm, top_mm - 0.01, top_mm, np.nan)
    assert statuses(part, ship, *figures) == [RENEW, BAND, BAND, OK, NOT_GAUGED]


def test_the_lowest_figure_decides():
    ship = design({"as_built_mm": 19.4, "given_addition_mm": 3.5, "limits_from_report": True})
    found = verdicts(ship, 18.0, lowest_mm=15.8).iloc[0]
    assert found[["status", "margin_mm", "limit_source"]].tolist() == [
        RENEW,
        -0.1,
        "gauging report",
    ]


def test_a_limit_without_an_as_built_thickness():
    assert statuses(RENEWAL, CSR, 15.9, 16.4, 16.5) == [RENEW, BAND, OK]
    assert statuses(RENEWAL, {"rule_set": "gross"}, 15.9, 19.0) == [RENEW, NO_LIMIT]
    assert "As-built (mm)" in verdict(LOSS, None, 19.0)["note"]


@pytest.mark.parametrize("figures", [{}, {"given_addition_mm": 20.0}, {"max_loss_pct": 100.0}])
def test_no_usable_limit_is_no_pass(figures):
    found = verdict({"as_built_mm": 20.0, **figures}, None, 20.0)
    assert found[["status", "rule", "limit_source"]].tolist() == [NO_LIMIT, "", ""]
    assert found["note"]


def test_a_mark_worsens_a_verdict_and_never_improves_it():
    found = verdicts(
        design(*[{"as_built_mm": 20.0, **RENEWAL}] * 4),
        [19.0, np.nan, 19.0, 15.0],
        mark=["to renew", "holed", "", "renewed"],
        basis=["gauging", "", "renewal", "gauging"],
        renewed_mm=[np.nan, np.nan, 19.0, np.nan],
    )
    assert found["status"].tolist() == [RENEW, RENEW, OK, RENEW]
    assert "below the least repair thickness of 20 mm" in found["note"].iloc[2]


def test_the_working_shows_formula_numbers_and_clause():
    part = between("longitudinal", "ballast tank", "", 11.0, top_3_m=True, part="web")
    found = {s.name: s for s in steps(design(part | {"profile": "T 400x11+150x18"}, ship=CSR), 7.2)}
    assert found["Corrosion addition by rule"].numbers == "Roundup0.5(1.7 + 1.7) + 0.5"
    assert found["Corrosion addition by rule"].clause.endswith("(unchecked)")
    assert (found["Renewal thickness"].numbers, found["Margin"].result) == ("11 - 4", "0.2 mm")
    assert found["Net section area"].result == "49.00 cm2"  # 400 x 7 + 150 x 14
    assert found["Verdict"].result == "Substantial corrosion"


def test_braces_in_a_users_text_stay_text():
    assert "'{x}'" in steps(design({"rule": "{x}", "as_built_mm": 9.0}))[-1].result


def test_a_ship_with_no_parts():
    ship = Design(Particulars(rule_set="csr"), tables.table(tables.DESIGN_PARTS))
    found = judge(ship, tables.table(tables.CONDITION), tables.table(tables.DEFECTS))
    assert (list(found), len(found), review(ship)) == (list(VERDICT), 0, [])


def test_input_keys_are_distinct():
    assert len({each.key for each in INPUTS}) == len(INPUTS)


def random_fields(random, scope):
    def value(each):
        if each.kind is float:
            return float(random.uniform(each.low, min(each.high, each.low + 30)))
        return str(random.choice(each.choices or (["yes", "no"] if each.kind is bool else ["M1"])))

    chosen = [each for each in INPUTS if each.scope == scope and random.random() < 0.5]
    return {each.key: value(each) for each in chosen}


@pytest.mark.parametrize("rule_set", RULE_SETS)
def test_any_mixture_of_inputs_is_judged_and_no_unknown_passes(rule_set):
    random = np.random.default_rng(RULE_SETS.index(rule_set))
    words = {
        "category": ["", *Category],
        "space_1": ["", *SpaceType],
        "space_2": ["", *SpaceType],
        "part": list(Part),
        "rule": ["", "", *MEMBER_RULES],
        "profile": ["", "FB 200x12", "HP 240x11", "T 400x11+150x18"],
        "grade": ["", "A", "DH36"],
    }
    parts = [
        {name: str(random.choice(choices)) for name, choices in words.items()}
        | {name: random.uniform(0, 20) for name in tables.SCANTLINGS if random.random() < 0.2}
        | {"frame_from": random.integers(5), "as_built_mm": random.choice([np.nan, 12, 20])}
        | random_fields(random, "member")
        for _ in range(300)
    ]
    particulars = {"rule_set": rule_set, "wastage_table": "abs", "rule_length_m": 200.0}
    ship = design(*parts, ship=particulars | random_fields(random, "ship"))
    lowest_mm = random.uniform(5, 20, len(parts))
    found = verdicts(ship, lowest_mm)
    assert ((found["status"] == OK) <= (lowest_mm >= found["substantial_mm"])).all()
    assert ((lowest_mm < found["renewal_mm"]) <= (found["status"] == RENEW)).all()
    assert ((found["status"] == NO_LIMIT) <= (found["note"] != "")).all()


@pytest.fixture(scope="module", params=RULE_SETS)
def mixed(request):
    ship, condition, defects = mixed_ship(600, request.param)
    return ship, condition, defects, judge(ship, condition, defects)


def test_types_and_unknowns(mixed):
    _, condition, _, found = mixed
    pd.testing.assert_frame_equal(found, tables.table(VERDICT, found))
    passed = found[found["status"] == OK]
    assert len(passed) > 100
    assert (condition["lowest_mm"][passed.index] >= passed["substantial_mm"]).all()
    assert (passed["rule"] != "").all()
    assert (found["note"][found["status"] == NO_LIMIT] != "").all()


def test_the_order_of_parts_does_not_matter(mixed):
    ship, condition, defects, found = mixed
    shuffled = replace(ship, parts=ship.parts.sample(frac=1, random_state=1))
    pd.testing.assert_frame_equal(judge(shuffled, condition, defects).sort_index(), found)


def test_the_working_ends_in_the_verdict(mixed):
    ship, condition, defects, found = mixed
    for part_id in found.drop_duplicates(["band_rule", "defect_status"]).index[:12]:
        working = {step.name: step for step in explain(ship, condition, defects, part_id)}
        assert working["Verdict"].result == STATUS_WORDS[found["status"][part_id]]
        assert working["Verdict"].clause == found["rule"][part_id]


def test_the_band_rule_and_figures_alone_give_the_same_verdicts(mixed):
    ship, condition, defects, found = mixed
    kept = ["member_id", "member", "side", "part", "profile", "as_built_mm", "voluntary_mm"]
    parts = ship.parts[kept].assign(
        rule=found["band_rule"],
        given_renewal_mm=found["renewal_mm"],
        given_substantial_mm=found["substantial_mm"],
    )
    # Only the ship's rule set tells that CSR-BC's limit for side structure covers edges.
    bare = Particulars(rule_set="csr-bc" * (ship.particulars.rule_set == "csr-bc"))
    again = judge(Design(bare, tables.table(tables.DESIGN_PARTS, parts)), condition, defects)
    same = ["status", "defect_status", "renewal_mm", "substantial_mm", "margin_mm"]
    pd.testing.assert_frame_equal(again[same], found[same])
