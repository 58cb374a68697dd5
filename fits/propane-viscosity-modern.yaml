format: 1
title: The 1998 propane viscosity, refitted with the measurements of 2011 and 2016
description: >-
  The authors' selection as Bell's table holds it, and Seibt 2011, Wilhelm 2011 and Vogel 2016 at Bell's
  uncertainties. The two generations disagree by about 3 % between 2 and 4 mol/dm3, so the old gas data fit
  worse than before. Anchors hold the hot, dense fluid, where there are no data.
correlation: propane-vogel1998
datasets:
  - ../datasets/propane/bell2020.yaml
rules:
  - where: {source: starling1959}
    average: {T: 0.01 K, p: 0.01 %}
    reason: repeated readings of one state, as in Table 2
  - where: {source: carmichael1964}
    average: {T: 0.01 K, p: 2 %}
    reason: readings at nearly the same pressure, as in Table 2
  - where: {source: [carmichael1964, kestin1977, abe1978, abe1979], rho: [null, 0.1]}
    status: secondary
    reason: the dilute gas is left to the newer measurements
  # The paper names only the isotherms of these five (Table 2, note d). They are Starling's largest deviations.
  - where: {source: starling1959, T: [370, 370.2], p: [617 psia, 618 psia]}
    status: secondary
    reason: more than 4 % low next to the critical point (Sec. 4.1)
  - where: {source: starling1959, T: [377, 378], p: [299 psia, 301 psia]}
    status: secondary
    reason: inferred to be the secondary point at 377 K of Table 2
  - where: {source: starling1959, T: [410, 412], p: [399 psia, 801 psia]}
    status: secondary
    reason: inferred to be one of the three secondary points at 411 K of Table 2
  - where: {source: [starling1959, carmichael1964, giddings1966]}
    uncertainty: {value: 1.5 %}
    reason: ascribed in Table 2
  - where: {source: [huang1966, strumpf1974, diller1982]}
    uncertainty: {value: 2 %}
    reason: ascribed in Table 2
fit:
  viscosity: {method: odr}
