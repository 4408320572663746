"""The XML of an XLSX sheet, searched as bytes: a parser would take many times as long."""

import html
import re
from collections.abc import Iterator

from shearcli.read.formats.grid import Place, raised
from shearcli.read.raw_table import column_letters

_REFERENCE = re.compile(rb"([A-Z]+)([0-9]+)")
_ATTRIBUTE = re.compile(rb"""\s(\w+)\s*=\s*["']([^"']*)""")
VALUE = re.compile(rb"<v(?:\s[^>]*)?>([^<]+)")
_RUN = re.compile(rb"(<rPr>.*?</rPr>)?\s*<t(?:\s[^>]*)?(?<!/)>([^<]*)", re.DOTALL)
_STRUCK = re.compile(rb"""<strike(?!\s+val=["'](?:0|false))""")


def attributes_of(tag: bytes) -> dict[bytes, bytes]:
    """The attributes of one XML tag, by name."""
    return dict(_ATTRIBUTE.findall(tag))


def unescaped(text: bytes) -> str:
    """XML text with its entities and Excel's _x000D_ escapes turned into characters."""
    plain = html.unescape(text.decode())
    if "_x" not in plain:
        return plain
    plain = re.sub("_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), plain)
    # The escapes are of UTF-16, in which an emoji takes two.
    return plain.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def rich_text(xml: bytes) -> str:
    """The text of a string, with raised and struck-out digits kept from joining a number."""
    parts = []
    for style, run in _RUN.findall(re.sub(rb"(?s)<rPh\b.*?</rPh>", b"", xml)):
        text = raised(unescaped(run)) if b"superscript" in style else unescaped(run)
        parts.append(f"~{text}~" if _STRUCK.search(style) and text.strip() else text)
    return "".join(parts)


def position(reference: bytes) -> Place:
    """The row and column, from 0, of a cell reference such as C7."""
    match = _REFERENCE.fullmatch(reference.replace(b"$", b"").upper())
    if match is None:
        raise ValueError(f"bad cell reference {reference!r}")
    column = 0
    for letter in match[1]:
        column = column * 26 + letter - 64
    return int(match[2]) - 1, column - 1


def unprefixed(xml: bytes) -> bytes:
    """The XML without the prefix that some writers give its elements, as in x:row."""
    root = re.search(rb"<(\w+:)(?:worksheet|sst)\b", xml[:2000])
    return xml.replace(b"<" + root[1], b"<").replace(b"</" + root[1], b"</") if root else xml


def cells_at(xml: bytes, sign: bytes) -> Iterator[tuple[dict[bytes, bytes], bytes]]:
    """The attributes and the content of each cell in which the pattern `sign` occurs."""
    for match in re.finditer(sign, xml):
        start = xml.rfind(b"<c ", max(match.start() - 100_000, 0), match.start())
        opened = xml.find(b">", start)
        if start < 0:
            continue
        end = opened if xml[opened - 1] == ord("/") else xml.find(b"</c>", opened)
        if match.start() <= end:
            yield attributes_of(xml[start:opened]), xml[opened:end]


def extent(xml: bytes) -> tuple[int, int]:
    """Rows and columns up to the last value; the sheet's own statement of them can be wrong."""
    last = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), xml.rfind(b"</f>"))
    if last < 0:
        return 0, 0
    start = xml.rfind(b"<c ", 0, last)
    rows = position(attributes_of(xml[start : xml.find(b">", start)])[b"r"])[0] + 1
    wide = set(re.findall(rb"""r=["']([A-Z]{2,3})[0-9]+["'][^>/]*>""", xml))
    return rows, max((position(letters + b"1")[1] + 1 for letters in wide), default=26)


def with_references(xml: bytes) -> bytes:
    """The XML with an address in each cell; the standard lets a cell leave it out."""
    row, column = -1, -1

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        stated = attributes_of(tag[0]).get(b"r")
        if tag[1] == b"row":
            row, column = int(stated) - 1 if stated else row + 1, -1
        elif stated:
            row, column = position(stated)
        else:
            column += 1
            return f'<c r="{column_letters(column)}{row + 1}"'.encode() + tag[0][2:]
        return tag[0]

    return re.sub(rb"<(row|c)\b[^>]*>", addressed, xml)
