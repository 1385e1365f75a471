"""A lumped model with its name and the range on which it was identified."""

import warnings
from dataclasses import dataclass

import numpy as np

from aeropad.errors import InputError, RangeWarning, warn
from aeropad.lumped.network import Network
from aeropad.lumped.plateau import LawModel
from aeropad.physics.arrays import Array
from aeropad.physics.cautions import restrictor_cautions
from aeropad.physics.gas import Gas
from aeropad.physics.loading import gap_at_load
from aeropad.physics.points import GAP_LIMITS, OperatingPoints, Performance, check_points

Span = tuple[float, float]
# A search by load goes this factor beyond the valid gaps.
SEARCH_REACH = 4.0
ROUNDING = 1e-9
AXES = (("hole diameter", 1e3, "mm"), ("supply pressure", 1e-5, "bar abs"), ("gap", 1e6, "µm"))


@dataclass(frozen=True)
class ValidRange:
    hole_diameter: Span
    supply_pressure: Span
    gap: Span

    @classmethod
    def of(cls, points: OperatingPoints) -> "ValidRange":
        axes = points.hole_diameter, points.supply_pressure, points.gap
        return cls(*((float(values.min()), float(values.max())) for values in axes))

    def facts(self) -> dict[str, str]:
        return {
            name.capitalize(): f"{low * scale:.6g}{f' to {high * scale:.6g}' * (high > low)} {unit}"
            for (name, scale, unit), (low, high) in zip(AXES, vars(self).values(), strict=True)
            if high
        }

    def describe(self) -> str:
        return ", ".join(f"{name.lower()} {span}" for name, span in self.facts().items())

    def complaints(self, points: OperatingPoints) -> list[str]:
        """A sentence for each quantity that leaves the range."""
        found = []
        axes = zip(AXES, vars(points).values(), vars(self).values(), strict=True)
        for (name, scale, unit), values, (low, high) in axes:
            outside = values[(values < low * (1 - ROUNDING)) | (values > high * (1 + ROUNDING))]
            if len(outside):
                others = f" (and {len(outside) - 1} more)" if len(outside) > 1 else ""
                found.append(
                    f"the {name} of {outside[0] * scale:.6g} {unit}{others} is outside the "
                    f"model's range of {low * scale:.6g} to {high * scale:.6g} {unit}, so the "
                    "result is an extrapolation."
                )
        return found


@dataclass(frozen=True)
class Surrogate:
    name: str
    core: LawModel | Network
    valid: ValidRange
    study: str = ""
    pad: str = ""
    gap_offset: float = 0.0
    supply_offset: float = 0.0
    """The core is run at the stated gap and supply plus these offsets."""
    cautions: tuple[str, ...] = ()
    """Those of the pad, the gas and the data that the model was made from."""

    @property
    def gas(self) -> Gas:
        return self.core.gas

    @property
    def has_holes(self) -> bool:
        return self.core.nodes.restrictor is not None

    @property
    def closing_gap(self) -> float:
        return (self.core.contact_gap if isinstance(self.core, Network) else 0.0) - self.gap_offset

    def cautions_at(self, points: OperatingPoints | None = None) -> list[str]:
        """Those that hold at these points, or else anywhere in the valid range."""
        if points is None:
            diameters, supplies, gaps = vars(self.valid).values()
            points = OperatingPoints.grid(diameters, supplies, np.geomspace(gaps[0], gaps[1], 9))
        at_holes = restrictor_cautions(self.core.nodes, self.gas, points, self.gap_offset)
        return [*self.cautions, *at_holes]

    def evaluate(self, points: OperatingPoints) -> Performance:
        """With no check of the points; `predict` is for those that come from a user."""
        return self.core.evaluate(self.as_core_sees(points))

    def as_core_sees(self, points: OperatingPoints) -> OperatingPoints:
        supply, gap = points.supply_pressure + self.supply_offset, points.gap + self.gap_offset
        return OperatingPoints(points.hole_diameter, supply, gap)

    def predict(self, points: OperatingPoints) -> Performance:
        check_points(points, self.gas, self.has_holes)
        if points.gap.min() <= self.closing_gap:
            raise InputError(
                f"at a gap of {points.gap.min() * 1e6:g} µm the film is closed. Use gaps above "
                f"{self.closing_gap * 1e6:.4g} µm."
            )
        for complaint in self.valid.complaints(points):
            warnings.warn(complaint, RangeWarning, stacklevel=3)
        warn(*self.cautions_at(points))
        return self.evaluate(points)

    @property
    def searches(self) -> tuple[Array, Array]:
        """Trial gaps for a load. A root in the valid range beats one that is extrapolated."""
        low, high = self.valid.gap
        closing = max(self.closing_gap, 0.0)
        least = max(closing + (low - closing) / SEARCH_REACH, GAP_LIMITS[0])
        most = min(high * SEARCH_REACH, GAP_LIMITS[1])
        return np.geomspace(low, high, 9), np.union1d(np.geomspace(least, most, 17), [low, high])

    def points_at_load(
        self, diameter: Array, supply: Array, load: Array, is_strict: bool = True
    ) -> OperatingPoints:
        check_points(
            OperatingPoints.of(diameter, supply, self.valid.gap[0]), self.gas, self.has_holes
        )
        gaps = gap_at_load(
            self.evaluate, diameter, supply, load, *self.searches, is_strict=is_strict
        )
        return OperatingPoints(diameter, supply, gaps)
