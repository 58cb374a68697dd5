format: 1
name: ethane-friend1991
fluid: {name: ethane, cas: 74-84-0, inchi_key: OTMSDBZUPAUEDD-UHFFFAOYSA-N, aliases: [C2H6, R170]}
citation: >-
  D. G. Friend, H. Ingham and J. F. Ely, Thermophysical Properties of Ethane,
  J. Phys. Chem. Ref. Data 20, 275 (1991), doi:10.1063/1.555881
temperature_scale: IPTS-68
deviation: (calc - exp)/exp
constants:
  molar_mass: 30.070 g/mol
  T_c: 305.33 K
  p_c: 4.8718 MPa
  rho_c: 6.87 mol/dm3
  T_triple: 90.352 K
range: {T: [90.352, 625], p: [null, 70], rho: [null, 22.1]}

uncertainty:
  coverage: 2.5
  note: >-
    Condensed from Sec. 4, which gives its estimates as 2.5 standard deviations, and for the density
    from Sec. 1.2.
  regions:
    - {property: [rho, Z], T: [300, 315], rho: [4.5, 9.5], percent: 0.5}
    - {property: [rho, Z], percent: 0.2}
    - {property: p, percent: 1}
    - {property: [cv, cp, w], T: [305, 307], rho: [5, 8.5], percent: 10}
    - {property: cv, T: [null, 150], percent: 5}
    - {property: cv, percent: 2.5}
    - {property: cp, T: [null, 150], rho: [null, 6.87], percent: 5}
    - {property: cp, rho: [20, null], percent: 4}
    - {property: cp, T: [290, 320], percent: 6}
    - {property: cp, percent: 1.5}
    - {property: w, T: [290, 310], rho: [5, 10], percent: 10}
    - {property: w, T: [290, 310], percent: 2}
    - {property: w, p: [35.001, null], percent: 2}
    - {property: w, T: [305.33, null], p: [12.001, null], percent: 2}
    - {property: w, T: [150, 290], rho: [null, 6.87], percent: 0.6}
    - {property: [w, w_liq], T: [100, 225], rho: [6.87, null], percent: 0.6}
    - {property: w_liq, T: [290, null], percent: 2}
    - {property: [w, w_liq], percent: 1}
    - {property: p_sat, T: [null, 130], percent: 5}
    - {property: p_sat, T: [null, 165], percent: 1}
    - {property: p_sat, percent: 0.1}
    - {property: rho_liq, T: [null, 200], percent: 0.1}
    - {property: rho_liq, T: [null, 304], percent: 0.3}
    - {property: rho_liq, percent: 1.5}
    - {property: rho_vap, T: [130, 240], percent: 1.5}
    - {property: rho_vap, T: [240, 303], percent: 0.3}
    - {property: rho_vap, percent: 5}
    - {property: c_sat, T: [null, 145], percent: 3.5}
    - {property: c_sat, T: [null, 280], percent: 0.6}
    - {property: c_sat, T: [null, 303], percent: 5}
    - {property: B, T: [150, 200], percent: 10}
    - {property: B, T: [200, 250], percent: 3}
    - {property: B, T: [250, 500], percent: 1}
    - {property: B, T: [500, 600], percent: 2}
    - {property: cp_0, percent: 0.2}
    - {property: s_0, percent: 0.1}
    - {property: eta_0, T: [300, 375], percent: 1}
    - {property: eta_0, T: [250, null], percent: 1.5}
    - {property: eta_0, percent: 5}
    - {property: eta, T: [305, 307], rho: [5, 8.5], percent: 5}
    - {property: eta, T: [null, 250], rho: [null, 6.87], percent: 5}
    - {property: eta, T: [null, 305.33], rho: [null, 6.87], percent: 2.5}
    - {property: eta, T: [null, 305.33], p: [30.001, null], percent: 5}
    - {property: eta, p: [50.001, null], percent: 5}
    - {property: [eta, eta_liq], percent: 2}
    - {property: lambda_0, T: [200, 350], percent: 3}
    - {property: lambda_0, T: [350, null], percent: 4}
    - {property: lambda_0, percent: 10}
    - {property: [lambda, lambda_liq], T: [305, 307], rho: [5, 8.5], percent: 10}
    - {property: lambda, T: [307, 360], rho: [5, 8.5], percent: 5}
    - {property: lambda, T: [null, 200], rho: [null, 6.87], percent: 10}
    - {property: lambda, T: [null, 305.33], rho: [null, 6.87], percent: 3}
    - {property: lambda, rho: [null, 2], percent: 4}
    - {property: [lambda, lambda_liq], percent: 2}

ideal_gas:  # Eq. 3, Table 3
  form: power-einstein
  T_r: 305.33 K
  rho_r: 6.87 mol/dm3
  a: -23.446765
  b: 3.8159476
  t: [-0.3333333333333333, -0.6666666666666666, -1]
  n: [8.6021299, -3.3075735, -0.55956678]
  m: [5.0722267]
  theta: [5.5074874]

ancillaries:  # Eqs. 4 to 6, Table 4
  form: friend
  note: H2 is 1.532827, as Tables 11 and A2 require; the scanned Table 4 reads 1.532027.
  T_c: 305.33 K
  p_c: 4.8718 MPa
  rho_c: 6.87 mol/dm3
  gas_constant: 8.314510
  epsilon: 1.90
  beta: 0.355
  H: [-7.955315, 1.532827, 14.78068, -13.43179, 4.704891]
  G: [1.930740, -0.6539856, 0.8141362, -0.3397430, -0.3838141]
  J: [-0.7483719, -1.372895, -1.192597, 1.861505, 1.313649]

eos:  # Eq. 2, Table 2, whose r and s are d and t
  form: helmholtz
  gas_constant: 8.314510
  T_r: 305.33 K
  rho_r: 6.87 mol/dm3
  d: [1, 1, 1, 2, 2, 2, 3, 3, 3, 6, 7, 7, 8, 1, 1, 2, 2, 3, 3, 5, 6, 7, 8, 10, 2, 3, 3, 4, 4, 5, 5, 5]
  t: [0, 1.5, 2.5, -0.5, 1.5, 2, 0, 1, 2.5, 0, 2, 5, 2, 5, 6, 3.5, 5.5, 3, 7, 6, 8.5, 4, 6.5, 5.5, 22, 11,
      18, 11, 23, 17, 18, 23]
  l: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 4, 4, 4, 4, 4, 4, 4, 4]
  n: [0.4621543056, -1.9236936387, 0.39878604003, 0.016054532372, 0.12895242219, 0.035458320491,
      0.03492784454, -0.01130618338, -0.039809032779, 0.00083031936834, 0.00045921575183, 1.7530287917e-07,
      -7.0919516126e-05, -0.23436162249, 0.084574697645, 0.1486105201, -0.10016857867, -0.059264824388,
      -0.041263514217, 0.021855161869, -7.4552720958e-05, -0.0098859085572, 0.0010208416499,
      -0.00052189655847, 9.859216203e-05, 0.046865140856, -0.019558011646, -0.046557161651, 0.0032877905376,
      0.13572090185, -0.10846471455, -0.0067502836903]

viscosity:  # Eqs. 10, 12 and 15, Tables 1, 8 and 9; sigma in nm, epsilon in K
  form: friend
  note: The factors are the rounded ones that gave the printed tables; dilute_factor is the 12.0085 of Eq. 10a.
  range: {T: [90.352, 500], p: [null, 60], rho: [null, 22.1]}
  T_r: 305.33 K
  rho_r: 6.87 mol/dm3
  sigma: 0.43682
  epsilon: 245.0
  dilute_factor: 0.0266958673219
  C: [-3.0328138281, 16.918880086, -37.189364917, 41.288861858, -24.615921140, 8.9488430959, -1.8739245042,
      0.20966101390, -9.6570437074e-3]
  excess_factor: 15.977
  r: [1, 1, 2, 2, 2, 3, 3, 4, 4, 1, 1]
  s: [0, 1, 0, 1, 1.5, 0, 2, 0, 1, 0, 1]
  denominator: 2
  g: [0.47177003, -0.23950311, 0.39808301, -0.27343335, 0.35192260, -0.21101308, -0.00478579, 0.07378129,
      -0.030425255, -0.30435286, 0.001215675]

conductivity:  # Eqs. 13, 14 and 17 to 20, Tables 8 to 10; cutoff is 1/q_D in nm
  form: friend
  note: The factors are the rounded ones of Eqs. 17, 18a and 19a, which gave the printed tables.
  range: {T: [90.352, 600], p: [null, 70], rho: [null, 22.1]}
  T_r: 305.33 K
  rho_r: 6.87 mol/dm3
  epsilon: 245.0
  f: [1.7104147, -0.6936482]
  excess_factor: 4.41786
  r: [1, 2, 3, 4, 5, 1, 3]
  s: [0, 0, 0, 0, 0, 1.5, 1]
  j: [0.96084322, 2.7500235, -0.026609289, -0.078146729, 0.21881339, 2.3849563, -0.75113971]
  critical_factor: 1.55
  xi_factor: 0.428
  xi_exponent: 0.507
  cutoff: 0.545
