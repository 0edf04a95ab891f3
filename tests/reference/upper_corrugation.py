"""The upper part of a corrugated bulkhead: UR S18.4.1, on the terms of `flooding`.

Thicknesses are net (flange, web) pairs in mm, and moduli are of half a pitch, in cm³.
"""

from dataclasses import replace


def middle_required(corrugation, load, lower, web_share=0.3, lower_yield=None):
    """The Z_m that just meets S18.4.2, beside the lower end as it is."""
    foot = replace(corrugation, yield_stress=lower_yield or corrugation.yield_stress)
    moment = load.force(corrugation.spacing) * corrugation.span / 8
    carried = 0.5 * foot.modulus(*lower, web_share) * foot.yield_stress
    return max(1000 * moment / 0.95 - carried, 0.0) / corrugation.yield_stress


def upper_bending(corrugation, load, lower, upper, upper_yield, web_share=0.3, lower_yield=None):
    """Required over actual modulus. `corrugation` has the middle part's steel."""
    middle = middle_required(corrugation, load, lower, web_share, lower_yield)
    required = 0.75 * middle * corrugation.yield_stress / upper_yield
    return required / replace(corrugation, yield_stress=upper_yield).modulus(*upper)


def lowest_start_of_upper_part(foot, span):
    """The middle part's thickness must reach to within 0.3 of the span from the top."""
    return foot + 0.7 * span
