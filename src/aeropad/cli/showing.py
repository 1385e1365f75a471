"""`aeropad show`."""

import typer

from aeropad.cli.kit.options import Diameter, OfStudy, Output, command
from aeropad.cli.kit.printing import print_result


def show(source: OfStudy, output: Output = None, diameter: Diameter = None) -> None:
    """Draw the pad and its mesh, with nothing solved."""
    from aeropad import units
    from aeropad.analyses.showing import show
    from aeropad.cli.kit import values

    hole_diameter = values.quantity("--diameter", diameter, units.LENGTH)
    print_result(show(source.load(), hole_diameter=hole_diameter), output)


def register(app: typer.Typer) -> None:
    command(app, show)
