format: 1
fluid: ethylene
citation: P. M. Holland, B. E. Eaton and H. J. M. Hanley, J. Phys. Chem. Ref. Data 12, 917 (1983), Table 5
kind: calculated
temperature_scale: IPTS-68
uncertainty: last digit
provenance:
- Values that the authors calculated from their correlation, read from a scan of the paper. They are not measurements.
notes:
- The paper's unit, 1e-7 Pa s, is the micropoise.
- The cell at 340 K and 10 MPa is wrong in the scan and is left out.
