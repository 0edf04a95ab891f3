"""Inputs that only some rules need. They never widen the common records.

A calculation declares each one beside the code that uses it. Users give it as a further line on
the Ship sheet, or a further column on the Spaces, Members, Sections or Geometry sheet. Its value
is kept in that record's `inputs` dictionary, under `Input.key`.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

Value = float | str | bool
Inputs = Mapping[str, Value]

_YES = {"yes", "y", "true", "x", "1"}
_NO = {"no", "n", "false", "0"}


class Scope(StrEnum):
    SHIP = "ship"
    SPACE = "space"
    MEMBER = "member"
    SECTION = "section"
    GEOMETRY = "geometry"


def input_key(label: str) -> str:
    """`Design pressure (kN/m2)` is `design_pressure_kn_m2`."""
    return "_".join(re.findall(r"[^\W_]+", label.casefold().replace("%", " pct")))


@dataclass(frozen=True)
class Input:
    """`label` is what users write, with the unit in brackets. Its key is stored: never rename."""

    label: str
    scope: Scope
    help: str
    kind: type[float] | type[str] | type[bool] = float
    choices: tuple[str, ...] = ()
    low: float = -math.inf
    high: float = math.inf
    default: Value | None = None  # for editable settings; a rule's input has none

    @cached_property
    def key(self) -> str:
        return input_key(self.label)

    def of(self, inputs: Inputs | None) -> Value | None:
        return (inputs or {}).get(self.key, self.default)

    def number(self, inputs: Inputs | None) -> float:
        """NaN when it is not given."""
        value = self.of(inputs)
        return math.nan if value is None else float(value)

    def parse(self, value: Value) -> Value:
        """Type what a user wrote, or raise ValueError that says what would do."""
        text = f"{value:g}" if isinstance(value, float) else " ".join(str(value).split())
        if self.kind is bool:
            if text.casefold() not in _YES | _NO:
                raise ValueError(f"{self.label} is '{text}'. Write yes or no.")
            return text.casefold() in _YES
        if self.kind is float:
            return self._in_range(value, text)
        if not self.choices:
            return text
        for choice in self.choices:
            if input_key(choice) == input_key(text):
                return choice
        raise ValueError(f"{self.label} is '{text}'. Write one of: {', '.join(self.choices)}.")

    def _in_range(self, value: Value, text: str) -> float:
        try:
            number = float(value)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise ValueError(f"{self.label} is '{text}'. Write a number.")
        if number < self.low:
            raise ValueError(f"{self.label} is {text}. Write at least {self.low:g}.")
        if number > self.high:
            raise ValueError(f"{self.label} is {text}. Write at most {self.high:g}.")
        return number


# Both the renewal rules and the hull girder ask for this one.
CONTINUOUS = Input(
    "Continuous",
    Scope.GEOMETRY,
    "No for a sniped stiffener, a vertically corrugated bulkhead or a coaming that stops at the "
    "hatch ends: it then carries no bending stress. When blank, yes; but no for a corrugated "
    "bulkhead or a cross deck.",
    bool,
)
DEADWEIGHT = Input(
    "Deadweight (t)", Scope.SHIP, "Printed on reports. It sets a flooded hold's water level.", low=0
)
# The ship model gives these two to the members that no section draws.
ATTACHED_PLATE = Input(
    "Attached plate", Scope.MEMBER, "The member that a stiffener or frame stands on, by name.", str
)
SAME_POSITION = Input(
    "Same position as",
    Scope.MEMBER,
    "The member of a drawn section that this one continues. The ship model fills this in.",
    str,
)
