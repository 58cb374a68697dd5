"""What a recipe may say about cross-validation and the bootstrap."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from workbench.data.documents import Schema
from workbench.models.correlation import as_list

Split = Literal["source", "isotherm"]


class CrossValidationOptions(Schema):
    by: Annotated[tuple[Split, ...], BeforeValidator(as_list)] = Field(("source", "isotherm"), min_length=1)
    #: Isotherms are dealt to this many folds in turn; 2 holds out alternate ones.
    folds: int = Field(5, ge=2, le=1000)

    @model_validator(mode="before")
    @classmethod
    def _bare_splits(cls, value: Any) -> Any:
        return {"by": value} if isinstance(value, str | list) else value

    @model_validator(mode="after")
    def _folds_are_used(self) -> "CrossValidationOptions":
        if "folds" in self.model_fields_set and "isotherm" not in self.by:
            raise ValueError("folds applies to isotherms only; remove it, or add isotherm to by")
        return self


class BootstrapOptions(Schema):
    samples: int = Field(200, ge=10, le=100_000)
    seed: int = Field(0, ge=0)
