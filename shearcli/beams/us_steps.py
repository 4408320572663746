"""Rewrites a traced step for kip, in and ksi, as the inch-pound edition of a code would print it.

Many equations are empirical, so converting their values alone would break their arithmetic. Here
each quantity gets its US unit, and whatever is left over goes into the equation's constants.
"""

import math
from dataclasses import replace

from shearcli.beams.trace import Node
from shearcli.beams.units import INCH, KIP, unit
from shearcli.beams.us_words import in_words_of

_US = {
    "N": ("kip", KIP),
    "N·mm": ("kip·in", KIP * INCH),
    "N/mm": ("kip/in", KIP / INCH),
    "kN/m": ("kip/ft", unit("kip/ft").factor),
    "kN/m³": ("kcf", unit("kcf").factor / unit("kN/m³").factor),
    "MPa": ("ksi", KIP / INCH**2),
    "√MPa": ("√ksi", math.sqrt(KIP) / INCH),
    "N/mm³": ("kip/in³", KIP / INCH**3),
    "1/mm": ("1/in", 1 / INCH),
    "mm": ("in", INCH),
    "mm²": ("in²", INCH**2),
    "mm³": ("in³", INCH**3),
    "mm⁴": ("in⁴", INCH**4),
    "mm²/mm": ("in²/in", INCH),
    "kg/m³": ("pcf", unit("pcf").factor),
}
_ALIKE = ("add", "subtract", "minimum", "maximum", "negative", "absolute", "case")
_PRODUCTS = ("multiply", "divide")
_COMPARISONS = ("less", "less_equal", "greater", "greater_equal")
_ROOTS = {"sqrt": 1 / 2, "cbrt": 1 / 3}


def in_us_units(step: Node) -> Node:
    """A step or a given value, rewritten in US units.

    The steps that it uses stay only as their symbols and values.
    """
    shown = _leaf(step)
    if step.op != "step":
        return shown
    return replace(shown, args=(_divided(step.args[0], _scale(step)),))


def _leaf(node: Node) -> Node:
    assert node.label is not None
    name, factor = _US.get(node.label.unit, (node.label.unit, 1))
    label = node.label._replace(unit=name, title=in_words_of("us", node.label.title))
    return replace(node, value=node.value / factor, label=label)


def _is_number(node: Node) -> bool:
    return not node.label and node.op in ("number", "facts")


def _absorbs(node: Node) -> bool:
    """Whether a factor on this expression can go into constants that it already has."""
    if node.label or _is_number(node):
        return not node.label and node.value != math.pi
    if node.op in _PRODUCTS:
        return any(map(_absorbs, node.args))
    return node.op in _ALIKE and all(map(_absorbs, node.args))


def _exponent(node: Node) -> float | None:
    if node.op == "power" and _is_number(node.args[1]):
        return node.args[1].value
    return _ROOTS.get(node.op)


def _scale(node: Node) -> float:
    """The expression's SI value over its US value, chosen to change its constants the least."""
    if node.label:
        return _US.get(node.label.unit, ("", 1))[1]
    if node.op in _PRODUCTS:
        first, second = map(_scale, node.args)
        return first * second if node.op == "multiply" else first / second
    if (power := _exponent(node)) is not None:
        return float(_scale(node.args[0]) ** power)
    if node.op in (*_ALIKE, *_COMPARISONS):
        firm = [arg for arg in node.args if not _absorbs(arg)]
        plain = any(_is_number(arg) and arg.value for arg in node.args)
        return _scale(firm[0]) if firm else 1 if plain else _scale(node.args[0])
    return 1


def _divided(node: Node, scale: float) -> Node:
    """An expression in US quantities whose value is that of `node` over `scale`."""
    natural, value = _scale(node), node.value / scale
    same = math.isclose(natural, scale, rel_tol=1e-9)
    if _is_number(node) and (same or _absorbs(node)):
        return replace(node, value=value)
    if not same and not _absorbs(node):
        return Node("multiply", value, (Node("number", natural / scale), _divided(node, natural)))
    if node.label:
        return _leaf(node)
    if node.op in _ALIKE:
        scales = [scale] * len(node.args)
    elif node.op in _COMPARISONS:
        scales, value = [natural, natural], node.value
    elif node.op in _PRODUCTS:
        scales = list(map(_scale, node.args))
        at = int(not _absorbs(node.args[0]))
        scales[at] *= (natural / scale) if at and node.op == "divide" else (scale / natural)
    else:
        scales = [_scale(node.args[0]) if _exponent(node) is not None else 1, 1][: len(node.args)]
    args = tuple(map(_divided, node.args, scales))
    for at, arg in enumerate(args) if node.op in _PRODUCTS else ():
        is_one = _is_number(arg) and math.isclose(arg.value, 1, rel_tol=1e-9)
        if is_one and (at or node.op == "multiply"):  # × 1 and / 1 need no printing
            return args[1 - at]
    because = tuple(_divided(fact, _scale(fact)) for fact in node.because)
    return Node(node.op, value, args, because)
