"""Steel fibre concrete without stirrups: Table 8 of Cladera et al. 2026."""

from shearcli.beams import Extension, Mechanism, Member, Note, Symbol
from shearcli.beams.materials import PAPER
from shearcli.models.guarding import Cap
from shearcli.models.loa.chord import Chord, eq, total
from shearcli.models.model import Resistance

DEEPEST_SOUND = 900  # mm; the fibre term has no size effect
FIBRES_ON_WEB = Cap(
    "fibres-on-web", "The fibres act on the web alone: those of the flange cross no crack."
)


def fibre_concrete(m: Member) -> Resistance:
    """The resistance of the compression chord plus the fibres that bridge the crack, Eq. 43."""
    c, r = Chord(m), m.fibre_ratio
    m.extend(Extension.SFRC)
    why = "tests of fibre concrete this deep go down to 0.75"
    m.note(Note.WEAK_EVIDENCE, m.d >= DEEPEST_SOUND, why)
    width = FIBRES_ON_WEB(m, c.width, m.bw)
    chord = c.zeta * c.xi * c.k_ad * (0.84 - 0.10 * r) * m.fct / m.gamma_v * c.width * m.d
    chord = m.step("V_c", chord, "N", "Shear in the compression chord", eq(43))
    fibres = (0.08 + 1.10 * r) * m.fct / m.gamma_v * width * m.d
    fibres = m.step("V_cf", fibres, "N", "Shear bridged by the fibres", eq(43))
    m.share(Symbol.V_chord, chord, "Carried by the compression chord")
    m.share(Symbol.V_fibres, fibres, "Carried by the fibres")
    V_cu = m.step(Symbol.V_cu, chord + fibres, source=eq(43))
    return total(m, V_cu, None, c.crushing, f"{PAPER}, Table 8", (Mechanism.FIBRE_BRIDGING, True))
