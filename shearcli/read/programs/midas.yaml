title: Midas Civil or Gen
recognised_by: [Elem, Part, Shear-z, Moment-y]
moment: sagging
axial: tension
columns:
  member: Elem
  part: Part
  extreme_of: Component
  N_Ed: Axial
  V_Ed: Shear-z
  M_Ed: Moment-y
  T_Ed: Torsion
  V_minor: Shear-y
split:
  - header: Load
    cell: (?P<case>.*?)\s*(?:\((?P<envelope>max|min|all)\))?
unused: [Moment-z]
elements: {member: [Element, Elem], start: Node1, end: Node2, angle: B-Angle}
nodes: {node: Node, X: X, Y: "Y", Z: Z}
other_tables:
  - [Node, Load, FX, FZ]  # reactions
  - [Node, Load, DX, DZ]  # displacements
  - [Node, Mode, UX, UZ]  # mode shapes
  - [Elem, Load, Force-I, Force-J]  # trusses
  - [Elem, Load, Stress-I, Stress-J]
  - [Elem, Load, Part, Bend]  # stresses in beams
  - [Elem, Load, Node, Mxx, Myy]  # plates
  - [Elem, Load, Node, Sig-xx, Sig-yy]
  - [Name, Area, Iyy]  # sections
  - [Name, Elasticity, Poisson]  # materials
