title: SAF
recognised_by: [Result for, Section at, Vz, My]
moment: sagging
axial: tension
columns:
  member: [Member, Member Rib]
  x: Section at
  case: [Load combination, Load case]
  combination_key: Combination key
  case_type: Result for
  N_Ed: N
  V_Ed: Vz
  M_Ed: My
  T_Ed: Mx
  V_minor: Vy
unused: [Result on, Index, Mz]
other_sheets: Project|Model|(Structural|Rel|Composite|ResultInternalForce2D)\w*
sections:
  sheet: StructuralCurveMember
  member: [Name]
  section: [Cross section]
lengths:
  sheet: StructuralCurveMember(Rib)?
  member: [Name]
  length: [Length]
