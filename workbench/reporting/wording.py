"""Phrases that several sections of a report share."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from workbench.data.quantities import QUANTITIES
from workbench.fitting.recipe import Inputs

_FOLDER = re.compile(r"(?<![\w:/.)\]])(?:[A-Za-z]:)?(?:[/\\][^\s/\\]+)+[/\\]")


def listed(names: Iterable[str], most: int = 12) -> str:
    names = list(names)
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def span(low: float, high: float, spec: str = ".4g") -> str:
    """An interval; nothing if it is not known."""
    ends = dict.fromkeys(f"{float(format(end, spec)):g}" for end in (low, high) if end == end)
    return " to ".join(ends)


def property_label(name: str) -> str:
    return "PVT, in pressure" if name == "p" else QUANTITIES[name].label


def sign_note(convention: str) -> str:
    return f"Deviations are 100 {convention}, in %."


def without_folders(text: str, inputs: Inputs) -> str:
    """A message with files by their base names: a report names no folder of the machine that made it."""
    files = [Path(file) for dataset in inputs.datasets for file in (dataset.path, *dataset.checksums)]
    files += [inputs.folder / entry.path for entry in inputs.recipe.datasets if entry.path]
    files += [inputs.file] if inputs.file else []
    folders = {str(folder) + os.sep for file in files for folder in (file.parent, file.parent.resolve())}
    for folder in sorted(folders - {os.curdir + os.sep, os.sep * 2}, key=len, reverse=True):
        text = re.sub(r"(?<![\w/.\\-])" + re.escape(folder), "", text)
    return _FOLDER.sub(lambda match: "" if os.path.isdir(match[0]) else match[0], text)  # noqa: PTH112
