format: 1
title: The 1983 ethylene viscosity and thermal conductivity, recovered from their own printed tables
description: >-
  A test of the fit, on calculated values and not on measurements. Eqs. 4, 5, 7 and 9 start from no values,
  there are no anchors, and each cell is weighted by its last printed digit. The surfaces come back; the
  coefficients of the dilute gas do not, for the rounding of the tables outweighs them.
correlation: ethylene-holland1983
datasets:
  - ../datasets/ethylene/holland1983-table5.yaml
  - ../datasets/ethylene/holland1983-table6.yaml
  - ../datasets/ethylene/holland1983-table7.yaml
  - ../datasets/ethylene/holland1983-table8.yaml
rules:
  - where: {file: holland1983-table7.csv}
    status: secondary
    reason: held out, as a check of what the fit has not seen
fit:
  viscosity: {start: nothing}
  conductivity: {start: nothing}
anchors: false
weights: {floor: 0 %}
