"""Text files that many programs export under the name .xls: web pages and XML 2003 workbooks."""

import codecs
import re

from importers.files import limits
from importers.files.refusals import BadFile, damaged, of_another_kind
from importers.files.sheet import Sheet
from importers.files.text import decode
from importers.files.web_page import read_web_page
from importers.files.xml2003 import NAMESPACE, read_xml2003
from importers.log import Log

_START = re.compile(rb"[\s\xef\xbb\xbf\xfe\xff]*(<[?!a-z]|mime-version:)", re.IGNORECASE)
_DECLARED = re.compile(rb"""(?:<\?xml[^>]*encoding|<meta[^>]*charset)=["']?([\w-]+)""", re.I)
_CELL_TAGS = (b"<td", b"<TD", b"<th", b"<TH", b"<Cell", b":Cell ", b":Cell>")
_TAGS_A_CELL = 6


def is_markup(content: bytes) -> bool:
    return _START.match(content[:4000].replace(b"\0", b"")) is not None


def read_markup(content: bytes, encoding: str, log: Log) -> list[Sheet]:
    limits.check_bytes("The web page or XML file is larger", len(content), limits.MARKUP_BYTES)
    allowance = limits.Allowance(limits.MARKUP_CELLS)
    # Counting takes a moment, where parsing would take a minute.
    plain = content.replace(b"\0", b"")
    cells = sum(map(plain.count, _CELL_TAGS)) - plain.count(b"</ss:Cell>")
    allowance.check_cells("", max(cells, plain.count(b"<") // _TAGS_A_CELL))
    if plain.lstrip()[:4].lower() == b"mime":
        return _read_archived_pages(content, encoding, log, allowance)
    text = _decode(content, encoding, log)
    if re.search(rf"""<(?:\w+:)?Workbook\s[^>]*["']{NAMESPACE}["']""", text[:10_000]):
        return read_xml2003(text, allowance)
    if re.search(r"<frameset|WorksheetSource", text[:100_000], re.IGNORECASE):
        raise BadFile(
            "file-kind",
            "This web page keeps its sheets in a folder beside it. Open it in a spreadsheet "
            "program, and save it as .xlsx.",
        )
    if not re.search(r"<table[\s>]", text, re.IGNORECASE):
        raise of_another_kind("a web page or XML, and not a workbook or a table")
    return [read_web_page(text, "", allowance)]


def _decode(content: bytes, encoding: str, log: Log) -> str:
    """Exports often declare one encoding and use another, so valid UTF-8 is taken as such."""
    declared = _DECLARED.search(content[:4000])
    if declared and not encoding and not _fits(content, "utf-8"):
        name = declared[1].decode()
        if _fits(content, name) and not codecs.lookup(name).name.startswith("utf"):
            encoding = name
    return decode(content, encoding, log).lstrip("\ufeff \t\r\n")


def _fits(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except (LookupError, UnicodeError):
        return False
    return True


def _read_archived_pages(
    content: bytes, encoding: str, log: Log, allowance: limits.Allowance
) -> list[Sheet]:
    """Excel's "single file web page" has a page for each sheet, and one for their tabs."""
    limits.check_bytes("The web archive is larger", len(content), limits.WEB_ARCHIVE_BYTES)
    import email.policy

    message = email.message_from_bytes(content, policy=email.policy.default)
    if message.defects:
        raise damaged()
    sheets: list[Sheet] = []
    for part in message.walk():
        page = part.get_payload(decode=True)
        tabs = "tabstrip" in part.get("Content-Location", "")
        if part.get_content_type() == "text/html" and isinstance(page, bytes) and not tabs:
            text = _decode(page, encoding, log)
            if "<frameset" not in text:
                sheets.append(read_web_page(text, str(len(sheets) + 1), allowance))
    return sheets
