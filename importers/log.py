"""Gathers a file's problems, so that the user gets them in one go and is not buried in them."""

from collections import Counter
from dataclasses import replace

from monitor.vocabulary.problems import Problem, Severity

REPEATS_SHOWN = 25


class Unreadable(Exception):
    """A file or a value cannot be read. The catcher knows the place."""

    def __init__(self, message: str, option: str = "", code: str = "") -> None:
        super().__init__(message)
        self.option = option
        self.code = code


class Log:
    def __init__(self, file: str) -> None:
        self._file = file
        self._shown: dict[Problem, str] = {}
        self._counts: Counter[str] = Counter()

    def add(
        self,
        message: str,
        sheet: str = "",
        cell: str = "",
        *,
        severity: Severity = Severity.ERROR,
        kind: str = "",
        option: str = "",
        code: str = "",
    ) -> None:
        """Problems of one `code` and `kind` are listed up to a point, and counted after it."""
        code = code or option.replace("_", "-") or "unreadable-file"
        problem = Problem(message, self._file, sheet, cell, severity, option, code)
        if problem in self._shown:
            return
        kind = f"{severity} {code} {kind}"
        self._counts[kind] += 1
        if self._counts[kind] <= REPEATS_SHOWN:
            self._shown[problem] = kind

    def warn(self, message: str, sheet: str = "", cell: str = "", *, code: str) -> None:
        self.add(message, sheet, cell, severity=Severity.WARNING, code=code)

    def note(self, message: str, sheet: str = "", cell: str = "", *, code: str) -> None:
        self.add(message, sheet, cell, severity=Severity.NOTE, code=code)

    @property
    def has_errors(self) -> bool:
        return any(problem.severity is Severity.ERROR for problem in self._shown)

    def problems(self) -> list[Problem]:
        last = {kind: problem for problem, kind in self._shown.items()}
        listed = []
        for problem, kind in self._shown.items():
            more = self._counts[kind] - REPEATS_SHOWN
            if more > 0 and last[kind] is problem:
                message = f"{problem.message} ({more:,} more like it.)"
                listed.append(replace(problem, message=message, count=1 + more))
            else:
                listed.append(problem)
        return listed
