"""A user's table of friction and leak against pressure."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aeropad import units
from aeropad.components.seal.fits import Series
from aeropad.components.seal.study import check_pressures
from aeropad.errors import InputError, blaming
from aeropad.physics.gas import Gas
from aeropad.tables import Quantity, read_columns

QUANTITIES = (
    Quantity("pressure", (units.PRESSURE,), "bar gauge", aliases="p chamberpressure pressione"),
    Quantity(
        "friction", (units.FORCE,), "N", aliases="frictionforce ft attrito", vague_aliases="force f"
    ),
    Quantity(
        "leak", (units.VOLUME_FLOW, units.MASS_FLOW), "l/min", aliases="leakage flow q portata"
    ),
)
FEWEST_PRESSURES, MOST_ROWS = 3, 20_000
# A gauge that reads within this of zero, in Pa, has no pressure on it.
ZERO_DRIFT = 2e3


@dataclass(frozen=True)
class Measurements:
    """None for a quantity that has too few values to fit a law."""

    friction: Series | None
    leak: Series | None
    cautions: list[str]


def read_measurements(path: Path, gas: Gas, reading: Mapping[str, Any]) -> Measurements:
    """Of the rows in contact. `reading` holds options of `read_columns`."""
    frame = read_columns(path, QUANTITIES, required=["pressure"], gas=gas, **reading)
    frame = frame.reindex(columns=[quantity.name for quantity in QUANTITIES])
    pressure = (frame["pressure"].to_numpy() - gas.ambient_pressure).round(6)
    pressure[abs(pressure) < ZERO_DRIFT] = 0.0
    friction, leak = frame["friction"].to_numpy(), frame["leak"].to_numpy()
    with blaming(str(path)):
        if len(frame) > MOST_ROWS:
            raise InputError(f"has more than the limit of {MOST_ROWS:,} rows. Average them first.")
        check_pressures(pressure)
        if (negative := (friction < 0) | ((leak < 0) & (pressure > 0))).any():
            raise InputError(
                f"row {frame.index[negative][0]} has a negative friction or leak. Give their sizes."
            )
    cautions, is_open = [], friction == 0
    for is_lost, reason in (
        (is_open, "have no friction, so the lip is taken as lifted there"),
        ((leak == 0) & (pressure > 0), "have no leak under pressure, which no gap can give"),
    ):
        if is_lost.any():
            rows = ", ".join(map(str, frame.index[is_lost][:8])) + " and more" * bool(
                is_lost.sum() > 8
            )
            cautions.append(f"{path}: the rows {rows} {reason}. The fit leaves those values out.")
    series = {
        "friction": Series(pressure, friction).where(friction > 0),
        "leak": Series(pressure, leak).where((leak > 0) & (pressure > 0) & ~is_open),
    }
    usable = {name: own for name, own in series.items() if own.levels >= FEWEST_PRESSURES}
    if not usable:
        raise InputError(
            f"{path}: needs the friction of one seal, or the leak of the pair, at "
            f'{FEWEST_PRESSURES} or more pressures. Head the columns as in "pressure (bar gauge)", '
            '"friction (N)" and "leak (l/min)".'
        )
    cautions += [
        f"{path}: has a {name} at fewer than {FEWEST_PRESSURES} pressures, so the study's {law} "
        "law is kept, and not checked."
        for name, law in (("friction", "force"), ("leak", "gap"))
        if name not in usable
    ]
    return Measurements(usable.get("friction"), usable.get("leak"), cautions)
