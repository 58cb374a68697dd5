format: 1
title: The 1991 ethane equation of state, refitted to the bundled measurements
description: >-
  These data cover a small part of the surface, and anchors from the published equation hold the rest. The
  second virial coefficients that Friend et al. did not select are compared, not fitted.
correlation: ethane-friend1991
datasets:
  - ../datasets/ethane/z-table.yaml
  - ../datasets/ethane/li2014-pvt.yaml
  - ../datasets/ethane/second-virial.yaml
  - ../datasets/ethane/funke2002-psat.yaml
  - ../datasets/ethane/straty1976-psat.yaml
  - ../datasets/ethane/funke2002-rho_liq_sat.yaml
  - ../datasets/ethane/haynes1977-rho_liq_sat.yaml
  - ../datasets/ethane/mcclune1976-rho_liq_sat.yaml
fit: eos
