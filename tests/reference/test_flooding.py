"""Seeded bulk carriers, described as a user would, against the scalar reference."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from monitor.girder.analysis import Analysis
from monitor.girder.margins import flooded_checks
from monitor.rules.holds import corrugation, double_bottom
from monitor.rules.holds.bulkhead import BENDING, BUCKLING, LOCAL, SHEAR, UPPER
from monitor.rules.holds.bulkheads import described_bulkheads
from monitor.rules.holds.loading import described_holds
from monitor.rules.steel import Steel
from tests.girder.sections import AMIDSHIPS, TANKER, given, model, tanker
from tests.reference import flooding as rule
from tests.reference import upper_corrugation
from tests.rules.flooded_ship import SHIP
from tests.rules.ships import design

GRADES = {"A": 235, "AH32": 315, "AH36": 355}
SHAPE = ("hold_length_m", "breadth", "lower_stool_volume_m3", "hopper_height_m")
SHAPE += ("hopper_breadth_m", "double_bottom_height_m")


class Ship:
    """Two like holds: the foremost and the next, or two further aft."""

    def __init__(self, seed, existing):
        self.draw = draw = Random(seed)
        self.depth, self.density = draw.uniform(15, 25), draw.uniform(2, 4.5)
        self.foremost, self.small = existing or draw.random() < 0.5, draw.random() < 0.5
        self.names = ("No.1 hold", "No.2 hold") if self.foremost else ("No.3 hold", "No.4 hold")
        self.tank_top, breadth = draw.uniform(1.6, 2.6), 1.8 * self.depth
        self.shape = (draw.uniform(20, 28), breadth, draw.uniform(0, 250), self.tank_top + 2, 5)
        self.shape += (self.tank_top,)
        self.capacity = rule.cargo_volume(self.depth - self.tank_top, *self.shape)
        self.even, self.alternate = (
            self.capacity * draw.uniform(*r) for r in ((0.6, 0.9), (1, 1.7))
        )
        hold = dict(zip(SHAPE, self.shape, strict=True))
        del hold["breadth"]
        hold |= {"type": "dry bulk hold", "homogeneous_cargo_t": self.even}
        hold |= {"hold_capacity_m3": self.capacity, "hold_top_m": self.depth + 0.5}
        self.holds = {
            name: {**hold, "alternate_cargo_t": cargo}
            for name, cargo in zip(self.names, (self.alternate, 0), strict=True)
        }
        self.facts = {**SHIP, "depth_m": self.depth, "breadth_m": breadth, "freeboard_type": "B"}
        self.facts |= {"deadweight_t": 45_000 if self.small else 70_000}
        self.facts |= {"greatest_cargo_density_t_m3": self.density}
        self.df = rule.flood_level(self.depth, self.foremost, self.small)

    def steel(self, members):
        return Steel(design(*members, ship=self.facts, spaces=self.holds))

    def loads(self, foot, existing):
        light, df = self.draw.random() < 0.5, self.df
        self.facts["light_cargo_in_alternate_holds"] = light
        if existing:
            self.facts["load_line_reduction_m"] = cut = self.draw.choice([0, 1.5])
            df = rule.flood_level(self.depth, True, self.small, draught_cut=cut)
        yield rule.Load(df, foot)
        for density in (self.density, 1.78):
            for mass in (self.even, self.alternate):
                d1 = rule.cargo_level(mass, density, *self.shape)
                yield rule.Load(df, foot, d1, density, homogeneous=mass == self.even)
        if light and not existing:
            df = rule.flood_level(self.depth, self.foremost, self.small, light_cargo=True)
            yield rule.Load(df, foot, self.depth + 0.5, self.alternate / self.capacity, repose=25)


@pytest.mark.parametrize("existing", [False, True], ids=["S18", "S19"])
@pytest.mark.parametrize("seed", range(18))
def test_a_corrugated_bulkhead(seed, existing):
    ship = Ship(seed, existing)
    draw, plates = ship.draw, ("none", "shedders", "gussets")[seed % 3]
    stool, grade = draw.choice([0, draw.uniform(2, 4)]), draw.choice(list(GRADES))
    foot, slope, bracketed = ship.tank_top + stool, draw.choice([0, 0, 25, 50]), seed % 5 == 0
    sizes = (draw.uniform(0.7, 1.3), draw.uniform(0.7, 1.3), draw.uniform(55, 90))
    it = rule.Corrugation(*sizes, ship.depth - foot - 1.5, GRADES[grade], existing)
    height, width = draw.uniform(0.7, 1.4), draw.uniform(0.5, 1.2)
    plate_mm = draw.uniform(8, 24) if existing else draw.uniform(21, 26)
    strake = {"rule": "S19" if existing else "S18", "category": "corrugated bulkhead"}
    strake |= {"grade": grade, "space_1": ship.names[0], "space_2": ship.names[1]}
    strake |= {"corrugation_flange_m": it.flange, "corrugation_web_m": it.web}
    strake |= {"corrugation_angle_deg": it.angle, "corrugation_span_m": it.span}
    strake |= {"lower_stool_height_m": stool, "stool_top_slope_deg": slope}
    strake |= {"webs_bracketed": bracketed, "foot_plates": plates, "foot_plate_height_m": height}
    strake |= {"foot_plate_net_thickness_mm": plate_mm, "gusset_width_m": width}
    seams = [foot + share * it.span for share in (0, 0.25, 0.75, 1)]
    strakes = [
        {
            **strake,
            "shedder_grade": "A",
            "as_built_mm": mm,
            "strake_foot_m": low,
            "strake_top_m": top,
        }
        for mm, low, top in zip((24.0, 21.0, 16.0), seams, seams[1:], strict=False)
    ]
    loads = list(ship.loads(foot, existing))
    (found,) = described_bulkheads(ship.steel(strakes))

    def expected(net_mm):
        lower, middle = net_mm[0], min(net_mm[:2])  # the lowest strake reaches the middle part
        added, top = 0.0, 0.0 if plates == "none" else height
        if plates == "gussets":
            added = it.gusset_area(lower, height, width, plate_mm)
        elif plates == "shedders" and not slope:
            added = it.shedder_area(lower, plate_mm, 235)
        foot_of = (rule.web_share(slope, bracketed), added, top)
        levels = (foot + top, *seams[1:3])
        return [
            max(it.bending(load, (lower, lower), (middle, middle), *foot_of) for load in loads),
            max(it.shear(load, lower) for load in loads),
            max(
                it.local(max(load.pressure(z) for load in loads))[1] / mm
                for z, mm in zip(levels, net_mm, strict=True)
            ),
        ]

    net_mm = [draw.uniform(6, 20) for _ in strakes]
    used = {use.name: use.share for use in found.bulkhead.uses(np.array(net_mm))}
    shares = [used[BENDING], max(used[SHEAR], used[BUCKLING]), used[LOCAL]]
    assert shares == pytest.approx(expected(net_mm))
    # t_net is enough, and no more than enough.
    if existing or found.net.mm[0] < plate_mm:  # under S18 a gusset is as thick as its flange
        assert 0.995 < max(expected(found.net.mm.tolist())) < 1.0001


@pytest.mark.parametrize("seed", range(12))
def test_the_upper_part_of_an_s18_bulkhead(seed):
    """Each strake has its own steel, and the upper one starts just where the rule lets it."""
    ship = Ship(seed, existing=False)
    draw, foot = ship.draw, ship.tank_top + 3
    grades, slope = draw.choices(list(GRADES), k=3), draw.choice([0, 25])
    lower_mpa, middle_mpa, upper_mpa = (GRADES[grade] for grade in grades)
    sizes = (draw.uniform(0.7, 1.1), draw.uniform(0.7, 1.1), draw.uniform(55, 90))
    it = rule.Corrugation(*sizes, ship.depth - foot - 1.5, middle_mpa, existing=False)
    strake = {"rule": "S18", "category": "corrugated bulkhead", "as_built_mm": 22.0}
    strake |= {"space_1": ship.names[0], "space_2": ship.names[1], "foot_plates": "none"}
    strake |= {"corrugation_flange_m": it.flange, "corrugation_web_m": it.web}
    strake |= {"corrugation_angle_deg": it.angle, "corrugation_span_m": it.span}
    strake |= {"lower_stool_height_m": 3, "stool_top_slope_deg": slope, "webs_bracketed": False}
    upper_m = upper_corrugation.lowest_start_of_upper_part(foot, it.span)
    seams = [foot, foot + 0.15 * it.span, upper_m, foot + it.span]
    strakes = [
        strake | {"grade": grade, "strake_foot_m": low, "strake_top_m": top}
        for grade, low, top in zip(grades, seams, seams[1:], strict=False)
    ]
    loads = list(ship.loads(foot, existing=False))
    (found,) = described_bulkheads(ship.steel(strakes))

    def expected(lower, _, upper):
        parts = ((lower, lower), (upper, upper), upper_mpa, rule.web_share(slope), lower_mpa)
        return max(upper_corrugation.upper_bending(it, load, *parts) for load in loads)

    net_mm = [draw.uniform(6, 14) for _ in strakes]
    used = {use.name: use.share for use in found.bulkhead.uses(np.array(net_mm))}
    assert used[UPPER] == pytest.approx(expected(*net_mm))
    assert used[UPPER] > 0
    assert expected(*found.net.mm.tolist()) < 1.0001


@pytest.mark.parametrize("existing", [False, True])
def test_a_built_up_corrugation(existing):
    it, draw = rule.Corrugation(0.8, 1.1, 60, 15, 315, existing), Random(4)
    for _ in range(50):
        kpa, narrower_mm = draw.uniform(20, 300), draw.uniform(4, 20)
        at = {"pressure_kn_m2": kpa, "yield_mpa": 315, "factor": 1 if existing else 1.05}
        found = (
            corrugation.local_thickness_mm(width_m=0.8, **at),
            corrugation.wider_thickness_mm(width_m=1.1, narrower_mm=narrower_mm, **at),
        )
        assert found == pytest.approx(it.local(kpa, narrower_mm))


@pytest.mark.parametrize("existing", [False, True], ids=["S20", "S22"])
@pytest.mark.parametrize("seed", range(12))
def test_allowable_hold_loading(seed, existing):
    ship = Ship(seed, existing)
    draw, grade = ship.draw, ship.draw.choice(list(GRADES))
    floors, spacing, breadth = draw.randint(6, 11), draw.uniform(2, 2.8), ship.shape[1] - 10
    thicker = 5 if seed % 4 == 0 else 1  # so strong that the cargo stands above the water
    floor, girder = (
        rule.Web(
            thicker * draw.uniform(11, 17), ship.tank_top, draw.choice([0, 0.3, 0.6]),
            GRADES[grade], draw.uniform(700, 1400), is_floor, reinforced=draw.random() < 0.4,
        )
        for is_floor in (True, False)
    )  # fmt: skip
    webs = [(replace(floor, beside_stool=True), 4), (floor, 2 * floors - 4), (girder, 14)]
    members = [
        {"carries_hold": ship.names[0], "as_built_mm": web.t + 2, "grade": grade}
        | {"category": "floor" if web.floor else "longitudinal girder", "ends_carried": count}
        | {"opening_height_mm": 1000 * web.opening, "opening_reinforced": web.reinforced}
        | {"next_to_stool": web.beside_stool, "stiffener_spacing_m": web.stiffener_spacing_mm / 1e3}
        for web, count in webs
    ]
    ship.holds[ship.names[0]] |= {
        "hold_loading_rule": "S22" if existing else "S20",
        "floors_between_stools": floors,
        "floor_spacing_m": spacing,
        "breadth_between_hoppers_m": breadth,
        "breadth_between_openings_m": breadth - 3,
        "longitudinal_spacing_m": 0.8,
    }
    (hold,) = described_holds(ship.steel(members))
    found = hold.bottom.allowed(np.array([web.t for web, _ in webs]))

    each_floor = [(spacing, [web] * 2) for web, count in webs[:2] for _ in range(count // 2)]
    z = rule.double_bottom_pressure(each_floor, [girder] * 14, breadth, breadth - 3, 0.8, existing)
    for found_t, density in ((found.ore_t, ship.density), (found.steel_products_t, 7.85)):
        steel = density == 7.85
        height = rule.allowable_height(z, ship.depth, ship.df, ship.tank_top, density, steel=steel)
        volume = rule.cargo_volume(min(height, ship.depth - ship.tank_top), *ship.shape)
        if height < 2:  # the guidance's volume takes off hoppers that such a cargo leaves bare
            volume += ship.shape[0] * 5 * (2 - height) ** 2 / 2
        assert found_t == pytest.approx(rule.allowable_mass(volume, density, 1e9, existing, steel))


@pytest.mark.parametrize("capacity", [100, 500, 900])
def test_the_cargos_height_under_and_over_the_water(capacity):
    pressure = double_bottom.bearable_pressure_kn_m2(
        capacity_kn_m2=capacity, depth_m=20, flood_level_m=18, double_bottom_m=2.4, density_t_m3=3
    )
    assert pressure / (3 * 9.81) == pytest.approx(rule.allowable_height(capacity, 20, 18, 2.4, 3))


@pytest.mark.parametrize(("hog", "sag"), [(2.4e6, -0.5e6), (1e6, -2e6)])
def test_the_flooded_hull_girder(hog, sag):
    """UR S11 gives this ship waves of +1,896,960 and -2,059,200 kNm, and 19,656 kN."""
    loads = {"SWBM hog flooded (kNm)": hog, "SWBM sag flooded (kNm)": sag}
    loads["SWSF flooded (kN)"] = -30_000
    built = model(tanker(), AMIDSHIPS | {"inputs": given(**loads)}, **TANKER)
    state = Analysis(built, built.as_built_mm)
    used = {check.name: check.value / check.limit for check in flooded_checks(state)}
    for flange in ("deck", "bottom"):
        modulus = state.properties.modulus_m3(flange)[0]
        ways = ((hog, 1_896_960), (sag, -2_059_200))
        assert used[f"{flange.title()} bending stress when flooded"] == pytest.approx(
            max(rule.flooded_bending(*way, modulus, 0.78) for way in ways)
        )
    per_kn = state.flow.stress_mpa(1.0).max()
    assert used["Shear stress when flooded"] == pytest.approx(
        rule.flooded_shear(-30_000, -19_656, per_kn, 0.78)
    )
