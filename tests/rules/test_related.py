"""The working of one part, done on its related parts alone, is that of the whole ship."""

from dataclasses import replace

import pandas as pd
import pytest

from benchmarks.rules import mixed_ship
from monitor import rules
from monitor.usecases.assess.assessment import assess, assess_parts
from tests.support import CAPE


@pytest.mark.parametrize("rule_set", ["csr", "gross"])
def test_each_kind_of_part_in_a_mixed_ship(rule_set):
    design, condition, defects = mixed_ship(600, rule_set)
    whole = rules.judge(design, condition, defects)
    for at in range(500, 520):
        few = replace(design, parts=design.parts[rules.related(design, [at])])
        assert len(few.parts) < 60
        alone = rules.judge(few, condition, defects)
        pd.testing.assert_series_equal(alone.loc[at], whole.loc[at])


def test_parts_whose_limits_come_from_their_place_in_a_section(cape):
    whole = assess(cape, CAPE)
    for at in whole.parts.index[::90]:
        alone = assess_parts(whole.facts, None, [at])
        pd.testing.assert_series_equal(alone.parts.loc[at], whole.parts.loc[at])
