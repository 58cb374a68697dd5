format: 1
paper: Friend et al. (1991)
notes:
- The figures are model-transcribed from a scanned text of the paper, and were not compared with the printed pages.
- The paper ascribes no uncertainty to each source in its tables.
tables:
- name: table-11
  title: Table 11, thermodynamic data against the equation of state
  notes:
  - What the paper calls RMS is the standard deviation about the bias (SDV), in every row that could be recomputed.
  - The paper's rows for all cp data (511 points) and Table 13 (474 points) do not agree in number.
  - >-
    For the 35 primary B, the last digit of the BIAS depends on the copy of the data. The bundled one gives the
    temperatures of Michels et al. to 10 mK, and 3 mK more would give the printed figure.
  rows:
  - {property: p_sat, ancillary: [91, 301, 5], ref: Eq. 4, n: 43, aad: '0.020', bias: '0.015', sdv: '0.023',
     absolute: {unit: kPa, aad: '0.32', bias: '0.32', sdv: '0.62'}}
  - {property: rho_liq, ancillary: [91, 301, 5], ref: Eq. 5, n: 43, aad: '0.030', bias: '0.017', sdv: '0.052',
     absolute: {unit: mol/dm3, aad: '0.004', bias: '0.002', sdv: '0.006'}}
  - {property: rho_vap, ancillary: [91, 301, 5], ref: Eq. 6, n: 43, aad: '0.120', bias: '0.001', sdv: '0.137',
     absolute: {unit: mol/m3, aad: '0.89', bias: '0.42', sdv: '1.98'}}
  - {property: B, status: primary, sources_of: figure-8, ref: '22, 42-44', n: 35, aad: '0.626', bias: '0.179', sdv: '1.06',
     absolute: {unit: dm3/mol, aad: '0.001', bias: '-0.001', sdv: '0.003'}}
  - {property: B, status: all, sources_of: figure-8, ref: '22, 42-44, 74-79', n: 87, aad: '1.849', bias: '-0.649', sdv: '2.843',
     absolute: {unit: dm3/mol, aad: '0.005', bias: '0.002', sdv: '0.011'}}
  - {property: rho, status: primary, sources_of: table-12, ref: Table 12, n: 803, aad: '0.064', bias: '-0.014', sdv: '0.135',
     absolute: {unit: mol/dm3, aad: '0.006', bias: '-0.002', sdv: '0.011'}}
  - {property: rho, status: all, sources_of: table-12, ref: Table 12, n: 2112, aad: '0.483', bias: '-0.113', sdv: '1.509',
     absolute: {unit: mol/dm3, aad: '0.030', bias: '-0.006', sdv: '0.094'}}
  - {property: p, status: primary, sources_of: table-12, ref: Table 12, n: 803, aad: '0.591', bias: '0.157', sdv: '1.456',
     absolute: {unit: MPa, aad: '0.094', bias: '0.014', sdv: '0.205'}}
  - {property: p, status: all, sources_of: table-12, ref: Table 12, n: 2112, aad: '2.844', bias: '2.301', sdv: '11.574',
     absolute: {unit: MPa, aad: '0.193', bias: '0.081', sdv: '0.552'}}
  - {property: cv, status: primary, sources_of: table-13, ref: Table 13, n: 214, aad: '1.486', bias: '-1.158', sdv: '2.271',
     absolute: {unit: J/(mol K), aad: '0.852', bias: '-0.683', sdv: '1.760'}}
  - {property: cv, status: all, sources_of: table-13, ref: Table 13, n: 239, aad: '1.600', bias: '-1.255', sdv: '2.247',
     absolute: {unit: J/(mol K), aad: '0.904', bias: '-0.729', sdv: '1.699'}}
  - {property: cp, status: primary, sources_of: table-13, ref: Table 13, n: 359, aad: '1.088', bias: '0.246', sdv: '1.545',
     absolute: {unit: J/(mol K), aad: '2.036', bias: '0.464', sdv: '4.776'}}
  - {property: cp, status: all, sources_of: table-13, ref: Table 13, n: 511, aad: '2.353', bias: '-0.078', sdv: '6.201',
     absolute: {unit: J/(mol K), aad: '9.55', bias: '-0.952', sdv: '43.46'}}
  - {property: c_sat, status: primary, sources_of: table-13, ref: '47', n: 106, aad: '0.844', bias: '0.314', sdv: '1.231',
     absolute: {unit: J/(mol K), aad: '0.711', bias: '0.088', sdv: '1.082'}}
  - {property: c_sat, status: all, sources_of: table-13, ref: Table 13, n: 186, aad: '1.014', bias: '0.599', sdv: '1.308',
     absolute: {unit: J/(mol K), aad: '0.828', bias: '0.393', sdv: '1.185'}}
  - {property: w, status: primary, sources_of: table-14, ref: Table 14, n: 201, aad: '0.553', bias: '-0.269', sdv: '0.738',
     absolute: {unit: m/s, aad: '3.400', bias: '-1.426', sdv: '4.257'}}
  - {property: w, status: all, sources_of: table-14, ref: Table 14, n: 248, aad: '0.486', bias: '-0.205', sdv: '0.686',
     absolute: {unit: m/s, aad: '2.938', bias: '-1.123', sdv: '3.922'}}
  - {property: w_liq, status: primary, sources_of: table-14, ref: '50', n: 47, aad: '0.493', bias: '0.366', sdv: '0.634',
     absolute: {unit: m/s, aad: '3.424', bias: '1.434', sdv: '4.265'}}
  - {property: w_liq, status: all, sources_of: table-14, ref: Table 14, n: 120, aad: '0.486', bias: '0.400', sdv: '0.594',
     absolute: {unit: m/s, aad: '4.328', bias: '3.046', sdv: '4.854'}}

- name: table-12
  title: Table 12, PVT data
  property: rho
  rows:
  - {source: beattie1935, ref: '82', status: secondary, n: 96, T: [298, 523], p: [1.1, 20], rho: [0.5, 5], aad_p: '0.43', aad: '0.49'}
  - {source: besserer1973, ref: 82a, status: secondary, n: 68, T: [311, 394], p: [0.7, 10], rho: [0.2, 12], aad_p: '0.67', aad: '0.83'}
  - {source: douslin1973, ref: '22', status: primary, n: 257, T: [273, 623], p: [1.4, 40], rho: [1, 11], aad_p: '0.07', aad: '0.06'}
  - {source: douslin1973, ref: '22', status: all, n: 449, T: [243, 623], p: [0.1, 41], rho: [1, 16], aad_p: '1.10', aad: '0.24'}
  - {source: golovskiy1978, ref: '83', status: secondary, n: 111, T: [90, 270], p: [1.2, 60], rho: [16, 22], aad_p: '8.88', aad: '0.10'}
  - {source: khazanova1971, ref: '85', status: secondary, n: 86, T: [299, 318], p: [0.5, 7], rho: [0.2, 11], aad_p: '2.23', aad: '3.02'}
  - {source: law1986, ref: '84', status: secondary, n: 56, T: [240, 350], p: [1.1, 34], rho: [2, 17], aad_p: '2.03', aad: '0.49'}
  - {source: michels1954, ref: '42', status: primary, n: 81, T: [273, 423], p: [1.6, 10], rho: [0.8, 3.6], aad_p: '0.03', aad: '0.04'}
  - {source: michels1954, ref: '42', status: all, n: 101, T: [273, 423], p: [1.6, 22], rho: [0.8, 8.2], aad_p: '0.03', aad: '0.05'}
  - {source: miniovich1973, ref: '86', status: secondary, n: 63, T: [303, 307], p: [4.6, 4.9], rho: [4.5, 9.3], aad_p: '0.03', aad: '1.41'}
  - {source: pal1976, ref: '31', status: primary, n: 45, T: [183, 320], p: [36, 69], rho: [15, 19], aad_p: '0.96', aad: '0.09'}
  - {source: pal1976, ref: '31', status: all, n: 309, T: [157, 344], p: [0.3, 69], rho: [1, 19], aad_p: '8.38', aad: '0.78'}
  - {source: parrish1984, ref: '46', status: primary, n: 9, T: [300, 322], p: [5.5, 9.7], rho: [4, 12], aad_p: '0.32', aad: '0.23'}
  - {source: reamer1944, ref: 86a, status: secondary, n: 176, T: [311, 511], p: [1.4, 55], rho: [0.3, 16], aad_p: '1.13', aad: '0.50'}
  - {source: sengers1988, ref: '23', status: primary, n: 30, T: [304, 325], p: [4.7, 8.1], rho: [4.9, 9], aad_p: '0.03', aad: '0.30',
     note: 'calculated from a scaled equation of state, not measured'}
  - {source: straty1976, ref: '34', status: primary, n: 381, T: [96, 320], p: [3, 38], rho: [1.9, 22], aad_p: '1.07', aad: '0.04'}
  - {source: straty1976, ref: '34', status: all, n: 477, T: [93, 320], p: [0.2, 38], rho: [1.2, 22], aad_p: '2.73', aad: '0.10'}
  - {source: tomlinson1971, ref: '87', status: secondary, n: 61, T: [280, 325], p: [4.4, 14], rho: [4, 14], aad_p: '0.48', aad: '0.51'}
  - {source: wallace1964, ref: '88', status: secondary, n: 20, T: [248, 348], p: [0.1, 0.2], rho: [0.03, 0.09], aad_p: '0.06', aad: '0.06'}

- name: table-13
  title: Table 13, heat capacities
  rows:
  - {source: bier1976, ref: '49', property: cp, status: primary, n: 118, T: [283, 473], p: [0.1, 10], rho: [0.03, 14], aad: '1.1'}
  - {source: bier1976, ref: '49', property: cp, status: all, n: 130, T: [283, 473], p: [0.1, 10], rho: [0.03, 14], aad: '1.2'}
  - {source: furtado1973, ref: '48', property: cp, status: primary, n: 241, T: [100, 378], p: [1.7, 14], rho: [0.6, 21], aad: '1.1'}
  - {source: furtado1973, ref: '48', property: cp, status: all, n: 299, T: [100, 378], p: [1.7, 14], rho: [0.6, 21], aad: '2.2'}
  - {source: miyazaki1980, ref: '89', property: cp, status: secondary, n: 45, T: [298, 323], p: [4.5, 13], rho: [2.5, 13], aad: '7.9'}
  - {source: roder1976, ref: '47', property: cv, status: primary, n: 184, T: [112, 329], p: [1.6, 34], rho: [1.6, 21], aad: '1.2'}
  - {source: roder1976, ref: '47', property: cv, status: all, n: 209, T: [112, 329], p: [1.6, 34], rho: [1.6, 21], aad: '1.3'}
  - {source: roder1976, ref: '47', property: c_sat, status: primary, n: 106, T: [94, 301], p: [1e-6, 4.5], rho: [9.7, 22], aad: '0.84'}
  - {source: sengers1988, ref: '23', property: cv, status: primary, n: 30, T: [304, 325], p: [4.7, 6], rho: [4.9, 9], aad: '3.5',
     note: 'calculated from a scaled equation of state, not measured'}
  - {source: wiebe1930, ref: '90', property: c_sat, status: secondary, n: 41, T: [97, 295], p: [1e-5, 3.9], rho: [11, 21], aad: '0.95'}
  - {source: witt1937, ref: '91', property: c_sat, status: secondary, n: 39, T: [95, 181], p: [1e-6, 0.1], rho: [18, 22], aad: '1.5'}

- name: table-14
  title: Table 14, speeds of sound
  rows:
  - {source: poole1972, ref: '93', property: w_liq, status: secondary, n: 25, T: [93, 199], p: [1e-6, 0.2], rho: [17.5, 22], aad: '0.40'}
  - {source: terres1957, ref: '51', property: w, status: primary, n: 92, T: [293, 448], p: [0.1, 12], rho: [0.03, 10.5], aad: '0.79'}
  - {source: tsumura1977, ref: '4, 50', property: w, status: primary, n: 109, T: [100, 323], p: [3.6, 37], rho: [4.8, 22], aad: '0.36'}
  - {source: tsumura1977, ref: '4, 50', property: w, status: all, n: 156, T: [100, 323], p: [3.6, 37], rho: [4.8, 22], aad: '0.31'}
  - {source: tsumura1977, ref: '4, 50', property: w_liq, status: primary, n: 47, T: [91, 299], p: [1e-6, 4.3], rho: [10, 22], aad: '0.49'}
  - {source: tsumura1977, ref: '4, 50', property: w_liq, status: all, n: 51, T: [91, 303], p: [1e-6, 4.6], rho: [9, 22], aad: '0.56'}
  - {source: vangeel1974, ref: '92', property: w_liq, status: secondary, n: 44, T: [96, 289], p: [1e-6, 3.4], rho: [12, 21], aad: '0.44'}

- name: table-15
  title: Table 15, viscosities at elevated pressures
  property: [eta, eta_liq]
  rows:
  - {source: baron1959, ref: '102', status: secondary, at: p, n: 40, T: [325, 408], p: [0.7, 55], rho: [0.2, 15], aad: '1.85'}
  - {source: carmichael1963, ref: '57', status: primary, at: p, n: 222, T: [300, 478], p: [0.1, 36], rho: [0.04, 15], aad: '0.76'}
  - {source: carmichael1963, ref: '57', status: all, at: p, n: 226, T: [300, 478], p: [0.1, 36], rho: [0.04, 15], aad: '0.81'}
  - {source: diller1981, ref: '55', status: primary, at: p, n: 144, T: [95, 320], p: [0, 32], rho: [0.3, 22], aad: '0.69'}
  - {source: diller1981, ref: '55', status: all, at: p, n: 164, T: [95, 320], p: [0, 32], rho: [0.3, 22], aad: '0.87'}
  - {source: diller1989, ref: '56', status: primary, at: p, n: 72, T: [295, 500], p: [1.7, 55], rho: [0.7, 16], aad: '0.83'}
  - {source: diller1989, ref: '56', status: all, at: p, n: 76, T: [295, 500], p: [1.7, 55], rho: [0.7, 16], aad: '0.96'}
  - {source: eakin1962, ref: '100', status: secondary, at: p, n: 198, T: [294, 511], p: [0.7, 69], rho: [0.2, 17], aad: '1.33'}
  - {source: iwasaki1981, ref: '96', status: secondary, at: p, n: 402, T: [298, 348], p: [0.2, 13], rho: [0.1, 10], aad: '5.6',
     note: mostly near the critical point; at the measured pressures}
  - {source: iwasaki1981, ref: '96', status: secondary, n: 402, T: [298, 348], p: [0.2, 13], rho: [0.1, 10], aad: '2.4',
     note: the same points at the measured densities}
  - {source: strumpf1974, ref: '24', status: secondary, n: 105, T: [302, 322], p: [4.5, 8.2], rho: [6.7, 10], aad: '7.4',
     note: mostly near the critical point}
  - {source: swift1960, ref: '103', status: secondary, at: p, n: 14, T: [193, 305], p: [0.2, 5], rho: [9, 18], aad: '1.82'}

- name: table-16
  title: Table 16, thermal conductivities
  property: [lambda, lambda_liq]
  rows:
  - {source: carmichael1963, ref: '107', status: secondary, n: 31, T: [278, 444], p: [0.1, 37], rho: [0.03, 16], aad: '3.81'}
  - {source: desmarest1987, ref: '61', status: primary, n: 111, T: [308, 365], p: [1, 28], rho: [0.3, 12], aad: '1.85'}
  - {source: fleeter1980, ref: '54', status: secondary, n: 12, T: [300, 301], p: [0.6, 3.4], rho: [0.3, 2], aad: '1.60'}
  - {source: gilmore1966, ref: '108', status: secondary, n: 18, T: [348, 348], p: [0.1, 304], rho: [0.04, 20], aad: '1.80',
     note: smoothed values}
  - {source: le-neindre1969, ref: '106', status: secondary, n: 113, T: [307, 801], p: [0.1, 119], rho: [0.02, 17], aad: '1.63'}
  - {source: leng1957, ref: '109', status: secondary, n: 12, T: [341, 341], p: [0.1, 26], rho: [0.04, 13], aad: '1.71'}
  - {source: prasad1984, ref: '59', status: primary, n: 235, T: [294, 600], p: [0.2, 70], rho: [0.07, 17], aad: '1.58'}
  - {source: prasad1984, ref: '59', status: all, n: 239, T: [294, 600], p: [0.2, 70], rho: [0.07, 17], aad: '1.67'}
  - {source: roder1984, ref: '60', status: primary, n: 752, T: [112, 327], p: [0.1, 69], rho: [0.04, 22], aad: '1.01'}
  - {source: roder1984, ref: '60', status: all, n: 797, T: [112, 327], p: [0.1, 69], rho: [0.04, 22], aad: '1.19'}
  - {source: tufeu1983, ref: '110', status: secondary, n: 24, T: [307, 500], p: [0.5, 30], rho: [0.1, 7], aad: '2.58'}

# The figures name their sources, and give no number of points for each.
- name: figure-4
  title: Fig. 4, vapour pressures
  property: p_sat
  saturation: ancillary
  rows:
  - {source: douslin1973, ref: '22', status: primary}
  - {source: pal1976, ref: '31', status: all}
  - {source: pope1971, ref: '32', status: all}
  - {source: ziegler1964, ref: '33', status: all, note: 'the primary values are those that Goodwin adjusted'}
  - {source: straty1976, ref: '34', status: all}
  - {source: djordjevich1970, ref: '65', status: secondary}
  - {source: carruth1973, ref: '63', status: secondary}
  - {source: miniovich1971, ref: '66', status: secondary}
  - {source: regnier1972, ref: '64', status: secondary}

- name: figure-5
  title: Fig. 5, saturated liquid densities
  property: rho_liq
  saturation: ancillary
  rows:
  - {source: douslin1973, ref: '22', status: all}
  - {source: sliwinski1969, ref: '35', status: all}
  - {source: chui1971, ref: '36', status: primary}
  - {source: rodosevich1973, ref: '37', status: primary}
  - {source: haynes1977, ref: '38', status: primary}
  - {source: mcclune1976, ref: '39', status: primary}
  - {source: orrit1978, ref: '40', status: all}
  - {source: pal1976, ref: '31', status: secondary}
  - {source: kahre1973, ref: '69', status: secondary}
  - {source: miniovich1971, ref: '66', status: secondary}
  - {source: pestak1987, ref: 24c, status: secondary}
  - {source: goodwin1976, ref: '4', status: secondary}
  - {source: tomlinson1971, ref: '87', status: secondary}
  - {source: klosek1968, ref: '68', status: secondary}

- name: figure-6
  title: Fig. 6, saturated vapour densities
  property: rho_vap
  saturation: ancillary
  rows:
  - {source: goodwin1976, ref: '4', status: primary, note: 'calculated from a virial equation, not measured'}
  - {source: douslin1973, ref: '22', status: primary}
  - {source: sliwinski1969, ref: '35', status: all}
  - {source: miniovich1971, ref: '66', status: secondary}
  - {source: porter1926, ref: '72', status: secondary}
  - {source: pestak1987, ref: 24c, status: secondary}

- name: figure-7
  title: Fig. 7, ideal-gas properties
  property: [cp_0, h_0, s_0]
  rows:
  - {source: chao1973, ref: '11', status: all, note: calculated from spectra}
  - {source: pamidimukkala1982, ref: '30', status: secondary, note: calculated from spectra}
  - {source: bier1976, ref: '49, 49a', status: secondary}
  - {source: trc1985, ref: 30a, status: secondary, note: a compilation}

- name: figure-8
  title: Fig. 8, second virial coefficients
  property: B
  rows:
  - {source: douslin1973, ref: '22', status: primary}
  - {source: michels1954, ref: '42', status: primary}
  - {source: pope1973, ref: '43', status: primary}
  - {source: mansoorian1977, ref: '44', status: primary}
  - {source: eucken1933, ref: '74', status: secondary}
  - {source: dymond1980, ref: '75', status: secondary, note: the compilers' selected values}
  - {source: hoover1968, ref: '76', status: secondary}
  - {source: gunn1958, ref: '77, 78', status: secondary}
  - {source: strein1971, ref: '79', status: secondary}
