"""Rule tables, held as TOML files in `data/`, and their look-up for many parts at once.

A row's keys, other than those of `Row`, are conditions on `facts.FACTS`. Parts that share all
their facts are looked up once. Where a fact is not known, each possibility is tried: the answer
stands if they agree, and the fact is named as missing if they do not.
"""

import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from monitor.rules.asking import Need, category, listed, requests
from monitor.rules.facts import FACTS, GROUPS, Site
from monitor.rules.working import Working, distinct_rows
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.clauses import Clause, Step

Case = Mapping[str, str | bool | None]
_DATA = files("monitor.rules") / "data"


@dataclass(frozen=True)
class Row:
    name: str
    checked: bool
    clause: str
    mm: float = 0.0
    pct: float = 0.0
    least_mm: float = 0.0  # allowed instead, where it is the greater
    when: tuple[tuple[str, frozenset[str | bool]], ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    settings: Mapping[str, Any]
    rows: Mapping[str, tuple[Row, ...]]

    @property
    def facts(self) -> list[str]:
        asked = {name for rows in self.rows.values() for row in rows for name, _ in row.when}
        return sorted({_fact_name(name, face) for name in asked for face in (1, 2)})


class Amount(NamedTuple):
    mm: float
    pct: float = 0.0
    least_mm: float = 0.0


@dataclass(frozen=True)
class Found:
    """`value` is None if the table has nothing for the case."""

    value: Amount | None = None
    checked: bool = True
    clause: str = ""
    steps: tuple[Step, ...] = ()
    missing: tuple[Need, ...] = ()


Reader = Callable[[Table, Case], Found]


class NotKnown(Exception):
    """The look-up has come to a fact that the case does not settle."""


@cache
def table_names(folder: str) -> tuple[str, ...]:
    found = (file.name for file in (_DATA / folder).iterdir())
    return tuple(sorted(name.removesuffix(".toml") for name in found if name.endswith(".toml")))


@cache
def load(folder: str, name: str) -> Table:
    data = tomllib.loads((_DATA / folder / f"{name}.toml").read_text(encoding="utf-8"))
    rows = {kind: tuple(_row(row, data) for row in each) for kind, each in data["rows"].items()}
    return Table(name, data, rows)


def _row(written: dict[str, Any], settings: dict[str, Any]) -> Row:
    when = dict(written)
    own = {key: when.pop(key) for key in ("name", "mm", "pct", "least_mm") if key in when}
    checked = when.pop("checked", settings["checked"])
    document = when.pop("document", settings["document"])
    clause = Clause(document, when.pop("clause", settings["clause"]), checked)
    conditions = []
    for name, words in when.items():
        each = words if isinstance(words, list) else [words]
        allowed = frozenset(option for word in each for option in GROUPS.get(word, (word,)))
        if not allowed <= set(FACTS[_fact_name(name, 1)].options):
            raise ValueError(f"Rule table row '{own['name']}': {name} cannot be {words}.")
        conditions.append((name, allowed))
    return Row(**own, checked=checked, clause=str(clause), when=tuple(conditions))


def _fact_name(name: str, face: int) -> str:
    """Seen from a face, `space` is the one on that face and `other_space` the one behind."""
    if name in FACTS:
        return name
    if name.startswith("other_"):
        return f"{name.removeprefix('other_')}_{3 - face}"
    return f"{name}_{face}"


def matching(rows: Iterable[Row], case: Case, face: int = 1) -> Iterable[Row]:
    """The rows that fit, in order. A fact is asked for only if its row could otherwise fit."""
    for row in rows:
        unknown = ""
        for name, allowed in row.when:
            fact = _fact_name(name, face)
            if case[fact] is None:
                unknown = unknown or fact
            elif case[fact] not in allowed:
                break
        else:
            if unknown:
                raise NotKnown(unknown)
            yield row


def first(rows: Iterable[Row], case: Case, face: int = 1) -> Row | None:
    return next(iter(matching(rows, case, face)), None)


def _explore(read: Reader, table: Table, case: Case) -> tuple[Found, frozenset[object]]:
    """The answer, and every value that the case could have."""
    try:
        found = read(table, case)
    except NotKnown as unknown:
        name = unknown.args[0]
    else:
        return found, frozenset([found.value])
    fact = FACTS[name]
    tried = [_explore(read, table, {**case, name: option}) for option in fact.options]
    values = frozenset().union(*(possible for _, possible in tried))
    # What class must give in one case only is not asked for until that case is known.
    missing = [need for found, some in tried if some != {None} for need in found.missing]
    if any(possible != values for _, possible in tried):
        missing = [*fact.needs, *missing]
        if name == "category":
            # What the other facts would be asked depends on the category, so it comes alone.
            in_table = (possible != {None} for _, possible in tried)
            missing = [category(map(str, compress(fact.options, in_table)))]
    if missing:
        return Found(missing=tuple(dict.fromkeys(missing))), values
    if values == {None}:
        return tried[0][0], values
    # The least certain of the agreeing answers stands for them all.
    found = min((found for found, _ in tried), key=lambda found: found.checked)
    unknown_words = listed((need.what for need in fact.needs), "and")
    same = Step("Not known", unknown_words, "", "every possibility gives the same value")
    return replace(found, steps=(same, *found.steps)), values


@cache
def _answer(read: Reader, table: Table, names: tuple[str, ...], indices: tuple[int, ...]) -> Found:
    case = {
        name: None if index < 0 else FACTS[name].options[index]
        for name, index in zip(names, indices, strict=True)
    }
    return _explore(read, table, case)[0]


@dataclass(frozen=True)
class Findings:
    """What a table gives each part."""

    codes: Ints
    answers: list[Found] = field(default_factory=lambda: [Found()])

    def each(self, of: Callable[[Found], object], dtype: type = object) -> Any:
        return np.array([of(found) for found in self.answers], dtype=dtype)[self.codes]

    @property
    def mm(self) -> Floats:
        return np.asarray(self.each(lambda f: f.value.mm if f.value else np.nan, float))

    @property
    def pct(self) -> Floats:
        return np.asarray(self.each(lambda f: f.value.pct if f.value else np.nan, float))

    @property
    def least_mm(self) -> Floats:
        return np.asarray(self.each(lambda f: f.value.least_mm if f.value else 0.0, float))

    @property
    def not_listed(self) -> Bools:
        return np.asarray(self.each(lambda f: f.value is None and not f.missing, bool))

    def name_missing(self, where: Bools, purpose: str, work: Working) -> None:
        for need in dict.fromkeys(need for found in self.answers for need in found.missing):
            lacks = np.array([need in found.missing for found in self.answers])
            work.need(where & lacks[self.codes], purpose, need)

    def show(self, where: Bools, work: Working) -> None:
        for row in work.watching(where):
            found = self.answers[self.codes[row]]
            work.steps.extend(found.steps)
            if found.missing:
                work.steps.append(
                    Step("The rule table needs more input", "", "", requests(found.missing))
                )


def look_up(
    table: Table, read: Reader, site: Site, where: Bools, also: tuple[str, ...] = ()
) -> Findings:
    """`also` names facts that `read` asks for, beside those in the table's rows."""
    codes = np.full(len(where), -1)
    if not where.any():
        return Findings(codes)
    names = tuple(dict.fromkeys([*table.facts, *also]))
    indices = [np.nan_to_num(site.fact(name)[where], nan=-1).astype(np.int8) for name in names]
    codes[where], sample = distinct_rows(indices)
    cases = np.array([column[sample] for column in indices]).T.tolist()
    return Findings(codes, [*(_answer(read, table, names, tuple(c)) for c in cases), Found()])
