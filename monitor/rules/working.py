"""What the rules say as they calculate: notes for every part, and the steps for one."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from monitor.rules.asking import Need, Wanted, ask, requests
from monitor.rules.steel import Texts
from monitor.vocabulary.arrays import Bools, Ints
from monitor.vocabulary.clauses import Clause, Step


def shown(value: Any) -> str:
    if not isinstance(value, float):
        return str(value)
    return "?" if np.isnan(value) else f"{round(value, 4) + 0.0:.10g}"


@dataclass(frozen=True)
class Working:
    """Templates are filled from keyword values: arrays with a value for each row, or scalars.

    `rows` says which of the ship's parts those rows are. Steps are kept for part `watched` alone.
    """

    rows: Ints
    watched: int = -1
    steps: list[Step] = field(default_factory=list)
    _notes: list[tuple[Ints, Texts]] = field(default_factory=list)
    _warnings: list[tuple[Ints, Texts]] = field(default_factory=list)
    _orders: list[tuple[Ints, Texts]] = field(default_factory=list)
    _needs: dict[tuple[str, Need], list[Ints]] = field(default_factory=lambda: defaultdict(list))

    def within(self, rows: Ints) -> "Working":
        return replace(self, rows=self.rows[rows])

    def watching(self, where: Bools) -> list[int]:
        """The rows among these whose steps are wanted."""
        if self.watched < 0:
            return []
        return [int(row) for row in np.flatnonzero(where & (self.rows == self.watched))]

    def step(
        self,
        where: Bools,
        name: str,
        formula: str,
        numbers: str,
        result: str,
        clause: Clause | str = "",
        /,
        **values: Any,
    ) -> None:
        for row in self.watching(where):
            at = {key: shown(v[row] if np.ndim(v) else v) for key, v in values.items()}
            lines = (name, formula, numbers, result, str(clause))
            self.steps.append(Step(*(line.format(**at) for line in lines)))

    def note(self, where: Bools, text: str, /, **values: Any) -> None:
        if where.any():
            self._notes.append((self.rows[where], _filled(where, text, values)))

    def warn(self, where: Bools, text: str, /, **values: Any) -> None:
        """A note on the design itself, which a review of the ship repeats."""
        if where.any():
            self.note(where, text, **values)
            self._warnings.append(self._notes[-1])

    def order(self, where: Bools, text: str, /, **values: Any) -> None:
        """A note of work beyond a plain insert, which a steel list repeats."""
        if where.any():
            self.note(where, text, **values)
            self._orders.append(self._notes[-1])

    def need(self, where: Bools, purpose: str, wanted: Wanted) -> None:
        """`purpose` cannot be worked out in these rows without that input."""
        if where.any():
            self._needs[purpose, ask(wanted)].append(self.rows[where])

    def notes(self) -> Texts:
        return self._joined([*self._missing(), *self._notes])

    def orders(self) -> Texts:
        return self._joined(self._orders)

    def _joined(self, notes: list[tuple[Ints, Texts]]) -> Texts:
        joined = np.full(len(self.rows), "", dtype=object)
        said = np.zeros(len(self.rows), dtype=bool)
        for rows, texts in notes:
            joined[rows[said[rows]]] += " "
            joined[rows] += texts
            said[rows] = True
        return joined

    def warnings(self) -> Iterator[tuple[str, Ints]]:
        """Each distinct warning, with the parts that it is about."""
        about: dict[str, list[Ints]] = defaultdict(list)
        for rows, texts in [*self._missing(), *self._warnings]:
            codes, distinct = pd.factorize(texts)
            order = np.argsort(codes, kind="stable")
            groups = np.split(rows[order], np.cumsum(np.bincount(codes))[:-1])
            for text, group in zip(distinct, groups, strict=True):
                about[text].append(group)
        for text, groups in about.items():
            yield text, np.concatenate(groups)

    def _missing(self) -> Iterator[tuple[Ints, Texts]]:
        for purpose in dict.fromkeys(purpose for purpose, _ in self._needs):
            needs = [need for each, need in self._needs if each == purpose]
            lacks = np.zeros((len(needs), len(self.rows)), dtype=bool)
            for lacking, need in zip(lacks, needs, strict=True):
                lacking[np.concatenate(self._needs[purpose, need])] = True
            rows = np.flatnonzero(lacks.any(axis=0))
            codes, sample = distinct_rows(list(lacks[:, rows]))
            texts = [
                f"{purpose} needs more input. {requests(list(compress(needs, lacks[:, row])))}"
                for row in rows[sample]
            ]
            yield rows, np.array(texts, dtype=object)[codes]


def distinct_rows(columns: list[Any]) -> tuple[Ints, Ints]:
    """A code for each row's combination of values, and one row that shows each code."""
    codes = np.zeros(len(columns[0]), dtype=np.int64)
    for column in columns:
        own, values = pd.factorize(column, use_na_sentinel=False)
        if len(values) > 1:
            codes = pd.factorize(codes * len(values) + own)[0]
    sample = np.zeros(codes.max(initial=-1) + 1, dtype=np.int64)
    sample[codes] = np.arange(len(codes))
    return codes, sample


def _filled(where: Bools, text: str, values: dict[str, Any]) -> Texts:
    """The text for each of those rows, formatted once for each distinct set of values."""
    count = int(where.sum())
    columns = {key: v[where] if np.ndim(v) else np.full(count, v) for key, v in values.items()}
    codes, sample = distinct_rows([np.zeros(count, dtype=np.int64), *columns.values()])
    texts = [text.format(**{key: shown(v[row]) for key, v in columns.items()}) for row in sample]
    return np.array(texts, dtype=object)[codes]
