"""Stiffener profiles, as written on drawings."""

import re
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache


class ProfileKind(StrEnum):
    FLAT_BAR = "FB"
    TEE = "T"
    ANGLE = "L"
    BULB = "HP"


@dataclass(frozen=True)
class Profile:
    """A web and a flange. A bulb flat is held as its equivalent angle."""

    kind: ProfileKind
    web_height_mm: float  # without the flange
    web_mm: float
    flange_breadth_mm: float = 0.0
    flange_mm: float = 0.0

    @property
    def has_gauged_flange(self) -> bool:
        """A bulb is rolled with its web, and is not gauged on its own."""
        return self.kind in (ProfileKind.TEE, ProfileKind.ANGLE)

    @property
    def area_mm2(self) -> float:
        return self.web_height_mm * self.web_mm + self.flange_breadth_mm * self.flange_mm


_N = r"(\d+(?:\.\d+)?)"
_FLAT_BAR = re.compile(rf"FB{_N}X{_N}|{_N}X{_N}FB")
_BULB = re.compile(rf"(?:HP|BP){_N}X{_N}|{_N}X{_N}(?:HP|BP)")
_TEE = re.compile(rf"T?{_N}X{_N}\+{_N}X{_N}T?")
_ANGLE = re.compile(rf"L?{_N}X{_N}X{_N}(?:[/X]{_N})?(?:L|IA)?")
PROFILE_EXAMPLES = "FB 200x18, T 400x11+150x18, L 300x90x11/16 or HP 240x11"


@lru_cache(maxsize=4096)
def parse_profile(text: str) -> Profile:
    """Read a profile in mm, or raise ValueError with the accepted spellings."""
    plain = re.sub(r"\s|MM|(?<=[A-Z])\.|[()]", "", text.upper())
    plain = re.sub(r"[*\N{MULTIPLICATION SIGN}]", "X", plain).replace(",", ".")
    for pattern in (_FLAT_BAR, _BULB, _TEE, _ANGLE):
        match = pattern.fullmatch(plain)
        if match is None:
            continue
        sizes = [float(size) for size in match.groups() if size is not None]
        if pattern is _FLAT_BAR:
            profile = Profile(ProfileKind.FLAT_BAR, *sizes)
        elif pattern is _BULB:
            profile = _equivalent_angle(*sizes)
        elif pattern is _TEE:
            profile = Profile(ProfileKind.TEE, *sizes)
        else:
            profile = Profile(
                ProfileKind.ANGLE, sizes[0] - sizes[-1], sizes[2], sizes[1], sizes[-1]
            )
        flanged = profile.kind is not ProfileKind.FLAT_BAR
        if (
            min(sizes) > 0
            and profile.web_height_mm > profile.web_mm
            and (not flanged or profile.flange_breadth_mm > profile.flange_mm > 0)
        ):
            return profile
    raise ValueError(f"'{text}' is not a profile. Write it in mm, like {PROFILE_EXAMPLES}.")


def _equivalent_angle(height_mm: float, thickness_mm: float) -> Profile:
    """UR S11A Annex 2: the angle that stands for a bulb flat."""
    flange_mm = height_mm / 9.2 - 2
    alpha = 1.1 + (120 - height_mm) ** 2 / 3000 if height_mm <= 120 else 1.0
    breadth_mm = alpha * (thickness_mm + height_mm / 6.7 - 2)
    return Profile(ProfileKind.BULB, height_mm - flange_mm, thickness_mm, breadth_mm, flange_mm)
