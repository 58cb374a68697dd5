format: 1
fluid: propane
source: gerf1940
citation: S. F. Gerf, G. I. Galkov, Zh. Tekh. Fiz. 10, 725 (1940); G. I. Galkov, S. F. Gerf, Zh. Tekh. Fiz.
  11, 613 (1941)
method: capillary
temperature_scale: ITS-90
uncertainty:
  eta: 6 %
status: secondary
reason: secondary in Vogel et al. (1998), Table 2
provenance:
- Second-hand copy, not compared with the paper, from github.com/ramess101/IFPSC_10, Results/C3H8/Saturation/Potoff/N400/TDE_eta_sat.txt
  (commit 1ce6faeae698). The repository shows no licence; the files seem to be exports of NIST's ThermoData
  Engine.
- 'The attribution is model-inferred, since the copy names no authors: the rows remained when a merged list
  was sorted out, and their number, their range (83-176 K) and two outliers fit Vogel et al. Confidence is
  good.'
notes:
- Apparently all 14 + 5 points of the two papers, which cannot be told apart. Vogel et al. ascribe 6 % to the
  first and 4 % to the second; all have 6 % here.
- The outliers at 141.807 K (+23 %) and 169.632 K (-16 %) are unchanged.
- The two coldest points are below the triple point (85.5 K).
- The method and the uncertainty are those that Vogel et al. (1998) ascribe in their Table 2, not the authors'
  own. The uncertainty is used as it stands, as in their Eq. 1.
- The temperatures seem to be on ITS-90 already (90.008 K for 90 K), and trailing zeros were lost. The phases
  are model-labelled; supercritical means above the critical temperature.
