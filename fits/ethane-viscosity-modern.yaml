format: 1
title: The 1991 ethane viscosity, refitted to measurements of 2006 and 2011
description: >-
  Two vibrating-wire series from 290 to 430 K, which lie about 2 % below the published surface. They say
  nothing of the cold liquid, which anchors alone hold. The form has no critical enhancement, so the points
  next to the critical point are compared but not fitted.
correlation: ethane-friend1991
datasets:
  - thermoml: 10.1021/je050287l  # Wilhelm 2006
  - thermoml: 10.1021/je101178u  # Seibt 2011
rules:
  - where: {property: eta}
    uncertainty: {value: 0.5 %}
    reason: one figure for both series, which come from the same laboratory and method
  - where: {property: eta, T: [302.3, 308.4], rho: [4, 10]}
    status: secondary
    label: seibt2011-near-critical
    reason: within 1 % of the critical temperature, where the viscosity is enhanced
fit: viscosity
