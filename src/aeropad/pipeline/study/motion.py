"""The [motion] section, the slip keys of [gas], and the `Motion` that they give a pad."""

import cmath
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from aeropad import units
from aeropad.errors import InputError
from aeropad.physics.gas import Gas
from aeropad.physics.motion import Motion, mean_free_path_of
from aeropad.pipeline.study.fields import Angle, Section, quantity
from aeropad.pipeline.study.gas import GasSection

FASTEST = 300.0
SLIP_KEYS = ("slip", "mean_free_path")


class MotionSection(Section):
    sliding_speed: Annotated[float, quantity(units.SPEED, -FASTEST, FASTEST)]
    direction: Angle | None = None

    @property
    def velocity(self) -> complex:
        # Rounded, so that a motion along an axis keeps that axis as a mirror.
        heading = cmath.rect(1.0, self.direction or 0.0)
        heading = complex(round(heading.real, 10), round(heading.imag, 10))
        return self.sliding_speed * heading + 0j


class PadGasSection(GasSection):
    slip: Annotated[bool, Field(strict=True)] | None = None
    mean_free_path: Annotated[float, quantity(units.LENGTH, 1e-10, 1e-3)] | None = None

    @model_validator(mode="after")
    def _says_whether_it_slips(self) -> Self:
        if self.mean_free_path and self.slip is None:
            raise InputError("mean_free_path alone changes no result. Add slip = true.")
        return self

    def free_path(self, gas: Gas) -> float:
        return self.mean_free_path or units.tidy(mean_free_path_of(gas))

    def values(self) -> dict[str, Any]:
        values = {key: value for key, value in super().values().items() if key not in SLIP_KEYS}
        if self.slip:
            values |= {"slip": True, "mean_free_path": self.free_path(self.build())}
        return values

    def written_out(self) -> dict[str, Any]:
        written = super().written_out()
        if self.slip:
            written["mean_free_path"] = f"{written['mean_free_path']:.13g} m"
        return written


def motion_of(section: MotionSection | None, keys: PadGasSection, gas: Gas) -> Motion:
    free_path = keys.free_path(gas) if keys.slip else 0.0
    if section is None or not section.velocity:
        return Motion(mean_free_path=free_path)
    return Motion(section.velocity, free_path, gas.ambient_pressure / (6 * gas.viscosity))
