"""Writes docs/columns.md and docs/inputs.md from the definitions that the product itself uses.

python -m docs.write_tables
"""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from importers.headings import MEANINGS
from monitor import rules
from monitor.hull import columns as model
from monitor.reports.register_sheets import SHEET_COLUMNS
from monitor.usecases.inputs import input_groups
from monitor.vocabulary import terms
from monitor.vocabulary.inputs import Input, Scope
from monitor.vocabulary.ships import PARTICULAR_LABELS

HERE = Path(__file__).parent
NOTICE = "<!-- Written by `python -m docs.write_tables`. Change the definitions, not this page. -->"
SHEETS = {
    Scope.SHIP: "Ship",
    Scope.SPACE: "Spaces",
    Scope.MEMBER: "Members",
    Scope.SECTION: "Sections",
    Scope.GEOMETRY: "Geometry",
}
CHOICES: dict[str, Iterable[str]] = {
    "Ship type": terms.ShipType,
    "Rule set": terms.RuleSet,
    "Wastage table": rules.WASTAGE_TABLES,
    "Type, of a space": terms.SpaceType,
    "Category": terms.Category,
    "Side": (*terms.Side, model.BOTH_SIDES),
    "Part": terms.Part,
    "Rule": rules.MEMBER_RULES,
    "Zone": terms.Zone,
    "Survey type": terms.SurveyType,
    "Kind, of a reading": terms.ReadingKind,
    "Mark": terms.Mark,
    "Coating condition": terms.Coating,
    "Kind, of a repair": terms.RepairKind,
}


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(it.replace('|', r'&#124;') for it in row)} |" for row in lines)


def words(choices: Iterable[str]) -> str:
    return ", ".join(f"`{choice}`" for choice in choices if choice)


def number(low: float, high: float, what: str = "A number") -> str:
    least, most = (f"{bound:,.10g}" for bound in (low, high))
    if math.isfinite(low):
        return f"{what} from {least}" + f" to {most}" * math.isfinite(high)
    return what + f" up to {most}" * math.isfinite(high)


def input_takes(given: Input) -> str:
    if given.kind is bool:
        return "Yes or no"
    takes = number(given.low, given.high) if given.kind is float else words(given.choices) or "Text"
    if given.default is None:
        return takes
    default = given.default if isinstance(given.default, str) else f"{given.default:g}"
    return f"{takes}. The default is {default}"


def column_takes(column: model.Column) -> str:
    if column.kind is model.Kind.TEXT:
        return (
            "[A listed word](#choices)"
            if len(column.choices) > 8
            else words(column.choices) or "Text"
        )
    whole = column.kind is model.Kind.WHOLE
    return number(column.low, column.high, "A whole number" if whole else "A number")


def inputs_page() -> Iterable[str]:
    yield "# Further inputs"
    yield (
        "Some rules and plans need more than the usual [columns](columns.md). All of these inputs "
        "are optional, and a result that lacks one names it. Give an input as a line on the `Ship` "
        "sheet, or as a column on the sheet that is shown. The Records page edits those of the "
        "ship, and More columns on the Model page adds the others."
    )
    yield (
        "You may leave the unit off a label. A label that is not known gets a warning. The Help "
        "sheet of the empty ship workbook has the same list."
    )
    for topic, inputs in input_groups().items():
        yield f"## {topic}"
        rows = ((it.label, SHEETS[it.scope], it.help, input_takes(it)) for it in inputs)
        yield table(("Label", "Sheet", "Meaning", "Takes"), rows)


def columns_page() -> Iterable[str]:
    yield "# Columns and their choices"
    yield (
        "This page lists the headings that Hullmargin reads, and the words that a cell may hold. "
        "Case, spacing and order do not matter. [File formats](formats.md) explains how to fill "
        "them in, and [further inputs](inputs.md) lists what only some rules need."
    )
    yield "## The ship workbook"
    plain = {"Ship": PARTICULAR_LABELS, **SHEET_COLUMNS}
    rows = ((f"`{sheet}`", ", ".join(own.values())) for sheet, own in plain.items())
    yield table(("Sheet", "Labels or headings of the empty workbook"), rows)
    yield "## Choices"
    yield "Category also takes a word of your own, and usual synonyms are understood throughout."
    yield table(("Field", "Choices"), ((field, words(own)) for field, own in CHOICES.items()))
    yield "## What a heading may mean"
    yield "A [mapping](formats.md#mappings) may give a heading of your own any of these meanings:"
    yield words(sorted(MEANINGS.values(), key=str.casefold)) + "."
    yield "## The ship model"
    yield "These are the sheets of the [ship model](ship-model.md). Headings in bold are needed."
    for sheet in model.TABLES:
        yield f"### {sheet.title}"
        yield sheet.help
        yield table(
            ("Heading", "Meaning", "Takes"),
            (
                (
                    f"**{it.heading}**" if it in sheet.needed else it.heading,
                    it.help,
                    column_takes(it),
                )
                for it in sheet.columns
            ),
        )


def pages() -> dict[Path, str]:
    written = {"columns.md": columns_page(), "inputs.md": inputs_page()}
    return {HERE / name: "\n\n".join([NOTICE, *blocks]) + "\n" for name, blocks in written.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
