format: 1
fluid: propane
source: lipkin1942
citation: M. R. Lipkin, J. A. Davison, S. S. Kurtz Jr., Ind. Eng. Chem. 34, 976 (1942)
method: capillary
temperature_scale: ITS-90
uncertainty:
  eta: 6 %
status: secondary
reason: secondary in Vogel et al. (1998), Table 2
provenance:
- Second-hand copy, not compared with the paper, from github.com/ramess101/IFPSC_10, Results/C3H8/T293highP/TraPPE/TDE_eta_TP.txt
  (commit 1ce6faeae698). The repository shows no licence; the files seem to be exports of NIST's ThermoData
  Engine.
- 'The attribution is model-inferred, since the copy names no authors: the number of points and their range
  (200-289 K) fit Table 2 of Vogel et al. Confidence is high.'
notes:
- 'Complete: the 9 points that Vogel et al. count.'
- The copy's pressure of 101.325 kPa is a placeholder and is left out; Vogel et al. list the set as saturated
  liquid.
- The steps of 20 degF suggest smoothed values. 238.733 K is out of step (233.2 K would fit) and is unchanged.
- The method and the uncertainty are those that Vogel et al. (1998) ascribe in their Table 2, not the authors'
  own. The uncertainty is used as it stands, as in their Eq. 1.
- The temperatures seem to be on ITS-90 already (90.008 K for 90 K), and trailing zeros were lost. The phases
  are model-labelled; supercritical means above the critical temperature.
