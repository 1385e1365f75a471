"""Users' tables as a map."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TypeVar

import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.errors import InputError
from aeropad.physics.gas import Gas
from aeropad.tables import maps
from aeropad.tables.merging import import_files, merge, read_existing_map
from aeropad.tables.options import Assignments, Options, parse_choices, parse_constants
from aeropad.tables.quantities import MAP_QUANTITIES
from aeropad.tables.wording import counted

Files = str | PathLike[str] | Iterable[str | PathLike[str]]
_Meaning = TypeVar("_Meaning")
_KINDS: dict[str, units.PressureKind] = {"absolute": "absolute", "gauge": "gauge"}
_DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_NO_MAP = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".mat", ".lvm", ".tdms")


@dataclass(frozen=True)
class Imported:
    """`account` says how each column was read, and what was written."""

    frame: pd.DataFrame
    gas: Gas
    account: tuple[str, ...]


def read_table(
    files: Files,
    *,
    output: str | Path | None = None,
    append: bool = False,
    pressure: str | None = None,
    columns: Assignments = (),
    values: Assignments = (),
    bench: bool = False,
    vacuum: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    ambient: Quantity | None = None,
    density: Quantity | None = None,
) -> pd.DataFrame:
    """One or more files as the SI frame of a map, which is written only if `output` is given.

    The keywords are the options of `aeropad import`, with `columns={"gap": "3 [um]"}` and
    `values={"supply_pressure": "5 bar gauge"}`. `attrs["account"]` says how each column was read.
    """
    imported = import_map(
        files,
        output=output,
        append=append,
        pressure=pressure,
        columns=columns,
        values=values,
        bench=bench,
        vacuum=vacuum,
        decimal=decimal,
        sheet=sheet,
        ambient=ambient,
        density=density,
    )
    imported.frame.attrs["account"] = "\n".join(imported.account)
    return imported.frame


def import_map(
    files: Files,
    *,
    output: str | Path | None,
    append: bool,
    pressure: str | None,
    columns: Assignments,
    values: Assignments,
    bench: bool,
    vacuum: bool,
    decimal: str | None,
    sheet: str | None,
    ambient: Quantity | None,
    density: Quantity | None,
) -> Imported:
    paths = [Path(file) for file in ([files] if isinstance(files, str | PathLike) else files)]
    target = None if output is None else Path(output)
    _check_files(paths, target, append)
    gas = _gas(ambient, density)
    options = Options(
        gas,
        pressure=_meaning("pressure", pressure, _KINDS),
        choices=parse_choices(columns, MAP_QUANTITIES),
        constants=parse_constants(values, gas),
        bench=bench,
        vacuum=vacuum,
        decimal=_meaning("decimal", decimal, _DECIMAL_MARKS),
        sheet=sheet,
    )
    existing = [read_existing_map(target, gas)] if append and target and target.exists() else []
    readings = import_files(paths, options)
    frame = merge([*existing, *readings])
    account = []
    for reading in readings:
        account.append(f"{reading.source}: {counted(len(reading.frame), 'row')}")
        account += [f"  {line}" for line in reading.account]
    if target:
        maps.write_map(target, frame, gas)
        before = f", {len(existing[0].frame)} of them there before" if existing else ""
        account.append(f"Wrote {target}: {counted(len(frame), 'row')}{before}.")
    return Imported(frame, gas, tuple(account))


def _check_files(files: list[Path], output: Path | None, append: bool) -> None:
    if not files:
        raise InputError("give at least one file to read.")
    if output is None:
        if append:
            raise InputError("--append needs a map to add to. Name it with -o MAP.csv.")
        return
    if output.is_dir():
        raise InputError(f"{output}: is a folder. Name a file, as in -o {output / 'map.csv'}.")
    if output.exists() and any(file.exists() and file.samefile(output) for file in files):
        raise InputError(f"{output}: is also a file to import. Give -o another name.")
    if output.suffix.lower() in _NO_MAP:
        raise InputError(f"{output}: a map is a CSV file. Use -o {output.with_suffix('.csv')}.")


def _meaning(name: str, word: str | None, meanings: dict[str, _Meaning]) -> _Meaning | None:
    if word is None:
        return None
    if word.lower() not in meanings:
        first, second, *_ = meanings
        raise InputError(f"{name}: must be '{first}' or '{second}', not '{word}'.")
    return meanings[word.lower()]


def _gas(ambient: Quantity | None, density: Quantity | None) -> Gas:
    if isinstance(ambient, str):
        ambient, kind = units.split_pressure_kind(ambient)
        if kind == "gauge":
            raise InputError("--ambient: must be an absolute pressure, as in '1 bar'.")
    air = Gas()
    return Gas(
        ambient_pressure=(
            arguments.optional("--ambient", ambient, units.PRESSURE) or air.ambient_pressure
        ),
        standard_density=(
            arguments.optional("--density", density, units.DENSITY) or air.standard_density
        ),
    )
