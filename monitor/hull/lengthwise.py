"""The fore-and-aft steel of a model: its section at each frame, joined up along the ship."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from monitor.hull import columns as c
from monitor.hull import plating, stiffeners
from monitor.hull.model import Faults, Said, Span, by_name, holds
from monitor.hull.pieces import Cut, Piece, Stretch, lengths, series_key
from monitor.hull.plating import Corners, Panel
from monitor.hull.spaces import OUTSIDE, Spaces
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import SpaceType

Rows = dict[c.Table, list[Said]]
# Stiffeners are seldom put in these where a tank lies on the other face.
_KEPT_CLEAR = (*OUTSIDE, SpaceType.DRY_BULK_HOLD, SpaceType.CONTAINER_HOLD, SpaceType.CARGO_HOLD)


@dataclass(frozen=True)
class Length:
    """Frames over which nothing in the model changes."""

    span: Span
    panels: list[Panel]


def fore_and_aft(
    rows: Rows, corners: Corners, spaces: Spaces, faults: Faults
) -> tuple[list[Piece], list[Length]]:
    named = by_name(rows[c.PANELS], c.PANEL, faults)
    held = [row for row in rows[c.SECTIONS] if row.span]
    for first, *_ in () if held else named.values():
        if not first.span:
            faults.add(
                (rows[c.SECTIONS] or [first])[0].cell(c.FRAME_FROM),
                "Nothing says how far the panels run. Give a section its Frame from and Frame to, "
                "or each panel its own.",
            )
            break
    strakes = _strakes_by_plating(rows[c.STRAKE_ROWS], named, faults)
    runs = stiffeners.runs_of(rows[c.STIFFENERS], named, faults)
    changes = {frame for own in rows.values() for row in own for frame in row.span or ()}
    found = []
    for span in pairwise(sorted(changes)):
        frame = sum(span) / 2
        in_section = any(holds(row, frame) for row in held)
        panels = {
            key: panel
            for key, own in named.items()
            if any(holds(row, frame, otherwise=in_section) for row in own)
            and (panel := plating.panel_at(own, frame, corners, faults))
        }
        plates = list(_plates(panels, strakes, frame, faults))
        found.append((span, panels, plates, stiffeners.stand(runs, panels, frame, faults)))
    stiffeners.number_runs(runs)

    series: dict[tuple[str, str], list[Stretch]] = {}
    for span, _, plates, stood in found:
        for stretch in _stretches(span, plates, stood, spaces, faults):
            own = series.setdefault(series_key(stretch.cut), [])
            if own and own[-1].span == span:
                message = f"The model makes two members called '{stretch.cut.series}'. Rename one."
                faults.add(stretch.cut.said.home, message)
            else:
                own.append(stretch)
    pieces = [piece for own in series.values() for piece in lengths(own, faults)]
    return pieces, [Length(span, list(panels.values())) for span, panels, _, _ in found if panels]


def _strakes_by_plating(
    rows: list[Said], panels: dict[str, list[Said]], faults: Faults
) -> dict[str, list[list[Said]]]:
    """By the key of a panel or a plating: the rows of each of its strakes."""
    platings = {key: name_key(own[0].text(c.PLATING)) for key, own in panels.items()}
    on: dict[str, list[Said]] = {}
    for row in rows:
        key = name_key(row.text(c.PANEL))
        if not row.has(c.STRAKE):
            faults.add(row.cell(c.STRAKE), "Strake is blank. Give it a name, like Deck A.")
        elif key in panels or key in platings.values():
            on.setdefault(key, []).append(row)
        else:
            faults.add(row.cell(c.PANEL), stiffeners.no_panel(row.text(c.PANEL), panels))
    for key, (first, *_) in on.items():
        if platings.get(key) in on and platings[key] != key:
            faults.add(
                first.cell(c.PANEL),
                f"{first.text(c.PANEL)} is part of {panels[key][0].text(c.PLATING)}, which has "
                "strakes of its own. Give the strakes of one or the other.",
            )
    return {key: list(by_name(own, c.STRAKE, faults).values()) for key, own in on.items()}


def _plates(
    panels: dict[str, Panel], strakes: dict[str, list[list[Said]]], frame: float, faults: Faults
) -> Iterator[Cut]:
    laid_together: dict[str, list[Panel]] = {}
    for key, panel in panels.items():
        whole = name_key(panel.said.text(c.PLATING))
        laid_together.setdefault(whole if whole in strakes else key, []).append(panel)
    for key, own in laid_together.items():
        if key in strakes:
            yield from plating.listed_strakes(own, strakes[key], frame, faults)
        else:
            yield from plating.equal_strakes(own[0])


def _stretches(
    span: Span, plates: list[Cut], runs: list[stiffeners.Stood], spaces: Spaces, faults: Faults
) -> Iterator[Stretch]:
    def faces(said: Said) -> tuple[str, str]:
        return spaces.along(said, c.SPACE_1, span), spaces.along(said, c.SPACE_2, span)

    for plate in plates:
        yield Stretch(span, plate, faces(plate.said))
    for stood in runs:
        for cut, under in stiffeners.longitudinals(stood, plates):
            if cut.said.has(c.SPACE_1):
                yield Stretch(span, cut, faces(cut.said))
                continue
            # A strake that passes a corner has the spaces of its main panel, which may be another.
            own = under.said if under and under.panel == cut.panel else stood.panel.said
            one, other = faces(own)
            if spaces.type_of(one) == SpaceType.SEA:
                one = other
            elif spaces.type_of(one) in _KEPT_CLEAR and spaces.type_of(other).endswith("tank"):
                faults.add(
                    cut.said.cell(c.SPACE_1),
                    f"These would stand in {one}, the Space 1 of {cut.panel}, and not in {other}. "
                    "Give their own Space 1, or swap the panel's two spaces.",
                )
            yield Stretch(span, cut, (one, ""))
