format: 1
fluid: ethane
source: haynes1977
citation: W. M. Haynes, M. J. Hiza, J. Chem. Thermodyn. 9, 179 (1977)
temperature_scale: ITS-90
coverage: 2
status: primary
reason: primary in Friend et al. (1991), ref. 38
provenance:
- Second-hand copy from github.com/SimonBoothroyd/bayesiantesting, bayesiantesting/data/trc_data/C2H6/rhoL.txt
  (commit c14e9c3359d8). The repository is under the MIT licence; the file seems to be a NIST TRC export, whose
  terms are not shown.
- The attribution is model-inferred, from the uniform uncertainty of 0.1 % and the round temperatures from
  100 to 270 K, which fit a recollection of the paper. The copy names no authors and was not compared with
  the paper.
notes:
- Whether the set is complete is not known.
- The copy has converted units and no trailing zeros, and older temperatures seem to be on ITS-90 already.
- The uncertainties seem to be the database's, not the authors'. Their coverage is not stated; they are taken
  as expanded (k = 2).
