format: 1
fluid: propane
source: smith1943
citation: A. S. Smith, G. G. Brown, Ind. Eng. Chem. 35, 705 (1943)
method: rolling ball
temperature_scale: ITS-90
uncertainty:
  eta: 8 %
status: secondary
reason: secondary in Vogel et al. (1998), Table 2
provenance:
- Second-hand copy, not compared with the paper, from github.com/ramess101/IFPSC_10, TDE_REFPROP_values/C3H8_TDE_All.txt
  (commit 33f655826fb1). The repository shows no licence; the files seem to be exports of NIST's ThermoData
  Engine.
- 'The attribution is model-inferred, since the copy names no authors: no other set in Table 2 of Vogel et
  al. starts at 295 K and ends at 34.5 MPa. Confidence is good.'
notes:
- 'A subset: 55 liquid points of 111.'
- The pressures are round, so the values may be the authors' smoothed ones.
- The copy has the row at 34.4738 MPa twice on each isotherm; the five repeats are left out.
- 83.2 uPa s at 294.987 K and 1.37895 MPa is 18 % low, perhaps a misprint. It is unchanged.
- The method and the uncertainty are those that Vogel et al. (1998) ascribe in their Table 2, not the authors'
  own. The uncertainty is used as it stands, as in their Eq. 1.
- The temperatures seem to be on ITS-90 already (90.008 K for 90 K), and trailing zeros were lost. The phases
  are model-labelled; supercritical means above the critical temperature.
