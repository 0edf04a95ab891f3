"""The class survey calendar: five-year periods of annual, intermediate and special surveys."""

import math
from calendar import monthrange
from dataclasses import dataclass
from datetime import date

from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.inputs import Input, Scope, Value
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.terms import SurveyType

ANNUAL = Clause("IACS UR Z7", "3.1")
INTERMEDIATE = Clause("IACS UR Z7", "4.1.1")
SPECIAL = Clause("IACS UR Z7", "2.1.2, 2.1.4")

PERIOD_MONTHS = 60
GRACE_MONTHS = 3  # either side of an anniversary; also the longest extension of class
SPECIAL_MONTHS = 15  # a special survey may be spread over this long


class _DateInput(Input):
    def parse(self, value: Value) -> Value:
        text = str(value).strip()
        try:
            day = date.fromisoformat(text[:10])
        except ValueError:
            day = date.min
        if not 1900 <= day.year <= 2200:
            raise ValueError(f"{self.label} is '{text}'. Write a date like 2031-03-15.")
        return day.isoformat()


SPECIAL_DUE = _DateInput(
    "Special survey due",
    Scope.SHIP,
    "The day on which the class certificate expires, like 2031-03-15. "
    "Without it, the five-year periods run from the delivery date.",
    kind=str,
)
INPUTS: tuple[Input, ...] = (SPECIAL_DUE,)


@dataclass(frozen=True)
class Window:
    """A periodical survey, and the days between which it may be held."""

    kind: SurveyType
    period: int | None  # the number of the special survey that ends its five years
    opens: date
    due: date
    closes: date
    clause: Clause

    @property
    def name(self) -> str:
        if self.kind is SurveyType.SPECIAL and self.period is not None:
            return f"Special survey No. {self.period}"
        return f"{self.kind.capitalize()} survey"

    def holds(self, day: date) -> bool:
        """Whether work on that day could belong to it, an extension of class included."""
        extension = GRACE_MONTHS if self.kind is SurveyType.SPECIAL else 0
        return self.opens <= day <= add_months(self.closes, extension)


def add_months(day: date, months: int) -> date:
    """The same day of the month, or the last day of a shorter month."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def anniversary(particulars: Particulars) -> date | None:
    """A day on which a class period starts or ends."""
    given = SPECIAL_DUE.of(particulars.inputs)
    return date.fromisoformat(str(given)) if given else particulars.delivery_date


def special_number(delivery: date, day: date) -> int:
    """The age band of the UR tables: No. 1 up to five years, No. 2 up to ten, and so on.

    A survey held within an extension of class keeps its number.
    """
    number = 1
    while day > add_months(delivery, number * PERIOD_MONTHS + GRACE_MONTHS):
        number += 1
    return number


def windows(anchor: date, delivery: date | None, since: date, until: date) -> list[Window]:
    """The surveys of every class period that touches these days, in order of their last day."""
    first = math.floor((since.year - anchor.year) / 5) - 1
    last = math.ceil((until.year - anchor.year) / 5)
    found = []
    for start in range(first * PERIOD_MONTHS, (last + 1) * PERIOD_MONTHS, PERIOD_MONTHS):
        end = add_months(anchor, start + PERIOD_MONTHS)
        if end >= since and add_months(anchor, start) <= until:
            period = None if delivery is None else special_number(delivery, end)
            found += _period(anchor, start, period)
    return [window for window in found if delivery is None or window.opens > delivery]


def _period(anchor: date, start: int, period: int | None) -> list[Window]:
    def window(kind: SurveyType, opens: int, due: int, closes: int, clause: Clause) -> Window:
        # Each day is counted from the anchor, so that 29 February comes back in leap years.
        days = [add_months(anchor, start + months) for months in (opens, due, closes)]
        return Window(kind, period, days[0], days[1], days[2], clause)

    annuals = [
        window(SurveyType.ANNUAL, due - GRACE_MONTHS, due, due + GRACE_MONTHS, ANNUAL)
        for due in (12, 24, 36, 48)
    ]
    return [
        *annuals[:2],
        window(SurveyType.INTERMEDIATE, 24 - GRACE_MONTHS, 30, 36 + GRACE_MONTHS, INTERMEDIATE),
        *annuals[2:],
        window(
            SurveyType.SPECIAL,
            PERIOD_MONTHS - SPECIAL_MONTHS,
            PERIOD_MONTHS,
            PERIOD_MONTHS,
            SPECIAL,
        ),
    ]


def window_of(calendar: list[Window], day: date, survey_type: str) -> Window | None:
    """The survey that a gauging belongs to. With no type, the largest one open that day."""
    largest_first = [SurveyType.SPECIAL, SurveyType.INTERMEDIATE, SurveyType.ANNUAL]
    for kind in largest_first:
        for window in calendar:
            if window.kind is kind and survey_type in ("", kind) and window.holds(day):
                return window
    return None
