"""Design loads on hatch covers and coamings, in kN/m2: UR S21 section 2; ClassNK 20.2.4."""

import math

POSITIONS = ("1", "1 raised", "2", "2 raised")
FOREMOST_FRONT, FRONT, PROTECTED_FRONT, SIDE, AFT = FACES = (
    "foremost front",
    "unprotected front",
    "protected front",
    "side",
    "aft",
)


def vertical_weather_kn_m2(
    *, freeboard_length_m: float, x_m: float, position: str, reduced_freeboard: bool
) -> float:
    """P_HC of Table 1, at `x_m` from the aft end of the freeboard length.

    `position` is one of `POSITIONS`. A raised one stands a standard superstructure height above
    the freeboard deck, or above the lowest deck in position 2. `reduced_freeboard`: less than
    type B's.
    """
    length, x_over_l = freeboard_length_m, x_m / freeboard_length_m
    if position.startswith("2"):
        if length <= 100:
            return 9.81 / 76 * (1.1 * length + 87.6)
        return 9.81 * (2.6 if position == "2" else 2.1)
    if x_over_l <= 0.75 or position != "1":
        return 9.81 / 76 * (1.5 * length + 116) if length <= 100 else 9.81 * 3.5
    if length <= 100:
        return 9.81 / 76 * ((4.28 * length + 28) * x_over_l - 1.71 * length + 95)
    length = min(length, 340)
    if reduced_freeboard:
        return 9.81 * ((0.1452 * length - 8.52) * x_over_l - 0.1089 * length + 9.89)
    return 9.81 * ((0.0296 * length + 3.04) * x_over_l - 0.0222 * length + 1.22)


def horizontal_weather_kn_m2(
    *, length_m: float, block: float, x_m: float, height_m: float, breadth_ratio: float, face: str
) -> float:
    """P_A of 2.2.1, with its minimum, on one of `FACES`.

    `x_m` is from the aft end of the rule length, `height_m` is z above the summer load line, and
    `breadth_ratio` is b'/B'. An unprotected front takes no relief for a high freeboard.
    """
    x_over_l, capped_m, front = x_m / length_m, min(length_m, 300), face in (FOREMOST_FRONT, FRONT)
    if length_m < 90:
        wave = (length_m / 25 + 4.1) * math.sqrt(length_m / 90)
    else:
        wave = 10.75 - ((300 - capped_m) / 100) ** 1.5 - (max(length_m - 350, 0) / 150) ** 1.5
    block = min(max(block, 0.6), 0.8)
    if front:
        f_n = 20 + capped_m / 12
    elif face != AFT:
        f_n = 5 + capped_m / 15
    elif x_over_l <= 0.5:
        f_n = 7 + capped_m / 100 - 8 * x_over_l
    else:
        f_n, block = 5 + capped_m / 100 - 4 * x_over_l, 0.8
    f_b = 1 + (1.0 if x_over_l < 0.45 else 1.5) * ((x_over_l - 0.45) / (block + 0.2)) ** 2
    f_c = 0.3 + 0.7 * max(breadth_ratio, 0.25)
    least = (25 + min(max(length_m, 50), 250) / 10) * (1.0 if front else 0.5)
    return float(max(f_n * f_c * (f_b * wave - height_m), least))


def coaming_kn_m2(*, foremost_front: bool, forecastle: bool) -> float:
    """P_coam of 2.2.2, for bulk carriers; p_C of CSR-BC Ch 9 Sec 5 [6.2]."""
    return 290.0 if foremost_front and not forecastle else 220.0


def cargo_kn_m2(*, static_kn_m2: float, length_m: float, x_m: float, speed_kn: float) -> float:
    """P_L of 2.3.1: uniform cargo with heave and pitch, at `x_m` from the rule length's aft end."""
    x_over_l, f = x_m / length_m, 0.11 * max(speed_kn / math.sqrt(length_m), 1)
    m_0 = 1.5 + f
    m = 1 + 5 * (m_0 - 1) * max(0.2 - x_over_l, 0) + (m_0 + 1) / 0.3 * max(x_over_l - 0.7, 0)
    return static_kn_m2 * (1 + f * m)
