"""The words of the results: notes, mechanisms and --detail columns. Models add their own."""

# ruff: noqa: E501

from collections.abc import Collection, Iterable

from shearcli.models.guarding import Cap, Guard
from shearcli.models.guards import GUARDS
from shearcli.models.model import Detail, Model

NOTES = {
    # assumptions
    "aggregate-assumed": "dg is blank and was taken as 16 mm.",
    "fibres-assumed": "A blank fibre_type was taken as hooked, or a blank f_fibre as 1100 MPa.",
    "full-transfer-assumed": "alpha_l is blank and was taken as 1, which is unsafe near the end of a pretensioned beam.",
    "fyh-assumed": "fyh is blank and was taken as fyw.",
    "interior-assumed": "position is blank and the column was taken as interior.",
    "gross-shear": "V_p is given, so V_Ed was taken as the gross shear and V_p was taken off it. Leave V_p out if V_Ed is already net.",
    "shear-span-assumed": "No shear span is given, so |M_Ed/V_Ed| was used, and at least 8 d. That is on the safe side: give a, or span and support, for a higher V_Rd.",
    "slender-assumed": "No shear span is given, so the beam was taken as slender.",
    "square-assumed": "column_shape and c2 are blank and the column was taken as square.",
    "strength-converted": "The strength that the basis uses is blank and was found from f_cm = f_ck + 8 MPa.",
    "strength-capped": "The concrete strength is above the model's limit, and the limit was used.",
    # dispatch
    "level-changed": "The row needs LoA II, and was assessed there.",
    "levels-limited": "The row lacks data for the higher levels, so none of them confirms this result.",
    "fibres-ignored": "The model cannot count these fibres and leaves them out.",
    "strengthening-ignored": "The model cannot count the external strengthening and leaves it out.",
    # findings
    "uncracked-in-bending": "The shear span is still uncracked in bending at V_Rd.",
    "cracked-in-bending": "The shear span cracks in bending below V_Rd, or there is axial tension, so it was taken as cracked.",
    "nearly-cracked": "M is above 0.9 M_cr. Once cracked, the section may resist far less.",
    "no-compression-chord": "Axial tension leaves no compression chord; only the minimum remains.",
    "flexure-first": "The section fails in bending at a lower shear, V_flexure, if the peak moment acts on it.",
    "bending-fails": "The moment exceeds M_Rd: M_Ed, or V_Ed times a in a short span. The row fails, unless --shear-only is given.",
    "load-near-support": "The row gains from arch action. All the shear was taken to come from a load on top of the beam, at a from a direct support, with the bars fully anchored there.",
    # cautions
    "arch-unconfirmed": "The short shear span may be only the section's M/V, which would give an arch that is not there. Give span and support, or point_load = yes. Until then shear check does not pass the row.",
    "few-stirrups": "The shear reinforcement is below the minimum: 0.08 √f_ck/f_yk, or that of the code in use.",
    "bond-not-checked": "Slip of the FRP tendons was not checked. LoA II does so given tendon_perimeter, tau_bond and overhang.",
    "check-spalling": "The stirrups have lost over 10 % and spalling is blank. Inspect the cover, and give spalling (0 for none).",
    "flexure-not-checked": "Bending was not checked: it needs fy for steel bars, and fp and dp for tendons. FRP fails in bending without warning.",
    "no-cycles": "V_min is given without cycles, so fatigue was not checked.",
    "outside-tests": "The depth, strength, steel ratio or a/d lies outside the laboratory tests.",
    "small-load": "V_Ed is below 0.5 % of V_Rd. Check that it is not in MN.",
    "small-loss": "A section loss is below 1 %. Check that it is not a fraction.",
    "tension-not-checked": "Without fy or fp, the bars and tendons were not checked for the axial tension.",
    "uncalibrated": "The model has no calibrated partial factors; its design value is indicative.",
    "weak-evidence": "Few or no tests support the model for this kind of beam.",
    "wide-spacing": "Stirrups are spaced wider than 0.85 d, the reach of the critical crack.",
    # design
    "below-minimum": "The stirrups that are there carry V_Ed but are fewer than the minimum of EN 1992-1-1, 9.2.2.",
    "minimum-governs": "The minimum ratio or the largest spacing, not V_Ed, sets the stirrups proposed.",
    "no-stirrups-proposed": "The beam passes as it is. No stirrups are proposed, because fyw is blank or no usual ones pass in this model.",
    "sound-stirrups": "The stirrups required and proposed are sound steel: clear loss_Asw when assessing them.",
    # reliability
    "corrosion-scatter": "The papers give no scatter for corroded beams. That of sound beams was used, widened above 10 % stirrup loss.",
    "loads-added": "V_G and V_Q have opposite signs and were added by magnitude.",
    "resistance-side": "With V_Ed alone, β comes from the resistance side with α_R = 0.8.",
    "sampled": "FORM did not converge, or sampling disagreed with it, and β comes from importance sampling.",
    # input
    "short-row": "The line has fewer cells than the header, and the rest were taken as blank.",
    "doubtful-cell": "One of the row's cells may have been misread, or contradicts another. shear inspect says which.",
    "unread-column": "The row has a value that could matter in a column that was not read.",
}

MECHANISMS = {
    "compression-chord": "The uncracked concrete above the critical crack fails.",
    "concrete-minimum": "The lower bound from stresses across the crack sets the resistance.",
    "chord-and-stirrups": "The compression chord fails with the stirrups at their limit.",
    "arch-action": "The direct strut of a short span fails.",
    "fibre-bridging": "The chord fails together with the fibres across the crack.",
    "strut-crushing": "The web crushes; more stirrups do not help.",
    "web-shear-cracking": "The web of a prestressed beam without stirrups cracks.",
    "flexural-cracking": "The section cracks in bending, and then resists less than this.",
    "tendon-bond": "FRP tendons slip, and the prestress falls.",
    "fatigue": "Repeated load lowers the static resistance.",
    "stirrup-yield": "The stirrups of a truss or stress field yield.",
    "sliding": "The compression zone slides along the critical crack.",
    "punching": "The column punches through the slab.",
    "flexure": "Bending limits the load before shear does.",
}

DETAILS = (
    Detail("f_ct", "f_ct", "MPa", "Tensile strength of the concrete"),
    Detail("E_cm", "E_cm", "MPa", "Modulus of the concrete"),
    Detail("f_cd", "f_cd", "MPa", "Design strength of the concrete"),
    Detail("f_ywd", "f_ywd", "MPa", "Design stress of the stirrups"),
    Detail("d", "d_eff", "mm", "Effective depth of bars and tendons together"),
    Detail("a", "a_used", "mm", "Shear span"),
    Detail("σ_cp", "sigma_cp", "MPa", "Mean compressive stress"),
    Detail("ξ", "x_d", "", "Relative depth of the neutral axis"),
    Detail("x", "x", "mm", "Depth of the neutral axis"),
    Detail("ζ", "zeta", "", "Size and slenderness factor"),
    Detail("ζ′", "zeta_prime", "", "Size factor of LoA 0 and I"),
    Detail("b_v,eff", "b_v_eff", "mm", "Effective width for shear"),
    Detail("cotθ", "cot_theta", "", "Inclination of the crack or the struts"),
    Detail("k_ad", "k_ad", "", "Gain from arch action"),
    Detail("K_T", "K_T", "", "Effect of flanges"),
    Detail("K_p", "K_p", "", "Effect of prestress"),
    Detail("r", "fibre_ratio", "", "Residual stress of the fibres over f_ct"),
    Detail("V_cu,min", "V_cu_min", "kN", "Least concrete contribution"),
    Detail("V_cr,web", "V_web_cracking", "kN", "Shear that cracks an uncracked web"),
    Detail("M_cr", "M_cr", "kNm", "Cracking moment"),
    Detail("P_red", "P_reduced", "kN", "Prestress that the bond can hold"),
    Detail("l_av", "l_av", "mm", "Available bond length"),
    Detail("l_req", "l_req", "mm", "Required bond length"),
    Detail("V_ref", "V_static", "kN", "Static resistance of a fatigue row"),
    Detail("V_chord", "V_chord", "kN", "Share of the compression chord, or of all the concrete"),
    Detail("V_web", "V_web", "kN", "Share carried across the crack"),
    Detail("V_dowel", "V_dowel", "kN", "Share of dowel action"),
    Detail("V_stirrups", "V_stirrups", "kN", "Share of the web reinforcement"),
    Detail("V_fibres", "V_fibres", "kN", "Share of the fibres"),
)


def guards(models: Iterable[Model]) -> list[Guard | Cap]:
    """Those of every beam model, then the models' own."""
    own = [guard for model in models for guard in model.guards]
    return list({guard.note: guard for guard in (*GUARDS, *own)}.values())


def notes(models: Collection[Model]) -> dict[str, str]:
    guarded = {guard.note: f"Guard: {guard.reason}" for guard in guards(models)}
    return NOTES | guarded | {code: text for model in models for code, text in model.notes.items()}


def mechanisms(models: Iterable[Model]) -> dict[str, str]:
    return MECHANISMS | {code: text for m in models for code, text in m.mechanisms.items()}


def details(models: Iterable[Model]) -> list[Detail]:
    found = [*DETAILS, *(detail for model in models for detail in model.details)]
    return list({detail.column: detail for detail in found}.values())
