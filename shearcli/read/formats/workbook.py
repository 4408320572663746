"""Opens a workbook of any kind, finds its tables of beams, and accounts for the other sheets."""

import io
import zipfile

from shearcli.errors import InputError, suggest
from shearcli.read.doubts.account import BY_NAME, Account, Aside, LeftOut, option
from shearcli.read.doubts.asides import first_weighty
from shearcli.read.formats.byte_source import ByteSource
from shearcli.read.formats.grid import Sheets
from shearcli.read.layout.grid_table import GridTable, find_table
from shearcli.read.layout.header_row import CLEAR_HEADER
from shearcli.read.limits import MAX_UNPACKED
from shearcli.read.raw_table import RawTable, ReadOptions, Recogniser
from shearcli.read.values.stated_units import stated_units

ZIP = b"PK\x03\x04"
OLE = b"\xd0\xcf\x11\xe0"
TEMPLATE_HELP = ("column", "group", "unit", "meaning", "allowed")
PROSE_ROWS = 500  # of another sheet, searched for a statement of units


def open_workbook(
    source: ByteSource, options: ReadOptions, recognise: Recogniser
) -> list[RawTable]:
    """A table for each sheet that is read. The first one's account lists the other sheets."""
    file, account = source.name, Account(options.ignore)
    data = source.whole(MAX_UNPACKED)
    try:
        sheets = _sheets(file, data)
        if options.sheet is None:
            names = [name for name in sheets if not account.set_aside(f"sheet:{name}")]
        else:
            names = [_named(file, sheets, options.sheet)]
        grids = {name: sheets[name].load() for name in names}
    except (InputError, KeyboardInterrupt):
        raise
    # Each library fails in its own way, and a Rust panic is no Exception.
    except BaseException as error:
        raise InputError(
            f"{file} is damaged, protected by a password, or not a workbook. "
            "Open it in a spreadsheet program and save it again as XLSX."
        ) from error
    if not names:
        raise InputError(f"--ignore leaves no sheet of {file} to read.")
    candidates = {name: find_table(grid, recognise) for name, grid in grids.items()}
    chosen = _choose(file, candidates, options.all_sheets)
    tables = [candidates.pop(name).table(file, name) for name in chosen]
    first = tables[0]
    first.account = account
    for name in sheets:
        if name not in grids:
            account.leave("sheet", f"sheet:{name}", f"{file}, sheet {name}", BY_NAME)
    prose = [row for name, other in candidates.items() for row in _leave(first, name, other)]
    # A title on one sheet may be meant for all.
    titles = [row for table in tables for row in table.above if len(row.cells) == 1]
    stating = {row.name: row._replace(units_only=True) for row in titles if stated_units(row.name)}
    for table in tables:
        table.asides += [*prose, *stating.values(), Aside(table.place, {0: table.sheet}, True)]
    if options.sheet is None and not options.all_sheets:
        if sheets[first.sheet].hidden:
            remedy = f"Name the sheet to read, as in {option('sheet', first.sheet)}"
            account.doubt("hidden", first.place, "the sheet that was read is hidden", remedy)
        if len(names) > 1:
            first.remarks.append(f"{file}: read sheet {first.sheet!r}; --sheet names another.")
    return tables


def _leave(read: RawTable, name: str, sheet: GridTable) -> list[Aside]:
    """Accounts for a sheet that is not read, and returns its rows, which may state a unit."""
    place, key, frame = f"{read.file}, sheet {name}", f"sheet:{name}", sheet.grid.numbered()
    account = read.account
    if frame.is_empty() or frame.row(0)[:-1] == TEMPLATE_HELP:
        return []
    if name.casefold() not in map(str.casefold, read.headers.values()) and account.set_aside(name):
        account.leave("sheet", key, place, BY_NAME)
        return []
    if cell := first_weighty(frame):
        reason = f"the sheet is not read, and holds numbers that could matter, such as {cell}"
        remedy = f"If it holds beams, check it with --sheet and --map; give {option('ignore', key)}"
        account.doubt(key, place, reason, f"{remedy} here")
    account.leave("sheet", key, place, "" if cell else "text and labels only")
    rows = (
        (number, {at: text for at, text in enumerate(cells) if text})
        for *cells, number in frame.head(PROSE_ROWS).iter_rows()
    )
    within = LeftOut("sheet", key, place, "")
    return [Aside(f"{place}, row {n}", cells, True, within=within) for n, cells in rows if cells]


def _sheets(name: str, data: bytes) -> Sheets:
    if data.startswith(OLE):
        from shearcli.read.formats.xls import xls_sheets

        return xls_sheets(name, data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
        raise InputError(f"{name} unpacks to over the limit of {MAX_UNPACKED >> 20:,} MB: use CSV.")
    if "content.xml" in archive.namelist():
        from shearcli.read.formats.ods import ods_sheets

        return ods_sheets(name, archive)
    from shearcli.read.formats.xlsx import xlsx_sheets

    sheets = xlsx_sheets(name, data, archive)
    if not sheets:
        raise ValueError("no sheets")
    return sheets


def _named(file: str, sheets: Sheets, wanted: str) -> str:
    for name in sheets:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    names = ", ".join(map(repr, sheets))
    raise InputError(f"{file} has no sheet {wanted!r}, only {names}.{suggest(wanted, sheets)}")


def _choose(file: str, sheets: dict[str, GridTable], every: bool) -> list[str]:
    """The names of the sheets to read: the one that holds beams, or `every` one that does."""
    names = [name for name, sheet in sheets.items() if sheet.known]
    names = [name for name in names if len(sheets[name].known) >= CLEAR_HEADER] or names
    # A list of materials has known columns too, but neither a section nor a load.
    names = [name for name in names if sheets[name].known & {"d", "dp", "bw", "V_Ed"}] or names
    # A list of one beam's values is the table only where there is no other.
    names = [name for name in names if every or not sheets[name].transposed] or names
    if len(names) > 1 and not every:
        shown = ", ".join(map(repr, names[:10])) + (" and more" if len(names) > 10 else "")
        raise InputError(
            f"{file} has beams on several sheets ({shown}): choose one with --sheet, "
            "or give --all-sheets."
        )
    return names or [max(sheets, key=lambda name: sheets[name].frame.height)]
