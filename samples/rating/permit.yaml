# An invented mobile crane, with the factors that its permit sets.
name: crane-60t
axles: [118 kN, 118 kN, 118 kN, 118 kN, 118 kN]
spacings: [2.6 m, 1.65 m, 2.0 m, 1.65 m]
impact: 0.2
code: aashto
factors: {permanent: 1.25, permanent_low: 0.9, surfacing: 1.5, surfacing_low: 0.65, live: 1.3}
