"""Stirrups written in one cell, such as 2Ø8@200."""

import re

import numpy as np
import polars as pl

from shearcli.beams import COLUMNS, Beams, Mask, Note, Outcome
from shearcli.read.values.cells import Cell, bar_count, is_blank, read_bars, read_number, tidy

AMOUNTS = ("Asw", "rho_w", "Asw_s")
PERHAPS_CM = 50  # mm: a spacing up to this with no unit may be meant in cm or inches
_PARTS = re.compile(
    r"(?i)(.+?)\s*(?:@|/|\bat\b|\bc/c\b|-(?=\s*[0-9]{2,3}$))\s*(.+?)(?:\s*(?:c/c|o\.?c\.?))?"
)
NONE = re.compile("(?i)0|no|nein|keine|non|sin|without")
_NONE_IN_WORDS = re.compile(
    r"(?i)[0.,]+\W*$|(no|none|n|nil|false|nein|keine?|ohne|non|sans|sin|senza|without)\b"
)
LEG_GAP = 40  # mm: if the legs would be closer, the cell probably counts stirrups instead
_SAME = 0.02


def read_stirrups(text: str, system: str) -> tuple[Cell, Cell]:
    """The area of all legs in mm² and the spacing in mm. The legs are never guessed."""
    if NONE.fullmatch(tidy(text)):
        return Cell(0.0), Cell()
    parts, area, spacing = _PARTS.fullmatch(tidy(text)), COLUMNS["Asw"], COLUMNS["s"]
    legs = read_bars(parts[1], area) if parts else Cell(fault="?")
    if not parts or legs.fault:
        return Cell(fault="is not legs, size and spacing: write it as 2Ø8@200"), Cell()
    if re.match(r"(?i)([5-9]|[0-9]{2,})\s*[a-z]", parts[1]):  # as in 21H8-200
        return Cell(fault="may count the links, not their legs: write the legs, as 2Ø8@200"), Cell()
    pitch = read_number(parts[2], spacing, spacing.unit("si"), ".")
    # No stirrups are over 50 in apart, so beside metric bars such a number is in mm.
    if system == "us" and ("#" in parts[1] or not pitch.value > PERHAPS_CM):
        pitch = read_number(parts[2], spacing, spacing.unit("us"), ".")
    if parts[2][-1].isdigit() and pitch.value <= PERHAPS_CM:
        return Cell(fault="has a spacing that may be in cm or inches: add its unit"), Cell()
    if not spacing.low <= pitch.value <= spacing.high:
        return Cell(fault="has no plausible spacing: check it, and add its unit"), Cell()
    return legs, pitch


def with_stirrups(typed: Beams, beams: Beams, system: str, faults: Outcome) -> tuple[Beams, Mask]:
    """The beams with the column `stirrups` turned into Asw and s, and the rows that use it.

    `typed` is `beams` before --set. A cell that contradicts its row is not used, and is a doubt.
    """
    rows = beams.given("stirrups")
    if not rows.any():
        return beams.replace(stirrups=None) if "stirrups" in beams.columns else beams, rows
    read = [read_stirrups(text, system) for text in beams.texts["stirrups"]]
    index = np.nan_to_num(beams["stirrups"]).astype(np.intp)
    area, spacing = np.array([[cell.value for cell in pair] for pair in read])[index].T
    width = beams.get("bw", beams["b"])
    given_Asw_s = typed.get("Asw_s", typed.get("rho_w", np.nan) * width)
    given_Asw_s = np.where(typed.given("Asw"), typed["Asw"] / typed.get("s", spacing), given_Asw_s)
    with np.errstate(all="ignore"):
        differs = np.abs(given_Asw_s / (area / spacing) - 1) > _SAME
        differs |= (area == 0) & (typed["Asw"] > 0)
        differs |= np.abs(typed["s"] / spacing - 1) > _SAME
    faults.doubt(rows & differs, "stirrups", "disagrees with the row's other stirrups: correct one")
    legs = np.array([bar_count(text) for text in beams.texts["stirrups"]])
    crowded = rows & (legs[index] > 1 + width / LEG_GAP)
    faults.doubt(crowded, "stirrups", "has more legs than the web holds: give those of one stirrup")
    rows = rows & ~typed.given(*AMOUNTS) & ~differs & ~crowded
    spacing = np.where(rows & (area > 0), spacing, beams["s"])
    columns = {"Asw": np.where(rows, area, beams["Asw"]), "s": spacing}
    columns["legs_Asw"] = np.where(rows, legs[index], beams["legs_Asw"])
    return beams.replace(stirrups=None, **columns), rows


def with_legs(beams: Beams, faults: Outcome, zones: Mask | None = None) -> Beams:
    """The beams with Asw from `legs` and `stirrup_diameter`, where only it is lacking.

    With `zones`, only those rows get it, and their strength may be that of their member.
    """
    if not beams.any("stirrup_diameter"):
        return beams
    lacking = beams.given("stirrup_diameter") & beams.given("s") & ~beams.given(*AMOUNTS)
    whole = lacking & beams.given("legs") & (beams.given("fyw", "ftu") if zones is None else zones)
    faults.note(Note.STIRRUPS_FROM_LEGS, whole)
    faults.note(Note.STIRRUPS_UNREAD, lacking & ~whole & (zones is None))
    area = beams["legs"] * np.pi * beams["stirrup_diameter"] ** 2 / 4
    return beams.replace(Asw=np.where(whole, area, beams["Asw"])) if whole.any() else beams


def speak_of_stirrups(cells: pl.Series) -> Mask:
    """The cells that say that there are stirrups, whether or not they can be read."""
    texts = cells.cast(pl.String)
    none = [t for t in texts.drop_nulls().unique() if is_blank(t) or _NONE_IN_WORDS.match(tidy(t))]
    return (texts.is_not_null() & ~texts.is_in(none)).to_numpy()
