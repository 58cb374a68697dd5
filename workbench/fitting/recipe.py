"""Recipes: one validated file that says what is fitted to what, and how."""

import logging
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from workbench.data.dataset import Dataset
from workbench.data.documents import FORMAT, Schema, dump_document, read_document, validate
from workbench.data.loading import load_dataset
from workbench.data.locate import find_thermoml
from workbench.errors import DataUnavailable, InputError
from workbench.fitting.anchors import AnchorOptions
from workbench.fitting.grid_options import GridOptions
from workbench.fitting.resampling_options import BootstrapOptions, CrossValidationOptions
from workbench.fitting.rules import Rule
from workbench.fitting.simplex_options import OffsetOptions, SimplexOptions
from workbench.fitting.weights import Weights
from workbench.models.catalog import builtin_names, load_correlation
from workbench.models.correlation import Correlation, as_list
from workbench.models.form import Part

log = logging.getLogger(__name__)

_TABLES = (".csv", ".tsv", ".dat", ".xlsx", ".xlsm", ".xml")
_PERHAPS_TABLES = (".txt", ".prn", ".xls", ".ods")


class DatasetEntry(Schema):
    path: str | None = None  # a file, or a folder of them
    thermoml: str | None = None  # a DOI
    #: Go on without it, with a warning, if it cannot be had.
    optional: bool = False

    @model_validator(mode="before")
    @classmethod
    def _bare_path(cls, value: Any) -> Any:
        return {"path": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _one_place(self) -> "DatasetEntry":
        if (self.path is None) == (self.thermoml is None):
            raise ValueError("give either a path or thermoml: <DOI>")
        return self


def _parts(value: Any) -> Any:
    """A list of parts, or a part without options, stands for the default options."""
    if isinstance(value, dict):
        return {part: options or {} for part, options in value.items()}
    names = as_list(value)
    return {str(part): {} for part in names} if isinstance(names, list | tuple) else value


def switch(value: Any) -> Any:
    """``true`` stands for the default options, ``false`` for none."""
    return {} if value is True else None if value is False else value


class Recipe(Schema):
    format: Literal[1] = 1
    title: str = ""
    description: str = ""
    correlation: str
    datasets: tuple[DatasetEntry, ...] = ()
    rules: tuple[Rule, ...] = ()
    #: The parts to fit, with each fitter's options. Absent: those that the data bear on. Empty: compare only.
    fit: Annotated[dict[Part, dict[str, Any]] | None, BeforeValidator(_parts)] = None
    weights: Weights = Weights()
    anchors: Annotated[AnchorOptions | None, BeforeValidator(switch)] = AnchorOptions()
    simplex: Annotated[SimplexOptions | None, BeforeValidator(switch)] = None
    offsets: Annotated[OffsetOptions | None, BeforeValidator(switch)] = None
    cross_validation: Annotated[CrossValidationOptions | None, BeforeValidator(switch)] = None
    bootstrap: Annotated[BootstrapOptions | None, BeforeValidator(switch)] = None
    #: What saturation properties are compared with. Absent: the ancillaries if they, but no eos, are fitted.
    saturation: Literal["maxwell", "ancillary"] | None = None
    #: Weighted means of the sources' compressibility factors. Without ``fit``, nothing is then fitted.
    grid_points: GridOptions | None = None
    #: These are checked by those who draw and print them.
    figures: tuple[dict[str, Any], ...] = Field((), repr=False)
    tables: tuple[dict[str, Any], ...] = Field((), repr=False)

    @model_validator(mode="before")
    @classmethod
    def _means_alone(cls, value: Any) -> Any:
        return {"fit": []} | value if isinstance(value, dict) and value.get("grid_points") else value

    def document(self) -> dict[str, Any]:
        """What differs from the defaults, as plain YAML values."""
        document: dict[str, Any] = {"format": FORMAT}
        document |= self.model_dump(mode="json", exclude_defaults=True, by_alias=True)
        document["datasets"] = [
            item["path"] if list(item) == ["path"] else item for item in document.get("datasets", [])
        ]
        return document | ({"anchors": False} if self.anchors is None else {})

    def to_yaml(self) -> str:
        return dump_document(self.document())

    def moved(self, old_folder: Path, new_folder: Path) -> "Recipe":
        """The same recipe for a file in another folder."""

        def rebase(path: str) -> str:
            target = (old_folder / path).resolve()
            try:
                return Path(os.path.relpath(target, new_folder.resolve())).as_posix()
            except ValueError:  # on another drive
                return target.as_posix()

        def correlation(name: str) -> str:
            return name if name in builtin_names() else rebase(name)

        def in_figure(value: Any, key: str = "") -> Any:
            if isinstance(value, dict):
                return {name: in_figure(item, name) for name, item in value.items()}
            if isinstance(value, list | tuple):
                return [in_figure(item, key) for item in value]
            named = key in ("against", "curves", "correlation") and isinstance(value, str)
            return correlation(value) if named and value not in ("start", "refit") else value

        datasets = tuple(
            e.model_copy(update={"path": rebase(e.path)}) if e.path else e for e in self.datasets
        )
        changes = {"correlation": correlation(self.correlation), "figures": tuple(in_figure(self.figures))}
        return self.model_copy(update=changes | {"datasets": datasets})


@dataclass(frozen=True, eq=False)
class Inputs:
    """A recipe with everything that it names, loaded."""

    name: str
    recipe: Recipe
    folder: Path  # where its relative paths start
    start: Correlation
    datasets: tuple[Dataset, ...]
    file: Path | None = None
    #: Why each optional dataset that is absent could not be had.
    missing: tuple[str, ...] = ()


def _files_in(folder: Path) -> list[Path]:
    """The datasets of a folder. A table is read through the YAML that shares its stem or names it."""
    paths = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    described = [path for path in paths if path.suffix.lower() in (".yaml", ".yml")]
    stems = {path.stem for path in described}
    named = {
        (folder / str(read_document(path).get("file")).replace("\\", "/")).resolve() for path in described
    }
    rest = [path for path in paths if path.stem not in stems and path.resolve() not in named]
    unread = [p.name for p in rest if p.is_dir() or p.suffix.lower() in _PERHAPS_TABLES]
    if unread := [name for name in unread if not name.upper().startswith(("README", "LICEN"))]:
        log.warning("%s: not read: %s; name in the recipe any that hold data", folder, ", ".join(unread))
    return sorted(described + [path for path in rest if path.suffix.lower() in _TABLES])


def load_inputs(path: Path, download: bool = True) -> Inputs:
    """Read a recipe's file. Raises ``DataUnavailable`` if a dataset that is not optional cannot be had."""
    recipe, folder = validate(Recipe, read_document(path), path), path.parent
    builtin = recipe.correlation in builtin_names()
    start = load_correlation(recipe.correlation if builtin else folder / recipe.correlation)
    datasets, missing = [], []
    for entry in recipe.datasets:
        place = folder / (entry.path or "")
        whole_folder = entry.path is not None and place.is_dir()
        for file in _files_in(place) if whole_folder else [place]:
            try:
                if entry.thermoml:
                    file = find_thermoml(entry.thermoml, download=download)
                elif not file.exists():
                    error = DataUnavailable if entry.optional else InputError
                    raise error(f"no dataset {entry.path}; paths start from the recipe's folder", path)
                datasets.append(load_dataset(file))
            except DataUnavailable as reason:
                if not (entry.optional or whole_folder):
                    raise
                missing.append(str(reason))
    return Inputs(path.stem, recipe, folder, start, tuple(datasets), path, tuple(missing))
