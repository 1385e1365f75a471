"""A table's matched columns as an SI frame, with an account of how each was read."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from aeropad.errors import InputError, warn
from aeropad.tables import maps
from aeropad.tables.headers import dimension_of, read_header
from aeropad.tables.matching import Match, check_distinct, match_columns, quantity_of
from aeropad.tables.options import Options
from aeropad.tables.quantities import FLOW, HOLE_DIAMETER, LOAD, Quantity
from aeropad.tables.table import Table
from aeropad.tables.wording import listed, printable

# Half a unit in the third digit, to which a spreadsheet rounds 1.004e-05 when it saves CSV.
_SPREADSHEET_ROUNDING = 0.0051


@dataclass(frozen=True)
class Reading:
    """The frame's index holds the file's row numbers, and `account` a line for each decision."""

    source: str
    frame: pd.DataFrame
    account: tuple[str, ...]


def convert(table: Table, options: Options, wanted: Collection[str]) -> Reading:
    matches = match_columns(table, options, wanted)
    check_distinct(table, matches)
    reading = read_matches(table, matches, options)
    _warn_of_unnamed_columns(table, matches, options, wanted)
    return reading


def read_matches(table: Table, matches: list[Match], options: Options) -> Reading:
    """The frame has only the columns that hold a value, and `mass_flow` for any flow."""
    frame = pd.DataFrame({match.name: match.read(table) for match in matches}, index=table.rows)
    frame = _with_one_flow(table.source, frame.dropna(how="all").dropna(axis=1, how="all"), options)
    account = [
        _described(table, match, options) for match in matches if not table.is_empty(match.index)
    ]
    for constant in options.constants:
        name = _frame_name(constant.quantity)
        if name not in frame:
            frame[name] = constant.value
            account.append(account_line(constant.quantity.name, f"--value {constant.text}"))
        elif not np.allclose(frame[name].dropna(), constant.value, rtol=1e-6, atol=0):
            warn(
                f"{table.source}: has its own {constant.quantity.words}, so --value is not used "
                f"for it. To overrule the file, add --column {constant.quantity.name}=none."
            )
    if empty := _empty_columns(table, options):
        account.append(account_line("empty", listed(map(table.label, empty))))
    if unused := unused_columns(table, matches):
        account.append(account_line("not used", listed(map(table.label, unused))))
    return Reading(table.source, frame, tuple(account))


def account_line(subject: str, text: str) -> str:
    return f"{subject:<16} {printable(text)}"


def unused_columns(table: Table, matches: list[Match]) -> list[int]:
    used = {match.index for match in matches}
    return [i for i in range(len(table.headers)) if i not in used and not table.is_empty(i)]


def require(table: Table, frame: pd.DataFrame, *alternatives: Quantity) -> None:
    """Refuses a table that has none of these quantities."""
    if any(_frame_name(quantity) in frame for quantity in alternatives):
        return
    first = alternatives[0]
    columns = listed(map(table.label, range(len(table.headers))))
    found = f"among {columns}" if any(table.headers) else "as there is no header"
    cure = f'Name it as in aeropad import --column "{first.name}=POSITION [{first.usual_unit}]"'
    if first.is_pressure:
        cure += f', or give it as in --value "{first.name}=6 bar abs"'
    if not any(table.headers):
        cure += ". For a raw test-bench log, add --bench"
    missing = " or ".join(quantity.words for quantity in alternatives)
    raise InputError(f"{table.source}: found no {missing} with values {found}. {cure}.")


def _empty_columns(table: Table, options: Options) -> list[int]:
    """Those that name a quantity, save in a map.csv, where they are a matter of course."""
    own = {column.header for column in maps.columns(options.gas).values()}
    return [
        index
        for index, header in enumerate(table.headers)
        if header not in own and read_header(header).quantity and table.is_empty(index)
    ]


def _frame_name(quantity: Quantity) -> str:
    return "mass_flow" if quantity is FLOW else quantity.name


def _described(table: Table, match: Match, options: Options) -> str:
    text = table.label(match.index) + (f", in {match.unit}" if match.unit else "")
    if match.name == "flow":
        text += f" at {options.gas.standard_density:g} kg/m^3"
    if match.offset:
        text += f" over {match.offset:g} Pa"
    return account_line(match.name, text)


def _with_one_flow(source: str, frame: pd.DataFrame, options: Options) -> pd.DataFrame:
    """The mass flow where there is one, and the volume flow where it is missing or rounded."""
    if "flow" not in frame or "mass_flow" not in frame:
        return frame.rename(columns={"flow": "mass_flow"})
    mass, volume = frame["mass_flow"], frame["flow"]
    differs = (mass - volume).abs() > 2 * _SPREADSHEET_ROUNDING * mass.abs()
    if differs.any():
        warn(
            f"{source}, row {differs.idxmax()}: the volume flow, at a density of "
            f"{options.gas.standard_density:g} kg/m^3, is not the mass flow. The mass flow is used."
        )
    elif all(float(f"{value:.3g}") == value for value in mass.dropna()):
        mass = volume.fillna(mass)
    return frame.assign(mass_flow=mass.fillna(volume)).drop(columns="flow")


def _warn_of_unnamed_columns(
    table: Table, matches: list[Match], options: Options, wanted: Collection[str]
) -> None:
    """A load or a flow under an unusual name would otherwise be dropped without a word."""
    settled = {quantity_of(match.name) for match in matches}
    settled |= {given.quantity for given in options.choices}
    settled |= {given.quantity for given in options.constants}
    for index in unused_columns(table, matches):
        header = read_header(table.headers[index])
        dimensions = {dimension_of(unit) for unit in header.units}
        for quantity in (HOLE_DIAMETER, LOAD, FLOW):
            fits = header.quantity is quantity or not dimensions.isdisjoint(quantity.dimensions)
            if fits and quantity.name in wanted and quantity not in settled:
                warn(
                    f"{table.source}: {table.label(index)} is not used. If it is the "
                    f"{quantity.words}, say so with aeropad import "
                    f"--column {quantity.name}={index + 1}."
                )
