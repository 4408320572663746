"""Prints a traced expression as text.

Throughout, `digits` is the number of significant digits to print; 0 prints symbols instead.
"""

import math

import numpy as np

from shearcli.beams.trace import FUNCTIONS, Node

DIGITS = 5
_COMPARISONS = {"less": "<", "less_equal": "≤", "greater": ">", "greater_equal": "≥"}
SIGNS = {"add": "+", "subtract": "−", **_COMPARISONS}
ROOTS = {"sqrt": "√", "cbrt": "∛"}
_SUM, _PRODUCT, _POWER, _ATOM = 1, 2, 3, 4
_RANK = {
    **dict.fromkeys(_COMPARISONS, 0),
    **dict.fromkeys(("add", "subtract", "negative"), _SUM),
    **dict.fromkeys(("multiply", "divide"), _PRODUCT),
    "power": _POWER,
}


def number(value: float, digits: int = DIGITS) -> str:
    """A number to `digits` significant digits, with a true minus sign."""
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    text = f"{value:.0f}" if 10**digits <= abs(value) < 1e7 else f"{value + 0.0:.{digits}g}"
    mantissa, _, exponent = text.partition("e")
    return (f"{mantissa}e{int(exponent)}" if exponent else mantissa).replace("-", "−")


def bare(node: Node) -> Node:
    """The expression itself, without the "case" nodes that record why its branch was taken."""
    while node.op == "case":
        node = node.args[0]
    return node


def leaf(node: Node, digits: int) -> str | None:
    """The symbol or number that stands for a node, if it is not an operation."""
    if node.label and not digits:
        return node.label.symbol
    if node.label or node.op in ("number", "facts"):
        return "π" if node.value == math.pi else number(node.value, digits or DIGITS)
    return None


def rank(node: Node, digits: int) -> int:
    """How tightly a node binds when printed: a sum least, a lone symbol or number most."""
    shown = leaf(node, digits)
    if shown is None:
        return _RANK.get(node.op, _ATOM)
    if shown.startswith("−"):
        return _SUM
    return _PRODUCT if shown[0].isdigit() and "e" in shown else _ATOM


def needs_brackets(parent: Node, position: int, digits: int) -> bool:
    """Whether the argument of `parent` at this position must be printed in brackets."""
    child = bare(parent.args[position])
    outer, inner = _RANK[parent.op], rank(child, digits)
    if parent.op == "power":
        return inner < _ATOM or leaf(child, digits) == "cotθ"
    if parent.op == "negative":
        return inner <= _SUM
    if leaf(child, digits) is not None or child.op == "negative":
        return inner == _SUM and outer > 0 and (position == 1 or outer > _SUM)
    order_matters = position == 1 and parent.op in ("subtract", "divide")
    return inner < outer or (inner == outer and order_matters)


def text(node: Node, digits: int = 0) -> str:
    """An expression on one line: in symbols, or with numbers of `digits` digits put in."""
    node = bare(node)
    shown = leaf(node, digits)
    if shown is not None:
        return shown
    parts = [text(arg, digits) for arg in node.args]
    if node.op in FUNCTIONS:
        return f"{ROOTS.get(node.op, FUNCTIONS[node.op])}({', '.join(parts)})"
    parts = [f"({p})" if needs_brackets(node, i, digits) else p for i, p in enumerate(parts)]
    if node.op == "negative":
        return f"−{parts[0]}"
    joins = {"multiply": " × " if digits else " · ", "divide": " / ", "power": "^"}
    return (joins.get(node.op) or f" {SIGNS[node.op]} ").join(parts)


def digits_needed(node: Node) -> int:
    """The digits to print so that redoing the sum by hand gives the result within 0.02 %."""

    def again(part: Node, digits: int) -> float:
        part = bare(part)
        if leaf(part, digits) is not None:
            return float(f"{part.value:.{digits}g}")
        return float(getattr(np, part.op)(*(again(arg, digits) for arg in part.args)))

    with np.errstate(all="ignore"):
        for digits in range(DIGITS, 12):
            if math.isclose(again(node, digits), node.value, rel_tol=2e-4):
                return digits
    return DIGITS


def conditions(node: Node) -> list[Node]:
    """The comparisons that chose the branches of one step's formula."""
    facts = list(node.because)
    if not node.label:
        for arg in node.args:
            facts += conditions(arg)
    return list({text(fact): fact for fact in facts}.values())


def limits(node: Node) -> list[Node]:
    """The bounds that govern in one step's formula: the second argument of a min or a max."""
    if node.label:
        return []
    if node.op in ("minimum", "maximum") and node.value == node.args[1].value != node.args[0].value:
        return [node.args[1]]
    return [bound for arg in node.args for bound in limits(arg)]


def quantity(value: float, unit: str) -> str:
    """A step's result with its unit. A force is also given in kN, a moment in kNm or kip·ft."""
    also = {"N": (1e3, "kN"), "N·mm": (1e6, "kNm"), "kip·in": (12, "kip·ft")}.get(unit)
    shown = f"{number(value)} {unit}".strip()
    return f"{shown} = {number(value / also[0], 4)} {also[1]}" if also else shown
