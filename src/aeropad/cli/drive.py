"""`aeropad drive` and its five commands."""

import json
from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.kit.options import AsJson, Output, Overrides, StudyArgument, command
from aeropad.cli.kit.printing import print_lines, print_result


def law(
    name: Annotated[
        str,
        typer.Argument(
            metavar="[NAME]",
            help="constant-acceleration, cycloidal, biharmonic, polynomial-345, "
            "modified-trapezoid, or a study with [motion].",
        ),
    ] = "motion",
    fractions: Annotated[
        str | None,
        typer.Option(metavar="0.2,0.5,0.3", help="Shares of the time, for the two laws with them."),
    ] = None,
    as_json: AsJson = False,
    overrides: Overrides = None,
    output: Output = None,
) -> None:
    """A motion law's curves, and its peak coefficients cv, ca and ck."""
    from aeropad.components.drive.law import law, law_study

    result = law(law_study(name, overrides), fractions=fractions)
    if not as_json:
        print_result(result, output)
        return
    if output:
        result.save(output)
    print_lines(json.dumps(result.summary(), indent=2))


def cam(
    study: StudyArgument = "cam",
    data: Annotated[
        Path | None, typer.Option(metavar="LOG", help="A rig's encoder and probe voltages.")
    ] = None,
    overrides: Overrides = None,
    output: Output = None,
) -> None:
    """A disc cam: profile, undercut, least size, and its follower's vibration."""
    from aeropad.components.drive import api

    print_result(api.cam(api.load_study(study, overrides), data=data), output)


def crank(
    study: StudyArgument = "crank", overrides: Overrides = None, output: Output = None
) -> None:
    """An offset slider-crank: stroke, and advance and return times."""
    from aeropad.components.drive import api

    print_result(api.crank(api.load_study(study, overrides)), output)


def linkage(
    study: StudyArgument = "linkage", overrides: Overrides = None, output: Output = None
) -> None:
    """A four-bar: a coupler point's path, and a mass suspended on it."""
    from aeropad.components.drive import api

    print_result(api.linkage(api.load_study(study, overrides)), output)


def indexer(
    study: StudyArgument = "indexer", overrides: Overrides = None, output: Output = None
) -> None:
    """Motor, flywheel, reducer, indexer and table: peak torque and power."""
    from aeropad.components.drive import api

    print_result(api.indexer(api.load_study(study, overrides)), output)


def register(app: typer.Typer) -> None:
    group = typer.Typer(help="Design the mechanism that moves a carriage.", no_args_is_help=True)
    for function in (law, cam, crank, linkage, indexer):
        command(group, function)
    app.add_typer(group, name="drive")
