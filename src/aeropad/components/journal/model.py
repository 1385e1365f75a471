"""A journal's lumped model for users, and journal_model.json, whose format these classes are."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, NonNegativeFloat, PositiveFloat

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.components.journal.arguments import frequency_of
from aeropad.components.journal.equations.bearing import RPM
from aeropad.components.journal.equations.lumped import STEADY, Axis, Grid, Lumped
from aeropad.components.journal.equations.points import Point
from aeropad.components.journal.files import Record, point_record
from aeropad.errors import InputError, warn
from aeropad.physics.arrays import Array
from aeropad.results.notebook import Displayed
from aeropad.results.stored import Part, checking, read_stored

FORMAT = 1


class AxisPart(Part):
    values: Annotated[list[NonNegativeFloat], Field(min_length=1)]
    shift: NonNegativeFloat
    degree: Annotated[int, Field(ge=1, le=5)]

    def build(self) -> Axis:
        if self.values[0] + self.shift <= 0:
            raise ValueError("an axis starts at zero, and has no shift")
        return Axis(_ascending(self.values), self.shift, self.degree)


class ModelFile(Part):
    format: Literal[1]
    kind: Literal["journal"]
    name: str
    bearing: str
    cautions: list[str]
    clearance_m: PositiveFloat
    litre_per_minute_kg_s: PositiveFloat
    rate_rad_s: PositiveFloat
    speeds_rad_s: AxisPart
    loads_N: AxisPart
    ratios: Annotated[list[NonNegativeFloat], Field(min_length=6)]
    steady: list[float]
    """Flat, by speed, load, then x, y, the moments about them, mass flow, torque and least film."""
    real: list[float]
    imaginary: list[float]
    """H in N/m, flat, by speed, load, ratio, force and motion."""

    def build(self) -> Lumped:
        grid = Grid(
            self.speeds_rad_s.build(),
            self.loads_N.build(),
            _ascending(self.ratios),
            self.rate_rad_s,
        )
        shape = len(grid.speeds.values), len(grid.loads.values)
        real, imaginary = (
            np.reshape(own, (*shape, len(grid.ratios), 2, 2)) for own in (self.real, self.imaginary)
        )
        return Lumped(grid, np.reshape(self.steady, (*shape, len(STEADY))), real + 1j * imaginary)


@dataclass(frozen=True, eq=False, repr=False)
class JournalModel(Displayed):
    """It answers in milliseconds, within the speeds and loads of its map."""

    name: str
    bearing: str
    cautions: list[str]
    clearance: float
    litres_per_minute: float
    lumped: Lumped

    def predict(
        self, *, speed: Quantity, load: Quantity, frequency: Quantity | None = None
    ) -> Point:
        """As `solve` under a load, in SI units."""
        spin, force = self._inside(speed, load)
        whirl = frequency_of(frequency, spin)
        self._check_frequency(spin, whirl)
        return self.lumped.point(spin, force, whirl)

    def response(self, frequencies: Any, *, speed: Quantity, load: Quantity) -> Array:
        """K + j nu C at each of the frequencies, in Hz, as 2 by 2 matrices."""
        spin, force = self._inside(speed, load)
        wanted = arguments.si_array("frequencies", frequencies, units.FREQUENCY)
        for frequency in (wanted.min(initial=0.0), wanted.max(initial=0.0)):
            self._check_frequency(spin, frequency)
        return self.lumped.response(spin, force)(wanted)

    def record(self, point: Point) -> Record:
        return point_record(point, self.clearance, self.litres_per_minute)

    def as_json(self) -> str:
        grid, responses = self.lumped.grid, self.lumped.responses
        speeds, loads = (_axis_part(axis) for axis in (grid.speeds, grid.loads))
        content = ModelFile(
            format=1,
            kind="journal",
            name=self.name,
            bearing=self.bearing,
            cautions=self.cautions,
            clearance_m=self.clearance,
            litre_per_minute_kg_s=self.litres_per_minute,
            rate_rad_s=grid.rate,
            speeds_rad_s=speeds,
            loads_N=loads,
            ratios=grid.ratios.tolist(),
            steady=_flat(self.lumped.steady),
            real=_flat(responses.real),
            imaginary=_flat(responses.imag),
        )
        return content.model_dump_json() + "\n"

    def _inside(self, speed: Quantity, load: Quantity) -> tuple[float, float]:
        """Splines of this degree say nothing true beyond their ends."""
        grid = self.lumped.grid
        spin = arguments.si("speed", speed, units.ROTATION, signed=True)
        force = arguments.si("load", load, units.FORCE, signed=True)
        for name, axis, value, scale, unit in (
            ("speed", grid.speeds, spin, RPM, "rpm"),
            ("load", grid.loads, force, 1.0, "N"),
        ):
            if not axis.covers(value):
                low, high = axis.values[[0, -1]] / scale
                raise InputError(
                    f"{name}: {value / scale:.6g} {unit} is outside the model's {low:.6g} to "
                    f"{high:.6g} {unit}. Widen sweep.{name} and run again, or use `journal solve`."
                )
        return spin, force

    def _check_frequency(self, speed: float, frequency: float) -> None:
        top = self.lumped.grid.frequencies(speed)[-1]
        if not (math.isfinite(frequency) and 0 <= frequency <= top):
            raise InputError(
                f"frequency: {frequency:.6g} Hz is outside the model's 0 to {top:.4g} Hz at this "
                "speed. Use `journal solve`."
            )

    def _headline(self) -> str:
        return f"{self.name}: {self.bearing}"

    def _cautions(self) -> list[str]:
        return self.cautions


def load_model(path: str | Path) -> JournalModel:
    """From the journal_model.json of a run. It repeats that run's cautions as warnings."""
    path, cure = Path(path), "Give the journal_model.json of `aeropad journal run`."
    content = read_stored(path, cure)
    if content.get("kind") != "journal":
        raise InputError(f"{path}: is no model of a journal. {cure}")
    with checking(path, content, FORMAT, cure):
        own = ModelFile.model_validate(content)
        lumped = own.build()
    warn(*own.cautions)
    return JournalModel(
        own.name, own.bearing, own.cautions, own.clearance_m, own.litre_per_minute_kg_s, lumped
    )


def _axis_part(axis: Axis) -> AxisPart:
    return AxisPart(values=axis.values.tolist(), shift=axis.shift, degree=axis.degree)


def _flat(values: Array) -> list[float]:
    return [float(f"{value:.9g}") for value in values.ravel().tolist()]


def _ascending(values: list[float]) -> Array:
    if (np.diff(values) <= 0).any():
        raise ValueError("an axis does not ascend")
    return np.array(values)
