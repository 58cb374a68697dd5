format: 1
title: The 1991 ancillary equations of ethane, refitted to the bundled saturation data
description: >-
  Vapour pressure and saturated liquid density are fitted to measurements. No vapour densities are bundled, so
  anchors from the published equation hold that line, and the other two wherever their data have gaps.
correlation: ethane-friend1991
datasets:
  - ../datasets/ethane/funke2002-psat.yaml
  - ../datasets/ethane/straty1976-psat.yaml
  - ../datasets/ethane/funke2002-rho_liq_sat.yaml
  - ../datasets/ethane/haynes1977-rho_liq_sat.yaml
  - ../datasets/ethane/mcclune1976-rho_liq_sat.yaml
fit: ancillaries
