"""Rows of cells, printed as a PDF in 7-point Helvetica on A4 landscape."""

import zlib

from tests.importers.saving import Styled

PITCH = 14
PICTURE = "q {} 0 0 {} 20 20 cm /Picture Do Q"


def words(text, x, y):
    escaped = str(text).replace("\\", r"\\").replace("(", r"\(").replace(")", r"\)")
    return f"BT /F 7 Tf {x} {y} Td ({escaped}) Tj ET\n"


def table(rows, *, ruled=True, top=550, first=110, width=62):
    """A page's drawing. A row that is a string is a line of text; figures are set to the right."""
    drawn = []
    for at, row in enumerate(rows):
        y = top - at * PITCH
        if isinstance(row, str):
            drawn.append(words(row, 32, y + 4))
            continue
        for column, given in enumerate(row):
            if given is None:
                continue
            cell = given if isinstance(given, Styled) else Styled(given)
            left = 30 + (first + (column - 1) * width if column else 0)
            right = 30 + first + (column + cell.across - 1) * width
            x = left + 2
            if isinstance(cell.value, int | float):
                x = right - 2 - 3.892 * (len(str(cell.value)) - 0.5 * ("." in str(cell.value)))
            drawn.append(words(cell.value, x, y + 4))
            if cell.struck:
                drawn.append(f"{x} {y + 6} m {right - 1} {y + 6} l S\n")
            if ruled:
                low = y - (cell.down - 1) * PITCH
                drawn.append(f"{left} {low} {right - left} {cell.down * PITCH} re S\n")
    return "".join(drawn)


def pdf(*drawings, page=""):
    """A page for each drawing; bytes are taken as packed already. `page` goes into each page."""
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[%b]>>"
        % (len(drawings), b" ".join(b"%d 0 R" % (5 + 2 * at) for at in range(len(drawings)))),
        b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
        b"<</Subtype/Image/Width 1/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8/Length 1>>"
        b"\nstream\n0\nendstream",
    ]
    for it in drawings:
        packed = it if isinstance(it, bytes) else zlib.compress(it.encode("cp1252"))
        objects += [
            b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 842 595]/Contents %d 0 R%b"
            b"/Resources<</Font<</F 3 0 R>>/XObject<</Picture 4 0 R>>>>>>"
            % (len(objects) + 2, page.encode()),
            b"<</Length %d/Filter/FlateDecode>>\nstream\n%b\nendstream" % (len(packed), packed),
        ]
    content = bytearray(b"%PDF-1.4\n")
    index = [b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)]
    for number, it in enumerate(objects, 1):
        index.append(b"%010d 00000 n \n" % len(content))
        content += b"%d 0 obj\n%b\nendobj\n" % (number, it)
    end = b"trailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n"
    return bytes(content) + b"".join(index) + end % (len(objects) + 1, len(content))
