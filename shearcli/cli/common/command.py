"""Makes a command of a function: its options, their help and their completion in a shell."""

import inspect
from collections.abc import Callable
from functools import cache, partial, wraps
from typing import Annotated, Any

import typer
from typer.core import TyperCommand
from typer.exceptions import TyperException

from shearcli.cli.common.exit_status import finish
from shearcli.cli.common.file_names import with_files_expanded
from shearcli.run.config import load_options, run_with
from shearcli.run.options import FLAGS, Options, names_of

Files = Annotated[
    list[str],
    typer.Argument(metavar="FILE...", help="CSV, workbook, YAML or Parquet; - is standard input."),
]
WRITING = ("output", "format")
_TAKEN_BY: dict[str, list[str]] = {}  # the commands that have each option


class GroupedHelp(TyperCommand):
    """Lists the options under headings. Typer does so only with rich, which is slow to load."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """The words of the usage line."""
        return ["[OPTIONS]", *(str(p.metavar) for p in self.params if p.required)]

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Names the commands to which an option belongs, if it was given to another."""
        try:
            return super().parse_args(ctx, args)
        except TyperException as error:
            flag = getattr(error, "option_name", "")
            others = _TAKEN_BY.get(flag.lstrip("-").replace("-", "_"), [])
            if others and self.name not in others:
                near = [o for p in self.params for o in p.opts if flag in (f"{o}s", o[:-1])]
                hint = f" Did you mean {near[0]}?" if near else ""
                ctx.fail(f"No such option: {flag}.{hint} It belongs to: {', '.join(others)}.")
            raise

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """Writes the options of --help, each under its heading."""
        sections: dict[str, list[tuple[str, str]]] = {}
        for p in self.get_params(ctx):
            heading = "Arguments" if p.required else getattr(p, "rich_help_panel", "") or "Help"
            names = "" if p.required else ", ".join(sorted(p.opts, key=len))
            row = f"{names} {p.metavar or ''}".strip(), getattr(p, "help", "")
            sections.setdefault(heading, []).append(row)
        for heading, rows in sections.items():
            with formatter.section(heading):
                formatter.write_dl(rows, col_max=24)


def _completions(name: str, placeholder: str, incomplete: str) -> list[str]:
    done, comma, start = incomplete.rpartition(",")
    words = placeholder.split("|") if "|" in placeholder else []
    if name in ("model", "models", "baseline", "deny"):
        from shearcli.models import glossary, registry

        models = registry.all_models()
        words = list(glossary.notes(models.values()) if name == "deny" else models)
    elif name == "vehicles":
        from shearcli.read.vehicles.vehicle_file import built_in

        words = list(built_in())
    return [done + comma + word for word in words if word.startswith(start)]


@cache
def _parameter(name: str, reworded: str) -> inspect.Parameter:
    heading, placeholder, text, _ = FLAGS[name]
    placeholder, text = (reworded, "") if "|" in reworded else (placeholder, reworded or text)
    kind: Any = list[str] if placeholder.endswith("...") else str if placeholder else bool
    complete = partial(_completions, name, placeholder)
    option = typer.Option(
        *[f"--{name.replace('_', '-')}", *(["-o"] if name == "output" else [])],
        metavar=placeholder.rstrip(".") or None,
        help=text or "The first is the default.",
        rich_help_panel=heading,
        autocompletion=lambda incomplete: complete(incomplete),
    )
    annotation = Annotated[kind | None, option]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


def command(
    group: type | None,
    *more: str,
    adjust: Callable[[dict[str, Any]], dict[str, Any]] = dict,
    **reworded: str,
) -> Callable[[Callable[..., int]], Callable[..., None]]:
    """Gives a function a group of options and `more` as `options`; its result is the exit status.

    `reworded` holds this command's own help for an option, or its own choices as a|b.
    """

    first, *rest = [*names_of(group), *more] if group else more
    names = list(dict.fromkeys([first, *more, *rest]))  # in --help, the output comes second

    def decorate(function: Callable[..., int]) -> Callable[..., None]:
        def start(arguments: dict[str, Any]) -> int:
            given = {name: arguments.pop(name) for name in names}

            def work(options: Options) -> int:
                return function(**arguments, options=options)

            return run_with(work, load_options(**adjust(given)))

        @wraps(function)
        def run(**arguments: Any) -> None:
            raise typer.Exit(finish(lambda: start(with_files_expanded(arguments))))

        for name in names:
            _TAKEN_BY.setdefault(name, []).append(function.__name__)
        plain = [p for p in inspect.signature(function).parameters.values() if p.name != "options"]
        parameters = [*plain, *(_parameter(name, reworded.get(name, "")) for name in names)]
        run.__dict__["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate
