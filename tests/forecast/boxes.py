"""A box, 20 m by 10 m by 20 mm, whose deck wastes at a given rate. Plates may lose 6 mm."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from monitor.vocabulary.ships import Design
from tests.forecast.assessed import day, wasting
from tests.girder.sections import design, plate


def box_ship(deck_rate, other_rate=0.02):
    """The deck's strakes are 2, 2, 5, 5 and 6 m broad."""
    steel = {"max_loss_mm": 6.0, "length_m": 10.0}
    deck = {"category": "deck plating", **steel}
    rows = [
        plate(f"Deck {at}", (left, 10), (right, 10), 20, "C", breadth_m=right - left, **deck)
        for at, (left, right) in enumerate(pairwise([-10, -8, -6, -1, 4, 10]))
    ]
    bottom = {"category": "bottom plating", "breadth_m": 20, **steel}
    side = {"category": "side shell", "breadth_m": 10, **steel}
    rows += [
        plate("Bottom", (-10, 0), (10, 0), 20, "C", **bottom),
        plate("Side", (10, 0), (10, 10), 20, **side),
    ]
    ship = design(rows, name="Box", rule_set="gross", delivery_date=day(2010))
    rates = np.where(ship.parts["category"] == "deck plating", deck_rate, other_rate)
    return ship, wasting(rates)


def flanges_ship(deck_rate):
    """The same box, known only from a TM2 form and breadths."""
    ship, surveys = box_ship(deck_rate)
    return Design(ship.particulars, ship.parts.assign(form="TM2(ii)", frame_from=50.0)), surveys


def undated(ship):
    return replace(ship, particulars=replace(ship.particulars, delivery_date=None))
