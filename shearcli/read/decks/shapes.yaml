# AASHTO and PCI sections. A flange's thickness includes half of its taper; a box's web is both.
units: in
AASHTO-I: {depth: 28, web: 6, bottom_width: 16, bottom_thickness: 7.5, top_width: 12, area: 276, inertia: 22750, centroid: 12.59}
AASHTO-II: {depth: 36, web: 6, bottom_width: 18, bottom_thickness: 9, top_width: 12, area: 369, inertia: 50980, centroid: 15.83}
AASHTO-III: {depth: 45, web: 7, bottom_width: 22, bottom_thickness: 10.75, top_width: 16, area: 560, inertia: 125390, centroid: 20.27}
AASHTO-IV: {depth: 54, web: 8, bottom_width: 26, bottom_thickness: 12.5, top_width: 20, area: 789, inertia: 260730, centroid: 24.73}
AASHTO-V: {depth: 63, web: 8, bottom_width: 28, bottom_thickness: 13, top_width: 42, area: 1013, inertia: 521180, centroid: 31.96}
AASHTO-VI: {depth: 72, web: 8, bottom_width: 28, bottom_thickness: 13, top_width: 42, area: 1085, inertia: 733320, centroid: 36.38}
BT-54: {depth: 54, web: 6, bottom_width: 26, bottom_thickness: 8.25, top_width: 42, area: 659, inertia: 268077, centroid: 27.63}
BT-63: {depth: 63, web: 6, bottom_width: 26, bottom_thickness: 8.25, top_width: 42, area: 713, inertia: 392638, centroid: 32.12}
BT-72: {depth: 72, web: 6, bottom_width: 26, bottom_thickness: 8.25, top_width: 42, area: 767, inertia: 545894, centroid: 36.6}
BI-36: {depth: 27, web: 10, bottom_width: 36, bottom_thickness: 5.5, top_width: 36, box_top: 5.5, area: 560.5, inertia: 50334, centroid: 13.35}
BI-48: {depth: 27, web: 10, bottom_width: 48, bottom_thickness: 5.5, top_width: 48, box_top: 5.5, area: 692.5, inertia: 65941, centroid: 13.37}
BII-36: {depth: 33, web: 10, bottom_width: 36, bottom_thickness: 5.5, top_width: 36, box_top: 5.5, area: 620.5, inertia: 85153, centroid: 16.29}
BII-48: {depth: 33, web: 10, bottom_width: 48, bottom_thickness: 5.5, top_width: 48, box_top: 5.5, area: 752.5, inertia: 110499, centroid: 16.33}
BIII-36: {depth: 39, web: 10, bottom_width: 36, bottom_thickness: 5.5, top_width: 36, box_top: 5.5, area: 680.5, inertia: 131145, centroid: 19.25}
BIII-48: {depth: 39, web: 10, bottom_width: 48, bottom_thickness: 5.5, top_width: 48, box_top: 5.5, area: 812.5, inertia: 168367, centroid: 19.29}
BIV-36: {depth: 42, web: 10, bottom_width: 36, bottom_thickness: 5.5, top_width: 36, box_top: 5.5, area: 710.5, inertia: 158644, centroid: 20.73}
BIV-48: {depth: 42, web: 10, bottom_width: 48, bottom_thickness: 5.5, top_width: 48, box_top: 5.5, area: 842.5, inertia: 203088, centroid: 20.78}
