"""Refuses values that no pad can have, naming the first row that has one."""

from collections.abc import Iterator

import pandas as pd

from aeropad.errors import InputError
from aeropad.physics.gas import Gas
from aeropad.tables import maps

# Far outside any air bearing, so a value beyond these is in the wrong unit.
_PLAUSIBLE = {
    "hole_diameter": (1e-6, 0.02),
    "supply_pressure": (0.0, 1e8),
    "gap": (1e-8, 2e-3),
    "load": (0.0, 1e8),
    "mass_flow": (0.0, 10.0),
}
_LEAST_SUPPLY = 1.0001  # times ambient
_GAUGE_TOLERANCE = 1.05  # two pressure gauges may disagree by this ratio


def check_complete(source: str, frame: pd.DataFrame, names: list[str]) -> None:
    for name in names:
        if name in frame and (empty := frame[name].isna()).any():
            raise InputError(
                f"{source}, row {empty.idxmax()}: the {name.replace('_', ' ')} is missing. "
                "Fill it in on every row, or delete the row."
            )


def check_values(source: str, frame: pd.DataFrame, gas: Gas) -> None:
    columns = maps.columns(gas)
    every = frame.reindex(columns=list(columns))
    for name, wrong, complaint in _rules(every, gas):
        if wrong.any():
            row, column = wrong.idxmax(), columns["flow" if name == "mass_flow" else name]
            value = f"{every.at[row, name] / column.si_value:.6g} {column.unit}".strip()
            place = f"{source}, row {row}" if row else source
            raise InputError(f"{place}: {column.label.lower()} {value} {complaint}")


def _rules(frame: pd.DataFrame, gas: Gas) -> Iterator[tuple[str, pd.Series, str]]:
    supply, diameter = frame["supply_pressure"], frame["hole_diameter"]
    yield "gap", frame["gap"] <= 0, "is not positive. Correct it or delete the row."
    yield (
        "supply_pressure",
        supply < _LEAST_SUPPLY * gas.ambient_pressure,
        f"is not above ambient ({gas.ambient_pressure / 1e5:g} bar abs). "
        "Check its unit, and whether it is a gauge pressure.",
    )
    is_porous = (diameter == 0).all()
    yield "hole_diameter", (diameter <= 0) & (not is_porous), "is not positive. Correct it."
    for name in ("load", "mass_flow"):
        yield name, frame[name] < 0, "is negative. Correct its sign or empty the cell."
    for name, (least, most) in _PLAUSIBLE.items():
        outside = (frame[name] > 0) & ~frame[name].between(least, most)
        yield name, outside, "is beyond any air bearing. Check the column and its unit."
    hole = frame["hole_pressure"]
    yield (
        "hole_pressure",
        (hole < gas.ambient_pressure / _GAUGE_TOLERANCE) | (hole > _GAUGE_TOLERANCE * supply),
        "is not between ambient and the supply. Check which of them are gauge pressures.",
    )
    choked = frame["choked_holes"]
    is_count = choked.between(0, 1e6) & (choked % 1 == 0)
    yield "choked_holes", choked.notna() & ~is_count, "is not a count. Correct it."
