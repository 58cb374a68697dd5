format: 1
fluid: propane
decimal: ","
provenance:
  - Five rows of the bundled carmichael1964-viscosity.csv, in other units; see its YAML for credit and caveats.
sources:
  carmichael1964:
    citation: L. T. Carmichael, V. M. Berry, B. H. Sage, J. Chem. Eng. Data 9, 411 (1964)
    method: rotating cylinder
    uncertainty: {eta: 3 %, T: 0.1 K}
    coverage: 2
columns:
  source: [author, year]
  T: {column: temp, unit_column: temp_unit}
  p: {column: load, unit: MPa}
  eta: visc (cP)
  phase: {column: type, values: {L: liquid, F: supercritical}}
ignore: [remark]
rules:
  - {where: {remark: comma shifted on purpose}, set: {load: 27.5921}, reason: the comma is shifted}
