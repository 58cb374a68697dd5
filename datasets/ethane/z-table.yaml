format: 1
fluid: ethane
source: z-table
citation: Most probable compressibility factors of ethane, Table 1; attributed to Date, Watanabe and Uematsu,
  Rev. Phys. Chem. Japan 43 (1973/74), authorship unconfirmed
method: weighted means of several sources at common grid points
kind: smoothed
temperature_scale: IPTS-68
uncertainty:
  Z: 0.002
status: primary
reason: the only gas-phase PVT values at hand
provenance:
- From a fragment that has no title, authors or journal. No bibliographic record confirms the attribution,
  and the underlying measurements and weights are lost.
notes:
- The digits are as printed. Only the pressure of the last row, 300 atm, was supplied, from its value in Pa.
- u_Z is the printed standard deviation, which measures only the disagreement between sources. The 79 values
  without one are given 0.002.
- The temperatures are older than ITS-90 and their scale is not stated; IPTS-68 is assumed from the date.
- 'At 323.15 K and 60 atm the printed 0.0001 is far too small: the value is 0.0011 from the reference equation.
  At 298.15 K and 40 atm, near saturation, it is 0.0013 off.'
- The three hottest isotherms have steps of 0.002 to 0.003 near 5 mol/dm3, probably where a source leaves the
  mean.
