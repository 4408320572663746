"""What a reader needs to repeat a run: version, options, factors and the inputs' hashes."""

from collections.abc import Iterable
from dataclasses import fields
from datetime import UTC, datetime
from itertools import groupby

from shearcli import __version__
from shearcli.beams.basis import GAMMA_V_CAVEAT, PARTIAL_FACTORS
from shearcli.models.engine import AUTO
from shearcli.models.registry import LEVELS, all_models, get_model
from shearcli.run.options import Options
from shearcli.run.run import Run

_SHOWN_ANYWAY = {"loa", "model", "basis", "situation", "as_published", "units", "fatigue"}
_SHOWN_ANYWAY |= {*PARTIAL_FACTORS, "output", "format", "forces", "annex", "vehicles"}


def method(run: Run) -> str:
    """The title and the name of the run's model."""
    if run.choice.name == AUTO:
        return "Lowest level of approximation that passes (Cladera et al. 2026)"
    return f"{run.choice.model.title} ({run.choice.name})"


def factors_used(run: Run, models: Iterable[str] = ()) -> set[str]:
    """The partial factors that these models use; by default, any model that a row may get."""
    if not (names := list(models)):
        moves = run.choice.name == AUTO or run.choice.dispatch
        names = (
            list(LEVELS.values())
            if moves and run.choice.model.name in LEVELS.values()
            else [run.choice.name]
        )
        names = list(all_models()) if run.inputs.has("model") else names
    return {factor for name in names for factor in get_model(name).factors_used}


def basis_line(run: Run, models: Iterable[str] = ()) -> str:
    """The run's basis in a few words, with the partial factors that its models use."""
    return run.basis.describe(factors_used(run, models))


def option_facts(run: Run) -> list[tuple[str, str, str]]:
    """Each option that differs from its default: its name, its value, and its config file."""
    options, defaults, facts = run.options, Options(), []
    for name in (option.name for option in fields(options)):
        value = getattr(options, name)
        if name in _SHOWN_ANYWAY or value == getattr(defaults, name):
            continue
        if isinstance(value, dict):
            items = [(f"{k}={item}", options.config_of(name, k)) for k, item in value.items()]
        elif isinstance(value, tuple):
            items = [(item, options.config_of(name, item)) for item in value]
        else:
            items = [(str(value), options.config_of(name))]
        facts += [(name, text, config) for text, config in items]
    return facts


def run_facts(run: Run, model: str | None = None) -> list[tuple[str, str]]:
    """The facts of a run whose rows are read: a pipe's hash is known only then."""
    options, basis = run.options, run.basis
    facts = [
        ("version", f"shear {__version__}"),
        ("date", datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC")),
        ("model", model or method(run)),
        ("basis", options.basis),
        ("situation", options.situation),
        *((n, f"{getattr(basis, n):g}") for n in PARTIAL_FACTORS),
        ("guards", "on" if basis.guards else "off (--as-published)"),
        ("fatigue", options.fatigue),
        ("units", options.units),
    ]
    if annex := basis.annex:
        facts += [("annex", text) for text in (f"{annex.title} ({annex.name})", *annex.changes())]
    for name, items in groupby(option_facts(run), lambda fact: fact[0]):
        facts.append((f"--{name.replace('_', '-')}", "; ".join(text for _, text, _ in items)))
    for inventory in run.inputs.tables:
        facts.append(("input", inventory.table.place))
        if digest := inventory.table.digest():
            facts.append(("input SHA-256", digest))
    facts += [("forces", text) for text in run.inputs.statements]
    facts += [("vehicle", text) for text in run.inputs.loads]
    facts += [("warning", str(doubt)) for doubt in run.doubts.all()]
    return [*facts, ("caveat", GAMMA_V_CAVEAT)]
