"""A file to fill in, and the table of columns for people."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import BinaryIO

import polars as pl

from shearcli.beams import COLUMNS, Column
from shearcli.models.registry import LEVELS

# The columns of most inventories, with two beams to overwrite. Values are in SI units.
EXAMPLES: dict[str, tuple[str | float | None, ...]] = {
    "id": ("example-1", "example-2"),
    "bw": (300, 350),
    "h": (600, 900),
    "d": (550, 830),
    "b": (None, None),
    "hf": (None, None),
    "a": (1650, 2400),
    "fck": (30, 35),
    "As": (2454, 4825),
    "fy": (500, 500),
    "Asw": (101, 157),
    "s": (200, 200),
    "fyw": (500, 500),
    "V_Ed": (160, 400),
    "M_Ed": (90, 400),
    "N_Ed": (None, None),
}
FOLDED = ("b", "hf", "N_Ed")  # of those, in a workbook
_FOR_SPECIALISTS = ("test", "stress-field and sliding models", "scatter (reliability)")
Table = tuple[Sequence[Column], Sequence[Sequence[object]]]  # its columns and rows
# Excel's lists are too short for all the models, so any other may be typed.
_CODES = ("ec2-2004", "ec2-2023", "mc2010", "aci-318-19", "aashto-lrfd", "csa-a23.3")
_MODELS = (*LEVELS.values(), "auto", "loa-2-or-truss", *_CODES)
LAST_ROW = 5000  # of the drop-downs


def _unit(column: Column, system: str) -> str:
    return column.unit(system).name if column.si not in ("", "-", "cycles") else ""


def column_table(system: str = "si", columns: Iterable[Column] = COLUMNS.values()) -> pl.DataFrame:
    """A row for each input column: its name, group, unit, meaning, range and other spellings."""
    rows = []
    for c in columns:
        aliases = ", ".join(f"{c.aliases} {c.newer_aliases}".split())
        allowed = c.limits(c.unit(system)) if c.si else ", ".join(c.choices)
        rows.append((c.name, c.group, _unit(c, system), c.help, allowed, aliases))
    names = ["column", "group", "unit", "meaning", "allowed", "also"]
    return pl.DataFrame(rows, schema=names, orient="row").select(pl.all().replace("", None))


def header_of(column: Column, system: str) -> str:
    """A column's header in a template, with its unit in ASCII: As [mm2]."""
    unit = _unit(column, system).replace("²", "2").replace("°", "deg").replace("·", "-")
    return f"{column.name} [{unit}]" if unit else column.name


def _example(column: Column, index: int, system: str) -> str | float | None:
    value = EXAMPLES.get(column.name, (None, None))[index]
    if value is None or isinstance(value, str) or system == "si":
        return value
    return float(f"{value * column.unit().factor / column.unit(system).factor:.3g}")


def _examples(columns: list[Column], system: str) -> Table:
    return columns, [[_example(column, index, system) for column in columns] for index in (0, 1)]


def write_template(file: BinaryIO, kind: str, system: str) -> None:
    """Writes two example beams to overwrite. `kind` is yaml, xlsx or csv; `system` is si or us."""
    columns = [COLUMNS[name] for name in EXAMPLES]
    if kind == "yaml":
        file.write(_yaml(columns, system).encode())
    elif kind == "xlsx":
        shown = [column for column in columns if column.name not in FOLDED]
        folded = [c for c in COLUMNS.values() if c not in shown and c.group not in _FOR_SPECIALISTS]
        sheets = {"Beams": _examples(shown + folded, system)}
        write_workbook(file, sheets, COLUMNS.values(), system, len(shown))
    else:
        write_csv(file, _examples(columns, system), system)


def write_csv(file: BinaryIO, table: Table, system: str) -> None:
    """Writes a table as CSV, under headers that state the units of `system`."""
    columns, rows = table
    lines = io.StringIO()
    writer = csv.writer(lines, lineterminator="\n")
    writer.writerows([[header_of(column, system) for column in columns], *rows])
    file.write(lines.getvalue().encode())


def _yaml(columns: list[Column], system: str) -> str:
    lines = ["# `shear columns` lists every input. A beam's own value overrides a default."]
    shared = [COLUMNS["fy"], COLUMNS["fyw"]]

    def entry(column: Column, index: int) -> str:
        return f"{column.name}: {_example(column, index, system)} {_unit(column, system)}".strip()

    lines += ["defaults:", *(f"  {entry(column, 0)}" for column in shared), "beams:"]
    for index in (0, 1):
        filled = [c for c in columns if c not in shared and _example(c, index, system) is not None]
        for column in filled:
            start = "  - " if column is filled[0] else "    "
            lines.append(f"{start}{entry(column, index):<19} # {column.help}")
    return "\n".join(lines) + "\n"


def write_workbook(
    file: BinaryIO,
    sheets: Mapping[str, Table],
    explained: Iterable[Column],
    system: str,
    shown: int | None = None,
) -> None:
    """Writes an XLSX file with a sheet for each table, and a Help sheet on `explained`.

    Each column prompts with its meaning. The columns after the first `shown` are folded away.
    """
    from openpyxl import Workbook
    from openpyxl.styles import Alignment
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    from shearcli.write.tables.xlsx import header_style

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, (columns, rows) in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "B2"
        sheet.sheet_properties.outlinePr.summaryRight = False  # the + is over the last one shown
        for row in ([header_of(column, system) for column in columns], *rows):
            sheet.append(list(row))
        for number, column in enumerate(columns, 1):
            letter = get_column_letter(number)
            cell = sheet[f"{letter}1"]
            header_style(cell)
            layout = sheet.column_dimensions[letter]
            layout.width = max(len(str(cell.value)) + 3, 12)
            if shown and number > shown:
                layout.outlineLevel, layout.hidden = 1, True
            layout.collapsed = number == shown
            choices = ",".join(_MODELS if column.name == "model" else column.choices)
            listed = 0 < len(choices) < 255  # Excel's limit
            rule = DataValidation(
                "list" if listed else None,
                f'"{choices}"' if listed else None,
                showErrorMessage=bool(column.choices),
                showInputMessage=True,
                allowBlank=True,
                promptTitle=column.name,
                prompt=column.help[:255],
            )
            rule.add(f"{letter}2:{letter}{LAST_ROW}")
            sheet.add_data_validation(rule)
        sheet.column_dimensions["A"].number_format = "@"  # keeps the id 007
    guide = book.create_sheet("Help")
    guide.freeze_panes = "A2"
    table = column_table(system, explained).drop("also")
    for row in (table.columns, *table.rows()):
        guide.append(row)
    for letter, width in zip("ABCDE", (18, 28, 8, 80, 40), strict=True):
        header_style(guide[f"{letter}1"])
        guide.column_dimensions[letter].width = width
    for meaning in guide["D"][1:]:
        meaning.alignment = Alignment(wrap_text=True)
    book.save(file)
