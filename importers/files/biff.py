"""The stream of records inside an .xls, as Microsoft's [MS-XLS] lays it out."""

import io
import struct
from collections.abc import Iterator

from xlrd.compdoc import CompDoc

from importers.files.refusals import locked, of_another_kind

SIGNATURE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")
_HEAD = struct.Struct("<HH")


def stream_of(content: bytes) -> bytes:
    if _ENCRYPTED_XLSX in content:
        raise locked()
    # PHPExcel lists the workbook's sectors twice, which xlrd takes for corruption.
    container = CompDoc(content, logfile=io.StringIO(), ignore_workbook_corruption=True)
    for name in ("Workbook", "Book"):
        memory, start, length = container.locate_named_stream(name)
        if memory:
            return bytes(memory[start : start + length])
    raise of_another_kind("a document, not a workbook")


def records(stream: bytes) -> Iterator[tuple[int, int, int]]:
    """Each one's kind, and where its fields start and stop."""
    at, end = 0, len(stream)
    while at + 4 <= end:
        kind, size = _HEAD.unpack_from(stream, at)
        if not kind and not size and not stream[at : at + 4096].strip(b"\0"):
            return  # padding
        at += 4 + size
        yield kind, at - size, at
