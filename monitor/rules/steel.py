"""A ship's parts as arrays: their figures, words, inputs and spaces, each read once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from monitor.vocabulary.arrays import Bools, Floats, Ints, settled
from monitor.vocabulary.grades import yield_mpa
from monitor.vocabulary.inputs import Input, input_key
from monitor.vocabulary.names import name_key
from monitor.vocabulary.profiles import Profile, ProfileKind, parse_profile
from monitor.vocabulary.ships import Design
from monitor.vocabulary.terms import Category, RuleSet, ShipType, SpaceType

Texts = NDArray[np.object_]
Answers = Floats  # 1 for yes, 0 for no, NaN for not known

_CATEGORIES = {input_key(category): str(category) for category in Category}
_SPACE_TYPES = {input_key(kind): str(kind) for kind in SpaceType}


@dataclass(frozen=True)
class Words:
    """A text column as codes into its few distinct words, so that each is looked at once."""

    codes: Ints
    words: list[str]

    @classmethod
    def of(cls, column: "pd.Series[Any]") -> "Words":
        codes, words = pd.factorize(column)
        return cls(codes, [*map(str, words), ""])  # a missing cell's code is -1: the blank

    def reworded(self, word: Callable[[str], str]) -> "Words":
        return Words(self.codes, [word(each) for each in self.words])

    def isin(self, *words: str) -> Bools:
        return self.test(lambda word: word in words)

    def test(self, holds: Callable[[str], bool]) -> Bools:
        return np.array([holds(word) for word in self.words], dtype=bool)[self.codes]

    def numbers(self, number: Callable[[str], float]) -> Floats:
        return np.array([number(word) for word in self.words], dtype=np.float64)[self.codes]

    def places(self, options: tuple[str, ...]) -> Floats:
        """Each word's position among the options; NaN if it is not one."""
        return self.numbers(lambda word: options.index(word) if word in options else np.nan)

    @property
    def texts(self) -> Texts:
        return np.array(self.words, dtype=object)[self.codes]


def first_known(*choices: Floats | float) -> Floats:
    """In each row, the first of the choices that is not NaN."""
    known = np.asarray(choices[0], dtype=np.float64)
    for choice in choices[1:]:
        known = np.where(np.isnan(known), choice, known)
    return known


def only(where: Bools, value: Floats | Bools | float) -> Floats:
    """The value in those rows, and not known in the others."""
    return np.where(where, value, np.nan)


def profile_or_none(text: str) -> Profile | None:
    try:
        return parse_profile(text)
    except ValueError:
        return None


class Steel:
    """The parts of a design, or some of them."""

    def __init__(self, design: Design, rows: Ints | None = None) -> None:
        self.design = design
        self.ship = design.particulars
        self.parts = design.parts if rows is None else design.parts.iloc[rows]
        self.count = len(self.parts)
        self._words: dict[str, Words] = {}

    def everywhere(self, value: float | None) -> Floats:
        return np.full(self.count, np.nan if value is None else value, dtype=np.float64)

    def figure(self, column: str) -> Floats:
        return self.parts[column].to_numpy(dtype=np.float64)

    def words(self, column: str) -> Words:
        if column not in self._words:
            self._words[column] = Words.of(self.parts[column])
        return self._words[column]

    def number(self, wanted: Input) -> Floats:
        """A member's input; a yes or no as `Answers`."""
        if wanted.key not in self._inputs:
            return self.everywhere(None)
        return self._inputs[wanted.key].to_numpy(dtype=np.float64, na_value=np.nan)

    def choice(self, wanted: Input) -> Words:
        if wanted.key not in self._inputs:
            return Words(np.zeros(self.count, dtype=np.int64), [""])
        return Words.of(self._inputs[wanted.key])

    def space_type(self, face: int) -> Words:
        """Blank if it is not known. A space called `Sea` or `Void` needs no further type."""

        def kind(name: str) -> str:
            listed = self._spaces.get(name_key(name), ("", None))[0]
            return _SPACE_TYPES.get(input_key(listed or name), "")

        return self.words(f"space_{face}").reworded(kind)

    def space_number(self, face: int, wanted: Input) -> Floats:
        return self.words(f"space_{face}").numbers(
            lambda name: wanted.number(self._spaces.get(name_key(name), ("", None))[1])
        )

    def profile_size(self, size: str) -> Floats:
        return self.words("profile").numbers(
            lambda text: getattr(profile_or_none(text), size, np.nan)
        )

    def profile_is(self, *kinds: ProfileKind) -> Bools:
        return self.words("profile").test(
            lambda text: getattr(profile_or_none(text), "kind", None) in kinds
        )

    @cached_property
    def space_ids(self) -> tuple[Floats, Floats]:
        """A number for the space on each face; NaN where none is named."""
        ids: dict[str, int] = {}

        def number(name: str) -> float:
            return ids.setdefault(name_key(name), len(ids)) if name else np.nan

        return self.words("space_1").numbers(number), self.words("space_2").numbers(number)

    @cached_property
    def category(self) -> Words:
        """Blank for a category that the rule tables do not know."""
        return self.words("category").reworded(lambda word: _CATEGORIES.get(input_key(word), ""))

    @cached_property
    def member_id(self) -> Ints:
        return self.parts["member_id"].to_numpy(dtype=np.int64)

    @cached_property
    def as_built_mm(self) -> Floats:
        return self.figure("as_built_mm")

    @cached_property
    def voluntary_mm(self) -> Floats:
        return first_known(self.figure("voluntary_mm"), 0.0)

    @cached_property
    def offered_mm(self) -> Floats:
        return settled(self.as_built_mm - self.voluntary_mm)

    @cached_property
    def yield_mpa(self) -> Floats:
        return self.words("grade").numbers(yield_mpa)

    @property
    def is_bulk_carrier(self) -> bool:
        return self.ship.ship_type == ShipType.BULK_CARRIER or self.ship.rule_set == RuleSet.CSR_BC

    @property
    def is_tanker(self) -> bool:
        return self.ship.is_tanker

    @cached_property
    def _inputs(self) -> pd.DataFrame:
        given = self.parts["inputs"].to_numpy()
        rows = np.flatnonzero(given.astype(bool))
        return pd.DataFrame(given[rows].tolist(), index=rows).reindex(pd.RangeIndex(self.count))

    @cached_property
    def _spaces(self) -> dict[str, tuple[str, Any]]:
        spaces = self.design.spaces
        listed = zip(spaces["space"], spaces["type"], spaces["inputs"], strict=True)
        return {name_key(name): (kind, inputs) for name, kind, inputs in listed}
