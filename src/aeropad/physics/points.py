"""Operating points, what a pad does at them, and the interface of every model."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from aeropad.errors import ComputationError, InputError
from aeropad.physics.arrays import Array, Values
from aeropad.physics.gas import Gas

GAP_LIMITS = (0.1e-6, 1e-3)
DIAMETER_LIMITS = (10e-6, 20e-3)
LOWEST_SUPPLY_RATIO, HIGHEST_SUPPLY = 1.0001, 100e5


@dataclass(frozen=True)
class OperatingPoints:
    """Flat arrays of one length. A pad without holes has a hole diameter of 0."""

    hole_diameter: Array
    supply_pressure: Array
    gap: Array

    @classmethod
    def of(cls, hole_diameter: Values, supply_pressure: Values, gap: Values) -> Self:
        arrays = np.broadcast_arrays(hole_diameter, supply_pressure, gap)
        return cls(*(np.array(values, dtype=float).ravel() for values in arrays))

    @classmethod
    def grid(
        cls, diameters: Iterable[float], supplies: Iterable[float], gaps: Iterable[float]
    ) -> Self:
        return cls.of(*np.meshgrid(list(diameters), list(supplies), list(gaps), indexing="ij"))

    @classmethod
    def join(cls, parts: Iterable["OperatingPoints"]) -> Self:
        return cls(*np.hstack([list(vars(part).values()) for part in parts]))

    def __len__(self) -> int:
        return len(self.gap)

    def __getitem__(self, rows: Array | slice) -> "OperatingPoints":
        return OperatingPoints(self.hole_diameter[rows], self.supply_pressure[rows], self.gap[rows])

    def describe(self, row: int) -> str:
        return describe_point(self.hole_diameter[row], self.supply_pressure[row], self.gap[row])


def describe_point(hole_diameter: float, supply_pressure: float, gap: float | None = None) -> str:
    hole = f"{hole_diameter * 1e3:.4g} mm, " if hole_diameter else ""
    film = "" if gap is None else f", {gap * 1e6:.4g} µm"
    return f"{hole}{supply_pressure / 1e5:.4g} bar abs{film}"


def check_points(points: OperatingPoints, gas: Gas, has_holes: bool) -> None:
    """Refuse points that are past the limits of the physics."""
    if not len(points):
        raise InputError("there are no points. Give at least one.")
    if has_holes and not points.hole_diameter.any():
        raise InputError("this pad has holes, so give their diameter, as in --diameter 0.5mm.")
    if not has_holes and points.hole_diameter.any():
        raise InputError("a porous pad has no holes, so leave the hole diameter out.")
    if has_holes:
        check_diameters(points.hole_diameter)
    check_supplies(points.supply_pressure, gas)
    check_gaps(points.gap)


def check_diameters(diameters: Array) -> None:
    _check_length("hole diameter", diameters, DIAMETER_LIMITS, 1e3, "mm")


def check_gaps(gaps: Array) -> None:
    _check_length("gap", gaps, GAP_LIMITS, 1e6, "µm")


def check_supplies(supplies: Array, gas: Gas, held: tuple[float, ...] = ()) -> None:
    """`held` are the pressures of the pad's openings."""
    if len(low := supplies[~(supplies > gas.ambient_pressure * LOWEST_SUPPLY_RATIO)]):
        raise InputError(
            f"a supply of {low[0] / 1e5:g} bar abs is not above ambient "
            f"({gas.ambient_pressure / 1e5:g} bar abs). Raise it, or check whether it is gauge."
        )
    if supplies.min() <= (highest := max(held, default=0.0)) * LOWEST_SUPPLY_RATIO:
        raise InputError(
            f"a supply of {supplies.min() / 1e5:g} bar abs is not above the opening at "
            f"{highest / 1e5:g} bar abs. Raise the one or lower the other."
        )
    if supplies.max() > HIGHEST_SUPPLY:
        raise InputError(
            f"a supply of {supplies.max() / 1e5:g} bar abs is past the limit of "
            f"{HIGHEST_SUPPLY / 1e5:g} bar abs. Check its unit."
        )


def _check_length(
    name: str, values: Array, limits: tuple[float, float], scale: float, unit: str
) -> None:
    low, high = limits
    if len(wrong := values[~((values >= low) & (values <= high))]):
        fault = "is past the limits" if wrong[0] > 0 else "is not positive"
        raise InputError(
            f"a {name} of {wrong[0] * scale:g} {unit} {fault}. "
            f"Use {low * scale:g} to {high * scale:g} {unit}."
        )


@dataclass(frozen=True)
class Performance:
    """What a pad does at each operating point, in SI units. None where it has no meaning."""

    load: Array
    mass_flow: Array
    stiffness: Array
    hole_pressure: Array | None = None
    choked_holes: Array | None = None
    moment_x: Array | None = None
    moment_y: Array | None = None
    angular_stiffness_x: Array | None = None
    angular_stiffness_y: Array | None = None
    least_clearance: Array | None = None
    vacuum_mass_flow: Array | None = None
    """What the pump must take from the openings below ambient."""
    drag: Array | None = None
    """The force that keeps a sliding guide moving."""

    def __post_init__(self) -> None:
        for name, values in self.columns().items():
            if not np.isfinite(values).all():
                raise ComputationError(f"the {name.replace('_', ' ')} came out as no number.")

    def columns(self) -> dict[str, Array]:
        named = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: values for name, values in named.items() if values is not None}

    @classmethod
    def gather(cls, parts: Iterable[tuple[Array, "Performance"]]) -> Self:
        """Join results for disjoint sets of rows, in the order of the rows."""
        rows, results = zip(*parts, strict=True)
        order = np.argsort(np.concatenate(rows), kind="stable")
        return cls(
            **{
                name: np.concatenate([getattr(result, name) for result in results])[order]
                for name in results[0].columns()
            }
        )


# What every model does, whether finite elements or lumped.
Evaluate = Callable[[OperatingPoints], Performance]


def batches(count: int, nodes: int = 1) -> list[Array]:
    """Row numbers in batches whose node matrices fit the processor's cache."""
    size = max(16, 8192 // nodes if nodes <= 8 else 2**18 // nodes**2)
    return np.split(np.arange(count), range(size, count, size))


def in_batches(evaluate: Evaluate, points: OperatingPoints, nodes: int = 1) -> Performance:
    parts = batches(len(points), nodes)
    if len(parts) == 1:
        return evaluate(points)
    return Performance.gather((rows, evaluate(points[rows])) for rows in parts)


def groups(values: Array) -> list[tuple[float, Array]]:
    """Each distinct value, ascending, with the rows that hold it."""
    order = np.argsort(values, kind="stable")
    distinct, starts = np.unique(values[order], return_index=True)
    return list(zip(distinct.tolist(), np.split(order, starts)[1:], strict=True))
