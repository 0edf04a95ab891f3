"""A container ship in torsion: ClassNK C32.3.1 of 2017, 32.3 and 32.2.8-2.

Units are metres, kN·m and N/mm².
"""

from math import cos, exp, pi, sin, sqrt


def c1(length):
    if length <= 300:
        return 10.75 - ((300 - length) / 100) ** 1.5
    return 10.75 if length <= 350 else 10.75 - ((length - 350) / 150) ** 1.5


def needs_full_check(length, breadth):
    return length >= 200 or breadth > 32.26


def horizontal_moment(length, draught, block, x_over_l):
    """M_H of C32.3.1."""
    ch = min(x_over_l / 0.4, 1.0, (1 - x_over_l) / 0.3)
    return 0.45 * c1(length) * length**2 * draught * (block + 0.05) * ch


def torque(length, breadth, depth, waterplane, e):
    """M_T of C32.3.1; e is how far the shear centre lies below the baseline."""
    k2 = sqrt(1 - ((300 - length) / 300) ** 2) if length < 300 else 1.0
    return 7.0 * k2 * waterplane**2 * breadth**3 * (1.75 + 1.5 * e / depth)


def closed_form(breadth, depth, d0, d1, mean, plating):
    """e, ω, I_ω and J of a double-skin U. The thicknesses are (deck, side, bottom), in metres."""
    td, ts, tb = mean
    big_d, big_b = depth - d0 / 2, breadth - d1
    e1 = ((3 * big_d - d1) * d1 * td + (big_d - d1) ** 2 * ts) / (
        3 * d1 * td + 2 * (big_d - d1) * ts + big_b * tb / 3
    )
    omega = big_b / 2 * (big_d - e1) + d1 / 2 * (big_d + e1)
    i_d = (big_d - e1) * (1.5 * (big_d - e1) - d1) + d1**2 / 3
    i_s = (big_d - d1) * ((big_d - d1) / 3 - e1) + e1**2
    i_omega = big_b**2 * (d1 * td * i_d + (big_d - d1) * ts * i_s + big_b * tb * e1**2 / 6)
    td, ts, tb = plating
    j = (
        2
        * (breadth * d0 + 2 * (depth - d0) * d1) ** 2
        / (3 * d1 / td + 2 * (big_d - d1) / ts + big_b / tb)
    )
    return e1 - d0 / 2, omega, i_omega, j


def warping_stress(omega, open_length, torque, i_omega, j):
    return 0.000318 * omega * open_length * torque / (i_omega + 0.04 * open_length**2 * j)


def combined_stress(
    still, wave, horizontal, z_deck_m3, z_hatch_side_m3, warping, cargo_warping=0.0
):
    """The left side of C32.3.1-1, from the three moments."""
    sigma_s = abs(still) / z_deck_m3 / 1000 + cargo_warping
    sigma_v, sigma_h = wave / z_deck_m3 / 1000, horizontal / z_hatch_side_m3 / 1000
    return sqrt((0.75 * sigma_v) ** 2 + sigma_h**2 + warping**2) + sigma_s


def combined_limit(k):
    return 1000 / (5.72 * k)


def horizontal_components(length, draught, x_over_l):
    """M_H1 and M_H2 of 32.3.4-1."""
    moment = 0.32 * c1(length) * 0.9 * length**2 * draught * sqrt((length - 35) / length)
    shape = sin(pi * x_over_l) ** 2 * (1 - exp(-6 * x_over_l)) / (1 - exp(-3))
    phase = 0.77 * pi * (x_over_l - 0.52)
    return -moment * cos(phase) * shape, -moment * sin(phase) * shape


def torsion_components(moment, x_over_l):
    """A torsional moment times C_T1 and C_T2, 32.3.4-2."""
    x = x_over_l
    ends = exp(-8 * ((x - 0.5) / 0.5) ** 10)
    first = (sin(2 * pi * x) + 0.1 * sin(pi * x) ** 2) * exp(-0.35 * x)
    second = 0.5 * (-sin(3 * pi * x) + 0.65 * sin(pi * x) ** 3) * exp(-0.4 * x)
    return moment * first * ends, moment * second * ends


def wave_torque(length, breadth, draught, block, waterplane, e):
    """M_WT of 32.3.4-2(2)."""
    common = c1(length) * 0.9 * length
    return (
        1.3 * common * draught * block * (0.65 * draught + e)
        + 0.2 * common * breadth**2 * waterplane
    )


def evaluated_stress(still, wave, horizontal, wave_warping, still_warping):
    """Sigma_T of 32.3.8. The last three arguments are pairs."""
    dynamic = wave**2 + sum((h + w) ** 2 for h, w in zip(horizontal, wave_warping, strict=True))
    return 1.05 * (sqrt(dynamic) + abs(still) + sqrt(sum(s**2 for s in still_warping)))


def evaluated_limit(k, bottom):
    return (210 if bottom else 200) / k


def buckling_limit(bottom):
    return 0.9 if bottom else 1.0


def whipping_moment(still_hogging, wave_hogging_amidships):
    return still_hogging + 1.5 * wave_hogging_amidships
