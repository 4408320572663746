"""Records the arithmetic of one beam while the ordinary numpy code of a model runs.

A `Traced` array behaves like any other and also carries the expression that made it. The
calculation sheet prints those expressions, so a formula is written once. Whole inventories run
on plain arrays and pay nothing.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np

from shearcli.beams.arrays import Array


class Label(NamedTuple):
    """How the calculation sheet names a value."""

    symbol: str
    unit: str
    title: str
    source: str = ""
    column: str = ""  # the input column, for a value that was read


@dataclass(frozen=True, eq=False)
class Node:
    """One operation: `op` is a numpy function, or number, case, facts, given, step or solved."""

    op: str
    value: float
    args: tuple["Node", ...] = ()
    because: tuple["Node", ...] = ()  # the comparisons that chose this branch
    label: Label | None = None


_OPPOSITE = {
    "less": "greater_equal",
    "less_equal": "greater",
    "greater": "less_equal",
    "greater_equal": "less",
}
_LOGIC = {"bitwise_and", "bitwise_or", "logical_and", "logical_or", "invert", "logical_not"}
ARITHMETIC = {"add", "subtract", "multiply", "divide", "power", "negative"}
FUNCTIONS = {
    "sqrt": "sqrt",
    "cbrt": "cbrt",
    "minimum": "min",
    "maximum": "max",
    "absolute": "abs",
    "log10": "log10",
    "log": "ln",
    "exp": "exp",
    "sin": "sin",
    "cos": "cos",
    "tan": "tan",
    "tanh": "tanh",
    "arctan": "atan",
    "radians": "rad",
    "degrees": "deg",
    "floor": "floor",
    "ceil": "ceil",
}


class Traced(np.ndarray[Any, np.dtype[Any]]):
    """The value of one beam, with its expression. What cannot be traced becomes a bare number."""

    node: Node | None = None

    def __array_ufunc__(self, ufunc: np.ufunc, method: Any, *inputs: Any, **kwargs: Any) -> Any:
        out = kwargs.pop("out", None)
        kwargs = {key: plain(value) for key, value in kwargs.items()}
        result = getattr(ufunc, method)(*plain(inputs), **kwargs)
        if method == "__call__" and not kwargs and np.shape(result) == (1,):
            args = tuple(node_of(value) for value in inputs)
            result = _carry(result, _combine(ufunc.__name__, float(result[0]), args))
        if out is not None:
            out[0][...] = result
            if isinstance(out[0], Traced):
                out[0].node = getattr(result, "node", None)
            return out[0]
        return result

    def __array_function__(
        self, func: Callable[..., Any], types: Iterable[type], args: Any, kwargs: Any
    ) -> Any:
        if func is np.clip and len(args) == 3:
            return np.minimum(np.maximum(args[0], args[1]), args[2])
        result = func(*plain(args), **{key: plain(value) for key, value in kwargs.items()})
        if func is np.where and len(args) == 3 and result.shape == (1,):
            condition = node_of(args[0])
            chosen = node_of(args[1] if condition.value else args[2])
            if condition.because:
                chosen = Node("case", chosen.value, (chosen,), condition.because)
            return _carry(result, chosen)
        return result

    def __setitem__(self, key: Any, value: Any) -> None:
        self.node = None
        super().__setitem__(key, value)


def plain(value: Any) -> Any:
    """The same value without its trace."""
    if isinstance(value, list | tuple):
        return type(value)(plain(item) for item in value)
    return value.view(np.ndarray) if isinstance(value, Traced) else value


def node_of(value: Any) -> Node:
    """The expression that made a value; a bare number if the value has no trace."""
    node = getattr(value, "node", None)
    return node or Node("number", float(np.ravel(plain(value))[0]))


def is_step(value: Any) -> bool:
    """Whether a value is a named step of the sheet, with a formula behind it."""
    node = getattr(value, "node", None)
    return node is not None and node.op == "step"


def resumed(node: Node) -> Array:
    """The value of a finished step, for further formulas to use."""
    return _carry(node.value, node)


def _carry(value: Any, node: Node) -> Array:
    traced = np.array(plain(value)).reshape(1).view(Traced)
    traced.node = node
    return cast(Array, traced)


def _combine(op: str, value: float, args: tuple[Node, ...]) -> Node:
    """The node for one numpy operation. A comparison is kept as the fact that held."""
    if op in _OPPOSITE:
        if any(np.isnan(arg.value) for arg in args):
            return Node("facts", value)
        return Node("facts", value, because=(Node(op if value else _OPPOSITE[op], 1, args),))
    if op in _LOGIC:
        deciding = [arg for arg in args if len(args) == 1 or bool(arg.value) == bool(value)]
        if bool(value) == op.endswith("or"):  # one operand is enough to decide
            deciding = [min(deciding, key=lambda arg: len(arg.because))]
        return Node("facts", value, because=tuple(f for arg in deciding for f in arg.because))
    if op == "square":
        op, args = "power", (args[0], Node("number", 2))
    if op == "reciprocal":
        op, args = "divide", (Node("number", 1), args[0])
    if op not in ARITHMETIC and op not in FUNCTIONS:
        return Node("number", value)
    return _simplified(op, value, args)


def _simplified(op: str, value: float, args: tuple[Node, ...]) -> Node:
    """Leaves out operations without effect, such as the + 0 and × 1 of a blank input."""
    fixed = [arg.value if arg.op == "number" else None for arg in args]
    if None not in fixed and (op != "divide" or value == round(value, 6)):
        return Node("number", value)
    if value == 0 and ((op == "multiply" and 0 in fixed) or (op == "divide" and fixed[0] == 0)):
        return Node("number", 0)
    idle = {"add": 0, "subtract": 0, "multiply": 1, "divide": 1, "power": 1, "minimum": np.inf}
    if op in idle and fixed[1] == idle[op]:
        return args[0]
    if op in ("add", "multiply", "minimum") and fixed[0] == idle[op]:
        return args[1]
    return Node(op, value, args)


def given(value: Any, label: Label) -> Array:
    """Labels a value that has no formula: an input, a default or a factor."""
    return _carry(value, Node("given", node_of(value).value, label=label))


def named(value: Any, label: Label, uses: Sequence[Any] | None = None) -> Array:
    """Labels a value as a step of the sheet. With `uses`, it was iterated from those values."""
    node = node_of(value)
    if uses is not None:
        return _carry(value, Node("solved", node.value, tuple(map(node_of, uses)), label=label))
    return _carry(value, Node("step", node.value, (node,), label=label))


def labelled(roots: Iterable[Node]) -> Iterator[Node]:
    """The inputs and steps that `roots` rest on, each once, and each after those it uses."""
    seen: set[int] = set()

    def visit(node: Node) -> Iterator[Node]:
        if id(node) not in seen:
            seen.add(id(node))
            for child in node.because + node.args:
                yield from visit(child)
            if node.label:
                yield node

    for root in roots:
        yield from visit(root)
