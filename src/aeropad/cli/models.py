"""`aeropad predict` and `aeropad export`: what a saved model is for."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.kit.options import AsJson, Diameter, Gap, Load, Supply
from aeropad.cli.kit.printing import print_points
from aeropad.errors import InputError, blaming

ModelArgument = Annotated[
    Path, typer.Argument(metavar="MODEL.json", help="From a run's models folder.")
]


class Language(StrEnum):
    matlab = "matlab"
    c = "c"


def predict(
    model: ModelArgument,
    diameter: Diameter = None,
    supply: Supply = None,
    gap: Gap = None,
    load: Load = None,
    points: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A table of points, each with a gap or else a load."),
    ] = None,
    as_json: AsJson = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write a CSV file.")
    ] = None,
) -> None:
    """Evaluate a saved model at one point or at a file of points."""
    from aeropad.analyses.model import Model
    from aeropad.cli.kit import values
    from aeropad.results.model_file import read_model
    from aeropad.tables.maps import write_map

    surrogate = read_model(model)
    gas, valid = surrogate.gas, surrogate.valid
    if points is None:
        at_gap, at_load = values.gap_or_load(gap, load)
        frame = Model(surrogate).evaluate(
            values.diameter(diameter, valid.hole_diameter),
            values.supply(supply, gas, valid.supply_pressure),
            at_gap,
            at_load,
        )
    else:
        from aeropad.tables import read_points

        if gap or load:
            raise InputError(
                "--points takes its gaps or loads from the file. Drop --gap and --load."
            )
        table = read_points(points, gas, values.supply(supply, gas) if supply else None)
        if diameter and "hole_diameter" in table:
            raise InputError(f"{points}: has its own hole diameters. Drop --diameter.")
        diameters = table.get("hole_diameter", values.diameter(diameter, valid.hole_diameter))
        with blaming(str(points)):
            loads = None if "gap" in table else table["load"]
            frame = Model(surrogate).evaluate(
                diameters, table["supply_pressure"], table.get("gap"), loads
            )
    if output is None:
        print_points(frame, gas, as_json, is_single=points is None)
        return
    if output.exists() and any(output.samefile(source) for source in (model, points) if source):
        raise InputError(f"{output}: is also an input. Give -o another name.")
    write_map(output, frame, gas)
    print(f"Wrote {output}")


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
    from aeropad.files import write_text
    from aeropad.results.export import source_files
    from aeropad.results.model_file import read_model

    for file, text in source_files(read_model(model), language.value, name).items():
        write_text(output / file, text)
        print(f"Wrote {output / file}")
