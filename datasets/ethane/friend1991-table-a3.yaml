format: 1
fluid: ethane
citation: D. G. Friend, H. Ingham and J. F. Ely, J. Phys. Chem. Ref. Data 20, 275 (1991), Table A3
kind: calculated
temperature_scale: IPTS-68
state: [T, p]
uncertainty: last digit
provenance:
- Values that the authors calculated from their correlation, read from a scan of the paper. They are not measurements.
notes:
- Each row is at the unrounded density of its T and p. Gas densities have only one or two digits.
- 25 cells are wrong or missing in the scan and are left empty.
