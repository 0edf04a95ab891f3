"""Formulas that a program wrote and nothing has calculated.

Plain arithmetic on the sheet's own numbers is worked out. Anything else stays a cell with no value.
"""

import ast
import operator
import re
from collections.abc import Callable
from contextlib import suppress
from decimal import ROUND_HALF_UP, Decimal
from itertools import islice, product
from statistics import fmean
from typing import Any

from importers.files.sheet import NO_VALUE, column_number

RowColumn = tuple[int, int]  # row and column, from 0
_MOST_FORMULAS, _LONGEST, _MOST_CELLS = 100_000, 200, 200
_PLAIN = re.compile(r"[A-Z0-9.,:()+\-*/% ]+")
_CELL = re.compile(r"([A-Z]{1,3})(\d+)")
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_OF_MANY: dict[str, Callable[[list[float]], float]] = {
    "AVERAGE": fmean,
    "MIN": min,
    "MAX": max,
    "SUM": sum,
}


def work_out(
    formulas: dict[RowColumn, str], stored: Callable[[RowColumn], Any]
) -> dict[RowColumn, Any]:
    """`stored` gives any other cell's value, and "" for a blank."""
    sheet = _Sheet(dict(islice(formulas.items(), _MOST_FORMULAS)), stored)
    return {it: sheet.value(it) if it in sheet.formulas else NO_VALUE for it in formulas}


class _Sheet:
    def __init__(self, formulas: dict[RowColumn, str], stored: Callable[[RowColumn], Any]) -> None:
        self.formulas = formulas
        self._stored = stored
        self._results: dict[RowColumn, Any] = {}

    def value(self, cell_at: RowColumn) -> Any:
        if cell_at not in self.formulas:
            return self._stored(cell_at)
        if cell_at not in self._results:
            self._results[cell_at] = NO_VALUE  # which also ends a circle of references
            text = self.formulas[cell_at].upper().replace("$", "").lstrip("= ")
            if len(text) <= _LONGEST and _PLAIN.fullmatch(text):
                text = re.sub(r"([\d.]+)%", r"(\1/100)", text).replace(":", "_")
                with suppress(SyntaxError, ValueError, ArithmeticError, RecursionError):
                    number = self._number(ast.parse(text, mode="eval").body)
                    self._results[cell_at] = float(f"{number:.15g}")  # as a spreadsheet keeps it
        return self._results[cell_at]

    def _number(self, node: ast.expr) -> float:
        match node:
            case ast.Constant(float(number) | int(number)):
                return float(number)
            case ast.Name():
                (cell,) = self._cells(node.id)
                return _as_number(cell)
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                return self._number(operand) * (-1 if isinstance(sign, ast.USub) else 1)
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](self._number(left), self._number(right))
            case ast.Call(ast.Name("ROUND"), [value, digits]):
                exact = Decimal(f"{self._number(value):.15g}")
                step = Decimal(1).scaleb(-int(self._number(digits)))
                return float(exact.quantize(step, ROUND_HALF_UP))
            case ast.Call(ast.Name(name), arguments) if name in _OF_MANY:
                if numbers := [number for it in arguments for number in self._numbers(it)]:
                    return _OF_MANY[name](numbers)
        raise ValueError

    def _numbers(self, node: ast.expr) -> list[float]:
        if isinstance(node, ast.Name):
            return [_as_number(it) for it in self._cells(node.id) if it != ""]
        return [self._number(node)]

    def _cells(self, name: str) -> list[Any]:
        """`name` is such as C2, or C2_F2 for a range."""
        corners = [it for part in name.split("_") if (it := _CELL.fullmatch(part))]
        if len(corners) != name.count("_") + 1:
            raise ValueError
        rows = [int(it[2]) - 1 for it in corners]
        columns = [column_number(it[1]) for it in corners]
        down, across = (range(min(it), max(it) + 1) for it in (rows, columns))
        if len(down) * len(across) > _MOST_CELLS:
            raise ValueError
        return [self.value(cell_at) for cell_at in product(down, across)]


def _as_number(cell: Any) -> float:
    """A spreadsheet would pass over "11,4" in a range, and so over a reading."""
    if type(cell) not in (int, float):
        raise ValueError
    return float(cell)
