"""A table's matched columns as an SI frame, with an account of how each was read."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from aeropad.errors import InputError, warn
from aeropad.tables import maps
from aeropad.tables.blocks import Block, blocks_of
from aeropad.tables.doubts import candidates, doubts
from aeropad.tables.matches import Match, header_of
from aeropad.tables.matching import match_columns, unused_columns
from aeropad.tables.options import Options, usual_header
from aeropad.tables.quantities import FLOW, Quantity
from aeropad.tables.table import Table
from aeropad.tables.wording import listed, printable

# Half a unit in the third digit, to which a spreadsheet rounds 1.004e-05 when it saves CSV.
_SPREADSHEET_ROUNDING = 0.0051


@dataclass(frozen=True)
class Reading:
    """The frame's index holds the file's row numbers, which repeat for a wide table.

    `account` has a line for each decision.
    """

    source: str
    frame: pd.DataFrame
    account: tuple[str, ...]
    matches: tuple[Match, ...] = ()


def convert(
    table: Table,
    options: Options,
    wanted: Collection[str],
    required: Collection[tuple[Quantity, ...]] = (),
) -> Reading:
    """The table must have one quantity of each tuple in `required`."""
    matches = match_columns(table, options, wanted)
    reading = read_matches(table, matches, options)
    for alternatives in required:
        require(table, reading, options, *alternatives)
    warn(*doubts(table, matches, options, wanted))
    return reading


def read_matches(table: Table, matches: list[Match], options: Options) -> Reading:
    """The frame has only the columns that hold a value. A map's has `mass_flow` for any flow."""
    blocks = blocks_of(table, matches, options)
    frames = [_block_frame(table, block, options, len(blocks) > 1) for block in blocks]
    frame = pd.concat(frames) if len(frames) > 1 else frames[0]
    account = [_described(table, m, options) for m in matches if not table.is_empty(m.index)]
    for name in dict.fromkeys(quantity.name for block in blocks for quantity, _ in block.values):
        account.append(account_line(name, "from the headers"))
    for constant in options.constants:
        name = _frame_name(constant.quantity, options)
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
    account += [account_line("skipped", remark) for remark in table.skipped]
    return Reading(table.source, frame, tuple(account), tuple(matches))


def account_line(subject: str, text: str) -> str:
    return f"{subject:<16} {printable(text)}"


def require(table: Table, reading: Reading, options: Options, *alternatives: Quantity) -> None:
    """Refuses a table that has none of these quantities."""
    if any(_frame_name(quantity, options) in reading.frame for quantity in alternatives):
        return
    columns = listed(map(table.label, range(len(table.headers))))
    found = f"among {columns}" if any(table.headers) else "as there is no header"
    missing = " or ".join(quantity.words for quantity in alternatives)
    cure = _cure_for_missing(table, list(reading.matches), options, alternatives)
    raise InputError(f"{table.source}: found no {missing} with values {found}. {cure}.")


def _cure_for_missing(
    table: Table, matches: list[Match], options: Options, alternatives: tuple[Quantity, ...]
) -> str:
    first = alternatives[0]
    likely = [(q, index) for q in alternatives for index in candidates(table, matches, q, options)]
    if likely:
        quantity, index = likely[0]
        cure = f"If {table.label(index)} is the {quantity.words}, "
        cure += options.how_to_name(quantity, index)
    elif options.is_for_map:
        cure = f'Name it as in aeropad import --column "{first.name}=POSITION [{first.usual_unit}]"'
    else:
        cure = f"Add a column with a header such as '{usual_header(first)}'"
    if options.is_for_map and first.is_pressure:
        cure += f', or give it as in --value "{first.name}=6 bar abs"'
    if options.is_for_map and not any(table.headers):
        cure += ". For a raw test-bench log, add --bench"
    return cure


def _block_frame(table: Table, block: Block, options: Options, is_wide: bool) -> pd.DataFrame:
    frame = pd.DataFrame({m.name: m.read(table) for m in block.matches}, index=table.rows)
    # The curves of a wide table need not all be as long.
    own = [m.name for m in block.matches if header_of(table, m.index, options).parameters]
    frame = frame.dropna(how="all", subset=own if is_wide else None).dropna(axis=1, how="all")
    if options.is_for_map:
        frame = _with_one_flow(table.source, frame, options)
    values = {_frame_name(quantity, options): value for quantity, value in block.values}
    return frame.assign(**values) if values else frame


def _empty_columns(table: Table, options: Options) -> list[int]:
    """Those that name a quantity, save in a map.csv, where they are a matter of course."""
    own = {column.header for column in maps.columns(options.gas).values()}
    return [
        index
        for index, header in enumerate(table.headers)
        if header not in own
        and header_of(table, index, options).names_any(options.quantities)
        and table.is_empty(index)
    ]


def _frame_name(quantity: Quantity, options: Options) -> str:
    return "mass_flow" if quantity is FLOW and options.is_for_map else quantity.name


def _described(table: Table, match: Match, options: Options) -> str:
    text = table.label(match.index) + (f", in {match.scale.unit}" if match.scale.unit else "")
    if match.name == "flow":
        text += f" at {options.gas.standard_density:g} kg/m^3"
    if match.scale.offset:
        text += f" over {match.scale.offset:g} Pa"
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
