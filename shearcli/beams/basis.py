"""The basis of a run: strengths, partial factors, and the switches that models read."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from shearcli.beams.annex import Annex

# γ_v, γ_c, γ_s from EN 1992-1-1:2023, Table 4.3; γ_frp is this product's choice.
FACTORS = {
    "persistent": (1.4, 1.5, 1.15, 1.5),
    "accidental": (1.15, 1.2, 1.0, 1.1),
    "mean": (1.0, 1.0, 1.0, 1.0),
}
PARTIAL_FACTORS = ("gamma_v", "gamma_c", "gamma_s", "gamma_frp")
MATERIAL_FACTORS = PARTIAL_FACTORS[1:]  # for a model with no factor of its own on shear
GAMMA_V_CAVEAT = (
    "γ_v = 1.4 is borrowed from EN 1992-1-1:2023 and is not calibrated for the mechanical models "
    "(Cladera et al. 2026, section 7)."
)


@dataclass(frozen=True)
class Basis:
    """The strengths, partial factors and switches with which a run assesses its beams."""

    design: bool = True
    gamma_v: float = FACTORS["persistent"][0]
    gamma_c: float = FACTORS["persistent"][1]
    gamma_s: float = FACTORS["persistent"][2]
    gamma_frp: float = FACTORS["persistent"][3]
    accidental: bool = False
    fatigue: str = "fracture"
    guards: bool = True
    input_guards: bool = True  # those of a plug-in model; off in a row's second run
    detail: bool = False  # keep every step's values
    other_checks: bool = True  # make the checks besides shear
    shear_only: bool = False  # leave the other checks out of the verdict
    compatibility_torsion: bool = False
    annex: Annex | None = None
    average_stirrups: bool = False  # along a member, over the crack's length

    def as_mean(self) -> "Basis":
        """The same basis with mean strengths and no partial factors."""
        return replace(self, design=False, gamma_v=1, gamma_c=1, gamma_s=1, gamma_frp=1)

    def as_recommended(self) -> "Basis":
        """The same basis with no annex, and with the factors that it has by default."""
        v, c, s, frp = FACTORS["persistent" if self.design else "mean"]
        factors = replace(self, gamma_v=v, gamma_c=c, gamma_s=s, gamma_frp=frp)
        return replace(factors, accidental=False, annex=None)

    def describe(self, used: Collection[str] = PARTIAL_FACTORS) -> str:
        """The basis in a few words, for headings, with those of its factors that are `used`."""
        factors = {name: getattr(self, name) for name in PARTIAL_FACTORS if name in used}
        listed = ", ".join(f"γ{name.removeprefix('gamma_')}={f:g}" for name, f in factors.items())
        if not self.design and set(factors.values()) <= {1}:
            text = "mean basis, no partial factors"
        else:
            listed = listed or "the code's own resistance factors"
            text = f"{'design' if self.design else 'mean'} basis, {listed}"
        text += "" if self.guards else ", guards off"
        text += f", annex {self.annex.name}" if self.annex else ""
        text += ", compatibility torsion" if self.compatibility_torsion else ""
        text += ", stirrups averaged" if self.average_stirrups else ""
        return f"{text}, shear only" if self.shear_only else text
