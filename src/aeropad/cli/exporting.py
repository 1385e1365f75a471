"""`aeropad export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.kit.options import command
from aeropad.cli.kit.printing import print_lines


class Language(StrEnum):
    matlab = "matlab"
    c = "c"
    fmu = "fmu"


def export(
    model: Annotated[
        Path,
        typer.Argument(metavar="MODEL.json", help="From a run's models folder, or from reduce."),
    ],
    language: Annotated[
        Language, typer.Option("--to", case_sensitive=False, help="MATLAB/Octave, C99 or FMI 2.0.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Where to write.")
    ] = Path(),
    name: Annotated[
        str | None,
        typer.Option(
            metavar="WORD", help="The function is aeropad_WORD.  [default: the model name]"
        ),
    ] = None,
    mass: Annotated[
        str | None,
        typer.Option(metavar="Q", help="A dynamic network carries it, and takes a load for a gap."),
    ] = None,
) -> None:
    """Write a saved model as stand-alone source code, or as an FMU."""
    from aeropad import units
    from aeropad.analyses import exporting
    from aeropad.cli.kit import values

    kilograms = values.quantity("--mass", mass, units.MASS)
    if language is Language.fmu:
        print_lines("Compiling for three systems. The first time can take a few minutes.")
    paths = exporting.export(model, language.value, output, name=name, mass=kilograms)
    print_lines(*(f"Wrote {path}" for path in paths))


def register(app: typer.Typer) -> None:
    command(app, export)
