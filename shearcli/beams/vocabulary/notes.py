"""The notes that a row can get. A guard declares its own note, with the guard."""

# ruff: noqa: E501
# fmt: off

from shearcli.beams.vocabulary import Term


class Note(Term):
    # assumptions
    AGGREGATE_ASSUMED = "aggregate-assumed", "dg is blank and was taken as 16 mm."
    FIBRES_ASSUMED = "fibres-assumed", "A blank fibre_type was taken as hooked, or a blank f_fibre as 1100 MPa."
    FULL_TRANSFER_ASSUMED = "full-transfer-assumed", "alpha_l is blank and was taken as 1, which is unsafe near the end of a pretensioned beam."
    FYH_ASSUMED = "fyh-assumed", "fyh is blank and was taken as fyw."
    INTERIOR_ASSUMED = "interior-assumed", "position is blank and the column was taken as interior."
    GROSS_SHEAR = "gross-shear", "V_p is given, so V_Ed was taken as the gross shear and V_p was taken off it. Leave V_p out if V_Ed is already net."
    SHEAR_SPAN_ASSUMED = "shear-span-assumed", "No shear span is given, so |M_Ed/V_Ed| was used, and at least 8 d. That is on the safe side: give a, or span and support, for a higher V_Rd."
    SLENDER_ASSUMED = "slender-assumed", "No shear span is given, so the beam was taken as slender."
    SQUARE_ASSUMED = "square-assumed", "column_shape and c2 are blank and the column was taken as square."
    STRENGTH_CONVERTED = "strength-converted", "The strength that the basis uses is blank and was found from f_cm = f_ck + 8 MPa."
    STRENGTH_CAPPED = "strength-capped", "The concrete strength is above the model's limit, and the limit was used."
    # dispatch
    LEVEL_CHANGED = "level-changed", "The row needs LoA II, and was assessed there."
    LEVELS_LIMITED = "levels-limited", "The row lacks data for the higher levels, so none of them confirms this result."
    FIBRES_IGNORED = "fibres-ignored", "The model cannot count these fibres and leaves them out."
    STRENGTHENING_IGNORED = "strengthening-ignored", "The model cannot count the external strengthening and leaves it out."
    # findings
    UNCRACKED_IN_BENDING = "uncracked-in-bending", "The shear span is still uncracked in bending at V_Rd."
    CRACKED_IN_BENDING = "cracked-in-bending", "The shear span cracks in bending below V_Rd, or there is axial tension, so it was taken as cracked."
    NEARLY_CRACKED = "nearly-cracked", "M is above 0.9 M_cr. Once cracked, the section may resist far less."
    NO_COMPRESSION_CHORD = "no-compression-chord", "Axial tension leaves no compression chord; only the minimum remains."
    FLEXURE_FIRST = "flexure-first", "The section fails in bending at a lower shear, V_flexure, if the peak moment acts on it."
    BENDING_FAILS = "bending-fails", "The moment exceeds M_Rd: M_Ed, or V_Ed times a in a short span. The row fails, unless --shear-only is given."
    LOAD_NEAR_SUPPORT = "load-near-support", "The row gains from arch action. All the shear was taken to come from a load on top of the beam, at a from a direct support, with the bars fully anchored there."
    # cautions
    ARCH_UNCONFIRMED = "arch-unconfirmed", "The short shear span may be only the section's M/V, which would give an arch that is not there. Give span and support, or point_load = yes. Until then shear check does not pass the row."
    FEW_STIRRUPS = "few-stirrups", "The shear reinforcement is below the minimum: 0.08 √f_ck/f_yk, or that of the code in use."
    BOND_NOT_CHECKED = "bond-not-checked", "Slip of the FRP tendons was not checked. LoA II does so given tendon_perimeter, tau_bond and overhang."
    CHECK_SPALLING = "check-spalling", "The stirrups have lost over 10 % and spalling is blank. Inspect the cover, and give spalling (0 for none)."
    FLEXURE_NOT_CHECKED = "flexure-not-checked", "Bending was not checked: it needs fy for steel bars, and fp and dp for tendons. FRP fails in bending without warning."
    NO_CYCLES = "no-cycles", "V_min is given without cycles, so fatigue was not checked."
    OUTSIDE_TESTS = "outside-tests", "The depth, strength, steel ratio or a/d lies outside the laboratory tests."
    SMALL_LOAD = "small-load", "V_Ed is below 0.5 % of V_Rd. Check that it is not in MN."
    SMALL_LOSS = "small-loss", "A section loss is below 1 %. Check that it is not a fraction."
    TENSION_NOT_CHECKED = "tension-not-checked", "Without fy or fp, the bars and tendons were not checked for the axial tension."
    UNCALIBRATED = "uncalibrated", "The model has no calibrated partial factors; its design value is indicative."
    WEAK_EVIDENCE = "weak-evidence", "Few or no tests support the model for this kind of beam."
    WIDE_SPACING = "wide-spacing", "Stirrups are spaced wider than 0.85 d, the reach of the critical crack."
    # design
    BELOW_MINIMUM = "below-minimum", "The stirrups that are there carry V_Ed but are fewer than the minimum of EN 1992-1-1, 9.2.2."
    MINIMUM_GOVERNS = "minimum-governs", "The minimum ratio or the largest spacing, not V_Ed, sets the stirrups proposed."
    NO_STIRRUPS_PROPOSED = "no-stirrups-proposed", "The beam passes as it is. No stirrups are proposed, because fyw is blank or no usual ones pass in this model."
    SOUND_STIRRUPS = "sound-stirrups", "The stirrups required and proposed are sound steel: clear loss_Asw when assessing them."
    # reliability
    CORROSION_SCATTER = "corrosion-scatter", "The papers give no scatter for corroded beams. That of sound beams was used, widened above 10 % stirrup loss."
    LOADS_ADDED = "loads-added", "V_G and V_Q have opposite signs and were added by magnitude."
    RESISTANCE_SIDE = "resistance-side", "With V_Ed alone, β comes from the resistance side with α_R = 0.8."
    SAMPLED = "sampled", "FORM did not converge, or sampling disagreed with it, and β comes from importance sampling."
    # input
    SHORT_ROW = "short-row", "The line has fewer cells than the header, and the rest were taken as blank."
    DOUBTFUL_CELL = "doubtful-cell", "One of the row's cells may have been misread, or contradicts another. shear inspect says which."
    UNREAD_COLUMN = "unread-column", "The row has a value that could matter in a column that was not read."
    # codes
    COMPRESSION_IGNORED = "compression-ignored", "The model cannot count this compression and leaves it out."
    MOMENT_FROM_SPAN = "moment-from-span", "M_Ed and V_Ed do not give M/V, which was taken as a − d, and at least a/2."
    SPACING_EXCEEDED = "spacing-exceeded", "The stirrups are spaced wider than the code allows."
    TENDON_RESISTS = "tendon-resists", "ACI 318-19 checks the gross shear, and counts the tendon's vertical component in V_cw alone. Without V_p, P sin δ_p was added back to V_Ed."
    DEEP_BEAM = "deep-beam", "The load is within 2 h of the support. ACI 318-19, 9.9, asks for a strut-and-tie model; this is the sectional strength."
    PROPORTIONAL_LOADS = "proportional-loads", "V_ci takes the section as non-composite, with the same M/V under dead and live load."
    STIRRUP_STRENGTH_CAPPED = "stirrup-strength-capped", "fyw is above the 420 MPa that ACI 318-19 allows for bars, and the limit was used."
    STIRRUPS_REQUIRED = "stirrups-required", "At this V_Ed, ACI 318-19, 9.6.3, asks most beams for minimum stirrups, which this one lacks. The verdict is for strength alone."
    SINGLE_SPAN_ASSUMED = "single-span-assumed", "support is blank and the member was taken as a single span, which Eq. 6.4 of EN 1992-1-1:2004 requires."
    MINIMUM_OMITTED = "minimum-omitted", "Without fy (fp where there are no bars), the least strength τ_Rdc,min was left out."
    CLASSES_ASSUMED = "classes-assumed", "The stirrups were taken as of ductility class B or C, and a blank k_tc as 1: concrete tested at 28 days and loaded after three months."
    STRAIN_CAPPED = "strain-capped", "ε_x reached its limit of 0.003, long after the bars yield: check the section in bending."
    STRAIN_NOT_CHECKED = "strain-not-checked", "Level I of the Model Code assumes that the bars stay elastic, with ε_x near 0.001 at most."
    # punching
    BETA_RECOMMENDED = "beta-recommended", "beta_ecc is blank and the recommended value was used. It holds for braced frames whose adjacent spans differ by at most 25 %."
    CONCENTRIC_ASSUMED = "concentric-assumed", "beta_ecc and M_Ed are blank, and on the mean basis the load was taken as concentric."
    MOMENT_NOT_USED = "moment-not-used", "At an edge or corner, M_Ed does not set β. Give beta_ecc if the eccentricity points outwards or along the edge."
    RADIAL_LAYOUT_ASSUMED = "radial-layout-assumed", "The shear reinforcement was taken to surround the column, with legs at most 1.5 d apart within u_1 and 2 d apart beyond."
    REINFORCEMENT_IGNORED = "reinforcement-ignored", "The shear reinforcement was left out: EN 1992-1-1, 9.4.3, asks for two perimeters, s ≤ 0.75 d and s0 ≤ 0.5 d."
    # sliding
    COHESION_ASSUMED = "cohesion-assumed", "cohesion is blank and was taken as 1.15 f_ct."
    FRICTION_ASSUMED = "friction-assumed", "friction is blank and was taken as (0.389 f − c)/(0.25 f)."
    BOND_ASSUMED = "bond-assumed", "A blank tau_max was taken as 2.57 √f, a blank bond_slip as 1.5 mm, or a blank bond_exponent as 0.3."
    BAR_DIAMETER_ASSUMED = "bar-diameter-assumed", "bar_diameter is blank and was taken as 20 mm."
    TENSION_CHORD_ASSUMED = "tension-chord-assumed", "A_ct is blank and was taken as b_w min(2 (h − d), h/2)."
    CRACKING_STRESS_ASSUMED = "cracking-stress-assumed", "The fibres carry over 0.9 f_ct, so the crack spacing was found with f_ct − f_pc = 0.1 f_ct."
    STIRRUP_DIAMETER_ASSUMED = "stirrup-diameter-assumed", "stirrup_diameter is blank and was found from Asw with two legs or, without Asw, taken as 10 mm."
    STIRRUPS_SMEARED = "stirrups-smeared", "s is blank, so the stirrups were taken as closely spaced."
    COMPRESSION_BARS_IGNORED = "compression-bars-ignored", "The model leaves the compression bars out; sliding-numerical counts them."
    BARS_YIELD = "bars-yield", "The tension bars have yielded at the critical crack."
    WIDE_CRACK = "wide-crack", "The crack opens over 2.5 mm at failure. Check that the fibres hold their stress that far."
