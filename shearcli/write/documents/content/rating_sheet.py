"""The calculation sheet of a rating."""

from collections.abc import Callable, Sequence
from typing import Any

from shearcli.beams import Note
from shearcli.beams.units import output_unit
from shearcli.commands.explain import Sheet
from shearcli.commands.rate import loads
from shearcli.commands.rate.columns import TONS
from shearcli.commands.rate.sheet import GirderView, LoadTerm, RatingSheet
from shearcli.models.checks import CHECKS
from shearcli.read.vehicles.vehicle import FACTORS
from shearcli.run.note_meanings import note_meanings
from shearcli.run.run import Run
from shearcli.write import text
from shearcli.write.documents import blocks as b
from shearcli.write.documents import member_text
from shearcli.write.documents import sheet_text as words
from shearcli.write.documents.charts import girder_figures
from shearcli.write.documents.content import front
from shearcli.write.documents.content.deck import deck_blocks
from shearcli.write.documents.content.sheet import framed, note_blocks, section_blocks
from shearcli.write.totals import place_of

LINE_GIRDER = (
    "The forces are those of a line girder on rigid supports. The share of the load that each "
    "girder carries is an input. Skew, settlement, temperature, creep and torsion from the deck "
    "are not included."
)
OF_A_DECK = (
    "The forces are those of a line girder on rigid supports, with its share of the deck's loads. "
    "Settlement, temperature, creep and torsion from the deck are not included."
)
OTHER_FACE = (
    "The moment changes sign close to this station, so both faces were checked. The face that is "
    "not in tension here governs, and is taken with M_Ed = 0."
)


def checks_of(row: dict[str, Any]) -> str:
    """The checks that a rating covers, in words."""
    return ", ".join(sorted(c.noun for c in CHECKS if row[f"checked_{c.name}"]))


def _findings(sheet: RatingSheet) -> str:
    row, options = sheet.row, sheet.run.options
    line = f"Rating factor {text.rating(row['rating_factor'])}, against {options.min_rating:g}."
    line += " The permanent load alone is too much." * (row["rating_factor"] == 0)
    for name, value in (("Safe load", row["safe_load"]), ("Posting load", row["posting_load"])):
        line += "" if value is None else f" {name} {value:g} {TONS[options.units][0]}."
    unit = output_unit("m", options.units).name
    where = "" if row["x"] is None else f", at x = {round(row['x'], 3):g} {unit}"
    line += f" Governing: {row['governing']}{where}."
    return f"{line} It covers only these checks: {checks_of(row)}."


def _factors(sheet: RatingSheet, short: Callable[[str], str]) -> list[b.Block]:
    vehicle, system = sheet.vehicle, sheet.run.options.units
    rows: list[list[b.Text]] = [
        [meaning, f"{factor.value:g}", b.Span(short(factor.source), "quiet")]
        for key, meaning in FACTORS.items()
        if (factor := vehicle.factors.get(key))
    ]
    blocks: list[b.Block] = [b.Heading("Loads and their factors")]
    if sheet.girder:
        blocks.append(b.Paragraph(f"{vehicle.title}: {loads.axles(vehicle, system)}."))
        what = "Impact, on the axles" + " and the lane load" * vehicle.impact_on_lane
        what += f", {loads.impact(vehicle)}" * isinstance(vehicle.impact, str)
        source = b.Span(short(vehicle.impact_source), "quiet")
        rows.append([b.own(what), f"{sheet.girder.dynamic:.4g}", source])
        if vehicle.scale != 1:
            rows.append(
                [
                    "On the whole vehicle",
                    f"{vehicle.scale:g}",
                    sheet.run.options.origin("load_scale"),
                ]
            )
    if sheet.condition != 1:
        source = b.Span("the column condition", "quiet")
        rows.append(["Condition, on every resistance", f"{sheet.condition:g}", source])
    return [*blocks, b.Table(["for", ">factor", "from"], rows, (4.5, 1, 6.5))]


def _load_table(sheet: RatingSheet, terms: list[LoadTerm], sums: Sequence[float | None]) -> b.Table:
    """Each load at one section, and their `sums`: V_G, V_Q, M_G and M_Q in the run's units."""
    force, moment = (output_unit(si, sheet.run.options.units) for si in ("kN", "kNm"))
    headers = ["load", f">V {force.name}", f">M {moment.name}", ">factor"]
    rows = [
        [t.name, text.fixed(t.V / force.factor), text.fixed(t.M / moment.factor), f"{t.factor:g}"]
        for t in terms
    ]
    (V_G, V_Q, M_G, M_Q), factor = sums, sheet.row["rating_factor"]
    totals = [None if G is None else G + factor * (Q or 0) for G, Q in ((V_G, V_Q), (M_G, M_Q))]
    rows += [
        ["Permanent, factored: G", text.fixed(V_G), text.fixed(M_G), ""],
        ["Live, factored: Q", text.fixed(V_Q), text.fixed(M_Q), f"{factor:.4f}"],
        ["At the rating factor: G + RF Q", *map(text.fixed, totals), ""],
    ]
    return b.Table(headers, rows, (6, 2, 2, 2))


def _girder_loads(sheet: RatingSheet, terms: list[LoadTerm]) -> b.Table:
    force, moment = (output_unit(si, sheet.run.options.units).factor for si in ("kN", "kNm"))
    parts = terms[:-1], terms[-1:]
    shears = [sum(t.V * t.factor for t in part) / force for part in parts]
    moments = [sum(t.M * t.factor for t in part) / moment for part in parts]
    return _load_table(sheet, terms, shears + moments)


def _forces(sheet: RatingSheet, section: Sheet) -> list[b.Block]:
    row, title = sheet.row, "Forces at the governing section"
    if sheet.girder:
        table = _girder_loads(sheet, sheet.girder.terms)
        return [b.Heading(f"{title}, in the state of {row['case']}"), table]
    # In the results the shear at the rating factor is positive. Here it has the sign of V_Ed.
    sign = -1 if section.batch.beams["V_Ed"][0] < 0 else 1
    shears = [row[name] and sign * row[name] for name in ("V_G", "V_Q")]
    return [b.Heading(title), _load_table(sheet, [], [*shears, row["M_G"], row["M_Q"]])]


def _stations(sheet: RatingSheet, view: GirderView) -> list[b.Block]:
    """The figures in words: the vehicle's position, and the lowest station of each stretch."""
    length, force = (output_unit(si, sheet.run.options.units) for si in ("m", "kN"))
    axles = ", ".join(
        f"{load / force.factor:.4g} {force.name} at {x / length.factor:.2f}"
        for x, load in view.axles
    )
    lane = ", ".join(f"{a / length.factor:.2f} to {z / length.factor:.2f}" for a, z in view.lane)
    position = f"Axles: {axles or 'none'}" + f". Lane load: {lane}" * bool(lane)
    position += f". Places are x in {length.name}."
    table = member_text.stations(sheet.run, view.envelope)
    title = "Along the girder: the shear checked at the factor, and each station's own factor"
    return [b.Heading("The governing position"), b.Paragraph(position), b.Heading(title), table]


def rating_part(sheet: RatingSheet, number: int, *, paged: bool) -> b.Part:
    """The whole sheet of one rating, which is the document's sheet `number`."""
    run, row, section = sheet.run, sheet.row, sheet.section
    short = front.without_folders(run) if paged else str
    title = row["id"] + (f" under {row['vehicle']}" if row["vehicle"] else "")
    group = f"{row['group']}. " if run.options.group_by else ""
    line = f"{group}{short(place_of(row))}. {words.method_line(run, section) if section else ''}"
    opening: list[b.Block] = [
        b.Heading(title, 1, "Rating", f"sheet-{number}"),
        b.Paragraph(line, quiet=True),
    ]
    body: list[b.Block] = []
    if view := sheet.girder:
        body += [*girder_figures(run, view, row)] if paged else _stations(sheet, view)
        body.append(b.Paragraph(OF_A_DECK if view.deck else LINE_GIRDER, quiet=True))
        aside = "At the rating factor" + f"; the limit is {sheet.condition:g}" * (
            sheet.condition != 1
        )
        body += member_text.worst_stations(run, section.worst if section else {}, aside)
        body += member_text.zones(run, view.schedule)
        body += deck_blocks(run, view.deck, paged=paged) if view.deck else []
    if section is None:
        body.append(b.Paragraph("", quiet=True))
    else:
        meanings = note_meanings(run)
        codes = (row["notes"] or "").split(";")
        notes = {c: meanings.get(c, "") for c in codes if c and c not in section.notes}
        limit = f" With the condition factor, the limit is {sheet.condition:g}."
        limit *= sheet.condition != 1
        message = section.result["message"]
        figures: b.Text = short(message) if message else b.own(words.findings(run, section) + limit)
        body += (
            _factors(sheet, short)
            + _forces(sheet, section)
            + note_blocks("Notes on the rating", notes)
        )
        body.append(b.Heading("The governing section, at the rating factor"))
        body += [b.Paragraph(b.own(OTHER_FACE))] * (Note.OTHER_FACE in section.notes)
        body.append(b.Paragraph(figures))
        elsewhere = view.terms_elsewhere if view else {}
        loads_there = {check: _girder_loads(sheet, terms) for check, terms in elsewhere.items()}
        body += section_blocks(run, section, number, paged=paged, forces_elsewhere=loads_there)
    return framed(
        number, opening, front.verdict(run, row, _findings(sheet), short), body, paged=paged
    )


def ratings_document(run: Run, sheets: Sequence[RatingSheet], *, paged: bool) -> b.Document:
    """The document of `shear explain` for a rating. A `paged` one has figures."""
    parts: list[b.Block] = [rating_part(sheet, n, paged=paged) for n, sheet in enumerate(sheets, 1)]
    title = run.options.title or f"Rating: {sheets[0].row['id']}"
    return front.document(run, title, [*parts, *front.doubts(run)], heading=False)
