"""`aeropad run`, and its four stages one by one."""

import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from aeropad.cli.kit.options import Data, NoCache, OfStudy, Output, Workers, command
from aeropad.cli.kit.printing import print_facts, print_lines, print_table

if TYPE_CHECKING:
    from aeropad.analyses.running import Run

WIDE_TABLE = 112


def run(source: OfStudy, workers: Workers, output: Output = None, data: Data = None) -> None:
    """Sweep, identify, validate and report."""
    done = _run(None, source, workers, output, data)
    _print_summary(done)
    print_lines(f"Report: {done.folder / 'report.html'}")


def sweep(source: OfStudy, workers: Workers, output: Output = None, data: Data = None) -> None:
    """Map load and flow over hole diameter, supply and gap."""
    print_lines(f"Map: {_run('sweep', source, workers, output, data).folder / 'map.csv'}")


def identify(source: OfStudy, workers: Workers, output: Output = None) -> None:
    """Reduce the map to lumped models."""
    folder = _run("identify", source, workers, output).folder
    print_lines(f"Coefficients: {folder / 'coefficients.csv'}", f"Models: {folder / 'models'}")


def validate(source: OfStudy, workers: Workers, output: Output = None) -> None:
    """Measure the models on the map and on held-out points."""
    _print_summary(_run("validate", source, workers, output))


def report(source: OfStudy, output: Output = None, no_cache: NoCache = False) -> None:
    """Write the report page."""
    folder = _run("report", source, Workers(no_cache=no_cache), output).folder
    print_lines(f"Report: {folder / 'report.html'}")


def _run(
    stage: str | None,
    source: OfStudy,
    workers: Workers,
    output: Path | None,
    data: Path | None = None,
) -> "Run":
    from aeropad.analyses import running

    done = running.run(source.load(), output, stage=stage, data=data, **workers.keywords())
    for skipped in done.up_to_date:
        print(f"{skipped}: up to date", file=sys.stderr)
    return done


def _print_summary(done: "Run") -> None:
    from aeropad.results.overview import overview_facts, overview_sentence
    from aeropad.results.summary import QUANTITIES, describe_worst, error_rows, left_out_lines

    summary = done.summary
    print_lines(overview_sentence(summary["pad"]))
    print_facts(overview_facts(summary))
    print_lines("")
    errors = [f"{points}\n{name}" for points in ("held-out", "grid") for name in QUANTITIES]
    headers = ["worst, in %\nmodel", *errors, "\nworst held-out point"]
    rows = [[cell.removesuffix(" %") for cell in row] for row in error_rows(summary)]
    is_narrow = sys.stdout.isatty() and shutil.get_terminal_size().columns < WIDE_TABLE
    shown = slice(-1 if is_narrow else None)
    print_table(headers[shown], [row[shown] for row in rows], (0, 7))
    best = summary["best_model"]
    print_lines("", *left_out_lines(summary))
    print_lines(f"Best model: {done.folder / 'models' / f'{best}.json'}")
    print_lines(f"Its worst held-out error: {describe_worst(summary['models'][best]['held_out'])}")


def register(app: typer.Typer) -> None:
    for function in (run, sweep, identify, validate, report):
        command(app, function)
