format: 1
title: The 1983 ethylene thermal conductivity, refitted to the measurements of Le Neindre (2018)
description: >-
  These data contradict the 1983 correlation beyond its stated 5 %: most points in its range miss that band,
  and between 9 and 15 mol/dm3 they lie about 20 % below it. Eq. 5 is refitted to the points with little
  critical enhancement; it cannot repair the critical region. With one source and anchors from the surface
  that it contradicts, this is a demonstration and no replacement.
correlation: ethylene-holland1983
datasets:
  - thermoml: 10.1016/j.fluid.2017.11.013
rules:
  - where: {property: lambda}
    uncertainty: {value: 2 %}
    reason: one figure for the whole series
  - where: {enhancement: [10 %, null]}
    status: secondary
    label: neindre2018-enhanced
    reason: the critical enhancement comes to more than a tenth of the measured conductivity
fit:
  conductivity:
    coefficients: {GT: fixed}
