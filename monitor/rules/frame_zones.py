"""Hold frames under UR S31, each put together from the members that are its zones A to D."""

import re
from functools import cached_property

import numpy as np

from monitor.rules import inputs
from monitor.rules.asking import GRADE, PROFILE, ask, column
from monitor.rules.facts import Site
from monitor.rules.frame_loads import Forces, Hull, frame_forces
from monitor.rules.steel import Answers, Steel, Words, first_known, only
from monitor.rules.working import Working, distinct_rows
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.inputs import Input
from monitor.vocabulary.names import name_key
from monitor.vocabulary.ships import PARTICULAR_LABELS
from monitor.vocabulary.terms import Part

A, B, C, D = range(4)
_HOLD_NUMBER = re.compile(r"(?:\bhold (\d+)\b|\b(\d+) (?:cargo )?hold\b|\b(\d+) c ?h\b)")
_NO_LOADS = column(
    "Renewal thickness (mm)", about="from class, since S31 has no loads for a ship under 90 m"
)
_LOAD_INPUTS = (inputs.FRAME_X, inputs.FRAME_FOOT, inputs.SPAN, inputs.SPACING)
_LOAD_PARTICULARS = ("rule_length_m", "breadth_m", "draught_m", "block_coefficient")


def foremost_by_name(hold: str) -> float:
    """1 for hold number 1, 0 for another number, and NaN for a name with none."""
    found = _HOLD_NUMBER.search(name_key(hold))
    return float(found[found.lastindex or 0] == "1") if found else np.nan


class Frames:
    """Arrays here have a row for each S31 part; `rows` are their rows in the ship."""

    def __init__(self, site: Site, rows: Ints) -> None:
        self.site, self.rows = site, rows
        self.steel = Steel(site.steel.design, rows)
        self.zone = site.fact("frame_zone")[rows]
        self.web = ~self.steel.words("part").isin(Part.FLANGE)
        self.lower = self.zone <= B
        # A stated t_REN comes from a class assessment, which has settled what the frame is like.
        self.assessed = self.web & ~np.isnan(self.steel.figure("given_renewal_mm"))

    @cached_property
    def frame(self) -> Ints:
        """The same number for the zones of one frame: by its frame number, or else its name."""
        steel = self.steel
        names, number = steel.parts["member"], steel.figure("frame_from")
        last = first_known(steel.figure("frame_to"), number)
        stems = names.str.replace(r"(?i)\W*\bzone\s*[A-D]\W*$", "", regex=True)
        # A range may be a whole hold's, shared by frames that only their names tell apart.
        stems = stems.where(np.isnan(number) | ((last != number) & (stems != names)), "")
        keys = [number, last, steel.space_ids[0]]
        texts = [Words.of(stems), steel.words("side"), steel.words("group")]
        return distinct_rows([*keys, *(words.codes for words in texts)])[0]

    def least(self, values: Floats, among: Bools) -> Floats:
        """For each part, the least value among those parts of its frame."""
        least = np.full(self.steel.count, np.nan)
        np.fmin.at(least, self.frame[among], values[among])
        return least[self.frame]

    def in_zone(self, zone: int, values: Floats) -> Floats:
        return self.least(values, self.web & (self.zone == zone))

    def any_of(self, among: Bools) -> Bools:
        return np.isin(self.frame, self.frame[among])

    def shared(self, wanted: Input) -> Floats:
        """An input that describes the whole frame may be given on any of its zones."""
        own = self.steel.number(wanted)
        return first_known(own, self.least(own, ~np.isnan(own)))

    @cached_property
    def depth_mm(self) -> Floats:
        steel = self.steel
        return first_known(
            steel.number(inputs.WEB_DEPTH),
            only(self.zone == A, self.shared(inputs.BRACKET_DEPTH)),
            steel.profile_size("web_height_mm"),
        )

    @cached_property
    def section_depths_mm(self) -> tuple[Floats, Floats]:
        """d_a and d_b."""
        bracket_mm = first_known(self.shared(inputs.BRACKET_DEPTH), self.in_zone(A, self.depth_mm))
        return bracket_mm, self.in_zone(B, self.depth_mm)

    @cached_property
    def foremost(self) -> Answers:
        return first_known(
            self.steel.space_number(1, inputs.FOREMOST_HOLD),
            self.steel.space_number(2, inputs.FOREMOST_HOLD),
            *(
                self.steel.words(column).numbers(foremost_by_name)
                for column in ("space_1", "space_2")
            ),
        )

    def forces(self, gyration_share: float) -> Forces:
        """`gyration_share` of the breadth is the roll radius, unless the ship gives its own."""
        ship = self.steel.ship
        length_m, breadth_m, draught_m, block = (
            getattr(ship, name) or np.nan for name in _LOAD_PARTICULARS
        )
        own_m = inputs.GYRATION.number(ship.inputs), inputs.GM.number(ship.inputs)
        gyration_m, gm_m = first_known(
            np.array(own_m), np.array([gyration_share, 0.12]) * breadth_m
        )
        keel = inputs.BILGE_KEEL.number(ship.inputs)
        hull = Hull(length_m, breadth_m, draught_m, block, keel, gyration_m, gm_m)
        x_m, foot_m, span_m, spacing_m = (self.shared(wanted) for wanted in _LOAD_INPUTS)
        return frame_forces(hull, x_m=x_m, foot_m=foot_m, span_m=span_m, spacing_m=spacing_m)

    def name_missing_loads(self, where: Bools, purpose: str, work: Working) -> None:
        ship = self.steel.ship
        for name in _LOAD_PARTICULARS:
            work.need(where & (not getattr(ship, name)), purpose, PARTICULAR_LABELS[name])
        work.need(where & (0 < (ship.rule_length_m or 0) < 90), purpose, _NO_LOADS)
        work.need(where & (inputs.BILGE_KEEL.of(ship.inputs) is None), purpose, inputs.BILGE_KEEL)
        for wanted in (*_LOAD_INPUTS, inputs.BRACKET_LENGTH):
            work.need(where & np.isnan(self.shared(wanted)), purpose, wanted)
        depth = PROFILE.otherwise(ask(inputs.WEB_DEPTH))
        for zone, letter in enumerate("AB"):
            depth_mm = self.section_depths_mm[zone]
            work.need(where & np.isnan(depth_mm), purpose, depth.of(f"zone {letter}"))
            work.need(where & np.isnan(self.yield_mpa(zone)), purpose, GRADE.of(f"zone {letter}"))

    def yield_mpa(self, zone: int) -> Floats:
        return self.in_zone(zone, self.steel.yield_mpa)

    def of_plate(self, values: Floats) -> Floats:
        """The value for the shell plate that any zone of the frame names, its own first."""
        own = self.site.layout.of_plate(values)[self.rows]
        return first_known(own, self.least(own, ~np.isnan(own)))
