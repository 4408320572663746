"""The sentences that end a run, on a terminal or on standard error."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from shearcli.commands.assess_summary import Summary
from shearcli.commands.compare import Comparison
from shearcli.models.checks import CHECKS, OTHER_CHECKS
from shearcli.models.checks.check import SHEAR, Check
from shearcli.run.tally import Tally, counted
from shearcli.write.text import count, rating, utilisation

if TYPE_CHECKING:
    import polars as pl

    from shearcli.commands.rate.ranking import Ranking

_VERDICTS = ("pass", "fail", "unverified")
_STATUSES = ("sufficient", "add-stirrups", "no-solution", "computed", "not-applicable", "invalid")
MOST_NAMED = 8


def governing(row: Mapping[str, Any]) -> str:
    """The shear mechanism of a row, or the other checks that it fails, with their utilisations."""
    others = [
        f"{c.name} {utilisation(row[c.column])}" for c in OTHER_CHECKS if row[f"over_{c.name}"]
    ]
    shear = [row["governing"] or ""] if not others or row["over_shear"] else []
    return ", ".join(others + shear)


def place_of(row: Mapping[str, Any]) -> str:
    """The file, sheet and row that a row of results comes from."""
    sheet = f", sheet {row['sheet']}" if row["sheet"] else ""
    return f"{row['file']}{sheet}, {row['row_word']} {row['row']}"


def listed(counts: Mapping[str, int], words: Sequence[str] = _VERDICTS) -> str:
    """The counts of these words that are not 0, as in "3 pass, 1 fail"."""
    return ", ".join(f"{counts[word]:,} {word}" for word in words if counts[word])


def failed_line(tally: Tally) -> str:
    """How many fail each check, unless all that fail do so in shear."""
    if tally.failed[SHEAR] == tally.failed.total():
        return ""
    return ", ".join(f"{n:,} {check.within}" for check in CHECKS if (n := tally.failed[check]))


def not_made(checks: Iterable[Check], shares: Mapping[Check, str] = {}) -> str:
    """A sentence that names these checks as not made; nothing if there are none."""
    names = ", ".join(c.noun + shares.get(c, "") for c in checks)
    return names and f"Checks not made: {names}."


def unchecked_line(tally: Tally) -> str:
    """The checks that were not made on the rows that were assessed, or not on all of them."""
    counts, rows = +tally.unchecked, tally.assessed
    shares = {check: f" (in {n:,} of {rows:,})" for check, n in counts.items() if n < rows}
    return not_made(counts, shares)


def verdicts_line(tally: Tally) -> str:
    """The count of each verdict, with the checks that fail and the rows that have no status."""
    why = {"fail": failed_line(tally), "unverified": listed(tally.unverified, _STATUSES[3:])}
    words = [word for word in _VERDICTS if tally.verdicts[word]]
    return ", ".join(
        f"{tally.verdicts[w]:,} {w}" + (f" ({why[w]})" if why.get(w) else "") for w in words
    )


def assessment_lines(summary: Summary) -> list[str]:
    """How `assess` ends."""
    totals = (
        f"{count(summary.rows, summary.noun)}{': ' * bool(summary.rows)}{verdicts_line(summary)}."
    )
    return [settled_line(summary), unchecked_line(summary), totals]


def status_lines(tally: Tally) -> list[str]:
    """How `design` and `reliability` end: with their own statuses, and with the verdicts."""
    statuses = listed(tally.statuses, ("pass", "fail", *_STATUSES)).replace("pass", "on target")
    verdicts = f"As they stand, by `shear check`: {listed(tally.verdicts)}." * bool(tally.rows)
    return [
        unchecked_line(tally),
        f"{count(tally.rows, tally.noun)}{': ' * bool(statuses)}{statuses}.",
        verdicts,
    ]


def settled_line(summary: Summary) -> str:
    """Under --loa auto, how many beams each level settled."""
    parts = [
        f"{n:,} {verdict} at {model}" for (model, verdict), n in sorted(summary.settled.items())
    ]
    return f"Settled by level: {', '.join(parts)}." if parts else ""


def comparison_lines(result: Comparison) -> list[str]:
    """How `compare` ends: with where each model's verdicts differ from the baseline's."""
    base = result.baseline
    lines = [
        f"{row['model']}: {row['fail_baseline_pass_model']:,} fail {base} and pass here; "
        f"{row['pass_baseline_fail_model']:,} pass {base} and fail here."
        + f" {row['unverified']:,} could not be verified."
        * bool(row["unverified"])
        for row in result.summary(grouped=False).iter_rows(named=True)
        if row["model"] != base
    ]
    return [unchecked_line(result), *lines]


def _against_baseline(table: "pl.DataFrame", model: str, base: str, noun: str) -> str:
    verdicts, counts = table[f"status_{model}"], counted(table[f"status_{model}"])
    line = f"{model}: {count(counts['pass'], noun)} pass and {counts['fail']:,} fail."
    line += f" {counts['unverified']:,} could not be verified." * bool(counts["unverified"])
    for there, here in (("fail", "pass"), ("pass", "fail")) if model != base else ():
        names = table["group"].filter((table[f"status_{base}"] == there) & (verdicts == here))
        named = ", ".join([*names.head(MOST_NAMED), *["…"] * (len(names) > MOST_NAMED)])
        line += f" Of those that {there} {base}, {len(names):,} {here} here"
        line += f": {named}." if named else "."
    return line


def lowest_rating(bridges: "pl.DataFrame") -> str:
    """The lowest factor of a ranking, and whose it is; nothing if none was rated."""
    if not bridges.height or (row := bridges.row(0, named=True))["rating_factor"] is None:
        return ""
    under = f" under {row['vehicle']}" if row["vehicle"] else ""
    return f" The lowest is {rating(row['rating_factor'])}, {row['id']}{under}."


def ranking_lines(ranking: "Ranking") -> list[str]:
    """How `rate` ends: with the verdicts on its bridges, under each model."""
    options, base, unchecked = ranking.run.options, ranking.baseline, unchecked_line(ranking)
    noun = "bridge" if options.group_by else "member"
    if base:
        table = ranking.compared()
        return [unchecked, *(_against_baseline(table, name, base, noun) for name in ranking.models)]
    bridges = ranking.bridges()
    counts = listed(counted(bridges["verdict"]))
    line = f"{count(bridges.height, noun)} against a factor of {options.min_rating:g}"
    own = [
        f"Under the loads' own code, {model}, {(rows['verdict'] == 'pass').sum():,} of "
        f"{count(rows.height, noun)} pass {', '.join(vehicles)}. Add --model {model} to see them."
        for model, vehicles, rows in ranking.under_own_codes()
    ]
    return [unchecked, *own, f"{line}{': ' * bool(counts)}{counts}.{lowest_rating(bridges)}"]
