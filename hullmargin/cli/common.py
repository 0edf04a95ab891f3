"""What the commands share: options, the database, messages and output."""

import csv
import json
import math
import re
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from monitor.vocabulary.causes import by_cause
from monitor.vocabulary.problems import Problem, Refused, Severity

if TYPE_CHECKING:
    import pandas as pd

    from monitor.usecases.assess.assessment import Assessment
    from monitor.usecases.session import Session


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def _iso_date(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if not 1900 <= day.year <= 2200:
        raise typer.BadParameter(f"'{text}' is not a date. Write it as YYYY-MM-DD.")
    return day


def date_option(name: str, help: str) -> Any:
    return typer.Option(name, parser=_iso_date, metavar="DATE", help=help, show_default=False)


ShipArgument = Annotated[str, typer.Argument(metavar="SHIP", help="Name or IMO number.")]
OnOption = Annotated[date | None, date_option("--on", "The ship as it was known on this day.")]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]
OutputOption = Annotated[Path, typer.Option("--output", "-o", help="The file to write.")]
AMEND = "Undo the change, or issue a revision with `hullmargin amend`."
_TOLD_OF_A_CAUSE = 5
_UNIT = ContextVar("thickness unit", default="mm")
PROGRESS_EVERY_S = 5.0
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_STATUS_STYLES = {"Renew": "bold red", "Substantial corrosion": "yellow"}


def session_of(context: typer.Context) -> "Session":
    """The database that --db names, closed when the command ends."""
    from monitor.usecases.session import open_session

    session = open_session(context.obj)
    context.call_on_close(session.close)
    finish_upgrading(session)
    session.changed_since_signing.clear()  # an upgrade gives its own account
    context.call_on_close(lambda: _tell_of_signed_verdicts(session))  # the last is called first
    return session


def finish_upgrading(session: "Session") -> None:
    if session.awaits_upgrade():
        import importers
        from monitor.usecases.admin.upgrade import finish_upgrade

        tell("Upgrading: the stored reports are read again, to find where each reading was taken.")
        for sentence in finish_upgrade(session, importers) or ["No verdict has changed."]:
            tell(sentence)


def _tell_of_signed_verdicts(session: "Session") -> None:
    for ship in session.changed_since_signing:
        from monitor.usecases.assess.signed import differences

        with suppress(Refused):  # a new name that was not stored after all
            for found in differences(session.facts(ship)):
                tell(
                    " ".join(
                        ["Warning:", found.sentence, *found.lines, *[AMEND] * (not found.amending)]
                    )
                )


def assessed(context: typer.Context, ship: str, on: date | None = None) -> "Assessment":
    from monitor.usecases.assess.assessment import assess

    assessment = assess(session_of(context), ship, on)
    use_unit_of(context, assessment)
    return assessment


def use_unit_of(context: typer.Context, assessment: "Assessment") -> None:
    """Until the command ends, tables show thicknesses in this ship's unit."""
    from monitor.vocabulary.units import unit_of

    before = _UNIT.get()
    _UNIT.set(unit_of(assessment.particulars))
    context.call_on_close(lambda: _UNIT.set(before))


def say(text: str = "") -> None:
    """A line of the result. Nothing in it is markup or a terminal's control code."""
    print(_CONTROL.sub(" ", text))


def tell(text: str) -> None:
    """A line about the result, on standard error, so that data on standard output stays clean."""
    print(_CONTROL.sub(" ", text), file=sys.stderr)


def tell_problems(problems: Iterable[Problem]) -> None:
    """By cause, worst first. Errors come last, where they are seen, and none is left out."""
    order = [Severity.NOTE, Severity.WARNING, Severity.ERROR]
    for cause in sorted(by_cause(problems), key=lambda it: order.index(it.severity)):
        word = cause.severity.capitalize()
        if cause.severity is Severity.ERROR or cause.count <= _TOLD_OF_A_CAUSE:
            for problem in cause.problems:
                tell(f"{word}: {problem}")
            continue
        tell(f"{word}: {cause.title}. The first of them:")
        for problem in cause.problems[:_TOLD_OF_A_CAUSE]:
            tell(f"  {problem}")


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Say what a long job is doing: a spinner on a terminal, else a line when that changes."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status("Working") as status:
            yield lambda text: status.update(Text(text))
        return
    doing, done = ["Working"], threading.Event()

    def report() -> None:
        told = ""
        while not done.wait(PROGRESS_EVERY_S):
            if doing[-1] != told:
                told = doing[-1]
                tell(f"{told} ...")

    reporter = threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        yield doing.append
    finally:
        done.set()
        reporter.join()


def plain(value: Any) -> Any:
    """A JSON value: unknown is None, a date is ISO, and floats lose their binary noise."""
    if value is None or isinstance(value, str | bool | int):
        return value
    if isinstance(value, float):
        return float(f"{value:.12g}") if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00") if value == value else None
    return plain(value.tolist()) if hasattr(value, "tolist") else None


def records(frame: "pd.DataFrame") -> list[dict[str, Any]]:
    """Rows as JSON objects. Blank text is unknown, and so null."""
    columns = [_plain_column(frame[name]) for name in frame]
    names = frame.columns.tolist()
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def _plain_column(column: "pd.Series[Any]") -> list[Any]:
    def cells(values: list[Any]) -> list[Any]:
        return [None if isinstance(cell, str) and not cell else plain(cell) for cell in values]

    if column.dtype == object:
        return cells(column.tolist())
    codes, distinct = column.factorize()
    values = [*cells(distinct.tolist()), None]
    return [values[code] for code in codes.tolist()]


def print_json(value: Any) -> None:
    print(json.dumps(plain(value), indent=1, allow_nan=False))


def _print_json_rows(rows: list[dict[str, Any]]) -> None:
    """A line a row: indenting takes ten times as long."""
    print("[" + ",".join(f"\n {json.dumps(row, allow_nan=False)}" for row in rows) + "\n]")


def print_csv(frame: "pd.DataFrame") -> None:
    from monitor.reports.text import csv_cell

    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(frame.columns)
    writer.writerows([csv_cell(cell) for cell in row.values()] for row in records(frame))


def print_table(
    frame: "pd.DataFrame", columns: Mapping[str, str | tuple[str, str]], title: str = ""
) -> None:
    """`columns` gives each shown column its heading, or its heading and a number format."""
    from rich.cells import cell_len

    from monitor.vocabulary.rounding import for_writing

    specs = {name: (spec, "") if isinstance(spec, str) else spec for name, spec in columns.items()}
    if _UNIT.get() == "in":
        frame, specs = _in_inches(frame, specs)
    rows = [
        [_shown(for_writing(name, row[name]), number) for name, (_, number) in specs.items()]
        for row in records(frame[list(specs)])
    ]
    # Laid out by hand: never clipped or wrapped, and quick for a hundred thousand rows.
    lines = [[heading for heading, _ in specs.values()], *rows]
    widths = [max(map(cell_len, cells)) for cells in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    right = [bool(number) for _, number in specs.values()]
    colour = sys.stdout.isatty()
    if title:
        say(title)
    for line in lines:
        cells = []
        for cell, width, is_right in zip(line, widths, right, strict=True):
            gap = " " * (width - cell_len(cell))
            text = _coloured(cell) if colour else cell
            cells.append(gap + text if is_right else text + gap)
        print("  ".join(cells).rstrip())


def _in_inches(
    frame: "pd.DataFrame", specs: dict[str, tuple[str, str]]
) -> tuple["pd.DataFrame", dict[str, tuple[str, str]]]:
    from monitor.vocabulary.units import MM_PER_INCH, heading_in_inches, inch_decimals

    changed = {
        name: (words, re.sub(r"\d(?=f)", lambda it: str(inch_decimals(int(it[0]))), number))
        for name, (heading, number) in specs.items()
        if number.endswith("f") and (words := heading_in_inches(heading)) != heading
    }
    return frame.assign(**{name: frame[name] / MM_PER_INCH for name in changed}), specs | changed


def _coloured(cell: str) -> str:
    from rich.style import Style

    return Style.parse(_STATUS_STYLES[cell]).render(cell) if cell in _STATUS_STYLES else cell


def _shown(value: Any, number_format: str) -> str:
    if value is None:
        return "-" if number_format else ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return format(value, number_format or "g")
    return " ".join(_CONTROL.sub(" ", str(value)).split())


def print_rows(
    frame: "pd.DataFrame", output: Format, columns: Mapping[str, str | tuple[str, str]]
) -> None:
    """JSON and CSV hold every column of the frame, in mm; the table shows `columns`."""
    if output is Format.JSON:
        _print_json_rows(records(frame))
    elif output is Format.CSV:
        print_csv(frame)
    else:
        print_table(frame, columns)


def require_suffix(path: Path, suffixes: Sequence[str]) -> str:
    """Call before the work is done: a wrong name is a wrong call."""
    suffix = path.suffix.lower()
    if suffix not in suffixes:
        raise typer.BadParameter(
            f"End the file's name in {' or '.join(suffixes)}.", param_hint="-o"
        )
    return suffix


def write_file(path: Path, content: bytes) -> None:
    """Whole or not at all."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        if partial.is_file():
            partial.unlink()
        raise Refused(
            f"{path} could not be written: {error.strerror}. Check that its folder exists and "
            "has room, and that the file is not open in another program."
        ) from None
    tell(f"Wrote {path}")
