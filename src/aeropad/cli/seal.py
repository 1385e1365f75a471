"""`aeropad seal` and its three commands."""

from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.importing import DecimalMark, Pressure
from aeropad.cli.kit.options import Output, Overrides, StudyArgument, command
from aeropad.cli.kit.printing import print_lines, print_result, print_table


def curve(
    study: StudyArgument = "seal", overrides: Overrides = None, output: Output = None
) -> None:
    """Friction and leak against pressure, and the lift-off pressure."""
    from aeropad.components.seal.curve import curve
    from aeropad.components.seal.study import load_study

    print_result(curve(load_study(study, overrides)), output)


def identify(
    data: Annotated[Path, typer.Option(metavar="FILE", help="Friction and leak against pressure.")],
    study: StudyArgument = "seal",
    law: Annotated[
        str | None,
        typer.Option(metavar="linear|saturating", help="The force law.  [default: the study's]"),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=HEADER", help="Which column holds pressure, friction or leak."),
    ] = None,
    pressure: Annotated[
        Pressure | None,
        typer.Option(case_sensitive=False, help="The kind of pressure, where no header says."),
    ] = None,
    decimal: Annotated[
        DecimalMark | None, typer.Option(case_sensitive=False, help="Where 1,234 leaves a doubt.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="A workbook's sheet.")] = None,
    overrides: Overrides = None,
    output: Output = None,
) -> None:
    """Fit the force and gap laws to measurements, and write a calibrated study."""
    from aeropad.components.seal import api

    result = api.identify(
        api.load_study(study, overrides),
        data=data,
        law=law,
        columns=column or (),
        pressure=pressure and pressure.value,
        decimal=decimal and {"point": ".", "comma": ","}[decimal],
        sheet=sheet,
    )
    print_result(result, output)


def design(
    study: StudyArgument = "seal",
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY", help="lip_thickness, modulus, spring_stiffness or interference."
        ),
    ] = None,
    leak: Annotated[
        str | None, typer.Option(metavar="Q", help="The pair's target, as in 0.2l/min.")
    ] = None,
    pressure: Annotated[
        str | None, typer.Option(metavar="Q", help="Where that target holds, as in 6barg.")
    ] = None,
    margin: Annotated[
        float | None, typer.Option(metavar="SHARE", help="Of lift-off above it, as in 0.2.")
    ] = None,
    overrides: Overrides = None,
    output: Output = None,
) -> None:
    """Find one variable for a target leak, and compare materials."""
    from aeropad.components.seal.design import design
    from aeropad.components.seal.study import load_study

    given = load_study(study, overrides)
    result = design(given, vary=vary, leak=leak, pressure=pressure, margin=margin)
    table = result.page.sections[0].tables[0]
    print_table(table.headers, table.rows, table.text_columns)
    print_lines("")
    print_result(result, output)


def register(app: typer.Typer) -> None:
    group = typer.Typer(help="The lip seals of a pneumatic cylinder.", no_args_is_help=True)
    for function in (curve, identify, design):
        command(group, function)
    app.add_typer(group, name="seal")
