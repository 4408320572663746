title: HL-93, inventory level
code: aashto
units: us
notional: yes
axles: [8, 32, 32]
spacings: [14, 14..30]
lane: 0.64
footway: 0.075
impact: 0.33
drop_relieving_axles: yes
alternatives:
  - axles: [25, 25]
    spacings: [4]
  - axles: [8, 32, 32, 8, 32, 32]
    spacings: [14, 14, 50.., 14, 14]
    share: 0.9
    only_over_piers: yes
factors: {permanent: 1.25, permanent_low: 0.9, surfacing: 1.5, surfacing_low: 0.65, live: 1.75}
source: AASHTO LRFD, 3.6.1.2, 3.6.2 and Table 3.4.1-2; MBE, Table 6A.4.2.2-1
