format: 1
title: An equation of state for ethane with 32 selected terms
description: >-
  The data and anchors of ethane-eos-modern. Starting from the terms of 1991, others are chosen from the bank
  under the conditions of stability and sign. Each fold of the cross-validation selects its own terms.
correlation: ethane-friend1991
datasets:
  - thermoml: 10.1016/j.fluid.2015.11.019  # El Hawary 2016, sound speeds
  - thermoml: 10.1016/j.jct.2015.07.005  # Perkins 2015, sound speeds of the gas
  - thermoml: 10.1021/je900978x  # Cristancho 2010, densities
  - thermoml: 10.1016/j.jct.2014.06.023  # Li 2014, densities
  - thermoml: 10.1021/je300762m  # Syed 2012, cp
  # Vapour pressures
  - thermoml: 10.1016/j.jct.2006.03.013
  - thermoml: 10.1021/je050525c
  - thermoml: 10.1021/je0601107
  - thermoml: 10.1021/je300431n
  - thermoml: 10.1021/je4000857
  - thermoml: 10.1016/j.fluid.2017.07.002
  - thermoml: 10.1021/acs.jced.7b00613
  - thermoml: 10.1016/j.jct.2017.03.002
rules:
  - where: {source: li2014, phase: vapor}
    label: li2014-gas
    reason: the gas and the liquid are judged apart
  - where: {source: li2014}
    label: li2014-liquid
    reason: the gas and the liquid are judged apart
fit:
  eos: {select: 32}
cross_validation: {by: isotherm, folds: 2}
