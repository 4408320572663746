"""The product against itself: a worse beam does no better, and the same beam does the same."""

from dataclasses import replace

import numpy as np

from tests.referee import changes
from tests.referee.beams import HAIR
from tests.referee.inputs import Run, Thinning, force_table
from tests.referee.members import design_forces, scaled
from tests.referee.sample import Finding, Report, referee

BRINK = 1.005
RISE = 1.005  # a rating factor that rises by more turns a failure into a pass at some mark
SAME = 0.001


def exported(beams, frames, thinnings, like=None):
    exports = zip(beams, frames, thinnings, like or beams, strict=True)
    return Run(beams, [force_table(*export) for export in exports])


def adds_to_member(before, after, frame, result):
    """Whether the new loads add to V and M, in every case, where the member fails."""
    places = {"utilisation": "x_m", "utilisation_bending": "x_bending_m"}
    place = next((x for u, x in places.items() if result[u] == result["figure"]), "x_tie_m")
    x = np.clip(result[place] + np.array([-HAIR, HAIR]), HAIR, before.length - HAIR)
    old, new = (
        np.array([design_forces(frame, x, case) for case in beam.cases]) for beam in (before, after)
    )
    return bool(np.all(old * (new - old) >= 0))


def adds_to_girder(result):
    """Whether the permanent load acts with the vehicle where the girder fails."""
    return result["V_G_kN"] * result["V_Q_kN"] >= 0 and result["M_G_kNm"] * result["M_Q_kNm"] >= 0


def compared(kind, i, before, after, old, new):
    text = (
        f"{old['verdict']} at {old['figure']:.4f} becomes {new['verdict']} at {new['figure']:.4f}"
    )
    runs = {"before": before.only([i]), "after": after.only([i])}
    return Finding(kind, before.beams[i], text, runs)


def sort_gains(gains, report):
    """A gain that the referee shares comes from the manual's rules, and not from a shortcut."""
    before, after = (referee([g.runs[run].beams[0] for g in gains]) for run in ("before", "after"))
    for gain, old, new in zip(gains, before, after, strict=True):
        figure, better = ("factor", 1) if gain.beam.vehicle else ("utilisation", -1)
        gain.text += f"; referee {old[figure]:.4f} and {new[figure]:.4f}"
        gain.section = old
        if better * (new[figure] - old[figure]) > 2 * SAME * old[figure]:
            report.remarks.append(replace(gain, kind=f"{gain.kind}, by the rules themselves"))
        else:
            report.offenders.append(gain)


def worse_members(sample):
    """More load, less steel or more damage turns no member's failure into a pass."""
    report, gains = Report(), []
    beams, frames = ([member[part] for member in sample.members] for part in (0, 1))
    thinnings = [Thinning(10, at_loads=beam.seed % 3 > 0) for beam in beams]
    # A member that only just fails shows the smallest gain.
    for _ in range(2):
        figures = np.array([r["figure"] for r in exported(beams, frames, thinnings).results()])
        factors = np.clip(np.nan_to_num(BRINK / figures, nan=1), 0.5, 2)
        beams = [scaled(*pair) for pair in zip(beams, factors.tolist(), strict=True)]
    before = exported(beams, frames, thinnings)
    results = before.results()
    for kind, change in (changes.WORSE_MEMBERS | changes.MEMBER_LOADS).items():
        # The stations stay, since more of them may rightly turn a cautious failure into a pass.
        after = exported([change(beam) for beam in beams], frames, thinnings, like=beams)
        for i, (old, new) in enumerate(zip(results, after.results(), strict=True)):
            if old["verdict"] != "fail" or (
                kind in changes.MEMBER_LOADS
                and not adds_to_member(beams[i], after.beams[i], frames[i], old)
            ):
                continue
            report.tried += 1
            if new["verdict"] == "pass":
                gains.append(compared(kind, i, before, after, old, new))
    sort_gains(gains, report)
    report.figures.append(f"Of {report.tried} failures made worse, {len(gains)} pass")
    return report


def worse_girders(sample):
    """More load, less steel or more damage raises no rating factor."""
    report, gains = Report(), []
    for turn, (kind, change) in enumerate((changes.WORSE_GIRDERS | changes.GIRDER_LOADS).items()):
        # A rating is slow, so each girder takes every third change.
        some = [i for i, beam in enumerate(sample.girders.beams) if (beam.seed + turn) % 3 == 0]
        before, ratings = sample.girders.only(some), [sample.ratings[i] for i in some]
        after = Run([change(beam) for beam in before.beams])
        for i, (old, new) in enumerate(zip(ratings, after.results(), strict=True)):
            if kind in changes.GIRDER_LOADS and not adds_to_girder(old):
                continue
            report.tried += 1
            flips = (old["verdict"], new["verdict"]) == ("fail", "pass")
            if flips or new["figure"] > RISE * old["figure"]:
                gains.append(compared(kind, i, before, after, old, new))
    sort_gains(gains, report)
    report.figures.append(f"Of {report.tried} girders made worse, {len(gains)} rate higher")
    return report


def same(before, results):
    """Describe each beam in four other ways, and compare the answers."""
    beams, report = before.beams, Report()
    turned = before.tables and [
        changes.table_turned_round(table, beam.length)
        for beam, table in zip(beams, before.tables, strict=True)
    ]
    runs = {
        "zones split": replace(before, beams=[changes.split(beam) for beam in beams]),
        "reversed": Run([changes.turned_round(beam) for beam in beams], turned),
        "rows reordered": replace(before, shuffle=True),
        "US units": replace(before, units="us"),
    }
    for kind, after in runs.items():
        found = []
        for i, (old, new) in enumerate(zip(results, after.results(), strict=True)):
            report.tried += 1
            figures = np.nan_to_num([old["figure"], new["figure"]], nan=-1, posinf=1e9)
            change = np.ptp(figures) / max(np.abs(figures).max(), 0.1)
            if old["verdict"] != new["verdict"]:
                change = np.inf
            if change > SAME:
                found.append((change, compared(kind, i, before, after, old, new)))
        found.sort(key=lambda pair: -pair[0])
        report.offenders += [finding for _, finding in found]
        sizes = np.array([change for change, _ in found])
        report.figures.append(
            f"{kind}: of {len(beams)}, {len(found)} change by over 0.1 %, "
            f"{np.sum(sizes > 0.01)} by over 1 % or in verdict, {np.isinf(sizes).sum()} in verdict"
        )
    return report


def same_members(sample):
    """Splitting zones, reversing, reordering rows and changing units changes no member."""
    beams, frames = ([member[part] for member in sample.members] for part in (0, 1))
    thinnings = [Thinning((10, 10, 4)[b.seed % 3], two_rows=b.seed % 5 > 0) for b in beams]
    run = exported(beams, frames, thinnings)
    return same(run, run.results())


def same_girders(sample):
    """Splitting zones, reversing, reordering rows and changing units changes no rating."""
    return same(sample.girders, sample.ratings)
