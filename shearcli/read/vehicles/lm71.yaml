title: Load Model 71, one track
code: eurocode
rail: yes
units: si
notional: yes
axles: [250, 250, 250, 250]
spacings: [1.6, 1.6, 1.6]
lane: 80
lane_gap: 0.8
impact: phi_2
impact_on_lane: yes
drop_relieving_axles: yes
factors: {permanent: 1.35, permanent_low: 1, surfacing: 1.35, surfacing_low: 1, live: 1.45}
further_load: SW/0
source: EN 1991-2, 6.3.2 and 6.4.5; EN 1990, Table A2.4(B)
