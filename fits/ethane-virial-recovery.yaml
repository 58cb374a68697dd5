format: 1
title: The potentials of gaseous ethane, recovered from calculated sound speeds
description: >-
  A test of the fit, on calculated values and not on measurements: the sound speeds come from ethane-monago2010
  itself. Four parameters start 4 to 30 % off and should return to the published ones. kappa is held, since
  sound speeds do not determine it. "Before" is the published set, which the fit can at best equal.
correlation: ethane-monago2010
datasets:
  - ../datasets/calculated/ethane-monago2010-sound.yaml
fit:
  eos:
    coefficients:
      r_m: {start: 0.47}
      epsilon_k: {start: 350}
      m: {start: 24}
      nu_k: {start: 0.01}
anchors: false
weights: {floor: 0 %}
