"""A group of beams as a model sees them: every shared quantity, computed when first asked for."""

from functools import cached_property
from typing import Self

import numpy as np

from shearcli.beams.arrays import Array, Mask, Rows
from shearcli.beams.basis import Basis
from shearcli.beams.materials import NOTATION, PAPER, Materials
from shearcli.beams.outcome import Outcome
from shearcli.beams.section import Section
from shearcli.beams.table import Beams
from shearcli.beams.trace import Label
from shearcli.beams.vocabulary.features import Feature
from shearcli.beams.vocabulary.notes import Note
from shearcli.beams.vocabulary.symbols import Symbol

SLENDER = 2.5
TOLERANCE = 1e-9
SMALL_FORCE = 0.05  # of f_ct A_c
ASSUMED_SPAN = (8, 60)  # times d: the end of the tests, and the longest that can be entered
CROSSED = "Σ (A_sw/s) (1 − loss) × length over the zones, scaled to the station's f_yw"
SPAN_SHARE = {"simple": 0.25, "cantilever": 0.5, "sagging": 0.2, "hogging": 0.15}


class Member(Materials, Section):
    """A group of beams with the same `features`, so that a model can branch with `if`.

    Each quantity is an array with one value a row, in N, mm and MPa.
    """

    def __init__(
        self,
        beams: Beams,
        basis: Basis,
        features: frozenset[str] = frozenset(),
        outcome: Outcome | None = None,
    ) -> None:
        super().__init__(beams, basis, outcome)
        self.features = features

    def has(self, *features: str) -> bool:
        """Whether the group has any of these features."""
        return not self.features.isdisjoint(features)

    @property
    def guarding_inputs(self) -> bool:
        """Whether a model applies the guards that it lists in `Model.input_guards`."""
        return self.basis.guards and self.basis.input_guards

    def scratch(self, rows: Rows | None = None) -> Self:
        """A copy of some or all rows, for trial calculations that leave no step and no note."""
        rows = np.arange(self.size) if rows is None else rows
        return type(self)(self.beams.take(rows), self.basis, self.features)

    def _after_loss(self, built: Array, loss: str, symbol: str, unit: str, what: str) -> Array:
        corroded = self.beams.given(loss)
        if not corroded.any():
            return built
        left = built * (1 - self.beams[loss])
        left = self.step(symbol, left, unit, f"{what} left after corrosion")
        return np.where(corroded, left, built)

    @cached_property
    def As(self) -> Array:
        """Area of the tension bars after corrosion, in mm²; 0 where there are none."""

        def from_ratio() -> Array:
            area = self.beams.get("rho_l", 0) * self.bw_built * self.beams["d"]
            area = self.step("A_s", area, "mm²", "Area of the tension bars")
            return np.where(self.beams.given("rho_l"), area, 0)

        built = self.beams.get("As", from_ratio)
        return self._after_loss(built, "loss_As", "A_s,cor", "mm²", "Tension bars")

    @cached_property
    def has_other_bars(self) -> Mask:
        """Rows that describe the bars of the compressed face, and give the bars' strength."""
        given = self.beams.given
        bars = given("As_comp") | (np.asarray(self.beams["As_other"] > 0) & given("d_other"))
        return bars & (given("fy") | self.frp_bars)

    @cached_property
    def As_other(self) -> Array:
        """Area of the bars in the compressed face, in mm², corroded like the tension bars."""
        beams = self.beams
        return beams.get("As_comp", lambda: beams["As_other"]) * (1 - beams.get("loss_As", 0))

    @cached_property
    def d_other(self) -> Array:
        """Depth of those bars from the compressed face, in mm."""
        return np.where(self.beams.given("As_comp"), self.beams["d_comp"], self.beams["d_other"])

    @cached_property
    def bonded(self) -> Mask:
        """Rows whose tendons are bonded, which is assumed unless the row says no."""
        return ~self.beams.chose("bonded", "no")

    @cached_property
    def Ap(self) -> Array:
        """Area of the bonded tendons after corrosion, in mm². Unbonded ones count only in P."""
        built = np.where(self.bonded, self.beams.get("Ap", 0), 0)
        return self._after_loss(built, "loss_Ap", "A_p,cor", "mm²", "Tendons")

    @cached_property
    def P(self) -> Array:
        """Prestressing force after losses and corrosion, in N; 0 where there is none."""
        return self._after_loss(self.beams.get("P", 0), "loss_Ap", "P_cor", "N", "Prestress")

    @cached_property
    def N(self) -> Array:
        """External axial force N_Ed in N, compression positive; 0 where it is blank."""
        return self.beams.get("N_Ed", 0)

    @cached_property
    def small_force(self) -> Array:
        """The axial force in N below which one is the noise of an analysis."""
        return SMALL_FORCE * self.fct * self.Ac

    @cached_property
    def pulled(self) -> Mask:
        """Rows with an axial tension that is more than noise."""
        if not (tension := np.asarray(self.N < 0)).any():
            return tension
        plain = Member(self.beams.take(np.arange(self.size)), self.basis)
        return tension & ~(-plain.small_force <= plain.N)

    @cached_property
    def F(self) -> Array:
        """Net axial force on the concrete, P + N_Ed, in N, compression positive."""
        return self.P + self.N

    @cached_property
    def sigma_cp(self) -> Array:
        """Mean compressive stress on the gross section, in MPa; 0 under net tension."""
        compressed = np.asarray(self.F) > 0
        if not compressed.any():
            return self.beams.full(0)
        stress = np.where(compressed, self.F / self.Ac, 0)
        return self.step(Symbol.sigma_cp, stress, source=NOTATION)

    @cached_property
    def alpha_l(self) -> Array:
        """Share of the prestress that has been transferred at the section; 1 where it is blank."""
        return self.default("alpha_l", 1)

    @cached_property
    def has_bars(self) -> Mask:
        """Rows with tension bars left after corrosion."""
        return np.asarray(self.As) > 0

    @cached_property
    def has_bonded_tendons(self) -> Mask:
        """Rows with bonded tendons left after corrosion."""
        return np.asarray(self.Ap) > 0

    @cached_property
    def dp(self) -> Array:
        """Depth from the compressed face to the tendons, in mm; NaN where it is blank."""
        return self.beams["dp"]

    @cached_property
    def ds(self) -> Array:
        """Depth to the tension bars in mm, or to the tendons where there are no bars."""
        tendons = self.beams.given("dp") & self.beams.given("Ap", "P") & ~self.beams.given("c1")
        if not tendons.any():
            return self.beams["d"]
        return np.where(tendons & ~self.has_bars, self.dp, self.beams["d"])

    @cached_property
    def d(self) -> Array:
        """Effective depth in mm, to the centroid of the bars and bonded tendons together."""
        depth = self.ds
        if self.has_bonded_tendons.any():
            mean = (self.As * self.ds + self.Ap * self.dp) / (self.As + self.Ap)
            depth = np.where(self.has_bars & self.has_bonded_tendons, mean, depth)
        return self.step(Symbol.d, depth, "mm", "Effective depth", NOTATION)

    @cached_property
    def d0(self) -> Array:
        """The depth used for the size effect, in mm: d, but at least 100."""
        return self.step("d_0", np.maximum(self.d, 100), "mm", "Depth for size effect", NOTATION)

    @cached_property
    def has_span(self) -> Mask:
        """Rows that give a shear span, as a, a_d, or span with support."""
        given = self.beams.given
        return given("a", "a_d") | (given("span") & given("support"))

    @cached_property
    def has_actions(self) -> Mask:
        """Rows that give both M_Ed and V_Ed."""
        return self.beams.given("M_Ed") & self.beams.given("V_Ed")

    @cached_property
    def moment_over_shear(self) -> Array:
        """|M_Ed/V_Ed| at the section, in mm: infinite without shear, NaN where either is blank."""
        moment = np.abs(self.beams["M_Ed"])
        return np.where(self.has_actions & (moment == 0), 0, moment / np.abs(self.beams["V_Ed"]))

    @cached_property
    def a_from_span(self) -> Array:
        """Shear span under a distributed load, in mm: a share of `span` set by `support`."""
        share = self.beams.full(np.nan)
        for support, value in SPAN_SHARE.items():
            share[self.beams.chose("support", support)] = value
        return share * self.beams["span"]

    @cached_property
    def a_given(self) -> Array:
        """The shear span in mm that the row gives as a, a_d or span; NaN where it gives none."""

        def derived() -> Array:
            a = self.beams["a_d"] * self.d
            if self.beams.any("span"):
                a = np.where(self.beams.given("a_d"), a, self.a_from_span)
            return self.step(Symbol.a, a, source=NOTATION)

        return self._kept(Symbol.a, self.beams.get("a", derived))

    @cached_property
    def non_slender(self) -> Mask:
        """Beams whose given shear span is shorter than 2.5 d. Slabs never count."""
        short = self.a_given / self.d < SLENDER - TOLERANCE
        return np.asarray(short) & ~self.beams.given("c1")

    @cached_property
    def a_assumed(self) -> Array:
        """A shear span on the safe side, in mm, for a row that gives only V_Ed and M_Ed."""
        shortest, longest = ASSUMED_SPAN
        a = np.clip(self.moment_over_shear, shortest * self.d, longest * self.d)
        return self.step(Symbol.a, a, "mm", "Shear span, assumed from M_Ed and V_Ed", "safe side")

    @cached_property
    def a(self) -> Array:
        """The shear span M_max/V_max of the region, in mm: as given, else assumed, else NaN."""
        assumed = ~self.has_span & self.has_actions
        if not assumed.any():
            return self.a_given
        self.note(Note.SHEAR_SPAN_ASSUMED, assumed)
        return self._kept(Symbol.a, np.where(self.has_span, self.a_given, self.a_assumed))

    @cached_property
    def a_d(self) -> Array:
        """Slenderness: the shear span over the effective depth."""
        return self.a / self.d

    @property
    def web_steel_ratio(self) -> Array:
        """The longitudinal steel as a share of the web: (A_s + A_p)/(b_w d)."""
        return (self.As + self.Ap) / (self.bw * self.d)

    @cached_property
    def Asw_s(self) -> Array:
        """Area of the stirrups per length after corrosion, in mm²/mm; 0 where there are none."""
        beams = self.beams
        built = beams.get("Asw_s", 0)
        if beams.any("rho_w"):
            by_ratio = beams["rho_w"] * self.bw_built
            if beams.any("Asw_s"):  # the ratio may have been rounded up
                by_ratio = np.where(beams["Asw_s"] < by_ratio, beams["Asw_s"], by_ratio)
            built = np.where(beams.given("rho_w"), by_ratio, built)
        built = np.where(beams.given("Asw") & beams.given("s"), beams["Asw"] / beams["s"], built)
        left = built * (1 - beams.get("loss_Asw", 0))
        left = self.step("a_w", left, "mm²/mm", "Stirrup area per length")
        if not beams.any("Asw_crossed"):
            return left
        return np.where(beams.given("Asw_crossed"), self._mean_stirrups(), left)

    def _mean_stirrups(self) -> Array:
        """A_sw/s over the crack, in mm²/mm, for a station of a member near a change of stirrups."""
        ends = "half a crack from the station, or a nearer support or point load"
        area, start, end = (
            self.worked_out(name, Label(symbol, unit, title, source))
            for name, symbol, unit, title, source in (
                ("Asw_crossed", "A_sw,cr", "mm²", "Stirrups that the crack crosses", CROSSED),
                ("crack_from", "x_from", "mm", "Start of the crack", ends),
                ("crack_to", "x_to", "mm", "End of the crack", ends),
            )
        )
        title = "Mean of the stirrups that the crack crosses"
        return self.step("a_w,m", area / (end - start), "mm²/mm", title, "--average-stirrups")

    @cached_property
    def q_ext(self) -> Array:
        """Design force of the external strips per length of beam, in N/mm; 0 without strips."""
        beams = self.beams
        if not beams.any("Asw_ext"):
            return beams.full(0)
        force = beams["Asw_ext"] / beams["s_ext"] * beams["f_ext"] / self.gamma_s
        force = self.step("q_ext", force, "N/mm", "Force of the external strips per length")
        return np.where(beams.given("Asw_ext"), force, 0)

    @cached_property
    def q_w(self) -> Array:
        """Design force (A_sw/s) f_ywd of the stirrups and any external strips, in N/mm."""
        return self.q_stirrups + self.q_ext if self.has(Feature.STRENGTHENED) else self.q_stirrups

    @cached_property
    def sin_alpha(self) -> Array:
        """Sine of the stirrups' angle to the beam axis; 1 for vertical stirrups."""
        if not self.has(Feature.INCLINED):
            return self.beams.full(1)
        return np.sin(np.radians(self.beams["alpha"]))

    @cached_property
    def cot_alpha(self) -> Array:
        """Cotangent of the stirrups' angle to the beam axis; 0 for vertical stirrups."""
        if not self.has(Feature.INCLINED):
            return self.beams.full(0)
        return 1 / np.tan(np.radians(self.beams["alpha"]))

    @cached_property
    def has_bent_bars(self) -> Mask:
        """Rows that give bent-up bars an area, a spacing or an angle, and a strength.

        A column Asb alone is not enough: it may mean something else, such as the bottom bars.
        """
        beams = self.beams
        if not beams.any("Asb"):
            return beams.given("Asb")
        placed = beams.given("s_bent", "alpha_bent") & ~beams.given("c1")
        return beams.given("Asb") & placed & beams.given("fy_bent", "fy")

    @cached_property
    def Asb(self) -> Array:
        """Area of one plane of bent-up bars after corrosion, in mm².

        They lose the larger of the shares that the tension bars and the stirrups lose.
        """
        beams = self.beams
        if not beams.any("loss_As", "loss_Asw"):
            return beams["Asb"]
        left = beams["Asb"] * (1 - np.maximum(beams.get("loss_As", 0), beams.get("loss_Asw", 0)))
        return self.step("A_sb,cor", left, "mm²", "Bent-up bars left after corrosion")

    @cached_property
    def fyb(self) -> Array:
        """Yield strength of the bent-up bars in MPa; that of the tension bars where it is blank."""
        self.note(Note.BENT_BARS_ASSUMED, ~self.beams.given("fy_bent"))
        return self.beams.get("fy_bent", lambda: self.beams["fy"])

    @cached_property
    def fybd(self) -> Array:
        """Design stress of the bent-up bars, in MPa."""
        return self.fyb / self.gamma_s

    @cached_property
    def alpha_bent(self) -> Array:
        """Angle of the bent-up bars to the beam axis, in radians; 45° where it is blank."""
        return np.radians(self.default("alpha_bent", 45, Note.BENT_BARS_ASSUMED))

    @cached_property
    def q_bent(self) -> Array:
        """Design force of a series of bent-up bars per length, in N/mm; 0 for a single group."""
        force = self.Asb / self.beams["s_bent"] * self.fybd
        force = self.step("q_b", force, "N/mm", "Force of the bent-up bars per length")
        return np.where(self.beams.given("s_bent"), force, 0)

    def bent_truss(self, cot_theta: Array) -> Array:
        """Shear in the bent-up bars per height of a crack inclined at θ, in N/mm."""
        return self.q_bent * (np.sin(self.alpha_bent) * cot_theta + np.cos(self.alpha_bent))

    @cached_property
    def alpha_ext(self) -> Array | None:
        """Angle of the external strips in radians; None unless some row gives alpha_ext."""
        if not (self.has(Feature.STRENGTHENED) and self.beams.any("alpha_ext")):
            return None
        return np.radians(self.beams.get("alpha_ext", lambda: self.beams.get("alpha", 90)))

    @cached_property
    def q_stirrups(self) -> Array:
        """Design force (A_sw/s) f_ywd of the stirrups alone, in N/mm; 0 without stirrups."""
        return self.Asw_s * self.fywd if self.has(Feature.STIRRUPS) else self.beams.full(0)

    @cached_property
    def cot_alpha_struts(self) -> Array:
        """cot α for the crushing of the struts: that of the steepest web reinforcement."""
        if self.has(Feature.BENT):
            return self.beams.full(0)
        if self.alpha_ext is None:
            return self.cot_alpha
        return np.minimum(self.cot_alpha, 1 / np.tan(self.alpha_ext))

    @cached_property
    def n(self) -> Array:
        """α_e ρ_l,b: the stiffness of the bars and bonded tendons over that of the concrete."""
        n = (self.Es * self.As + self.Ep * self.Ap) / (self.Ec * self.b * self.d)
        return self.step("n", n, "", "Modular ratio times steel ratio", f"{PAPER}, Eq. 8a")
