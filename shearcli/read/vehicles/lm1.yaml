title: Load Model 1, lane 1
code: eurocode
units: si
notional: yes
axles: [300, 300]
spacings: [1.2]
lane: 27
footway: 3
impact: 0  # it is in the loads
factors: {permanent: 1.35, permanent_low: 1, surfacing: 1.35, surfacing_low: 1, live: 1.35}
source: EN 1991-2, 4.3.2; EN 1990, Table A2.4(B)
