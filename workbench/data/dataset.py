"""Datasets in memory: measured values, each traceable to a file and a row."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from workbench.data.documents import Schema

#: The table of points that all later steps work on: one row per value, SI and molar, T on ITS-90.
#: Numbers that were not given are NaN, text that was not given is empty.
POINT_COLUMNS: dict[str, Any] = {
    "source": "",
    "file": "",
    "row": 0,  # the line of the file, or the row of the sheet, counted from 1
    "property": "",
    "T": np.nan,
    "p": np.nan,
    "rho": np.nan,  # the density of the state; a point of the property rho repeats its value here
    "value": np.nan,
    "u": np.nan,  # absolute standard uncertainties of value, T, p and rho
    "u_T": np.nan,
    "u_p": np.nan,
    "u_rho": np.nan,
    "phase": "",
    "status": "primary",
    "reason": "",
    "kind": "measured",
    "given": np.nan,  # the value, its unit and the temperature scale as the file has them
    "given_unit": "",
    "given_scale": "ITS-90",
}


def make_points(**columns: Any) -> pd.DataFrame:
    """A table of points from arrays and scalars, with defaults in the other columns."""
    return pd.DataFrame(POINT_COLUMNS | columns)


class Fluid(Schema):
    """What tells one fluid from another."""

    name: str
    molar_mass: float | None = None  # kg/mol
    cas: str | None = None
    inchi_key: str | None = None
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Source:
    """Whom to credit for a set of points, and what to know before relying on them."""

    citation: str = ""
    doi: str = ""
    method: str = ""
    notes: tuple[str, ...] = ()  # provenance and caveats


@dataclass(frozen=True, eq=False)
class Dataset:
    """The content of one file, with its description if it has one."""

    path: Path
    #: SHA-256 of every file that was read.
    checksums: Mapping[Path, str] = field(default_factory=dict)
    sources: Mapping[str, Source] = field(default_factory=dict)
    #: What the reader assumed, corrected or skipped, in sentences for the user.
    notes: tuple[str, ...] = ()

    def points(self, fluid: Fluid | None = None) -> pd.DataFrame:
        """A new table of the points of ``fluid``, whose molar mass converts values given per mass."""
        raise NotImplementedError
