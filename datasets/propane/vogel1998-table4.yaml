format: 1
fluid: propane
citation: E. Vogel, C. Küchenmeister, E. Bich and A. Laesecke, J. Phys. Chem. Ref. Data 27, 947 (1998), Table 4
kind: calculated
temperature_scale: ITS-90
state: [T, p]
uncertainty: last digit
provenance:
- Values that the authors calculated from their correlation, read from a scan of the paper. They are not measurements.
notes:
- Each viscosity is at the unrounded density of its T and p, and is written with its four significant digits.
- Of the 1085 states, 39 are lost in the scan. Twelve more cells are wrong or missing there and are left empty.
