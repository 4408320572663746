"""The picture of `shear validate`: test against prediction, and the ratio against the inputs."""

from typing import Any, BinaryIO

import polars as pl
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from shearcli.beams.units import output_unit

_AGAINST = {
    "d": ("d", "mm"),
    "a_d": ("a/d", ""),
    "fc": ("$f_c$", "MPa"),
    "rho": (r"$\rho_l$ (%)", ""),
}
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DOTS: dict[str, Any] = {"linestyle": "", "markeredgewidth": 0, "markersize": 3, "alpha": 0.5}
_RATIO = "$V_{test}/V_{Rd}$"


def write_plot(file: BinaryIO, kind: str, points: pl.DataFrame, system: str) -> None:
    """Draws six panels that compare tests with the models, and writes them in the format `kind`.

    `points` has a row for each test and model, with V_test and V_Rd in N, their ratio, and d (mm),
    a_d, fc (MPa) and rho (%).
    """
    figure = Figure(figsize=(11, 6.6), layout="constrained")
    axes = figure.subplot_mosaic([["V", "d", "a_d"], ["spread", "fc", "rho"]])
    force, points = output_unit("kN", system), points.drop_nulls("ratio")
    for index, ((name,), rows) in enumerate(points.group_by("model", maintain_order=True)):
        colour, ratio = _COLOURS[index % len(_COLOURS)], rows["ratio"].to_numpy()
        style = {"color": colour, "marker": "os^Dv"[index % 5], **_DOTS}
        cov = ratio.std(ddof=1) / ratio.mean() if len(ratio) > 1 else 0
        label = f"{name}: n {len(ratio)}, mean {ratio.mean():.2f}, CoV {cov:.1%}"
        predicted, measured = (rows[key] / force.factor for key in ("V_Rd", "V_test"))
        axes["V"].plot(predicted, measured, label=label, **style)
        axes["spread"].ecdf(ratio, color=colour)
        for key, (_, unit) in _AGAINST.items():
            values = rows[key].to_numpy() / (output_unit(unit, system).factor if unit else 1)
            axes[key].plot(values, ratio, **style)
    for key, (name, unit) in _AGAINST.items():
        label = f"{name} ({output_unit(unit, system).name})" if unit else name
        axes[key].set(xlabel=label, ylabel=_RATIO, ylim=(0, None))
        axes[key].axhline(1, color="black", linewidth=0.8)
    axes["spread"].set(xlabel=_RATIO, ylabel="share of tests below")
    axes["spread"].axvline(1, color="black", linewidth=0.8)
    axes["V"].set(xlabel=f"$V_{{Rd}}$ ({force.name})", ylabel=f"$V_{{test}}$ ({force.name})")
    if points.height:
        _equal_log_axes(axes["V"])
        figure.legend(loc="outside upper center", ncols=3, frameon=False, markerscale=2.5)
    for panel in axes.values():
        panel.grid(color="#e5e5e5")
        panel.spines[["top", "right"]].set_visible(False)
    with rc_context({"svg.hashsalt": "shear"}):
        figure.savefig(file, format=kind, dpi=110, metadata={"Date": None} if kind == "svg" else {})


def _equal_log_axes(panel: Axes) -> None:
    panel.set(xscale="log", yscale="log")
    limits = (*panel.get_xlim(), *panel.get_ylim())
    span = (min(limits), max(limits))
    panel.plot(span, span, color="black", linewidth=0.8)
    panel.set(xlim=span, ylim=span)
    for axis in (panel.xaxis, panel.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 3)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())
