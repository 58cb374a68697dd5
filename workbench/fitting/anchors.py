"""Anchors: pseudo-points from the starting correlation that hold its surface where the data are silent."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from workbench.data.dataset import make_points
from workbench.data.documents import Schema
from workbench.data.quantities import ANCHOR, Array
from workbench.data.scales import convert_temperature
from workbench.fitting.weights import default_uncertainty
from workbench.models.correlation import Correlation
from workbench.models.evaluation import Remark, evaluate
from workbench.models.form import Part, Root
from workbench.models.measures import Positive

SOURCE = "anchors"


class AnchorOptions(Schema):
    #: Multiplies the anchors' 1 / sigma.
    weight: Positive = 1.0


def extent(correlation: Correlation, part: Part) -> tuple[float, float, float]:
    """Lowest and highest temperature and highest pressure of a part; usual values where its range is open."""
    region, constants = getattr(correlation, part).range or correlation.range, correlation.constants
    (low, high), top = region.limits("T"), region.limits("p")[1]
    return (
        low if np.isfinite(low) else constants.T_triple or 0.45 * constants.T_c,
        high if np.isfinite(high) else 2 * constants.T_c,
        top if np.isfinite(top) else 15 * constants.p_c,
    )


def anchor_points(
    correlation: Correlation,
    names: Sequence[str],
    T: Array,
    p: ArrayLike = np.nan,
    saturation: str = "maxwell",
    source: str = SOURCE,
) -> pd.DataFrame:
    """Anchors of each property at those of the states that lie in the correlation's range.

    T is on the correlation's scale. The uncertainty is the stated one, or else the default for the property.
    """
    p, nothing = np.broadcast_to(np.asarray(p, dtype=float), T.shape), np.full(T.size, np.nan)
    tables = []
    for name in names:
        found = evaluate(
            correlation, [name], T, p, nothing, np.full(T.size, Root.STABLE, np.int8), saturation
        )
        value = found[name]
        stated = (
            correlation.stated_uncertainty(name, T, found.p, found.rho) / correlation.uncertainty.coverage
        )
        side = np.where(found.rho > correlation.constants.rho_c, "liquid", "vapor")
        table = make_points(
            source=source,
            property=name,
            T=convert_temperature(T, correlation.temperature_scale, "ITS-90"),
            p=p,
            rho=value if name == "rho" else nothing,
            value=value,
            u=np.where(np.isnan(stated), default_uncertainty(name, value), stated * np.abs(value)),
            u_T=0.0,
            u_p=0.0,
            u_rho=0.0,
            phase=np.where(np.isfinite(p) & (correlation.constants.T_c > T), side, ""),
            kind=ANCHOR,
            reason=f"calculated from {correlation.name}",
        )
        tables.append(table[found.codes == Remark.NONE])
    return pd.concat(tables, ignore_index=True)
