# British, American, Indian and Australian English, and the symbols that most languages share.
inputs:
  id: Mark, Beam mark, Beam no, Beam ref, Beam name, Beam number, Member, Member mark, Member ID, Member ref, Element, Ref, Reference, Tag, Strip, Slab, Slab ref, Girder, Lintel, Beam mkd, Footing beam, Strip ID, Grade beam, Ground beam, Band beam, Joist
  size: Size, Beam size, Section, Section size, Dimensions, bxh, bxD, WxD, WxH, Size bxh, Size bxD, Size WxD, Size WxH, Section bxh, Section bxD, b/h
  size_turned: DxW, DxB, hxb, Size DxW, Size DxB, Size hxb, Section DxW, Section DxB
  bw: Width, Breadth, Beam width, Web, Strip width, bv, b0, W, Design width
  h: Depth, Beam depth, Thickness, Thk, Slab thickness, O/A depth, Gross depth, ht, Slab thk, Slab depth, Overall D, Total D, OD
  d: Eff depth, Effective d, do, de
  axis: d1, Eff cover, Effective cover
  cover: Cover, Clear cover, Nominal cover, Nom cover, Clr cover, Clr, Cover to links, Cover to stirrups, c, cc, cnom, Cov, Cvr, Cover to ligs, Cover to ties, Cover to rings, Cover to fitments
  span: L, Length of span, Clear span, Effective span, Eff span, Leff, Lef, Ln, Lx, Span c/c, c/c span
  concrete: Concrete, Conc, Conc grade, Grade of concrete, Conc class, Concrete strength, Strength class, Mix, Concrete mix, Grade, Concrete grade
  fck: fc28, Cylinder strength
  cube: fcu, fck cube, Cube strength, fck (cube), fc cube
  steel: Steel, Steel grade, Grade of steel, Rebar grade, Reinforcement grade, Reinf grade, Reo grade, Bar grade, Rft grade, Rebar, Reo, fsy fsy.f, fy fyt, fy = fyt
  fy: fsy, fsyk, fsk, Main steel grade, fy main, fy bars, fy long, Main steel
  fyw: fsy.f, fyf, fys, fywyk, fy links, fy stirrups, fy stirrup, fy ties, fyk links, fy shear, Link grade, Link steel, Stirrup grade, Stirrup steel, Lig grade, Fitment grade, Shear steel, Stirrup fy, Link fy
  As: Ast, As1, Asl, As bot, As bottom, As btm, Bottom, Bot, Btm, Bottom bars, Bot bars, Btm bars, Bottom steel, Btm steel, Bottom reinforcement, Bottom reinf, Bot reinf, Btm reinf, Bottom rebar, Bottom reo, Btm reo, Bot reo, Bottom rft, Main bars, Main reinforcement, Main reinf, Main rebar, Main reo, Tension bars, Tension steel, Tension reinforcement, Tension reinf, Tension rebar, Tension reo, Tensile reo, Tensile steel, Flexural bars, Flexural steel, Flexural reinf, Long bars, Longitudinal bars, Bars, Reinforcement, R/F, Bottom R/F, Main R/F, Btm R/F, Reinf, Bar, B1 reinf, Bott bars, Bott, Bott reinf, Btm rebar, Steel area, Area of steel
  As_top: Top, Top bars, Top steel, Top reinforcement, Top reinf, Top rebar, Top reo, Top rft, As top, Hanger bars, Hangers, Top R/F
  stirrups: Stirrup, Link, Lig, Ligs, Fitment, Tie, Ligatures, Fitments, Ties, Hoops, Rings, Shear links, Shear reinforcement, Shear reinf, Shear rebar, Shear reo, Shear rft, Stirrups at support, Links at support, End stirrups, End links, Shear R/F, Shear bars, Web reinforcement, Stirr, Stirr size, Strps, Shear ligs, Binders
  stirrup_diameter: Link dia, Link size, Link diameter, Link Ø, Ø link, Stirrup dia, Stirrup size, Stirrup bar, Stirrup Ø, Ø stirrup, Dia of stirrups, Dia of stirrup, Lig size, Lig dia, Fitment size, Fitment dia, Tie size, Øw, Øv, Øs, Øsw
  legs: No of legs, Number of legs, No legs, n legs, Link legs, Stirrup legs, Lig legs
  s: Spacing, Link spacing, Stirrup spc, Spacing of stirrups, Lig spacing, Fitment spacing, Tie spacing, Pitch, Centres, Ctrs, Crs, c/c, Spc, Spacings, Cts
  Asw: Asv, Av
  Asw_s: Asw/s, Asv/sv, Asv/s, Av/s
  V_Ed: V*, V ult, V ULS, Vuls, Factored shear, Factored shear force, Factored SF, Ultimate shear, Ultimate shear force, Ult shear, ULS shear, Design shear force, Design SF, ULS V, Ultimate V, Factored V, Design V, VEd total, Vu total, V* total, Vd total
  M_Ed: M*, M ult, M ULS, Factored moment, Factored BM, Ultimate moment, Ult moment, ULS moment, Design bending moment, Design BM, ULS M, Ultimate M, Factored M, Design M, Mu total, M* total, MEd total, Md total
  alpha: alfa
nouns:
  V_Ed: Shear, Shear force, SF, V, Support shear
  M_Ed: Moment, Bending moment, BM, M, Bending
  stirrup_diameter: Dia, Diameter, Size, Ø, Bar, Bar size, DM, Diam
  bar_count: No, Nos, Number, Qty, n, Count
  As: Tension, Tensile, Main, Flexural, Flex, Flexure, Sagging, Positive, Pos, Longitudinal, Long
  As_top: Compression, Negative, Neg
  stirrups: Transverse, Shear
  h: Total, Overall
  loss_As: Loss, Section loss, Corrosion, Corrosion loss
filler: prov, provided, provd, actual, used, adopted, max, maximum, at d, at face, Reinforcing, Reinforcement, Materials, Material, Section, Size, Geometry, Dimensions, Beam, Slab, Actions, Forces, Loads, closed, B1, of, the, at, nominal, nom, Reinf, Reo, Rebar, Rft, R/F, Bars, Steel, Area, applied, governing, critical, envelope
factored: ULS, Ed, Sd, design, factored, ultimate, ult, LRFD
at_supports: at support, near support, support, supports, end, ends, hog, hogging
in_the_span: midspan, span, in span, mid, middle, centre, center, at midspan, remainder, balance, rest, sag, sagging, pos, positive, +ve
not_as_designed: SLS, service*, unfactored, characteristic, working, required, req, reqd, minimum
permanent: G, Gk, G1, G2, G1k, G2k, D, DL, SDL, Dead, Dead load, Permanent, Perm
variable: Q, Qk, L, LL, IL, Live, Live load, Imposed, Imposed load, Variable, Var
service: k, Ek, Sk, SLS, ser, serv, service, working, char, characteristic, unfactored, DL+LL, D+L, G+Q
required: required, req, reqd, demand
ends: left, right, LH, RH, L, R, i, j, A, B, end 1, end 2, end A, end B, left end, right end, start, end, LHS, RHS
labels: Sr no, Sl no, S no, Item, Level, Floor, Storey, Grid*, Gridline*, Location, Drawing*, Dwg*, Drg*, Rev*, Job*, Project*, Client, Designer, Designed*, Checked*, Date, Type, Zone, Area, Block, Sheet*, Page*, Calc*, Load case, Load combination, Combo, Code, Detail*, Pour*, Exposure*, Fire*, FRL, Cl, Clause, Table, Annex*, L/C, Phase
inventory: CY, Cu yd, Cu m, Cum, m3, SF form*, No off, Nos, Qty, Quantity, Length, Total length, Volume, Vol, Concrete volume, Conc vol*, Concrete qty, Formwork*, Shuttering*, Weight of steel, Steel weight, Steel wt, Steel qty, Steel kg, Rebar, Rebar weight, Rebar wt, Reo mass, Reo weight, Reo rate, Rebar rate, kg/m3, Cost*, Rate, Amount, Price, Camber, Precamber, Elevation, TOC, TOS, SSL, RL, ADT, ADTT, Skew, Girder spacing, No of girders, Number of girders, Year*, NBI*, Route, Feature*, Last inspection, Conc qty*, Pier spacing, Bearing
results: ρ min, ρ max, rho min, rho max, ρw min, pt min, pt max, pt lim, VRd*, MRd*, ØV*, ØM*, phiV*, phiM*, Vc, Vs, Vn, Mn, Vuc, Vus, Vu lim, Mu lim, vc, τc*, tau c*, τRd*, tc, *req, *reqd, *req'd, *required, As min, Ast min, Av min, Asv min, Asw min, Asw/s min, s max, sv max, Max spacing, cotθ, cot theta, θ, θv, theta, kv, Util*, Usage, UR, UF, DCR, D/C, Ratio, *capacity, *resistance, Check, *check, Result, Status, OK*, Pass*, Safe*, Verdict, Adequate*, xu, xu/d, x/d, ku, */Ø*, */phi*, */VRd*, theta*, tau lim, Tau adm, α, kc, Factor of safety, Shear capacity*, Moment capacity*, */VEd, */Vu, */Vsd, */Vd, */Vuc, *margin, Reserve*, Unity*, Efficiency, Vu max allowed, Demand/capacity, *OK, *adequate, vRd*, vmin, Vcap*, Vuc+Vus, Vc+Vs
remarks: Remark*, Note*, Comment*, Description
derived:
  z: z, Lever arm, jd, la
  k: k
  rho: ρ, ρl, ρ1, ρw, rho, rho l, pt, p, 100As/bd, 100Ast/bd, 100As/bvd, Steel ratio, pt %
  rho_w: ρw, ρv, rho w
  stress: v, vEd, vu, τv, τu, τ, τEd, τd, tau v, tau, tv, Shear stress, V/bd, Vu/bd, tau u, Tau Ed, vEd,z
  fcd: fcd, fbu
  fyd: fyd, fywd, fsd, fsu, fyd links
  fctm: fctm, fctd, fctk, ft28
  nu: ν, ν1, nu, nu1
  bending: K, M/bd2, Mu/bd2, μ, Rn, R
  area: Ac, Ag, bd, bwd
  slenderness: L/d, L/h, Span/depth
  gamma_c: γc, gamma c, γb
  gamma_s: γs, gamma s
  phi: Ø, phi, Øv, phi v
  gamma_f: γG, γQ, gamma G, gamma Q, γf, gamma f, Load factor, gama f, FC de carga, Factor de carga
  line_load: wu, w*, wEd, qEd, qd, pd, pu, pEd, w ult, Factored UDL, Ultimate UDL, Design UDL, n ULS, Ultimate load, qu, Wu
neighbours: wall, walls, brick, block, blockwork, thick, thk, kerb, hob, upstand, parapet
warnings: impact, are sls, at sls, load only, loads only, not provided, multipl, two layers, 2 layers, second layer, not factored, non-factored, un-factored, corro, rust, spall, section loss, damage, crack, honeycomb, mild, plain, smooth, single leg, single-leg, one leg, 1 leg, torsion, torque, tension, axial, opening, penetration, notch, hole, half joint, half-joint, dapped, cores, core test, cube, unfactored, characteristic, service load, working load, omitted, missing, as built, as-built, actual, found, instead, cut, add, plus, extra, point load, not included, exclud, cantilever, reduced, pipe, duct, sleeve, recess, set-down, setdown, rebate, not updated, residual, transfer, broken, displaced
