"""Run a large sample, and print the figures and the offenders of each property.

An offender is named by its seed: `--members 1 --girders 0 --seed 17` runs member 17 alone.
"""

import argparse
import sys
from pathlib import Path

from tests.referee import consistency, safety
from tests.referee.sample import Sample

PROPERTIES = {
    "ratings": (("girders", safety.ratings),),
    "tables": (("members", safety.tables),),
    "worse": (("members", consistency.worse_members), ("girders", consistency.worse_girders)),
    "same": (("members", consistency.same_members), ("girders", consistency.same_girders)),
}


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.referee", description=__doc__)
    parser.add_argument("--members", type=int, default=2000, metavar="N")
    parser.add_argument("--girders", type=int, default=1000, metavar="N")
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="of the first beam")
    parser.add_argument("--only", choices=PROPERTIES, action="append", help="may be repeated")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="save each finding's inputs here")
    options = parser.parse_args(arguments)
    sample, holds = Sample(options.members, options.girders, options.seed), True
    for name in options.only or PROPERTIES:
        for beams, check in PROPERTIES[name]:
            if not getattr(options, beams):
                continue
            report = check(sample)
            print(f"== {name}: {check.__doc__}\n{report}\n", flush=True)
            holds &= report.holds
            if options.keep:
                for finding in (*report.offenders, *report.remarks):
                    finding.save(options.keep / name)
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
