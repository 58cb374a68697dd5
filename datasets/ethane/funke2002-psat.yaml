format: 1
fluid: ethane
source: funke2002
citation: M. Funke, R. Kleinrahm, W. Wagner, J. Chem. Thermodyn. 34 (2002)
temperature_scale: ITS-90
coverage: 2
status: primary
reason: newer than Friend et al. (1991)
provenance:
- Second-hand copy from github.com/ramess101/RJMC_LJ_Ethane, TRC_data/C2H6/Pv.txt (commit 6f23bb2462a0). The
  repository shows no licence; the file seems to be a NIST TRC export, whose terms are not shown.
- The attribution is model-inferred, from the whole-kelvin temperatures, the uniform uncertainties and the
  close agreement with the equation of Buecker and Wagner. The copy names no authors and was not compared with
  the paper.
notes:
- 'A subset: little between 195 and 267 K, and nothing above 303 K.'
- The abstract claims about 0.01 %. The coldest values have only two or three digits in the copy.
- The copy has converted units and no trailing zeros, and older temperatures seem to be on ITS-90 already.
- The uncertainties seem to be the database's, not the authors'. Their coverage is not stated; they are taken
  as expanded (k = 2).
