format: 1
paper: Vogel et al. (1998)
notes:
- The figures are model-transcribed from a scanned text of the paper, and were not compared with the printed pages.
- The paper prints no AAD for each source.
tables:
- name: table-1
  title: Table 1, viscosities below 0.10 mol/dm3
  property: [eta_0, eta]
  within: {rho: [null, 0.1]}
  rows:
  - {source: kestin1971, ref: '19', status: primary, method: oscillating disk, T: [296, 303], n: 2, uncertainty: '0.2'}
  - {source: kestin1977, ref: '20', status: primary, method: oscillating disk, T: [299, 299], n: 1, uncertainty: '0.2'}
  - {source: abe1978, ref: '21', status: primary, method: oscillating disk, T: [298, 298], n: 1, uncertainty: '0.2'}
  - {source: abe1979, ref: '22', status: primary, method: oscillating disk, T: [298, 298], n: 1, uncertainty: '0.2'}
  - {source: vogel1995, ref: '11', status: primary, method: oscillating disk, T: [297, 625], n: 14, uncertainty: 0.2-0.4}
  - {source: klemenc1923, ref: '23', status: secondary, method: capillary, T: [273, 273], n: 1, uncertainty: '2.0'}
  - {source: titani1930, ref: '24', status: secondary, method: capillary, T: [293, 393], n: 6, uncertainty: '2.0'}
  - {source: trautz1931a, ref: '25', status: secondary, method: capillary, T: [301, 549], n: 6, uncertainty: 1.0-2.2, note: with Kurz}
  - {source: trautz1931b, ref: '26', status: secondary, method: capillary, T: [291, 524], n: 6, uncertainty: 1.0-2.2, note: with Sorg}
  - {source: adzumi1937, ref: '27', status: secondary, method: capillary, T: [303, 373], n: 8, uncertainty: '3.0'}
  - {source: sage1938, ref: '28', status: secondary, method: rolling ball, T: [311, 378], n: 5, uncertainty: '5.0'}
  - {source: wobser1941, ref: '29', status: secondary, method: rolling ball, T: [293, 371], n: 5, uncertainty: '1.0'}
  - {source: senftleben1949, ref: '30', status: secondary, method: heat transfer, T: [313, 313], n: 1, uncertainty: '5.0'}
  - {source: golubev1953, ref: '31', status: secondary, method: capillary, T: [298, 523], n: 8, uncertainty: 1.0-2.2}
  - {source: lambert1955, ref: '32', status: secondary, method: 'oscillating pendulum, capillary', T: [308, 364], n: 7, uncertainty: '3.0'}
  - {source: carmichael1964, ref: '33', status: secondary, method: rotating cylinder, T: [278, 478], n: 5, uncertainty: '1.5'}
  - {source: diaz-pena1975a, ref: '34', status: secondary, method: capillary, T: [304, 408], n: 11, uncertainty: '3.0'}
  - {source: diaz-pena1975b, ref: '35', status: secondary, method: capillary, T: [373, 373], n: 1, uncertainty: '3.0'}
  - {source: kestin1977, ref: '20', status: secondary, method: oscillating disk, T: [335, 478], n: 4, uncertainty: '0.7'}
  - {source: abe1978, ref: '21', status: secondary, method: oscillating disk, T: [333, 468], n: 4, uncertainty: '0.7'}
  - {source: abe1979, ref: '22', status: secondary, method: oscillating disk, T: [333, 468], n: 5, uncertainty: '0.7'}
  - {source: nagaoka1986, ref: '36', status: secondary, method: rolling ball, T: [298, 348], n: 3, uncertainty: '2.0'}

- name: table-2
  title: Table 2, viscosities above 0.10 mol/dm3
  property: [eta, eta_liq]
  within: {rho: [0.1, null]}
  notes:
  - >-
    Three more publications are listed with no points of their own: Eakin and Ellington (1959, ref. 47) and
    Starling et al. (1960, ref. 49), whose data are those of starling1959, and Starling et al. (1962, ref. 51),
    which plots those of starling1960.
  rows:
  - {source: starling1959, ref: '48', status: primary, method: capillary, T: [298, 411], p: [0.7, 62.1], n: 152, uncertainty: 1.5-2.0,
     note: means of repeated readings; 5 of them are secondary}
  - {source: starling1960, ref: '50', status: primary, method: capillary, T: [363, 374], p: [3.4, 5.1], n: 79, uncertainty: 1.5-2.0,
     note: means of repeated readings; 11 at 370 K are secondary}
  - {source: carmichael1964, ref: '33', status: primary, method: rotating cylinder, T: [278, 478], p: [0.34, 34.4], n: 17, uncertainty: '1.5',
     note: means of repeated readings}
  - {source: giddings1966, ref: '52', status: primary, method: capillary, T: [278, 378], p: [0.7, 55.2], n: 74, uncertainty: '1.5'}
  - {source: huang1966, ref: '53', status: primary, method: falling cylinder, T: [173, 273], p: [6.9, 34.5], n: 30, uncertainty: '2.0'}
  - {source: strumpf1974, ref: '54', status: primary, method: oscillating quartz crystal, T: [311, 311], p: [3.2, 7.2], n: 5, uncertainty: '2.0'}
  - {source: diller1982, ref: '5, 55', status: primary, method: oscillating quartz crystal, T: [90, 300], p: [1.7, 31.5], n: 84, uncertainty: '2.0'}
  - {source: sage1938, ref: '28', status: secondary, method: rolling ball, T: [311, 378], p: [0.34, 13.8], n: 86, uncertainty: '8.0'}
  - {source: van-wijk1940, ref: '56', status: secondary, method: falling needle, T: [304, 422], p: [16.1, 145], n: 20, uncertainty: '4.0'}
  - {source: gerf1940, ref: '57', status: secondary, method: capillary, T: [83, 170], n: 14, uncertainty: '6.0',
     note: the bundled set of this name also holds the points of galkov1941}
  - {source: galkov1941, ref: '58', status: secondary, method: capillary, T: [112, 176], n: 5, uncertainty: '4.0'}
  - {source: lipkin1942, ref: '59', status: secondary, method: capillary, T: [200, 289], n: 9, uncertainty: '6.0'}
  - {source: smith1943, ref: '60', status: secondary, method: rolling ball, T: [295, 463], p: [0.7, 34.5], n: 111, uncertainty: '8.0'}
  - {source: bicher1943, ref: '61', status: secondary, method: rolling ball, T: [298, 498], p: [2.8, 34.5], n: 40, uncertainty: '8.0'}
  - {source: comings1944, ref: '62', status: secondary, method: capillary, T: [303, 378], p: [0.44, 4.2], n: 29, uncertainty: '3.0',
     note: means of repeated readings}
  - {source: golubev1953, ref: '31', status: secondary, method: capillary, T: [298, 523], p: [2.0, 81.1], n: 123, uncertainty: '3.0'}
  - {source: baron1959, ref: '63', status: secondary, method: capillary, T: [325, 408], p: [0.7, 55.2], n: 40, uncertainty: '3.0'}
  - {source: swift1959, ref: '64', status: secondary, method: falling cylinder, T: [88, 363], p: [0.34, 3.9], n: 29, uncertainty: '5.0'}
  - {source: swift1960, ref: '65', status: secondary, method: falling cylinder, T: [243, 370], p: [0.34, 4.3], n: 14, uncertainty: '2.5'}
  - {source: babb1964, ref: '66', status: secondary, method: rolling ball, T: [303, 303], p: [200, 1000], n: 5, uncertainty: '8.0'}
  - {source: nasarenko1976, ref: '67', status: secondary, method: capillary, T: [284, 423], p: [9.8, 448], n: 43, uncertainty: '6.0',
     note: means of repeated readings}
