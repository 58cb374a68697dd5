format: 1
name: propane-vogel1998-refit
fluid:
  name: propane
  cas: 74-98-6
  inchi_key: ATUOYWHBWRKTHZ-UHFFFAOYSA-N
  aliases: [C3H8, R290, n-propane]
citation: Refit of E. Vogel, C. Küchenmeister, E. Bich and A. Laesecke, Reference Correlation of the Viscosity of
  Propane, J. Phys. Chem. Ref. Data 27, 947 (1998), doi:10.1063/1.556025
notes: ['Refitted: viscosity. The range and the stated uncertainty are those of propane-vogel1998, not assessed
    anew.']
temperature_scale: ITS-90
deviation: (exp - calc)/exp
constants: {molar_mass: 44.0956 g/mol, T_c: 369.825 K, p_c: 4.24766 MPa, rho_c: 5 mol/dm3, T_triple: 85.48 K}
range:
  T: [85.48, 600.0]
  p: [null, 100.0]
uncertainty:
  coverage: 3.0
  note: From Sec. 6, whose 2.5 % is three standard deviations and holds where there are primary data; those regions
    are taken from Table 2. For the vapour below 230 K the paper says only that 4 % grows to 20 % or more at the
    triple point. It gives no figure for the coldest and densest liquid.
  regions:
  - T: [293.0, 625.0]
    property: [eta_0]
    percent: 0.4
  - T: [278.0, 293.0]
    property: [eta_0]
    percent: 1.0
  - T: [230.0, 278.0]
    property: [eta_0]
    percent: 4.0
  - T: [null, 230.0]
    property: [eta_0]
    percent: 20.0
  - T: [293.0, 600.0]
    rho: [null, 0.05]
    property: [eta]
    percent: 0.4
  - T: [278.0, 600.0]
    rho: [null, 0.1]
    property: [eta]
    percent: 1.0
  - T: [null, 230.0]
    rho: [null, 5.0]
    property: [eta]
    percent: 20.0
  - T: [89.9, 278.0]
    p: [null, 34.5]
    rho: [5.0, null]
    property: [eta]
    percent: 2.5
  - T: [277.5, 411.0]
    p: [null, 62.1]
    property: [eta]
    percent: 2.5
  - T: [411.0, 478.0]
    p: [null, 34.5]
    property: [eta]
    percent: 2.5
  - T: [100.0, 600.0]
    p: [null, 100.0]
    property: [eta]
    percent: 4.0
  - T: [89.9, null]
    property: [eta_liq]
    percent: 2.5
eos:
  form: mbwr
  note: B. A. Younglove and J. F. Ely, J. Phys. Chem. Ref. Data 16, 577 (1987), doi:10.1063/1.555785. The coefficients
    come from three public transcriptions that agree, and give the densities of Table 4.
  temperature_scale: IPTS-68
  gas_constant: 8.31434
  T_r: 369.85 K
  pressure_unit: MPa
  gamma: 0.04
  N: [-0.0002804337729, 0.1180666107, -3.75632586, 562.4374521, -93547.59605, -4.557405505e-05, 0.1530044332, -107.8107476,
    22180.72099, 6.629473971e-06, -0.006199354447, 6.754207966, 0.000647283757, -0.06804325262, -9.726162355, 0.005097956459,
    -0.00010046559, 0.04363693352, -0.001249351947, 26447.55879, -7944237.27, -729.9920845, 53810950.03, 3.450217377,
    993.6666689, -0.2166699036, -16121.03424, -0.000363312699, 1.108612343, -1.330932838e-05, -0.003157701101, 0.1423083811]
viscosity:
  form: vogel
  T_r: 369.825 K
  rho_r: 5 mol/dm3
  sigma: 0.49748
  epsilon: 263.88
  a: [0.25104574, -0.47271238, 0.0, 0.060836515, 0.0]
  b: [-19.572881, 219.73999, -1015.3226, 2471.01251, -3375.1717, 2491.6597, -787.26086, 14.085455, -0.34664158]
  t: [0.0, -0.25, -0.5, -0.75, -1.0, -1.25, -1.5, -2.5, -5.5]
  i: [2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 5]
  j: [0.0, 1.0, 2.0, 0.0, 1.0, 2.0, 0.0, 1.0, 2.0, 0.0, 1.0, 2.0]
  e: [33.48114748056941, -169.93815471733635, 82.55351838680251, -92.99638367533065, 177.49287182629536, -112.41466167679192,
    52.00637111647056, -112.6404146560174, 65.67514194773601, -8.586375301586326, 18.49119788633191, -12.475914533318907]
  f: [1568.1451783571656]
  g: [2.4725498074531966, 0.8927195294065922]
covariance:
  viscosity:
    scaling: inverse of the weighted J'J, times max(1, chi2/dof); chi2/dof = 0.1454
    coefficients: [e20, e21, e22, e30, e31, e32, e40, e41, e42, e50, e51, e52, f1, g1, g2]
    factor:
    - [-0.03271403052925247, 0.15309358196491404, 0.267795994586469, -0.03533542353507315, -0.8735186300056529,
      2.3084248111585337, 1.08089284896376, 2.942899658873463, 11.808748313293842, -1.1934282290639682, -10.501848265646247,
      -33.149469795526684, -15.011633536838938, -9.812092222535782, -6.724784593726517]
    - [0.0, -0.13594394406094518, -0.4185824451793035, 0.4646149777073246, 0.6516500188350243, -6.104987583744786,
      -2.1709682076106143, -2.3130922334359667, -30.373826272674883, 0.39522367558471355, 16.333591980011278, 80.12570387915649,
      34.95760044266827, 30.26772571629684, 24.403607124780144]
    - [0.0, 0.0, 0.15352329432099765, -0.08968353023084488, 0.3122190175820937, 3.7864636731729977, 2.217203765267428,
      -1.59764297499695, 19.10548216034555, -0.5604550093575887, -4.33606576200364, -47.3708506353844, -18.764027705334115,
      -15.49980604448866, -15.141847031031658]
    - [0.0, 0.0, 0.0, -0.17339296654855124, 0.5527147265248064, -0.35414921130606053, -0.6085369094086127, -3.276615253576668,
      -7.114308460207738, 2.507454486640526, 13.170330153050482, 37.44786402206115, 22.483326627735877, 18.173304720027485,
      14.097382099291716]
    - [0.0, 0.0, 0.0, 0.0, -0.587285595618673, 1.4178188947212536, -0.09961250909694276, 3.6119269371889122, 20.016433279803564,
      -0.5587280754760406, -17.48767921370317, -93.96587078636036, -48.980565013379355, -40.1557491662862, -38.83237136967725]
    - [0.0, 0.0, 0.0, 0.0, 0.0, -1.0680342390315603, -0.5250643672496739, 0.5838418384776257, -13.421414589692443,
      1.361814772869373, 1.6565880693034993, 57.13421717811706, 26.916482266889183, 23.670347308475574, 26.611929743682428]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.32965175676631275, 0.7799061848489915, 0.8670784546143735, -1.6906047553458028,
      -6.130161354509981, -12.921568011215458, -10.37916528576859, -8.824331777085337, -5.697636601662274]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -0.9993126652145873, -3.0108937919386722, -0.2946548038424608, 7.7374709860134585,
      34.61390721427773, 22.660317018414638, 20.74566746592461, 19.333500415133567]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2.260696264876925, -0.28401654941689297, -0.07220275446262509, -22.003690953719826,
      -12.47141462043122, -12.372229248866018, -14.476492107367903]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.4727435710715902, 0.9383478826489022, 1.3363871473192015,
      1.5304838045592097, 1.3226859699161626, 0.5354444178145931]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -1.227204466423743, -4.009751109972786, -3.2991976526749474,
      -3.1083132285521953, -2.480603424469809]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2.7236032242759562, 1.8599192043065336, 2.0530298386889503,
      2.3229865776102776]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -25.153423744495395, -117.0198192083896, -30.009603515696387]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -0.004696232750299434, -0.04466608901625973]
    - [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.05382756905097119]
provenance:
  program: correlation-workbench 0.1.0
  parent: {name: propane-vogel1998, sha256: dc83a216fbfede33387e4a70a5bd2880562d25820b6bb363a4d61dcfbb0cb7be}
  recipe:
    format: 1
    title: The 1998 propane viscosity, refitted to the bundled measurements
    description: Three of the paper's primary sources, two of them in part, with anchors where they are silent;
      four secondary sources are only compared. These data exercise the procedure, but are too few to improve the
      correlation.
    correlation: propane-vogel1998
    datasets: [../datasets/propane/carmichael1964-viscosity.yaml, ../datasets/propane/giddings1966-viscosity.yaml,
      ../datasets/propane/diller1982-viscosity.yaml, ../datasets/propane/sage1938-viscosity.yaml, ../datasets/propane/gerf1940-viscosity.yaml,
      ../datasets/propane/lipkin1942-viscosity.yaml, ../datasets/propane/smith1943-viscosity.yaml]
    fit:
      viscosity: {method: odr}
  data:
  - {file: carmichael1964-viscosity.yaml, sha256: c7ade9c90044609994db84ba85003d59a8bc300306a7b4c44b84498756a378d4}
  - {file: carmichael1964-viscosity.csv, sha256: acf0c10b9878337d73be57383b7d4255b7fcc3c6f3ca2729dbfb4dec67205ed9}
  - {file: giddings1966-viscosity.yaml, sha256: 82ada6704832bce892db3735126eb77c5c47267273bc2ce12c5af2d09eb318ca}
  - {file: giddings1966-viscosity.csv, sha256: 3d16f607e604344f641050b8b488c00854f5d182734c3a77fbd10c3b9d07db00}
  - {file: diller1982-viscosity.yaml, sha256: 5cad191fd14def2a2953266ad66d934941b8b437b4a9a1747f555a11e8c1212b}
  - {file: diller1982-viscosity.csv, sha256: c9bbba242b229ad76d6cd243ea7003da22ef08818410bded8d30e8e490139512}
  - {file: sage1938-viscosity.yaml, sha256: 1a3ee6642600d1f23f6578ce77e541ebeda6785b09e4a9f83633ae572abe9d25}
  - {file: sage1938-viscosity.csv, sha256: 8e508d14e997111be3d1cac020f82dc6b918a6341f54ae82819a606fa3814c72}
  - {file: gerf1940-viscosity.yaml, sha256: b1ba5247f2164ed0a06d4241d6306cea527c2fcb24cd6dd6b30acbf4ca8a577f}
  - {file: gerf1940-viscosity.csv, sha256: 205fa20c1e49e510ed25afbe34147c8b0ae52e3ebc53e9c1475d2cc9fe31cc80}
  - {file: lipkin1942-viscosity.yaml, sha256: 2e6c59bc4fdbdcca3532954b95e0f5b7b3e8f0c2178fb88431c2b57d5519c9a7}
  - {file: lipkin1942-viscosity.csv, sha256: f11513da7e47633dd92766b91860fe94bd9c347096698da0d23977630b642076}
  - {file: smith1943-viscosity.yaml, sha256: c43ac636e2f333204c116b4e2f04252dbde6ee066d86726fefe7dd3c1bcbe554}
  - {file: smith1943-viscosity.csv, sha256: c5c7d6f2ac566307c4556fedaeb3be6cc2ba9afc7dd0c4c20d0c248173d5b83e}
