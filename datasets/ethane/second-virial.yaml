format: 1
fluid: ethane
temperature_scale: ITS-90
uncertainty:
  B: listed or 1 cm3/mol
status: secondary
reason: not among the data that Friend et al. (1991) fitted
provenance:
- Second-hand copy of two compilations, from github.com/Combustion-Transport-Analysis/Virial-Coefficient-Data-for-Combustion-Species,
  databaseExp.py, which shows no licence. Each source is complete as compiled, but was not compared with its
  paper.
notes:
- Listed uncertainties may be the compilers' and state no coverage. They are taken as standard uncertainties,
  and none as less than 1 cm3/mol.
- No temperature scale is stated. Sets from the compilation of 1980 are taken on the scale of their year, those
  from that of 2002 as ITS-90.
sources:
  bell1992:
    citation: T. N. Bell, C. M. Bignell, P. J. Dunlop, Physica A 181, 221 (1992)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 92-bel/big.
  besserer1973:
    citation: G. J. Besserer, D. B. Robinson, J. Chem. Eng. Data 18, 137 (1973)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 73-bes/rob-1.
  douslin1973:
    citation: D. R. Douslin, R. H. Harrison, J. Chem. Thermodyn. 5, 491 (1973)
    method: truncated virial series fitted to pycnometer data
    temperature_scale: IPTS-68
    uncertainty:
      B: 2 % or 1 cm3/mol
    status: primary
    reason: primary in Friend et al. (1991), ref. 22
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 15.
    notes:
    - The uncertainty is the compilers' class I.
  esper1995:
    citation: G. Esper, W. Lemming, W. Beckermann, F. Kohler, Fluid Phase Equilib. 105, 173 (1995)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 95-esp/lem.
  estrada-alexanders1994:
    citation: A. F. Estrada-Alexanders, J. P. M. Trusler, IChemE Research Event, Two-Day Symp. 2, 670 (1994)
    kind: smoothed
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 94-est/tru.
    notes:
    - The temperatures are round and nothing scatters, so the values probably come from a fitted model.
  eucken1933:
    citation: A. Eucken, A. Parts, Z. Phys. Chem. B20, 184 (1933)
    temperature_scale: IPTS-48
    uncertainty:
      B: 10 % or 15 cm3/mol
    reason: secondary in Friend et al. (1991), ref. 74; often discredited
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 1.
    notes:
    - 201.17 K is out of order and may be a copying error. It is unchanged.
    - The uncertainty is the compilers' class II.
  findeisen1981:
    citation: R. Findeisen, M. T. Raetzsch, Z. Phys. Chem. (Leipzig) 262, 919 (1981)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 81-fin/rae.
  gunn1958:
    citation: R. D. Gunn, M.S. thesis, University of California, Berkeley; values reported by J. A. Huff &
      T. M. Reed, J. Chem. Eng. Data 8, 306 (1963) (1958)
    temperature_scale: IPTS-48
    uncertainty:
      B: 2 % or 1 cm3/mol
    reason: secondary in Friend et al. (1991), refs. 77 and 78
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 8.
    notes:
    - The isotherms are those of Michels and of Reamer, so this may be a re-analysis of their data.
    - The uncertainty is the compilers' class I.
  haeusler1988:
    citation: H. Haeusler, K. Kerl, Int. J. Thermophys. 9, 117 (1988)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 88-hae/ker.
    notes:
    - Each temperature has two values, probably from two evaluations of one run.
  hahn1974:
    citation: R. Hahn, K. Schaefer, B. Schramm, Ber. Bunsenges. Phys. Chem. 78, 287 (1974)
    doi: 10.1002/bbpc.19740780313
    method: relative, with B = -188 cm3/mol at 296 K
    temperature_scale: IPTS-68
    uncertainty:
      B: 2 cm3/mol
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 17.
    notes:
    - The uncertainty is the estimate that the compilation quotes.
  hamann1953:
    citation: S. D. Hamann, W. J. McManamey, Trans. Faraday Soc. 49, 149 (1953)
    temperature_scale: IPTS-48
    uncertainty:
      B: 10 % or 15 cm3/mol
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 6.
    notes:
    - The uncertainty is the compilers' class II.
  hirschfelder1942:
    citation: J. O. Hirschfelder, F. T. McClure, I. F. Weeks, J. Chem. Phys. 10, 201 (1942)
    method: from the PVT data of Beattie, Hadlock and Poffenberger, J. Chem. Phys. 3, 93 (1935)
    temperature_scale: IPTS-48
    uncertainty:
      B: 2 % or 1 cm3/mol
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 2.
    notes:
    - The copy calls the set class I but gives it the errors of class II.
    - The uncertainty is the compilers' class I.
  hoover1968:
    citation: A. E. Hoover, I. Nagata, T. W. Leland, R. Kobayashi, J. Chem. Phys. 48, 2633 (1968)
    doi: 10.1063/1.1669494
    temperature_scale: IPTS-48
    reason: secondary in Friend et al. (1991), ref. 76; well above the primary data of Pope et al.
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 11.
    notes:
    - The uncertainties are the quoted 1, 0.4 and 0.1 %.
  hou1996:
    citation: H. Hou, J. C. Holste, K. R. Hall, K. N. Marsh, B. E. Gammon, J. Chem. Eng. Data 41, 344 (1996)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 96-hou/hol.
  jaeschke1987:
    citation: M. Jaeschke, Int. J. Thermophys. 8, 81 (1987)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 87-jae.
    notes:
    - 356.20 K departs from the 20 K steps and may be a copying error. It is unchanged.
  katayama1980:
    citation: T. Katayama, K. Ohgaki, H. Ohmori, J. Chem. Eng. Jpn. 13, 257 (1980)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 80-kat/ohg.
  kerl1984:
    citation: K. Kerl, H. Haeusler, Ber. Bunsenges. Phys. Chem. 88, 992 (1984)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 84-ker/hae.
  lambert1949:
    citation: J. D. Lambert, G. A. H. Roberts, J. S. Rowlinson, V. J. Wilkinson, Proc. R. Soc. A 196, 113 (1949)
    temperature_scale: IPTS-48
    uncertainty:
      B: 50 cm3/mol
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 5.
    notes:
    - The uncertainty is the estimate that the compilation quotes.
  lichtenthaler1969:
    citation: R. N. Lichtenthaler, K. Schaefer, Ber. Bunsenges. Phys. Chem. 73, 42 (1969)
    doi: 10.1002/bbpc.19690730110
    temperature_scale: IPTS-68
    uncertainty:
      B: 1 cm3/mol
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 12.
    notes:
    - The uncertainty is the estimate that the compilation quotes.
  lopatinskii1991:
    citation: E. S. Lopatinskii, M. S. Rozhnov, V. I. Zhdanov, S. L. Parnovskii, Y. N. Kudrya, Zh. Fiz. Khim.
      65, 2060 (1991)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 91-lop/roz.
  mansoorian1977:
    citation: H. Mansoorian, K. R. Hall, P. T. Eubank, Proc. 7th Symp. Thermophys. Properties, ASME, 456 (1977)
    method: Burnett method, to 135 atm
    temperature_scale: IPTS-68
    status: primary
    reason: primary in Friend et al. (1991), ref. 44
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 21.
    notes:
    - The group and the isotherms are those of mansoorian1981.
  mansoorian1981:
    citation: H. Mansoorian, K. R. Hall, J. C. Holste, P. T. Eubank, J. Chem. Thermodyn. 13, 1001 (1981)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 81-man/hal.
    notes:
    - The group and the isotherms are those of mansoorian1977.
  michels1939:
    citation: A. Michels, G. W. Nederbragt, Physica 6, 656 (1939)
    method: evaluated from the authors' PVT data by Hamann and McManamey, Trans. Faraday Soc. 49, 149 (1953)
    temperature_scale: IPTS-48
    uncertainty:
      B: 2 % or 1 cm3/mol
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 3.
    notes:
    - The uncertainty is the compilers' class I.
  michels1954:
    citation: A. Michels, W. van Straaten, J. Dawson, Physica 20, 17 (1954)
    method: three-term series fitted to isotherms, to 80 atm
    temperature_scale: IPTS-48
    uncertainty:
      B: 2 % or 1 cm3/mol
    status: primary
    reason: primary in Friend et al. (1991), ref. 42
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 7a.
    notes:
    - The compilation's five-term fit of the same isotherms (entry 7b) is not independent and is left out.
    - The uncertainty is the compilers' class I.
  ohgaki1984:
    citation: K. Ohgaki, Y. Kano, T. Katayama, J. Chem. Eng. Jpn. 17, 543 (1984)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 84-ohg/kan.
  pope1973:
    citation: G. A. Pope, P. S. Chappelear, R. Kobayashi, J. Chem. Phys. 59, 423 (1973)
    doi: 10.1063/1.1679822
    method: Burnett method
    temperature_scale: IPTS-68
    status: primary
    reason: primary in Friend et al. (1991), ref. 43
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 16.
  reamer1944:
    citation: H. H. Reamer, R. H. Olds, B. H. Sage, W. N. Lacey, Ind. Eng. Chem. 36, 956 (1944)
    method: evaluated from the authors' PVT data by Hamann and McManamey, Trans. Faraday Soc. 49, 149 (1953)
    temperature_scale: IPTS-48
    uncertainty:
      B: 2 % or 1 cm3/mol
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 4.
    notes:
    - The uncertainty is the compilers' class I.
  rigby1963:
    citation: M. Rigby, J. H. Dymond, E. B. Smith, unpublished; first printed in the Dymond & Smith compilation
      (1963)
    temperature_scale: IPTS-48
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 9.
  schaefer1974:
    citation: K. Schaefer, B. Schramm, J. S. U. Navarro, Z. Phys. Chem. (Frankfurt) 93, 203 (1974)
    method: relative; the row at 296 K is the reference value
    temperature_scale: IPTS-68
    uncertainty:
      B: 10 % or 15 cm3/mol
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 18.
    notes:
    - The uncertainty is the compilers' class II.
  st-arnaud1993:
    citation: J. M. St.-Arnaud, A. Hourri, T. K. Bose, D. Ingrain, High Temp. - High Pressures 25, 301 (1993)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 93-sta/hou.
  strein1971:
    citation: K. Strein, R. N. Lichtenthaler, B. Schramm, Kl. Schaefer, Ber. Bunsenges. Phys. Chem. 75, 1308
      (1971)
    temperature_scale: IPTS-68
    uncertainty:
      B: 1 % or 1 cm3/mol
    reason: secondary in Friend et al. (1991), ref. 79
    provenance: Through Dymond and Smith, The Virial Coefficients of Pure Gases and Mixtures (1980), ethane
      entry 13.
    notes:
    - The uncertainty is the estimate that the compilation quotes.
  weber1992:
    citation: L. A. Weber, Int. J. Thermophys. 13, 1011 (1992)
    provenance: Through Dymond, Marsh, Wilhoit and Wong, Virial Coefficients of Pure Gases (Landolt-Boernstein,
      2002), key 92-web.
