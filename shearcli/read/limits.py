"""Limits on the size of an input, well above real use. docs/input.md lists them."""

from shearcli.errors import InputError

HEAD_ROWS = 100  # searched for the header
KEPT_ROWS = HEAD_ROWS + 2  # with the rows under it; the search counts blank rows too
MAX_COLUMNS = 1000
MAX_CELL = 32_767
MAX_UNPACKED = 2 * 1024**3
MAX_SHEET_CELLS = 80_000_000
MAX_SCATTERED_CELLS = 20_000_000  # where they are read one by one
MAX_YAML_BYTES = 100 * 1024**2
MAX_YAML_DEPTH = 20
MAX_YAML_COPIES = 5_000_000
MAX_SPANS = 40  # of one girder


def check_width(place: str, columns: int) -> None:
    """Raises InputError if the table at `place` has too many columns."""
    if columns > MAX_COLUMNS:
        raise InputError(
            f"{place} has {columns:,} columns, over the limit of {MAX_COLUMNS:,}: "
            "remove those that are not needed."
        )


def check_scattered(place: str, cells: int) -> None:
    """Raises InputError if a sheet has too many cells to read them one by one."""
    if cells > MAX_SCATTERED_CELLS:
        raise InputError(
            f"{place} fills rows and columns of {cells:,} cells, over the limit of "
            f"{MAX_SCATTERED_CELLS:,}: delete what lies outside the table, or use CSV."
        )


def cell_too_long(place: str, row: int) -> InputError:
    """The error to raise for a cell of more than MAX_CELL characters."""
    return InputError(
        f"{place}, row {row}: a cell is longer than the limit of {MAX_CELL:,} characters. "
        "Shorten it, or look for a quotation mark that is not closed."
    )
