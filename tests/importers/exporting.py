"""Rows of cells, saved as a web page, an XML 2003 workbook and a binary workbook."""

import struct
from datetime import date
from xml.sax.saxutils import escape, quoteattr

from tests.importers import saving
from tests.importers.saving import Hidden, Styled

LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"


def _filled(row):
    cells = ((at, it) for at, it in enumerate(row) if it is not None)
    return [(at, it if isinstance(it, Styled) else Styled(it)) for at, it in cells]


def html(sheets):
    lines, covered = [], set()
    for at, row in enumerate(row for rows in sheets.values() for row in rows):
        lines.append('<tr style="display:none">' if isinstance(row, Hidden) else "<tr>")
        cells = dict(_filled(row))
        for column in (it for it in range(len(row)) if (at, it) not in covered):
            cell = cells.get(column, Styled("\xa0"))
            text = escape(f"{cell.value:.0%}" if cell.percent else str(cell.value))
            text = f"<s>{text}</s>" if cell.struck else text
            lines.append(f"<td colspan={cell.across} rowspan={cell.down}>{text}</td>")
            covered |= {(at + a, column + b) for a in range(cell.down) for b in range(cell.across)}
    return f"<html><body><table>{''.join(lines)}</table></body></html>".encode()


def xml2003(sheets):
    space = '"urn:schemas-microsoft-com:office:spreadsheet"'
    text = (
        f'<?xml version="1.0"?><Workbook xmlns={space} xmlns:ss={space}><Styles>'
        '<Style ss:ID="10"><NumberFormat ss:Format="Percent"/></Style>'
        '<Style ss:ID="01"><Font ss:StrikeThrough="1"/></Style></Styles>'
    )
    for name, rows in sheets.items():
        text += f"<Worksheet ss:Name={quoteattr(name)}><Table>"
        for row in rows:
            text += f'<Row ss:Hidden="{isinstance(row, Hidden):d}">'
            for column, cell in _filled(row):
                kind = {str: "String", date: "DateTime"}.get(type(cell.value), "Number")
                text += (
                    f'<Cell ss:Index="{column + 1}" ss:StyleID="{cell.percent:d}{cell.struck:d}" '
                    f'ss:MergeAcross="{cell.across - 1}" ss:MergeDown="{cell.down - 1}">'
                    f'<Data ss:Type="{kind}">{escape(str(cell.value))}</Data></Cell>'
                )
            text += "</Row>"
        shown = "<Visible>SheetHidden</Visible>" * isinstance(rows, Hidden)
        text += f"</Table><WorksheetOptions>{shown}</WorksheetOptions></Worksheet>"
    return f"{text}</Workbook>".encode()


def record(kind, fields=b""):
    def number(it):
        return bytes([it]) if it < 128 else bytes([it & 127 | 128]) + number(it >> 7)

    return number(kind) + number(len(fields)) + fields


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def links(*targets):
    listed = (
        f'<Relationship Id="rId{at}" Type="{LINK}{kind}" Target="{path}"/>'
        for at, (kind, path) in enumerate(targets)
    )
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{"".join(listed)}</Relationships>'


def _binary_sheet(rows):
    """A cell of bytes is a record's kind, and then its fields after the place and style."""
    cells, merges = b"", b""
    for at, row in enumerate(rows):
        cells += record(
            0, struct.pack("<IIHBBBI", at, 0, 300, 0, 16 * isinstance(row, Hidden), 0, 0)
        )
        for column, cell in _filled(row):
            start = struct.pack("<II", column, cell.percent + 2 * cell.struck)
            if isinstance(cell.value, bytes):
                cells += record(cell.value[0], start + cell.value[1:])
            elif isinstance(cell.value, str):
                cells += record(6, start + _wide(cell.value))
            else:
                cells += record(5, start + struct.pack("<d", cell.value))
            if cell.down * cell.across > 1:
                corners = at, at + cell.down - 1, column, column + cell.across - 1
                merges += record(176, struct.pack("<IIII", *corners))
    head = record(129) + record(148, struct.pack("<IIII", 0, len(rows), 0, 9)) + record(145)
    return head + cells + record(146) + merges + record(130)


def xlsb(sheets):
    named = b"".join(
        record(
            156,
            struct.pack("<II", isinstance(rows, Hidden), at + 1) + _wide(f"rId{at}") + _wide(name),
        )
        for at, (name, rows) in enumerate(sheets.items())
    )
    fonts = [record(43, struct.pack("<HH", 220, it) + bytes(17) + _wide("Arial")) for it in (0, 8)]
    styles = [
        record(47, struct.pack("<HHH", 0, *it) + bytes(10)) for it in ((0, 0), (9, 0), (0, 1))
    ]
    paths = [f"worksheets/sheet{at}.bin" for at in range(len(sheets))]
    return saving.zipped(
        {
            "_rels/.rels": links(("officeDocument", "xl/workbook.bin")),
            "xl/_rels/workbook.bin.rels": links(*(("worksheet", it) for it in paths)),
            "xl/workbook.bin": record(131)
            + record(143)
            + named
            + record(144)
            + record(157, bytes(26))
            + record(132),
            "xl/styles.bin": b"".join([*fonts, record(617, b"\3\0\0\0"), *styles, record(618)]),
        }
        | {f"xl/{it}": _binary_sheet(rows) for it, rows in zip(paths, sheets.values(), strict=True)}
    )


WRITERS = {"html": html, "xml2003": xml2003, "xlsb": xlsb}
