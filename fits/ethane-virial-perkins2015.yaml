format: 1
title: The potentials of gaseous ethane, refitted to the sound speeds of Perkins and McLinden (2015)
description: >-
  These sound speeds lie near one isobar, 0.5 MPa, and so hold little but the second acoustic virial
  coefficient. They determine the depth and the position of the well; the other parameters keep their published
  values. The second virial coefficients are not fitted, and test the result. The ideal-gas heat capacity is not
  fitted either: an error of 0.1 % in it moves the sound speed by 0.01 %, as much as the fit has to gain.
correlation: ethane-monago2010
datasets:
  - thermoml: 10.1016/j.jct.2015.07.005
  - ../datasets/ethane/second-virial.yaml
rules:
  - where: {property: B}
    status: secondary
    reason: held out, as a check of what the fit has not seen
fit:
  eos:
    coefficients: {m: fixed, nu_k: fixed}
anchors: false
weights: {floor: 0 %}
