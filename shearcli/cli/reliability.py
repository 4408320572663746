from typing import Any

from shearcli.cli.ending import tell
from shearcli.cli.flags import CHOICE, FACTORS, METHOD, READING, WRITING, Files, command

_SHARED = ("target_beta", "samples", "seed", *WRITING, *FACTORS, *METHOD, *READING)


@command(*CHOICE, *_SHARED, "shear_only")
def reliability(files: Files, **given: Any) -> int:
    """The reliability index β of each beam, against a target."""
    import polars as pl

    from shearcli.analysis.reliability.index import reliability_tables
    from shearcli.analysis.summary import Tally
    from shearcli.cli.job import Job
    from shearcli.write import reliability_views
    from shearcli.write.totals import totals_line

    with Job(files, given) as job:
        run, tally = job.start(), Tally(worst_by=-pl.col("beta"))
        seen = job.deliver(
            map(tally.add, reliability_tables(run)),
            lambda console: reliability_views.indices(console, run, tally),
        )
    if not seen:
        job.conclude(tally, totals_line(tally))
    return 3 if tally.refused else 0


@command(*CHOICE, "models", *_SHARED, loa="One level (default: all four).")
def calibrate(files: Files, **given: Any) -> int:
    """The γ_v at which these beams reach a target β."""
    from shearcli.analysis.reliability.calibrate import Calibration
    from shearcli.analysis.summary import SHOWN_MESSAGES
    from shearcli.cli.job import Job
    from shearcli.write import reliability_views

    with Job(files, given) as job:
        run = job.start()
        result = Calibration(run)
        table = result.table()
        job.deliver(
            [table],
            lambda console: reliability_views.calibration(console, run, table),
            method=", ".join(result.models),
        )
    if result.unused:
        tell(f"{result.unused:,} of {run.rows:,} rows could not be used, for example:")
        for message in result.messages[:SHOWN_MESSAGES]:
            tell(message)
    return 3 if result.unused else 0
