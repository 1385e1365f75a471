"""`aeropad import`: users' tables as a map."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from aeropad.cli.kit.options import command
from aeropad.errors import InputError

if TYPE_CHECKING:
    from aeropad.physics.gas import Gas


class Pressure(StrEnum):
    absolute = "absolute"
    gauge = "gauge"


class DecimalMark(StrEnum):
    point = "point"
    comma = "comma"


def import_tables(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="CSV, TSV, COMSOL text, .xlsx, .lvm or .mat."),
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
            "as in 'gap=3 [um]'.",
        ),
    ] = None,
    value: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=Q",
            help="A constant that the file lacks, as in 'supply_pressure=5 bar gauge'.",
        ),
    ] = None,
    bench: Annotated[
        bool, typer.Option("--bench", help="Reduce a raw log: air on going up, off coming down.")
    ] = False,
    append: Annotated[bool, typer.Option("--append", help="Add to an existing map.")] = False,
    decimal: Annotated[
        DecimalMark | None,
        typer.Option(case_sensitive=False, help="The decimal mark, where 1,234 leaves a doubt."),
    ] = None,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet, where several hold numbers.")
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
    from aeropad import tables
    from aeropad.tables import maps
    from aeropad.tables.options import parse_choices, parse_constants
    from aeropad.tables.wording import counted

    to_screen = str(output) == "-"
    _check_output(files, output, to_screen, append)
    gas = _gas(ambient, density)
    options = tables.Options(
        gas,
        pressure=None if pressure is None else pressure.value,
        choices=parse_choices(column or ()),
        constants=parse_constants(value or (), gas),
        bench=bench,
        decimal={DecimalMark.point: ".", DecimalMark.comma: ",", None: None}[decimal],
        sheet=sheet,
    )
    existing = [tables.read_existing_map(output, gas)] if append and output.exists() else []
    readings = tables.import_files(files, options)
    frame = tables.merge([*existing, *readings])
    for reading in readings:
        title = f"{reading.source}: {counted(len(reading.frame), 'row')}"
        print(title, *reading.account, sep="\n  ", file=sys.stderr if to_screen else sys.stdout)
    if to_screen:
        maps.to_table(frame, gas).to_csv(sys.stdout, index=False, lineterminator="\n")
        return
    maps.write_map(output, frame, gas)
    before = f", {len(existing[0].frame)} of them there before" if existing else ""
    print(f"Wrote {output}: {counted(len(frame), 'row')}{before}.")


def _check_output(files: list[Path], output: Path, to_screen: bool, append: bool) -> None:
    if to_screen:
        if append:
            raise InputError("--append needs a map to add to. Name it with -o MAP.csv.")
        return
    if output.is_dir():
        raise InputError(f"{output}: is a folder. Name a file, as in -o {output / 'map.csv'}.")
    if output.exists() and any(file.exists() and file.samefile(output) for file in files):
        raise InputError(f"{output}: is also a file to import. Give -o another name.")
    if output.suffix.lower() in (".xlsx", ".xls", ".mat", ".lvm"):
        raise InputError(f"{output}: a map is a CSV file. Use -o {output.with_suffix('.csv')}.")


def _gas(ambient: str | None, density: str | None) -> "Gas":
    from aeropad import units
    from aeropad.physics.gas import Gas

    def positive(option: str, text: str, dimension: units.Dimension) -> float:
        bare, kind = units.split_pressure_kind(text)
        try:
            number = units.parse_quantity(bare, dimension)
        except InputError as error:
            raise InputError(f"{option}: {error}") from error
        if number <= 0 or kind == "gauge":
            raise InputError(f"{option}: must be above absolute zero, as in '{dimension.example}'.")
        return number

    air = Gas()
    return Gas(
        ambient_pressure=(
            positive("--ambient", ambient, units.PRESSURE) if ambient else air.ambient_pressure
        ),
        standard_density=(
            positive("--density", density, units.DENSITY) if density else air.standard_density
        ),
    )


def register(app: typer.Typer) -> None:
    command(app, import_tables, "import")
