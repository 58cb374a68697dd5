format: 1
fluid: ethane
source: monago2010-table1
citation: K. Monago, Korean J. Chem. Eng. (2010), Table 1
kind: calculated
uncertainty: last digit
provenance:
- Values that the author calculated from his potentials, read from a scan of the paper. They are not measurements.
notes:
- The printed D does not follow from the printed model. It is 12 % off at 300 K, 23 % at 220 K and 28 % at 95 K.
- The printed C differs from converged integrals by up to 0.7 % of its value or 170 cm6/mol2, far more than its last digit.
