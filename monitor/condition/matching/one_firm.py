"""Names in one firm's reports that are the same steel: a plate on TM1 and on TM2, and a
longitudinal at several transverse sections."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations
from statistics import median

from monitor.condition.matching import wording
from monitor.condition.matching.names import Name, Report
from monitor.vocabulary.names import name_key

LONGEST_PLATE_FRAMES = 30  # our own allowance: about 24 m
_MOST_PLATES_ASTRAY = 2  # butts are staggered, but the plates of one section lie abreast


def plates_of_rows(names: list[Name]) -> dict[Name, Name]:
    """For a row of TM2, the plate on that firm's TM1 that has its mark and can lie at its frame."""
    marked: dict[tuple[str, str], list[Name]] = defaultdict(list)
    for plate in names:
        if plate.form == "TM1" and wording.is_mark(plate.first.item):
            for firm in {report.firm for report in plate.reports}:
                marked[firm, name_key(plate.first.item)].append(plate)
    found = {}
    for row in _marked_rows(names):
        report = min(row.reports)
        plates = [it for it in marked[report.firm, name_key(row.first.item)] if _may_be(row, it)]
        plates = [it for it in plates if report in it.reports] or plates
        if len(plates) == 1:
            found[row] = plates[0]
    doubted = {*_out_of_order(found), *_astray(found)}
    return {row: plate for row, plate in found.items() if row not in doubted}


def _marked_rows(names: list[Name]) -> list[Name]:
    """Where one section has D1, D2 and D3, those number its strakes and are no plates' marks."""
    rows = [it for it in names if it.form == "TM2" and it.frames and wording.is_mark(it.first.item)]

    def strake(row: Name) -> tuple[object, ...]:
        stem = name_key(wording.numbered(row.first.item).stem)
        return min(row.reports), row.frames, wording.plating_of(row.words), stem

    seen = Counter(map(strake, rows))
    return [row for row in rows if seen[strake(row)] == 1]


def _may_be(row: Name, plate: Name) -> bool:
    said, held = wording.strake_order(row.first.label), wording.strake_order(plate.first.group)
    return (
        bool(row.fits(plate))
        and not wording.other_plating(row.words, plate.words)
        and all(held.get(datum, order) == order for datum, order in said.items())
    )


def _out_of_order(found: dict[Name, Name]) -> Iterator[Name]:
    """The rows of each strake whose frames and plate positions cannot both be right."""
    strakes: dict[tuple[Report, str], list[Name]] = defaultdict(list)
    for row, plate in found.items():
        strakes[min(plate.reports), plate.first.group].append(row)
    for rows in strakes.values():
        for aft, fore in combinations(sorted(rows, key=lambda row: row.frames), 2):
            first, second = found[aft].position, found[fore].position
            if found[aft] is found[fore]:
                is_wrong = fore.frames[0] - aft.frames[0] > LONGEST_PLATE_FRAMES
            else:
                is_wrong = first is not None and second is not None and first >= second
            if is_wrong:
                yield from rows
                break


def _astray(found: dict[Name, Name]) -> Iterator[Name]:
    sections: dict[object, dict[Name, int]] = defaultdict(dict)
    for row, plate in found.items():
        if plate.position is not None:
            sections[min(row.reports), row.frames][row] = plate.position
    for positions in sections.values():
        middle = median(positions.values())
        yield from (row for row, at in positions.items() if abs(at - middle) > _MOST_PLATES_ASTRAY)


def along_the_ship(names: Iterable[Name]) -> list[list[Name]]:
    """The rows of TM3 that one firm labels alike at several sections, the earliest first."""
    alike: dict[tuple[str, str, str], list[Name]] = defaultdict(list)
    for row in names:
        if row.form == "TM3" and row.frames and _says_what(row.first.label):
            heading = name_key(wording.less_frames(row.first.group))
            for firm in {report.firm for report in row.reports}:
                alike[firm, heading, name_key(row.first.label)].append(row)
    # A label that comes twice at one section names no one member.
    found = [rows for rows in alike.values() if 1 < len(rows) == len({it.frames for it in rows})]
    return sorted((sorted(rows, key=lambda it: it.age) for rows in found), key=lambda it: it[0].age)


def _says_what(label: str) -> bool:
    """`Item 3` and `Plating 3` only count the rows of their own section."""
    return any(word.isalpha() or "-" in word for word in wording.words_of(label))
