"""The pictures in a workbook, such as a gauging firm's sketches."""

import io
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from xml.parsers import expat

from importers.files import biff, limits, xls, xlsb, xlsx
from importers.files.package import Package
from importers.files.refusals import damaged, too_large
from importers.log import Unreadable
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Problem, Refused

_KINDS = {b"\x89PNG\r\n": "png", b"\xff\xd8\xff": "jpeg", b"GIF8": "gif", b"BM": "bmp"}
_KINDS |= {b"II*\0": "tiff", b"MM\0*": "tiff"}
# Records of [MS-XLS], and of the drawings within them, [MS-ODRAW].
_SHEET, _PICTURES, _DRAWING, _CONTINUE, _BEGIN = 0x85, 0xEB, 0xEC, 0x3C, 0x809
_PICTURE, _PROPERTIES, _PICTURE_NUMBER = 0xF007, 0xF00B, 0x4104
Found = Iterator[tuple[str, bytes]]


@dataclass(frozen=True)
class Picture:
    """`content` is as the file holds it, and has not been checked as a picture."""

    sheet: str
    kind: str  # "png", "jpeg", "gif", "bmp" or "tiff"; "" for another, such as EMF
    content: bytes


def pictures_in(source: Source) -> list[Picture]:
    """In the order of the sheets, or raise Refused. Other kinds of file have none."""
    pictures, size = [], 0
    try:
        for sheet, content in islice(_found(source.content), limits.PICTURES + 1):
            size += len(content)
            _check_size(len(content))
            limits.check_bytes("The pictures are larger", size, limits.ALL_PICTURES_BYTES)
            kind = next((it for start, it in _KINDS.items() if content.startswith(start)), "")
            pictures.append(Picture(sheet, kind, content))
        if len(pictures) > limits.PICTURES:
            raise too_large(f"The file has more than the limit of {limits.PICTURES} pictures")
    except Exception as error:  # parsers fail in every way on damage
        cause = error if isinstance(error, Unreadable) else damaged()
        raise Refused([Problem(str(cause), source.name, code=cause.code)]) from None
    return list(dict.fromkeys(pictures))


def _check_size(size: int) -> None:
    limits.check_bytes("A picture is larger", size, limits.PICTURE_BYTES)


def _found(content: bytes) -> Found:
    if content.startswith(biff.SIGNATURE):
        yield from _of_xls(content)
    elif content.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.check_unpacked(archive)
            package = Package(archive)
            for sheet, path in _of_package(package) if package.main else _of_ods(archive):
                _check_size(package.size(path))
                yield sheet, archive.read(path)


def _of_package(package: Package) -> Iterator[tuple[str, str]]:
    reader = xlsb if package.main.lower().endswith(".bin") else xlsx
    for name, path in reader.sheet_paths(package).items():
        for drawing in package.linked(path, "drawing"):
            yield from ((name, it) for it in dict.fromkeys(package.linked(drawing, "image")))


def _of_ods(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    paths = set(archive.namelist())
    sheets, found = [""], []

    def start(tag: str, given: dict[str, str]) -> None:
        if tag == "table:table":
            sheets.append(given.get("table:name", ""))
        elif tag == "draw:image" and given.get("xlink:href") in paths:
            found.append((sheets[-1], given["xlink:href"]))

    if any(it.startswith("Pictures/") for it in paths):
        parser = expat.ParserCreate()
        parser.StartElementHandler = start
        with archive.open("content.xml") as content:
            parser.ParseFile(content)
    return iter(dict.fromkeys(found))


def _of_xls(content: bytes) -> Found:
    """The workbook stores its pictures together, and each sheet's shapes give their numbers."""
    stream = biff.stream_of(content)
    starts: list[int] = []
    store = bytearray()
    drawings: dict[int, bytearray] = {}
    last = sheet = 0
    for kind, start, stop in biff.records(stream):
        last = last if kind == _CONTINUE else kind
        if kind == _SHEET and stream[start + 5] == 0:  # a worksheet, not a chart
            starts.append(int.from_bytes(stream[start : start + 4], "little"))
        elif kind == _BEGIN and start - 4 in starts:
            sheet = start - 4
        elif last == _PICTURES:
            store += stream[start:stop]
        elif last == _DRAWING:
            drawings.setdefault(sheet, bytearray()).extend(stream[start:stop])
    stored = [_unwrapped(it) for kind, _, it in _atoms(bytes(store)) if kind == _PICTURE]
    if not stored:
        return
    for name, start in zip(xls.sheet_names(content), starts, strict=True):
        for kind, count, fields in _atoms(bytes(drawings.get(start, b""))):
            properties = (
                struct.iter_unpack("<HI", fields[: 6 * count]) if kind == _PROPERTIES else ()
            )
            for key, number in properties:
                if key == _PICTURE_NUMBER and 0 < number <= len(stored):
                    yield name, stored[number - 1]


def _atoms(drawing: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Each record's kind, instance and fields. A container is stepped into."""
    at = 0
    while at + 8 <= len(drawing):
        options, kind, size = struct.unpack_from("<HHI", drawing, at)
        at += 8
        if options & 15 != 15:
            yield kind, options >> 4, drawing[at : at + size]
            at += size


def _unwrapped(entry: bytes) -> bytes:
    """After 36 bytes and a name come a record's head, one or two checksums and a tag."""
    blip = entry[36 + entry[33] :]
    checksums = 1 + (blip[0] >> 4 & 1) if blip else 0
    return blip[8 + 16 * checksums + 1 :]
