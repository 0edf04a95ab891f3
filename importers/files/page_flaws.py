"""What keeps pages of a PDF from being read, told once for each cause with the pages' numbers."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby

from importers.log import Log
from monitor.vocabulary.problems import Severity

MEND = (
    "Nothing was taken from the file. Ask the gauging firm for the workbook; or, if it has no "
    "readings there, save a copy of the PDF that leaves out {pages}."
)
_REFUSALS = {
    "pdf-scan": "There is a scan or a picture on {pages}, in which readings cannot be read.",
    "pdf-no-text": "The letters on {pages} are drawn as shapes, or in a font that hides them.",
    "pdf-page-damaged": "The file is damaged on {pages}.",
    "pdf-typed-over": "Numbers were typed over {pages}, as notes or in form fields.",
    "pdf-table-unread": "The numbers on {pages} do not stand under any table's headings.",
    "pdf-table-cut": "A table too wide for the paper goes on at {pages}, and its rows cannot be "
    "paired with their names.",
}
_WARNINGS = {
    "pdf-picture": "Pictures are not read. Check that those on {pages} hold no readings.",
    "pdf-note": "Notes that were typed over the page are not read. Look at those on {pages}.",
    "pdf-pages-missing": "By its printed page numbers, this file lacks {pages} of the report. "
    "Import the rest with it, or check that those pages hold no readings.",
}
_MOST_RANGES = 20


def pages_named(numbers: Iterable[int]) -> str:
    """Such as "pages 2, 5 to 9"."""
    pages = sorted(set(numbers))
    runs = [[n for _, n in run] for _, run in groupby(enumerate(pages), lambda it: it[1] - it[0])]
    words = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    more = sum(map(len, runs[_MOST_RANGES:]))
    listed = ", ".join(words[:_MOST_RANGES]) + (f" and {more:,} more" if more else "")
    return f"pages {listed}" if len(pages) > 1 else f"page {listed}"


class Flaws:
    def __init__(self) -> None:
        self._pages: dict[str, set[int]] = defaultdict(set)

    def add(self, code: str, *pages: int) -> None:
        self._pages[code].update(pages)

    @property
    def refuse(self) -> bool:
        return any(code in _REFUSALS for code in self._pages)

    def report(self, log: Log) -> None:
        for code, numbers in self._pages.items():
            refusal = code in _REFUSALS
            words = f"{_REFUSALS[code]} {MEND}" if refusal else _WARNINGS[code]
            severity = Severity.ERROR if refusal else Severity.WARNING
            log.add(words.format(pages=pages_named(numbers)), severity=severity, code=code)
