"""What a reader needs to repeat a run: version, options, factors and the inputs' hashes."""

from dataclasses import fields
from datetime import UTC, datetime

from shearcli import __version__
from shearcli.beams.basis import GAMMA_V_CAVEAT
from shearcli.models.engine import AUTO
from shearcli.run.options import Options
from shearcli.run.run import Run

_FACTORS = ("gamma_v", "gamma_c", "gamma_s", "gamma_frp")
_SHOWN_ANYWAY = {"loa", "model", "basis", "situation", "as_published", "units", "fatigue"}
_SHOWN_ANYWAY |= {*_FACTORS, "output", "format", "forces", "annex", "vehicles"}


def method(run: Run) -> str:
    """The title and the name of the run's model."""
    if run.choice.name == AUTO:
        return "Lowest level of approximation that passes (Cladera et al. 2026)"
    return f"{run.choice.model.title} ({run.choice.name})"


def run_facts(run: Run, model: str | None = None) -> list[tuple[str, str]]:
    """The facts of a run whose rows are read: a pipe's hash is known only then."""
    options, basis, defaults = run.options, run.basis, Options()
    facts = [
        ("version", f"shear {__version__}"),
        ("date", datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC")),
        ("model", model or method(run)),
        ("basis", options.basis),
        ("situation", options.situation),
        *((n, f"{getattr(basis, n):g}") for n in _FACTORS),
        ("guards", "on" if basis.guards else "off (--as-published)"),
        ("fatigue", options.fatigue),
        ("units", options.units),
    ]
    if annex := basis.annex:
        facts += [("annex", text) for text in (f"{annex.title} ({annex.name})", *annex.changes())]
    for option in fields(options):
        value = getattr(options, option.name)
        if option.name not in _SHOWN_ANYWAY and value != getattr(defaults, option.name):
            if isinstance(value, dict):
                value = tuple(f"{key}={item}" for key, item in value.items())
            text = "; ".join(value) if isinstance(value, tuple) else str(value)
            facts.append((f"--{option.name.replace('_', '-')}", text))
    for inventory in run.inputs.tables:
        facts.append(("input", inventory.table.place))
        if digest := inventory.table.digest():
            facts.append(("input SHA-256", digest))
    facts += [("forces", text) for text in run.inputs.statements]
    facts += [("vehicle", text) for text in run.inputs.loads]
    facts += [("warning", str(doubt)) for doubt in run.doubts.all()]
    return [*facts, ("caveat", GAMMA_V_CAVEAT)]
