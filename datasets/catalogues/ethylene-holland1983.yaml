format: 1
paper: Holland et al. (1983)
notes:
- The figures are model-transcribed from a scanned text of the paper, and were not compared with the printed pages.
- The paper lists the sources that it selected, with approximate ranges, and prints no number of points and no AAD.
tables:
- name: table-1
  title: Table 1, selected references
  notes:
  - Where the paper gives one range for several references, each of them has it here.
  rows:
  - {source: kestin1971, ref: '8', property: eta_0, status: primary, T: [296, 477], uncertainty: '0.3'}
  - {source: kestin1977, ref: '13', property: eta_0, status: primary, T: [296, 477], uncertainty: '0.3'}
  - {source: trautz1931, ref: '10', property: eta_0, status: primary, T: [194, 525], note: adjusted by the authors}
  - {source: trautz1930, ref: '11', property: eta_0, status: primary, T: [194, 525], note: adjusted by the authors}
  - {source: trautz1929, ref: '12', property: eta_0, status: primary, T: [194, 525], note: adjusted by the authors}
  - {source: comings1941, ref: '21', property: eta, status: primary, T: [303, 368], p: [null, 17.3]}
  - {source: comings1944, ref: '22', property: eta, status: primary, T: [303, 368], p: [null, 17.3]}
  - {source: felsing1944, ref: '23', property: eta, status: primary, T: [303, 323], p: [null, 18.6]}
  - {source: golubev1970, ref: '14', property: eta, status: primary, T: [297, 423], p: [null, 81.1]}
  - {source: golubev1953, ref: '25', property: eta, status: primary, T: [297, 423], p: [null, 81.1]}
  - {source: neduzhii1967a, ref: '15', property: eta, status: primary, T: [193, 297], p: [null, 3.9]}
  - {source: rudenko1934, ref: '31', property: [eta_liq, eta], status: primary, T: [111, 168]}
  - {source: galkov1941, ref: '27', property: [eta_liq, eta], status: primary, T: [105, 252]}
  - {source: gerf1940, ref: '28', property: [eta_liq, eta], status: primary, T: [105, 252]}
  - {source: eucken1913, ref: '33', property: lambda_0, status: primary, T: [180, 673]}
  - {source: eucken1940, ref: '34', property: lambda_0, status: primary, T: [180, 673]}
  - {source: senftleben1949, ref: '35', property: lambda_0, status: primary, T: [180, 673]}
  - {source: senftleben1953, ref: '36', property: lambda_0, status: primary, T: [180, 673]}
  - {source: lambert1955, ref: '37', property: lambda_0, status: primary, T: [180, 673]}
  - {source: chaykin1958, ref: '38', property: lambda_0, status: primary, T: [180, 673]}
  - {source: cheung1962, ref: '39', property: lambda_0, status: primary, T: [180, 673]}
  - {source: senftleben1964, ref: '40', property: lambda_0, status: primary, T: [180, 673]}
  - {source: gray1974, ref: '41', property: lambda_0, status: primary, T: [180, 673]}
  - {source: vargaftik1974, ref: '42', property: lambda_0, status: primary, T: [180, 673]}
  - {source: lenoir1951, ref: '43', property: lambda_0, status: primary, T: [180, 673]}
  - {source: keyes1954, ref: '44', property: lambda_0, status: primary, T: [180, 673]}
  - {source: golubev1971, ref: '45', property: lambda_0, status: primary, T: [180, 673]}
  - {source: neduzhii1967b, ref: '46', property: lambda_0, status: primary, T: [180, 673]}
  - {source: kolomiets1974, ref: '47', property: lambda_0, status: primary, T: [180, 673]}
  - {source: tarzimanov1972, ref: '48', property: lambda_0, status: primary, T: [180, 673]}
  - {source: tarzimanov1973, ref: '49', property: lambda_0, status: primary, T: [180, 673]}
  - {source: lenoir1951, ref: '43', property: lambda, status: primary, T: [314, 340], p: [null, 22.9]}
  - {source: keyes1954, ref: '44', property: lambda, status: primary, T: [345, 426], p: [null, 1.5]}
  - {source: neduzhii1967b, ref: '46', property: lambda, status: primary, T: [250, 400], p: [null, 4.0]}
  - {source: kolomiets1974, ref: '47', property: lambda, status: primary, T: [180, 480], p: [null, 50.0]}
  - {source: borovik1947, ref: '51', property: lambda, status: primary, T: [171, 171], p: [null, 5.3]}
  - {source: borovik1940, ref: '50', property: [lambda_liq, lambda], status: primary, T: [113, 273]}
