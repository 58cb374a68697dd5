format: 1
title: The 1991 ethane thermal conductivity, recovered from its own printed tables
description: >-
  A test of the fit, on calculated values: no measurements of ethane's conductivity are at hand. The f, the j
  and the cutoff 1/q_D start from no values, there are no anchors, and each cell is weighted by its last
  printed digit.
correlation: ethane-friend1991
datasets:
  - ../datasets/ethane/friend1991-table-a1.yaml
  - ../datasets/ethane/friend1991-table-a2.yaml
  - ../datasets/ethane/friend1991-table-a3.yaml
rules:
  - unless: {property: [lambda, lambda_liq, lambda_0]}
    status: excluded
    reason: not a thermal conductivity
fit:
  conductivity: {start: nothing, liquid_line: ancillary}
saturation: ancillary
anchors: false
weights: {floor: 0 %}
