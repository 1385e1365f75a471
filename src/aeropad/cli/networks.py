"""`aeropad reduce` and `aeropad simulate`: a pad in time."""

from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.kit.options import Diameter, NoCache, OfStudy, Output, Overrides, Supply, command
from aeropad.cli.kit.printing import print_lines, print_result
from aeropad.errors import ComputationError, InputError


def reduce(
    source: OfStudy,
    diameter: Diameter = None,
    tilt: Annotated[bool, typer.Option("--tilt", help="Add both tilts and moments.")] = False,
    tolerance: Annotated[
        str, typer.Option(metavar="Q", help="Against the finite elements, as in 0.3% or 0.003.")
    ] = "0.3%",
    output: Output = None,
    no_cache: NoCache = False,
) -> None:
    """Build the dynamic network, a nonlinear lumped model in time."""
    from aeropad import units
    from aeropad.analyses import reducing
    from aeropad.cli.kit import values

    result = reducing.reduce(
        source.load(),
        hole_diameter=values.quantity("--diameter", diameter, units.LENGTH),
        tilt=tilt,
        tolerance=values.fraction("--tolerance", tolerance),
        cache=not no_cache,
        progress=True,
    )
    print_result(result, output)
    print_lines(f"Model: {result.study.folder(output) / 'dynamic-network.json'}")


def simulate(
    source: Annotated[
        str, typer.Argument(metavar="MODEL.json|STUDY", help="From aeropad reduce, or a study.")
    ],
    inputs: Annotated[
        Path,
        typer.Option(
            "--input", metavar="FILE", help="A table of time and gap or, with --mass, load."
        ),
    ],
    supply: Supply = None,
    mass: Annotated[
        str | None, typer.Option(metavar="Q", help="Carry this mass under the table's loads.")
    ] = None,
    diameter: Diameter = None,
    fem: Annotated[bool, typer.Option("--fem", help="Run a study's finite elements.")] = False,
    output: Output = None,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Run a pad in time, from rest."""
    from aeropad import units
    from aeropad.analyses import simulating
    from aeropad.cli.kit import values

    is_model = source.lower().endswith(".json")
    if is_model and overrides:
        raise InputError("--set changes a study, not a saved model. Run `aeropad reduce` with it.")
    result = simulating.simulate(
        source if is_model else OfStudy(source, overrides).load(),
        inputs,
        supply_pressure=supply,
        mass=values.quantity("--mass", mass, units.MASS),
        hole_diameter=values.quantity("--diameter", diameter, units.LENGTH),
        fem=fem,
        cache=not no_cache,
        progress=True,
    )
    print_result(result, output)
    if result.ending == "no solution":
        raise ComputationError("the simulation failed. transient.csv holds what came before.")


def register(app: typer.Typer) -> None:
    command(app, reduce)
    command(app, simulate)
