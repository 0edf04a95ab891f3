"""The pictures that a workbook carries."""

import io
import random
import struct

import pytest
import xlsxwriter
import xlwt
from PIL import Image

from importers.files import limits
from importers.files.pictures import Picture, pictures_in
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from tests.importers import saving


def picture(kind):
    buffer = io.BytesIO()
    Image.frombytes("L", (100, 100), random.Random(1).randbytes(10_000)).save(buffer, kind)
    return buffer.getvalue()


SKETCHES = [Picture("Deck", "png", picture("png")), Picture("Hold 2", "jpeg", picture("jpeg"))]


def xlsx():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        book.add_worksheet("Readings")
        for it in SKETCHES:
            book.add_worksheet(it.sheet).insert_image(
                0, 0, "a", {"image_data": io.BytesIO(it.content)}
            )
    return buffer.getvalue()


def ods():
    tables = "".join(
        f'<table:table table:name="{it.sheet}"><draw:image xlink:href="Pictures/{it.kind}"/>'
        "</table:table>"
        for it in SKETCHES
    )
    parts = saving.unzipped(saving.ods_of(tables))
    return saving.zipped(parts | {f"Pictures/{it.kind}": it.content for it in SKETCHES})


def xls():
    """The pictures are stored last first, and run over several records."""

    def atom(options, kind, fields):
        return struct.pack("<HHI", options, kind, len(fields)) + fields

    def records(kind, fields):
        pieces = [fields[at : at + 8000] for at in range(0, len(fields), 8000)]
        kinds = [kind, *[0x3C] * len(pieces)]
        return b"".join(
            struct.pack("<HH", k, len(it)) + it for k, it in zip(kinds, pieces, strict=False)
        )

    blips = (atom(0x6E00, 0xF01E, bytes(17) + it.content) for it in SKETCHES[::-1])
    store = atom(15, 0xF001, b"".join(atom(2, 0xF007, bytes(36) + it) for it in blips))
    book = xlwt.Workbook()
    book._Workbook__country_rec = lambda: records(0xEB, store)
    book.add_sheet("Readings")
    for number, it in zip((2, 1), SKETCHES, strict=True):
        shape = atom(15, 0xF004, atom(0x13, 0xF00B, struct.pack("<HI", 0x4104, number)))
        book.add_sheet(it.sheet)._Worksheet__bmp_rec = records(0xEC, shape)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("write", [xlsx, ods, xls])
def test_each_picture_comes_with_its_sheet(write):
    assert pictures_in(Source("book", write())) == SKETCHES


@pytest.mark.parametrize("kind", saving.KINDS)
def test_a_file_with_none(kind):
    assert pictures_in(saving.saved([saving.LIST], kind)) == []


@pytest.mark.parametrize("limit", ["PICTURES", "PICTURE_BYTES", "ALL_PICTURES_BYTES"])
def test_limits(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(Refused) as refusal:
        pictures_in(Source("book", xlsx()))
    assert refusal.value.problems[0].code == "file-too-large"
