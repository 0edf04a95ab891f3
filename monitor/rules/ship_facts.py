"""What the rule tables ask of the ship as a whole. None means that it is not known."""

import re
from datetime import date

from monitor.rules import inputs
from monitor.vocabulary.inputs import input_key
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.terms import ShipType

ABS_COLUMNS = ("i", "ii", "iii")
KR_CLASSES = ("i", "ii")
# Several rules start with contracts of July 1998. A ship delivered after this is surely under them.
LAST_OLD_DELIVERY = date(2002, 7, 1)


def large_bulk_carrier(ship: Particulars) -> bool | None:
    """BC-A or BC-B, of 150 m or more."""
    notation = re.search(r"\bBC\W?([ABC])\b", ship.notation.upper())
    if (notation and notation[1] == "C") or 0 < (ship.rule_length_m or 0) < 150:
        return False
    return True if notation and ship.rule_length_m else None


def classed_nk(ship: Particulars) -> bool:
    return bool(re.search(r"(^|_|class)nkk?(_|$)|nippon", input_key(ship.wastage_table)))


def cover_ship(ship: Particulars) -> str | None:
    """The ship's type as UR S21 sees it."""
    by_type = "other" if ship.ship_type == ShipType.OIL_TANKER else None
    if ship.ship_type in (ShipType.BULK_CARRIER, ShipType.CONTAINER_SHIP):
        by_type = ship.ship_type
    given = inputs.COVER_SHIP.of(ship.inputs)
    return str(given) if given else by_type


def table_column(ship: Particulars) -> str | None:
    """The numeral that ends the name of the wastage table, as in `kr-ii` or `ABS column 2`."""
    numeral = re.search(r"(i{1,3}|[123])$", input_key(ship.wastage_table))
    if numeral is None:
        return None
    return "i" * int(numeral[1]) if numeral[1].isdigit() else numeral[1]


def abs_column(ship: Particulars, *, has_inner_bottom: bool) -> str | None:
    modern = ship.delivery_date is None or ship.delivery_date.year >= 1962
    listed = ship.ship_type in (ShipType.BULK_CARRIER, ShipType.CONTAINER_SHIP)
    usual = modern and (listed or (ship.is_tanker and has_inner_bottom))
    return table_column(ship) or ("ii" if usual else None)
