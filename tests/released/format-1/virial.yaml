format: 1
name: ethane-monago2010
fluid: {name: ethane, cas: 74-84-0, inchi_key: OTMSDBZUPAUEDD-UHFFFAOYSA-N, aliases: [C2H6, R170]}
citation: >-
  K. Monago, Equation of state for gaseous ethane determined from isotropic model potentials,
  Korean J. Chem. Eng. (2010)
notes:
  - >-
    The fourth virial coefficients printed in Table 1 of the paper do not follow from its printed model: the
    two differ by 12 % at 300 K, 23 % at 220 K and 28 % at 95 K. D is here calculated from the potentials.
  - >-
    The paper does not print its ideal-gas heat capacity. That of Friend, Ingham and Ely (1991) is used, so cv,
    cp, w and the acoustic virial coefficients differ slightly from the paper's.
  - >-
    The equation is for the gas only. The critical constants, and the saturation line at which the gas ends,
    are also those of Friend, Ingham and Ely.
deviation: (exp - calc)/exp
constants:
  molar_mass: 30.0696 g/mol
  T_c: 305.322 K
  p_c: 4.8718 MPa
  rho_c: 6.87 mol/dm3
range: {T: [95, 550], rho: [null, 2.7]}

uncertainty:
  coverage: 2
  note: >-
    The largest deviations from other authors' values that the paper reports. It states no coverage.
  regions:
    - {property: [rho, Z], T: [305, 340], rho: [null, 2.6], percent: 0.02}
    - {property: [rho, Z], T: [280, 305], percent: 0.04}
    - {property: [rho, Z], T: [110, 280], percent: 0.062}
    - {property: cp, T: [305, 450], percent: 0.4}

ideal_gas:
  form: power-einstein
  note: Eq. 3 of Friend, Ingham and Ely (1991), doi:10.1063/1.555881.
  temperature_scale: IPTS-68
  T_r: 305.33 K
  rho_r: 6.87 mol/dm3
  a: -23.446765
  b: 3.8159476
  t: [-0.3333333333333333, -0.6666666666666666, -1]
  n: [8.6021299, -3.3075735, -0.55956678]
  m: [5.0722267]
  theta: [5.5074874]

eos:  # Eq. 20
  form: virial-potential
  gas_constant: 8.314472
  molar_mass: 30.0696 g/mol
  r_m: 0.450497  # nm
  epsilon_k: 393.3354  # K
  m: 32.510
  kappa: 12.604
  nu_k: 0.013901  # K nm^9
  terms: 4
  note_on_D: >-
    D is calculated from the potentials of Monago (2010). The D printed in that paper's Table 1 does not follow
    from them, and differs by 12 % at 300 K and 28 % at 95 K.
  boundary:  # Eqs. 4 to 6 of Friend, Ingham and Ely (1991)
    form: friend
    temperature_scale: IPTS-68
    T_c: 305.33 K
    p_c: 4.8718 MPa
    rho_c: 6.87 mol/dm3
    gas_constant: 8.314510
    H: [-7.955315, 1.532827, 14.78068, -13.43179, 4.704891]
    G: [1.930740, -0.6539856, 0.8141362, -0.3397430, -0.3838141]
    J: [-0.7483719, -1.372895, -1.192597, 1.861505, 1.313649]
