"""What a user may say about a file that does not say it itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from monitor.vocabulary.answers import SavedAnswers


@dataclass(frozen=True)
class Options:
    """Blank means: go by the file, and refuse it where it could be read in two ways."""

    date_order: str = ""
    bare_limit: str = ""
    r_mark: str = ""
    encoding: str = ""
    decimal: str = ""
    unit: str = ""
    date_given: bool = False  # the survey date comes from elsewhere, so the file's does not matter
    mapping: Mapping[str, str] = field(default_factory=dict)  # heading: a key of MEANINGS
    saved: Sequence[SavedAnswers] = ()  # each counts only for a sheet of its own layout
    # Told how far the reading of a long file has come.
    progress: Callable[[str], object] | None = field(default=None, compare=False)


# Option, then choice, then the words for it. `encoding` also takes any other code page's name.
OPTION_CHOICES: dict[str, dict[str, str]] = {
    "date_order": {"dmy": "Day first", "mdy": "Month first"},
    "bare_limit": {"mm": "Millimetres", "percent": "Per cent of the as-built thickness"},
    "r_mark": {"renewed": "R means renewed", "to-renew": "R means to be renewed"},
    "unit": {
        "mm": "Millimetres",
        "in": "Inches",
        "cm": "Centimetres",
        "mil": "Thousandths of an inch",
    },
    "decimal": {"point": "1,234.5", "comma": "1.234,5"},
    "encoding": {
        "utf-8": "Unicode",
        "cp1252": "Western European",
        "cp1250": "Central European",
        "cp1251": "Cyrillic",
        "cp1253": "Greek",
        "cp1254": "Turkish",
        "cp1257": "Baltic",
        "cp1258": "Vietnamese",
        "cp932": "Japanese",
        "cp949": "Korean",
        "gb18030": "Simplified Chinese",
        "big5": "Traditional Chinese",
    },
}
