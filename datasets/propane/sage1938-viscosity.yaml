format: 1
fluid: propane
source: sage1938
citation: B. H. Sage, W. N. Lacey, Ind. Eng. Chem. 30, 829 (1938)
method: rolling ball
temperature_scale: ITS-90
uncertainty:
  eta: 8 %
status: secondary
reason: secondary in Vogel et al. (1998), Table 2
provenance:
- Second-hand copy, not compared with the paper, from github.com/ramess101/IFPSC_10, Results/C3H8/T293highP/TraPPE/TDE_eta_TP.txt
  (commit 1ce6faeae698); github.com/ramess101/IFPSC_10, TDE_REFPROP_values/C3H8_TDE_All.txt (commit 33f655826fb1);
  github.com/ramess101/IFPSC_10, Results/C3H8/Saturation/Potoff/N400/TDE_eta_sat.txt (commit 1ce6faeae698).
  The repository shows no licence; the files seem to be exports of NIST's ThermoData Engine.
- 'The attribution is model-inferred, since the copy names no authors: no other set in Table 2 of Vogel et
  al. starts at 311 K, ends at 13.8 MPa and includes saturated liquid. Confidence is good.'
notes:
- 'A subset: 40 points of 86, all liquid or saturated liquid.'
- The pressures are round, so the values may be the authors' smoothed ones.
- The point at 360.901 K and 3.44738 MPa has the viscosity of a liquid but lies below the vapour pressure.
  Its label selects the liquid root.
- The method and the uncertainty are those that Vogel et al. (1998) ascribe in their Table 2, not the authors'
  own. The uncertainty is used as it stands, as in their Eq. 1.
- The temperatures seem to be on ITS-90 already (90.008 K for 90 K), and trailing zeros were lost. The phases
  are model-labelled; supercritical means above the critical temperature.
