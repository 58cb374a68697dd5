format: 1
fluid: ethane
source: funke2002
citation: M. Funke, R. Kleinrahm, W. Wagner, J. Chem. Thermodyn. 34 (2002)
temperature_scale: ITS-90
coverage: 2
status: primary
reason: newer than Friend et al. (1991)
provenance:
- Second-hand copy from github.com/SimonBoothroyd/bayesiantesting, bayesiantesting/data/trc_data/C2H6/rhoL.txt
  (commit c14e9c3359d8). The repository is under the MIT licence; the file seems to be a NIST TRC export, whose
  terms are not shown.
- The attribution is model-inferred, from the whole-kelvin temperatures, the uniform uncertainties and the
  close agreement with the equation of Buecker and Wagner. The copy names no authors and was not compared with
  the paper.
notes:
- 'A subset: nothing above 303 K.'
- The abstract claims about 0.015 %.
- The values follow the reference equation within 0.005 % and hardly scatter. They are not its output, but
  could be values of the authors' own correlation.
- The copy has converted units and no trailing zeros, and older temperatures seem to be on ITS-90 already.
- The uncertainties seem to be the database's, not the authors'. Their coverage is not stated; they are taken
  as expanded (k = 2).
