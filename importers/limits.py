"""What a column of limits holds, by its figures. A heading such as Min or Allowable can mislead."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from importers.cells import Column, Reader, quoted
from importers.units import sizes, sizes_mm
from monitor.vocabulary.arrays import Floats, Ints

_HALF = 0.5  # no class society lets half of the steel go
_SAME_MM = 0.051
_USUAL_PCT = (10, 15, 20, 25, 30)
_SAYS_LIMIT = re.compile(r"ren|allow|alwb|req|permi|accept|limit|reject|retire")
_SAYS_LOSS = re.compile(r"dim|wast|loss|reduc|corr")
_SAYS_MEAN = re.compile(r"mean|average|avg")
_SAY = "Change its heading to {}, whichever is right. Or say what it is with --column."


def settled_limits(
    reader: Reader, columns: Sequence[Column], rows: Ints, header: int
) -> dict[Column, Column]:
    """The columns that hold something other than their headings suggest.

    This judges whole columns. One odd limit among sound ones is a slip, and is doubted as such.
    """
    changes = {}
    for column in columns:
        if column.meaning not in ("renewal", "max_loss"):
            continue
        check = _Check(reader, columns, rows, header, column)
        meaning = check.least() if column.meaning == "renewal" else check.allowance()
        if meaning != column.meaning:
            changes[column] = replace(column, meaning=meaning)
    return changes


class _Check:
    def __init__(
        self, reader: Reader, columns: Sequence[Column], rows: Ints, header: int, column: Column
    ) -> None:
        self.reader, self.columns, self.rows = reader, columns, rows
        self.column, self.place, self.title = column, (header, column.at), quoted(column.title)
        self.wording = reader.wording(column)
        self.answered = bool(reader.answer(column))
        self.sizes = sizes(reader, column, rows)
        self.limit_mm = self.sizes.mm(column.unit)
        in_percent = (self.sizes.unit == "%") | ((column.unit == "%") & (self.sizes.unit == ""))
        self.limit_pct = self.sizes.number[in_percent & ~np.isnan(self.sizes.number)]
        self.built_mm = self._nearest_mm("as_built")
        share = self.limit_mm / self.built_mm
        self.shares = share[~np.isnan(share)]

    def _nearest_mm(self, meaning: str) -> Floats:
        found = [it for it in self.columns if it.meaning == meaning]
        if not found:
            return np.full(len(self.rows), np.nan)
        before = [it for it in found if it.at < self.column.at]
        return sizes_mm(self.reader, before[-1] if before else found[0], self.rows)

    def _has(self, meaning: str) -> bool:
        return any(it.meaning == meaning and it is not self.column for it in self.columns)

    def allowance(self) -> str:
        """An allowance of more than half the steel is the thickness that must be left."""
        says_loss = _SAYS_LOSS.search(self.wording)
        bare = self.sizes.bare if not self.column.unit else np.array([])
        shares = self.limit_pct / 100 if len(self.limit_pct) else self.shares
        if self.answered or len(shares) < (2 if says_loss else 1):
            return "max_loss"
        if not ((shares > _HALF) & (shares < 1)).all():
            return "max_loss"
        if len(bare) and (says_loss or np.isin(bare, _USUAL_PCT).all()):
            return "max_loss"  # 20 may be a percentage: that is asked
        if self._has("renewal"):
            self._ask("is over half of the as-built thickness", "Max diminution")
            return "max_loss"
        self.reader.warn(
            f"{self.title} would let {shares[0]:.0%} of the steel go, so it is read as the least "
            "thickness that must be left. Check that against the report.",
            *self.place,
            "allowance-is-thickness",
        )
        return "least_share" if len(self.limit_pct) else "renewal"

    def least(self) -> str:
        """A least thickness may be a percentage, an allowance, or the lowest reading of its row."""
        if len(self.limit_pct) and np.isnan(self.limit_mm).all():
            if (self.limit_pct > 100 * _HALF).all() and not self._has("max_loss"):
                return "least_share"
            return "renewal"  # refused cell by cell
        if self.answered:
            return "renewal"
        says_limit = bool(_SAYS_LIMIT.search(self.wording))
        if self._is_lowest(says_limit):
            return "lowest"
        if len(self.shares) >= 1 + says_limit and (self.shares < 0.4).all():
            self._ask("is under 40% of the as-built thickness", "Max diminution (mm)")
        return "renewal"

    def _is_lowest(self, says_limit: bool) -> bool:
        gauged = [it for it in self.columns if it.meaning == "gauged"]
        if not gauged:
            return False
        lowest_mm = np.fmin.reduce([sizes_mm(self.reader, it, self.rows) for it in gauged])
        gap_mm = lowest_mm - self.limit_mm
        given = ~np.isnan(gap_mm)
        if not given.any():
            return False
        same = np.abs(gap_mm[given]) < _SAME_MM
        beside_mean = _SAYS_MEAN.match(self.reader.wording(gauged[0]))
        if beside_mean and not says_limit and (gap_mm[given] > -_SAME_MM).all():
            message = f"{self.title} stands beside a mean, so it is read as the lowest reading."
            self.reader.warn(message, *self.place, "minimum-is-reading")
            return True
        if len(gauged) == 1:  # a member's readings may stand one below the other
            limits_mm = self.limit_mm[given]
            same = np.isin(limits_mm, limits_mm[same]) & (gap_mm[given] > -_SAME_MM)
        distinct = len(np.unique(self.limit_mm[given][same]))
        if same.all() and not says_limit and (len(gauged) > 1 or distinct > 1):
            message = f"{self.title} repeats the lowest reading, so it is not taken as a limit."
            self.reader.note(message, *self.place, "minimum-is-reading")
            return True
        if says_limit:
            doubtful = same.all() and distinct > 2 and len(gauged) > 1
        else:
            doubtful = (same.mean() > _HALF and distinct > 1) or self._follows(gap_mm[given])
        if doubtful:
            self._ask("follows the readings, as a limit does not", "Lowest reading (mm)")
        return False

    def _follows(self, gap_mm: Floats) -> bool:
        """Never above a reading, and unlike any limit: too near as built, or not the stated one."""
        if (gap_mm < -_SAME_MM).any():
            return False
        if self._has("renewal") or (len(self.shares) and self.shares.max() > 0.96):
            return True
        if self._has("max_loss"):
            (loss,) = [it for it in self.columns if it.meaning == "max_loss"][:1]
            found = sizes(self.reader, loss, self.rows)
            in_percent = (found.unit == "%") | (loss.unit == "%")
            loss_mm = np.where(in_percent, found.number * self.built_mm / 100, found.mm(loss.unit))
            return bool((np.abs(self.built_mm - loss_mm - self.limit_mm) > 2 * _SAME_MM).any())
        known = ~np.isnan(self.limit_mm + self.built_mm)
        limits, built = (len(np.unique(it[known])) for it in (self.limit_mm, self.built_mm))
        return bool(limits > 2 * built and np.median(gap_mm) < 1)

    def _ask(self, fact: str, other: str) -> None:
        mend = _SAY.format(f"Minimum allowed (mm) or {other}")
        self.reader.ask(f"{self.title} {fact}. {mend}", *self.place, "limit-unclear")
