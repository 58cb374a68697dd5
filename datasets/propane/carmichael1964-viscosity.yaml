format: 1
fluid: propane
source: carmichael1964
citation: L. T. Carmichael, V. M. Berry, B. H. Sage, J. Chem. Eng. Data 9, 411 (1964)
method: rotating cylinder
temperature_scale: ITS-90
uncertainty:
  eta: 1.5 %
status: primary
reason: primary in Vogel et al. (1998), Table 2
provenance:
- Second-hand copy, not compared with the paper, from github.com/ramess101/IFPSC_10, Results/C3H8/T293highP/TraPPE/TDE_eta_TP.txt
  (commit 1ce6faeae698); github.com/ramess101/IFPSC_10, TDE_REFPROP_values/C3H8_TDE_All.txt (commit 33f655826fb1).
  The repository shows no licence; the files seem to be exports of NIST's ThermoData Engine.
- Every row matches one that Bell (2020, J. Chem. Eng. Data, supporting information) gives to this source.
notes:
- 'A subset: 25 single readings at 278, 378 and 478 K, none below 7 MPa and none at 311 K. Vogel et al. averaged
  the whole dense set to 17 points.'
- The copy rounds values below 100 uPa s to three digits.
- The method and the uncertainty are those that Vogel et al. (1998) ascribe in their Table 2, not the authors'
  own. The uncertainty is used as it stands, as in their Eq. 1.
- The temperatures seem to be on ITS-90 already (90.008 K for 90 K), and trailing zeros were lost. The phases
  are model-labelled; supercritical means above the critical temperature.
