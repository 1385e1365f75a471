"""`aeropad calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.kit.options import NoCache, OfStudy, Output, command
from aeropad.cli.kit.printing import print_facts, print_lines, print_table


def calibrate(
    data: Annotated[
        Path, typer.Option(metavar="MAP.csv", help="Measurements, from aeropad import.")
    ],
    fit: Annotated[
        str,
        typer.Option(
            metavar="NAME,NAME",
            help="discharge_scale, hole_diameter, gap_offset, permeability, or any numeric key.",
        ),
    ],
    source: OfStudy,
    output: Output = None,
    no_cache: NoCache = False,
) -> None:
    """Fit physical parameters to measurements."""
    from aeropad.analyses import calibrating

    study = source.load()
    result = calibrating.calibrate(study, data, fit, cache=not no_cache)
    page = result.save(study.folder(output))
    table = result.page.sections[0].tables[0]
    print_table(table.headers, table.rows, table.text_columns)
    print_lines("")
    print_facts(result.page.facts)
    print_lines(f"Study: {page.with_name('calibrated.toml')}", f"Report: {page}")


def register(app: typer.Typer) -> None:
    command(app, calibrate)
