"""The ends of a bulk carrier (CSR-BC Ch 9 Sec 1 and 2), and the least side shell of Corrigenda 4.

Spacings and spans are in m and pressures in kN/m². Results are net: mm, cm³ and cm².
"""

from math import radians, sin, sqrt


def panel_factors(s, span, radius=None):
    """c_a times c_r."""
    aspect = min(1.21 * sqrt(1 + 0.33 * (s / span) ** 2) - 0.69 * s / span, 1.0)
    return aspect * (max(1 - 0.5 * s / radius, 0.4) if radius else 1.0)


def lean(angle):
    """The sine of the web's angle to the shell, which Table 3 counts only under 75 degrees."""
    return sin(radians(angle)) if angle < 75 else 1.0


def least_plating(part, length):
    return {
        "bottom": 5.5 + 0.03 * length,
        "inner bottom": 5.5 + 0.03 * length,
        "side": 0.85 * sqrt(length),
        "deck": 4.5 + 0.02 * length,
        "platform": 6.5,
    }[part]


def plating(pressure, s, span, k, radius=None, testing=False):
    allowed = (1.05 if testing else 0.9) * 235 / k
    return 15.8 * panel_factors(s, span, radius) * s * sqrt(pressure / allowed)


def stiffener(pressure, s, span, k, vertical, angle=90, testing=False):
    """Modulus and shear area."""
    ry = 235 / k
    modulus = (
        1000 * pressure * s * span**2 / ((1.05 if testing else 0.9) * (10 if vertical else 12) * ry)
    )
    return modulus, 5 * pressure * s * span / (
        (1.05 if testing else 1.0) * ry / sqrt(3) * lean(angle)
    )


def slammed_plating(pressure, s, span, yield_stress, intermediate=False, radius=None):
    patch = 1.3 if intermediate else 1.0
    return 15.8 * panel_factors(s, span, radius) * s * sqrt(patch * pressure / yield_stress)


def slammed_stiffener(pressure, s, span, yield_stress, intermediate=False, angle=90):
    """Modulus and shear area."""
    modulus = 1000 * (1.3 if intermediate else 1.0) * pressure * s * span**2 / (16 * yield_stress)
    return modulus, 5 * sqrt(3) * pressure * s * (span - s / 2) / (yield_stress * lean(angle))


def least_side_shell(s, breadth, scantling_draught, yield_stress):
    return 28 * (s + 0.7) * (breadth * scantling_draught) ** 0.25 / sqrt(yield_stress)
