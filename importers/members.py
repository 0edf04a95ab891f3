"""The columns that describe a member and its scantlings, wherever they stand."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from importers import values, words
from importers.cells import Column, Reader, blanks, each, quoted
from importers.files.limits import NAME_LETTERS
from importers.files.sheet import Cell, Objects
from importers.log import Unreadable
from monitor.vocabulary.arrays import Floats, Ints, settled
from monitor.vocabulary.grades import split_grade
from monitor.vocabulary.profiles import PROFILE_EXAMPLES, parse_profile
from monitor.vocabulary.rule_words import AS_THE_SHIP, Rule, rule_word
from monitor.vocabulary.terms import Part

Columns = Mapping[str, Column]
Arrays = dict[str, Any]  # a table's columns, as arrays of one length

DESCRIBING = (
    "category", "frame", "frame_from", "frame_to", "space_1", "space_2",
    "profile", "grade", "length", "breadth", "rule",
)  # fmt: skip
_THICKNESSES: dict[str, tuple[str, Callable[[Cell, str], float]]] = {
    "as_built": ("as_built_mm", lambda cell, unit: values.thickness(_with_grade(cell)[0], unit)),
    "voluntary": ("voluntary_mm", values.millimetres),
    "addition": ("given_addition_mm", values.millimetres),
    "renewal": ("given_renewal_mm", values.thickness),
    "substantial": ("given_substantial_mm", values.thickness),
}
SCANTLING = (*_THICKNESSES, "max_loss", "least_share")
_MOST_LOSS = 0.35  # of the as-built thickness; class societies allow up to 30%
_GRADED = re.compile(
    r"(\d+(?:[.,]\d+)?(?: ?mm)?) ?(?:\*+|[(\"]?((?:[adef]h|ht)(?: ?\d\d)?|[abde]|ms)[)\"]?)"
)
_NO_PROFILE = (np.nan, np.nan)


def optional_text(cell: Cell) -> str:
    return "" if values.is_nothing(cell) else values.text(cell)


def point_text(cell: Cell) -> str:
    return re.sub(r"(?<=\d)[.,]0$", "", optional_text(cell))


def _with_grade(cell: Cell) -> tuple[Cell, str]:
    """Drawings write the steel beside the thickness, and forms copy it: `12 AH32`, `12*`."""
    found = _GRADED.fullmatch(values.plain(cell)) if isinstance(cell, str) else None
    return (found[1], _grade((found[2] or "").upper())) if found else (cell, "")


def _space(cell: Cell) -> str:
    name = optional_text(cell)
    if len(name) > NAME_LETTERS:
        message = f", which has {len(name):,} characters. Shorten it to {NAME_LETTERS} at most."
        raise Unreadable(message, code="name-too-long")
    return name


def _profile(cell: Cell) -> str:
    written = optional_text(cell)
    try:
        return written if written and parse_profile(written) else ""
    except ValueError:
        raise Unreadable(
            f", which is not a profile. Write it in mm, like {PROFILE_EXAMPLES}."
        ) from None


def _grade(cell: Cell) -> str:
    written = optional_text(cell)
    known = split_grade(written)
    if known is None:
        return written
    letter, strength = known
    return f"{letter}H{strength}" if letter and strength else letter or written.upper()


def _rule(cell: Cell) -> str:
    written = optional_text(cell)
    return rule_word(written) or written


def grades(reader: Reader, column: Column | None, rows: Ints) -> Objects:
    read = reader.texts(column, rows, _grade)
    for grade in dict.fromkeys(read.tolist()):
        if column and grade and split_grade(grade) is None:
            reader.warn(
                f"{column.title} is {quoted(grade)}, which is not a known hull steel, so its "
                "strength is unknown. Write it like A, AH32 or DH36.",
                rows[np.argmax(read == grade)],
                column.at,
                "unknown-grade",
            )
    return read


def describe(reader: Reader, columns: Columns, rows: Ints) -> Arrays:
    """The MEMBER columns that the table has, other than name and side."""
    parsers = {
        "category": words.category,
        "space_1": _space,
        "space_2": _space,
        "profile": _profile,
        "rule": _rule,
    }
    read: Arrays = {
        name: reader.read(columns[name], rows, parse)
        for name, parse in parsers.items()
        if name in columns
    }
    if "grade" in columns:
        read["grade"] = grades(reader, columns["grade"], rows)
    if "as_built" in columns:
        codes, which = np.unique(reader.codes(columns["as_built"], rows), return_inverse=True)
        beside = each(lambda cell: _with_grade(cell)[1], reader.sheet.values[codes])
        if any(beside):
            stated = read.get("grade", beside[which])
            read["grade"] = np.where(stated == "", beside[which], stated)
    for name in ("length", "breadth"):
        if name in columns:
            read[f"{name}_m"] = _metres(reader, columns[name], rows)
    spans = [
        reader.pairs(columns[name], rows, values.frames)
        for name in ("frame", "frame_from", "frame_to")
        if name in columns
    ]
    if spans:
        read["frame_from"] = np.fmin.reduce([first for first, _ in spans])
        read["frame_to"] = np.fmax.reduce([last for _, last in spans])
    return read


def _metres(reader: Reader, column: Column, rows: Ints) -> Floats:
    size_m = reader.numbers(column, rows, lambda cell: values.positive_metres(cell, column.unit))
    most_m = 130 if column.meaning == "breadth" else 500  # of the largest ships
    for row in rows[size_m > most_m].tolist():
        message = (
            f"{column.title} is over {most_m} m. Give it in metres, or write (mm) in the heading."
        )
        reader.report(message, row, column.at)
    return size_m


def profile_thicknesses(profile: str) -> tuple[float, float]:
    """Of the web, and of a flange that is gauged on its own."""
    if not profile:
        return _NO_PROFILE
    shape = parse_profile(profile)
    return shape.web_mm, shape.flange_mm if shape.has_gauged_flange else np.nan


def _by_part(
    reader: Reader, column: Column, rows: Ints, part: Objects, parse: Callable[[Cell], Any]
) -> Floats:
    def both(cell: Cell) -> tuple[Any, Any]:
        try:
            value = parse(cell)
        except Unreadable:
            halves = values.halves(cell)
            if halves is None:
                raise
            return parse(halves[0]), parse(halves[1])
        return value, value

    parsed, which = reader.distinct(column, rows, both)
    sizes_mm = np.array(parsed.tolist(), dtype=np.float64).reshape(len(parsed), 2, -1)
    split = ~np.asarray(np.isclose(sizes_mm[:, 0], sizes_mm[:, 1], equal_nan=True).all(axis=1))
    if split.any():
        for row in rows[split[which] & np.isin(part, ["", Part.PLATE.value])].tolist():
            message = (
                f"{column.title} gives two values, but this is not a web and flange. Give one."
            )
            reader.report(message, row, column.at)
    return np.asarray(sizes_mm[which, (part == Part.FLANGE.value).astype(int)])


def scantlings(
    reader: Reader, columns: Columns, rows: Ints, part: Objects, profile: Objects | None
) -> Arrays:
    """The SCANTLINGS columns that the table has. A row comes once for each of its parts."""
    read: Arrays = {}
    if not len(rows):
        return read
    for meaning, (name, parse) in _THICKNESSES.items():
        if column := columns.get(meaning):
            read[name] = _by_part(reader, column, rows, part, _in_unit(parse, column.unit))[:, 0]
    if limit := columns.get("max_loss"):
        as_built_mm = read.get("as_built_mm", np.full(len(rows), np.nan))
        bare = reader.options.bare_limit or _bare_unit(reader, limit, rows, as_built_mm)
        loss = _by_part(reader, limit, rows, part, lambda it: _loss(it, limit.unit, bare))
        read["max_loss_pct"], read["max_loss_mm"] = loss[:, 0], loss[:, 1]
    if least := columns.get("least_share"):
        read["max_loss_pct"] = 100 - reader.numbers(least, rows, values.percentage)
    if profile is not None:
        _take_profiles(reader, columns, rows, part, profile, read)
    return read


def _loss(cell: Cell, unit: str, bare: str) -> tuple[float, float]:
    """An allowance in inches may be a fraction: `1/8`."""
    words = values.plain(cell)
    if re.fullmatch(r"\d+/\d+\D*", words) and (unit == "in" or words.endswith(('"', "in"))):
        return np.nan, values.millimetres(cell, "in")
    return values.max_loss(cell, unit, bare)


def with_implied_rule(reader: Reader, columns: Columns, read: Arrays) -> None:
    """Only a column headed as CSR's renewal thickness says that the ship is a CSR ship."""
    least = columns.get("renewal")
    if least is None or re.search(r"\bt?_?ren", reader.wording(least)):
        return
    plain = ~np.isnan(read["given_renewal_mm"]) & np.isnan(read.get("given_addition_mm", np.nan))
    rule = read.get("rule", blanks(len(plain)))
    read["rule"] = np.where(plain & (rule == ""), AS_THE_SHIP, rule)


def _bare_unit(reader: Reader, limit: Column, rows: Ints, as_built_mm: Floats) -> str:
    """ "mm" if the figures with no unit can only be that; and refuse those that can hardly be."""
    if limit.unit:
        return ""
    codes, which = np.unique(reader.codes(limit, rows), return_inverse=True)
    found = [values.quantity(cell) for cell in reader.sheet.values[codes]]
    bare = np.array([it[0] if it and it[0] and not it[1] else np.nan for it in found])[which]
    for at in np.flatnonzero((bare > as_built_mm / 2) & (bare < 10)).tolist():
        message = f"{limit.title} is '{bare[at]:g}'{values.MM_OR_PERCENT}"
        reader.report(message, rows[at], limit.at, code="bare-limit", option="bare_limit")
    usual = np.isnan(bare) | ((bare <= _MOST_LOSS * as_built_mm) & (bare > 0.5))
    return "mm" if usual.all() and (bare < 10).any() else ""


def _in_unit(parse: Callable[[Cell, str], float], unit: str) -> Callable[[Cell], float]:
    return lambda cell: parse(cell, unit)


def _take_profiles(
    reader: Reader, columns: Columns, rows: Ints, part: Objects, profile: Objects, read: Arrays
) -> None:
    web_mm, flange_mm = np.array(each(profile_thicknesses, profile).tolist()).T
    flange = part == Part.FLANGE.value
    own_mm = np.select([flange, part == Part.WEB.value], [flange_mm, web_mm], np.nan)
    given_mm = read.get("as_built_mm", own_mm)
    # Beside a profile, one as-built figure is usually the web's.
    differs = (abs(given_mm - own_mm) > 0.05) & (abs(given_mm - web_mm) > 0.05)
    for at in np.flatnonzero(differs).tolist():
        reader.report(
            f"As-built is {given_mm[at]:g} mm, but the profile {profile[at]} does not have that "
            "thickness. Correct one of them, or leave As-built blank.",
            rows[at],
            columns["as_built"].at,
            code="contradiction",
        )
    read["as_built_mm"] = np.where(np.isnan(own_mm), given_mm, own_mm)


def check_limits(reader: Reader, columns: Columns, rows: Ints, read: Arrays) -> None:
    """A limit that leaves no steel, or no room to waste, is a slip."""
    blank = np.full(len(rows), np.nan)

    def given(name: str) -> Floats:
        return settled(read.get(name, blank))

    as_built_mm, renewal_mm = given("as_built_mm"), given("given_renewal_mm")
    loss_mm = np.nan_to_num(given("max_loss_pct")) * as_built_mm / 100 + given("max_loss_mm")
    additions_mm = given("given_addition_mm") + np.nan_to_num(given("voluntary_mm"))
    too_large = {
        "max_loss": settled(loss_mm) >= as_built_mm,
        "addition": settled(additions_mm) >= as_built_mm,
        "voluntary": given("voluntary_mm") >= as_built_mm,
        "renewal": renewal_mm >= as_built_mm,
    }
    # UR S19 and S31 came after the ships that they apply to, and can ask more than was built.
    later_rule = (
        np.isin(read["rule"], [Rule.S19.value, Rule.S31.value])
        if "rule" in read
        else np.zeros(len(rows), dtype=bool)
    )
    too_large["renewal"] &= ~later_rule
    for meaning, wrong in too_large.items():
        for at in np.flatnonzero(wrong).tolist():
            reader.report(
                f"{columns[meaning].title} is not less than the as-built thickness of "
                f"{as_built_mm[at]:g} mm. Correct the number, or its unit.",
                rows[at],
                columns[meaning].at,
                code="limit-too-large",
            )
    for row in rows[(given("given_substantial_mm") < renewal_mm) & ~later_rule].tolist():
        column = columns["substantial"]
        message = f"{column.title} is below the renewal thickness. Correct one of the two."
        reader.report(message, row, column.at)
