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
from workbench.models.evaluation import Remark, evaluate, roots_of
from workbench.models.form import Part, Root
from workbench.models.measures import Positive
from workbench.models.propagation import standard_uncertainties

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


def is_own_fit(correlation: Correlation, part: Part) -> bool:
    """Whether a part was fitted here and has no stated uncertainty, as with a new fluid."""
    return part in correlation.covariance and not correlation.uncertainty.regions


def no_surer_than_parent(
    anchors: pd.DataFrame | None, parent: Correlation, part: Part
) -> pd.DataFrame | None:
    """Loosen the anchors of a fit that states no uncertainty where its covariance shows that it knows little.

    Its errors are shared by the anchors, so each is widened by the root of their number per coefficient.
    """
    if anchors is None or anchors.empty or not is_own_fit(parent, part):
        return anchors
    alone = parent.replace(covariance={part: parent.covariance[part]})
    sharing = np.sqrt(max(len(anchors) / len(parent.covariance[part].coefficients), 1.0))
    u = anchors["u"].to_numpy(copy=True)
    for name, rows in anchors.groupby("property").indices.items():
        points = anchors.iloc[rows]
        T = convert_temperature(points["T"], "ITS-90", parent.temperature_scale)
        state = T, points["p"].to_numpy(), np.full(T.size, np.nan), roots_of(points["phase"])
        u[rows] = np.fmax(u[rows], sharing * standard_uncertainties(alone, [name], *state, "maxwell")[name])
    return anchors.assign(u=u)
