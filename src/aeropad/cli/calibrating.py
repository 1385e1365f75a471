"""`aeropad calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.kit.options import NoCache, Output, Overrides, StudyArgument
from aeropad.cli.kit.printing import print_facts, print_table


def calibrate(
    data: Annotated[
        Path, typer.Option(metavar="MAP.csv", help="Measurements, from aeropad import.")
    ],
    fit: Annotated[
        str,
        typer.Option(
            metavar="NAME,NAME", help="Of discharge_scale, hole_diameter, gap_offset, permeability."
        ),
    ],
    study: StudyArgument = "rectangle",
    output: Output = None,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Fit physical parameters to measurements."""
    from aeropad.analyses.calibrating import write_calibration
    from aeropad.pipeline.workers.solver import Solver
    from aeropad.results.calibration import PARAMETER_HEADERS

    solver = Solver.of(study, overrides, not no_cache)
    names = list(dict.fromkeys(fit.lower().replace(",", " ").split()))
    folder = solver.study.folder(output)
    view, page = write_calibration(folder, solver, data, names)
    print_table(PARAMETER_HEADERS, view.rows(), (0, 4))
    print()
    print_facts(view.facts())
    print(f"Study: {folder / 'calibrated.toml'}", f"Report: {page}", sep="\n")
