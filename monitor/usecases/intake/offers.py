"""What a ship's TM1, TM2 and TM3 forms can give to her model."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from monitor.condition.matching import wording
from monitor.condition.matching.names import Name
from monitor.condition.matching.series import Item, Series
from monitor.condition.matching.ship import ShipNames
from monitor.hull import columns as c
from monitor.hull import filling
from monitor.hull.expansion import Expansion
from monitor.hull.filling import Bar, Strake
from monitor.hull.model import Model
from monitor.hull.pieces import Shape
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Category, Part

STRAKES, LONGITUDINALS, PLATES = "strakes", "longitudinals", "plates"
_FAR = 100  # more strakes than any ship has between two datums


@dataclass(frozen=True)
class Offer:
    title: str
    kind: str
    says: str
    words: frozenset[str]
    fill: Callable[[Model, str], Model]  # given one of the `targets` of its kind

    def likeliest(self, targets: list[str]) -> str | None:
        """None unless one target fits better than all the others."""
        fits = sorted(
            (
                (len(self.words & own - {"long"}) / len(self.words | own), target)
                for target in targets
                if not wording.at_odds(self.words, own := wording.words_of(target))
            ),
            reverse=True,
        )
        best, second = [*fits, (0.0, ""), (0.0, "")][:2]
        return best[1] if best[0] > second[0] else None


def targets(expansion: Expansion) -> dict[str, list[str]]:
    """By kind of offer: the model's platings, series of longitudinals, and categories of panel."""
    panels = [panel for length in expansion.lengths for panel in length.panels]
    cuts = [piece.cut for piece in expansion.pieces]
    found = {
        STRAKES: [panel.said.text(c.PLATING) or panel.name for panel in panels],
        LONGITUDINALS: [cut.run for cut in cuts if cut.shape is Shape.LONGITUDINAL],
        PLATES: [it.said.text(c.CATEGORY) for it in panels if not it.said.has(c.PLATING)],
    }
    return {kind: list(filter(None, dict.fromkeys(names))) for kind, names in found.items()}


def offers(facts: Facts) -> dict[str, list[Offer]]:
    """By survey, the latest first. A survey with none of those forms is left out."""
    if not facts.parts.form.str.startswith(("TM1", "TM2", "TM3")).any():
        return {}
    names, found = ShipNames(facts), {}
    for report in reversed(names.named_in):
        series = names.series_in(report)
        own = [
            *_strake_offers([one for one in series if one.is_strake]),
            *(it for one in series if one.in_section for it in _section_offer(one, facts)),
        ]
        if own:
            found[f"Survey of {report.day:%Y-%m-%d}"] = own
    return found


def _strake_offers(series: list[Series]) -> Iterator[Offer]:
    for plating, inner, outer in (("shell", "keel", "sheer"), ("deck", "centre", "stringer")):
        own = _once_each([it for it in series if _plating(it) == plating])
        if not own:
            continue
        strakes = list(_in_order(own, inner, outer))
        sizes = ", ".join(f"{it.usual_mm:g}" if it.usual_mm else "?" for it in strakes)
        plates = sum(bool(sides) for it in strakes for sides in it.plates_mm)
        says = f"{counted(len(strakes), 'strake')}, {counted(plates, 'plate')}: {sizes} mm"
        fill = partial(filling.with_strakes, strakes=strakes)
        yield Offer(f"{plating.capitalize()} plating", STRAKES, says, frozenset({plating}), fill)


def _once_each(strakes: list[Series]) -> list[Series]:
    """A row of TM2 that names no plate is still of the TM1 strake with its letter or its order."""
    found = [it for it in strakes if any(item.name.form == "TM1" for item in it.items)]
    for row in [it for it in strakes if it not in found]:
        for at, strake in enumerate(found):
            if strake.orders.items() & row.orders.items() or strake.letter == row.letter != "":
                found[at] = replace(strake, orders=row.orders | strake.orders)
                break
        else:
            found.append(row)
    return found


def _plating(strake: Series) -> str:
    if strake.orders.keys() & {"keel", "sheer"}:
        return "shell"
    return "deck" if "stringer" in strake.orders else wording.plating_of(strake.words)


def _in_order(series: list[Series], inner: str, outer: str) -> Iterator[Strake]:
    """From the centreline. A strake that the count shows to be missing gets a row of its own."""
    both = [it.orders[inner] + it.orders[outer] for it in series if {inner, outer} <= {*it.orders}]
    last = both[0] if both else _FAR
    if not all({inner, outer} & {*it.orders} for it in series):
        ends = {inner: "", outer: "~"}
        lettered = sorted(series, key=lambda it: ends.get(_datum(it), it.letter or it.title))
        yield from map(_strake, lettered)
        return
    ranked = [(it.orders.get(inner, last - it.orders.get(outer, 0)), it) for it in series]
    ranked.sort(key=lambda pair: pair[0])
    yield _strake(ranked[0][1])
    for (before, _), (rank, strake) in pairwise(ranked):
        for missing in range(before + 1, rank) if rank - before < _FAR / 2 else ():
            yield Strake(f"Strake {last - missing} from the {outer}", "", ())
        yield _strake(strake)


def _datum(strake: Series) -> str:
    return next((datum for datum, order in strake.orders.items() if not order), "")


def _strake(series: Series) -> Strake:
    kinds = {"keel": Category.KEEL.value, "sheer": Category.SHEER_STRAKE.value}
    category = kinds.get(_datum(series), "")
    plates = [item for item in series.items if item.name.form == "TM1"]
    if len(plates) < 2:
        return Strake(series.title, category, (_plate_mm(series.items[0].name),))
    by_step = _from_aft(plates)
    steps = range(min(by_step), max(by_step) + 1)
    plates_mm = tuple(_plate_mm(by_step[at].name) if at in by_step else {} for at in steps)
    numbers = [(at, item.number) for at, item in sorted(by_step.items()) if item.number is not None]
    for way, numbered in ((1, c.FROM_AFT), (-1, c.FROM_FORWARD)):
        if len(numbers) == len(by_step) and len({way * at - own for at, own in numbers}) == 1:
            # Named as the firm names them, so that their readings find them.
            name = wording.numbered(plates[0].name.text).stem
            return Strake(name, category, plates_mm, min(own for _, own in numbers), numbered)
    return Strake(series.title, category, plates_mm)


def _from_aft(plates: list[Item]) -> dict[int, Item]:
    """By their positions; failing those, as the form lists them, which is from forward."""
    if all(item.step is not None for item in plates):
        return {item.step or 0: item for item in plates}
    return dict(enumerate(sorted(plates, key=lambda item: -item.name.first.Index)))


def _plate_mm(name: Name) -> dict[str, float]:
    return {row.side: row.as_built_mm for row in name.rows if not math.isnan(row.as_built_mm)}


def _section_offer(series: Series, facts: Facts) -> Iterator[Offer]:
    """From the section that lists the most of them."""
    frames = [item.frames for item in series.items]
    fullest = max(dict.fromkeys(frames), key=frames.count)
    items = [item for item in series.items if item.frames == fullest]
    names = [it.name for it in sorted(items, key=lambda it: (it.number or 0, it.name.first.Index))]
    sizes = [{row.part: row.as_built_mm for row in name.rows} for name in names]
    if any(math.isnan(mm) for parts in sizes for mm in parts.values()):
        return
    if "long" in series.words:
        bars = [
            Bar(
                parts.get(Part.WEB) or parts.get(Part.PLATE, math.nan),
                parts.get(Part.FLANGE, 0.0),
                str(facts.parts.profile[name.first.Index]),
            )
            for name, parts in zip(names, sizes, strict=True)
        ]
        if not any(math.isnan(bar.web_mm) for bar in bars):
            kinds = ", ".join(dict.fromkeys(bar.written for bar in bars))
            says = f"{counted(len(bars), 'longitudinal')}: {kinds}"
            fill = partial(filling.with_longitudinals, bars=bars)
            yield Offer(series.title, LONGITUDINALS, says, series.words, fill)
    elif all(Part.PLATE in parts for parts in sizes):
        plates_mm = [parts[Part.PLATE] for parts in sizes]
        says = f"{counted(len(names), 'plate')}: {', '.join(f'{mm:g}' for mm in plates_mm)} mm"
        fill = partial(filling.with_plates, plates_mm=plates_mm)
        yield Offer(series.title, PLATES, says, series.words, fill)
