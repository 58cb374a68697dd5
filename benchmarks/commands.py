"""How long commands keep a user waiting, by the clock on the wall."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import Row, best_time
from benchmarks.synthetic import write_points


def _python(*arguments: str | Path) -> float:
    # An installed package is compiled once, not at every start.
    compiled = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}

    def run() -> None:
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True, env=compiled)

    return best_time(run, clock=time.perf_counter)


def measure() -> list[Row]:
    numpy = _python("-c", "import numpy")
    with tempfile.TemporaryDirectory() as folder:
        file = str(write_points(Path(folder), 200, ("rho",))[0])
        imports = _python("-c", "import workbench.api")
        fit = _python("-c", f"import workbench; workbench.refit('ethane-friend1991', {file!r})")
        whole = _python("-m", "workbench", "refit", "ethane-friend1991", file, "--out", Path(folder) / "out")
    return [
        ("workbench --help over importing NumPy", _python("-m", "workbench", "--help") / numpy, "<= 2"),
        ("workbench refit of 200 points, report included: seconds", whole, ""),
        ("  until the statistics appear: seconds", fit, ""),
        ("  starting Python and importing, as a share", imports / whole, ""),
        ("  reading, fitting, statistics and checks", (fit - imports) / whole, ""),
        ("  figures and reports", (whole - fit) / whole, ""),
    ]
