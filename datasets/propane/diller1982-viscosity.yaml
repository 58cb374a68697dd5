format: 1
fluid: propane
source: diller1982
citation: D. E. Diller, J. Chem. Eng. Data 27, 240 (1982)
method: oscillating quartz crystal
temperature_scale: ITS-90
uncertainty:
  eta: 2 %
status: primary
reason: primary in Vogel et al. (1998), Table 2
provenance:
- Second-hand copy, not compared with the paper, from github.com/ramess101/IFPSC_10, TDE_REFPROP_values/C3H8_TDE_All.txt
  (commit 33f655826fb1); github.com/ramess101/IFPSC_10, Results/C3H8/Saturation/Potoff/N400/TDE_eta_sat.txt
  (commit 1ce6faeae698). The repository shows no licence; the files seem to be exports of NIST's ThermoData
  Engine.
- Every row matches one that Bell (2020, J. Chem. Eng. Data, supporting information) gives to this source.
notes:
- 'Complete: the 84 points that Vogel et al. count.'
- The method and the uncertainty are those that Vogel et al. (1998) ascribe in their Table 2, not the authors'
  own. The uncertainty is used as it stands, as in their Eq. 1.
- The temperatures seem to be on ITS-90 already (90.008 K for 90 K), and trailing zeros were lost. The phases
  are model-labelled; supercritical means above the critical temperature.
