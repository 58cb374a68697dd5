format: 1
fluid: ethane
source: li2014
citation: H. Li et al., J. Chem. Thermodyn. (2014)
doi: 10.1016/j.jct.2014.06.023
temperature_scale: ITS-90
phase: liquid
uncertainty:
  rho: 0.01 kg/m3
status: primary
reason: newer than Friend et al. (1991)
provenance:
- Second-hand copy from github.com/openforcefield/open-forcefield-data, Pure-Solvents/Property data/dens_pure.csv
  (commit e6693aced5c4), which shows no licence and took the values from NIST's ThermoML archive.
- The citation is from reference_ids.csv of github.com/Yunkai0825/ThermoML_agents_pub (TRC key 2014-li-gon-0).
notes:
- 'A subset: 25 liquid points above 250 K, of the 229 that the paper''s ThermoML file has for two compounds.
  Trailing zeros were lost.'
- The uncertainty is the copy's standard deviation. It is below the scatter, so it is unlikely to be the whole
  uncertainty.
- The density at 265.086 K lies 0.1 kg/m3 under the trend of its neighbours, perhaps a copying error. It is
  unchanged.
