"""The trade's words for the use cases' columns, with units and decimals."""

from dataclasses import dataclass

from monitor.vocabulary.units import MM_PER_INCH, heading_in_inches, inch_decimals


@dataclass(frozen=True)
class Heading:
    words: str
    decimals: int | None = None  # None for text and dates
    times: float = 1  # from the column's unit to the heading's


def _mm(words: str, decimals: int = 1) -> Heading:
    return Heading(f"{words} (mm)", decimals)


def _pct(words: str, decimals: int = 0, times: float = 1) -> Heading:
    return Heading(f"{words} (%)", decimals, times)


def _t(words: str, decimals: int = 1) -> Heading:
    return Heading(f"{words} (t)", decimals, 0.001)


_TEXT = {
    "space_1": "Space",
    "space_2": "Other side",
    "gauged_on": "Gauged on",
    "limit_source": "Limit from",
    "computed_status": "By its readings",
    "finding": "Open finding",
    "owner_status": "By owner's limit",
    "renewed_on": "Renewed on",
    "found": "At",
    "evidence": "Lowest reading",
    "renewal_due": "Renewal likely",
    "renewal_earliest": "At the earliest",
    "substantial_due": "Substantial likely",
    "earlier_status": "Status before",
    "later_status": "Status after",
    "imo": "IMO number",
    "ship_type": "Type",
    "girder": "Hull girder",
    "next_survey_due": "Due",
    "named": "Name in the report",
    "report_no": "Report no.",
    "survey_type": "Type",
    "sha256": "SHA-256",
    "signed_by": "Signed off by",
    "imported_at": "Imported on",
    "likely_year": "Likely in",
    "earliest_year": "At the earliest",
    "passed": "Result",
    "within_limit": "Result",
    "unchecked": "Unchecked limit",
}
_NUMBERS = {
    "as_built_mm": _mm("As built"),
    "corrosion_addition_mm": _mm("Corrosion addition"),
    "net_mm": _mm("Net"),
    "renewal_mm": _mm("Renewal limit", 2),
    "substantial_mm": _mm("Substantial below", 2),
    "repair_mm": _mm("Least new steel"),
    "gauged_mm": _mm("Mean", 2),
    "lowest_mm": _mm("Lowest", 2),
    "member_lowest_mm": _mm("Lowest", 2),
    "margin_mm": _mm("Margin", 2),
    "found_mm": _mm("Lowest found", 2),
    "taken": Heading("Readings taken", 0),
    "required": Heading("Required", 2),
    "actual": Heading("Actual", 2),
    "points": Heading("Points", 0),
    "reading_mm": _mm("Reading", 2),
    "owner_limit_mm": _mm("Owner's limit", 2),
    "required_net_mm": _mm("Required net", 2),
    "required_margin_mm": _mm("Over required", 2),
    "allowance_used": _pct("Allowance used", times=100),
    "age_years": Heading("Age (years)", 1),
    "figure_age_years": Heading("Age of reading (years)", 1),
    "earlier_gauged_mm": _mm("Mean before", 2),
    "later_gauged_mm": _mm("Mean after", 2),
    "loss_mm": _mm("Diminution", 2),
    "rate_mm_per_year": Heading("Rate (mm/year)", 3),
    "long_term_rate_mm_per_year": Heading("Long-term rate (mm/year)", 3),
    "short_term_rate_mm_per_year": Heading("Short-term rate (mm/year)", 3),
    "thickness_mm": _mm("Thickness", 2),
    "thickness_low_mm": _mm("5% point", 2),
    "thickness_high_mm": _mm("95% point", 2),
    "probability_renew": _pct("Chance of renewal", times=100),
    "probability": _pct("Chance", times=100),
    "intensity_pct": _pct("Pitting intensity"),
    "extent_mm": _mm("Extent", 0),
    "insert_mm": _mm("Insert"),
    "mass_kg": _t("Mass", 2),
    "mass_low_kg": _t("Low"),
    "mass_high_kg": _t("High"),
    "length_m": Heading("Length (m)", 1),
    "cost": Heading("Cost", 0),
    "renew": Heading("To renew", 0),
    "substantial": Heading("Substantial", 0),
    "not_gauged": Heading("Not gauged", 0),
    "girder_margin_pct": _pct("Girder margin", 2),
    "steel_ahead_kg": _t("Steel ahead"),
    "margin_pct": _pct("Margin", 2),
    "measured_pct": _pct("Margin as gauged", 2),
    "at_docking_pct": _pct("At the docking", 2),
    "actual_kg": _t("Actual", 2),
    "breadth_m": Heading("Breadth (m)", 2),
    "without_plan_pct": _pct("Without the plan", 2),
    "with_plan_pct": _pct("With the plan", 2),
    "gain_pct": _pct("Gain", 3),
    "gain_pct_per_t": Heading("Gain (% a tonne)", 4),
    "measured_cm2": Heading("Measured (cm²)", 0),
    "as_built_cm2": Heading("As built (cm²)", 0),
    "diminution_cm2": Heading("Diminution (cm²)", 0),
    "diminution_pct": _pct("Diminution", 2),
    "utilisation": Heading("Utilisation", 3),
    "buckles_at_mm": _mm("Reaches 1 at", 2),
    "least_web_mm": _mm("Slender below", 2),
    "stress_mpa": Heading("Compression (N/mm²)", 1),
    "shear_mpa": Heading("Shear (N/mm²)", 1),
    "y_m": Heading("To port (m)", 2),
    "z_m": Heading("Above base (m)", 2),
    "breadth_mm": _mm("Breadth", 0),
    "rating": Heading("Rating", 0),
    "used_pct": _pct("Allowance used"),
    "worst_pct": _pct("Worst reading"),
    "mean_loss_mm": _mm("Mean diminution", 2),
    "parts_rated": Heading("Parts rated", 0),
    "error_mm": _mm("Mean error", 3),
    "bias_mm": _mm("Bias", 3),
    "forecast_error_ratio": Heading("Forecast's error over this, on the same parts", 2),
    "coverage": _pct("Within its 90% band", times=100),
    **{name: Heading(name.capitalize(), 0) for name in ("parts", "items", "unweighed", "readings")},
}


def heading(column: str, unit: str = "mm") -> Heading:
    """`unit` is that of thicknesses."""
    plain = column.replace("_", " ")
    head = _NUMBERS.get(column) or Heading(_TEXT.get(column, plain[:1].upper() + plain[1:]))
    words = heading_in_inches(head.words)
    if unit == "mm" or head.decimals is None or words == head.words:
        return head
    return Heading(words, inch_decimals(head.decimals), head.times / MM_PER_INCH)


def words_for(column: str, own: str, unit: str) -> str:
    """A page's `own` words for a column, in the unit that the column is shown in."""
    return own if heading(column, unit) == heading(column) else heading_in_inches(own)
