"""The vehicles of a run, with the factors that its options override."""

import math
from dataclasses import replace
from itertools import compress

import numpy as np

from shearcli.beams import Outcome, Rows
from shearcli.beams.units import Unit, output_unit
from shearcli.errors import InputError
from shearcli.members.runs import rows_of
from shearcli.members.schedule.roster import Roster
from shearcli.models.design_code import LoadFactors
from shearcli.models.engine import Choice, models_of
from shearcli.read.vehicles.vehicle import Factor, Vehicle
from shearcli.read.vehicles.vehicle_file import read_vehicle
from shearcli.run import option_values
from shearcli.run.options import Options

_OPTIONS = {
    "permanent": "gamma_g",
    "permanent_low": "gamma_g_low",
    "surfacing": "gamma_surfacing",
    "surfacing_low": "gamma_surfacing_low",
    "live": "gamma_q",
}


def _overridden(vehicle: Vehicle, options: Options) -> Vehicle:
    factors = dict(vehicle.factors)
    for key, name in _OPTIONS.items():
        if (value := getattr(options, name)) is not None:
            factors[key] = Factor(value, options.origin(name))
    if options.gamma_q is not None:
        factors.pop("live_light_traffic", None)
    if options.impact is not None:
        vehicle = replace(vehicle, impact=options.impact, impact_source=options.origin("impact"))
    return replace(vehicle, factors=factors, scale=options.load_scale or 1)


def vehicles_of(options: Options) -> list[Vehicle]:
    """The vehicles that --vehicles names, with the factors that the options override."""
    names = dict.fromkeys(option_values.words(options.vehicles))
    vehicles = [_overridden(read_vehicle(name, options.units), options) for name in names]
    for at, vehicle in enumerate(vehicles):
        if vehicle.name in [other.name for other in vehicles[:at]]:
            raise InputError(f"Two vehicles are named {vehicle.name!r}: give one another name.")
    return vehicles


def _assumed(options: Options, factors: LoadFactors) -> Vehicle:
    """A load with no axles and these factors, but for those that the options override."""
    values = {key: getattr(factors, key) for key in _OPTIONS}
    stated = {key: Factor(value, factors.source) for key, value in values.items() if value}
    loads = _overridden(Vehicle("", code=factors.family, factors=stated), options)
    return replace(loads, factors={"surfacing": loads.factors["permanent"], **loads.factors})


def by_load_factors(
    options: Options, vehicles: list[Vehicle], choice: Choice, roster: Roster, numbers: Rows
) -> list[tuple[Vehicle, Rows]]:
    """Sorts the members that bring their own forces by the load factors for those.

    They are the severest vehicle's. Without one, they are those of each member's design code. If
    its rows name several codes, each factor is the severest of theirs.
    """
    if vehicles:
        worst = max(vehicles, key=lambda vehicle: vehicle.factors["live"].value)
        return [(Vehicle(worst.name, worst.title, code=worst.code, factors=worst.factors), numbers)]
    member, entry = rows_of(roster.entry_member, numbers)
    beams = roster.schedule.batch.beams.take(roster.entry_row[entry])
    # A zone with no model cell has the model of its member.
    counts = beams.given("model") | (roster.entry_row[entry] == roster.main_row[numbers][member])
    beams = roster.schedule.inventory.reader.completed(beams, Outcome(beams.size))
    named = [(m.code.load_factors, member[rows & counts]) for m, rows in models_of(beams, choice)]
    codes = list(dict.fromkeys([choice.model.code.load_factors, *(f for f, _ in named)]))
    uses = np.zeros((len(numbers), len(codes)), dtype=bool)
    for factors, members in named:
        uses[members, codes.index(factors)] = True
    uses[~uses.any(axis=1), 0] = True
    mixes = np.unique(uses, axis=0) if len(numbers) else [np.array([True])]
    return [
        (_assumed(options, _severest([*compress(codes, mix)])), numbers[(uses == mix).all(axis=1)])
        for mix in mixes
    ]


def _severest(codes: list[LoadFactors]) -> LoadFactors:
    if len(codes) == 1:
        return codes[0]
    return LoadFactors(
        "mixed",
        f"the severest of {'; '.join(code.source for code in codes)}",
        max(code.permanent for code in codes),
        min(code.permanent_low for code in codes),
        max(code.surfacing or code.permanent for code in codes),
        min(code.surfacing_low for code in codes),
        max(code.live for code in codes),
    )


def axles(vehicle: Vehicle, system: str) -> str:
    """The loads of a vehicle, in words."""
    force, length, lane = (output_unit(si, system) for si in ("kN", "m", "kN/m"))

    def number(value: float, unit: Unit) -> str:
        return f"{value / unit.factor:.4g}"

    def spacing(low: float, high: float) -> str:
        more = " or more" if high == math.inf else f" to {number(high, length)}"
        return number(low, length) + more * (high != low)

    trains = []
    for train in vehicle.trains:
        text = f"{', '.join(number(axle, force) for axle in train.axles)} {force.name}"
        if train.spacings:
            text += f" at {', '.join(spacing(*limits) for limits in train.spacings)} {length.name}"
        text = text if train.share == 1 else f"{train.share:.0%} of {text}"
        trains.append(text + " for hogging over piers" * train.only_over_piers)
    with_lane = f"; with {number(vehicle.lane, lane)} {lane.name}" if vehicle.lane else ""
    return "; or ".join(trains) + with_lane


def impact(vehicle: Vehicle) -> str:
    """A vehicle's impact in words: a percentage, or the name of its dynamic factor."""
    share = vehicle.impact
    return f"Φ_{share[-1]}" if isinstance(share, str) else f"{100 * share:.3g} %"


def describe(vehicle: Vehicle, system: str) -> str:
    """A vehicle's loads, impact and factors in one line."""
    factors = ", ".join(
        f"{key} {vehicle.factors[key].value:g}" for key in ("permanent", "surfacing", "live")
    )
    scaled = "" if vehicle.scale == 1 else f", all times {vehicle.scale:g}"
    loads = f"{vehicle.name}: {axles(vehicle, system)}{scaled}"
    return f"{loads}. Impact {impact(vehicle)}. Factors: {factors}."
