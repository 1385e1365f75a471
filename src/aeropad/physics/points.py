"""Operating points, what a pad does at them, and the interface of every model."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Protocol, Self

import numpy as np

from aeropad.errors import ComputationError
from aeropad.physics.arrays import Array, Values

GAP_LIMITS = (0.1e-6, 1e-3)
DIAMETER_LIMITS = (10e-6, 20e-3)
HIGHEST_SUPPLY = 100e5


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


class PadModel(Protocol):
    def evaluate(self, points: OperatingPoints) -> Performance: ...


def batches(count: int, nodes: int = 1) -> list[Array]:
    """Row numbers in batches whose node matrices fit the processor's cache."""
    size = max(16, 8192 // nodes if nodes <= 8 else 2**18 // nodes**2)
    return np.split(np.arange(count), range(size, count, size))


def groups(values: Array) -> list[tuple[float, Array]]:
    """Each distinct value, ascending, with the rows that hold it."""
    order = np.argsort(values, kind="stable")
    distinct, starts = np.unique(values[order], return_index=True)
    return list(zip(distinct.tolist(), np.split(order, starts[1:]), strict=True))
