"""How a whole ethane refit grows with the number of points: reading, fitting, deviations and statistics."""

import os
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import workbench
from benchmarks import Row, best_time
from benchmarks.synthetic import write_points


def _peak_gigabytes(files: list[Path], out: Path) -> float:
    """Of the command in a process of its own, with its report."""
    command = [sys.executable, "-m", "workbench", "refit", "ethane-friend1991", *files, "--out", out]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError("the refit of a million points failed")
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder, times = Path(name), {}
        memory = _peak_gigabytes(write_points(folder, 1_000_000), folder / "out")
        for size in (2_000, 20_000, 200_000):
            files = write_points(folder, size)
            times[size] = best_time(lambda files=files: workbench.refit("ethane-friend1991", files), 3)
    rows = [
        (f"refit of {b:,} points over that of {a:,}", times[b] / times[a], "<= 12")
        for a, b in pairwise(times)
    ]
    return [*rows, ("refit of a million points with its report: peak memory in GB", memory, "<= 2")]
