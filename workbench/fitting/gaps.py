"""Where along the temperature axis the data are silent."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from workbench.data.quantities import Array, Mask
from workbench.fitting.anchors import anchor_points
from workbench.models.correlation import Correlation


def in_gaps(grid: Array, measured: Array) -> Mask:
    """Which temperatures of a rising grid have no measured one between their two neighbours."""
    below, above = np.append(grid[0], grid[:-1]), np.append(grid[1:], grid[-1])
    ordered = np.sort(measured)
    return np.searchsorted(ordered, below) == np.searchsorted(ordered, above, side="right")


def gap_anchors(
    correlation: Correlation, names: Sequence[str], grid: Array, points: pd.DataFrame
) -> pd.DataFrame:
    """Anchors of properties that depend on T alone, each only where it has no points."""
    tables = []
    for name in names:
        silent = in_gaps(grid, points.loc[points["property"] == name, "T"].to_numpy())
        tables.append(anchor_points(correlation, [name], grid[silent], saturation="ancillary"))
    return pd.concat(tables, ignore_index=True)
