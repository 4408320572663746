"""Doubts about what was read: symbols with a second meaning, and inputs that contradict others.

Each is settled by correcting the cell, or by a --map that says what the column is.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from shearcli.beams import Beams, Mask
from shearcli.beams.units import INCH
from shearcli.read.doubts.account import option
from shearcli.read.layout.headers import BY_MAP, Header
from shearcli.read.layout.spellings import spelt

Finding = tuple[Header, Mask, str]  # the rows, and a reason with its remedy
AREA_TOLERANCE = 0.05  # US bars are up to 2 % larger than their nominal diameter gives
# In lower case these mean something else: always, or where the other headers have capitals.
_STRESSES = {"vu": "a shear stress", "nu": "a factor", "mu": "a friction coefficient"}
_LOWER_CASE = {"ved": "a shear stress", "ned": "a ratio", "asw": "an area per metre"}
_LOWER_CASE |= {"as": "an area per metre", "av": "a shear span", "asl": "an area per metre"}
# US bar numbers that are also usual diameters in mm.
_ALSO_MM = {"As_top": "10|14|18"}
_ALSO_MM |= {"Asw": "6|7|8|9|14", "stirrups": "6|7|8|9|14", "Ash": "6|8|14", "As": "10|14|18"}


def _confirm(header: Header, unit: str = "") -> str:
    return option("map", f"{header.text}={header.name}{unit}")


def findings(
    headers: Sequence[Header], cells: pl.DataFrame, beams: Beams, system: str
) -> Iterator[Finding]:
    """Each doubt about a column that was read: its header, the rows, and the reason and remedy."""
    read = [header for header in headers if header.column]
    depths = (h.unit for h in read if h.name in ("d", "h", "cover"))
    inches = system == "us" or any(unit and unit.factor == INCH for unit in depths)
    for header in read:
        if not (header.mapped or header.meaning):
            yield from _symbol(header, read, beams)
        sizes = _ALSO_MM.get(header.name)
        confirmed = header.unit_from == BY_MAP or (header.mapped and not header.unit)
        us = inches or confirmed or (header.unit and header.unit.name == "in²")
        if sizes and not us and header.key in cells and cells[header.key].dtype == pl.String:
            text = cells[header.key]
            if text.str.contains("#", literal=True).any():
                rows = text.str.contains(rf"# ?(?:{sizes})\b").fill_null(False).to_numpy()
                confirm = _confirm(header, "[in2]" if header.unit else "")
                remedy = f"write Ø for mm, or give {confirm}"
                yield header, rows, f"was read as US bars, but # may mean mm here: {remedy}"
        yield from _contradictions(header, beams)


def _symbol(header: Header, read: Sequence[Header], beams: Beams) -> Iterator[Finding]:
    """Doubts a header whose symbol means something else in other codes, such as P or D."""
    known = spelt(header.text)
    if known is None or not beams.any(header.name):
        return
    written, rows = known.name.replace("_", "").replace(" ", ""), beams.given(header.name)
    other, names = None, {h.name for h in read}
    capitals = any(h.text != h.text.lower() for h in read)
    if header.name == "P":
        rows, other = rows & ~beams.given("Ap", "dp", "bonded"), "a load, as the row has no tendons"
    elif written == "D" and header.name == "d" and "h" not in names:
        other = "the overall depth"
    elif header.name == "V_min":
        larger = np.abs(beams["V_min"]) > np.abs(beams["V_Ed"])
        rows = rows & ~beams.given("cycles") & (larger | ("cycles" not in names))
        other = "the other side of an envelope, and without cycles it is not checked"
    elif header.name == "Asb":
        rows = rows & ~beams.given("s_bent", "alpha_bent")
        other = "the bottom bars, as the row has no s_bent or alpha_bent"
    elif header.name == "a" and beams.any("fy") and beams.any("As"):
        rows, other = _stress_block(beams), "the depth of the stress block, which it equals"
    elif not header.unit_from:
        other = _STRESSES.get(written) or (_LOWER_CASE.get(written) if capitals else None)
    if other and rows.any():
        ignore = option("ignore", header.text)
        remedy = f"confirm it with {_confirm(header)}, map it to what it is, or give {ignore}"
        yield header, rows, f"was read as {header.name}, but may be {other}: {remedy}"


def _stress_block(beams: Beams) -> Mask:
    """Rows whose a equals the stress block's depth in ACI 318, 22.2.2.4, so is no shear span."""
    short = beams["a"] < beams["d"]
    if not short.any():
        return short
    force = 0.85 * beams.get("fck", beams["fc"]) * beams.get("b", beams["bw"])
    return short & (np.abs(beams["As"] * beams["fy"] / force / beams["a"] - 1) < 0.01)


def _contradictions(header: Header, beams: Beams) -> Iterator[Finding]:
    """Inputs that contradict others, where the value used is the more favourable."""
    if header.name in ("Asw", "Asw_s", "rho_w", "stirrups") and beams.any("stirrup_diameter"):
        built = beams["legs"] * np.pi * beams["stirrup_diameter"] ** 2 / 4
        area = beams.get("Asw", beams.get("Asw_s", beams["rho_w"] * beams["bw"]) * beams["s"])
        text = "is more than legs and stirrup_diameter give: correct one, or give --ignore for legs"
        yield header, area > (1 + AREA_TOLERANCE) * built + 0.5, text
    if header.name == "V_Ed" and beams.any("V_G", "V_Q"):
        loads = np.abs(beams.get("V_G", 0) + beams.get("V_Q", 0))
        text = "is less than V_G and V_Q unfactored: correct one, or give --ignore for those"
        yield header, loads > 1.01 * np.abs(beams["V_Ed"]), text
