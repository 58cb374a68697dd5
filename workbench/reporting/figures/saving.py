"""Writing plots as files. The same plot always gives the same bytes."""

import multiprocessing
import os
import warnings
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

from workbench.reporting.figures.plot import Plot

FORMATS = ("png", "svg", "pdf")
_DPI = 300
#: A worker takes as long to start as about this many plots take to draw.
_PLOTS_PER_WORKER = 12

_SETTINGS = {
    "svg.hashsalt": "workbench",
    "svg.fonttype": "path",
    "svg.image_inline": True,
    "savefig.bbox": None,
    "savefig.transparent": False,
    "text.usetex": False,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
}
_OPTIONS: Mapping[str, dict[str, Any]] = {
    "svg": {"metadata": {"Date": None, "Creator": None, "Format": None, "Type": None}},
    "pdf": {"metadata": {"CreationDate": None, "Creator": None, "Producer": None}},
}


def _save(plots: Sequence[tuple[str, Plot]], folder: Path, formats: Sequence[str]) -> None:
    from matplotlib import rc_context
    from matplotlib.backends.backend_agg import RendererAgg
    from matplotlib.figure import Figure
    from PIL import Image

    from workbench.reporting.figures.drawing import lay_out

    with rc_context(_SETTINGS), warnings.catch_warnings(), ThreadPoolExecutor(1) as packer:  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a box stands for it
        packing = []  # a PNG is compressed while the next file is drawn
        for name, plot in plots:
            sheet, width, height = lay_out(plot)
            figure = Figure((width / 72, height / 72), facecolor="white")
            figure.add_artist(sheet)
            for suffix in formats:
                path = folder / f"{name}.{suffix}"
                if suffix != "png":
                    figure.savefig(path, dpi=_DPI, facecolor="white", **_OPTIONS[suffix])
                    continue
                size = round(width / 72 * _DPI), round(height / 72 * _DPI)
                renderer = RendererAgg(*size, _DPI)
                renderer.buffer_rgba().cast("B")[:] = b"\xff" * (4 * size[0] * size[1])
                sheet.draw(renderer)
                image = Image.frombuffer("RGBA", size, renderer.buffer_rgba()).convert("RGB")
                packing.append(packer.submit(image.save, path, dpi=(_DPI, _DPI), compress_level=3))
        for job in packing:
            job.result()


def _bare(plot: Plot) -> Plot:
    """Without what only the page shows, which would be slow to send to a worker."""
    panels = (
        replace(panel, points=tuple(replace(points, details=None) for points in panel.points))
        for panel in plot.panels
    )
    return replace(plot, panels=tuple(panels))


def save_plots(plots: Mapping[str, Plot], folder: Path, formats: Sequence[str] = FORMATS) -> None:
    """Write ``folder/<name>.<format>`` for each plot. The names must be safe as file names."""
    if not plots:
        return
    folder.mkdir(parents=True, exist_ok=True)
    items = list(plots.items())
    workers = min(os.cpu_count() or 1, len(items) // _PLOTS_PER_WORKER)
    if workers < 2 or multiprocessing.parent_process():  # a worker's neighbours use the other cores
        _save(items, folder, formats)
        return
    from joblib import Parallel, cpu_count, delayed

    workers, items = min(workers, cpu_count()), [(name, _bare(plot)) for name, plot in items]
    Parallel(workers)(delayed(_save)(items[k::workers], folder, formats) for k in range(workers))
