format: 1
fluid: ethane
citation: D. G. Friend, H. Ingham and J. F. Ely, J. Phys. Chem. Ref. Data 20, 275 (1991), Table A2
kind: calculated
temperature_scale: IPTS-68
uncertainty: last digit
provenance:
- Values that the authors calculated from their correlation, read from a scan of the paper. They are not measurements.
notes:
- The pressures and densities come from the ancillary equations (Eqs. 4-6), not from the Maxwell construction,
  and the liquid properties are at those densities.
- The pressure at 154 K is wrong in the scan and is left empty.
