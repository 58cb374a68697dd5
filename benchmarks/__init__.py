"""Speed and memory, as ratios measured side by side in one run on one thread.

Each module has ``measure()``, which gives rows of (what, figure, target).
"""

import os
import time
from collections.abc import Callable

for _library in ("OPENBLAS", "OMP", "MKL"):
    os.environ[f"{_library}_NUM_THREADS"] = "1"
os.environ["WORKBENCH_OFFLINE"] = "1"

Row = tuple[str, float, str]


def best_time(
    work: Callable[[], object], repeats: int = 5, clock: Callable[[], float] = time.process_time
) -> float:
    """The shortest of several runs, in seconds; the first pays for whatever is cached."""
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)
