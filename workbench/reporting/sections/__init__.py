"""The sections of a report.

Every module here is found by itself, and has ``sections(result, folder)``, which yields any number of
``Section``s: none if the result holds nothing for it. ``folder`` is where the output will lie, for relative
paths in the files that a section adds; a section writes nothing itself.
"""

import pkgutil
from importlib import import_module
from pathlib import Path

from workbench.analysis.result import Result
from workbench.reporting.document import Section


def collect(result: Result, folder: Path) -> list[Section]:
    modules = [import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
    found = [section for module in modules for section in module.sections(result, folder)]
    return sorted(found, key=lambda section: section.order)
