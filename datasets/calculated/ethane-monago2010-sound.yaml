format: 1
fluid: ethane
source: calculated-from-monago2010
method: calculated with ethane-monago2010, without noise
kind: calculated
phase: vapor
uncertainty:
  w: 0.003 %
provenance:
- Calculated values, not measurements. `workbench eval ethane-monago2010 --properties w --states` with this
  table's states gives them again.
notes:
- The 12 isotherms and the uncertainty are those of the fit in Monago (2010), whose data are not printed. Each
  isotherm has ten pressures, up to 1.03 mol/dm3 or 0.8 of the vapour pressure.
