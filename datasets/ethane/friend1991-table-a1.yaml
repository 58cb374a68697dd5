format: 1
fluid: ethane
citation: D. G. Friend, H. Ingham and J. F. Ely, J. Phys. Chem. Ref. Data 20, 275 (1991), Table A1
kind: calculated
temperature_scale: IPTS-68
uncertainty: last digit
provenance:
- Values that the authors calculated from their correlation, read from a scan of the paper. They are not measurements.
notes:
- The ideal gas is at 0.1 MPa.
- Two cells at 490 K are wrong in the scan and are left empty.
