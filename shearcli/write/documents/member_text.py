"""The opening of a member's sheet in words and tables, for every format."""

import math

import polars as pl

from shearcli.beams.units import output_unit
from shearcli.commands.explain_member import MemberSheet
from shearcli.run.run import Run
from shearcli.write import text
from shearcli.write.documents.blocks import Table

MOST_STATIONS = 24
BAR = 20  # characters, for a utilisation of 1
STATIONS = "Shear checked along the member, with the sign of dM/dx"
SOURCES = "Forces in the table, with sagging and compression positive"


def place(run: Run, x: float, case: str | None) -> str:
    """A station, given in mm, and its case, in the run's units."""
    unit = output_unit("m", run.options.units)
    return f"x = {round(x / unit.factor, 3):g} {unit.name}" + (f" under {case}" if case else "")


def opening(run: Run, member: MemberSheet) -> str:
    """Which section the sheet shows, and where each other check is worst."""
    at = member.at
    sentences = [
        f"{text.count(at['sections'], 'section')} checked. The sheet is that of the one that "
        f"governs: {place(run, at['x'], at['case'])}, {at['face']}."
    ]
    if not math.isnan(member.control_x):
        sentences.append(f"It takes its shear from {place(run, member.control_x, None)}.")
    for check, (used, x, case) in member.highest.items():
        if (x, case) != (at["x"], at["case"]):
            where, value = place(run, x, case), text.utilisation(used)
            sentences.append(
                f"{check.within.capitalize()}, the highest utilisation is {value}, at {where}."
            )
    return " ".join(sentences)


def stations(run: Run, envelope: pl.DataFrame) -> Table:
    """An envelope as a table, with each station's utilisation or else its rating factor.

    Of many stations, it has the worst of each stretch.
    """
    length, force = (output_unit(si, run.options.units) for si in ("m", "kN"))
    rated, stretch = "factor" in envelope, pl.int_range(pl.len()) * MOST_STATIONS // pl.len()
    worse = -pl.col("factor") if rated else pl.col("utilisation").fill_null(math.inf)
    rows = envelope.with_columns(stretch=stretch).filter(worse == worse.max().over("stretch"))
    lines = [
        [
            f"{row['x'] / length.factor:.2f}",
            *(text.fixed(row[n] and row[n] / force.factor) for n in ("V_max", "V_min", "V_Rd")),
            *([text.rating(row["factor"])] if rated else _with_bar(row["utilisation"])),
        ]
        for row in rows.unique("stretch", maintain_order=True).iter_rows(named=True)
    ]
    headers = [f">x {length.name}", f">V max {force.name}", ">V min", ">V_Rd"]
    headers += [">factor"] if rated else [">util.", ""]
    return Table(headers, lines, [1] * len(headers))


def _with_bar(used: float | None) -> list[str]:
    if used is None:
        return ["", "not assessed"]
    return [text.utilisation(used), "█" * math.ceil(BAR * min(used, 1)) + " fails" * (used > 1)]


def sources(run: Run, member: MemberSheet) -> list[list[str]]:
    """A header, and the rows of the force table that the section's forces come from."""
    length = output_unit("m", run.options.units)
    names = list(dict.fromkeys(name for source in member.sources for name in source.forces))
    units = {n: output_unit("kNm" if n[0] in "MT" else "kN", run.options.units) for n in names}
    lines = [
        ["from", "case", f">x {length.name}", *(f">{n[0]} {u.name}" for n, u in units.items())]
    ]
    for source in member.sources:
        forces = (f"{source.forces.get(n, 0) / unit.factor:.5g}" for n, unit in units.items())
        lines.append([source.place, source.case, f"{source.x / length.factor:.5g}", *forces])
    return lines
