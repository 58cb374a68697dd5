"""Reading, validating and writing the YAML files: datasets, recipes and correlations."""

import difflib
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from workbench.errors import InputError

FORMAT = 1


class Schema(BaseModel):
    """An immutable piece of a file. Unknown keys are errors."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, populate_by_name=True, defer_build=True
    )


S = TypeVar("S", bound=Schema)


def read_document(path: Path) -> dict[str, Any]:
    """The mapping in a YAML file, whose ``format`` this version can read."""
    try:
        document = yaml.safe_load(path.read_bytes())
    except (OSError, yaml.YAMLError) as error:
        raise InputError(" ".join(str(error).split()), path) from None
    if not isinstance(document, dict):
        raise InputError("expected keys and values", path)
    return document


def validate(schema: type[S], document: Any, file: Path | None = None, within: str = "") -> S:
    """Check ``document``, which stands under the key ``within`` of ``file``, against a schema."""
    try:
        return schema.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(str(part) for part in (within, *first["loc"]) if part != "")
        close = difflib.get_close_matches(str(first["loc"][-1:]), list(schema.model_fields), 1)
        raise InputError(f"{key}: {first['msg']} {close}", file) from None


def dump_document(document: dict[str, Any]) -> str:
    """YAML text that keeps the order of keys and every digit."""
    return yaml.safe_dump(document, sort_keys=False, allow_unicode=True, default_flow_style=None, width=110)
