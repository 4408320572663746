"""Typesets a traced expression as MathML, which browsers draw with no script or download."""

from html import escape
from xml.etree import ElementTree

from shearcli.beams.trace import FUNCTIONS, Node
from shearcli.write.documents import formula
from shearcli.write.documents.blocks import Step

LONGEST_UNBROKEN = 60  # characters; browsers do not wrap inside one <math>
WIDEST_STACKED = 85  # characters in a numerator or a base that still fit an A4 page


def symbol(name: str) -> str:
    """A symbol such as V_Rd as MathML, with what follows the underscore as its subscript."""
    base, _, index = escape(name).partition("_")
    if base == "cotθ":
        head = '<mrow><mi>cot</mi><mspace width="0.15em"/><mi>θ</mi></mrow>'
    else:
        head = f"<mi>{base}</mi>"
    return f"<msub>{head}<mtext>{index}</mtext></msub>" if index else head


def _number(text: str) -> str:
    mantissa, _, exponent = text.partition("e")
    power = f"<mo>·</mo><msup><mn>10</mn><mn>{exponent}</mn></msup>"
    return f"<mrow><mn>{mantissa}</mn>{power}</mrow>" if exponent else f"<mn>{mantissa}</mn>"


def _fenced(pieces: list[str]) -> list[str]:
    if len(pieces) == 1:
        return [f"<mrow><mo>(</mo>{pieces[0]}<mo>)</mo></mrow>"]
    fence = '<mo stretchy="true" symmetric="true" minsize="2em">{}</mo>'
    return [fence.format("(") + pieces[0], *pieces[1:-1], pieces[-1] + fence.format(")")]


def _bracketed(node: Node, args: list[list[str]], digits: int) -> list[list[str]]:
    return [
        _fenced(a) if formula.needs_brackets(node, i, digits) else a for i, a in enumerate(args)
    ]


def _pieces(node: Node, digits: int) -> list[str]:
    """The expression, cut where a line may break."""
    node = formula.bare(node)
    shown = formula.leaf(node, digits)
    if shown is not None:
        return [symbol(shown) if node.label and not digits else _number(shown)]
    args = [_pieces(arg, digits) for arg in node.args]
    whole = [f"<mrow>{''.join(arg)}</mrow>" for arg in args]
    too_wide = max(len(formula.text(arg, digits)) for arg in node.args) > WIDEST_STACKED
    if node.op == "divide" and too_wide:
        over, under = _bracketed(node, args, digits)
        return [*over, f'<mo stretchy="false">/</mo>{under[0]}', *under[1:]]
    if node.op == "power" and too_wide:
        return [*_fenced(args[0]), f'<msup><mspace height="1em"/>{whole[1]}</msup>']
    if node.op == "divide":
        return [f"<mfrac>{whole[0]}{whole[1]}</mfrac>"]
    if node.op == "sqrt":
        return [f"<msqrt>{whole[0]}</msqrt>"]
    if node.op == "cbrt":
        return [f"<mroot>{whole[0]}<mn>3</mn></mroot>"]
    if node.op in FUNCTIONS:
        if len(args) == 2:
            args = [[*args[0][:-1], args[0][-1] + "<mo>,</mo>", *args[1]]]
        first, *rest = _fenced(_joined(args[0], node, digits))
        return [f"<mi>{FUNCTIONS[node.op]}</mi>{first}", *rest]
    if node.op == "power":
        base = _fenced(whole[:1])[0] if formula.needs_brackets(node, 0, digits) else whole[0]
        return [f"<msup>{base}{whole[1]}</msup>"]
    args = _bracketed(node, args, digits)
    if node.op == "negative":
        return [f'<mo form="prefix">−</mo>{args[0][0]}', *args[0][1:]]
    sign = escape(formula.SIGNS.get(node.op) or ("×" if digits else "·"))
    pieces = [*args[0], f'<mo form="infix">{sign}</mo>{args[1][0]}', *args[1][1:]]
    return _joined(pieces, node, digits)


def _joined(pieces: list[str], node: Node, digits: int) -> list[str]:
    return ["".join(pieces)] if len(formula.text(node, digits)) <= LONGEST_UNBROKEN else pieces


def math(content: str) -> str:
    """Wraps MathML in the <math> element that a page needs around it."""
    return f'<math displaystyle="true">{content}</math>'


def step(item: Step) -> list[list[str]]:
    """One step as MathML: a list for its symbol, for each form of its formula, and for its result.

    Each list holds the pieces between which a line may break.
    """
    equals, forms = '<mo form="infix">=</mo>', []
    if item.expression:
        for digits in item.forms:
            first, *rest = _pieces(item.expression, digits)
            forms.append([equals + first, *rest])
    unit, results = '<mspace width="0.25em"/><mtext>{}</mtext>', []
    for value, _, name in (part.partition(" ") for part in item.result.split(" = ")):
        results.append(f"{equals}{_number(value)}{unit.format(escape(name)) if name else ''}")
    return [[symbol(item.label.symbol)], *forms, results]


def parsed(piece: str) -> ElementTree.Element:
    """A piece of this module's MathML as an XML tree, for converting to Word or Typst."""
    return ElementTree.fromstring(f"<mrow>{piece}</mrow>")
