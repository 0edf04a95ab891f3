"""Opening a PDF, and going through its pages with one in memory at a time."""

import copy
import io
import logging
import re
import zlib
from collections.abc import Iterator
from itertools import islice

import pdfplumber
from pdfminer.ascii85 import ascii85decode
from pdfminer.lzw import LZWDecoder
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfexceptions import PDFObjectNotFound
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import (
    LITERALS_ASCII85_DECODE,
    LITERALS_FLATE_DECODE,
    LITERALS_LZW_DECODE,
    PDFStream,
    dict_value,
    list_value,
    resolve1,
)
from pdfminer.psparser import LIT
from pdfminer.utils import decode_text
from pdfplumber.utils.exceptions import PdfminerException

from importers.files import limits
from importers.files.pdf.ink import Ink, TooDetailed, ink_of
from importers.files.refusals import damaged, locked, too_large

_STREAM_BYTES = 50 * limits.MB  # a whole Chinese font fits
_REPAIRED_BYTES = limits.MB  # with no index, the parser reads the whole file word by word
_INDEX = re.compile(rb"/XRef\b.{0,2000}?stream\r?\n", re.DOTALL)
_TYPED_ON = {LIT("Widget"): "V", LIT("FreeText"): "Contents"}

# With no handler, each of its remarks on an untidy file would be printed among our own.
for _name in ("pdfminer", "pdfplumber"):
    logging.getLogger(_name).addHandler(logging.NullHandler())


class Document:
    def __init__(self, content: bytes) -> None:
        if b"%%EOF" not in content.rstrip(b"\0 \r\n")[-2000:]:
            raise damaged()
        if len(content) > _REPAIRED_BYTES and not _has_index(content):
            raise damaged()
        for found in islice(_INDEX.finditer(content), 100):
            _check_size(len(_inflate(memoryview(content)[found.end() :], whole=False)))
        try:
            self._pdf = pdfplumber.open(io.BytesIO(content))
        except PdfminerException as error:
            raise (
                locked() if isinstance(error.args[0], PDFEncryptionError) else damaged()
            ) from None
        self._missing = False
        self._fetch = self._pdf.doc.getobj
        self._pdf.doc.getobj = self._checked  # type: ignore[method-assign]
        stated = resolve1(dict_value(self._pdf.doc.catalog["Pages"])["Count"])
        if stated <= limits.PAGES:
            pages = islice(PDFPage.create_pages(self._pdf.doc), limits.PAGES + 1)
            self.length = sum(1 for _ in pages)
        if stated > limits.PAGES or self.length > limits.PAGES:
            raise too_large(f"The file has more than the limit of {limits.PAGES:,} pages")
        if self.length < stated:
            raise damaged()

    def pages(self) -> Iterator[PDFPage]:
        # Not pdfplumber's own list, which keeps every page.
        return PDFPage.create_pages(self._pdf.doc)

    def ink(self, page: PDFPage) -> Ink | None:
        """None if the page is damaged."""
        self._missing = False
        try:
            ink = ink_of(page, self._pdf.rsrcmgr)
            whole = not self._missing
            ink.typed_on = _typed_on(page)
        except (TooDetailed, Oversized):
            raise
        except Exception:  # the parser fails in every way on damage
            return None
        return ink if whole else None

    def _checked(self, objid: int) -> object:
        """The parser unpacks a stream whatever its size, keeps it, and hides what is broken."""
        try:
            found = self._fetch(objid)
        except PDFObjectNotFound:
            self._missing = True
            raise
        return _Stream(found) if isinstance(found, PDFStream) else found


class Oversized(Exception):
    """A part of the file unpacks to more than any page needs."""


class _Stream(PDFStream):
    """A copy, so that what it unpacks to goes with its page."""

    def __init__(self, stream: PDFStream) -> None:
        vars(self).update(vars(copy.copy(stream)))

    def decode(self) -> None:
        data = self.rawdata or b""
        if self.decipher and self.objid is not None and self.genno is not None:
            data = self.decipher(self.objid, self.genno, data, self.attrs)
        for kind, _ in self.get_filters():
            if kind in LITERALS_ASCII85_DECODE:
                _check_size(len(data) * 10)  # slow to decode, and never used for much
                data = ascii85decode(data)
            elif kind in LITERALS_FLATE_DECODE:
                data = _inflate(data, whole=True)
            elif kind in LITERALS_LZW_DECODE:
                data = _expand(data)
            _check_size(len(data))
        super().decode()


def _has_index(content: bytes) -> bool:
    places = re.findall(rb"startxref\s+(\d{1,10})", content[-3000:])
    start = content[int(places[-1]) :][:40] if places else b""
    return re.match(rb"\s*(?:xref|\d+ \d+ obj)", start) is not None


def _inflate(packed: bytes | memoryview, *, whole: bool) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(packed, _STREAM_BYTES + 1)
    except zlib.error:
        if whole:
            raise
        return b""
    _check_size(len(data))
    if whole and len(packed) > 2 and not unpacker.eof:
        raise zlib.error
    return data


def _expand(packed: bytes) -> bytes:
    data = bytearray()
    for piece in LZWDecoder(io.BytesIO(packed)).run():
        data += piece
        _check_size(len(data))
    return bytes(data)


def _check_size(size: int) -> None:
    if size > _STREAM_BYTES:
        raise Oversized


def _typed_on(page: PDFPage) -> list[str]:
    """What stands in form fields and typed notes. It is shown, but is no part of the text."""
    typed = []
    for note in map(dict_value, list_value(page.annots or [])):
        if key := _TYPED_ON.get(note.get("Subtype")):  # type: ignore[arg-type]
            words = resolve1(note.get(key) or dict_value(note.get("Parent", {})).get(key))
            if isinstance(words, bytes) and decode_text(words).strip():
                typed.append(decode_text(words).strip())
    return typed
