"""Orthogonal distance regression, through ODRPACK95 (Zwolak, Boggs and Watson, 2007)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from workbench.errors import NotConverged, RankDeficient
from workbench.solvers.linear import Array

#: (x, beta) -> values, or their derivatives with a row per variable or parameter and a column per point.
Function = Callable[[Array, Array], Array]

_FAR = 1e50  # in standard uncertainties; stands for a value that the model cannot give


@dataclass(frozen=True)
class Regression:
    beta: Array
    adjusted: Array  # the most likely x of each point
    sum_of_squares: float  # of the weighted errors in x and y
    passes: int


@np.errstate(all="ignore")
def orthogonal_regression(
    model: Function,
    by_beta: Function,
    by_x: Function,
    x: Array,
    y: Array,
    sigma_x: Array,
    sigma_y: Array,
    start: Array,
    *,
    lower: ArrayLike = -np.inf,
    upper: ArrayLike = np.inf,
    max_passes: int = 500,
) -> Regression:
    """Fit y = model(x, beta) with errors in both. x has a row per variable, and is exact where sigma_x is 0.

    Raises ``NotConverged`` and ``RankDeficient``. Convergence alone does not make a minimum the best one.
    """
    from odrpack import odr_fit

    exact = sigma_x == 0
    sizes = np.where(exact, 1.0, sigma_x)
    norms = np.linalg.norm(by_beta(x, start) / sigma_y, axis=1)
    low, high = (np.broadcast_to(np.asarray(limit, dtype=float), start.shape) for limit in (lower, upper))
    bounds = tuple(np.nan_to_num(limit, posinf=1e300, neginf=-1e300) for limit in (low, high))
    found = odr_fit(
        lambda x, beta: np.where(np.isfinite(value := model(x, beta)), value, y + _FAR * sigma_y),
        x,
        y,
        start,
        weight_x=sizes**-2,
        weight_y=sigma_y**-2,
        bounds=bounds if np.isfinite([low, high]).any() else None,  # type: ignore[arg-type]
        fix_x=exact,
        jac_beta=by_beta,
        jac_x=by_x,
        scale_beta=np.where(norms > 0, norms, 1.0),
        scale_delta=1 / sizes,
        sstol=1e-7,
        ndigit=12,
        maxit=max_passes,
    )
    # The thousands only tell of ODRPACK's check of the derivatives, which also doubts exact ones.
    if found.info >= 10_000 or found.info % 10 not in (1, 2, 3) or not found.sum_square < _FAR:
        why = f"after {max_passes} passes" if found.info % 10 == 4 else f"(ODRPACK's code {found.info})"
        raise NotConverged(
            f"the orthogonal regression has not converged {why}; check the uncertainties of the states,"
            " or use ordinary least squares"
        )
    if found.irank > np.count_nonzero((found.beta <= low) | (found.beta >= high)):
        raise RankDeficient(
            f"lost rank: the data determine only {start.size - found.irank} of {start.size} coefficients;"
            " add data of other regions, use anchors, or fit fewer coefficients"
        )
    return Regression(found.beta, found.xplusd, float(found.sum_square), int(found.niter))
