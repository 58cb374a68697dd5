from collections import Counter
from pathlib import Path

import click

from workbench.cli.main import exit_code, offline_option, scheduler_option, workers_option
from workbench.cli.summary import show
from workbench.errors import DataUnavailable, InputError, WorkbenchError


@click.command("run")
@click.argument("recipes", metavar="[RECIPE ...]", nargs=-1, type=Path)
@click.option(
    "--out", type=Path, default="reports", show_default=True, metavar="DIR", help="Gets a folder per recipe."
)
@workers_option
@scheduler_option
@offline_option
def command(recipes: tuple[Path, ...], out: Path, workers: int | None, scheduler: str | None) -> None:
    """Fit and report, as recipes describe.

    With no RECIPE, every recipe in fits/ is run; nothing is downloaded then, and a recipe whose data are not
    at hand is skipped. A recipe that fails does not stop the others.
    """
    from workbench.analysis.parallel import Pool
    from workbench.api import carry_out
    from workbench.fitting.recipe import load_inputs

    paths = list(recipes) or sorted(Path("fits").glob("*.y*ml"))
    if not paths:
        raise InputError(
            "there are no recipes in fits/; name one, or make a working folder with 'workbench init DIR'"
        )
    name, count = Counter(path.stem for path in paths).most_common(1)[0]
    if count > 1:
        raise InputError(
            f"{count} recipes are called {name} and would share an output folder; rename or run them apart"
        )
    status = 0
    for path in paths:
        try:
            inputs = load_inputs(path, download=bool(recipes))
            show(carry_out(inputs, out / inputs.name, Pool(workers, scheduler)), out / inputs.name)
        except WorkbenchError as error:
            if isinstance(error, DataUnavailable) and not recipes:
                click.echo(f"skipped {path}: {error}", err=True)
            else:
                status = max(status, exit_code(error, "" if str(path) in str(error) else f"{path}: "))
    raise SystemExit(status)
