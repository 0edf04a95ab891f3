"""The stresses of a drawn section under bending and torsion together.

Each method takes the still-water moments by way of bending, and gives the worst of those ways.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from monitor.girder import inputs as girder_inputs
from monitor.girder.buckling.layout import layout
from monitor.girder.buckling.section import SectionBuckling, Stresses
from monitor.girder.loads import HOG, Hull, LoadRule, Loads
from monitor.girder.model import SectionModel
from monitor.girder.properties import Properties
from monitor.girder.torsion import formula, inputs, supplied
from monitor.girder.torsion.idealised import Idealised, idealised
from monitor.girder.torsion.members import Assessed, assessed
from monitor.girder.torsion.properties import Torsion, torsion_properties
from monitor.girder.usage import Usage
from monitor.vocabulary.arrays import Floats, Ints
from monitor.vocabulary.grades import material_factor

Moments = Mapping[str, float]


def warping_is_given(model: SectionModel) -> bool:
    keys = {one.key for one in inputs.WARPING}
    return any(given and not keys.isdisjoint(given) for given in model.members["inputs"].tolist())


def torsion_is_on(model: SectionModel) -> bool:
    said = inputs.CHECK.of(model.ship.inputs)
    if said is not None:
        return bool(said)
    given = (one.of(model.ship.inputs) for one in (inputs.CARGO_LENGTH, inputs.STILL_TORQUE))
    return any(value is not None for value in given) or warping_is_given(model)


@dataclass(frozen=True)
class DeckStresses:
    """The terms of C32.3.1 in one way of bending, in N/mm2."""

    way: str
    still: float  # with the warping by uneven cargo
    vertical: float
    horizontal: float
    warping: float

    @property
    def combined(self) -> float:
        return float(formula.combined_mpa(self.still, self.vertical, self.horizontal, self.warping))


@dataclass(frozen=True, eq=False)
class SectionTorsion:
    """Of a container ship. Needs her wave loads, and `not model.without_cells`."""

    model: SectionModel
    thickness_mm: Floats
    loads: Loads
    section: Properties
    torsion: Torsion

    @cached_property
    def hull(self) -> Hull:
        return Hull.of(self.model.ship)

    @property
    def draught_m(self) -> float:
        return self.model.ship.draught_m or np.nan

    @property
    def block(self) -> float:
        return self.model.ship.block_coefficient or np.nan

    @property
    def waterplane(self) -> float:
        return girder_inputs.WATERPLANE.number(self.model.ship.inputs)

    @property
    def cargo_length_m(self) -> float:
        return inputs.CARGO_LENGTH.number(self.model.ship.inputs)

    @property
    def still_torque_knm(self) -> float:
        return float(inputs.STILL_TORQUE.of(self.model.ship.inputs) or 0.0)

    @cached_property
    def idealised(self) -> Idealised | None:
        return idealised(self.model, self.thickness_mm)

    @property
    def horizontal_knm(self) -> float:
        return formula.horizontal_moment_knm(
            self.hull.wave_coefficient,
            self.hull.length_m,
            self.draught_m,
            self.block,
            self.loads.x_over_l,
        )

    def torque_knm(self, below_base_m: float) -> float:
        return formula.torsional_moment_knm(
            self.hull.length_m,
            self.hull.breadth_m,
            self.model.deck_z_m,
            self.waterplane,
            below_base_m,
        )

    @property
    def deck_limit_mpa(self) -> float:
        return float(formula.permissible_mpa(material_factor(self.model.flange_yield_mpa("deck"))))

    def at_deck(self, still_knm: Moments) -> DeckStresses | None:
        """C32.3.1 as written, on the rule's idealised section. None if it has none."""
        if self.idealised is None:
            return None
        ideal, z_v = self.idealised.channel, 1000 * self.section.z_deck_m3[0]
        z_h = 1000 * self.section.side_inertia_m4[0] / self.idealised.hatch_side_m
        per_knm = float(
            formula.warping_mpa(
                ideal.sector_m2, self.cargo_length_m, 1, ideal.warping_m6, ideal.torsion_m4
            )
        )
        ways = (
            DeckStresses(
                way,
                still=knm / z_v + per_knm * self.still_torque_knm,
                vertical=self.loads.wave_knm[way] / z_v,
                horizontal=self.horizontal_knm / z_h,
                warping=per_knm * self.torque_knm(ideal.below_base_m),
            )
            for way, knm in still_knm.items()
        )
        return max(ways, key=lambda stresses: stresses.combined)

    @cached_property
    def _ends(self) -> Floats:
        lines = self.model.pieces.lines
        return np.stack([lines.start, lines.end], axis=1)

    def _per_knm(self, points: Floats) -> tuple[Floats, Floats]:
        """The stress of a unit hogging moment at each (y, z), and of a unit horizontal one."""
        section = self.section
        vertical = (points[..., 1] - section.neutral_axis_m[0]) / (1000 * section.inertia_m4[0])
        return vertical, -points[..., 0] / (1000 * section.side_inertia_m4[0])

    def all_round(self, still_knm: Moments) -> Usage:
        """By piece: the same formula, on the drawn section's own sector coordinates."""
        torsion, pieces = self.torsion, self.model.pieces
        vertical, horizontal = self._per_knm(self._ends)
        twist = formula.warping_mpa(
            torsion.sector_m2, self.cargo_length_m, 1, torsion.warping_m6, torsion.torsion_m4
        )
        ways = [
            formula.combined_mpa(
                knm * np.abs(vertical) + twist * self.still_torque_knm,
                self.loads.wave_knm[way] * vertical,
                self.horizontal_knm * horizontal,
                twist * self.torque_knm(-torsion.shear_centre_z_m),
            )
            for way, knm in still_knm.items()
        ]
        stress_mpa = np.where(pieces.carries > 0, np.max(ways, axis=(0, 2)), np.nan)
        limit_mpa = formula.permissible_mpa(material_factor(self.model.piece_yield_mpa))
        return Usage.of(pieces.lines.row, stress_mpa, limit_mpa, "")

    @cached_property
    def assessed(self) -> Assessed:
        return assessed(self.model)

    @cached_property
    def warping_growth(self) -> float:
        """Of the supplied stresses since she was built, if the bimoment has stayed as it was."""
        built_m6 = torsion_properties(self.model, self.model.as_built_mm).warping_m6
        return max(built_m6 / self.torsion.warping_m6, 1.0)

    @property
    def horizontal_pair_knm(self) -> tuple[float, float]:
        return supplied.horizontal_moments_knm(
            self.hull.wave_coefficient, self.hull.length_m, self.draught_m, self.loads.x_over_l
        )

    def _evaluated_mpa(self, rows: Ints, points: Floats, way: str, still_knm: float) -> Floats:
        """Sigma_T at points (rows, n, 2) of these members. A blank warping stress is nought."""
        vertical, horizontal = self._per_knm(points)
        warping = self.warping_growth * np.nan_to_num(self.assessed.warping_mpa[:, rows, None])
        first_knm, second_knm = self.horizontal_pair_knm
        return supplied.evaluated_mpa(
            still_knm * vertical,
            self.loads.wave_knm[way] * vertical,
            (first_knm * horizontal, second_knm * horizontal),
            (warping[0], warping[1]),
            (warping[2], warping[3]),
        )

    def _where_assessed(self, rows: Ints, values: Floats) -> Floats:
        return np.where((self.assessed.wanted & self.assessed.given)[rows], values, np.nan)

    def evaluated(self, still_knm: Moments) -> Usage:
        """32.3.9, by strip."""
        model, rows = self.model, self.model.outline.strips.row
        ends = self._ends[: len(rows)]
        ways = np.array([self._evaluated_mpa(rows, ends, *case) for case in still_knm.items()])
        limit_mpa = np.where(self.assessed.upper[rows], supplied.UPPER_MPA, supplied.LOWER_MPA)
        return Usage.of(
            rows,
            self._where_assessed(rows, ways.max(axis=(0, 2))),
            limit_mpa / material_factor(model.piece_yield_mpa[: len(rows)]),
            np.array(list(still_knm))[ways.max(axis=2).argmax(axis=0)],
        )

    def _pressed(self, still_knm: Moments, *, over_limit: bool) -> SectionBuckling:
        """Sigma_T has no sign, so it is taken as a compression wherever the bending gives one."""
        strakes, bars = layout(self.model).strakes, layout(self.model).bars

        def compression_mpa(rows: Ints, points: Floats) -> Floats:
            below = points[..., 1] < self.section.neutral_axis_m[0]
            share = self._buckling_limit(rows)[:, None] if over_limit else 1.0
            return np.array(
                [
                    self._evaluated_mpa(rows, points, way, knm) * (below == (way == HOG)) / share
                    for way, knm in still_knm.items()
                ]
            )

        edges = compression_mpa(strakes.row, strakes.edges)
        feet = compression_mpa(bars.row, self.model.stiffeners.foot[bars.at, None])[..., 0]
        stresses = Stresses(tuple(still_knm), edges, 0 * edges[..., 0], feet, 0 * feet)
        return SectionBuckling(self.model, self.thickness_mm, LoadRule.S11A, stresses)

    def _buckling_limit(self, rows: Ints) -> Floats:
        return np.where(self.assessed.upper[rows], supplied.UPPER_BUCKLING, supplied.LOWER_BUCKLING)

    def buckling(self, still_knm: Moments) -> Usage:
        """32.3.10, by strake and then by longitudinal. Needs `not model.without_panels`."""
        found = self._pressed(still_knm, over_limit=False)
        plates, bars = found.plate_usage, found.bar_usage
        rows = np.r_[plates.row, bars.row]
        use = self._where_assessed(rows, np.r_[plates.value, bars.value])
        modes = np.concatenate([plates.mode, bars.mode])
        return Usage.of(rows, use, self._buckling_limit(rows), modes, "")

    def wanting_pressure(self, still_knm: Moments) -> Ints:
        """Rows of longitudinals that might fail 32.3.10 under a pressure that is not given."""
        rows = self._pressed(still_knm, over_limit=True).wanting_pressure
        return rows[self.assessed.wanted[rows]]

    def greatest_ratio(self, still_knm: Moments) -> float:
        """Over 1 just where one of the three checks is not met. NaN if none can be told."""
        at_deck = self.at_deck(still_knm)
        ratios = [np.nan if at_deck is None else at_deck.combined / self.deck_limit_mpa]
        if self.assessed.given.any():
            buckling = self._pressed(still_knm, over_limit=True).quick_usage
            ratios += [
                *self.evaluated(still_knm).use,
                *self._where_assessed(buckling.row, buckling.use),
            ]
        return float(np.fmax.reduce(ratios))
