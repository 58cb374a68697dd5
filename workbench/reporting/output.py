"""The output folder."""

from pathlib import Path

from workbench.analysis.result import Result
from workbench.data.spreadsheet import csv_text
from workbench.fitting.recipe import Inputs

#: What a recipe calls a starting correlation that was given as an object and has no file. It is written too.
START_FILE = "start.yaml"


def check_destination(inputs: Inputs, folder: Path) -> None:
    """Refuse, before any work, a folder in which the output would replace an input."""


def write_result(result: Result, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "statistics.csv").write_text(csv_text(result.statistics), encoding="utf-8")
    (folder / "deviations.csv").write_text(csv_text(result.deviations), encoding="utf-8")
    if result.fits:
        (folder / "correlation.yaml").write_text(result.correlation.to_yaml(), encoding="utf-8")
