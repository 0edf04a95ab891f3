"""TM forms with simulated figures, laid out in three ways.

"iacs" and "csr" follow the blank forms of UR Z10.2 Annex II. "firm" is how a gauging firm's
software writes them: no title, shorter headings, a narrow column after each %, and working cells.
A set of figures is (as-built, port, starboard); the allowance is 25%, or 3 mm under CSR.
"""

from tests.importers.saving import Styled

STYLES = ("iacs", "csr", "firm")
_ = None


def _sizes(style):
    return {
        "iacs": ["Org.\nThk.\nmm", "Max.\nAlwb.\nDim.\nmm"],
        "firm": ["Original\nThickness\n(mm)", "Max Alwb\nDim"],
        "csr": ["As Built\nThk.\nmm", "Volun.\nThk.\nAdd. mm", "Ren.\nThk.\nmm\n(a)"],
    }[style]


def _readings(style, sides=("P", "S")):
    if style == "csr":
        remaining = Styled("Remaining Corr.\nAddition, mm\n(b)-(a)", 4)
        return (
            [Styled("Gauged\nThk. mm\n(b)", 2), _, remaining, _, _, _],
            [*sides, Styled("P", 2), _, Styled("S", 2), _],
        )
    if style == "firm":
        return (
            [Styled("Gauged\nmm", 2), _, "Diminution\np", _, _, "Diminution\nS", _, _],
            [*sides, "mm", Styled("%", 2), _, "mm", Styled("%", 2), _],
        )
    return (
        [Styled("Gauged", 2), _, Styled("Diminution\nP", 2), _, Styled("Diminution\nS", 2), _],
        [*sides, "mm", "%", "mm", "%"],
    )


def _size_cells(style, built_mm):
    if not built_mm:
        return [_] * len(_sizes(style))
    return [built_mm, 0, built_mm - 3] if style == "csr" else [built_mm, built_mm / 4]


def _reading_cells(style, built_mm, *sides_mm):
    cells = list(sides_mm)
    for gauged_mm in sides_mm:
        if not isinstance(gauged_mm, float):
            cells += [_] * (3 if style == "firm" else 2)
        elif style == "csr":
            left_mm = round(gauged_mm - built_mm + 3, 1)
            cells += [left_mm, "R" if left_mm < 0 else "S" if left_mm < 0.5 else _]
        else:
            loss_mm = built_mm - gauged_mm
            cells += [loss_mm, int(1000 * loss_mm / built_mm) / 10] + [_] * (style == "firm")
    return cells


def _block(style, sides=("P", "S")):
    heads, subs = _readings(style, sides)
    return _sizes(style) + heads, [_] * len(_sizes(style)) + subs


def _cells(style, figures):
    built_mm, *sides_mm = figures or (_, _, _)
    return _size_cells(style, built_mm) + _reading_cells(style, built_mm, *sides_mm)


def _page(style, name, above, heads, subs, body):
    if style == "firm":
        width = len(heads)
        body = [[*row, *[_] * (width - len(row)), _, 1, 1, 2] for row in body]
        return [*above, [*heads, _, _, _, "CODE"], [*subs, _, 1400], *body]
    family = "BC(CSR)" if style == "csr" else "BC"
    return [
        [name.format(family), _, "Report on THICKNESS MEASUREMENT of the hull"],
        ["Ship's name", 'M/V "Test Trader"', _, "Class Identity No.", "0123", "Report No.", "R-7"],
        *above,
        heads,
        subs,
        *body,
        [],
        ["Operators Signature..........", _, _, _, "NOTES - See Reverse"],
    ]


def tm1(style, strake, rows):
    """A row is position, mark, and None or (as-built, forward P, forward S, aft P, aft S)."""
    heads, subs = _readings(style)
    sizes = [_] * len(_sizes(style))
    gap = [_] * (len(heads) - 1)
    mean = "Mean Remaining Corr. Addition, mm" if style == "csr" else "Mean Dimunution (%)"
    titles = ["PLATE\nPOSITION", "No.\nor\nLetter", *_sizes(style)]
    titles += ["Forward Reading", *gap, "Aft Reading", *gap, mean]
    body = []
    for position, mark, given in rows:
        built_mm, *ends = given or (_, _, _, _, _)
        cells = _reading_cells(style, built_mm, *ends[:2]) + _reading_cells(
            style, built_mm, *ends[2:]
        )
        body.append(
            [position, mark, *_size_cells(style, built_mm), *cells, *([2.2, 2.7] if given else [])]
        )
    above = [["STRAKE\nPOSITION", strake], titles]
    heads, subs = [_, _, *sizes, *heads, *heads, _, _], [_, _, *sizes, *subs, *subs, "P", "S"]
    return _page(style, "TM1-{}", above, heads, subs, body)


def sections(style, name, frames, rows):
    """TM2(i), TM2(ii) or TM3. A row is label, item, and figures or None for each section."""
    heads, subs = _block(style)
    label = "STRUCTURAL\nMEMBER" if name == "TM3" else "STRAKE\nPOSITION"
    first, second = [_], [_]
    for at, frame in enumerate(frames):
        if style == "firm":
            first += [f"{('1st', '2nd', '3rd')[at]} TRANSVERSE SECTION", *[_] * len(heads)]
            second += [_, _, _, "at Fr.No.:", _, frame, *[_] * (len(heads) - 5)]
        else:
            title = f"{('FIRST', 'SECOND', 'THIRD')[at]} TRANSVERSE SECTION AT FRAME NUMBER"
            first += [f"{title} {frame or '....'}", *[_] * len(heads)]
    caption = {"TM2(i)": "STRENGTH DECK AND SHEERSTRAKE PLATING", "TM2(ii)": "SHELL PLATING"}
    above = [first, second] if style == "firm" else [[caption.get(name)], first]
    body = [
        [label, *(cell for it in given for cell in [it and item, *_cells(style, it)])]
        for label, item, *given in rows
    ]
    heads, subs = [label, *["No.\nor\nLetter", *heads] * 3], [_, *[_, *subs] * 3]
    return _page(style, name[:3] + "-{} " + name[3:], above, heads, subs, body)


def members(style, name, above, naming, rows, sides=("P", "S")):
    """TM4, TM5 or TM6. `naming` is the first headings; a row is its names, then any figures."""
    heads, subs = _block(style, sides)
    count = len(naming)
    body = [[*row[:count], *_cells(style, row[count:])] if row[1:] else list(row) for row in rows]
    return _page(style, name + "-{}", above, [*naming, *heads], [*[_] * count, *subs], body)


def tm7(style, hold, rows):
    """A row is a label, then figures or None for the upper, mid and lower part."""
    heads, subs = _block(style)
    gap = [_] * (len(heads) - 1)
    above = [[f"CARGO HOLD NO. {hold}"], [_, "UPPER PART", *gap, "MID PART", *gap, "LOWER PART"]]
    body = [
        [label, *(cell for it in given for cell in _cells(style, it))] for label, *given in rows
    ]
    return _page(style, "TM7-{}", above, ["FRAME\nNUMBER", *heads * 3], [_, *subs * 3], body)
