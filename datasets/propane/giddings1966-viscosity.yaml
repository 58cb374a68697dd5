format: 1
fluid: propane
source: giddings1966
citation: J. G. Giddings, J. T. F. Kao, R. Kobayashi, J. Chem. Phys. 45, 578 (1966)
method: capillary
temperature_scale: ITS-90
uncertainty:
  eta: 1.5 %
status: primary
reason: primary in Vogel et al. (1998), Table 2
provenance:
- Second-hand copy, not compared with the paper, from github.com/ramess101/IFPSC_10, TDE_REFPROP_values/C3H8_TDE_All.txt
  (commit 33f655826fb1). The repository shows no licence; the files seem to be exports of NIST's ThermoData
  Engine.
- Every row matches one that Bell (2020, J. Chem. Eng. Data, supporting information) gives to this source.
notes:
- 'A subset: 51 liquid points of 74, without the vapour and the 378 K isotherm.'
- The pressures are round, so the values may be the authors' smoothed ones.
- 17.3377 MPa is off the grid (2500 psi is 17.237 MPa). It is unchanged.
- The method and the uncertainty are those that Vogel et al. (1998) ascribe in their Table 2, not the authors'
  own. The uncertainty is used as it stands, as in their Eq. 1.
- The temperatures seem to be on ITS-90 already (90.008 K for 90 K), and trailing zeros were lost. The phases
  are model-labelled; supercritical means above the critical temperature.
