title: Robot
recognised_by: [FX, FZ, MY]
moment: sagging
axial: compression
columns:
  N_Ed: FX
  V_Ed: FZ
  M_Ed: MY
  T_Ed: MX
  V_minor: FY
# The key is translated with the program, so it is known by its slashes.
split:
  - header: '[^/]+/[^/(]+\((?P<unit>\w+)\)\s*/[^/]+'
    cell: (?P<member>[^/]+)/(?P<x>[^/]+)/\s*(?P<case>[^/<>]+?)\s*(?P<case_type>\([CK]\)[^<>]*|)
  - header: '[^/]+/[^/(]+/[^/]+'
    cell: (?P<member>[^/]+)/\s*(?P<node>[0-9]+)\s*/\s*(?P<case>[^/<>]+?)\s*(?P<case_type>\([CK]\)[^<>]*|)
combination: \([CK]\)
load_case: ^[0-9]+$
unused: [MZ]
