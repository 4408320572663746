title: Rules of the road authority
based_on: fr            # optional: start from a built-in annex
alpha_cc: 0.9
cot_theta_max: 2
nu: max(lower, 0.45)
beta_3: 0               # bent-up bars may carry all of the shear
where:                  # optional: quantities of your own, each above those that use it
  lower: 0.7 - f_ck/200
