import numpy as np

from shearcli.models import Feature, Mechanism, Member, Model, Resistance, require_beam


def resist(m: Member) -> Resistance:
    stress = np.minimum(0.1 * np.sqrt(m.f), 0.7) / m.gamma_c
    stress = m.step("τ_Rd", stress, "MPa", "Allowed shear stress", "Company rule 4.1")
    return Resistance(stress * m.bw * m.d, [(Mechanism.CONCRETE_MINIMUM, True)])


MODEL = Model(
    name="company-rule",
    title="A nominal shear stress",
    source="Company rule 4.1",
    scope="Slender reinforced beams; stirrups are not counted",
    needs="bw, d, fck",
    covers=frozenset({Feature.STIRRUPS}),
    check=lambda m: require_beam(m, steel=False, span=False),
    resist=resist,
)
