"""The ship's particulars that a report's cover states. No verdict rests on them."""

import re
from collections.abc import Iterable

from importers import values
from importers.files.sheet import Cell
from importers.labels import Labelled, label_key

# The ship's setting that each label fills.
_TEXTS = {
    "Classification society": "classification society",
    "Class identity number": "class(?! ?ification).*",
    "Port of registry": "port of registry",
}
_TONNAGES = {"Gross tonnage": "gross ton.*", "Deadweight (t)": "deadweight"}
_TONNAGE = re.compile(
    r"(\d{1,3}(?:[ ,.']\d{3})+|\d+)(?:[.,](\d{1,2}))? ?(?:m?t|gr?t|dwt|ton(?:ne)?s)?", re.IGNORECASE
)


def stated_particulars(lines: Iterable[Labelled]) -> tuple[tuple[str, str | float], ...]:
    """By the setting's label. One that cannot be read is left out."""
    found: dict[str, str | float] = {}
    for line in lines:
        if line.name == "simulated" and values.plain(line.value) in ("yes", "true"):
            found["Simulated"] = True
        for label, pattern in (_TEXTS | _TONNAGES).items():
            if re.fullmatch(pattern, label_key(line.label)) and not values.is_nothing(line.value):
                text = _text(line.value)
                if value := text if label in _TEXTS else _tonnage(text):
                    found.setdefault(label, value)
    return tuple(found.items())


def _text(cell: Cell) -> str:
    return f"{cell:.12g}" if isinstance(cell, float) else cell if isinstance(cell, str) else ""


def _tonnage(text: str) -> float:
    """43,012, 43.012 and 43 012 are one number: no tonnage has three decimals."""
    found = _TONNAGE.fullmatch(text)
    return float(re.sub(r"\D", "", found[1]) + f".{found[2] or 0}") if found else 0.0
