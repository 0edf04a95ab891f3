"""The options that say how to read an ambiguous file."""

from collections.abc import Callable
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from importers import Options
    from monitor.usecases.session import Session
    from monitor.vocabulary.files import Source, SurveyFile


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"


class BareLimit(StrEnum):
    MM = "mm"
    PERCENT = "percent"


class RMark(StrEnum):
    RENEWED = "renewed"
    TO_RENEW = "to-renew"


class Decimal(StrEnum):
    POINT = "point"
    COMMA = "comma"


class Unit(StrEnum):
    MM = "mm"
    IN = "in"
    CM = "cm"
    MIL = "mil"


def _reading(name: str, help: str) -> object:
    return typer.Option(
        name, help=help, rich_help_panel="If a file is ambiguous", show_default=False
    )


DateOrderOption = Annotated[DateOrder | None, _reading("--date-order", "How to read 03/04/2024.")]
BareLimitOption = Annotated[
    BareLimit | None, _reading("--bare-limit", "The unit of a limit that has none.")
]
RMarkOption = Annotated[RMark | None, _reading("--r-mark", "What R beside a reading means.")]
DecimalOption = Annotated[Decimal | None, _reading("--decimal", "The decimal mark in 1,250.")]
UnitOption = Annotated[
    Unit | None, _reading("--unit", "The unit of thicknesses that cannot be in mm.")
]
ColumnOption = Annotated[
    list[str] | None, _reading("--column", 'What a column means: "UT result=Gauged (mm)".')
]
EncodingOption = Annotated[str | None, _reading("--encoding", "A text file's code page: cp1253.")]
MappingOption = Annotated[
    Path | None, _reading("--mapping", "A file of Heading and Meaning, for an unknown layout.")
]


def reading_options(context: typer.Context, session: "Session | None" = None) -> "Options":
    """From whichever of the reading options the command takes, over the saved answers."""
    import importers
    from monitor.usecases.admin.answers import saved_answers

    given = context.params
    mapping: dict[str, str] = {}
    if given.get("mapping"):
        mapping |= importers.read_mapping(importers.load(Path(given["mapping"])))
    mapping |= importers.parse_answers(given.get("column") or ())
    words = {name: str(given.get(name) or "") for name in importers.OPTION_CHOICES}
    saved = saved_answers(session) if session else []
    return importers.Options(
        **words, progress=None, mapping=mapping, saved=saved, date_given=bool(given.get("on"))
    )


def load_surveys(paths: list[Path]) -> list["Source"]:
    """Call it before the use cases are loaded: the first workbook is parsed meanwhile."""
    import importers

    first, *others = map(importers.load, paths)
    return [importers.opening(first), *others]


def read_surveys(
    sources: list["Source"], options: "Options", step: Callable[[str], None]
) -> list["SurveyFile"]:
    import importers

    files = []
    for source in sources:
        step(f"Reading {source.name}")
        files.append(importers.read_survey(source, replace(options, progress=step)))
    return files
