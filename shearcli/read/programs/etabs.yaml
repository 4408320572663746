title: ETABS
recognised_by: [Beam, Station, V2, M3]
moment: sagging
axial: tension
columns:
  member: Unique Name
  x: Station
  case: Output Case
  case_type: Case Type
  envelope: Step Type
  step: Step Number
  N_Ed: P
  V_Ed: V2
  M_Ed: M3
  T_Ed: T
  V_minor: V3
split:
  # Older versions.
  - header: Load Case/Combo
    cell: (?P<case>.*?)(?:\s+(?P<envelope>Max|Min))?
unused: [Story, Beam, M2, Element, Elem Station, Location, Step Label]
other_sheets: (Element|Pier|Spandrel|Joint|Frame|Column|Brace|Load|Mat|Program|Story|Area|Wall|Modal|Base|Diaphragm|Centers|Mass|Grid|Link|Slab|Response|Conc|Concrete|\w+ (Object|Bays))\b.*
table: Element Forces - Beams
design_tables: '(TABLE:\s*)?Conc(rete)? (Beam|Bm) .*(Env|Sum).*|Shear Combo|\([-+]\) ?(Moment|Combo)\b.*|As ?(Top|Bot)\w* ?Combo'
sections:
  sheet: Frame Assign.* - (Sect.*|Summary)
  member: [UniqueName, Unique Name]
  section: [Section Property, Analysis Section]
lengths:
  sheet: Frame Assign.* - Summary|Beam Object Connectivity
  member: [UniqueName, Unique Name]
  length: [Length]
stations_end: faces
