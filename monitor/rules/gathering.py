"""Inputs for a calculation that spans several members. All that is amiss is said at once."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from monitor.rules.asking import Need, Wanted, ask, listed, requests
from monitor.vocabulary.inputs import Input, Inputs, Value


@dataclass
class Gathering:
    """A missing input reads as NaN or blank, and `reason` then asks for it."""

    needs: dict[Need, list[str]] = field(default_factory=dict)  # with whose each one is
    faults: list[str] = field(default_factory=list)

    def lacks(self, wanted: Wanted, whose: str = "") -> None:
        self.needs.setdefault(ask(wanted), []).append(whose)

    def refuse(self, amiss: object, fault: str) -> None:
        if amiss:
            self.faults.append(fault)

    def figure(self, value: float | None, wanted: Wanted, whose: str = "") -> float:
        if value is None or math.isnan(value):
            self.lacks(wanted, whose)
            return math.nan
        return float(value)

    def number(self, wanted: Input, given: Inputs | None, whose: str = "") -> float:
        return self.figure(wanted.number(given), wanted, whose)

    def word(self, wanted: Input, given: Inputs | None, whose: str = "") -> str:
        if (value := wanted.of(given)) is None:
            self.lacks(wanted, whose)
        return str(value or "")

    def shared(self, wanted: Iterable[Input], members: Iterable[Inputs | None]) -> Inputs:
        """The inputs that may stand on any one of these members."""
        members = list(members)
        found: dict[str, Value] = {}
        for each in wanted:
            values = [value for given in members if (value := each.of(given)) is not None]
            self.refuse(
                len(set(values)) > 1,
                f"Its members differ in '{each.label}'. Give them all one value.",
            )
            if values:
                found[each.key] = values[0]
        return found

    @property
    def reason(self) -> str:
        """Why there is no answer; blank if there is one."""
        needs = [_of(need, whose) for need, whose in self.needs.items()]
        return " ".join(filter(None, [requests(needs), *dict.fromkeys(self.faults)]))


def _of(need: Need, whose: list[str]) -> Need:
    names = list(dict.fromkeys(filter(None, whose)))
    if len(names) > 3:
        names = [*names[:2], f"{len(names) - 2} more"]
    return need.of(listed(names, "and")) if names else need


def given_or(wanted: Input, given: Inputs | None, otherwise: float) -> float:
    """For an input whose blank has a meaning."""
    number = wanted.number(given)
    return otherwise if math.isnan(number) else number
