format: 1
fluid: ethane
source: straty1976
citation: G. C. Straty, R. Tsumura, J. Res. Natl. Bur. Stand. 80A, 35 (1976)
temperature_scale: ITS-90
coverage: 2
status: primary
reason: primary in Friend et al. (1991), ref. 34
provenance:
- Second-hand copy from github.com/ramess101/RJMC_LJ_Ethane, TRC_data/C2H6/Pv.txt (commit 6f23bb2462a0). The
  repository shows no licence; the file seems to be a NIST TRC export, whose terms are not shown.
- The attribution is model-inferred, from one series of uncertainties, 5 K steps from 160 to 300 K, which fit
  a recollection of the paper, and the outlier at 160 K that Friend et al. report. The copy names no authors
  and was not compared with the paper.
notes:
- 'A subset: little between 195 and 267 K.'
- The copy has converted units and no trailing zeros, and older temperatures seem to be on ITS-90 already.
- The uncertainties seem to be the database's, not the authors'. Their coverage is not stated; they are taken
  as expanded (k = 2).
rules:
- where:
    T [K]: 160.014
  status: secondary
  reason: Friend et al. (1991) left it out for its large deviation (Sec. 3.2)
