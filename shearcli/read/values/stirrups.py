"""Stirrups written in one cell, such as 2Ø8@200."""

import re

import numpy as np
import polars as pl

from shearcli.beams import COLUMNS, Beams, Mask, Note, Outcome, Unit
from shearcli.read.values.cells import Cell, bar_count, is_blank, read_bars, read_number, tidy
from shearcli.read.values.links import PERHAPS_CM, Links, links_in, one_link

AMOUNTS = ("Asw", "rho_w", "Asw_s")
NARROW = 200  # mm: a thinner web may have links of one leg
MILD, BEST_PLAIN, LEAST_RIBBED = 220, 300, 400  # MPa, of the steels that links are made of
_PARTS = re.compile(
    r"(?i)(.+?)\s*(?:@|/|\bat\b|\bc/c\b|-(?=\s*[0-9]{2,3}$))\s*(.+?)(?:\s*(?:c/c|o\.?c\.?))?"
)
NONE = re.compile("(?i)0|no|nil|nein|keine|non|n[ée]ant|sin|sem|geen|nessuna|without")
_NONE_IN_WORDS = re.compile(
    r"(?i)[0.,]+\W*$|(no|none|n|nil|false|nein|keine?|ohne|non|sans|sin|senza|without)\b"
)
LEG_GAP = 40  # mm: if the legs would be closer, the cell probably counts stirrups instead
_SAME = 0.02


def read_stirrups(
    text: str, system: str, lengths: Unit | None = None, *, spaced: bool = True
) -> Links | str:
    """The links in a cell, or why they cannot be read.

    `lengths` is the unit of the section, and `spaced` says that the spacing has its own column.
    """
    area, spacing = _with_their_legs(text, system)
    worded = links_in(text, lengths)
    if area.fault:
        return worded or (one_link(text) if spaced else None) or area.fault
    legs = bar_count(text) if area.value else 1
    kind = worded or Links(0, 0, 0)
    return Links(area.value / legs, legs, spacing.value, kind.plain, kind.ribbed)


def _with_their_legs(text: str, system: str) -> tuple[Cell, Cell]:
    """The area of all legs in mm² and the spacing in mm, from a cell such as 2Ø8@200."""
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


def with_stirrups(
    typed: Beams, beams: Beams, system: str, lengths: Unit | None, faults: Outcome
) -> tuple[Beams, Mask]:
    """The beams with the column `stirrups` turned into Asw and s, and the rows that use it.

    `typed` is `beams` before --set. A cell that contradicts its row is not used, and is a doubt.
    """
    rows = beams.given("stirrups")
    if not rows.any():
        return beams.replace(stirrups=None) if "stirrups" in beams.columns else beams, rows
    read = [read_stirrups(text, system, lengths) for text in beams.texts["stirrups"]]
    index = np.nan_to_num(beams["stirrups"]).astype(np.intp)
    leg, written, spacing, plain, ribbed = np.array(read, dtype=float)[index].T
    width, spacing = beams.get("bw", beams["b"]), np.where(np.isnan(spacing), beams["s"], spacing)
    legs = np.where(np.isnan(written), beams.get("legs", 2), written)
    area, assumed = leg * legs, np.isnan(written) & ~beams.given("legs")
    given_Asw_s = typed.get("Asw_s", typed.get("rho_w", np.nan) * width)
    given_Asw_s = np.where(typed.given("Asw"), typed["Asw"] / typed.get("s", spacing), given_Asw_s)
    with np.errstate(all="ignore"):
        differs = np.abs(given_Asw_s / (area / spacing) - 1) > _SAME
        differs |= (area == 0) & (typed["Asw"] > 0)
        differs |= np.abs(typed["s"] / spacing - 1) > _SAME
    faults.doubt(rows & differs, "stirrups", "disagrees with the row's other stirrups: correct one")
    crowded = rows & (legs > 1 + width / LEG_GAP)
    faults.doubt(crowded, "stirrups", "has more legs than the web holds: give those of one stirrup")
    # A ratio beside the links is rounded, and says nothing of their spacing.
    by_ratio = given_Asw_s * spacing
    confirmed = ~typed.given("Asw") & (area > 0) & (by_ratio > 0)
    area = np.where(confirmed, np.minimum(area, by_ratio), area)
    rows, assumed = rows & (confirmed | ~typed.given(*AMOUNTS)), assumed & ~confirmed
    rows &= ~differs & ~crowded
    spacing = np.where(rows & (area > 0), spacing, beams["s"])
    columns = {"Asw": np.where(rows, area, beams["Asw"]), "s": spacing}
    columns["legs_Asw"] = np.where(rows & (area > 0), legs, beams["legs_Asw"])
    if (plain + ribbed).any():
        columns["ribbed_links"] = np.where(
            (rows & (ribbed > 0)) | (beams.given("stirrups") & (plain > 0)),
            np.fmin(ribbed, beams["ribbed_links"]),
            beams["ribbed_links"],
        )
    return _with_two_legs(beams.replace(stirrups=None, **columns), rows & assumed, faults), rows


def _with_two_legs(beams: Beams, rows: Mask, faults: Outcome) -> Beams:
    """Notes the rows whose links were given two legs. In a narrow web, one is the worst reading."""
    faults.note(Note.TWO_LEGS_ASSUMED, rows)
    if not (narrow := rows & (beams.get("bw", beams["b"]) < NARROW)).any():
        return beams
    area = beams["Asw"]
    return beams.replace(
        Asw=np.where(narrow, area / 2, area), Asw_best=np.where(narrow, area, beams["Asw_best"])
    )


def with_link_steel(beams: Beams, faults: Outcome, *, always: bool) -> Beams:
    """The beams with the worst and the best fyw, where the row's stirrups lack their steel.

    That needs fy or plain links, unless it is `always` to be done.
    """
    if not (always or beams.any("fy", "ribbed_links")):
        return beams
    linked = beams.given("stirrup_diameter") & beams.given("s")
    for name in AMOUNTS:
        linked = linked | (beams[name] > 0)
    fy, plain = beams["fy"], beams["ribbed_links"] == 0
    rows = linked & ~beams.given("fyw", "ftu", "c1") & (beams.given("fy") | plain | always)
    if not rows.any():
        return beams
    shared = beams.given("any_steel") & ~plain
    faults.note(Note.STEEL_SHARED, rows & shared)
    worst = np.where(
        shared, fy, np.fmin(fy, np.where(beams["ribbed_links"] == 1, LEAST_RIBBED, MILD))
    )
    best = np.where(
        rows & ~shared, np.where(plain, BEST_PLAIN, beams.get("fy", 500)), beams["fyw_best"]
    )
    return beams.replace(fyw=np.where(rows, worst, beams["fyw"]), fyw_best=best)


def with_legs(beams: Beams, faults: Outcome, zones: Mask | None = None) -> Beams:
    """The beams with Asw from `legs` and `stirrup_diameter`, where only it is lacking.

    With `zones`, only those rows get it, and their strength may be that of their member.
    """
    if not beams.any("stirrup_diameter"):
        return beams
    lacking = beams.given("stirrup_diameter") & beams.given("s") & ~beams.given(*AMOUNTS)
    whole = lacking & (beams.given("fyw", "ftu") if zones is None else zones & beams.given("legs"))
    whole &= beams.given("legs") | ~beams.given("c1")
    faults.note(Note.STIRRUPS_FROM_LEGS, whole)
    faults.note(Note.STIRRUPS_UNREAD, lacking & ~whole & (zones is None))
    if not whole.any():
        return beams
    area = beams.get("legs", 2) * np.pi * beams["stirrup_diameter"] ** 2 / 4
    beams = beams.replace(Asw=np.where(whole, area, beams["Asw"]))
    return _with_two_legs(beams, whole & ~beams.given("legs"), faults)


def speak_of_stirrups(cells: pl.Series) -> Mask:
    """The cells that say that there are stirrups, whether or not they can be read."""
    texts = cells.cast(pl.String)
    none = [t for t in texts.drop_nulls().unique() if is_blank(t) or _NONE_IN_WORDS.match(tidy(t))]
    return (texts.is_not_null() & ~texts.is_in(none)).to_numpy()
