"""What the product is given, and what it answers."""

import warnings
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

import shearcli
from tests.referee.members import design_forces
from tests.referee.sections import joined

INCH, FOOT, KIP = 25.4, 0.3048, 4.4482216152605
KSI = 1000 * KIP / INCH**2
US_UNITS = {
    column: unit
    for columns, unit in (
        ("bw h d d_top b hf b_tens h_tens dp spalling bearing", ("in", INCH)),
        ("As As_top Ap", ("in2", INCH**2)),
        ("Asw_s", ("in2/ft", INCH**2 / FOOT)),
        ("fck", ("psi", KSI / 1000)),
        ("fy fyw fp fpu", ("ksi", KSI)),
        ("P V_Ed", ("kip", KIP)),
        ("M_Ed", ("kip·ft", KIP * FOOT)),
        ("g g_surfacing", ("kip/ft", KIP / FOOT)),
        ("x from to spans", ("ft", FOOT)),
    )
    for column in columns.split()
}
# The members of one call have different numbers of cases, and many of them hog.
MEMBER_OPTIONS = {
    "prestress_in_forces": "secondary",
    "moment_sign": "sagging",
    "ignore": ["cases-missing"],
}
FIGURES = ("rating_factor", "utilisation", "utilisation_bending", "utilisation_tie")
AT_ONCE = 500  # beams in one call, to limit the memory


@dataclass(frozen=True)
class Thinning:
    """How a force table is exported."""

    intervals: int
    per_span: bool = True
    two_rows: bool = True  # where a station falls on a support or a point load
    at_loads: bool = False

    def __str__(self):
        rows = "two rows" if self.two_rows else "one row"
        loads = " and at the loads" if self.at_loads else ""
        return f"{self.intervals} a {'span' if self.per_span else 'member'}{loads}, {rows}"


def force_table(beam, frame, thinning, like=None):
    """The columns of a member's force table, at the stations of `like` if that is given."""
    spans = beam.spans() if thinning.per_span else [(0, beam.length)]
    x = [place for span in spans for place in np.linspace(*span, thinning.intervals + 1)]
    loads = [place for case in (like or beam).cases for place, _ in case.points]
    x = np.unique(np.round(x + loads * thinning.at_loads, 6))
    jumps = np.isin(x, np.round([*loads, *beam.supports], 6)) & (x > 0) & (x < beam.length)
    # A program that prints one row at a jump prints the same side every time.
    side = np.where(jumps, pow(-1, beam.seed), 0)
    if thinning.two_rows:
        x, side = np.concatenate([x, x[jumps]]), np.concatenate([side, -side[jumps]])
    order = np.lexsort((side, x))
    x, side = x[order], side[order]
    inside = np.clip(x + 1e-9 * side, 1e-9, beam.length - 1e-9)
    forces = np.array([design_forces(frame, inside, case) for case in beam.cases]).round(5)
    names = [f"ULS{number}" for number in range(1, len(forces) + 1)]
    table = {}
    if beam.envelope:
        forces, names = np.array([forces.max(axis=0), forces.min(axis=0)]), ["ULS"] * 2
        table["envelope"] = np.repeat(["max", "min"], len(x)).astype(object)
    if thinning.two_rows and beam.seed % 4 < 2:
        table["side"] = np.tile(np.array([None, "after", "before"])[side], len(names))
    return table | {
        "x": np.tile(x, len(names)),
        "case": np.repeat(names, len(x)).astype(object),
        "V_Ed": forces[:, 0].ravel(),
        "M_Ed": forces[:, 1].ravel(),
    }


def header(column, units):
    if units == "us" and column in US_UNITS:
        return f"{column} [{US_UNITS[column][0]}]"
    return column


def size(column, units):
    return US_UNITS[column][1] if units == "us" and column in US_UNITS else 1


def schedule(beams, units="si"):
    """The schedule or inventory, in which beam number i is called B<i>."""

    def written(column, value):
        if isinstance(value, str):
            return value
        mark = "+" if column == "spans" else ".."
        return mark.join(f"{v / size(column, units):.12g}" for v in np.atleast_1d(value))

    rows = []
    for number, beam in enumerate(beams):
        name = {"id" if beam.vehicle else "member": f"B{number}"}
        whole = {"model": beam.model, **beam.cells}
        if beam.vehicle:
            whole["spans"] = np.diff(beam.supports)
        for cells in (whole, *({"from": z.start, "to": z.end, **z.cells} for z in beam.zones)):
            rows.append(name | {header(c, units): written(c, v) for c, v in cells.items()})
    return pd.DataFrame(rows)


def forces(tables, units="si"):
    table, sizes = joined(tables)
    table.insert(0, "member", np.repeat([f"B{number}" for number in range(len(sizes))], sizes))
    for column in ("x", "V_Ed", "M_Ed"):
        table[column] /= size(column, units)
    return table.rename(columns=lambda column: header(column, units))


@dataclass(frozen=True)
class Run:
    """Beams as they are handed to the product. Members come with their force tables."""

    beams: list
    tables: list | None = None
    units: str = "si"
    shuffle: bool = False

    def only(self, numbers):
        tables = self.tables and [self.tables[number] for number in numbers]
        return replace(self, beams=[self.beams[number] for number in numbers], tables=tables)

    def files(self):
        files = {"schedule": schedule(self.beams, self.units)}
        if self.tables:
            files["forces"] = forces(self.tables, self.units)
        if self.shuffle:
            return {
                name: rows.sample(frac=1, random_state=0, ignore_index=True)
                for name, rows in files.items()
            }
        return files

    def answer(self, command, **options):
        """A dict of results for each beam, in order. Any doubt shows in the verdicts."""
        files = self.files()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", shearcli.InputWarning)
            results = command(files.pop("schedule"), **files, units=self.units, **options)
        names = [f"B{number}" for number in range(len(self.beams))]
        return results.set_index("id").loc[names].to_dict("records")

    def results(self):
        """Each has `figure`: a member's highest utilisation, or a girder's rating factor."""
        results = {}
        for vehicle in sorted({beam.vehicle for beam in self.beams}):
            numbers = [i for i, beam in enumerate(self.beams) if beam.vehicle == vehicle]
            for first in range(0, len(numbers), AT_ONCE):
                some = numbers[first : first + AT_ONCE]
                if vehicle:
                    answers = self.only(some).answer(shearcli.rate, vehicles=[vehicle])
                else:
                    answers = self.only(some).answer(shearcli.assess, **MEMBER_OPTIONS)
                results.update(zip(some, answers, strict=True))
        for result in results.values():
            result["figure"] = np.fmax.reduce([result.get(name, np.nan) for name in FIGURES])
        return [results[number] for number in range(len(self.beams))]

    def save(self, folder):
        """Write the files of a run of one beam, and the command that reads them."""
        folder.mkdir(parents=True, exist_ok=True)
        for name, rows in self.files().items():
            rows.to_csv(folder / f"{name}.csv", index=False)
        if self.tables:
            command = "assess schedule.csv --forces forces.csv --prestress-in-forces secondary"
            command += " --moment-sign sagging"
        else:
            command = f"rate schedule.csv --vehicles {self.beams[0].vehicle}"
        (folder / "command.sh").write_text(f"shear {command} --units {self.units}\n")
