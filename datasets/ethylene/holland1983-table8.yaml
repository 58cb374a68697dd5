format: 1
fluid: ethylene
citation: P. M. Holland, B. E. Eaton and H. J. M. Hanley, J. Phys. Chem. Ref. Data 12, 917 (1983), Table 8
kind: calculated
temperature_scale: IPTS-68
uncertainty: last digit
provenance:
- Values that the authors calculated from their correlation, read from a scan of the paper. They are not measurements.
notes:
- The paper marks the viscosities above 550 K as extrapolated.
