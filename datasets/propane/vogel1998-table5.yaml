format: 1
fluid: propane
citation: E. Vogel, C. Küchenmeister, E. Bich and A. Laesecke, J. Phys. Chem. Ref. Data 27, 947 (1998), Table 5
kind: calculated
temperature_scale: ITS-90
state: [T, rho]
uncertainty: {p_sat: last digit, rho: last digit, eta: last digit}
provenance:
- Values that the authors calculated from their correlation, read from a scan of the paper. They are not measurements.
notes:
- The pressures and densities are not the phase equilibrium of the MBWR equation, so each viscosity is taken at its
  printed density. The rounding of that density moves the cold liquid's viscosity by up to 0.8 %.
- The last pressure and vapour density are not the critical ones. They stand as printed.
- Seven cells are wrong or missing in the scan and are left empty.
