"""Refuses values that no pad can have, naming the first row that has one."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from aeropad.errors import InputError, warn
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
_BEYOND = "is beyond any air bearing. Check the column and its unit."
# A film passes the flow of a square of it times a shape factor: its edge over the way to the edge.
# That is 1 to 100 for most pads. It is less behind small holes, and seems more through a leak.
_LEAST_SHAPE, _DOUBTFUL_SHAPE, _MOST_SHAPE = 1e-3, 5e3, 1e5
_TRICKLE, _LEAK = 1e-8, 1e-3  # kg/s
_CHOKED_FLUX = 2.4e-3  # kg/s of air through 1 m² for each Pa


def check_complete(source: str, frame: pd.DataFrame, names: list[str]) -> None:
    for name in names:
        if name in frame and (empty := frame[name].isna()).any():
            raise InputError(
                f"{source}, row {empty.idxmax()}: the {name.replace('_', ' ')} is missing. "
                "Fill it in on every row, or delete the row."
            )


def check_values(source: str, frame: pd.DataFrame, gas: Gas, may_pull: bool) -> None:
    """`may_pull` allows negative loads."""
    columns = maps.columns(gas)
    every = frame.reindex(columns=list(columns))
    for name, wrong, complaint in _rules(every, gas, may_pull):
        if wrong.any():
            at, column = wrong.argmax(), columns["flow" if name == "mass_flow" else name]
            value = f"{every[name].iloc[at] / column.si_value:.6g} {column.unit}".strip()
            place = f"{source}, row {every.index[at]}" if every.index[at] else source
            raise InputError(f"{place}: {column.label.lower()} {value} {complaint}")
    flow = every["mass_flow"].dropna()
    if (_is_above(every, gas, _DOUBTFUL_SHAPE)).sum() > len(flow) / 2:
        warn(
            f"{source}: flows of up to {flow.max() / gas.litres_per_minute:.3g} l/min are about "
            "a hundred times what a large pad passes at these gaps. Check the units of both."
        )


def warn_of_a_mean_row(source: str, frame: pd.DataFrame) -> None:
    """A summary with no label shows by its values alone."""
    above, last = frame.iloc[:-1], frame.iloc[-1:].mean()
    spread = above.max() - above.min()
    misses = ((last - above.mean()).abs() / spread)[spread > 0].dropna()
    if len(above) > 2 and len(misses) > 1 and (misses < 1e-3).all():
        warn(
            f"{source}, row {frame.index[-1]}: its values are the means of the rows above it. "
            "If it is no point, delete it."
        )


def _rules(frame: pd.DataFrame, gas: Gas, may_pull: bool) -> Iterator[tuple[str, pd.Series, str]]:
    supply, diameter = frame["supply_pressure"], frame["hole_diameter"]
    yield "gap", frame["gap"] <= 0, "is not positive. Correct it or delete the row."
    yield (
        "supply_pressure",
        supply < _LEAST_SUPPLY * gas.ambient_pressure,
        f"is not above ambient ({gas.ambient_pressure / 1e5:g} bar abs). "
        "Check its unit, and whether it is a gauge pressure.",
    )
    # A sliding guide can suck at a pad, and drive gas back into its supply.
    is_still = frame["drag"].isna()
    is_porous = (diameter == 0).all()
    yield "hole_diameter", (diameter <= 0) & (not is_porous), "is not positive. Correct it."
    negative = "is negative. Correct its sign or empty the cell."
    pulls = " For a pad with vacuum preload, use aeropad import --vacuum."
    yield "load", (frame["load"] < 0) & is_still & (not may_pull), negative + pulls
    yield "mass_flow", (frame["mass_flow"] < 0) & is_still, negative
    for name, (least, most) in _PLAUSIBLE.items():
        size = frame[name].abs()
        yield name, (size > 0) & ~size.between(least, most), _BEYOND
    yield "mass_flow", _is_above(frame, gas, _MOST_SHAPE), f"at its gap {_BEYOND}"
    yield "mass_flow", _are_all_trickles(frame, gas), f"at its gap {_BEYOND}"
    hole = frame["hole_pressure"]
    least = 0.0 if may_pull else gas.ambient_pressure / _GAUGE_TOLERANCE
    yield (
        "hole_pressure",
        ((hole < least) | (hole > _GAUGE_TOLERANCE * supply)) & is_still,
        "is not between ambient and the supply. Check which of them are gauge pressures.",
    )
    choked = frame["choked_holes"]
    is_count = choked.between(0, 1e6) & (choked % 1 == 0)
    yield "choked_holes", choked.notna() & ~is_count, "is not a count. Correct it."


def _square_flow(frame: pd.DataFrame, gas: Gas) -> pd.Series:
    """Across a square of the film, from the supply pressure to ambient."""
    drop = frame["supply_pressure"] ** 2 - gas.ambient_pressure**2
    return frame["gap"] ** 3 * drop * gas.film_permeance


def _is_above(frame: pd.DataFrame, gas: Gas, shape: float) -> pd.Series:
    return frame["mass_flow"] > (shape * _square_flow(frame, gas)).clip(lower=_LEAK)


def _are_all_trickles(frame: pd.DataFrame, gas: Gas) -> pd.Series:
    """One reading may lie at a meter's zero, but not all."""
    area = np.pi / 4 * frame["hole_diameter"].where(frame["hole_diameter"] > 0) ** 2
    through_hole = _CHOKED_FLUX * area * frame["supply_pressure"]
    least = (_LEAST_SHAPE * np.fmin(_square_flow(frame, gas), through_hole)).clip(upper=_TRICKLE)
    flows = frame["mass_flow"] > 0
    return flows & bool((frame["mass_flow"] < least)[flows].all())
