"""The larger of LoA II and the Eurocode truss: section 7 of Cladera et al. 2026."""

from dataclasses import replace
from typing import Any

import numpy as np

from shearcli.beams import Array, Feature, Member, Note, Symbol
from shearcli.beams.materials import PAPER
from shearcli.beams.table import INTERNAL_UNIT
from shearcli.models.codes.common import higher
from shearcli.models.codes.ec2_2004 import CODE, Member2004, detailing, plain_truss
from shearcli.models.loa import levels
from shearcli.models.model import Resistance
from shearcli.models.support import code_distance, crack_distance

LEVEL_2 = next(model for model in levels.MODELS if model.name == "loa-2")
# Symbols that both models use, with different values.
_SHARED = ("f", Symbol.f_cd, Symbol.f_ct, Symbol.alpha_cw, Symbol.cot_theta, Symbol.V_Rd_max, "ν_1")


class _EurocodeMember(Member2004):
    """The beam under EN 1992-1-1:2004, for a sheet that also shows the steps of LoA II."""

    def step(
        self, symbol: str, value: Array, unit: str = "", title: str = "", *args: Any, **kwargs: Any
    ) -> Array:
        """Names a value, and adds EN to a symbol that LoA II uses too."""
        if symbol in (*_SHARED, Symbol.V_bent):
            if isinstance(symbol, Symbol) and not title:
                unit, title = INTERNAL_UNIT.get(symbol.unit, symbol.unit), symbol.meaning
            symbol = f"{symbol}{',' if '_' in symbol else '_'}EN"
        return super().step(symbol, value, unit, title, *args, **kwargs)


def _resist(m: Member) -> Resistance:
    chord = LEVEL_2.resist(m)
    if not m.has(Feature.STIRRUPS) or m.has(Feature.NON_SLENDER, Feature.FRP):
        m.note(Note.LOA_2_GOVERNS)
        return chord
    eurocode = _EurocodeMember(m.beams, m.basis, m.features)
    truss = plain_truss(eurocode)
    allowed = ~np.asarray(eurocode.few_stirrups)
    V_II = m.step("V_II", chord.V_Rd, "N", "Resistance at LoA II", chord.source)
    wins = allowed & np.asarray(truss.V_Rd > V_II)
    m.note(Note.TRUSS_GOVERNS, wins)
    m.note(Note.LOA_2_GOVERNS, ~wins)
    eurocode.note_detailing("", truss, V_II)
    for flag, rows in eurocode.outcome.of_kind("note"):
        m.outcome.flag(flag, rows & wins)
    for share in (Symbol.V_chord, Symbol.V_stirrups) if m.explaining else ():
        carried = truss.V_Rd if share is Symbol.V_stirrups else 0
        m.outcome.values[share] = np.where(wins, np.asarray(carried), m.outcome[share])

    def part(of_truss: Array | None, of_chord: Array | None) -> Array:
        assert of_chord is not None
        return np.where(wins, np.nan if of_truss is None else of_truss, of_chord)

    both = higher(replace(chord, V_Rd=V_II), replace(truss, V_Rd=np.where(allowed, truss.V_Rd, 0)))
    V_cu, V_su = part(None, chord.V_cu), part(truss.V_su, chord.V_su)
    V_max = part(truss.V_Rd_max, chord.V_Rd_max)
    return replace(both, V_cu=V_cu, V_su=V_su, V_Rd_max=V_max, source=f"{PAPER}, section 7")


MODELS = (
    replace(
        LEVEL_2,
        name="loa-2-or-truss",
        title="The larger of level II and the Eurocode truss",
        source=f"{PAPER}, section 7; {CODE}, 6.2.3",
        scope="As loa-2; the truss counts in slender beams with at least the minimum of stirrups",
        resist=_resist,
        control=lambda m: np.minimum(crack_distance(m), code_distance(m)),
        detailing=detailing,
        takes_annex=True,
    ),
)
