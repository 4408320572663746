"""The calculation sheet of one section."""

from collections.abc import Callable, Mapping, Sequence

from shearcli.beams.trace import Label
from shearcli.beams.us_words import in_words_of
from shearcli.commands.explain import Sheet
from shearcli.commands.explain_inputs import Input
from shearcli.models.checks.check import SHEAR, Check
from shearcli.run.run import Run
from shearcli.write import text
from shearcli.write.documents import blocks as b
from shearcli.write.documents import member_text
from shearcli.write.documents import sheet_text as words
from shearcli.write.documents.content import front
from shearcli.write.totals import place_of


def sheets_document(run: Run, sheets: Sequence[Sheet], *, paged: bool) -> b.Document:
    """The document of `shear explain`. A `paged` one has figures."""
    parts: list[b.Block] = [sheet_part(run, s, n, paged=paged) for n, s in enumerate(sheets, 1)]
    title = run.options.title or f"Shear: {sheets[0].result['id']}"
    return front.document(run, title, [*parts, *front.doubts(run)], heading=False)


def framed(
    number: int, opening: list[b.Block], verdict: b.Verdict, body: list[b.Block], *, paged: bool
) -> b.Part:
    """A page gives its verdict first. A terminal scrolls, and gives it last."""
    blocks = [verdict, *body] if paged else [*body[:-1], b.Heading("Verdict"), verdict, *body[-1:]]
    return b.Part(f"sheet-{number}", [*opening, *blocks])


def sheet_part(run: Run, sheet: Sheet, number: int, *, paged: bool) -> b.Part:
    """The whole sheet of one section, which is the document's sheet `number`."""
    row, short = sheet.result, front.without_folders(run) if paged else str
    opening: list[b.Block] = [
        b.Heading(row["id"], 1, "Calculation sheet", f"sheet-{number}"),
        b.Paragraph(f"{short(place_of(row))}. {words.method_line(run, sheet)}", quiet=True),
    ]
    line = "" if row["message"] else words.findings(run, sheet)
    if beta := text.beta(row.get("beta")):
        line += f" Reliability index β = {beta}, against a target of {run.options.target_beta:g}."
    verdict = front.verdict(run, row, b.own(line), short)
    return framed(
        number, opening, verdict, section_blocks(run, sheet, number, paged=paged), paged=paged
    )


def section_blocks(
    run: Run,
    sheet: Sheet,
    number: int,
    *,
    paged: bool,
    forces_elsewhere: Mapping[Check, b.Table] = {},
) -> list[b.Block]:
    """All of a sheet but its heading and its verdict. The last block is its footer.

    `forces_elsewhere` shows the loads at a girder's sections where another check is worst.
    """
    short = front.without_folders(run) if paged else str
    blocks = _member(run, sheet, short, paged=paged) if sheet.member else []
    if paged and not sheet.result["message"]:
        from shearcli.write.documents import figures

        blocks.append(b.Beside([figures.section(run, sheet, number)], [*figures.curve(run, sheet)]))
    blocks += [b.Heading("Inputs"), inputs_table(run, sheet.inputs, paged=paged)]
    if constants := words.constants(sheet):
        blocks += [b.Heading("Assumptions and factors"), constants_table(constants)]
    findings = _shares(run, sheet), note_blocks("Guards and notes", sheet.notes)
    blocks += [b.Beside(*findings)] if paged else []
    if sheet.steps:
        blocks += [b.Heading("Calculation", aside=words.units_line(run)), *_steps(run, sheet)]
    for check, nodes in sheet.checks.items():
        aside = "At the section that governs; the worst station follows" * (
            check in sheet.elsewhere
        )
        blocks += [b.Heading(check.title, aside=aside), b.Steps(list(map(words.step, nodes)))]
    blocks += [] if paged else [*findings[0], *findings[1]]
    for check in sheet.elsewhere:
        forces = (
            member_text.sources(run, sheet.member.sources_elsewhere[check], short)
            if sheet.member
            else forces_elsewhere[check]
        )
        blocks += _worst_station(run, sheet, check, forces, paged=paged)
    return [*blocks, b.Paragraph(b.own(words.footer(sheet)), quiet=True)]


def constants_table(constants: list[tuple[Label, str]]) -> b.Table:
    """The defaults and factors of a calculation."""
    rows: list[list[b.Text]] = [
        [b.Span(c.symbol, "symbol"), value, b.own(c.title), b.Span(c.source, "quiet")]
        for c, value in constants
    ]
    return b.Table(["symbol", "value", "meaning", "from"], rows, (1, 2.2, 6, 3), headed=False)


def _steps(run: Run, sheet: Sheet, *, guarded: bool = True) -> list[b.Block]:
    line = words.guard_line(run, sheet) * guarded
    steps = b.Steps(list(map(words.step, sheet.steps)))
    return [*[b.Verdict("invalid", b.own(line))] * bool(line), steps]


def _worst_station(
    run: Run, sheet: Sheet, check: Check, forces: b.Table, *, paged: bool
) -> list[b.Block]:
    """A check at the section where it is worst, with what differs from the one that governs."""
    there, worst = sheet.elsewhere[check], sheet.worst[check]
    where = f"{member_text.place(run, *worst.place)}, {worst.batch.at[0, 'face']}"
    gone = [own.name for own in sheet.inputs if own.name not in {i.name for i in there.inputs}]
    line = "Its inputs are those of the section that governs, but for these."
    line += f" It has no {', '.join(gone)}." * bool(gone)
    blocks: list[b.Block] = [
        b.Heading(f"The worst station {check.within}", aside=where),
        forces,
        b.Paragraph(line, quiet=True),
        inputs_table(run, [item for item in there.inputs if item not in sheet.inputs], paged=paged),
    ]
    if constants := [c for c in words.constants(there) if c not in words.constants(sheet)]:
        blocks.append(constants_table(constants))
    return blocks + _steps(run, there, guarded=check is SHEAR)


def _member(run: Run, sheet: Sheet, short: Callable[[str], str], *, paged: bool) -> list[b.Block]:
    assert sheet.member is not None
    blocks: list[b.Block] = [b.Paragraph(member_text.opening(run, sheet.member))]
    if paged:
        from shearcli.write.documents.charts import member_figure

        blocks.append(member_figure(run, sheet.member))
    else:
        blocks += [
            b.Heading(member_text.STATIONS),
            member_text.stations(run, sheet.member.envelope),
        ]
    blocks += member_text.worst_stations(run, sheet.worst)
    blocks += member_text.zones(run, sheet.member.schedule)
    table = member_text.sources(run, sheet.member.sources, short)
    return [*blocks, b.Heading(member_text.SOURCES), table]


def inputs_table(run: Run, inputs: Sequence[Input], *, paged: bool) -> b.Table:
    """The inputs of a calculation, each with the cell or the rule that it comes from."""
    if not paged:
        headers = ["column", "symbol", "value", "written as", "from"]
        return b.Table(headers, [list(item) for item in inputs], [1] * 5)
    rows: list[list[b.Text]] = [
        [
            b.Span(item.symbol, "symbol"),
            b.own(in_words_of(run.options.units, item.meaning)),
            [item.value, b.Span(f" ({item.written})" if item.written else "", "quiet")],
            b.Span(item.origin, "quiet"),
        ]
        for item in inputs
    ]
    return b.Table([""] * 4, rows, (1, 5.4, 2.8, 3), headed=False)


def _shares(run: Run, sheet: Sheet) -> list[b.Block]:
    if not sheet.shares:
        return []
    rows = [[name, value, f"{part:.0%}"] for name, value, part in words.shares(run, sheet)]
    table = b.Table(["action", ">shear", ">share"], rows, (3, 2, 1), headed=False)
    remark = (
        [b.Paragraph(b.own(line), quiet=True)] if (line := words.shares_remark(run, sheet)) else []
    )
    return [b.Heading("Share of each action"), table, *remark]


def note_blocks(title: str, notes: dict[str, str]) -> list[b.Block]:
    """A heading and each note with its meaning; nothing if there are none."""
    lines = [
        b.Paragraph([b.Span(code, "bold"), ": ", *b.own(meaning)])
        for code, meaning in notes.items()
    ]
    return [b.Heading(title), *lines] if lines else []
