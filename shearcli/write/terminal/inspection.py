"""What `shear inspect` shows, and the config file that it writes."""

import json
import textwrap

from rich.console import Console

from shearcli.beams.member_columns import ZONED
from shearcli.commands.inspect import Inspection
from shearcli.read.doubts.account import BY_NAME
from shearcli.read.inventory import Inventory
from shearcli.run.tally import SHOWN_MESSAGES
from shearcli.write import text
from shearcli.write.terminal.widgets import paragraph, table

MOST_LEFT_OUT = 30
_OF_FORCES = (
    "forces_sheet",
    "program",
    "force_units",
    "moment_sign",
    "axial_sign",
    "prestress_in_forces",
)
_ESSENTIAL = {
    "bw": ("bw", "b", "c1"),
    "d": ("d", "dp", "d_top", "cover"),
    "fck": ("fck", "fcm", "fc"),
    "As": ("As", "rho_l", "Ap", "As_top"),
    "a": ("a", "a_d", "span", "M_Ed"),
    "V_Ed": ("V_Ed",),
}


def _lacking(inventory: Inventory) -> list[str]:
    """The essential inputs that neither a column nor --set gives."""
    kind = inventory.options.kind
    if kind == "forces":
        return []
    lacking = [name for name, forms in _ESSENTIAL.items() if not any(map(inventory.has, forms))]
    return [name for name in lacking if kind not in ZONED or name not in ("a", "V_Ed")]


def show(console: Console, result: Inspection) -> None:
    """Prints how each column was read, what was left out, and the faults and doubts."""
    members = result.run.options.forces
    for inventory in result.run.inputs.tables:
        source = inventory.table
        header = f", header in {source.row_word} {source.header_row}" if source.header_row else ""
        beams = text.count(result.rows[inventory], "row" if members else "beam")
        paragraph(console, f"{source.place}: {beams}{header}", "bold")
        table(console, ["", "header", "read as", "unit", "values"], result.columns(inventory))
        if lacking := _lacking(inventory):
            remedy = f"No column gives {', '.join(lacking)}: add one, or give --map or --set."
            paragraph(console, remedy, "yellow")
        rest = [item for item in source.account.left_out.values() if item.part != "column"]
        lines = []
        for item in rest[:MOST_LEFT_OUT]:
            place = item.place.removeprefix(f"{source.file}, ")
            lines.append((place, item.name * (item.part == "text"), item.why or "a doubt"))
        if lines:
            table(console, ["where", "text", "taken as"], lines, "Left out")
        if rest[MOST_LEFT_OUT:]:
            paragraph(console, f"And {len(rest) - MOST_LEFT_OUT:,} more.")
        console.print()
    for statement in result.run.inputs.statements:
        paragraph(console, statement)
        console.print()
    if result.run.inputs.misdirected:
        paragraph(console, " ".join(result.run.inputs.advice), "bold")
        return
    faults, more = result.tally.messages(SHOWN_MESSAGES)
    doubts = [str(doubt) for doubt in result.run.doubts.all()]
    faults += [f"And {more:,} more, which `shear assess` lists."] if more else []
    title = "Members that cannot be assessed" if members else "Rows that cannot be read"
    for heading, items in ((title, faults), ("Doubts", doubts)):
        if items:
            paragraph(console, heading, "bold")
            for sentence in items:
                paragraph(console, sentence, "yellow")
            console.print()
    stands = f"{text.count(len(doubts), 'doubt')}. Until none is left, `shear check` does not pass."
    paragraph(console, stands if doubts else "No doubts.", "bold")


def _quoted(value: str) -> str:
    """The text as a quoted YAML string, which is the same as JSON's."""
    return json.dumps(value, ensure_ascii=not value.isprintable())


def config(result: Inspection) -> str:
    """Drafts a config file. It sets aside what is harmless, and leaves doubts to the user."""
    options, inventories = result.run.options, result.run.inputs.tables
    lines = ["# How to read this input. Edit it, and give it to any command with --config."]
    for doubt in result.run.doubts.all():
        wrapped = textwrap.wrap(text.printable(f"TO SETTLE. {doubt}"), 98, break_on_hyphens=False)
        lines += ["", *(f"# {line}" for line in wrapped)]
    lines.append("")
    for name in ("sheet", "decimal", "encoding", *_OF_FORCES):
        if value := getattr(options, name):
            lines.append(f"{name}: {_quoted(value)}")
    for name in ("forces", "cases", "combine", "words"):
        if value := getattr(options, name):
            lines.append(f"{name}: {json.dumps(value, ensure_ascii=False)}")
    lines += ["as_drawn: true"] * options.as_drawn
    lines += ["all_sheets: true"] * options.all_sheets + [f"units: {options.units}", "", "map:"]
    lines += [f"  {_quoted(key)}: {_quoted(value)}" for key, value in options.map.items()]
    drafts = {}
    for inventory in inventories:
        for header in (h for h in inventory.headers if not (h.mapped or h.ignored)):
            unit = f"[{header.unit.name}]" if header.unit else ""
            if header.column and not header.meaning:  # a word may say more than its input does
                drafts[inventory.audit.name_of(header)] = f"{header.name}{unit}"
    lines += [f"  # {_quoted(key)}: {_quoted(value)}" for key, value in drafts.items()]
    lines += ["", "set:", *(f"  {_quoted(k)}: {_quoted(str(v))}" for k, v in options.set.items())]
    lines += [f"  # {name}:" for name in dict.fromkeys(n for i in inventories for n in _lacking(i))]
    lines += ["", "ignore:", *(f"  - {_quoted(name)}" for name in options.ignore)]
    left_out: dict[str, str] = {}
    for item in (item for i in inventories for item in i.table.account.left_out.values()):
        if item.why != BY_NAME and (item.part != "text" or not item.why):
            left_out[item.name] = left_out.get(item.name, item.why) and item.why
    for name, why in left_out.items():
        entry = f"- {_quoted(name)}"
        lines.append(f"  {entry}  # {why}" if why else f"  # {entry}  # a doubt")
    return "\n".join(lines) + "\n"
