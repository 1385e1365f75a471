"""The sections of a stage's study."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from aeropad import units
from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.physics.gas import GRAVITY
from aeropad.pipeline.study.fields import (
    AnyCase,
    Length,
    Pressure,
    Section,
    SignedLength,
    as_written,
    quantity,
)

OWN_SECTIONS = {"stage": "stage analyse", "pads": "stage analyse"}
MOST_ENTRIES = 200
ACCELERATION = units.Dimension("acceleration", "m/s^2", "9.81 m/s^2")
DAMPING = units.Dimension("damping", "N*s/m", "500 N*s/m")
TILT_STIFFNESS = units.Dimension("angular stiffness", "N*m/rad", "2000 N*m/rad")
# As a lower limit, this lets zero through and nothing below it.
FROM_ZERO = -1e-300


def _three(values: Any, dimension: units.Dimension, most: float) -> Array:
    if not isinstance(values, list) or len(values) != 3:
        example = ", ".join([f'"{dimension.example}"'] * 3)
        raise InputError(f"needs three values, for x, y and z, like [{example}].")
    parse: Any = quantity(dimension, -most, most).func
    return np.array([*map(parse, values)])


def _vector(dimension: units.Dimension, most: float) -> PlainValidator:
    return PlainValidator(lambda values: _three(values, dimension, most))


def _length(value: Any) -> float:
    """Of three plain numbers; 0 for anything else."""
    is_vector = isinstance(value, list) and len(value) == 3 and {*map(type, value)} <= {int, float}
    return math.hypot(*value) if is_vector else 0.0


def unit_vector(value: Any) -> Array:
    """From an axis, as "-y", or three plain numbers."""
    if isinstance(value, str):
        word = value.replace(" ", "").replace("−", "-").lower()
        if word.lstrip("+-") in ("x", "y", "z") and len(word) <= 2:
            return np.eye(3)["xyz".index(word[-1])] * (-1 if word[0] == "-" else 1) + 0.0
    elif 1e-100 < (length := _length(value)) < 1e100:
        return np.array(value, dtype=float) / length
    raise InputError('needs an axis, like "+z", or three plain numbers, like [0, 1, 1].')


def _gravity(value: Any) -> Array:
    if isinstance(value, str) and value.strip().lower() == "none":
        return np.zeros(3)
    if isinstance(value, list) and any(isinstance(part, str) for part in value):
        return _three(value, ACCELERATION, 1e4)
    if _length(value) > 2:
        raise InputError('plain numbers are a direction. Give a size its unit: "-9.81 m/s^2".')
    return GRAVITY * unit_vector(value)


def _inertia(value: Any) -> Array:
    if isinstance(value, list) and len(value) == 3 and all(isinstance(v, list) for v in value):
        tensor = np.array([_three(row, units.INERTIA, 1e9) for row in value])
    else:
        tensor = np.diag(_three(value, units.INERTIA, 1e9))
    if np.abs(tensor - tensor.T).max() > 1e-4 * np.abs(tensor).max():
        raise InputError("the tensor is not symmetric. Give each product of inertia twice.")
    moments = np.linalg.eigvalsh(tensor := (tensor + tensor.T) / 2)
    if moments[0] <= 1e-9 * moments[2] or moments[2] <= 0:
        raise InputError("its principal moments are not all positive. Check the values and signs.")
    return tensor


def _settings(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Place = Annotated[Array, _vector(units.LENGTH, 100.0)]
Direction = Annotated[Array, PlainValidator(unit_vector)]
Name = Annotated[str, Field(min_length=1, max_length=60)]
Duration = Annotated[float, quantity(units.TIME, 1e-5, 1e5)]


class StageSection(Section):
    mass: Annotated[float, quantity(units.MASS, 1e-4, 1e6)]
    centre_of_mass: Place
    inertia: Annotated[Array, PlainValidator(_inertia)]
    supply_pressure: Pressure
    gravity: Annotated[Array, PlainValidator(_gravity)] = as_written("-z")
    least_gap: Annotated[float, quantity(units.LENGTH, 0.6e-6, 1e-3)] | None = None
    top_frequency: Annotated[float, quantity(units.FREQUENCY, 100.0, 2e4)] = as_written("1 kHz")
    tolerance: Annotated[float, Field(strict=True, ge=1e-4, le=0.2)] | None = None


class PadEntry(Section):
    name: Name | None = None
    study: str | None = None
    overrides: Annotated[list[str] | dict[str, Any], BeforeValidator(_settings)] = as_written([])
    model: str | None = None
    hole_diameter: Length | None = None
    at: Place
    pushes: Direction
    mount: Annotated[Literal["ball", "rigid"], AnyCase] = "ball"
    orientation: Direction | None = None
    gap: Annotated[float, quantity(units.LENGTH, -0.1, 1e-3)] | None = None
    preload: Annotated[float, quantity(units.FORCE, -1e7, 1e7)] | None = None
    stiffness: Annotated[float, quantity(units.STIFFNESS, 1.0, 1e13)] | None = None
    tilt_stiffness: Annotated[float, quantity(TILT_STIFFNESS, 1e-3, 1e12)] | None = None
    guide: str | None = None

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if (self.study is None) == (self.model is None):
            raise InputError('needs either a study, as in study = "rectangle", or a saved model.')
        if self.model and self.overrides:
            raise InputError("a saved model takes no overrides. Give its study instead.")
        if (self.gap is None) == (self.preload is None):
            raise InputError('needs either a gap, as in gap = "12 um", or a preload.')
        if self.gap is not None and self.gap <= 0 and self.stiffness is None:
            raise InputError("the gap is not positive, which only a mount with a stiffness allows.")
        if self.tilt_stiffness and self.mount == "ball":
            raise InputError('a ball has no tilt_stiffness. Remove it, or use mount = "rigid".')
        if self.orientation is not None and abs(self.orientation @ self.pushes) > 0.02:
            raise InputError(
                "orientation, the way of the pad's own x, must be at right angles to pushes."
            )
        return self

    @property
    def axes(self) -> Array:
        """The pad's x is by default the machine's, or its y for a pad that pushes along x."""
        default = np.eye(3)[int(abs(self.pushes[0]) > 0.9)]
        across = np.cross(self.pushes, default if self.orientation is None else self.orientation)
        across /= np.linalg.norm(across)
        return np.array([np.cross(across, self.pushes), across, self.pushes])


class ForceEntry(Section):
    name: Name | None = None
    at: Place | None = None
    force: Annotated[Array, _vector(units.FORCE, 1e8)] | None = None
    moment: Annotated[Array, _vector(units.MOMENT, 1e8)] | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.force is None and self.moment is None:
            raise InputError("needs a force or a moment.")
        if self.force is not None and self.at is None:
            raise InputError("a force needs its place. Add at.")
        return self


class SpringEntry(Section):
    name: Name | None = None
    kind: Annotated[Literal["drive", "cable"], AnyCase] = "drive"
    at: Place
    along: Direction
    stiffness: Annotated[float, quantity(units.STIFFNESS, -1e13, 1e13)]
    damping: Annotated[float, quantity(DAMPING, FROM_ZERO, 1e10)] = as_written("0 N*s/m")

    @model_validator(mode="after")
    def _is_a_spring(self) -> Self:
        if abs(self.stiffness) < 1e-3:
            raise InputError("has no stiffness to speak of. Give it one, or remove the spring.")
        return self


class ToolSection(Section):
    name: Name = "tool point"
    at: Place


class DriveSection(Section):
    at: Place


class MoveSection(Section):
    distance: SignedLength | None = None
    time: Duration | None = None
    law: str = "cycloidal"
    fractions: list[float] | str | None = None
    along: Direction | None = None
    start: SignedLength = as_written("0 mm")
    dwell: Annotated[float, quantity(units.TIME, FROM_ZERO, 1e5)] | None = None
    settling_band: Length = as_written("0.1 um")
    forces: str | None = None
    guide: str | None = None
