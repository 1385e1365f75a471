"""`aeropad export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.kit.options import ModelArgument, command
from aeropad.cli.kit.printing import print_lines


class Language(StrEnum):
    matlab = "matlab"
    c = "c"


def export(
    model: ModelArgument,
    language: Annotated[
        Language, typer.Option("--to", case_sensitive=False, help="MATLAB/Octave or C99.")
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
) -> None:
    """Write a saved model as stand-alone source code."""
    from aeropad.analyses import exporting

    paths = exporting.export(model, language.value, output, name=name)
    print_lines(*(f"Wrote {path}" for path in paths))


def register(app: typer.Typer) -> None:
    command(app, export)
