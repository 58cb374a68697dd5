format: 1
title: A recipe with most keys
description: It starts from a stored refit.
correlation: propane-refit.yaml
datasets:
  - foreign.yaml
  - {path: inline.yaml}
  - {thermoml: 10.1000/not-at-hand, optional: true}
rules:
  - where: {source: carmichael1964, T: [450, null]}
    label: hot
    uncertainty: {value: 2 %}
    reason: judged apart
  - where: {p: [null, 80 bar]}
    unless: {kind: calculated}
    status: secondary
    reason: compared only
fit:
  viscosity: {method: ols}
weights:
  floor: 0.1 %
  property: {eta: 0.9}
  source: {hot: 0.5}
anchors: {weight: 2}
simplex: {by: source, bounds: [0.1, 2], frozen: [hot]}
offsets: {size: 2}
cross_validation: {by: [source]}
figures:
  - {name: both, kind: deviations, property: eta, x: rho, y_range: [-5, 5], headline: true}
  - {name: curves, kind: property, property: eta, x: p, isotherms: [400], curves: [propane-vogel1998]}
tables:
  - {name: values, kind: properties, T: [300, 400], p: [10], columns: [{property: eta, digits: 4}]}
