"""One way to round a limit and its margin, for pages, reports and the terminal."""

from typing import Any

_HAIR_MM = {"renewal_mm": 1e-10, "substantial_mm": 1e-10, "margin_mm": -1e-10}


def for_writing(name: str, value: Any) -> Any:
    """The figure or column `name`, ready to be rounded.

    Half a last digit takes a limit up and its margin down, so that a row adds up.
    """
    if name not in _HAIR_MM or value is None:
        return value
    return value + _HAIR_MM[name] * (value != 0)
