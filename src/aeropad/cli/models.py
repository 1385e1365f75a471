"""`aeropad predict`."""

from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.kit.options import AsJson, AtPoint, ModelArgument, command
from aeropad.cli.kit.printing import print_lines, print_points
from aeropad.errors import InputError


def predict(
    model: ModelArgument,
    at: AtPoint,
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
    from aeropad import units
    from aeropad.analyses import model as models
    from aeropad.cli.kit import values
    from aeropad.tables.maps import write_map

    saved = models.static_model(model)
    gas, valid = saved._surrogate.gas, saved._surrogate.valid
    if points is None:
        frame = saved.evaluate(**values.point(at, gas, valid.hole_diameter, valid.supply_pressure))
    elif at.gap or at.load:
        raise InputError("--points takes its gaps or loads from the file. Drop --gap and --load.")
    else:
        frame = models.predict(
            saved,
            points,
            hole_diameter=values.quantity("--diameter", at.diameter, units.LENGTH),
            supply_pressure=values.supply(at.supply, gas),
        )
    if output is None:
        print_points(frame, gas, as_json, is_single=points is None)
        return
    if output.exists() and any(output.samefile(source) for source in (model, points) if source):
        raise InputError(f"{output}: is also an input. Give -o another name.")
    write_map(output, frame, gas)
    print_lines(f"Wrote {output}")


def register(app: typer.Typer) -> None:
    command(app, predict)
