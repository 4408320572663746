"""What opens every document: the title block, the basis, and names without their folders."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import UTC, datetime
from pathlib import PurePath
from typing import Any

from shearcli.models.checks import CHECKS
from shearcli.run import option_values
from shearcli.run.provenance import basis_line, factors_used, option_facts, run_facts
from shearcli.run.run import Run
from shearcli.write.documents import blocks as b
from shearcli.write.totals import not_made

MOST_DOUBTS = 25
_SIGNED = {
    "Project": "project",
    "Author": "author",
    "Checked by": "checker",
    "Revision": "revision",
}
_FACTS = ("version", "input", "input SHA-256", "forces", "annex", "vehicle")
_NOT_OF_THE_BASIS = ("title", "group_by", "reliability", "worst", "ids", "models", "baseline")


def without_folders(run: Run) -> Callable[[str], str]:
    """Takes the folders out of the files' names in a text, but for those that tell two apart."""
    options = run.options
    named = (options.config, options.program, options.annex, *option_values.words(options.vehicles))
    paths = {*(i.table.file for i in run.inputs.tables), *(str(name) for name in named if name)}

    def short(path: str) -> str:
        parts, others = PurePath(path).parts, [PurePath(other).parts for other in paths - {path}]
        kept = next(
            (n for n in range(1, len(parts)) if all(o[-n:] != parts[-n:] for o in others)), 0
        )
        return "/".join(parts[-kept:]) if kept else path

    shortened = {path: short(path) for path in sorted(paths, key=len, reverse=True)}

    def apply(text: str) -> str:
        for path, name in shortened.items():
            text = text.replace(path, name)
        return text

    return apply


def document(run: Run, title: str, blocks: list[b.Block], *, heading: bool) -> b.Document:
    """A report always has a title block, to be signed. A sheet has one if it is asked for."""
    facts = {
        label: value for label, name in _SIGNED.items() if (value := getattr(run.options, name))
    }
    if heading or facts:
        cells = dict.fromkeys(_SIGNED, "") | facts | {"Date": f"{datetime.now(UTC):%Y-%m-%d}"}
        blocks = [b.Table(list(cells), [list(cells.values())], (4, 3, 3, 1.5, 1.7)), *blocks]
    return b.Document(
        title, blocks, heading or bool(run.options.title), facts, run.options.units == "us"
    )


def _options(run: Run) -> list[tuple[str, str]]:
    """The options that bear on the results: as flags, or under the name of their config file."""
    values = defaultdict[tuple[str, str], list[str]](list)
    for name, text, config in option_facts(run):
        if name not in (*_NOT_OF_THE_BASIS, *_SIGNED.values()):
            values[config, name].append(text)
    return [
        (f"From {config}", f"{name}: {'; '.join(texts)}")
        if config
        else (f"--{name.replace('_', '-')}", "; ".join(texts))
        for (config, name), texts in sorted(values.items(), key=lambda item: item[0][0])
    ]


def basis(run: Run, first: Sequence[tuple[str, str]], models: Collection[str]) -> b.Table:
    """The table of what a report rests on: `first`, the factors, the inputs and the options."""
    short, factors = without_folders(run), basis_line(run, models)
    factors += f"; {run.options.situation} situation" * bool(factors_used(run, models))
    facts = [(name[0].upper() + name[1:], text) for name, text in run_facts(run) if name in _FACTS]
    rows = [*first, ("Factors", factors)]
    rows += [(label, short(text)) for label, text in (*facts, *_options(run))]
    # A label that repeats is printed once.
    labels = [name * (not at or name != rows[at - 1][0]) for at, (name, _) in enumerate(rows)]
    cells: list[list[b.Text]] = [
        [b.Span(label, "bold"), row[1]] for label, row in zip(labels, rows, strict=True)
    ]
    return b.Table(["", ""], cells, (1, 5.5), headed=False)


def doubts(run: Run) -> list[b.Block]:
    """A warning for each doubt about the input."""
    short, listed = without_folders(run), run.doubts.all()
    lines = [f"Not verified: {short(str(doubt))}" for doubt in listed[:MOST_DOUBTS]]
    if listed[MOST_DOUBTS:]:
        lines.append(f"And {len(listed) - MOST_DOUBTS:,} more doubts about the input.")
    return [b.Verdict("invalid", line) for line in lines]


def colour(run: Run, verdict: str) -> str:
    """The style of a verdict. On mean values even a pass is amber, as it verifies no design."""
    return verdict if verdict == "fail" or (verdict == "pass" and run.basis.design) else "invalid"


def verdict(
    run: Run, row: Mapping[str, Any], text: b.Text, short: Callable[[str], str]
) -> b.Verdict:
    """The verdict that opens a sheet: its word, `text`, its reason and the checks not made."""
    if row["message"]:
        text, closing = f"{row['status'].upper()}: {short(row['message'])}", []
    else:
        closing = [row["reason"]] * (row["verdict"] == "fail" != row["status"])
        closing += [f"Not verified: {short(row['doubt'] or '')}."] * bool(row["doubt"])
        closing.append(not_made(check for check in CHECKS if not row[f"checked_{check.name}"]))
    word = "NOT VERIFIED" if row["verdict"] == "unverified" else row["verdict"].upper()
    ending = "".join(f" {sentence}" for sentence in closing if sentence)
    return b.Verdict(
        colour(run, row["verdict"]), [f"{word}. ", *cautions(run), *b.spans(text), ending]
    )


def headline(run: Run, verdicts: Counter[str], text: str, detail: Sequence[str]) -> b.Verdict:
    """The verdict that opens a report. It is green only if every row passes and no doubt stands."""
    passed = verdicts["pass"] and not (verdicts["unverified"] or run.doubts.all())
    worst = "fail" if verdicts["fail"] else "pass" if passed else "unverified"
    return b.Verdict(
        colour(run, worst), text, [*(f"{line} " for line in detail if line), *cautions(run)]
    )


def cautions(run: Run) -> list[b.Span]:
    """What keeps a run from being a design verification."""
    mean = "These are mean values, not a design verification. " * (not run.basis.design)
    return [b.Span(mean + "The guards are off. " * (not run.basis.guards), "bold")]
