"""Hatch covers and coamings: UR S21 Rev.6 (ClassNK 20.2) and CSR-BC Ch 9 Sec 5.

Spacings are in mm, spans in m and pressures in kN/m². Results are net: mm, cm³ and cm².
"""

from math import sqrt


def weather_pressure(length, x_over_l, position=1, reduced_freeboard=False, raised=False):
    """S21 Tab.1. `raised` is one standard superstructure above the lowest deck of its position."""
    if position == 2:
        return (
            9.81 / 76 * (1.1 * length + 87.6) if length <= 100 else 9.81 * (2.1 if raised else 2.6)
        )
    forward = x_over_l > 0.75 and not raised
    if length <= 100:
        head = (
            (4.28 * length + 28) * x_over_l - 1.71 * length + 95 if forward else 1.5 * length + 116
        )
        return 9.81 / 76 * head
    if not forward:
        return 9.81 * 3.5
    length = min(length, 340)
    if reduced_freeboard:
        return 9.81 * ((0.1452 * length - 8.52) * x_over_l - 0.1089 * length + 9.89)
    return 9.81 * ((0.0296 * length + 3.04) * x_over_l - 0.0222 * length + 1.22)


def cargo_pressure(static, length, x_over_l, speed):
    """S21 2.3.1."""
    f = 0.11 * max(speed, sqrt(length)) / sqrt(length)
    m0, m = 1.5 + f, 1.0
    if x_over_l <= 0.2:
        m = m0 - 5 * (m0 - 1) * x_over_l
    elif x_over_l > 0.7:
        m = 1 + (m0 + 1) / 0.3 * (x_over_l - 0.7)
    return static * (1 + f * m)


def horizontal_pressure(face, length, block, x_over_l, height, breadth_ratio):
    """S21 2.2.1. `face` is "front", "high front", "side" (or a protected front) or "aft"."""
    if length < 90:
        wave = (length / 25 + 4.1) * sqrt(length / 90)
    elif length < 300:
        wave = 10.75 - ((300 - length) / 100) ** 1.5
    else:
        wave = 10.75 - (max(length - 350, 0) / 150) ** 1.5
    l1, block = min(length, 300), min(max(block, 0.6), 0.8)
    if face != "aft":
        fn = {"front": 20 + l1 / 12, "high front": 10 + l1 / 12, "side": 5 + l1 / 15}[face]
    elif x_over_l <= 0.5:
        fn = 7 + l1 / 100 - 8 * x_over_l
    else:
        fn, block = 5 + l1 / 100 - 4 * x_over_l, 0.8
    fb = 1 + (1.0 if x_over_l < 0.45 else 1.5) * ((x_over_l - 0.45) / (block + 0.2)) ** 2
    fc = 0.3 + 0.7 * max(breadth_ratio, 0.25)
    least = (25 + min(max(length, 50), 250) / 10) / (1 if face.endswith("front") else 2)
    return max(fn * fc * (fb * wave - height), least)


def bulk_coaming_pressure(first_front, forecastle):
    return 290 if first_front and not forecastle else 220


def top_plate(pressure, spacing, yield_stress, flange_stress_ratio=0.0):
    fp = 1.9 * flange_stress_ratio if flange_stress_ratio >= 0.8 else 1.5
    return max(0.0158 * fp * spacing * sqrt(pressure / (0.95 * yield_stress)), 0.01 * spacing, 6)


def cover_stiffener(pressure, spacing, span, yield_stress, clamped, weather=True, csr=False):
    """Modulus, shear area and least web thickness."""
    allowed = (0.8 if weather else 0.9) * yield_stress
    modulus = pressure * spacing * span**2 / ((12 if clamped else 8) * allowed)
    if csr:
        area = 5 * pressure * spacing / 1000 * span / ((0.46 if weather else 0.51) * yield_stress)
        return modulus, area, max(0.01 * spacing, 6)
    return modulus, 8.7 * pressure * spacing * span / allowed / 1000, 4


def girder_web(spacing, csr=False):
    return max(0.01 * spacing, 6) if csr else max(0.0065 * spacing, 5)


def skirt_plate(pressure, spacing, yield_stress):
    return max(0.0158 * spacing * sqrt(pressure / (0.95 * yield_stress)), 0.0085 * spacing, 5)


def coaming_plate(pressure, spacing, yield_stress, length, bulk_carrier, csr=False):
    root = spacing * sqrt(pressure / (0.95 * yield_stress))
    if bulk_carrier:
        return max((0.01598 if csr else 0.016) * root, 9.5)
    return max(0.0142 * root, 6 + min(length, 300) / 100)


def coaming_stiffener(pressure, spacing, span, yield_stress, bulk_carrier, sniped):
    """Modulus and shear area; a bulk carrier's has no rule for the area."""
    moment = pressure * spacing * span**2 / yield_stress
    if bulk_carrier:
        return 1.21 * moment / ((12 if sniped else 16) * 1.16), 0.0
    area = pressure * spacing * span / yield_stress / 100
    return (moment / 8, 1.35 * area) if sniped else (moment / 12, area)


def coaming_stay(pressure, spacing, height, depth_mm, yield_stress):
    """Modulus and web thickness at the deck."""
    load = pressure * spacing * height / yield_stress
    return load * height / 1.9, 2 * load / depth_mm
