format: 1
title: The 1991 ethane equation of state, refitted to measurements from 2006 to 2017
description: >-
  The ethane data of the NIST ThermoML archive, with anchors from the published equation. The gain is in the
  dense fluid's sound speed and the gas's density; the 32 terms cannot follow every source at once.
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
fit: eos
