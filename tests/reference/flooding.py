"""A bulk carrier with a flooded hold: UR S17, S18, S19, S20 and S22 (ClassNK 31A and 31B).

`existing` picks UR S19 or S22 in place of S18 or S20. Lengths are in m, thicknesses in mm.
"""

from dataclasses import dataclass
from math import cos, radians, sin, sqrt, tan

SEA = 1.025
G = 9.81
E = 206_000


def flood_level(depth, foremost, small_type_b, light_cargo=False, draught_cut=0.0):
    """d_f. Only UR S18 allows for light cargo, and only UR S19 for a reduced draught."""
    share = 1.0 if foremost else 0.9
    return (share - 0.05 * small_type_b - 0.05 * light_cargo) * depth - draught_cut


def cargo_level(mass, density, length, breadth, stool_volume, hopper_top, hopper_breadth, tank_top):
    """d_1 of UR S19.2.3.1."""
    solid = mass / density + stool_volume
    return (
        solid / (length * breadth) + (hopper_top - tank_top) * hopper_breadth / breadth + tank_top
    )


def cargo_volume(height, length, breadth, stool_volume, hopper_top, hopper_breadth, tank_top):
    """V of ClassNK C31B.4.4."""
    return (
        length * breadth * height - stool_volume - length * hopper_breadth * (hopper_top - tank_top)
    )


@dataclass
class Load:
    """One loading condition. `foot` is the corrugation's lower end above the baseline."""

    df: float
    foot: float
    d1: float = 0.0
    density: float = 0.0  # none for an empty hold
    homogeneous: bool = False
    permeability: float = 0.3
    repose: float = 35.0

    @property
    def lateral(self):
        return tan(radians(45 - self.repose / 2)) ** 2

    def dry(self, z):
        return self.density * G * max(self.d1 - z, 0) * self.lateral

    def flooded(self, z):
        hf, h1 = max(self.df - z, 0), max(self.d1 - z, 0)
        if not self.density:
            return SEA * G * hf
        buoyed = SEA * (1 - self.permeability)
        if self.df >= self.d1:
            return SEA * G * hf + (self.density - buoyed) * G * h1 * self.lateral
        return SEA * G * hf + (self.density * h1 - buoyed * hf) * G * self.lateral

    def pressure(self, z):
        return self.flooded(z) - (0.8 * self.dry(z) if self.homogeneous else 0)

    def force(self, spacing):
        df, d1, foot = self.df, self.d1, self.foot
        if not self.density or d1 <= foot:
            return spacing * SEA * G * (df - foot) ** 2 / 2
        upper, lower = max(df, d1), min(df, d1)
        knee = self.flooded(lower)
        force = knee * (upper - lower) / 2 + (knee + self.flooded(foot)) / 2 * (lower - foot)
        if self.homogeneous:
            force -= 0.8 * self.dry(foot) * (d1 - foot) / 2
        return spacing * force


@dataclass
class Corrugation:
    """Half a pitch: one web and half of each flange."""

    flange: float
    web: float
    angle: float
    span: float
    yield_stress: float
    existing: bool

    @property
    def depth(self):
        return self.web * sin(radians(self.angle))

    @property
    def spacing(self):
        return self.flange + self.web * cos(radians(self.angle))

    def modulus(self, tf, tw, web_share=1.0, added_cm2=0.0):
        """In cm³, to the mid-plane of the farther flange. `added_cm2` goes on each whole flange."""
        beta = 1000 * self.flange / tf * sqrt(self.yield_stress / E)
        effective = 2.25 / beta - 1.25 / beta**2 if beta > 1.25 else 1.0
        d = 100 * self.depth
        pulled = (10 * self.flange * tf + added_cm2) / 2
        pushed = (10 * effective * self.flange * tf + added_cm2) / 2
        web = 10 * self.web * tw * web_share
        axis = (pushed * d + web * d / 2) / (pulled + pushed + web)
        inertia = (
            pulled * axis**2 + pushed * (d - axis) ** 2 + web * (d**2 / 12 + (d / 2 - axis) ** 2)
        )
        return inertia / max(axis, d - axis)

    def shedder_area(self, tf, t_shedder, shedder_yield):
        area = 2.5 * self.flange * sqrt(tf * t_shedder)
        if self.existing:
            area *= sqrt(shedder_yield / self.yield_stress)
        return min(area, 2.5 * self.flange * tf)

    def gusset_area(self, tf, height, width, t_gusset):
        return 7 * min(height, 10 * width / 7) * (min(t_gusset, tf) if self.existing else tf)

    def bending(self, load, lower, middle, web_share=0.3, added_cm2=0.0, plate_height=0.0):
        """Moment over what is allowed. `lower` and `middle` are net (flange, web) thicknesses."""
        force = load.force(self.spacing)
        z_le = self.modulus(*lower, web_share, added_cm2)
        if plate_height:
            h = plate_height
            relief = 0.8 * force * h - 0.5 * h**2 * self.spacing * load.pressure(load.foot + h / 2)
            z_le = min(z_le, self.modulus(*lower) + 1000 * relief / self.yield_stress)
        z_m = min(self.modulus(*middle), 1.15 * z_le)
        used = 1000 * force * self.span / 8 / ((0.5 * z_le + z_m) * self.yield_stress)
        return used / (1.0 if self.existing else 0.95)

    def shear(self, load, tw):
        """Shear stress in the web over the lesser of its allowable and its buckling stress."""
        stress = 0.8 * load.force(self.spacing) / (self.web * tw * sin(radians(self.angle)))
        elastic = 0.9 * 6.34 * E * (tw / (1000 * self.web)) ** 2
        plastic = self.yield_stress / sqrt(3)
        critical = elastic if elastic <= plastic / 2 else plastic * (1 - plastic / (4 * elastic))
        return stress / min(0.5 * self.yield_stress, critical)

    def local(self, pressure, narrower_net=None):
        """Of the narrower and the wider plate. A built-up bulkhead gives `narrower_net`."""
        p = pressure * (1.0 if self.existing else 1.05) / self.yield_stress
        narrow, wide = sorted((self.flange, self.web))
        t = 14.9 * wide * sqrt(p)
        if narrower_net is None:
            return t, t
        return 14.9 * narrow * sqrt(p), max(t, sqrt(440 * wide**2 * p - min(narrower_net, t) ** 2))


def web_share(stool_top_slope, bracketed=False):
    return 1.0 if bracketed else 0.3 + 0.7 * min(stool_top_slope, 45) / 45


@dataclass
class Web:
    """One end of a floor or girder of the double bottom, on its net thickness."""

    t: float
    depth: float
    opening: float
    yield_stress: float
    stiffener_spacing_mm: float
    floor: bool
    beside_stool: bool = False
    reinforced: bool = False

    def strengths(self, existing):
        """Shear strength in kN of the end panel, and through the opening."""
        tau = self.yield_stress / sqrt(3)
        if not existing and not self.beside_stool:
            tau = min(
                tau, 162 * self.yield_stress**0.6 / (self.stiffener_spacing_mm / self.t) ** 0.8
            )
        eta = 1.1 if self.reinforced else 1.2 if self.floor else 1.15
        panel = self.depth * self.t * tau / 1.1
        holed = (self.depth - self.opening) * self.t * tau / eta if self.opening else panel
        share = 0.5 if self.beside_stool else 1.0
        return share * panel, share * holed


def double_bottom_pressure(
    floors, girder_ends, breadth, between_openings, longitudinal_spacing, existing
):
    """Z, in kN/m². Each floor is (its spacing, its ends)."""
    c_h = c_e = sum(min(end.strengths(existing)) for end in girder_ends)
    a_h = a_e = 0.0
    for spacing, ends in floors:
        strengths = [end.strengths(existing) for end in ends]
        c_h += sum(min(pair) for pair in strengths)
        c_e += sum(panel for panel, _ in strengths)
        a_e += spacing * (breadth - longitudinal_spacing)
        holed = all(second < first for first, second in strengths)
        a_h += spacing * (between_openings if holed else breadth - longitudinal_spacing)
    return min(c_h / a_h, c_e / a_e)


def allowable_height(z, depth, df, tank_top, density, permeability=0.3, steel=False):
    """h_1, above the inner bottom."""
    immersion, hf = df - 0.1 * depth, df - tank_top
    perm = 0.0 if steel else permeability
    x = (z + SEA * G * (immersion - hf)) / (1 + SEA / density * (perm - 1))
    if not steel:
        x = min(x, z + SEA * G * (immersion - hf * perm))
    return x / (density * G)


def allowable_mass(volume, density, intact_mass, existing, steel=False):
    factor = (1.0 if steel else 1.05) if existing else (1.05 if steel else 1.1)
    return min(density * volume / factor, intact_mass)


def flooded_bending(still, wave, modulus_m3, k):
    """Stress amidships over 175/k; the moments are signed, in kN·m."""
    return abs(still + 0.8 * wave) / (1000 * modulus_m3) / (175 / k)


def flooded_shear(still, wave, stress_per_kn, k):
    return abs(still + 0.8 * wave) * stress_per_kn / (110 / k)
