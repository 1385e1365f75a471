"""`aeropad import`: users' tables as a map."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from aeropad.cli.kit.options import command
from aeropad.cli.kit.printing import print_aside, print_lines, print_points


class Pressure(StrEnum):
    absolute = "absolute"
    gauge = "gauge"


class DecimalMark(StrEnum):
    point = "point"
    comma = "comma"


def import_tables(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="CSV, text, a workbook, .lvm, .tdms or .mat."),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="MAP.csv", help="The map; - prints it.")
    ],
    pressure: Annotated[
        Pressure | None,
        typer.Option(case_sensitive=False, help="The kind of pressure, where no header says."),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=HEADER",
            help="Which column holds hole_diameter, supply_pressure, gap, load, flow, "
            "hole_pressure or stiffness: a header, a position or 'none'. A unit may follow, "
            'as in "gap=3 [um]".',
        ),
    ] = None,
    value: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=Q",
            help='A constant that the file lacks, as in "supply_pressure=5 bar gauge".',
        ),
    ] = None,
    bench: Annotated[
        bool, typer.Option("--bench", help="Reduce a raw log: air on going up, off coming down.")
    ] = False,
    vacuum: Annotated[
        bool, typer.Option("--vacuum", help="The pad has vacuum preload: loads may be negative.")
    ] = False,
    append: Annotated[bool, typer.Option("--append", help="Add to an existing map.")] = False,
    decimal: Annotated[
        DecimalMark | None,
        typer.Option(case_sensitive=False, help="The decimal mark, where 1,234 leaves a doubt."),
    ] = None,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet, TDMS group or struct to read.")
    ] = None,
    ambient: Annotated[
        str | None,
        typer.Option(metavar="Q", help="The zero of gauge pressures.  [default: 101325 Pa]"),
    ] = None,
    density: Annotated[
        str | None,
        typer.Option(metavar="Q", help="The density of volume flows.  [default: 1.204 kg/m^3]"),
    ] = None,
) -> None:
    """Turn COMSOL tables, spreadsheets and bench logs into a map."""
    from aeropad.analyses.importing import import_map

    to_screen = str(output) == "-"
    imported = import_map(
        files,
        output=None if to_screen else output,
        append=append,
        pressure=pressure,
        columns=column or (),
        values=value or (),
        bench=bench,
        vacuum=vacuum,
        decimal=decimal,
        sheet=sheet,
        ambient=ambient,
        density=density,
    )
    if to_screen:
        print_aside("\n".join(imported.account))
        print_points(imported.frame, imported.gas, as_json=False, is_single=False)
    else:
        print_lines(*imported.account)


def register(app: typer.Typer) -> None:
    command(app, import_tables, "import")
