"""`aeropad stage` and its commands."""

from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.kit.options import NoCache, Output, Overrides, command
from aeropad.cli.kit.printing import print_lines, print_result
from aeropad.errors import ComputationError

StageArgument = Annotated[
    str, typer.Argument(metavar="[FILE]", help="A stage's TOML file, or table, boxed or planar.")
]


def analyse(
    study: StageArgument = "table",
    frequencies: Annotated[
        str | None,
        typer.Option(metavar="1,10,100", help="Of the compliance, in Hz.  [default: to 1 kHz]"),
    ] = None,
    overrides: Overrides = None,
    output: Output = None,
    no_cache: NoCache = False,
) -> None:
    """Equilibrium, stiffness, modes, capacity and a state-space model."""
    from aeropad.cli.kit import values
    from aeropad.components.stage import analysis
    from aeropad.components.stage.study import load_study

    stage, shown = load_study(study, overrides), values.frequencies(frequencies)
    print_result(
        analysis.analyse(stage, frequencies=shown, cache=not no_cache, progress=True), output
    )


def move(
    study: StageArgument = "table",
    distance: Annotated[str | None, typer.Option(metavar="Q", help="As in 100mm.")] = None,
    time: Annotated[str | None, typer.Option(metavar="Q", help="Of the move, as in 0.2s.")] = None,
    law: Annotated[
        str | None, typer.Option(metavar="NAME", help="As for drive law.  [default: cycloidal]")
    ] = None,
    forces: Annotated[
        Path | None,
        typer.Option(
            "--forces", "--input", metavar="FILE", help="A table of time and forces on the tool."
        ),
    ] = None,
    guide: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of position and straightness.")
    ] = None,
    overrides: Overrides = None,
    output: Output = None,
    no_cache: NoCache = False,
) -> None:
    """The nonlinear carriage in time, along a move or under a table of forces."""
    from aeropad import units
    from aeropad.cli.kit import values
    from aeropad.components.stage import moving
    from aeropad.components.stage.study import load_study

    result = moving.move(
        load_study(study, overrides),
        distance=values.quantity("--distance", distance, units.LENGTH, signed=True),
        time=values.quantity("--time", time, units.TIME),
        law=law,
        forces=forces,
        guide=guide,
        cache=not no_cache,
        progress=True,
    )
    print_result(result, output)
    if result.ending == "no solution":
        raise ComputationError("the run failed. move.csv holds what came before.")


def export(
    study: StageArgument = "table",
    target: Annotated[
        str, typer.Option("--to", metavar="fmu", help="FMI 2.0 co-simulation.")
    ] = "fmu",
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Where to write.")
    ] = Path(),
    name: Annotated[
        str | None,
        typer.Option(metavar="WORD", help="The file is aeropad_WORD.fmu.  [default: the stage's]"),
    ] = None,
    overrides: Overrides = None,
    no_cache: NoCache = False,
) -> None:
    """Write the whole carriage as an FMU: forces in, motions out."""
    from aeropad.components.stage import exporting
    from aeropad.components.stage.study import load_study

    stage = load_study(study, overrides)
    path = exporting.export(stage, target, output, name=name, cache=not no_cache, progress=True)
    print_lines(f"Wrote {path}")


def register(app: typer.Typer) -> None:
    group = typer.Typer(help="A rigid carriage on several pads.", no_args_is_help=True)
    for function in (analyse, move, export):
        command(group, function)
    app.add_typer(group, name="stage")
