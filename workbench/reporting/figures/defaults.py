"""The figures that any result gets, declared as a recipe would."""

from typing import Any

import numpy as np
import pandas as pd

from workbench.analysis.result import Result
from workbench.data.quantities import ANCHOR, KINDS, QUANTITIES, TAKEN_AT_DENSITY
from workbench.reporting.figures.series import coordinate

_MOST_SOURCES_ON_A_MAP = 20


def _spans_decades(values: np.ndarray) -> bool:
    values = values[np.isfinite(values)]
    return bool(values.size and values.min() > 0 and np.quantile(values, 0.3) < values.max() / 50)


def _variable(name: str, rows: pd.DataFrame) -> str:
    """The usual one, unless the points lie along an isobar or isochore, or it is not known."""
    if QUANTITIES[name].domain != "state":
        return "T"
    usual = "rho" if name == "rho" or name in TAKEN_AT_DENSITY else "p"
    spread = {v: pd.Series(coordinate(rows, v)).agg(["std", "mean"]) for v in ("T", "p", "rho")}
    varies = {v: found["std"] > (0.002 if v == "T" else 0.01) * found["mean"] for v, found in spread.items()}
    return "T" if varies["T"] and not (varies["p"] and varies["rho"]) else usual


def _deviation_plot(name: str, rows: pd.DataFrame, fitted: bool) -> dict[str, Any]:
    quantity, x = QUANTITIES[name], _variable(name, rows)
    what = f"PVT data in {quantity.label}" if name in ("rho", "p") else f"the {quantity.label}"
    how = {"rho": ", at the measured T and p", "p": ", at the measured T and density"}.get(name, "")
    # A quantity that passes through zero has no meaningful relative deviation there.
    measured = rows["measured"].abs()
    relative = quantity.positive or (name == "B" and measured.min() > 0.01 * measured.max())
    return {
        "name": f"deviations-{name}",
        "kind": "deviations",
        "title": f"Deviations of {what}",
        "caption": f"Deviations of {what}{how}{', before and after the refit' * fitted}.",
        "property": name,
        "x": x,
        "log": ["x"] if x == "p" and _spans_decades(coordinate(rows, x)) else [],
        "unit": "percent" if relative else "absolute",
        "where": {"kind": KINDS, "property": list(rows["property"].unique())},
    }


def default_figures(result: Result) -> list[dict[str, Any]]:
    """A deviation plot for each property, the one with the most fitted points first, and a map of the data."""
    table = result.deviations[["source", "property", "status", "kind", "measured", "weight"]]
    shown = (table["kind"] != ANCHOR) & (table["status"] != "excluded")
    table = result.deviations[shown] if not shown.all() else result.deviations
    groups = table.groupby(table["property"].replace("Z", "rho"))

    def importance(group: tuple[str, pd.DataFrame]) -> tuple[int, int, int]:
        rows = group[1]
        return (rows["weight"] > 0).sum(), (rows["status"] == "primary").sum(), len(rows)

    figures = [
        _deviation_plot(view, rows, bool(result.fits))
        for name, rows in sorted(groups, key=importance, reverse=True)
        for view in (["rho", "p"] if name == "rho" else [name])
    ]
    p = coordinate(table, "p")
    data_map = {
        "name": "data-map",
        "kind": "map",
        "title": "Where the data lie",
        "caption": "Temperatures and pressures of the points. A pressure that was not given is calculated.",
        "where": {"kind": KINDS},
        "series": "source" if table["source"][p > 0].nunique() <= _MOST_SOURCES_ON_A_MAP else "property",
        "anchors": True,
        "log": ["y"],
    }
    return [*figures, data_map] if (p > 0).any() else figures
