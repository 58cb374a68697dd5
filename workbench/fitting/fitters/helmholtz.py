"""The multiproperty fit of the residual Helmholtz energy: Sec. 3.3 of Friend, Ingham and Ely (1991)."""

from typing import Literal

import numpy as np
import pandas as pd
from pydantic import Field

from workbench.data.documents import Schema
from workbench.errors import InputError, NotConverged
from workbench.fitting.anchors import anchor_points, extent
from workbench.fitting.eos_system import MAXWELL, System, build_system, critical_conditions, with_n
from workbench.fitting.fitter import Fitter, PartFit
from workbench.models.correlation import Correlation
from workbench.models.forms.helmholtz import Helmholtz
from workbench.models.state import Saturation
from workbench.solvers.gauss_newton import Iteration, gauss_newton
from workbench.solvers.linear import least_squares

_LINE = ("p_sat", "rho_liq", "rho_vap")
_METHODS = {"gauss-newton": "Gauss-Newton", "iterated-linear": "the iterated linear scheme of Friend et al."}


class HelmholtzOptions(Schema):
    method: Literal["gauss-newton", "iterated-linear"] = "gauss-newton"
    #: "nothing" ignores the coefficients of the starting correlation.
    start: Literal["correlation", "nothing"] = "correlation"
    #: Add the three Maxwell conditions at states from the ancillary equations.
    maxwell: bool = False
    #: Where the liquid of c_sat and w_liq is taken.
    liquid_line: Literal["maxwell", "ancillary"] = "maxwell"
    max_passes: int = Field(60, ge=1, le=10_000)


def maxwell_points(correlation: Correlation) -> pd.DataFrame:
    """The three conditions at 43 evenly spaced temperatures, as in the paper."""
    T = np.linspace(1.007 * extent(correlation, "eos")[0], 0.986 * correlation.constants.T_c, 43)
    return anchor_points(correlation, _LINE, T, saturation="ancillary", source=MAXWELL)


class HelmholtzFitter(Fitter):
    form = Helmholtz
    Options = HelmholtzOptions
    properties = frozenset(
        ["rho", "Z", "B", "C", "D", "cv", "cp", "w", "h", "s", "u", "a", "g", "c_sat", "w_liq", *_LINE]
    )
    options: HelmholtzOptions

    def anchors(self, correlation: Correlation, points: pd.DataFrame) -> pd.DataFrame:
        """About 200 states over the range, the vapour next to saturation, and the saturation line.

        What counts is the number of states times their weight squared. Without the vapour line the cold
        vapour's cv drifts by 10 %.
        """
        coldest, hottest, top = extent(correlation, "eos")
        T_c = correlation.constants.T_c
        pressures = top * np.array([0.1, 1, 3, 6, 10, 20, 40, 70]) / 70
        T, p = (x.ravel() for x in np.meshgrid(np.geomspace(1.018 * coldest, hottest, 25), pressures))
        vapor = np.linspace(max(0.393 * T_c, 1.018 * coldest), 0.966 * T_c, 20)
        T, p = np.append(T, vapor), np.append(p, 0.95 * Saturation.of(correlation, vapor).p)
        line = anchor_points(correlation, _LINE, np.linspace(1.018 * coldest, 0.989 * T_c, 40))
        return pd.concat(
            [anchor_points(correlation, ("rho", "cv", "cp", "w"), T, p), line], ignore_index=True
        )

    def conditions(self, correlation: Correlation) -> pd.DataFrame | None:
        return maxwell_points(correlation) if self.options.maxwell else None

    def _system(self, correlation: Correlation, points: pd.DataFrame, trust: str) -> System:
        lagged = self.options.method == "iterated-linear"
        return build_system(
            correlation, points, trust=trust, lagged=lagged, liquid_line=self.options.liquid_line
        )

    def _iterate(self, correlation: Correlation, system: System, tolerance: float = 1e-4) -> Iteration:
        exact = self.options.method == "gauss-newton"
        try:
            return gauss_newton(
                lambda n: system.linearise(with_n(correlation, n)),
                correlation.require("eos").terms.n,
                critical_conditions(correlation),
                tolerance=tolerance,
                max_passes=self.options.max_passes,
                descend=exact,
            )
        except NotConverged as error:
            if exact:
                raise
            raise NotConverged(
                f"{error}. This scheme fails when cp and w weigh heavily: use gauss-newton"
            ) from None

    def _first_estimate(self, correlation: Correlation, points: pd.DataFrame) -> Correlation:
        """From no coefficients: the linear rows and the Maxwell conditions, three times over for the weights."""
        if correlation.ancillaries is None or not correlation.ancillaries.fitted:
            raise InputError(
                "a fit from nothing needs ancillary equations to tell liquid from vapour; fit them too"
            )
        assert isinstance(correlation.eos, Helmholtz)
        guided = pd.concat([points, maxwell_points(correlation).assign(multiplier=1.0)], ignore_index=True)
        ideal = estimate = with_n(correlation, np.zeros(len(correlation.eos.d)))
        for trust in ("nothing", "roughly", "roughly"):
            system = build_system(estimate, guided, trust=trust, liquid_line="ancillary")
            residuals, jacobian = system.linearise(ideal, only_linear=True)
            rows = np.isfinite(residuals)
            estimate = with_n(
                correlation, least_squares(jacobian[rows], residuals[rows], critical_conditions(ideal)).x
            )
        return with_n(correlation, self._iterate(estimate, self._system(estimate, points, "roughly"), 1e-2).x)

    def fit(self, correlation: Correlation, points: pd.DataFrame) -> PartFit:
        assert correlation.eos is not None
        if self.options.start == "nothing" or not correlation.eos.fitted:
            correlation = self._first_estimate(correlation, points)
        system = self._system(correlation, points, "fully")
        found = self._iterate(correlation, system)
        fitted = with_n(correlation, found.x)
        used = slice(None) if found.used.all() else found.used
        return PartFit(
            part="eos",
            correlation=fitted,
            method=f"{_METHODS[self.options.method]}, with the critical point held exactly",
            passes=found.passes,
            coefficients=list(fitted.require("eos").coefficients()),
            index=points.index[used],
            weights=system.weights[used],
            residuals=found.residuals[used],
            jacobian=found.jacobian[used],
            constraints=critical_conditions(fitted).matrix,
        )
