"""The product against the referee: no false pass, and few false alarms."""

from collections import Counter

import numpy as np

from tests.referee.inputs import Run, Thinning, force_table
from tests.referee.sample import Finding, Report, referee

ALLOWANCE = 1.01
CAUTIOUS = 0.95
SPARE = 0.85
USUAL = Thinning(10)
THINNINGS = (
    *(
        Thinning(intervals, per_span, two_rows)
        for intervals in (2, 4, 10)
        for per_span in (True, False)
        for two_rows in (True, False)
    ),
    Thinning(10, at_loads=True),
)
RULES = ("other-face", "control-section", "crushing-at-support", "haunch-shear", "bars-curtailed")
RULES += ("gross-shear",)


def where(section):
    return f"{section['check']} at {section['x']:.2f} m, {section['face']}"


def kind_of_rating(result):
    """What governs the product's factor, and the first of RULES that shaped that row."""
    notes = str(result["notes"]).split(";")
    check = result["governing"]
    if check not in ("bending", "tie", "not-assessed"):
        check = "shear"
    return ", ".join([check, *[rule for rule in RULES if rule in notes][:1]])


def ratings(sample):
    """No rating factor is over 1 % above the referee's."""
    run, report, ratios = sample.girders, Report(), []
    sections = referee(run.beams)
    for i, (section, result) in enumerate(zip(sections, sample.ratings, strict=True)):
        beam, true, given = run.beams[i], section["factor"], result["figure"]
        text = f"{given:.3f} at {result['x_m']:.2f} m, referee {true:.3f} in {where(section)}"
        found = (beam, text, {"input": run.only([i])}, section)
        if np.isnan(given):
            report.offenders.append(Finding("not rated", beam, result["message"], *found[2:]))
        elif given > ALLOWANCE * true:
            report.offenders.append(Finding(f"too high in {section['check']}", *found))
        elif given < CAUTIOUS * true:
            report.remarks.append(Finding(f"over 5 % low: {kind_of_rating(result)}", *found))
        if true > 0 and not np.isnan(given):
            ratios.append(given / true)
    report.tried = len(ratios)
    passing = sum(section["factor"] >= 1 for section in sections)
    report.figures.append(f"{len(sections)} girders, of which the referee passes {passing}")
    if ratios:
        shares = (0, 5, 50, 95, 100)
        spread = zip(shares, np.percentile(ratios, shares), strict=True)
        spread = ", ".join(f"{ratio:.3f} ({share} %)" for share, ratio in spread)
        report.figures.append(f"Factor over the referee's, by percentile: {spread}")
    high, low = len(report.offenders), len(report.remarks)
    report.figures.append(f"Over 1 % above: {high}. Over 5 % below: {low}.")
    return report


def kind_of_table(beam, thinning):
    if len(beam.supports) > 1 and beam.length > beam.supports[1] and not thinning.per_span:
        return "supports between stations"
    if beam.envelope:
        return "envelope"
    return "point loads" if "point loads" in beam.traits else "distributed load"


def tables(sample):
    """A thinned force table passes no failure, and on ten intervals fails few sound members."""
    report = Report()
    for thinning in THINNINGS:
        members = [
            member
            for member in sample.members
            if thinning.per_span or any(0 < x < member[0].length for x in member[0].supports)
        ]
        beams = [beam for beam, _, _ in members]
        run = Run(beams, [force_table(beam, frame, thinning) for beam, frame, _ in members])
        failing, spare, forms = Counter(), Counter(), Counter()
        for i, result in enumerate(run.results()):
            (beam, _, section), verdict = members[i], result["verdict"]
            true, kind = section["utilisation"], kind_of_table(beams[i], thinning)
            text = f"{verdict} at {result['figure']:.3f}, referee {true:.3f} in {where(section)}"
            found = (beam, text, {"input": run.only([i])}, section)
            if true > ALLOWANCE:
                failing[verdict] += 1
                if verdict == "pass":
                    report.offenders.append(Finding(f"false pass on {thinning}: {kind}", *found))
            elif true <= SPARE:
                spare[verdict] += 1
                forms[kind, verdict == "pass"] += 1
                if verdict != "pass" and thinning == USUAL:
                    report.remarks.append(Finding(f"{verdict} with 15 % to spare: {kind}", *found))
        report.tried += failing.total()
        report.figures.append(
            f"{thinning}: of {failing.total()} failures, {failing['pass']} pass and "
            f"{failing['unverified']} are unverified; "
            f"of {spare.total()} with 15 % to spare, {spare['pass']} pass"
        )
        if thinning == USUAL:
            for kind in sorted({kind for kind, _ in forms}):
                passed, others = forms[kind, True], forms[kind, False]
                report.figures.append(f"    {kind}: {passed} of {passed + others} to spare pass")
            if spare["pass"] < 0.9 * spare.total():
                report.missed.append(f"under nine in ten with 15 % to spare pass on {thinning}")
    return report
