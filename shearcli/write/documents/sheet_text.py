"""The wording of a calculation sheet."""

import numpy as np

from shearcli import __version__
from shearcli.beams import Note, Symbol
from shearcli.beams.basis import GAMMA_V_CAVEAT
from shearcli.beams.trace import Label, Node
from shearcli.beams.units import output_unit
from shearcli.commands.explain import Sheet
from shearcli.commands.rate.deck_sheet import DeckView
from shearcli.models.checks import OTHER_CHECKS
from shearcli.models.checks.bending import BENDING
from shearcli.models.checks.check import SHEAR, Check
from shearcli.run.provenance import basis_line
from shearcli.run.run import Run
from shearcli.write import text
from shearcli.write.documents import formula, member_text
from shearcli.write.documents.blocks import Step


def units_line(run: Run) -> str:
    """The units in which the steps are shown."""
    if run.options.units == "us":
        return "Steps are in kip, in and ksi; the constants of empirical equations are converted."
    return "Steps are in N, mm and MPa."


def step(node: Node) -> Step:
    """One step of the calculation: its formula in symbols and in numbers, and its result."""
    assert node.label is not None
    result = formula.quantity(node.value, node.label.unit)
    if node.op == "solved":
        return Step(node.label, None, [], result, "found by iteration")
    expression = node.args[0]
    digits = formula.digits_needed(expression)
    texts = [formula.text(expression), formula.text(expression, digits), formula.number(node.value)]
    forms = [form for at, form in enumerate((0, digits)) if texts[at] != texts[at + 1]]
    remarks = [f"as {formula.text(fact)}" for fact in formula.conditions(expression)]
    remarks += [
        f"the limit {formula.text(bound)} is active" for bound in formula.limits(expression)
    ]
    return Step(node.label, expression, forms, result, "; ".join(dict.fromkeys(remarks)))


def equation(item: Step) -> list[str]:
    """The parts of a step between its equals signs."""
    forms = [formula.text(item.expression, form) for form in item.forms if item.expression]
    return [item.label.symbol, *forms, item.result]


def constants(sheet: Sheet | DeckView) -> list[tuple[Label, str]]:
    """The factors and defaults that a sheet uses, each with its value."""
    return [(n.label, formula.quantity(n.value, n.label.unit)) for n in sheet.constants if n.label]


def force(run: Run, newtons: float) -> str:
    """A force in the run's units."""
    unit = output_unit("kN", run.options.units)
    return f"{newtons / unit.factor:.1f} {unit.name}"


def shares(run: Run, sheet: Sheet) -> list[tuple[str, str, float]]:
    """Each action that carries shear, with its force and its share."""
    total = sum(sheet.shares.values())
    return [(name, force(run, value), value / total) for name, value in sheet.shares.items()]


def shares_remark(run: Run, sheet: Sheet) -> str:
    """Says so if the actions do not add up to V_Rd."""
    total = sum(sheet.shares.values())
    if abs(total - sheet.outcome[Symbol.V_Rd][0]) <= 1e-6 * total:
        return ""
    return f"They add up to {force(run, total)}, but {sheet.result['governing']} sets V_Rd."


def method_line(run: Run, sheet: Sheet) -> str:
    """The model, its extensions and the basis."""
    if sheet.model is None:
        return f"{basis_line(run)}."
    extensions = sheet.result["extensions"]
    extended = f", with {extensions.replace(';', ', ')}" if extensions else ""
    name = sheet.model.name
    return f"{sheet.model.title} ({name}){extended}; {basis_line(run, [name])}."


def guard_line(run: Run, sheet: Sheet) -> str:
    """Says which guard governs, where the steps are not those of the row as entered."""
    if not sheet.guards:
        return ""
    names, entered = " and ".join(sheet.guards), sheet.outcome[Symbol.V_entered][0]
    lower = f" Without it, V_Rd would be {force(run, entered)}." if entered > 0 else ""
    return f"Governing guard: {names}. The steps below are that guard's assessment.{lower}"


def _outside_the_diagram(run: Run, sheet: Sheet) -> str:
    """The limit that the section's axial force and moment break, where that is not M_Rd."""
    if (most := sheet.outcome[Symbol.N_Rd][0]) >= 0:
        return (
            f"|N_Ed| = {force(run, abs(sheet.batch.beams['N_Ed'][0]))} > N_Rd = {force(run, most)}"
        )
    unit = output_unit("kNm", run.options.units)
    moments = np.abs([sheet.batch.beams["M_Ed"][0], sheet.outcome[Symbol.M_Rd_min][0]])
    own, least = (f"{moment / unit.factor:.1f} {unit.name}" for moment in moments)
    return f"|M_Ed| = {own} < M_Rd,min = {least}" if moments[0] < moments[1] else ""


def _worst_in(run: Run, sheet: Sheet, check: Check) -> tuple[Sheet, str]:
    """The section that is worst in a check, and its place if that is not the sheet's own."""
    if check not in sheet.elsewhere:
        return sheet, ""
    return sheet.elsewhere[
        check
    ], f", at {member_text.place(run, sheet.worst[check].place[0], None)}"


def _other_check(run: Run, sheet: Sheet, check: Check) -> str:
    sheet, where = _worst_in(run, sheet, check)
    used, words = sheet.result[check.column], ""
    if used is not None:
        unit = output_unit(check.unit, run.options.units)
        sides = (
            f"{s} = {sheet.outcome[s][0] / unit.factor:.1f} {unit.name}" for s in check.compares
        )
        values = f" {'>' if used > 1 else '≤'} ".join(sides)
        if check is BENDING and Note.OUTSIDE_DIAGRAM in sheet.notes and used > 1:
            values = _outside_the_diagram(run, sheet) or values
        left_out = ", left out of the verdict" if run.basis.shear_only else ""
        words = (
            f" {'Fails' if used > 1 else 'Holds'} {check.within}{left_out}: {values},"
            f" utilisation {text.utilisation(used)}{where}."
        )
    return words


def _shear(run: Run, sheet: Sheet) -> str:
    sheet, where = _worst_in(run, sheet, SHEAR)
    row = sheet.result
    shear = f"V_Rd = {force(run, sheet.outcome[Symbol.V_Rd][0])}"
    if row["V_Ed"] is None:
        shear += "; no V_Ed is given"
    else:
        load = abs(sheet.outcome[Symbol.V_checked][0])
        V_Ed = sheet.batch.beams["V_Ed"][0]
        name = "V_Ed" if load == V_Ed else "|V_Ed|" if load == -V_Ed else "Shear checked"
        sign = ">" if sheet.outcome.where("failed", "shear")[0] else "≤"
        used = text.utilisation(row["utilisation"])
        shear = f"{name} = {force(run, load)} {sign} {shear}, utilisation {used}{where}"
    return f" {shear}. Governing: {row['governing']}. {sheet.mechanism}"


def findings(run: Run, sheet: Sheet) -> str:
    """The figures of each check where it is worst, those that fail first."""
    shear = _shear(run, sheet)
    failed = [
        check
        for check in OTHER_CHECKS
        if sheet.elsewhere.get(check, sheet).outcome.where("failed", check.name)[0]
    ]
    first, rest = (
        "".join(_other_check(run, sheet, c) for c in OTHER_CHECKS if (c in failed) == failing)
        for failing in (True, False)
    )
    return (f"{first} In shear:{shear}{rest}" if first else shear + rest).strip()


def footer(sheet: Sheet) -> str:
    """The version, and the caveat on γ_v if the sheet uses its default."""
    borrowed = any(label.symbol == "γ_v" and value == "1.4" for label, value in constants(sheet))
    return f"shear {__version__}. {GAMMA_V_CAVEAT if borrowed else ''}".strip()
