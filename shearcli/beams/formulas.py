"""Formulas written as text, as a national annex has them. They are arithmetic and nothing more."""

import ast
import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import numpy as np

LONGEST = 300
_OPERATORS: dict[type[ast.operator], Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_OF_ONE = {"sqrt": np.sqrt, "cbrt": np.cbrt}
_OF_SEVERAL = {"min": np.minimum, "max": np.maximum}


@dataclass(frozen=True)
class Formula:
    """An arithmetic formula: its text, the names that it uses, and its syntax tree."""

    text: str
    names: frozenset[str]
    tree: ast.expr = field(compare=False)

    @classmethod
    def parse(cls, text: str) -> "Formula":
        """Reads a formula from text.

        Raises ValueError unless it has only numbers, names, + - * / ^, sqrt, cbrt, min and max.
        """
        try:
            tree = ast.parse(text.strip().replace("^", "**")[: LONGEST + 1], mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            raise ValueError(text) from None
        if len(text) > LONGEST:
            raise ValueError(text)
        names = set[str]()

        def collect(name: str) -> np.float64:
            names.add(name)
            return np.float64(1)

        with np.errstate(all="ignore"):
            _value(tree, collect)
        return cls(text.strip(), frozenset(names), tree)

    def __call__(self, value_of: Callable[[str], Any]) -> Any:
        return _value(self.tree, value_of)


def _value(node: ast.expr, value_of: Callable[[str], Any]) -> Any:
    match node:
        case ast.Constant(int() | float() as number) if not isinstance(number, bool):
            return np.float64(number)
        case ast.Name(name):
            return value_of(name)
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand, value_of)
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left, value_of), _value(right, value_of))
        case ast.Call(ast.Name(name), [argument], []) if name in _OF_ONE:
            return _OF_ONE[name](_value(argument, value_of))
        case ast.Call(ast.Name(name), [_, _, *_] as arguments, []) if name in _OF_SEVERAL:
            return reduce(_OF_SEVERAL[name], (_value(item, value_of) for item in arguments))
    raise ValueError(ast.unparse(node))
