"""The mechanisms that can govern a resistance."""

# ruff: noqa: E501
# fmt: off

from shearcli.beams.vocabulary import Term


class Mechanism(Term):
    COMPRESSION_CHORD = "compression-chord", "The uncracked concrete above the critical crack fails."
    CONCRETE_MINIMUM = "concrete-minimum", "The lower bound from stresses across the crack sets the resistance."
    CHORD_AND_STIRRUPS = "chord-and-stirrups", "The compression chord fails with the stirrups at their limit."
    ARCH_ACTION = "arch-action", "The direct strut of a short span fails."
    FIBRE_BRIDGING = "fibre-bridging", "The chord fails together with the fibres across the crack."
    STRUT_CRUSHING = "strut-crushing", "The web crushes; more stirrups do not help."
    WEB_SHEAR_CRACKING = "web-shear-cracking", "The web of a prestressed beam without stirrups cracks."
    FLEXURAL_CRACKING = "flexural-cracking", "The section cracks in bending, and then resists less than this."
    TENDON_BOND = "tendon-bond", "FRP tendons slip, and the prestress falls."
    FATIGUE = "fatigue", "Repeated load lowers the static resistance."
    STIRRUP_YIELD = "stirrup-yield", "The stirrups of a truss or stress field yield."
    SLIDING = "sliding", "The compression zone slides along the critical crack."
    PUNCHING = "punching", "The column punches through the slab."
    FLEXURE = "flexure", "Bending limits the load before shear does."
    DIAGONAL_TENSION = "diagonal-tension", "The code's resistance without shear reinforcement is reached."
    YIELD_AND_CRUSHING = "yield-and-crushing", "The stirrups of a truss yield as its struts crush."
    CONCRETE_AND_STIRRUPS = "concrete-and-stirrups", "The code's concrete and steel contributions are reached together."
    PUNCHING_REINFORCED = "punching-reinforced", "The slab punches through its shear reinforcement."
    PUNCHING_LIMIT = "punching-limit", "The slab reaches k_max times its resistance without reinforcement."
    PUNCHING_OUTSIDE = "punching-outside", "The slab punches outside its shear reinforcement."
    CHORD_CRUSHING = "chord-crushing", "The concrete above the critical crack crushes before it slides."
