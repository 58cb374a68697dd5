# A correlation for a new fluid. Check the constants, then run
#     workbench refit THIS_FILE DATA ...
# Every number needs its unit. The range of the result is that of the data.
format: 1
name: "propane"
fluid:  # of a file with several fluids, the one with these identifiers is taken; delete one that you lack
  name: "propane"
  cas: "74-98-6"
  inchi_key: "ATUOYWHBWRKTHZ-UHFFFAOYSA-N"
  aliases: ["n-Propane"]
temperature_scale: ITS-90
notes: ["Constants and ideal gas are those of n-Propane in CoolProp 8.1.0 (Lemmon-JCED-2009). The terms of cp_0 follow it within 0.001 % from 85.53 to 650 K. The zeros of enthalpy and entropy are arbitrary."]

constants:  # the equation of state goes exactly through this critical point
  molar_mass: 44.09562 g/mol  # in g/mol or kg/mol, as in 44.01 g/mol
  T_c: 369.89 K  # as in 304.13 K
  p_c: 4.251165 MPa  # as in 7.377 MPa
  rho_c: 5.000001 mol/dm3  # per mole, as in 10.62 mol/dm3
  T_triple: 85.525 K  # delete it if it is not known

# cp_0 / R = 1 + b + sum of m x^2 e^x / (e^x - 1)^2, with x = theta / T and theta in kelvin.
# For a term c T^k of cp_0 / R, add t: [-k] and n: [-c / (k (k + 1))].
# If you have a table of cp_0 instead, set m to [], guess three or four theta, and add it to the DATA.
ideal_gas:
  form: power-einstein
  T_r: 1 K
  rho_r: 1 mol/dm3
  b: 3.00000451  # 1.5 for an atom, 2.5 for a linear molecule, else 3
  m: [3.04300343, 5.87400663, 9.33701054, 7.92200894]  # a list, as in [2.0, 1.0, 1.0]
  theta: [392.999987, 1236.99982, 1984.00008, 4351.00016]  # one for each m, as in [960, 1930, 3380]

# The parts below are fitted where there are data for them. They take their scales from the constants.
ancillaries:  # vapour pressure and saturated densities
  form: friend

eos:  # the terms n delta^d tau^t exp(-delta^l) of Schmidt and Wagner (1985); a recipe can select others
  form: helmholtz
  d: [1, 1, 1, 2, 2, 2, 3, 3, 3, 6, 7, 7, 8, 1, 1, 2, 2, 3, 3, 5, 6, 7, 8, 10, 2, 3, 3, 4, 4, 5, 5, 5]
  t: [0, 1.5, 2.5, -0.5, 1.5, 2, 0, 1, 2.5, 0, 2, 5, 2, 5, 6, 3.5, 5.5, 3, 7, 6, 8.5, 4, 6.5, 5.5, 22, 11,
      18, 11, 23, 17, 18, 23]
  l: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 4, 4, 4, 4, 4, 4, 4, 4]

viscosity:  # Vogel et al. (1998)
  form: vogel

conductivity:  # Friend et al. (1991)
  form: friend
