format: 1
fluid: {name: propane, cas: 74-98-6}
source: table4
citation: E. Vogel, C. Küchenmeister, E. Bich, A. Laesecke, J. Phys. Chem. Ref. Data 27, 947 (1998)
kind: calculated
status: secondary
reason: printed values of the correlation, not measurements
state: [T, p]
uncertainty: {eta: 1 % or 0.2 uPa s}
table: |
  T [K],p [MPa],rho [mol/dm3],eta [uPa s]
  300,10,11.63,111.9
  400,10,7.559,40.84
