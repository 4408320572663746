"""Earlier editions of the mechanical model, for assessments that were made with them."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from shearcli.beams import Array, Feature, Member, Note, Symbol
from shearcli.beams.basis import MATERIAL_FACTORS
from shearcli.beams.member import TOLERANCE
from shearcli.models.guards import GAINS_NOT_COMBINED
from shearcli.models.loa import uncracked
from shearcli.models.loa.chord import CHORD_CRACK, Chord, crack_inclination, size_factor
from shearcli.models.loa.level_2 import chord_and_stirrups
from shearcli.models.loa.level_3 import MultiAction
from shearcli.models.loa.levels import (
    EVERY_LEVEL,
    check_chord,
    check_multi_action,
    record_extensions,
)
from shearcli.models.model import Model, Resistance
from shearcli.models.support import crack_distance

PAPER_2019 = "Cladera et al. 2019"
PAPER_2015 = "Cladera et al. 2015"
SHORTEST_MASM = 2.4  # a/d, as in its test database


class EarlyMember(Member):
    """A beam with the concrete of the earlier editions, which counts up to 60 MPa."""

    f_limit = 60.0
    materials_source = f"{PAPER_2015}, section 2"

    def fct_formula(self) -> Array:
        """Mean tensile strength in MPa, at most 4.6."""
        fct: Array = 0.3 * np.cbrt(self.f) ** 2
        return np.minimum(fct, 4.60)

    def Ec_formula(self) -> Array:
        """Secant modulus in MPa, at most 39 000."""
        return np.minimum(22000 * (self.fcm / 10) ** 0.3, 39000)


def _size_factor_2016(m: Member) -> Array:
    """The size factor ζ: Eq. 11 of 2019, whose "<" means not less than."""
    zeta = np.maximum(size_factor(m), 0.45)
    return m.step(Symbol.zeta, zeta, source=f"{PAPER_2019}, Eq. 11")


class Chord2016(Chord):
    """The compression chord of the 2016 edition, with 80 % of the depth that prestress adds."""

    gain_factor = 0.8

    def cite(self, number: int | str) -> str:
        """The equation of the 2019 paper that matches this number in the 2026 paper."""
        in_2019 = {4: 8, 14: 7, 15: 9, 16: 10, "18c": 15, 30: 7, 31: 17}
        return f"{PAPER_2019}, Eq. {in_2019[number]}"

    @cached_property
    def zeta(self) -> Array:
        """The size and slenderness factor ζ, at least 0.45."""
        return _size_factor_2016(self.m)


def _cccm(m: Member) -> Resistance:
    c, strength = Chord2016(m), np.cbrt(m.fcd) ** 2
    # Eq. 17 prints f_cm and b for f_cd and b_v,eff.
    chord = 0.3 * c.zeta * c.xi * c.k_ad * strength * c.width * m.d
    source = f"{PAPER_2019}, Eq. {17 if c.short else 9}"
    chord = m.step("V_c", chord, "N", "Shear in the compression chord", source)
    least = 0.25 * (c.zeta * np.minimum(c.xi, 0.2) + 20 / m.d0) * strength * m.bw * m.d
    least = m.step(Symbol.V_cu_min, least, source=c.cite(15))
    return chord_and_stirrups(c, chord, least)


class _EarlyMasm(MultiAction):
    """What the MASM editions share: γ_c where the 2026 edition has γ_v."""

    @property
    def gamma(self) -> Array:
        """The partial factor on the concrete's share, γ_c."""
        return self.m.gamma_c


class Masm2016(_EarlyMasm):
    """The Multi-Action Shear Model in its 2016 edition."""

    def cite(self, number: int | str) -> str:
        """The matching equation of the 2019 paper where one is listed, else that of 2026."""
        in_2019 = {1: 1, 2: 1, 4: 2, 5: 3}
        return f"{PAPER_2019}, Eq. {in_2019[number]}" if number in in_2019 else super().cite(number)

    @cached_property
    def zeta(self) -> Array:
        """The size and slenderness factor ζ, at least 0.45."""
        return _size_factor_2016(self.m)

    @cached_property
    def K_T(self) -> Array:
        """1: this edition has no effect of flanges on the cracking moment."""
        return self.m.beams.full(1)


class Masm2015(_EarlyMasm):
    """The Multi-Action Shear Model in its 2015 edition."""

    prestress_factor = 0.24

    def cite(self, number: int | str) -> str:
        """The equation of the 2015 paper that matches this number in the 2026 paper."""
        return f"{PAPER_2015}, Eq. { {1: 1, 2: 1, 4: 6, 5: 4, 13: 13, '18c': 8}[number] }"

    @cached_property
    def zeta(self) -> Array:
        """The size factor ζ, which falls with the length of the shear span to 0.65."""
        zeta = np.maximum(1.2 - 0.2 * self.m.a / 1000, 0.65)
        return self.m.step(Symbol.zeta, zeta, "", "Size factor", f"{PAPER_2015}, section 2")


class Masm2015Simplified(Masm2015):
    """The 2015 edition with the concrete's three actions joined in one equation."""

    def concrete(self) -> Array:
        """The concrete's share V_cu in N, Eq. 14 of 2015."""
        m = self.m
        stress = 0.30 * np.cbrt(m.f) ** 2 / m.gamma_c
        if self.V_su is not None:
            stress = stress + 0.5 * (1 + m.b / m.bw) * self.V_su / (m.b * m.d)
        V_cu = self.zeta * self.xi * self.K_p * stress * self.width * m.d
        V_cu = m.step(Symbol.V_cu, V_cu, source=f"{PAPER_2015}, Eq. 14")
        m.share(Symbol.V_chord, V_cu, "Carried by the concrete")
        return V_cu


def _edition(
    cracked: Callable[[Member], Resistance], *, arch: bool
) -> Callable[[Member], Resistance]:
    def resist(m: Member) -> Resistance:
        record_extensions(m, arch=arch)
        m.note(Note.BOND_NOT_CHECKED, m.frp_tendons & m.bonded & m.has(Feature.PRESTRESS))
        result = cracked(m)
        if uncracked.applies(m) or uncracked.limits_only(m):
            # These papers give no equation for an uncracked web, so its cracking only ever limits.
            return uncracked.with_web_limit(m, result, m.gamma_c)
        if m.has(Feature.STIRRUPS, Feature.STRENGTHENED):
            return uncracked.with_few_stirrups(m, result, m.gamma_c)
        return result

    return resist


def _check_masm(m: Member) -> None:
    check_multi_action(m)
    reason = "the MASM editions cover slender beams, with a/d from 2.4"
    m.refuse(m.a_given / m.d < SHORTEST_MASM - TOLERANCE, reason, Feature.NON_SLENDER)


def _masm(name: str, title: str, source: str, edition: type[MultiAction]) -> Model:
    return Model(
        name,
        title,
        source,
        "Steel-reinforced or prestressed beams with a/d from 2.4",
        "bw, d, fck, As, a",
        EVERY_LEVEL | {Feature.NON_SLENDER},
        _check_masm,
        _edition(lambda m: edition(m).resistance(), arch=False),
        EarlyMember,
        control=crack_distance,
        crack=crack_inclination,
        crack_rule=CHORD_CRACK,
        factors=MATERIAL_FACTORS,
    )


MODELS = (
    Model(
        "cccm-2016",
        "Compression Chord Capacity Model, 2016 edition",
        f"{PAPER_2019}, Table 2 and section 3",
        "Slender and short beams; prestress, axial force, FRP",
        "bw, d, fck, As, a",
        EVERY_LEVEL | {Feature.NON_SLENDER, Feature.TENSION, Feature.FRP, Feature.SFRC},
        check_chord,
        _edition(_cccm, arch=True),
        EarlyMember,
        control=crack_distance,
        crack=crack_inclination,
        crack_rule=CHORD_CRACK,
        guards=(GAINS_NOT_COMBINED,),
        factors=MATERIAL_FACTORS,
    ),
    _masm(
        "masm-2016", "Multi-Action Shear Model, 2016 edition", f"{PAPER_2019}, Table 1", Masm2016
    ),
    _masm(
        "masm-2015", "Multi-Action Shear Model, 2015 edition", f"{PAPER_2015}, Table 1", Masm2015
    ),
    _masm(
        "masm-2015-simplified",
        "The 2015 edition in one equation",
        f"{PAPER_2015}, Eq. 14",
        Masm2015Simplified,
    ),
)
