"""Strengths and moduli on the basis of the run. Stresses in MPa."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from shearcli.beams.arrays import Array, Mask
from shearcli.beams.recorder import Recorder
from shearcli.beams.vocabulary.notes import Note
from shearcli.beams.vocabulary.symbols import Symbol

PAPER = "Cladera et al. 2026"
NOTATION = f"{PAPER}, Notations"
LEAST_PROOF = 0.85  # f_p over f_pu: that of stress-relieved strand, below that of modern strand
FRP_TYPES = ("gfrp", "cfrp", "bfrp", "afrp", "frp")


class Materials(Recorder):
    """The strengths and moduli of the concrete, bars, tendons and fibres, one value a row."""

    f_limit = 100.0  # a model with another limit, or other formulas, uses a subclass
    materials_source = NOTATION
    takes_deck_concrete = True  # where the slab is weaker than the web

    @cached_property
    def f_uncapped(self) -> Array:
        """Concrete strength in MPa: f_ck on the design basis and f_cm on the mean basis."""
        beams = self.beams
        wanted, other, shift = ("fck", "fcm", -8) if self.basis.design else ("fcm", "fck", 8)
        self.note(Note.STRENGTH_CONVERTED, ~beams.given(wanted, "fc"))
        own = beams.get(wanted, lambda: beams.get("fc", lambda: beams[other] + shift))
        if not (self.takes_deck_concrete and beams.any("fck_deck")):
            return own
        deck = beams["fck_deck"] + (0 if self.basis.design else 8)
        weaker = self.step("f_min", np.minimum(own, deck), "MPa", "The weaker concrete")
        return np.where(beams.given("fck_deck"), weaker, own)

    @cached_property
    def f(self) -> Array:
        """Concrete strength that the equations use, in MPa: `f_uncapped`, at most `f_limit`."""
        limit = self.f_limit
        self.note(Note.STRENGTH_CAPPED, self.f_uncapped > limit, f"at {limit:g} MPa")
        return self.step("f", np.minimum(self.f_uncapped, limit), "MPa", "Concrete strength used")

    @cached_property
    def fcm(self) -> Array:
        """Mean cylinder strength in MPa: as given, else f_ck + 8."""

        def from_fck() -> Array:
            mean = self.f_uncapped + 8 if self.basis.design else self.f_uncapped
            return self.step("f_cm", mean, "MPa", "Mean strength", "EN 1992-1-1, Table 3.1")

        if self.takes_deck_concrete and self.beams.any("fck_deck"):
            return np.where(
                self.beams.given("fck_deck"), from_fck(), self.beams.get("fcm", from_fck)
            )
        return self.beams.get("fcm", from_fck)

    @cached_property
    def fcd(self) -> Array:
        """Design compressive strength of the concrete, f/γ_c, in MPa."""
        return self.step(Symbol.f_cd, self.f / self.gamma_c)

    @property
    def fcd_without_annex(self) -> Array:
        """f_cd before any factor α_cc of a national annex, in MPa."""
        return self.fcd

    @cached_property
    def fct(self) -> Array:
        """Mean tensile strength of the concrete in MPa: as given, else from `fct_formula`."""
        return self._given_or("fct", Symbol.f_ct, self.fct_formula)

    @cached_property
    def Ec(self) -> Array:
        """Modulus of the concrete in MPa: as given, else from `Ec_formula`."""
        return self._given_or("Ec", Symbol.E_cm, self.Ec_formula)

    def _given_or(self, column: str, symbol: Symbol, formula: Callable[[], Array]) -> Array:
        """The input column, with the model's formula in its blanks."""
        source = self.materials_source
        value = self.beams.get(column, lambda: self.step(symbol, formula(), source=source))
        return self._kept(symbol, value)

    def fct_formula(self) -> Array:
        """The tensile strength that the model derives from the compressive strength, in MPa."""
        root = np.cbrt(self.f)
        return np.where(self.f <= 50, 0.3 * root**2, 1.1 * root)

    def Ec_formula(self) -> Array:
        """The modulus that the model derives from the compressive strength, in MPa."""
        return 9500 * np.cbrt(self.fcm)

    def _kept(self, symbol: str, value: Array) -> Array:
        """Records the value used for --detail, whether it was read or computed."""
        if self.basis.detail:
            self.outcome.values[symbol] = np.asarray(value)
        return value

    @cached_property
    def dg(self) -> Array:
        """Largest aggregate size in mm; 16, with a note, where it is blank."""
        return self.default("dg", 16, Note.AGGREGATE_ASSUMED)

    @cached_property
    def Es(self) -> Array:
        """Modulus of the tension bars in MPa; 200 000 where it is blank."""
        return self.default("Es", 200_000)

    @cached_property
    def Ep(self) -> Array:
        """Modulus of the tendons in MPa; 195 000 where it is blank."""
        return self.default("Ep", 195_000)

    @cached_property
    def frp_bars(self) -> Mask:
        """Rows whose tension bars are of fibre-reinforced polymer."""
        return self.beams.chose("bar_type", *FRP_TYPES)

    @cached_property
    def frp_tendons(self) -> Mask:
        """Rows that have tendons of fibre-reinforced polymer."""
        return self.beams.chose("tendon_type", *FRP_TYPES) & self.beams.given("Ap", "P")

    @cached_property
    def fyd(self) -> Array:
        """Design strength of the tension bars in MPa; NaN where it is not given."""
        strength = self.beams["fy"] / self.gamma_s
        if self.frp_bars.any():
            strength = np.where(self.frp_bars, self.beams["ffu"] / self.gamma_frp, strength)
        return self.step("f_yd", strength, "MPa", "Design strength of the bars")

    @cached_property
    def fpd(self) -> Array:
        """Design strength of the tendons in MPa; NaN where it is not given."""
        factor = np.where(self.frp_tendons, self.gamma_frp, self.gamma_s)
        strength, assumed = self.beams["fp"], self.beams.given("fpu") & ~self.beams.given("fp")
        if (assumed := assumed & self.beams.given("Ap") & ~self.frp_tendons).any():
            self.note(Note.FP_ASSUMED, assumed)
            title = "Proof strength of the tendons, assumed"
            from_fpu = self.step("f_p", LEAST_PROOF * self.beams["fpu"], "MPa", title, "safe side")
            strength = np.where(assumed, from_fpu, strength)
        return self.step("f_pd", strength / factor, "MPa", "Design strength of the tendons")

    @cached_property
    def fywd(self) -> Array:
        """Design stress of the stirrups in MPa; 0 where no strength is given."""
        beams = self.beams
        stress, source = beams.get("fyw", 0) / self.gamma_s, ""
        if beams.any("ftu"):
            stress = np.where(beams.given("ftu"), 0.225 * beams["ftu"] / self.gamma_frp, stress)
            source = f"{PAPER}, Eq. 39"
        return self.step(Symbol.f_ywd, stress, source=source)

    @cached_property
    def fibre_ratio(self) -> Array:
        """Residual tensile stress of the fibres over f_ct: r = σ_tu/f_ct ≤ 1; 0 without fibres."""
        stated = self.beams["sigma_tu"] / self.fct
        ratio = np.where(self.beams.given("sigma_tu"), stated, self._ratio_from_dosage())
        title = "Residual tensile stress of the fibres over f_ct"
        return self.step(Symbol.r, np.minimum(ratio, 1), "", title, f"{PAPER}, Eq. 46")

    def _ratio_from_dosage(self) -> Array:
        """r from the volume, size and shape of the fibres, for rows that give no σ_tu."""
        beams = self.beams
        used = beams.given("Vf") & ~beams.given("sigma_tu")
        self.note(Note.FIBRES_ASSUMED, used & ~(beams.given("fibre_type") & beams.given("f_fibre")))
        straight, crimped = (beams.chose("fibre_type", kind) for kind in ("straight", "crimped"))
        bond = np.where(straight, 0.70, np.where(crimped, 1.075, 1.45))
        bond = self.step("β_τ", bond, "", "Bond factor of the fibres", NOTATION)
        lf, df = beams["lf"], beams["df"]
        critical = self.default("f_fibre", 1100) * df / (2 * bond * self.fct)
        critical = self.step("l_c", critical, "mm", "Critical fibre length", NOTATION)
        efficiency = np.where(lf <= critical, 0.5, 1 - critical / (2 * lf))
        efficiency = self.step("η_1", efficiency, "", "Length efficiency of the fibres", NOTATION)
        orientation = self.constant("η_0", 0.405, "", "Orientation factor of the fibres", NOTATION)
        return np.where(used, 2 * orientation * efficiency * bond * beams["Vf"] * lf / df, 0)
