title: CSiBridge
recognised_by: [BridgeObj, Girder, V2, M3]
moment: sagging
axial: tension
columns:
  parent: BridgeObj
  member: Girder
  x: [Distance, Girder Distance, GirderDist]
  side: LocType
  case: OutputCase
  case_type: CaseType
  envelope: StepType
  step: StepNum
  N_Ed: P
  V_Ed: V2
  M_Ed: M3
  T_Ed: T
  V_minor: V3
unused: [M2, SectCutNum, Span, GlobalX, GlobalY, GlobalZ]
other_sheets: (Bridge|Element|Joint|Frame|Load|Program|Combination)\b.*
table: Bridge Object Girder Forces
