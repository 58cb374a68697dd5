"""What a recipe may say about tuned multipliers and common offsets."""

from typing import Annotated, Literal

import pandas as pd
from pydantic import AfterValidator, Field, model_validator

from workbench.data.documents import Schema
from workbench.data.files import suggestion
from workbench.data.quantities import ANCHOR
from workbench.errors import InputError
from workbench.fitting.rules import Names
from workbench.models.measures import Positive


def _ordered(bounds: tuple[float, float]) -> tuple[float, float]:
    if bounds[0] > bounds[1]:
        raise ValueError("the bounds run backwards; write [lowest, highest]")
    return bounds


Bounds = Annotated[tuple[Positive, Positive], AfterValidator(_ordered)]


class SimplexOptions(Schema):
    #: One multiplier for each property of each source, or one for each property.
    by: Literal["source", "property"] = "source"
    bounds: Bounds = (0.01, 10.0)
    #: Sources and properties whose multipliers stay at 1.
    frozen: Names = ()
    #: Other bounds for single sources and properties. Those of a source come first.
    limits: dict[str, Bounds] = Field(default_factory=dict)
    #: Tune the anchors and Maxwell rows too.
    tune_anchors: bool = False

    @model_validator(mode="after")
    def _one_word_each(self) -> "SimplexOptions":
        if both := sorted(set(self.frozen) & self.limits.keys()):
            raise ValueError(f"{both[0]} is frozen and has limits; keep one of the two")
        return self

    def bounds_of(self, source: str, name: str, anchor: bool) -> tuple[float, float]:
        if source in self.frozen or name in self.frozen or (anchor and not self.tune_anchors):
            return 1.0, 1.0
        return self.limits.get(source) or self.limits.get(name) or self.bounds

    def check_names(self, fitted: pd.DataFrame) -> None:
        """Refuse a name that would change nothing, given the points that are fitted."""
        anchors = set(fitted.loc[fitted["kind"] == ANCHOR, "source"])
        known = sorted({*fitted["source"], *fitted["property"]})
        for name in (*self.frozen, *self.limits):
            if name not in known:
                raise InputError(
                    f"no fitted point has the source or property {name!r}{suggestion(name, known)}; correct"
                    " it"
                )
            if name in self.limits and name in anchors and not self.tune_anchors:
                raise InputError(f"{name} has limits but is frozen; set tune_anchors: true")


class OffsetOptions(Schema):
    #: The standard deviation of a source's common error, in units of its points' uncertainty.
    size: Positive = 2.0
