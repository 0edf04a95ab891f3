"""A box, 20 m by 10 m, from frame 0 to 60 at 0.8 m, with a section at frame 30.

Her deck has three strakes of three plates, and long members elsewhere. Plates of 20 mm may lose
4 mm, and are substantially corroded under 17 mm.
"""

from datetime import date
from functools import cache

from monitor.vocabulary.files import Source
from tests.support import import_ship, import_survey, workbook

NAME, SURVEYED = "Long", date(2025, 1, 1)
STRAKES = {"A": (-10, -4), "B": (-4, 4), "C": (4, 10)}
PLATES = [f"Deck {strake}{number}" for strake in STRAKES for number in (1, 2, 3)]
LONG = ["Bottom", "Side P", "Side S"]
STIFFENERS = {"Longi 1": -7, "Longi 2": 0, "Longi 3": 7}


@cache
def ship_file():
    headings = ["Member", "Category", "Frame from", "Frame to", "As-built (mm)", "Profile"]
    members = [[*headings, "Length (m)", "Breadth (m)", "Side", "Grade", "Max diminution"]]
    drawn = [["Member", "y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)", "Section", "Side"]]
    for strake, (left, right) in STRAKES.items():
        members += [
            [
                f"Deck {strake}{at + 1}",
                "deck plating",
                20 * at,
                20 * at + 20,
                20,
                None,
                16,
                right - left,
            ]
            for at in range(3)
        ]
        drawn.append([f"Deck {strake}2", left, 10, right, 10])
    members.append(["Bottom", "bottom plating", 0, 60, 20, None, 48, 20])
    drawn.append(["Bottom", -10, 0, 10, 0])
    for name, y_m in (("Side P", 10), ("Side S", -10)):
        members.append([name, "side shell", 0, 60, 20, None, 48, 10])
        drawn.append([name, y_m, 0, y_m, 10])
    for name, y_m in STIFFENERS.items():
        members.append([name, "longitudinal", 0, 60, None, "T 400x20+100x20", 48, None])
        drawn.append([name, y_m, 10, y_m, 9])
    return workbook(
        Ship=[["Name", NAME], ["Rule set", "gross"], ["Delivery date", "2010-01-01"]],
        Members=[members[0], *([*row, "C", "AH36", "20%"] for row in members[1:])],
        Sections=[["Section", "Frame", "Span (m)"], ["Midship", 30, 3.2]],
        Geometry=[drawn[0], *([*row, "Midship", "C"] for row in drawn[1:])],
    )


def load(session):
    import_ship(session, ship_file())


def gauge(session, readings, day=SURVEYED):
    """`readings` maps (member, part, point) to a thickness."""
    lines = [f"Survey date,{day}", "Member,Side,Part,Point,Gauged (mm)"]
    lines += [f"{member},C,{part},{point},{mm}" for (member, part, point), mm in readings.items()]
    import_survey(session, Source(f"{day}.csv", "\n".join(lines).encode()), ship=NAME)


def sound(frames=(10, 30, 50), mm=19.5):
    parts = [(name, "plate") for name in LONG]
    parts += [(name, part) for name in STIFFENERS for part in ("web", "flange")]
    readings = {(*part, f"Fr.{frame}"): mm for part in parts for frame in frames}
    return readings | {(name, "plate", end): mm for name in PLATES for end in ("fwd", "aft")}
