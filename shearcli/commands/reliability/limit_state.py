"""The random variables of a beam, and its safety margin at a point of standard normal space."""

from dataclasses import dataclass, replace

import numpy as np

from shearcli.beams import Array, Basis, Beams, Mask, Member, Outcome, Rows, Symbol
from shearcli.beams.member import SLENDER, TOLERANCE
from shearcli.commands.reliability.normal import log_cdf
from shearcli.models.engine import MOVABLE, Choice, evaluate
from shearcli.models.model import SHORTEST
from shearcli.models.registry import LEVELS

VARIABLES = ("model", "fc", "fyw", "fy", "d", "bw", "P", "loss", "G", "Q")
MODEL = VARIABLES.index("model")
LOSSES = ("loss_As", "loss_Asw", "loss_Ap")
STEEL_SD = 30.0  # MPa, with the mean two of them above the grade: JCSS, reinforcing steel
_TINY = 1e-3  # keeps a normal variable, and with it the logarithm, positive far out in a tail


def _lognormal(cov: Array, u: Array) -> Array:
    zeta = np.sqrt(np.log1p(cov**2))
    return np.asarray(np.exp(zeta * u - zeta**2 / 2))


def _normal(cov: Array, u: Array) -> Array:
    return np.maximum(1 + cov * u, _TINY)


def _gumbel(cov: Array, u: Array) -> Array:
    reduced = -np.log(-log_cdf(np.minimum(u, 30)))
    return np.asarray(np.maximum(1 + cov * np.sqrt(6) / np.pi * (reduced - np.euler_gamma), _TINY))


_DISTRIBUTIONS = dict.fromkeys(VARIABLES, _normal)
_DISTRIBUTIONS |= {"model": _lognormal, "fc": _lognormal, "loss": _lognormal, "Q": _gumbel}


@dataclass(frozen=True)
class LimitState:
    """Beams with random properties and loads.

    `bias` (mean over nominal value) and `cov` have the shape (beams, VARIABLES). `permanent` and
    `variable` are the nominal shears, in N.
    """

    beams: Beams
    basis: Basis
    bias: Array
    cov: Array
    permanent: Array
    variable: Array

    def take(self, rows: Rows) -> "LimitState":
        """The limit state of these rows, which may repeat."""
        parts = (self.bias, self.cov, self.permanent, self.variable)
        return LimitState(self.beams.take(rows), self.basis, *(p[rows] for p in parts))

    def margin(self, u: Array) -> Array:
        """The safety margin ln(R/E) of each beam, negative where it fails.

        `u` has the shape (beams, VARIABLES), in standard normal space, where this margin is nearly
        linear. A row with no resistance fails.
        """
        factors = {
            name: self.bias[:, i] * _DISTRIBUTIONS[name](self.cov[:, i], u[:, i])
            for i, name in enumerate(VARIABLES)
        }
        beams = self._beams_at(factors)
        outcome = evaluate(beams, self.basis, Choice(""))
        load = self.permanent * factors["G"] + self.variable * factors["Q"]
        if beams.any("V_p", "delta_p"):
            # M/V stays as given, so only the shear checked is taken from this second run.
            checked = evaluate(beams.replace(V_Ed=load), self.basis, Choice(""))[Symbol.V_checked]
            load = np.maximum(checked, _TINY * load)
        resistance = outcome[Symbol.V_Rd]
        return np.asarray(np.log(np.fmax(resistance * factors["model"] / load, 1e-30)))

    def _beams_at(self, factors: dict[str, Array]) -> Beams:
        beams, depth = self.beams, factors["d"]
        scaled = {"fcm": "fc", "fy": "fy", "ffu": "fy", "d": "d", "dp": "d", "bw": "bw"}
        scaled |= dict.fromkeys(("P", "V_p"), "P")
        scaled |= dict.fromkeys(("fyw", "fyh", "ftu"), "fyw") | dict.fromkeys(LOSSES, "loss")
        varied = {
            name: beams[name] * factors[by] for name, by in scaled.items() if name in beams.columns
        }
        for name in set(LOSSES) & varied.keys():
            varied[name] = np.minimum(varied[name], np.maximum(beams[name], 0.999))
        if "rho_l" in beams.columns:  # of slabs, whose bars stay as the depth changes
            varied["rho_l"] = beams["rho_l"] / depth
        if beams.any("fct", "Ec"):  # they follow the strength, as their formulas do
            mean, drawn = Member(beams, self.basis), Member(beams.replace(**varied), self.basis)
            varied["fct"] = beams["fct"] * drawn.fct_formula() / mean.fct_formula()
            varied["Ec"] = beams["Ec"] * drawn.Ec_formula() / mean.Ec_formula()
        # A beam keeps its kind, whose model scatter it was given: slender or short.
        ratio = beams["a_d"]
        short = np.clip(ratio / depth, SHORTEST, SLENDER - 2 * TOLERANCE)
        slender = np.maximum(ratio / depth, SLENDER)
        varied["a_d"] = np.where(ratio < SLENDER - TOLERANCE, short, slender)
        return beams.replace(**varied)


def limit_state(
    beams: Beams,
    basis: Basis,
    nominal: Outcome,
    model: tuple[Array, Array],
    loads: tuple[Array, Array],
) -> LimitState:
    """Sets up the random variables, with the defaults that docs/reliability.md lists."""
    m = Member(beams, basis)
    web = beams.get("fyw", beams.get("fyh", beams["ftu"]))
    bars = beams.get("fy", beams["ffu"])
    has_web_steel = beams.given("Asw", "rho_w", "Asw_s", "Ash", "rho_h")
    width_sd = beams.get("sd_bw", np.minimum(4 + 0.006 * m.bw_built, 10))
    # name: (which rows have it, bias, CoV)
    table: dict[str, tuple[Mask | bool, Array | float, Array | float]] = {
        "model": (True, *model),
        "fc": (True, np.where(beams.given("fcm"), 1, 0.95), 0.156),
        "fyw": (has_web_steel, 1 + 2 * STEEL_SD / web, STEEL_SD / (web + 2 * STEEL_SD)),
        "fy": (beams.given("fy", "ffu"), 1 + 2 * STEEL_SD / bars, STEEL_SD / (bars + 2 * STEEL_SD)),
        "d": (True, 1, beams.get("sd_d", 10) / m.ds),
        "bw": (~beams.given("c1"), 1, width_sd / m.bw_built),
        "P": (beams.given("P"), 1, 0.09),
        "loss": (beams.given(*LOSSES), 1, 0.30),
        "G": (random_loads(beams), 1, 0.10),
        "Q": (random_loads(beams), 0.8, 0.20),
    }
    bias, cov = np.ones((2, beams.size, len(VARIABLES)))
    for i, name in enumerate(VARIABLES):
        rows, mean, scatter = table[name]
        scatter = scatter if name in ("d", "bw") else beams.get(f"cov_{name}", scatter)
        bias[:, i] = np.where(rows, beams.get(f"bias_{name}", mean), 1)
        cov[:, i] = np.where(rows, scatter, 0)
    mean_basis = replace(basis.as_mean(), other_checks=False, detail=False)
    return LimitState(_pinned(_as_built(m), nominal), mean_basis, bias, cov, *loads)


def _pinned(beams: Beams, nominal: Outcome) -> Beams:
    """Fixes each row to the model that assessed it, whose scatter it was given."""
    names, cells = list[str](), beams.full(np.nan)
    for flag, rows in nominal.of_kind("model"):
        cells[rows] = len(names)
        names.append(flag.code)
        # The level of a guard's assessment need not take the row as entered.
        guarded = rows & nominal.where("guard")
        if flag.code in LEVELS.values() and guarded.any():
            cells[guarded] = len(names)
            names.append(flag.code + MOVABLE)
    return Beams(beams.size, {**beams.columns, "model": cells}, {**beams.texts, "model": names})


def random_loads(beams: Beams) -> Mask:
    """Rows that give both V_G and V_Q, so that their load is random as well as their resistance."""
    return beams.given("V_G") & beams.given("V_Q")


def _as_built(m: Member) -> Beams:
    """The beams in terms that stay put when the depth and the width vary: areas, not ratios."""
    beams, slab, width = m.beams, m.beams.given("c1"), m.bw_built
    by_ratio = beams.given("rho_w") & ~slab
    columns = {
        "fcm": m.fcm,
        "fct": _mean_tensile_strength(m),
        "bw": width,
        "b": np.where(beams["b"] > width, beams["b"], np.nan),
        "b_tens": np.where(m.has_tension_flange, beams["b_tens"], np.nan),
        "As": np.where(slab, np.nan, beams.get("As", beams["rho_l"] * width * beams["d"])),
        "rho_l": np.where(slab, beams["rho_l"], np.nan),
        "Asw_s": np.where(by_ratio, beams["rho_w"] * width, beams["Asw_s"]),
        "rho_w": np.where(by_ratio, np.nan, beams["rho_w"]),
        "a_d": np.where(beams.given("a", "a_d"), m.a_d, np.nan),
    }
    # b_tens = bw only confirms that a hogging flange is the compressed one; keep it confirmed.
    confirmed = beams.given("b_tens") & ~m.has_tension_flange
    columns["b_tens"][confirmed] = 0
    kept = {name: None if np.isnan(values).all() else values for name, values in columns.items()}
    unused = [name for name in beams.columns if name.startswith(("cov_", "bias_", "sd_"))]
    return beams.replace(**kept, **dict.fromkeys(("a", "fck", "fc", "V_G", "V_Q", *unused)))


def _mean_tensile_strength(m: Member) -> Array:
    """The tensile strength at f_cm that a typed fct stands for.

    The design basis takes the formula at f_ck, and the model's scatter refers to it at f_cm.
    A value between the two is the formula's; one outside keeps its ratio to the nearer.
    """
    typed = m.beams["fct"]
    mean = Member(m.beams.replace(fcm=m.fcm), m.basis.as_mean()).fct_formula()
    return np.minimum(typed * mean / m.fct_formula(), np.maximum(typed, mean))
