"""UR S11A Annex 3, Figure 1, written out one element and one step at a time.

This is the reference for the product's solver. It takes the product's division into elements and
their scantlings, and shares none of its arithmetic. Names and units are the rule's own.
"""

from dataclasses import dataclass
from math import pi, sqrt

from monitor.girder.elements import divide

E = 206_000.0
AXIS_SHIFT_M = 0.0001
STOP_SLOPE = -0.01  # the flow chart's "negative fixed value", as a share of the elastic slope


def edge(strain):
    return max(-1.0, min(strain, 1.0))


def effective(beta):
    return 2.25 / beta - 1.25 / beta**2 if beta > 1.25 else 1.0


def critical(elastic, yield_stress, strain):
    if elastic <= yield_stress * strain / 2:
        return elastic / strain
    return yield_stress * (1 - yield_stress * strain / (4 * elastic))


@dataclass
class HardCorner:
    area_m2: float
    z_m: float
    r_a: float

    def stress(self, strain):
        return edge(strain) * self.r_a


@dataclass
class Plate:
    """Transversely stiffened: `s` is the frame spacing in mm, and `aspect` is s / l."""

    area_m2: float
    z_m: float
    r_a: float
    s: float
    aspect: float
    t: float

    def stress(self, strain):
        if strain <= 0:
            return edge(strain) * self.r_a
        beta = self.s / self.t * sqrt(strain * self.r_a / E)
        share = self.aspect * effective(beta) + 0.1 * (1 - self.aspect) * (1 + 1 / beta**2) ** 2
        return edge(strain) * self.r_a * min(1.0, share)


@dataclass
class Stiffener:
    """Lengths in mm."""

    area_m2: float
    z_m: float
    kind: str
    s: float
    t: float
    h_w: float
    t_w: float
    b_f: float
    t_f: float
    span: float
    r_p: float
    r_s: float

    def __post_init__(self):
        self.a_p, self.a_s = self.s * self.t, self.h_w * self.t_w + self.b_f * self.t_f
        self.r_a = (self.r_p * self.a_p + self.r_s * self.a_s) / (self.a_p + self.a_s)
        self.sigma_et = self.torsional_reference()

    def torsional_reference(self):
        """Annex 2, 4.4.4."""
        h_w, t_w, b_f, t_f = self.h_w, self.t_w, self.b_f, self.t_f
        a_w, a_f, e_f = h_w * t_w, b_f * t_f, h_w + t_f / 2
        i_p = a_w * h_w**2 / 3 + a_f * e_f**2
        i_t = h_w * t_w**3 / 3 * (1 - 0.63 * t_w / h_w)
        if self.kind == "FB":
            i_w = h_w**3 * t_w**3 / 36
        else:
            i_t += b_f * t_f**3 / 3 * (1 - 0.63 * t_f / b_f)
            i_w = b_f**3 * t_f * e_f**2 / 12
            if self.kind != "T":
                i_w = a_f * e_f**2 * b_f**2 / 12 * (a_f + 2.6 * a_w) / (a_f + a_w)
        give = 0.75 * self.s / self.t**3 + h_w / t_w**3
        fixation = 1 + (self.span / pi) ** 2 / sqrt(i_w * give)
        return E / i_p * (fixation * pi**2 * i_w / self.span**2 + 0.385 * i_t)

    def beam_column(self, strain, beta):
        t, h_w, t_f = self.t, self.h_w, self.t_f
        a_pe1 = (self.s / beta if beta > 1 else self.s) * t
        a_w, a_f = h_w * self.t_w, self.b_f * t_f
        z_w, z_f = t + h_w / 2, t + h_w + t_f / 2
        l_p = (a_pe1 * t / 2 + a_w * z_w + a_f * z_f) / (a_pe1 + self.a_s)
        l_s = t + h_w + t_f - l_p
        i_e = (
            a_pe1 * (t**2 / 12 + (l_p - t / 2) ** 2)
            + a_w * (h_w**2 / 12 + (z_w - l_p) ** 2)
            + a_f * (t_f**2 / 12 + (z_f - l_p) ** 2)
        )
        a_e = self.a_s + effective(beta) * self.a_p
        sigma_e1 = pi**2 * E * i_e / (a_e * self.span**2)
        r_b = (self.r_p * a_pe1 * l_p + self.r_s * self.a_s * l_s) / (a_pe1 * l_p + self.a_s * l_s)
        return edge(strain) * critical(sigma_e1, r_b, strain) * a_e / (self.a_s + self.a_p)

    def torsional(self, strain, beta):
        bar = self.a_s * critical(self.sigma_et, self.r_s, strain)
        return edge(strain) * (bar + self.a_p * effective(beta) * self.r_p) / (self.a_s + self.a_p)

    def web(self, strain, beta):
        if self.kind == "FB":
            bar = self.a_s * critical(160_000 * (self.t_w / self.h_w) ** 2, self.r_s, strain)
        else:
            h_we = effective(self.h_w / self.t_w * sqrt(strain * self.r_s / E)) * self.h_w
            bar = (h_we * self.t_w + self.b_f * self.t_f) * self.r_s
        return edge(strain) * (bar + self.a_p * effective(beta) * self.r_p) / (self.a_s + self.a_p)

    def stress(self, strain):
        if strain <= 0:
            return edge(strain) * self.r_a
        beta = self.s / self.t * sqrt(strain * self.r_p / E)
        return min(
            self.beam_column(strain, beta), self.torsional(strain, beta), self.web(strain, beta)
        )


def elements_of(model, thickness_mm):
    """Step 1."""
    divided, bars = divide(model), model.stiffeners
    mm, mpa = model.piece_mm(thickness_mm)[0].tolist(), model.piece_yield_mpa.tolist()

    def summed(blend):
        """For each group: its weight, weight x thickness, and weight x thickness x yield."""
        sums = [[0.0, 0.0, 0.0] for _ in blend.first]
        terms = (blend.group.tolist(), blend.piece.tolist(), blend.weight.tolist())
        for group, piece, weight in zip(*terms, strict=True):
            sums[group][0] += weight
            sums[group][1] += weight * mm[piece]
            sums[group][2] += weight * mm[piece] * mpa[piece]
        return sums

    elements, plating = [], summed(divided.plating)
    for at, (_, area_m2, force) in enumerate(summed(divided.area)):
        z_m = float(divided.z_m[at])
        if at >= len(plating):
            elements.append(HardCorner(area_m2, z_m, force / area_m2 if area_m2 else 235.0))
            continue
        s, a_p, r_a_p = plating[at]
        if (plate := at - len(divided.stiffener)) >= 0:
            spacing, aspect = float(divided.spacing_mm[plate]), float(divided.aspect[plate])
            elements.append(Plate(area_m2, z_m, r_a_p / a_p, spacing, aspect, a_p / s))
            continue
        bar = divided.stiffener[at]
        web, flange, b_f = bars.web[bar], bars.flange[bar], float(bars.flange_breadth_mm[bar])
        profile = (float(bars.web_height_mm[bar]), mm[web], b_f, mm[flange] if b_f else 0.0)
        steel = (1000 * model.station.span_m, r_a_p / a_p, min(mpa[web], mpa[flange]))
        elements.append(Stiffener(area_m2, z_m, str(bars.kind[bar]), s, a_p / s, *profile, *steel))
    return elements


def force_and_moment(elements, curvature, axis_m):
    """Step 4. Net compression in MN and moment in kNm; hogging curvature shortens the bottom."""
    force = moment = 0.0
    for element in elements:
        lever_m = axis_m - element.z_m
        load = element.area_m2 * element.stress(curvature * lever_m * E / element.r_a)
        force += load
        moment += 1000 * abs(load * lever_m)
    return force, moment


def balance(elements, curvature, axis_m, stiffness):
    """Steps 5 and 6: from the last axis until the force changes sign, then by false position."""
    force, moment = force_and_moment(elements, curvature, axis_m)
    if abs(force / stiffness) < 1e-9:
        return axis_m, moment
    shift_m = -force / stiffness
    while True:
        other_m = axis_m + shift_m
        other_force, moment = force_and_moment(elements, curvature, other_m)
        if other_force * force <= 0:
            break
        axis_m, force, shift_m = other_m, other_force, 3 * shift_m
    while abs(other_m - axis_m) > AXIS_SHIFT_M:
        new_m = other_m - other_force * (other_m - axis_m) / (other_force - force)
        new_force, moment = force_and_moment(elements, curvature, new_m)
        if abs(new_m - other_m) < AXIS_SHIFT_M:
            return new_m, moment
        if new_force * other_force < 0:
            axis_m, force = other_m, other_force
        other_m, other_force = new_m, new_force
    return other_m, moment


def moment_curve(elements, sign, deck_z_m, deck_yield_mpa):
    """The moment in kNm at each step, up to the first clear fall or three times first yield."""
    area_m2 = sum(element.area_m2 for element in elements)
    axis_m = sum(element.area_m2 * element.z_m for element in elements) / area_m2
    step = sign * 0.01 * deck_yield_mpa / E / (deck_z_m - axis_m)
    curvature, moments = 0.0, [0.0]
    while len(moments) <= 300 or (moments[-1] > moments[-2] and len(moments) <= 1280):
        curvature += step
        axis_m, moment = balance(elements, curvature, axis_m, E * area_m2 * curvature)
        moments.append(moment)
        if moments[-1] - moments[-2] < STOP_SLOPE * moments[1]:
            break
    return moments


def ultimate_knm(model, thickness_mm):
    """Hogging and sagging."""
    elements = elements_of(model, thickness_mm)
    deck = (model.deck_z_m, model.flange_yield_mpa("deck"))
    return tuple(max(moment_curve(elements, sign, *deck)) for sign in (1, -1))


def plastic_knm(model, thickness_mm):
    """The fully plastic moment: the least, over all axes, of the sum of yield force x lever."""
    loads = [(e.area_m2 * e.r_a, e.z_m) for e in elements_of(model, thickness_mm)]
    return 1000 * min(sum(load * abs(z - axis) for load, z in loads) for _, axis in loads)
