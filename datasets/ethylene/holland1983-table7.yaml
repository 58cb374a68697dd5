format: 1
fluid: ethylene
citation: P. M. Holland, B. E. Eaton and H. J. M. Hanley, J. Phys. Chem. Ref. Data 12, 917 (1983), Table 7
kind: calculated
temperature_scale: IPTS-68
state: [T, rho]
uncertainty: {rho: last digit, eta: last digit, lambda: last digit}
provenance:
- Values that the authors calculated from their correlation, read from a scan of the paper. They are not measurements.
notes:
- The densities are not the phase equilibrium of the MBWR equation, so each value is taken at its printed density.
- The viscosity at 195 K is wrong in the scan and is left empty.
