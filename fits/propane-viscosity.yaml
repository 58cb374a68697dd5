format: 1
title: The 1998 propane viscosity, refitted to the bundled measurements
description: >-
  Three of the paper's primary sources, two of them in part, with anchors where they are silent; four secondary
  sources are only compared. These data exercise the procedure, but are too few to improve the correlation.
correlation: propane-vogel1998
datasets:
  - ../datasets/propane/carmichael1964-viscosity.yaml
  - ../datasets/propane/giddings1966-viscosity.yaml
  - ../datasets/propane/diller1982-viscosity.yaml
  - ../datasets/propane/sage1938-viscosity.yaml
  - ../datasets/propane/gerf1940-viscosity.yaml
  - ../datasets/propane/lipkin1942-viscosity.yaml
  - ../datasets/propane/smith1943-viscosity.yaml
fit:
  viscosity: {method: odr}
