"""What is not known never reads as a pass, and printed figures add up."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from monitor.reports import pdf
from monitor.reports.blocks import Page
from monitor.reports.condition import ahead, basis, front, steel, strength
from monitor.usecases.assess.assessment import assess_facts
from monitor.vocabulary import facts
from monitor.vocabulary.tables import table
from tests.forecast.assessed import assessed, day, plates
from tests.forecast.boxes import box_ship
from tests.girder.sections import AMIDSHIPS, TANKER, design, tanker
from tests.reports.odd_ship import pages_of


def text_of(blocks):
    return " ".join(pages_of(pdf.as_pdf(Page("Report", "Ship", ""), blocks)))


def thinly_gauged():
    """Of a sound deck 20 m broad, only a strake of 2 m was gauged."""
    ship, surveys = box_ship(0.02)
    for figures in surveys.values():
        figures[1:5] = np.nan
    return assessed(ship, surveys)


def patched():
    """The deck has lost 10.5% by 2025, and doublers make that good."""
    record = assessed(*box_ship(0.14)).facts
    doublers = {"named_id": record.parts.index[:5], "date": day(2025), "thickness_mm": 10.0}
    renewals = table(facts.RENEWALS, pd.DataFrame(doublers).assign(kind="doubler"))
    return assess_facts(replace(record, renewals=renewals))


@pytest.mark.parametrize(
    ("build", "why", "reached"),
    [(thinly_gauged, "Only 10%", "Not known Not known"), (patched, "doubler", "2025 2025")],
)
def test_a_criterion_in_doubt_does_not_pass_now_or_later(build, why, reached):
    ship = build()
    blocks = strength.strength(ship)
    assert blocks[1].badge.text == "Not known"
    assert why in blocks[1].text
    tables = [block.rows for block in blocks if hasattr(block, "rows")]
    flanges, criteria = tables[0], next(rows for rows in tables if "passed" in rows)
    assert pd.isna(flanges["within_limit"].iloc[0])
    assert pd.isna(criteria["passed"].iloc[0])
    assert f"{criteria['name'].iloc[0]} – {reached} –" in text_of(ahead.ahead(ship))


def test_the_editions_take_in_the_hull_girders_rules():
    ship = design(tanker(), AMIDSHIPS, **{**TANKER, "rule_set": "gross"})
    text = text_of(basis.sources(assessed(ship, {day(2025): ship.parts["as_built_mm"].to_numpy()})))
    assert "IACS UR S7 Rev.4" in text
    assert "IACS UR S11 Rev.10" in text


def test_a_ship_with_no_register_is_acceptable_only_as_far_as_known():
    record = assessed(plates(2), {day(2025): [20.0, 20.0]}).facts
    ship = assess_facts(replace(record, parts=record.parts.assign(registered=False)))
    text = text_of(front.summary(ship, None))
    assert "ACCEPTABLE, AS FAR AS KNOWN" in text
    assert "Nothing is known of the rest of the hull" in text


@pytest.mark.parametrize(
    ("built_mm", "gauged_mm", "row"),
    [(12.5, 6.6, "9.38 6.60 −2.78"), (13.5, 10.5, "10.13 10.50 0.37"), (12, 9, "9.00 9.00 0.00")],
)
def test_a_rounded_limit_and_margin_add_up_to_the_reading(built_mm, gauged_mm, row):
    ship = plates(1, as_built_mm=built_mm, given_addition_mm=np.nan, max_loss_pct=25.0)
    ship = replace(ship, particulars=replace(ship.particulars, rule_set="gross"))
    assert row in text_of(steel.results(assessed(ship, {day(2025): [gauged_mm]})))
