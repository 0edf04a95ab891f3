"""A simulated ship, and her gauging by firms that word, letter and number her steel differently."""

import io
import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import xlsxwriter

from monitor.vocabulary.files import Source

NAME = "Simulated Pair"
PLATE_FRAMES, SPACING_M, FIRST_BUTT = 12, 0.8, 30
Row = list[object]
Sheet = list[tuple[Row, str]]  # each row, with the member that it truly is
_RUNS = {  # as-built thickness, and each firm's word
    "Deck L": (15, ["Deck Longi. #", "DL", "Upper deck longitudinal ", "UDL-"]),
    "Bottom L": (11, ["Bottom Longi. #", "BL", "Btm long. No.", "Bottom shell longl "]),
    "Inner bottom L": (11, ["Inner bottom Longi. #", "IBL", "Tank top long. ", "I.B. longl "]),
    "Hopper L": (11, ["Hopper Longi. #", "HL", "Bilge hopper long. ", "Hopper slope longl "]),
    "Side longitudinal ": (10, ["Side Longi. #", "SL", "Side shell long. ", "SSL "]),
    "Girder ": (12, ["Bottom girder ", "DB side girder ", "Side girder No.", "SG"]),
}
_TANKS = ["No.{} Topside Tank", "TST {} (P/S)", "Top side tank No.{}", "Upper wing tank {}"]
_RINGS = ["Web Frame Fr.{}", "T.Ring #{}", "Trans. web Fr.{}", "Transverse ring frame {}"]
_SIZES = ["No. or Letter", "Org. Thk. mm", "Max. Alwb. Dim. mm"]


@dataclass(frozen=True)
class Strake:
    plating: str  # Deck, Bottom or Side
    order: int  # from the stringer, or from the keel
    below_sheer: int
    built_mm: list[float]  # of its plates, from aft

    def letter(self, skips_i: bool = True) -> str:
        if self.plating != "Deck" and not self.order:
            return "K"
        letters = "ABCDEFGHJLMNOPQ" if skips_i else "ABCDEFGHIJLMNOP"
        return letters[self.order - (self.plating != "Deck")]

    def member(self, plate: int) -> str:
        return f"{self.plating} {self.letter()}{plate + 1}"


@dataclass(frozen=True)
class Ship:
    strakes: list[Strake]
    runs: dict[str, int]  # how many members each has
    tanks: int

    @property
    def plates(self) -> int:
        return len(self.strakes[0].built_mm)

    @property
    def last_butt(self) -> int:
        return FIRST_BUTT + self.plates * PLATE_FRAMES


def ship_of(seed: int, plates: int = 13, tanks: int = 2) -> Ship:
    """Half of her strakes are of one thickness throughout, so that thickness tells nothing."""
    draw = random.Random(seed)

    def built_mm(amidships_mm: float) -> list[float]:
        aft, fore = (draw.randint(1, 3), draw.randint(1, 3)) if draw.random() < 0.5 else (0, 0)
        return [amidships_mm - 2 * (not aft <= at < plates - fore) for at in range(plates)]

    shell = draw.randint(11, 14)
    strakes = [Strake("Deck", at, 0, built_mm(22)) for at in range(3)]
    strakes += [
        Strake("Bottom" if at < 7 else "Side", at, shell - 1 - at, built_mm(16))
        for at in range(shell)
    ]
    return Ship(strakes, {run: draw.randint(4, 12) for run in _RUNS}, tanks)


def model_of(ship: Ship) -> Source:
    members: list[Row] = [["Member", "Side", "Category", "Frame from", "Frame to"]]
    members[0] += ["As-built (mm)", "Length (m)", "Profile"]
    lines: list[Row] = [["Section", "Member", "Side", "y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)"]]
    for strake in ship.strakes:
        category = {"Deck": "deck plating", "Bottom": "bottom plating", "Side": "side shell"}
        kind = "keel plating" if strake.letter() == "K" else category[strake.plating]
        for plate, mm in enumerate(strake.built_mm):
            first = FIRST_BUTT + plate * PLATE_FRAMES
            where = [first, first + PLATE_FRAMES, mm, PLATE_FRAMES * SPACING_M]
            members.append([strake.member(plate), "P/S", kind, *where])
        at, top_m = strake.order, 2 * (len(ship.strakes) - 10)
        line = {
            "Deck": [14 - 2 * at, top_m, 12 - 2 * at, top_m],
            "Bottom": [2 * at, 0, 2 * at + 2, 0],
            "Side": [14, 2 * (at - 7), 14, 2 * (at - 6)],
        }[strake.plating]
        lines.append(["Midship", strake.member(ship.plates // 2), "P/S", *line])
    for run, count in ship.runs.items():
        mm, span = _RUNS[run][0], [FIRST_BUTT, ship.last_butt]
        for at in range(1, count + 1):
            size = [mm] if run == "Girder " else [None, None, f"FB 200x{mm}"]
            kind = "longitudinal girder" if run == "Girder " else "longitudinal"
            members.append([f"{run}{at}", "P/S", kind, *span, *size])
    middle = (FIRST_BUTT + ship.last_butt) / 2
    sheets = {
        "Ship": [["Name", NAME], ["Rule length (m)", 2 * middle * SPACING_M]],
        "Members": members,
        "Sections": [["Section", "x (m)", "Frame"], ["Midship", middle * SPACING_M, middle]],
        "Geometry": lines,
    }
    return workbook("ship.xlsx", sheets)


class Firm:
    """`style` is her wording, 0 to 3. The seed draws her numbering and what she leaves out."""

    def __init__(self, ship: Ship, style: int, seed: int, missing: float = 0.1) -> None:
        self.ship, self.style, self.missing = ship, style, missing
        self._draw = draw = random.Random(seed)
        self.from_forward, self.first_number = draw.random() < 0.5, draw.choice([1, 1, 1, 3])
        self.amidships = ship.plates // 2
        self.skips_i = draw.random() < 0.7
        self.frames = sorted(draw.sample(range(FIRST_BUTT + 1, ship.last_butt, 6), 3))

    def report(self, day: date) -> tuple[Source, dict[tuple[str, int], str]]:
        """The workbook, and by sheet and row the member that was truly gauged."""
        sheets = {f"S{at}": rows for at, rows in enumerate(self._sheets())}
        cover = [["Ship's name", NAME], ["Date of measurement", day.isoformat()]]
        cover.append(["Firm", f"Simulated firm {self.style}"])
        cells = {title: [row for row, _ in rows] for title, rows in sheets.items()}
        truth = {
            (title, at): member
            for title, rows in sheets.items()
            for at, (_, member) in enumerate(rows, 1)
        }
        return workbook(f"{day}.xlsx", {"Cover": cover, **cells}), truth  # type: ignore[dict-item]

    def _sheets(self) -> Iterator[Sheet]:
        for strake in self.ship.strakes:
            if self._draw.random() >= self.missing / 2:
                yield self._tm1(strake)
        for frame in self.frames:
            yield self._tm2(frame)
            yield self._tm3(frame)
        for tank in range(1, self.ship.tanks + 1):
            yield self._tm4(tank)

    def _gauged(self, built_mm: float, readings: int = 2) -> Row:
        losses_mm = (self._draw.uniform(0.2, 1.8) for _ in range(readings))
        return [built_mm, built_mm / 4, *(round(built_mm - mm, 1) for mm in losses_mm)]

    def _mark(self, strake: Strake, plate: int) -> str:
        number = self.first_number + (self.ship.plates - 1 - plate if self.from_forward else plate)
        if self.style == 1 and strake.plating == "Deck":
            return f"UD{strake.order + 1}-{number}"
        return f"{strake.letter(self.skips_i)}{'-' * (self.style % 2)}{number}"

    def _counted(self, strake: Strake) -> str:
        if strake.plating == "Deck":
            return f"{_nth(strake.order)} strake inboard" if strake.order else "Stringer plate"
        if not strake.order or not strake.below_sheer:
            return "Sheer strake" if strake.order else "Keel strake"
        return f"{_nth(strake.below_sheer)} below sheer strake"

    def _heading(self, strake: Strake) -> str:
        letter, plating = strake.letter(self.skips_i), strake.plating
        if self.style == 1 and plating == "Bottom" and strake.order:
            return f"BOTTOM {_nth(strake.order)} STRAKE FROM KEEL ({letter})"
        return [
            f'{"Main Deck" if plating == "Deck" else f"{plating} Shell"} - "{letter}" Strake',
            "Upper deck " * (plating == "Deck") + self._counted(strake),
            f"{'Dk' if plating == 'Deck' else 'Shell'} plating, strake {letter}",
            f"{letter} strake of {plating.lower()}",
        ][self.style]

    def _tm1(self, strake: Strake) -> Sheet:
        head: list[Row] = [["TM1"], ["STRAKE POSITION", self._heading(strake)]]
        head.append([None] * 4 + ["Forward Reading", None, "Aft Reading"])
        head.append(["PLATE POSITION", *_SIZES, *["Gauged P", "Gauged S"] * 2])
        rows: Sheet = [(row, "") for row in head]
        for plate in reversed(range(self.ship.plates)):
            step = plate - self.amidships
            end = "forward" if step > 0 else "aft"
            position = f"{_nth(abs(step))} {end}" if step else "Amidships"
            if self._draw.random() >= self.missing:
                row = [
                    position,
                    self._mark(strake, plate),
                    *self._gauged(strake.built_mm[plate], 4),
                ]
                rows.append((row, strake.member(plate)))
        return rows

    def _section(self, form: str, first: str, frame: int) -> Sheet:
        head: list[Row] = [[form], [None, f"FIRST TRANSVERSE SECTION AT FRAME NUMBER {frame}"]]
        return [(row, "") for row in (*head, [first, *_SIZES, "Gauged P", "Gauged S"])]

    def _tm2(self, frame: int) -> Sheet:
        plate = (frame - FIRST_BUTT) // PLATE_FRAMES
        return self._section("TM2(ii)", "STRAKE POSITION", frame) + [
            (
                [self._counted(it), self._mark(it, plate), *self._gauged(it.built_mm[plate])],
                it.member(plate),
            )
            for it in self.ship.strakes
        ]

    def _tm3(self, frame: int) -> Sheet:
        return self._section("TM3", "STRUCTURAL MEMBER", frame) + [
            ([f"{_RUNS[run][1][self.style]}{at}", None, *self._gauged(_RUNS[run][0])], f"{run}{at}")
            for run, count in self.ship.runs.items()
            for at in range(1, count + 1)
            if self._draw.random() >= self.missing
        ]

    def _tm4(self, tank: int) -> Sheet:
        head: list[Row] = [["TM4"], ["TANK DESCRIPTION", _TANKS[self.style].format(tank)]]
        head.append(["STRUCTURAL MEMBER", "Item", *_SIZES[1:], "Gauged P", "Gauged S"])
        rows: Sheet = [(row, "") for row in head]
        for frame in range(FIRST_BUTT + 20 * tank, FIRST_BUTT + 20 * tank + 20, 4):
            rows.append(([_RINGS[self.style].format(frame)], ""))
            for at in range(4):
                item = "ABCD"[at] if self.style % 2 else at + 1
                if self._draw.random() >= self.missing:
                    rows.append((["Plating", item, *self._gauged(11)], f"Web Fr.{frame} {at}"))
        return rows


def _nth(number: int) -> str:
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def workbook(name: str, sheets: dict[str, list[Row]]) -> Source:
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return Source(name, buffer.getvalue())
