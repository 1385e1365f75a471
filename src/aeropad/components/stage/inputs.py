"""What a move is given: its law and direction, a table of forces, and the guide's profiles."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.courses import MOST_ROWS, Table
from aeropad.components.drive.equations.laws import motion_law
from aeropad.components.stage.equations.body import direction_name
from aeropad.components.stage.equations.carriage import Carriage
from aeropad.components.stage.equations.course import ForceTable, Move
from aeropad.components.stage.equations.guide import Profile
from aeropad.components.stage.keys import MoveSection
from aeropad.errors import InputError, suggest
from aeropad.physics.arrays import Array
from aeropad.tables import Quantity, read_columns
from aeropad.tables.quantities import TIME

MOST_DEVIATION = 1e-3
LOADS = (
    *(Quantity(f"force_{a}", (units.FORCE,), "N", f"f{a} load{a} {a}force") for a in "xyz"),
    *(Quantity(f"moment_{a}", (units.MOMENT,), "N*m", f"m{a} torque{a} {a}moment") for a in "xyz"),
)
POSITION = Quantity("position", (units.LENGTH,), "mm", "travel distance pos station", "x s")
DEVIATIONS = tuple(
    Quantity(
        f"straightness_{axis}",
        (units.LENGTH,),
        "um",
        f"d{axis} deviation{axis} error{axis} {axis}straightness {axis}deviation {more}",
        vague,
    )
    for axis, more, vague in (
        ("x", "", ""),
        ("y", "horizontal horizontalstraightness lateral", "y"),
        ("z", "vertical verticalstraightness height", "z"),
    )
)


def check_move(section: MoveSection, has_forces: bool, has_guide: bool) -> None:
    """All that can be refused before the pads are reduced."""
    if (section.distance is None) != (section.time is None) or section.distance == 0:
        raise InputError("a move needs a distance and a time, as in --distance 100mm --time 0.2s.")
    if section.distance is None and not has_forces:
        raise InputError(
            "nothing moves the carriage. Give --distance 100mm --time 0.2s, or --forces FILE."
        )
    if section.distance is None and has_guide:
        raise InputError("a guide's profile needs a move along it. Give --distance and --time.")
    motion_law(section.law, section.fractions)


def move_of(section: MoveSection, carriage: Carriage) -> Move | None:
    if section.distance is None or section.time is None:
        return None
    guided = carriage.guided
    ways = guided.directions[: guided.translations]
    if not len(ways):
        raise InputError("the pads hold every shift, so the carriage has no travel. Check pushes.")
    direction = ways[0] if section.along is None else section.along
    if not guided.includes(direction):
        raise InputError(
            f"move.along: the pads hold {direction_name(direction)}. The carriage travels along "
            f"{' and '.join(map(direction_name, ways))}."
        )
    direction = ways.T @ (ways @ direction)
    law = motion_law(section.law, section.fractions)
    direction /= np.linalg.norm(direction)
    return Move(law, direction, section.distance, section.time, section.start)


def read_forces(table: Table) -> ForceTable:
    """The clock starts at the first row."""
    source, frame = _frame(table, TIME, LOADS, "the forces")
    _check_rising(source, frame[TIME.name], "time")
    times = frame[TIME.name].to_numpy()
    return ForceTable(times - times[0], _values(frame, LOADS))


def read_profile(table: Table) -> Profile:
    source, frame = _frame(table, POSITION, DEVIATIONS, "the guide")
    if frame[POSITION.name].is_monotonic_decreasing:
        frame = frame[::-1]
    _check_rising(source, frame[POSITION.name], "position")
    deviations = _values(frame, DEVIATIONS)
    if (wild := np.abs(deviations).max(axis=1) > MOST_DEVIATION).any():
        raise InputError(
            f"{source}: row {frame.index[wild.argmax()]} is more than {MOST_DEVIATION * 1e3:g} mm "
            "from straight. Check its unit."
        )
    return Profile(source, frame[POSITION.name].to_numpy(), deviations)


def _frame(
    table: Table, lead: Quantity, others: Sequence[Quantity], what: str
) -> tuple[str, pd.DataFrame]:
    if isinstance(table, str | Path):
        source, frame = str(table), read_columns(table, (lead, *others), required=[lead.name])
    else:
        source, frame = what, _given(table, (lead, *others), what)
    if frame.shape[1] < 2:
        example = others[2]
        raise InputError(
            f"{source}: has none of the columns {', '.join(other.name for other in others)}. "
            f'Name one like "{example.name} ({example.usual_unit})".'
        )
    if not 2 <= len(frame) <= MOST_ROWS:
        raise InputError(f"{source}: has {len(frame):,} rows. Give 2 to {MOST_ROWS:,}.")
    for name in frame:
        if (blank := ~np.isfinite(frame[name])).any():
            raise InputError(
                f"{source}: row {blank.idxmax()} has no {name}. Fill it in, or remove the row."
            )
    return source, frame


def _given(table: Any, asked: Sequence[Quantity], what: str) -> pd.DataFrame:
    known = {quantity.name: quantity.dimensions[0] for quantity in asked}
    if not isinstance(table, pd.DataFrame | Mapping) or asked[0].name not in table:
        raise InputError(f"{what} must be a file, or SI columns with {asked[0].name} among them.")
    for name in {*table} - {*known}:
        raise InputError(f"{what}: unknown column '{name}'. {suggest(str(name), known)}")
    columns = {name: arguments.si_array(name, table[name], known[name]) for name in table}
    try:
        frame = pd.DataFrame(
            dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
        )
    except ValueError as error:
        raise InputError(f"{what}: the columns must be flat arrays of one length.") from error
    return frame.set_axis(frame.index + 1)


def _check_rising(source: str, column: pd.Series, word: str) -> None:
    if (back := column.diff() <= 0).any():
        raise InputError(
            f"{source}: row {back.idxmax()} is out of order. Sort the rows by {word}, each {word} "
            "once."
        )


def _values(frame: pd.DataFrame, quantities: Sequence[Quantity]) -> Array:
    return frame.reindex(columns=[own.name for own in quantities], fill_value=0.0).to_numpy()
