"""A sample of members and girders with the referee's answers, and a report on one property."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from tests.referee import members, rating
from tests.referee.beams import Beam
from tests.referee.inputs import Run
from tests.referee.sections import together
from tests.referee.solver import Frame
from tests.referee.specimens import random_girder, random_member


def referee(beams):
    """The governing section of each member or girder."""
    return together(
        (rating.rate if beam.vehicle else members.judge)(beam, Frame(beam)) for beam in beams
    )


class Sample:
    """Beams with consecutive seeds, so that any one can be run again alone."""

    def __init__(self, members=0, girders=0, seed=0):
        self.member_seeds = range(seed, seed + members)
        self.girder_seeds = range(seed, seed + girders)

    @cached_property
    def members(self):
        """(member, frame, governing section), each loaded to near its limit."""
        drawn = [(beam, Frame(beam), u) for beam, u in map(random_member, self.member_seeds)]
        loaded = together((members.load_to(*each) for each in drawn), at_once=150)
        return [(beam, old[1], section) for old, (beam, section) in zip(drawn, loaded, strict=True)]

    @cached_property
    def girders(self):
        return Run([random_girder(seed) for seed in self.girder_seeds])

    @cached_property
    def ratings(self):
        """The product's."""
        return self.girders.results()


@dataclass
class Finding:
    """One disagreement. `runs` names the inputs that show it."""

    kind: str
    beam: Beam
    text: str
    runs: dict
    section: dict | None = None

    @property
    def name(self):
        return f"{'girder' if self.beam.vehicle else 'member'} {self.beam.seed}"

    def __str__(self):
        about = filter(None, (self.beam.model, self.beam.vehicle, *self.beam.traits))
        return f"{self.name} ({', '.join(about)}): {self.text}"

    def save(self, folder):
        words = f"{self.name} {self.kind}".replace(",", "").replace(":", "").split()
        folder /= "-".join(words)
        for name, run in self.runs.items():
            run.save(folder / name)
        section = self.section or referee([self.beam])[0]
        record = {"finding": str(self), "governing section": section, "beam": repr(self.beam)}
        (folder / "referee.json").write_text(json.dumps(record, indent=2, default=float))


@dataclass
class Report:
    """`offenders` and `missed` break the property. `remarks` are to be explained, not mended."""

    tried: int = 0
    figures: list = field(default_factory=list)
    missed: list = field(default_factory=list)
    offenders: list = field(default_factory=list)
    remarks: list = field(default_factory=list)

    @property
    def holds(self):
        return not self.offenders and not self.missed

    def __str__(self):
        lines = [*self.figures, *(f"MISSED: {text}" for text in self.missed)]
        for label, findings in (("OFFENDERS", self.offenders), ("Remarks", self.remarks)):
            kinds = defaultdict(list)
            for finding in findings:
                kinds[finding.kind].append(finding)
            for kind, found in sorted(kinds.items(), key=lambda item: -len(item[1])):
                lines += [f"{label}, {kind}: {len(found)}", *(f"    {f}" for f in found[:3])]
                if found[3:]:
                    lines.append("    also " + ", ".join(str(f.beam.seed) for f in found[3:]))
        return "\n".join(lines)
