"""The pieces of terminal output. Nothing that a user wrote is ever read as markup."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import IO

from rich import box
from rich.console import Console, JustifyMethod
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from shearcli.run.note_meanings import note_meanings
from shearcli.run.run import Run
from shearcli.write.text import for_log

STYLES = {"pass": "green", "fail": "bold red", "no-solution": "bold red"}
STYLES |= dict.fromkeys(
    ("add-stirrups", "unverified", "invalid", "not-applicable", "n/a"), "yellow"
)
Cell = str | Text


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # rich would exit with 1, which here means a failed beam


def make_console(file: IO[str]) -> Console:
    """A console that takes no text for markup."""
    return _Console(file=file, markup=False, highlight=False, emoji=False)


def status(word: str) -> Text:
    """A verdict or a status, in its colour."""
    return Text(word, STYLES.get(word, ""))


def paragraph(console: Console, text: str, style: str = "", indent: int = 0) -> None:
    """Prints text that wraps, with any control characters made harmless."""
    content = Text(for_log(text), style)
    console.print(Padding.indent(content, indent) if indent else content)


def table(
    console: Console, headers: Sequence[str], rows: Iterable[Sequence[Cell]], title: str = ""
) -> None:
    """Lays out a table, folding long text.

    A header that starts with > is a number's.
    """
    cells = [[c if isinstance(c, Text) else Text(for_log(c)) for c in row] for row in rows]
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    names = [for_log(header.removeprefix(">")) for header in headers]
    widths = [
        max(*(len(word) for word in name.split() or [""]), *(row[i].cell_len for row in cells), 1)
        for i, name in enumerate(names)
    ]
    if sum(widths) + 2 * (len(widths) - 1) > console.width:
        grid.padding = (0, 0, 0, 0)
    spare = console.width - sum(widths) - (len(widths) - 1) * (1 + grid.padding[1])
    foldable = [i for i, header in enumerate(headers) if not header.startswith(">")]
    while spare < 0 and foldable and widths[widest := max(foldable, key=widths.__getitem__)] > 8:
        widths[widest] -= 1
        spare += 1
    for header, name, width in zip(headers, names, widths, strict=True):
        justify: JustifyMethod = "right" if header.startswith(">") else "left"
        grid.add_column(Text(name), justify=justify, overflow="fold", width=width)
    for row in cells:
        grid.add_row(*row)
    if title:
        console.print()
        paragraph(console, title, "bold")
    console.print(grid)


def filled_table(
    console: Console, headers: Sequence[str], rows: list[list[Cell]], title: str = ""
) -> None:
    """The same, without the columns in which every cell is blank."""
    if shown := [at for at in range(len(headers)) if any(row[at] for row in rows)]:
        table(
            console,
            [headers[at] for at in shown],
            ([row[at] for at in shown] for row in rows),
            title,
        )


def definitions(console: Console, groups: Mapping[str, Sequence[tuple[str, str]]]) -> None:
    """Prints terms beside their meanings, under the title of each group."""
    grid = Table.grid(padding=(0, 2))
    grid.add_column(no_wrap=True)
    for title, entries in groups.items():
        if title:
            grid.add_row("", Text(f"\n{title.capitalize()}", "bold"))
        for term, meaning in entries:
            grid.add_row(Text(term, "cyan"), Text(meaning))
    console.print(grid)


class NoteKeys:
    """Numbers that stand for notes in a narrow table, and the legend under it."""

    def __init__(self) -> None:
        self.codes: list[str] = []

    def __call__(self, *lists: str | None) -> str:
        codes = dict.fromkeys(code for notes in lists if notes for code in notes.split(";"))
        self.codes += [code for code in codes if code not in self.codes]
        return ",".join(map(str, sorted(self.codes.index(code) + 1 for code in codes)))

    def legend(self, console: Console, run: Run, counts: Counter[str] | None = None) -> None:
        """Prints what each number stands for, and how many rows have that note."""
        self(*sorted(counts or ()))
        if not self.codes:
            return
        meanings = note_meanings(run)
        console.print()
        paragraph(console, "Notes", "bold")
        grid = Table.grid(padding=(0, 1))
        for key, code in enumerate(self.codes, 1):
            rows = f" ({counts[code]:,})" if counts else ""
            grid.add_row(
                f"{key:>2}", Text.assemble((code, "cyan"), f"{rows}: {meanings.get(code, '')}")
            )
        console.print(grid)
