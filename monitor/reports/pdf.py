"""Blocks as a PDF. Text reaches the Typst template as JSON, so none of it is read as markup."""

import io
import json
import re
import shutil
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
import typst
from matplotlib.ft2font import FT2Font

from monitor.reports.blocks import (
    Block,
    Document,
    Field,
    Gallery,
    Page,
    Picture,
    Table,
    day,
    number,
)
from monitor.reports.scratch import needing_room
from monitor.vocabulary.colours import INK

_TEMPLATE = Path(__file__).with_name("report.typ")
# They come with matplotlib, and cover Latin, Greek, Cyrillic, Hebrew and Arabic.
_FONTS = [
    Path(matplotlib.get_data_path(), "fonts", "ttf", f"DejaVuSans{style}.ttf")
    for style in ("", "-Bold")
]
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LONG_WORD = re.compile(r"\S{25,}")
_SHOWN_CHARACTERS = 12
_SCREEN_PPI = 110
_SHORT_ROWS, _SHORT_CHARACTERS = 8, 800  # a table within both is kept on one page


def printable(text: str) -> str:
    """With places to break a word that would run out of its cell."""
    text = _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))
    return _LONG_WORD.sub(lambda word: re.sub(r"(\w{8}|_)(?=\w)", "\\1\u200b", word[0]), text)


def as_pdf(page: Page, blocks: Sequence[Block], annex: Iterable[Sequence[Block]] = ()) -> Document:
    """The pieces of an `annex` are set one at a time, since Typst needs megabytes for a page."""
    missing: set[str] = set()
    content = _typeset(page, blocks, None, missing)
    writer = None
    for piece in annex:
        from pypdf import PdfWriter

        if writer is None:
            writer = PdfWriter(clone_from=io.BytesIO(content))
            body_pages = len(writer.pages)
        writer.append(io.BytesIO(_typeset(page, piece, len(writer.pages) - body_pages, missing)))
    if writer is not None:
        buffer = io.BytesIO()
        writer.write(buffer)
        content = buffer.getvalue()
    return Document(content, (_no_font(missing),) if missing else ())


def as_pictures(page: Page, blocks: Sequence[Block]) -> list[bytes]:
    """The pages of `as_pdf` as PNG, which every browser can show."""
    pictures = _typeset(page, blocks, None, set(), format="png", ppi=_SCREEN_PPI)
    return pictures if isinstance(pictures, list) else [pictures]


def _typeset(
    page: Page, blocks: Sequence[Block], annex_page: int | None, missing: set[str], **output: Any
) -> Any:
    """`annex_page` counts the annex's pages so far. Characters with no font go into `missing`."""
    with needing_room(), tempfile.TemporaryDirectory(prefix="hullmargin-") as name:
        folder = Path(name)
        data = {
            **_plain(asdict(page)),
            "ink": INK,
            "annex_page": annex_page,
            "blocks": [_block(block, folder) for block in blocks],
        }
        foreign = _not_in(json.dumps(data, ensure_ascii=False), _FONTS)
        lacking = _not_in(foreign, _system_fonts()) if foreign else set()
        missing |= lacking
        data["warning"] = "Characters for which no font was found are shown as boxes." * bool(
            lacking
        )
        (folder / "report.json").write_text(json.dumps(data, ensure_ascii=False), "utf-8")
        for path in (_TEMPLATE, *_FONTS):
            shutil.copyfile(path, folder / path.name)
        content = typst.compile(
            str(folder / _TEMPLATE.name),
            font_paths=[name],
            ignore_system_fonts=not foreign,
            pdf_tags=False,
            **output,
        )
    _forget_layouts()
    return content


def _forget_layouts() -> None:
    """Typst keeps a layout in memory until it has gone unused for ten compilations."""
    no_fonts = typst.Fonts(include_system_fonts=False, include_embedded_fonts=False)
    for _ in range(11):
        typst.compile(b"", font_paths=no_fonts)


@cache
def _system_fonts() -> list[Path]:
    fonts = typst.Fonts(include_embedded_fonts=False).fonts()
    # A last-resort font has a placeholder for every character.
    usable = (font for font in fonts if "lastresort" not in font.family.lower().replace(" ", ""))
    return sorted({Path(font.path) for font in usable if font.path})


def _not_in(text: Iterable[str], fonts: list[Path]) -> set[str]:
    left = {it for it in set(text) if it > "~" and unicodedata.category(it)[0] not in "ZC"}
    left |= {it for it in set(text) if unicodedata.category(it) in ("Co", "Cn")}
    for path in fonts:
        if not left:
            break
        try:
            font = FT2Font(str(path))
        except (OSError, RuntimeError):
            continue
        left = {it for it in left if not font.get_char_index(ord(it))}
    return left


def _no_font(characters: set[str]) -> str:
    shown = sorted(characters)[:_SHOWN_CHARACTERS]
    more = f" and {len(characters) - len(shown)} more" * (len(characters) > len(shown))
    return (
        f"No font on this computer has the characters {' '.join(shown)}{more}, so the PDF shows "
        "boxes in their place. Install a font for that script, such as Noto Sans CJK, and write "
        "the report again."
    )


def _plain(value: Any) -> Any:
    if isinstance(value, str):
        return printable(value)
    if isinstance(value, dict):
        return {key: _plain(it) for key, it in value.items()}
    return [_plain(it) for it in value] if isinstance(value, list | tuple) else value


def _block(block: Block, folder: Path) -> dict[str, Any]:
    kind = {"kind": type(block).__name__.lower()}
    if isinstance(block, Table):
        return kind | _table(block)
    if isinstance(block, Gallery):
        return kind | {"pictures": [_block(picture, folder) for picture in block.pictures]}
    if isinstance(block, Picture):
        path = folder / f"{sum(1 for _ in folder.iterdir())}.{block.suffix}"
        path.write_bytes(block.content)
        return kind | {"file": path.name, "caption": printable(block.caption)}
    return kind | dict(_plain(asdict(block)))


def _table(table: Table) -> dict[str, Any]:
    columns = [_cells(field, table.rows[name]) for name, field in table.fields.items()]
    rows: list[Sequence[Any]] = list(zip(*columns, strict=True))
    for at in range(len(rows) - table.totals, len(rows)):
        rows[at] = [{"bold": cell} for cell in rows[at]]
    return {
        "short": len(rows) <= _SHORT_ROWS and _is_brief(rows),
        "columns": [
            {
                "heading": printable(field.heading),
                "width": field.width,
                "right": field.decimals is not None,
            }
            for field in table.fields.values()
        ],
        "groups": [
            {"title": printable(title), "cells": [cell for at in ats for cell in rows[at]]}
            for title, ats in _groups(table)
        ],
    }


def _is_brief(rows: list[Sequence[Any]]) -> bool:
    """Sure to fit a page, even if every word lies in one narrow column."""
    text = "".join(cell for row in rows for cell in row if isinstance(cell, str))
    return len(text) <= _SHORT_CHARACTERS and "\n" not in text


def _groups(table: Table) -> Iterator[tuple[str, Iterable[int]]]:
    if not table.by:
        yield "", range(len(table.rows))
        return
    titles = table.rows[table.by].reset_index(drop=True)
    for title, own in titles.groupby(titles, sort=False):
        yield str(title), own.index.tolist()


def _cells(field: Field, column: "pd.Series[Any]") -> list[Any]:
    values = column.tolist()
    if field.badges is not None:
        badges = {key: asdict(badge) for key, badge in field.badges.items()}
        return [badges.get(None if pd.isna(value) else value, "") for value in values]
    if field.mono:
        return [{"mono": value} for value in values]
    if pd.api.types.is_datetime64_any_dtype(column):
        return [day(value) for value in values]
    if field.decimals is not None and pd.api.types.is_numeric_dtype(column):
        return [number(value, field.decimals) for value in column.astype("float64").tolist()]
    return [printable(value) if isinstance(value, str) else "" for value in values]
