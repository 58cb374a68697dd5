format: 1
fluid: propane
file: propane_dense_raw.csv
obtain: the supporting information je0c00209_si_002 of Bell (2020), https://doi.org/10.1021/acs.jced.0c00209
provenance:
- Second-hand, from the table of propane viscosities that I. H. Bell compiled (J. Chem. Eng. Data, 2020,
  supporting information je0c00209_si_002). The table is read unedited and is not part of the workbench.
notes:
- The uncertainties are Bell's, one for each source, and not those of Vogel et al. (1998).
- The table states no temperature scale. IPTS-48 is assumed before 1968 and IPTS-68 before 1990.
state: [T, rho]  # Seibt and Vogel give their own densities
columns:
  source: [author, year]
  T: {column: T, unit_column: T_units}
  p: {column: p, unit_column: p_units}
  rho: {column: rho, unit_column: rho_units}
  eta: {column: eta, unit_column: eta_units}
  u_eta: {column: std. uncert. %, unit: '%'}
  # G and L are not reliable: dense states are marked G, and some gases L.
  phase: {column: phases, values: {L G: saturated liquid, L: '', G: ''}}
# The predicted densities are not measured, and some are far enough off to spoil a fit.
ignore: [doi, rho_predicted, rho_predicted_units]
sources:
  starling1959:
    citation: Starling (1959), as compiled by Bell (2020)
    temperature_scale: IPTS-48
    notes: The 433 rows are repeated readings of 152 states. Rows that are exactly alike are readings too.
  swift1960:
    citation: Swift et al., AIChE J. (1960)
    doi: 10.1002/aic.690060314
    temperature_scale: IPTS-48
    status: secondary
    reason: secondary in Vogel et al. (1998), Table 2
  carmichael1964:
    citation: L. T. Carmichael, V. M. Berry, B. H. Sage, J. Chem. Eng. Data 9, 411 (1964)
    doi: 10.1021/je60022a038
    temperature_scale: IPTS-48
  giddings1966:
    citation: J. G. Giddings, J. T. F. Kao, R. Kobayashi, J. Chem. Phys. 45, 578 (1966)
    doi: 10.1063/1.1727611
    temperature_scale: IPTS-48
    notes:
    - Bell has already corrected one viscosity from 921 to 621 uP. Its row is remarked on under reject, but is good.
    - The pressure 171.11 atm is off the grid (2500 psi is 170.11 atm). Another copy has it too; it is unchanged.
  huang1966:
    citation: Huang et al., AIChE J. (1966)
    doi: 10.1002/aic.690120518
    temperature_scale: IPTS-48
    kind: smoothed
  strumpf1974:
    citation: Strumpf et al., J. Chem. Phys. (1974)
    doi: 10.1063/1.1681497
    temperature_scale: IPTS-68
  kestin1977:
    citation: Kestin et al., J. Chem. Phys. (1977)
    doi: 10.1063/1.434048
    temperature_scale: IPTS-68
  abe1978:
    citation: Abe et al., Physica A (1978)
    doi: 10.1016/0378-4371(78)90215-7
    temperature_scale: IPTS-68
  abe1979:
    citation: Abe et al., Ber. Bunsenges. Phys. Chem. (1979)
    doi: 10.1002/bbpc.19790830315
    temperature_scale: IPTS-68
  diller1982:
    citation: D. E. Diller, J. Chem. Eng. Data 27, 240 (1982)
    doi: 10.1021/je00029a003
    temperature_scale: IPTS-68
  seibt2011:
    citation: Seibt et al., J. Chem. Eng. Data (2011)
    doi: 10.1021/je101178u
  wilhelm2011:
    citation: Wilhelm et al., J. Chem. Eng. Data (2011)
    doi: 10.1021/je200046m
  vogel2016:
    citation: Vogel et al., J. Phys. Chem. Ref. Data (2016)
    doi: 10.1063/1.4966928
    notes: Probably a new evaluation of the measurements of 1995 that Vogel et al. (1998) fitted, so no independent
      test of that correlation.
rules:
- where: {author: Diller, T: 110, p: 10.4841}
  set: {eta: 25074.2}
  reason: typo in the first digit of the viscosity, corrected from its neighbours and an independent copy
- where: {author: Diller, T: 90, p: 4.17275}
  set: {p: 4.7275}
  reason: stray digit in the pressure, corrected from an independent copy
- where: {secondary: Y}
  status: secondary
  reason: marked secondary by Bell (near the critical point)
- where: {secondary: Y, note: SLIP}
  status: secondary
  reason: marked secondary by Bell (slip at low density)
- where: {secondary: Y, note: CONVECTION}
  status: secondary
  reason: marked secondary by Bell (convection)
- where: {reject: Extrapolated}
  status: excluded
  kind: calculated
  reason: extrapolated to 1 atm, not measured
- where: {author: Swift, T: 90}
  phase: liquid
  reason: a liquid's viscosity just below the vapour pressure, so the liquid root is taken
- where: {author: Swift, T: 96.8}
  status: secondary
  reason: rejected by Bell, 30 % off near the critical point
