"""A made-up bulk carrier with round figures, for the rules of a flooded hold."""

SHIP = {"rule_set": "gross", "ship_type": "bulk carrier", "wastage_table": "abs"}
SHIP |= {"breadth_m": 30.0, "depth_m": 20.0, "deadweight_t": 70_000}
_HOLD = {
    "type": "dry bulk hold",
    "hold_length_m": 25,
    "double_bottom_height_m": 2,
    "hopper_height_m": 6,
    "hopper_breadth_m": 5,
    "lower_stool_volume_m3": 150,
    "homogeneous_cargo_t": 9000,
}
HOLDS = {
    "No.1 hold": {
        **_HOLD,
        "alternate_cargo_t": 12_000,
        "intact_hold_limit_t": 15_000,
        "floors_between_stools": 10,
        "floor_spacing_m": 2.5,
        "breadth_between_hoppers_m": 20,
        "breadth_between_openings_m": 17,
        "longitudinal_spacing_m": 0.8,
    },
    "No.2 hold": {**_HOLD, "alternate_cargo_t": 0},
}
_STRAKE = {"rule": "S19", "category": "corrugated bulkhead", "grade": "A"}
_STRAKE |= {"space_1": "No.1 hold", "space_2": "No.2 hold"}
_WHOLE = {
    "corrugation_flange_m": 1,
    "corrugation_web_m": 1,
    "corrugation_angle_deg": 60,
    "corrugation_span_m": 14.327,
    "lower_stool_height_m": 3,
    "stool_top_slope_deg": 0,
    "webs_bracketed": False,
    "foot_plates": "none",
}
STRAKES = [
    {**_STRAKE, **_WHOLE, "as_built_mm": 24.0, "strake_foot_m": 5, "strake_top_m": 8},
    {**_STRAKE, "as_built_mm": 22.0, "strake_foot_m": 8, "strake_top_m": 15.5},
    {**_STRAKE, "as_built_mm": 16.0, "strake_foot_m": 15.5, "strake_top_m": 19.4},
]
_END = {"carries_hold": "No.1 hold", "as_built_mm": 15.0, "grade": "A"}
_END |= {"opening_height_mm": 500, "stiffener_spacing_m": 1.2}
FLOORS = [
    {**_END, "category": "floor", "ends_carried": 4, "next_to_stool": True},
    {**_END, "category": "floor", "ends_carried": 16, "next_to_stool": False},
    {**_END, "category": "longitudinal girder", "ends_carried": 10},
]
