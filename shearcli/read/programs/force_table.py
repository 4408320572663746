"""Opens a force table: finds its program, its sheets, its columns and their signs."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from shearcli.beams.units import output_unit
from shearcli.errors import InputError
from shearcli.read.doubts.account import Account, option
from shearcli.read.formats.opening import Source, open_tables
from shearcli.read.inventory import Inventory
from shearcli.read.layout.headers import match_headers, recognised, shown_header
from shearcli.read.layout.mapping import IGNORE, by_letter, ignored_as, named_in, target
from shearcli.read.layout.spellings import header_key
from shearcli.read.programs.geometry import Geometry, read_geometry, read_lengths
from shearcli.read.programs.other_sheets import doubt_headless, is_another_table, unread_rows
from shearcli.read.programs.preset import PLAIN, SIGNS, Preset, built_in, get_preset
from shearcli.read.programs.units import OPTION, ForceUnits
from shearcli.read.raw_table import PART, RawTable, ReadOptions

_NEEDED = {"member": ("member",), "x": ("x", "part", "node"), "V_Ed": ("V_Ed",), "M_Ed": ("M_Ed",)}
_SIGNED = {"moment": "M_Ed", "axial": "N_Ed"}
_COMBINATIONS = re.compile(r"(?i)((load|design) ?)?[ck]omb[a-z]*")  # as the header of the cases
NOT_FORCES = "another table of the program"


@dataclass(eq=False)
class ForceTable:
    """One table of forces, with the program whose layout it has and the signs it was read with."""

    source: Source
    inventory: Inventory
    preset: Preset
    positive: dict[str, str]  # what a positive moment and axial force mean in the file
    sign_given: bool  # for the moment, by the user
    # What else its workbook holds, with the first table alone.
    geometry: Geometry | None = None
    lengths: dict[str, float] = field(default_factory=dict)  # of members, in mm
    other_sheets: list[str] = field(default_factory=list)  # known to hold no forces of beams

    @property
    def only_combinations(self) -> bool:
        """Whether a program heads its cases as combinations, as in a table of design forces."""
        if self.preset is PLAIN or self.inventory.has("case_type"):
            return False
        headers = self.inventory.headers_of("case")
        return bool(headers) and all(_COMBINATIONS.fullmatch(h.text) for h in headers)

    @property
    def tells_combinations(self) -> bool:
        """Whether the table says which of its cases are combinations."""
        return self.inventory.has("case_type") or self.only_combinations

    def describe(self) -> str:
        """A sentence for the user on the program, columns, units and signs that were taken."""
        inventory = self.inventory
        meanings = {_SIGNED[kind]: f" ({word} positive)" for kind, word in self.positive.items()}
        columns = [
            (h.name if h.text.startswith(h.name) else f"{h.name} from {h.text}")
            + (f" in {h.unit.name}" if h.unit else "")
            + meanings.get(h.name, "")
            for name in ("member", "x", "V_Ed", "M_Ed", "N_Ed", "T_Ed")
            for h in inventory.headers_of(name)[:1]
        ]
        unread = (header.text for header in inventory.headers if header.ignored)
        asked = [text for text in unread if text not in inventory.preset_columns]
        ignored = f" Ignored on request: {', '.join(asked)}." if asked else ""
        start = f"{inventory.table.place} was read as {self.preset.title}"
        text = f"{start}: {', '.join(columns)}.{ignored}"
        if geometry := self.geometry:
            sheets = ", ".join(geometry.sheets)
            text += f" Elements and nodes from the sheets {sheets}, in {geometry.unit.name}."
        return text


def open_forces(
    source: Source,
    options: ReadOptions,
    program: str | None,
    signs: Mapping[str, str | None],
    units: ForceUnits | None = None,
) -> list[ForceTable]:
    """Opens every sheet of forces in a file, or the one that `options` names.

    Without `program`, the headers tell which it is. `signs` has the user's word, or None, for a
    positive "moment" and "axial" force. `units` are for the columns that state none.
    """
    presets = [get_preset(program)] if program else [*built_in().values(), PLAIN]

    def preset_of(headers: Sequence[str]) -> Preset:
        return next((preset for preset in presets if preset.fits(headers)), PLAIN)

    designs: dict[str, Preset] = {}  # by the title or header that shows a table of design results
    found = set[str]()  # the inputs that any header gives

    def recognise(texts: Sequence[str]) -> set[str]:
        for preset in (preset for preset in built_in().values() if preset.design_tables):
            marks = (text for text in texts if re.fullmatch(preset.design_tables, text, re.I))
            designs.update(dict.fromkeys(marks, preset))
        # A single header is asked about when its row is known to be the header.
        candidates = presets if len(texts) == 1 else [preset_of(texts)]
        names = recognised(texts, options).union(*(p.names(texts) for p in candidates))
        found.update(names if len(texts) > 1 else ())
        return names

    def refuse_design_tables(file: str) -> None:
        for mark, preset in designs.items() if not found >= {"V_Ed", "M_Ed", "member"} else ():
            raise InputError(
                f"{file} holds design results of {preset.title} ({mark!r}), not the forces at "
                f"each station under each combination. Export the table {preset.table!r} instead."
            )

    options = replace(options, all_sheets=options.sheet is None)
    try:
        tables = open_tables(source, options, recognise)
    except InputError:
        refuse_design_tables(str(source))
        raise
    headers = {table.sheet: list(table.headers.values()) for table in tables}
    unread, others = unread_rows(tables[0]), []
    if complete := [sheet for sheet, texts in headers.items() if not _lacks(recognise(texts))]:
        main = preset_of(headers[complete[0]])
        others = [
            table.sheet
            for table in tables
            if table.sheet not in complete
            and not main.fits(headers[table.sheet])
            and is_another_table(main, table.sheet, [table.headers])
        ]
        tables = _without(tables, others)
    else:
        refuse_design_tables(tables[0].file)
    forces = []
    for table in tables:
        preset = preset_of(list(table.headers.values()))
        if program and preset is not presets[0]:
            needed = ", ".join(presets[0].recognised_by)
            text = f"has not the headers of {presets[0].title} ({needed}): check --program"
            raise InputError(f"{table.place} {text}, or name its columns with --map.")
        forces.append(_read_as(source, table, preset, options, signs, units))
    first, account = forces[0], tables[0].account
    headless = doubt_headless([each.inventory for each in forces], unread)
    first.other_sheets = [
        name
        for name in sheets_left(account)
        if name not in headless
        and (name in others or is_another_table(first.preset, name, unread.get(name, ())))
    ]
    for table in tables:
        excuse_sheets(table, first.other_sheets, NOT_FORCES)
    _doubt_units(forces)
    sheets = [name for name in sheets_left(account) if not account.set_aside(f"sheet:{name}")]
    length = units.length if units else output_unit("m", options.units)
    first.lengths = read_lengths(source, sheets, first.preset, length)
    first.geometry = read_geometry(source, sheets, first.preset, length, unit_given=bool(units))
    for name in first.geometry.sheets if first.geometry else ():
        for table in tables:
            excuse_sheets(table, [name], NOT_FORCES)
        del account.left_out["sheet", f"sheet:{name}"]
    return forces


def _doubt_units(forces: Sequence[ForceTable]) -> None:
    """Raises one doubt for all the columns of a program's file that state no unit."""
    bare = {
        f"{header.text} in {header.unit.name}": None
        for inventory in (table.inventory for table in forces)
        for header in inventory.headers
        if header.text in inventory.preset_columns and header.unit and not header.unit_from
    }
    if bare:
        table, us = forces[0].inventory.table, forces[0].inventory.options.units == "us"
        reason = f"it names no unit for some columns, which were read thus: {', '.join(bare)}"
        usual = "kip,ft" if us else "kN,m"
        remedy = f"Give {OPTION} {usual} if the program was set to those, or else its own units"
        table.account.doubt("force units", table.file, reason, remedy)


def _lacks(names: Collection[str]) -> str | None:
    """The first column that a force table needs, and that is not among these."""
    return next((name for name, forms in _NEEDED.items() if not set(forms) & set(names)), None)


def _without(tables: list[RawTable], others: Collection[str]) -> list[RawTable]:
    """The tables less the sheets `others`, which only look like forces of beams."""
    account, kept = tables[0].account, [t for t in tables if t.sheet not in others]
    kept[0].account = account
    for table in (table for table in tables if table.sheet in others):
        account.leave("sheet", f"sheet:{table.sheet}", table.place, NOT_FORCES)
    return kept


def sheets_left(account: Account) -> list[str]:
    """The names of the workbook's sheets that were not read."""
    return [name.removeprefix("sheet:") for part, name in account.left_out if part == "sheet"]


def excuse_sheets(table: RawTable, names: Iterable[str], why: str) -> None:
    """Withdraws any doubt about these unread sheets, and records `why` they are harmless."""
    keys, account = {f"sheet:{name}" for name in names}, table.account
    table.asides[:] = [a for a in table.asides if not (a.within and a.within.name in keys)]
    for key in keys:
        account.doubts.pop(key, None)
        if item := account.left_out.get(("sheet", key)):
            account.leave(*item._replace(why=why))


def _read_as(
    source: Source,
    table: RawTable,
    preset: Preset,
    options: ReadOptions,
    given: Mapping[str, str | None],
    units: ForceUnits | None,
) -> ForceTable:
    """Matches a table's columns by the preset, and settles the signs of M_Ed and N_Ed."""
    preset_map = _preset_mapping(table, preset, options)
    options = replace(options, mapping={**preset_map, **options.mapping})
    bare = {}
    for header in match_headers(table, options)[0] if units else ():
        if header.unit and not header.unit_from:
            bare[header.index] = getattr(units, header.unit.dimension)
            # So that no doubt takes the column for one without a unit. Its own is put in below.
            table.units = table.units | {header.index: header.unit.name}
    inventory = Inventory(table, options, str)
    inventory.headers[:] = [
        replace(h, unit=bare[h.index], unit_from=OPTION) if h.index in bare else h
        for h in inventory.headers
    ]
    inventory.preset_columns = preset_map
    if name := _lacks([header.name for header in inventory.headers]):
        aside = f" If it holds no forces of beams, give {option('ignore', f'sheet:{table.sheet}')}."
        raise InputError(
            f"{table.place} has no column for {name}. A force table needs member, x, V_Ed and "
            f"M_Ed: name yours with {option('map', f'HEADER={name}')}, or its program with "
            "--program." + aside * bool(table.sheet)
        )
    positive = {}
    for kind, name in _SIGNED.items():
        for header in inventory.headers_of(name):
            # A column that the user maps has the sign of that map.
            by_map = SIGNS[kind][header.sign < 0]
            default = getattr(preset, kind) if header.text in preset_map else by_map
            positive[kind] = given[kind] or default
            if not positive[kind]:
                raise InputError(
                    f"{table.place}, column {header.text}: its sign in {preset.title} is not "
                    "confirmed, and the wrong one can pass a beam. Say what a positive value is: "
                    f"--{kind}-sign {f' or --{kind}-sign '.join(SIGNS[kind])}."
                )
            sign = 1 if positive[kind] == SIGNS[kind][0] else -1
            inventory.headers[inventory.headers.index(header)] = replace(header, sign=sign)
    return ForceTable(source, inventory, preset, positive, bool(given["moment"]))


def _preset_mapping(table: RawTable, preset: Preset, options: ReadOptions) -> dict[str, str]:
    """The preset as entries of --map, for the columns of which the user says nothing."""
    siblings, entries, mapped = list(table.headers.values()), dict[str, str](), set[str]()
    for index, text in list(table.headers.items()):
        name = by_letter(index, text, options.mapping, siblings)
        name = name or named_in(shown_header(index, text), options.mapping, siblings)
        if name is not None and options.mapping[name].casefold() not in IGNORE:
            mapped.add(target(options.mapping[name], "forces").column.name)
        if name is not None or ignored_as(text, options.ignore, siblings):
            continue
        if preset.split_of(text):
            entries |= {text: "", **_split(table, index, preset)}
        elif ours := preset.column_of(text):
            # Of two stations, such as the layout line's and the girder's, the first counts.
            entries[text] = "" if ours == "x" and ours in entries.values() else ours
        elif preset.is_unused(text):
            entries[text] = ""
    return {text: "" if ours in mapped else ours for text, ours in entries.items()}


def _split(table: RawTable, index: int, preset: Preset) -> dict[str, str]:
    """Adds a column for each part of a cell. Returns their headers, and what they are."""
    text = table.headers[index]
    split = preset.split_of(text)
    assert split is not None
    stated = split.header.fullmatch(text)
    unit = stated.groupdict().get("unit") if stated else None
    indices = {name: index + PART * at for name, at in split.cell.groupindex.items()}
    for name, at in indices.items():
        table.headers[at] = f"{name} part" + (f" [{unit}]" if unit and name == "x" else "")

    def chunks(whole: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
        for chunk in whole:
            cells = chunk[str(index)].cast(pl.String).str.strip_chars()
            parts = cells.str.extract_groups(f"(?i)^(?:{split.cell.pattern})$").struct.unnest()
            yield chunk.with_columns(parts[n].alias(str(at)) for n, at in indices.items())

    table.chunks = chunks(table.chunks)
    return {table.headers[at]: name for name, at in indices.items()}


def assigned_sections(forces: ForceTable) -> pl.DataFrame:
    """The `member` and `section` of each row of the program's sheet of assignments, if any."""
    empty = pl.DataFrame(schema={"member": pl.String, "section": pl.String})
    where, account = forces.preset.sections, forces.inventory.table.account
    names = [n for n in sheets_left(account) if where and re.fullmatch(where["sheet"][0], n, re.I)]
    if not names:
        return empty
    ours = {header_key(alias): name for name in ("member", "section") for alias in where[name]}

    def recognise(texts: Sequence[str]) -> set[str]:
        return {ours[key] for key in map(header_key, texts) if key in ours}

    (table,) = open_tables(forces.source, ReadOptions(names[0]), recognise)
    keys = {ours.get(header_key(text)): str(at) for at, text in reversed(table.headers.items())}
    if not keys.keys() >= {"member", "section"}:
        raise InputError(f"{table.place} lacks {where['section'][0]!r}: export the whole table.")
    del account.left_out["sheet", f"sheet:{names[0]}"]
    columns = [pl.col(keys[name]).cast(pl.String).alias(name) for name in empty.columns]
    return pl.concat([empty, *(chunk.select(columns) for chunk in table.chunks)]).drop_nulls()
