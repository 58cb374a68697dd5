format: 1
fluid: ethane
source: mcclune1976
citation: C. R. McClune, Cryogenics 16, 289 (1976)
temperature_scale: ITS-90
coverage: 2
status: primary
reason: primary in Friend et al. (1991), ref. 39
provenance:
- Second-hand copy from github.com/SimonBoothroyd/bayesiantesting, bayesiantesting/data/trc_data/C2H6/rhoL.txt
  (commit c14e9c3359d8). The repository is under the MIT licence; the file seems to be a NIST TRC export, whose
  terms are not shown.
- The attribution is model-inferred, from the uniform uncertainty and the 5 K steps from 93.15 to 173.15 K,
  which fit a recollection of the paper. The copy names no authors and was not compared with the paper.
notes:
- Whether the set is complete is not known.
- The copy has converted units and no trailing zeros, and older temperatures seem to be on ITS-90 already.
- The uncertainties seem to be the database's, not the authors'. Their coverage is not stated; they are taken
  as expanded (k = 2).
