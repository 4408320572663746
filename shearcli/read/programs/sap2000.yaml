title: SAP2000
recognised_by: [Frame, Station, V2, M3]
moment: sagging
axial: tension
columns:
  member: Frame
  x: Station
  case: OutputCase
  case_type: CaseType
  envelope: StepType
  step: StepNum
  N_Ed: P
  V_Ed: V2
  M_Ed: M3
  T_Ed: T
  V_minor: V3
unused: [M2, FrameElem, ElemStation]
other_sheets: (Element|Joint|Frame|Load|Mat|Program|Combination|Connectivity|Modal|Base|Conc|Concrete)\b.*|MatProp.*
table: Element Forces - Frames
design_tables: '(TABLE:\s*)?Concrete Design \d - Beam Summary.*|FTopCombo|FBotCombo'
sections:
  sheet: Frame Section Assignments
  member: [Frame]
  section: [AnalSect]
lengths:
  sheet: Connectivity - Frame
  member: [Frame]
  length: [Length]
stations_end: faces
