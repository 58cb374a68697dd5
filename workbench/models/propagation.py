"""The uncertainty of calculated properties that follows from the covariance of the coefficients."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from workbench.data.quantities import Array
from workbench.models.evaluation import evaluate
from workbench.models.form import Codes, Root

if TYPE_CHECKING:
    from workbench.models.correlation import Correlation

_STEP = 1e-3  # in standard deviations


def standard_uncertainties(
    correlation: "Correlation",
    names: Sequence[str],
    T: Array,
    p: Array,
    rho: Array,
    root: Codes,
    saturation: str,
) -> dict[str, Array]:
    """Differences along each column of each part's covariance factor, added in quadrature."""
    centre = evaluate(correlation, names, T, p, rho, root, saturation)
    # A state next to the saturation line must not change sides.
    side = np.where(centre.rho > correlation.constants.rho_c, Root.LIQUID, Root.VAPOR)
    root = np.where(root == Root.STABLE, side, root).astype(np.int8)
    variance = {name: 0 * centre[name] for name in names}
    for part, covariance in correlation.covariance.items():
        form = getattr(correlation, part)
        best = np.array([form.coefficients()[name] for name in covariance.coefficients])
        for direction in np.transpose(covariance.factor):
            moved = form.with_coefficients(
                dict(zip(covariance.coefficients, best + _STEP * direction, strict=True))
            )
            values = evaluate(correlation.replace(**{part: moved}), names, T, p, rho, root, saturation)
            for name in names:
                variance[name] += ((values[name] - centre[name]) / _STEP) ** 2
    return {name: np.sqrt(total) for name, total in variance.items()}
