"""`aeropad run`, and its four stages one by one."""

import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from aeropad.cli.kit.options import (
    Data,
    Jobs,
    NoCache,
    Output,
    Overrides,
    Scheduler,
    StudyArgument,
)
from aeropad.cli.kit.printing import print_table

if TYPE_CHECKING:
    from aeropad.pipeline.stages.job import Job

WIDE_TABLE = 112


def run(
    study: StudyArgument = "rectangle",
    output: Output = None,
    overrides: Overrides = None,
    jobs: Jobs = None,
    no_cache: NoCache = False,
    scheduler: Scheduler = None,
    data: Data = None,
) -> None:
    """Sweep, identify, validate and report."""
    job = _job(study, output, overrides, jobs, no_cache, scheduler, data)
    if data is None:
        job.study.check_enough_gaps()
    _run(job, "sweep", "identify", "validate", "report")
    _print_errors(job)
    print(f"Report: {job.folder.path / 'report.html'}")


def sweep(
    study: StudyArgument = "rectangle",
    output: Output = None,
    overrides: Overrides = None,
    jobs: Jobs = None,
    no_cache: NoCache = False,
    scheduler: Scheduler = None,
    data: Data = None,
) -> None:
    """Map load and flow over hole diameter, supply and gap."""
    job = _job(study, output, overrides, jobs, no_cache, scheduler, data)
    _run(job, "sweep")
    print(f"Map: {job.folder.path / 'map.csv'}")


def identify(
    study: StudyArgument = "rectangle",
    output: Output = None,
    overrides: Overrides = None,
    jobs: Jobs = None,
    no_cache: NoCache = False,
    scheduler: Scheduler = None,
) -> None:
    """Reduce the map to lumped models."""
    job = _job(study, output, overrides, jobs, no_cache, scheduler)
    _run(job, "identify")
    print(f"Coefficients: {job.folder.path / 'coefficients.csv'}")
    print(f"Models: {job.folder.path / 'models'}")


def validate(
    study: StudyArgument = "rectangle",
    output: Output = None,
    overrides: Overrides = None,
    jobs: Jobs = None,
    no_cache: NoCache = False,
    scheduler: Scheduler = None,
) -> None:
    """Measure the models on the map and on held-out points."""
    job = _job(study, output, overrides, jobs, no_cache, scheduler)
    _run(job, "validate")
    _print_errors(job)


def report(
    study: StudyArgument = "rectangle",
    output: Output = None,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Write the report page."""
    job = _job(study, output, overrides, None, no_cache)
    _run(job, "report")
    print(f"Report: {job.folder.path / 'report.html'}")


def _job(
    source: str,
    output: Path | None,
    overrides: list[str] | None,
    jobs: int | None,
    no_cache: bool,
    scheduler: str | None = None,
    data: Path | None = None,
) -> "Job":
    from aeropad.pipeline.stages.folder import Folder
    from aeropad.pipeline.stages.job import Job
    from aeropad.pipeline.study.study import load_study
    from aeropad.pipeline.workers.cluster import connected
    from aeropad.pipeline.workers.parallel import Runner

    study = load_study(source, overrides or ())
    if scheduler:
        # A wrong address is an error even when the cache could do without the cluster.
        with connected(scheduler):
            pass
    runner = Runner(jobs, scheduler, shows_progress=True)
    return Job(study, Folder.open(study.folder(output), study), runner, not no_cache, data)


def _run(job: "Job", *stages: str) -> None:
    for stage in stages:
        if not job.run(stage):
            print(f"{stage}: up to date", file=sys.stderr)


def _print_errors(job: "Job") -> None:
    from aeropad.results.summary import QUANTITIES, describe_worst, error_rows, left_out_lines

    summary = job.summary
    errors = [f"{points}\n{name}" for points in ("held-out", "grid") for name in QUANTITIES]
    headers = ["worst, in %\nmodel", *errors, "\nworst held-out point"]
    rows = [[cell.removesuffix(" %") for cell in row] for row in error_rows(summary)]
    is_narrow = sys.stdout.isatty() and shutil.get_terminal_size().columns < WIDE_TABLE
    shown = slice(-1 if is_narrow else None)
    print_table(headers[shown], [row[shown] for row in rows], (0, 7))
    best = summary["best_model"]
    print("", *left_out_lines(summary), sep="\n")
    print(f"Best model: {job.folder.path / 'models' / f'{best}.json'}")
    print(f"Its worst held-out error: {describe_worst(summary['models'][best]['held_out'])}")
