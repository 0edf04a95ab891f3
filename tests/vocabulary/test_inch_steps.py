from monitor.vocabulary.clauses import Step
from monitor.vocabulary.inch_steps import steps_in_unit

STEPS = [
    Step("Margin", "lowest - t_ren", "6.35 - 9.525", "-3.175 mm"),
    Step("Limits", "", "", "renewal 12.7 mm, at 235 N/mm² and 0.1 mm/year"),
]


def test_results_lead_with_inches_and_the_arithmetic_stays():
    _, margin, limits = steps_in_unit(STEPS, "in")
    assert (margin.result, margin.numbers) == ("-0.125 in (-3.175 mm)", "6.35 - 9.525")
    assert limits.result == "renewal 0.500 in (12.7 mm), at 235 N/mm² and 0.1 mm/year"
    assert steps_in_unit(STEPS, "mm") == STEPS
