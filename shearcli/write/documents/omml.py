"""MathML as Office Math, the equations that Word can edit."""

from html import escape
from xml.etree.ElementTree import Element

from shearcli.write.documents import mathml

NAMESPACE = "http://schemas.openxmlformats.org/officeDocument/2006/math"
_LAYOUTS = {
    "msub": "<m:sSub><m:e>{0}</m:e><m:sub>{1}</m:sub></m:sSub>",
    "msup": "<m:sSup><m:e>{0}</m:e><m:sup>{1}</m:sup></m:sSup>",
    "mfrac": "<m:f><m:num>{0}</m:num><m:den>{1}</m:den></m:f>",
    "msqrt": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{0}</m:e></m:rad>',
    "mroot": "<m:rad><m:deg>{1}</m:deg><m:e>{0}</m:e></m:rad>",
}


def _run(text: str, style: str = "") -> str:
    properties = f"<m:rPr>{style}</m:rPr>" if style else ""
    return f'<m:r>{properties}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>'


def _converted(element: Element) -> str:
    parts, text = [_converted(child) for child in element], element.text or ""
    if element.tag in _LAYOUTS:
        return _LAYOUTS[element.tag].format(*parts)
    if element.tag == "mspace":
        return _run("\u2009", "<m:nor/>")
    if element.tag != "mrow":
        # A bracket whose partner is on another line is text, which needs none.
        upright = element.tag == "mtext" or (element.tag == "mi" and len(text.rstrip("′")) > 1)
        return _run(text, "<m:nor/>" if upright or text in "()" else "")
    if len(element) > 2 and (element[0].text, element[-1].text) == ("(", ")"):
        return f"<m:d><m:e>{''.join(parts[1:-1])}</m:e></m:d>"
    return "".join(parts)


def equation(piece: str) -> str:
    """A piece of MathML as one Word equation. An empty term goes before a leading sign."""
    tree = mathml.parsed(piece)
    lead = _run("\u200b", "<m:nor/>") if tree[0].tag == "mo" else ""
    return f'<m:oMath xmlns:m="{NAMESPACE}">{lead}{_converted(tree)}</m:oMath>'
