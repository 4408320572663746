"""Steel fibre concrete without stirrups: Table 8 of Cladera et al. 2026."""

from shearcli.beams import Member
from shearcli.beams.materials import PAPER
from shearcli.models.guarding import Cap
from shearcli.models.loa.chord import Chord, eq, total
from shearcli.models.model import Resistance

DEEPEST_SOUND = 900  # mm; the fibre term has no size effect
FIBRES_ON_WEB = Cap(
    "fibres-on-web", "The fibres act on the web alone: those of the flange cross no crack."
)


def fibre_concrete(m: Member) -> Resistance:
    c, r = Chord(m), m.fibre_ratio
    m.extend("sfrc")
    m.note(
        "weak-evidence", m.d >= DEEPEST_SOUND, "tests of fibre concrete this deep go down to 0.75"
    )
    width = FIBRES_ON_WEB(m, c.width, m.bw)
    chord = c.zeta * c.xi * c.k_ad * (0.84 - 0.10 * r) * m.fct / m.gamma_v * c.width * m.d
    chord = m.step("V_c", chord, "N", "Shear in the compression chord", eq(43))
    fibres = (0.08 + 1.10 * r) * m.fct / m.gamma_v * width * m.d
    fibres = m.step("V_cf", fibres, "N", "Shear bridged by the fibres", eq(43))
    m.share("chord", chord, "Carried by the compression chord")
    m.share("fibres", fibres, "Carried by the fibres")
    V_cu = m.step("V_cu", chord + fibres, "N", "Concrete contribution", eq(43))
    return total(m, V_cu, None, c.crushing, f"{PAPER}, Table 8", ("fibre-bridging", True))
