"""Small designs for the tests of the rules."""

import numpy as np
import pandas as pd

from monitor.rules import explain, judge
from monitor.usecases.inputs import input_groups
from monitor.vocabulary import tables
from monitor.vocabulary.ships import DESIGN_GEOMETRY, DESIGN_SPACES, Design, Particulars
from monitor.vocabulary.terms import SpaceType

RENEW, BAND, OK = "renew", "substantial", "acceptable"
NO_LIMIT, NOT_GAUGED = "no_limit", "not_gauged"
CSR = {"rule_set": "csr"}
CAPE = {**CSR, "ship_type": "bulk carrier", "notation": "BC-A", "rule_length_m": 280.0}
_INPUTS = {each.key: each for group in input_groups().values() for each in group}


def split(fields):
    """A record's own columns, with the rest typed as its inputs."""
    own = {key: value for key, value in fields.items() if key not in _INPUTS}
    extra = {key: _INPUTS[key].parse(value) for key, value in fields.items() if key in _INPUTS}
    return {**own, "inputs": extra}


def design(*parts, ship=None, spaces=None, geometry=(), wastage=()):
    """Each space type is also the name of a space. Part ids start at 101, to differ from rows."""
    rows = pd.DataFrame(
        [{"member": f"M{n}", "part": "plate", "side": "", **split(p)} for n, p in enumerate(parts)],
        index=pd.RangeIndex(101, 101 + len(parts)),
    )
    rows["member_id"] = pd.factorize(rows["member"] + rows["side"])[0] + 1
    ids = dict(zip(rows["member"], rows["member_id"], strict=True))
    listed = {**{kind: {"type": kind} for kind in map(str, SpaceType)}, **(spaces or {})}
    drawn = [
        {"section": "Midship", "member": name, "member_id": ids[name]}
        | dict(zip(("y1_m", "z1_m", "y2_m", "z2_m"), ends, strict=True))
        for name, *ends in geometry
    ]
    return Design(
        Particulars(**split(ship or {})),
        tables.table(tables.DESIGN_PARTS, rows),
        tables.table(DESIGN_SPACES, [{"space": k, **split(v)} for k, v in listed.items()]),
        geometry=tables.table(DESIGN_GEOMETRY, drawn),
        wastage=tables.table(tables.WASTAGE, list(wastage)),
    )


def state(ship, gauged=np.nan, defects=(), **columns):
    figures = {"gauged_mm": gauged, "lowest_mm": gauged, "basis": "gauging", **columns}
    condition = tables.table(tables.CONDITION, pd.DataFrame(figures, index=ship.parts.index))
    return condition, tables.table(tables.DEFECTS, [{"part_id": 101, **d} for d in defects])


def verdicts(ship, gauged=np.nan, defects=(), **columns):
    return judge(ship, *state(ship, gauged, defects, **columns))


def verdict(part, ship=None, gauged=np.nan, defects=(), **more):
    return verdicts(design(part, ship=ship, **more), gauged, defects).iloc[0]


def statuses(part, ship, *gauged, **more):
    return [verdict(part, ship, each, **more)["status"] for each in gauged]


def steps(ship, gauged=np.nan, defects=(), part_id=101):
    return explain(ship, *state(ship, gauged, defects), part_id)


def between(category, one, two="", built=20.0, **more):
    return {"category": category, "space_1": one, "space_2": two, "as_built_mm": built, **more}
