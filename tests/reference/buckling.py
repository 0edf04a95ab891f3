"""Buckling of one plate panel or one stiffener: UR S11A Annex 2 and UR S35 Sec 5.

Lengths are in mm and stresses in N/mm², with compression positive. Lateral pressure is in kN/m²,
positive on the stiffener's side of the plate.
"""

from dataclasses import dataclass
from math import inf, pi, sqrt

E = 206_000
NU = 0.3
EDGE_RESTRAINT = {"flat": 0.1, "bulb": 0.3, "angle": 0.4, "tee": 0.3}


def first_failure(holds):
    """The load multiplier at which `holds` turns false, by bisection."""
    low, high = 0.0, 1.0
    while holds(high):
        low, high = high, 2 * high
        if high > 1e9:
            return inf
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return high


def slenderness(k, width, t, yield_stress):
    euler = pi**2 * E / (12 * (1 - NU**2)) * (t / width) ** 2
    return sqrt(yield_stress / (k * euler))


def f_long(kind, tw, tp):
    """What a stiffener fixed at both ends adds to the panel beside it."""
    c = EDGE_RESTRAINT[kind]
    return c + 1 if tw > tp else c * (tw / tp) ** 3 + 1


def c_x(b, t, yield_stress, psi=1.0, f_long=1.0):
    """Case 1: compression along the longer side."""
    if psi >= 0:
        k = 8.4 / (psi + 1.1)
    elif psi > -1:
        k = 7.63 - psi * (6.26 - 10 * psi)
    else:
        k = 5.975 * (1 - psi) ** 2
    lam = slenderness(f_long * k, b, t, yield_stress)
    c = min(1.25 - 0.12 * psi, 1.25)
    if lam <= c / 2 * (1 + sqrt(1 - 0.88 / c)):
        return 1.0
    return c * (1 / lam - 0.22 / lam**2)


def k_y(alpha, psi):
    """Case 2's buckling factor."""
    if psi >= 0:
        if alpha <= 6:
            f1 = (1 - psi) * (alpha - 1)
        else:
            f1 = min(0.6 * (1 - 6 * psi / alpha) * (alpha + 14 / alpha), 14.5 - 0.35 / alpha**2)
        return (
            2 * (1 + 1 / alpha**2) ** 2 / (1 + psi + (1 - psi) / 100 * (2.4 / alpha**2 + 6.9 * f1))
        )
    beta = (1 - psi) / alpha
    if psi < 1 - 4 * alpha / 3:
        f5 = 9 / 16 * (1 + max(-1, psi)) ** 2
        return 5.972 * beta**2 / (1 - f5 * (f5 / 1.81 + (1 + 3 * psi) / 5.24))
    omega = min(3, alpha)
    f4 = (1.5 - min(1.5, alpha)) ** 2
    f2 = f3 = 0
    if alpha > 6 * (1 - psi):
        f1 = min(0.6 * (1 / beta + 14 * beta), 14.5 - 0.35 * beta**2)
    elif alpha >= 3 * (1 - psi):
        f1 = 1 / beta - 1
    elif alpha >= 1.5 * (1 - psi):
        f1 = 1 / beta - (2 - omega * beta) ** 4 - 9 * (omega * beta - 1) * (2 / 3 - beta)
    elif alpha >= 1 - psi and alpha > 1.5:
        f1 = 2 * (1 / beta - 16 * (1 - omega / 3) ** 4) * (1 / beta - 1)
        f2 = 3 * beta - 2
    elif alpha >= 1 - psi:
        f1 = 2 * (1.5 / (1 - psi) - 1) * (1 / beta - 1)
        f2 = psi * (1 - 16 * f4**2) / (1 - alpha)
    else:
        f1 = 0
        f2 = 1 + 2.31 * (beta - 1) - 48 * (4 / 3 - beta) * f4**2
        f3 = 3 * f4 * (beta - 1) * (f4 / 1.81 - (alpha - 1) / 1.31)
    return 200 * (1 + beta**2) ** 2 / ((1 - f3) * (100 + 2.4 * beta**2 + 6.9 * f1 + 23 * f2))


def c_y(a, b, t, yield_stress, psi=1.0, f_tran=1.0):
    """Case 2, with the edges held straight (method A): compression along the shorter side."""
    alpha = a / b
    k = f_tran * k_y(alpha, psi)
    lam = slenderness(k, b, t, yield_stress)
    c = min(1.25 - 0.12 * psi, 1.25)
    r = lam * (1 - lam / c) if lam < c / 2 * (1 + sqrt(1 - 0.88 / c)) else 0.22
    f = max(0, (1 - (k / 0.91 - 1) / min(max(lam**2 - 0.5, 1), 3)) * max(1 - 1 / alpha, 0))
    big_t = lam + 14 / (15 * lam) + 1 / 3
    h = max(r, lam - 2 * lam / (c * (big_t + sqrt(big_t**2 - 4))))
    return c * (1 / lam - (r + f**2 * (h - r)) / lam**2)


def c_tau(a, b, t, yield_stress, short_edges_clamped=False):
    """Case 15, or case 16."""
    alpha = a / b
    extra = max(4 / alpha**2, 7.15 / alpha**2.5) if short_edges_clamped else 4 / alpha**2
    return min(1.0, 0.84 / slenderness(sqrt(3) * (5.34 + extra), b, t, yield_stress))


def plate(a, b, t, yield_stress, sx=0.0, sy=0.0, tau=0.0, psi=1.0, f_long=1.0, single_side=False):
    """Utilisation of a flat panel a by b, with `sx` along a and `sy` along b.

    `single_side` is the framed side of a bulk carrier under UR S35, without tripping brackets.
    """
    alpha = a / b
    cx = c_x(b, t, yield_stress, psi, f_long) if sx > 0 else 1.0
    cy = c_y(a, b, t, yield_stress, psi, 1.15 if single_side else 1.0) if sy > 0 else 1.0
    if single_side and sy > 0 and alpha >= 2:
        cy = min(cy * (1.06 + 1 / (10 * alpha)), 1)  # as printed, it could pass the yield stress
    x, y = sx / (cx * yield_stress), sy / (cy * yield_stress)
    s = abs(tau) * sqrt(3) / (c_tau(a, b, t, yield_stress, single_side) * yield_stress)
    beta = b / t * sqrt(yield_stress / E)
    e = 2 / beta**0.25
    found = [s]
    if sx >= 0 and sy >= 0:
        cross = 0.7 - 0.3 * beta / alpha**2
        found.append((x**e - cross * (x * y) ** (e / 2) + y**e + s**e) ** (1 / e))
    else:
        found.append(sqrt(sx**2 - sx * sy + sy**2 + 3 * tau**2) / yield_stress)
    if sx >= 0:
        found.append((x**e + s**e) ** (1 / e))
    if sy >= 0:
        found.append((y**e + s**e) ** (1 / e))
    return max(found)


def curved_plate(d, radius, t, yield_stress, axial, tau, single_field=True):
    """Utilisation of a curved panel of length d. The flat panel's may be taken where it is less."""
    if d / radius <= 0.5 * sqrt(radius / t):
        k = 1 + 2 / 3 * d**2 / (radius * t)
    else:
        k = max(0.267 * (3 - d / radius * sqrt(t / radius)), 0.4) * d**2 / (radius * t)
    lam = slenderness(k, d, t, yield_stress)
    if single_field:
        c_ax = min(1, 0.65 / lam**2)
    elif lam <= 1:
        c_ax = 1 if lam <= 0.25 else 1.233 - 0.933 * lam
    else:
        c_ax = 0.3 / lam**3 if lam <= 1.5 else 0.2 / lam**2
    if d / radius <= 8.7 * sqrt(radius / t):
        k = sqrt(3) * sqrt(28.3 + 0.67 * d**3 / (radius * t) ** 1.5)
    else:
        k = sqrt(3) * 0.28 * d**2 / (radius * sqrt(radius * t))
    lam = slenderness(k, d, t, yield_stress)
    c_t = 1 if lam <= 0.4 else 1.274 - 0.686 * lam if lam <= 1.2 else 0.65 / lam**2
    x, s = max(axial, 0) / (c_ax * yield_stress), abs(tau) * sqrt(3) / (c_t * yield_stress)
    return 1 / first_failure(lambda g: (g * x) ** 1.25 + (g * s) ** 2 < 1)


def bulb_as_angle(height, t):
    """Web height, web thickness, flange breadth and flange thickness."""
    factor = 1.1 + (120 - height) ** 2 / 3000 if height <= 120 else 1.0
    return height - height / 9.2 + 2, t, factor * (t + height / 6.7 - 2), height / 9.2 - 2


def section(rectangles):
    """Neutral axis and inertia of (breadth, height) rectangles stacked from zero."""
    area = first = second = base = 0.0
    for breadth, height in rectangles:
        middle = base + height / 2
        area += breadth * height
        first += breadth * height * middle
        second += breadth * height * (middle**2 + height**2 / 12)
        base += height
    return first / area, second - first**2 / area


@dataclass
class Stiffener:
    """A continuous longitudinal, fixed at both ends. A bulb is given as its equivalent angle."""

    kind: str
    hw: float
    tw: float
    bf: float
    tf: float
    span: float
    s: float
    tp: float
    yield_plate: float
    yield_stiffener: float
    b_eff1: float  # the mean of C_x b over the two panels

    def beam(self, sx):
        """Area, effective axial stress, inertia, and the moduli at the flange and at the plate."""
        b1 = self.b_eff1 if sx > 0 else self.s
        ratio = self.span / sqrt(3) / self.s
        lag = min(1.12 / (1 + 1.75 / ratio**1.6), 1) if ratio >= 1 else 0.407 * ratio
        tw = self.tw
        if self.kind == "flat":
            tw *= 1 - 2 * pi**2 / 3 * (self.hw / self.s) ** 2 * (1 - b1 / self.s)
        area = self.hw * tw + self.bf * self.tf
        axis, inertia = section(
            [(min(b1, lag * self.s), self.tp), (tw, self.hw), (self.bf, self.tf)]
        )
        axial = sx * (self.s * self.tp + area) / (b1 * self.tp + area)
        return area, axial, inertia, inertia / (self.tp + self.hw + self.tf - axis), inertia / axis

    def twisting(self):
        """e_f, y_w, the polar moment and St Venant's moment."""
        hw, tw, bf, tf = self.hw, self.tw, self.bf, self.tf
        venant = hw * tw**3 / 3 * (1 - 0.63 * tw / hw)
        if self.kind == "flat":
            return hw, tw / 2, hw**3 * tw / 3, venant
        ef = hw + tf / 2
        yw = (
            bf / 2
            if self.kind == "tee"
            else bf - (hw * tw**2 + tf * bf**2) / (2 * (hw * tw + bf * tf))
        )
        return (
            ef,
            yw,
            hw**3 * tw / 3 + bf * tf * ef**2,
            venant + bf * tf**3 / 3 * (1 - 0.63 * tf / bf),
        )

    def s11a(self, sx, tau, pressure=0.0):
        """Utilisation by UR S11A Annex 2, 3 and 4: the worst of overall, SI and PI."""
        hw, tw, bf, tf, span, s, tp = self.hw, self.tw, self.bf, self.tf, self.span, self.s, self.tp
        area, axial, inertia, z_flange, z_plate = self.beam(sx)
        euler = (pi / span) ** 2 * E * inertia
        half = span / (2 * s)
        cxa = (half + 1 / half) ** 2 if half >= 1 else (1 + half**2) ** 2
        cf = (
            euler * (pi / span) ** 2 * (1 + 1 / (1 + 0.91 / cxa * (12 * inertia / (s * tp**3) - 1)))
        )
        m1, m2 = (1.47, 0.49) if span / s >= 2 else (1.96, 0.37)
        carried = tp * sqrt(self.yield_plate * E * (m1 / span**2 + m2 / s**2))

        def pz(g):
            along = max(g * sx * (1 + area / (s * tp)), 0) * (pi * s / span) ** 2
            return tp / s * (along + sqrt(2) * max(g * abs(tau) - carried, 0))

        ef, yw, polar, venant = self.twisting()
        aw, af = hw * tw, bf * tf
        if self.kind == "flat":
            sectorial = hw**3 * tw**3 / 36
        elif self.kind == "tee":
            sectorial = bf**3 * tf * ef**2 / 12
        else:
            sectorial = af * ef**2 * bf**2 / 12 * (af + 2.6 * aw) / (af + aw)
        fixation = 1 + (span / pi) ** 2 / sqrt(sectorial * (0.75 * s / tp**3 + hw / tw**3))
        tripping = E / polar * (fixation * pi**2 * sectorial / span**2 + 0.385 * venant)
        left = 1 - 0.4 * self.yield_stiffener / tripping
        # At or past this pole the formula has no meaning, and the stiffener no strength.
        warping = (
            E * yw * ef * span / hw / 1000 * (pi / span) ** 2 * (1 / left - 1) if left > 0 else inf
        )

        def mode(sign, modulus, twist, limit):
            line = sign * pressure * s / 1000
            bow = span / 1000 + line * span**4 / (384 * E * inertia)

            def stress(g):
                if pz(g) >= cf:
                    return inf
                return (
                    g * axial
                    + (euler * pz(g) * bow / (cf - pz(g)) + line * span**2 / 24) / modulus
                    + twist
                )

            return 1 / first_failure(lambda g: stress(g) < limit) if stress(1) > 0 else 0.0

        return max(
            1 / first_failure(lambda g: pz(g) < cf),
            mode(1, z_flange, warping, self.yield_stiffener),
            mode(-1, z_plate, 0, self.yield_plate),
        )

    def overall_s35(self, sx, tau):
        """The multiplier at which the whole stiffened panel buckles, UR S35 Sec 5, 2.1."""
        area, _, inertia, _, _ = self.beam(sx)
        span, s, tp = self.span, self.s, self.tp
        d11, d22 = E * inertia / s, E * tp**3 / (12 * (1 - NU**2))
        mixed = NU * d22 + E * tp**3 / (12 * (1 + NU))
        direct = shear = inf
        if sx > 0:
            width = 6 * s  # one half wave across is the least when there is no transverse stress
            stiffness = d11 * width**4 + 2 * mixed * span**2 * width**2 + d22 * span**4
            direct = pi**2 / (span * width) ** 2 * stiffness / (width**2 * sx * (s * tp + area) / s)
        if tau:
            ratio = mixed**2 / (d11 * d22)
            if ratio <= 1:
                shear = (d11**3 * d22) ** 0.25 * (8.125 + 5.64 * sqrt(ratio) - 0.6 * ratio)
            else:
                shear = sqrt(2 * d11 * mixed) * (8.3 + 1.525 / ratio - 0.493 / ratio**2)
            shear /= (span / 2) ** 2 * abs(tau) * tp
        if inf in (direct, shear):
            return min(direct, shear)
        return shear**2 / 2 * (-1 / direct + sqrt(1 / direct**2 + 4 / shear**2))

    def s35(self, sx, tau, pressure=0.0):
        """Utilisation by UR S35 Sec 5, 2.1 and 2.3: the worst of overall, SI and PI."""
        hw, tw, bf, tf, span, s, tp = self.hw, self.tw, self.bf, self.tf, self.span, self.s, self.tp
        _, axial, inertia, z_flange, z_plate = self.beam(sx)
        overall = self.overall_s35(sx, tau)
        euler = (pi / span) ** 2 * E * inertia
        reduction = 0.0
        if overall < inf:
            yielding = min(self.yield_plate, self.yield_stiffener) / sqrt(sx**2 + 3 * tau**2)
            lam = sqrt(yielding / overall)
            reduction = 1 - lam**4 / 12 if lam <= 1.56 else 3 / lam**4

        ef, yw, polar, venant = self.twisting()
        aw, af = hw * tw, bf * tf
        if self.kind == "flat":
            sectorial = hw**3 * tw**3 / 36
        elif self.kind == "tee":
            sectorial = bf**3 * tf * ef**2 / 12
        else:
            spread = (af * bf**2 + aw * tw**2) / 3 - (af * bf + aw * tw) ** 2 / (4 * (af + aw))
            sectorial = (af**3 + aw**3) / 36 + ef**2 * spread
        fixation = tp**3 / (3 * s) if self.kind == "flat" else 1 / (3 * s / tp**3 + 2 * hw / tw**3)
        tripping, wave = min(
            (E / polar * (k**2 * sectorial + venant / (2 * (1 + NU)) + fixation / k**2), k)
            for k in (m * pi / span for m in range(1, 60))
        )

        def warping(g):
            if axial <= 0:
                return 0.0
            if g * axial >= tripping:
                return inf
            return (
                E
                * yw
                * ef
                * (pi / wave / hw * 1e-4)
                * wave**2
                * (1 / (1 - g * axial / tripping) - 1)
            )

        def mode(sign, modulus, twist, limit):
            def stress(g):
                if g >= overall:
                    return inf
                moment = euler * reduction * g / (overall - g) * span / 1000
                return (
                    g * axial + (moment + sign * pressure * s * span**2 / 24e3) / modulus + twist(g)
                )

            return 1 / first_failure(lambda g: stress(g) < limit) if stress(1) > 0 else 0.0

        return max(
            1 / overall,
            mode(1, z_flange, warping, self.yield_stiffener),
            mode(-1, z_plate, lambda g: 0, self.yield_plate),
        )
