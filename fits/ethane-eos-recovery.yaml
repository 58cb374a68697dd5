format: 1
title: The 1991 ethane equation of state, recovered from its own printed tables
description: >-
  A test of the fit, on calculated values and not on measurements. It starts from no coefficients, has no
  anchors, and weights each cell by its last printed digit. Only the critical point, the ideal gas and, to tell
  liquid from vapour, the ancillary equations are given.
correlation: ethane-friend1991
datasets:
  - ../datasets/ethane/friend1991-table-a2.yaml
  - ../datasets/ethane/friend1991-table-a3.yaml
rules:
  - where: {property: [h, s]}
    status: secondary
    reason: held out, as a check of what the fit has not seen
  - where: {property: [p_sat, rho_liq, rho_vap]}
    status: secondary
    reason: Table A2 prints these from the ancillary equations, which differ from the equation of state
  - where: {property: [eta, lambda, eta_liq, lambda_liq]}
    status: excluded
    reason: not part of the equation of state
fit:
  eos: {start: nothing, liquid_line: ancillary}
saturation: ancillary
anchors: false
weights: {floor: 0 %}
