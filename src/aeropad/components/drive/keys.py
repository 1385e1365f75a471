"""The sections of a drive's study."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from aeropad import units
from aeropad.components.drive.equations.laws import Law, motion_law
from aeropad.errors import InputError
from aeropad.pipeline.study.fields import (
    Angle,
    AnyCase,
    Depth,
    Length,
    Place,
    Section,
    SignedLength,
    as_written,
    quantity,
)
from aeropad.units import INERTIA, MOMENT, ROTATION, TIME, VOLTAGE, Dimension

DAMPING = Dimension("damping", "N*s/m", "0.8 N*s/m")
ROTARY_DAMPING = Dimension("rotary damping", "N*m*s/rad", "2 N*m*s/rad")
# As a lower limit, this lets zero through and nothing below it.
FROM_ZERO = -1e-300


def _span(value: Any) -> tuple[float, Dimension]:
    if not isinstance(value, str):
        raise InputError('needs a time or an angle, in quotes, like "0.2 s" or "75 deg".')
    is_angle = units.measures(units.split_quantity(value, "0.2 s")[1], units.ANGLE)
    dimension = units.ANGLE if is_angle else TIME
    if not 0 <= (size := units.parse_quantity(value, dimension)) <= 1e6:
        raise InputError(f"'{value}' is negative or far too large. Check its sign and unit.")
    return size, dimension


Span = Annotated[tuple[float, Dimension], PlainValidator(_span)]
Time = Annotated[float, quantity(TIME, 1e-6, 1e6)]
Speed = Annotated[float, quantity(ROTATION, 1e-6, 1e5)]
Mass = Annotated[float, quantity(units.MASS, 1e-6, 1e6)]
Frequency = Annotated[float, quantity(units.FREQUENCY, 1e-3, 1e7)]
Stiffness = Annotated[float, quantity(units.STIFFNESS, 1e-3, 1e12)]
Damping = Annotated[float, quantity(DAMPING, FROM_ZERO, 1e9)]
Inertia = Annotated[float, quantity(INERTIA, 1e-12, 1e9)]
Voltage = Annotated[float, quantity(VOLTAGE, -1e3, 1e3)]
AngleLimit = Annotated[float, quantity(units.ANGLE, math.radians(1), math.radians(89))]
Number = Annotated[float, Field(strict=True, ge=-1e3, le=1e3)]


class WithLaw(Section):
    law: str = "cycloidal"
    fractions: Any = None

    def built_law(self) -> Law:
        return motion_law(self.law, self.fractions)

    @model_validator(mode="after")
    def _known_law(self) -> Self:
        self.built_law()
        return self


class MotionSection(WithLaw):
    lift: Length | None = None
    duration: Time | None = None

    @model_validator(mode="after")
    def _both_or_neither(self) -> Self:
        if (self.lift is None) != (self.duration is None):
            raise InputError("give both lift and duration, or neither.")
        return self


class FollowerSection(Section):
    mass: Mass
    spring_stiffness: Stiffness
    spring_compression: Length
    stiffness: Stiffness | None = None
    damping: Damping = as_written("0 N*s/m")
    guide_damping: Damping = as_written("0 N*s/m")


class RigSection(Section):
    log: str | None = None
    encoder_voltages: tuple[Voltage, Voltage] | None = None
    probe_voltages: tuple[Voltage, Voltage] | None = None
    probe_span: Length | None = None
    sample_rate: Frequency | None = None
    phase: Angle | None = None
    columns: dict[str, str | int] = as_written({})
    decimal: Literal[".", ","] | None = None
    sheet: str | None = None

    @model_validator(mode="after")
    def _whole_calibrations(self) -> Self:
        if self.probe_voltages and not self.probe_span:
            raise InputError("probe_voltages needs probe_span, the travel between the two.")
        for ends in (self.encoder_voltages, self.probe_voltages):
            if ends and ends[0] == ends[1]:
                raise InputError("a sensor's two end voltages are the same. Check them.")
        return self


class CamSection(WithLaw):
    lift: Length
    pitch_radius: Length
    roller_radius: Length
    rise: Span
    dwell: Span = as_written("0 s")
    fall: Span = Field(alias="return")
    rest: Span | None = None
    speed: Speed | None = None
    rise_angle_limit: AngleLimit = as_written("30 deg")
    return_angle_limit: AngleLimit = as_written("50 deg")
    curvature_radius_limit: Depth = as_written("0 mm")
    follower: FollowerSection | None = None
    rig: RigSection = as_written({})


class CrankSection(Section):
    radius: Length
    rod_length: Length
    offset: SignedLength = as_written("0 mm")
    speed: Speed


class SuspensionSection(Section):
    mass: Mass
    rest_angle: Angle
    shock_fixed_end: Place
    shock_link: Annotated[Literal["crank", "coupler", "rocker"], AnyCase] = "crank"
    shock_moving_end: Place
    natural_frequency: Frequency | None = None
    stiffness: Stiffness | None = None
    damping_ratio: Annotated[float, Field(strict=True, ge=0, le=20)] | None = None
    damping: Damping | None = None
    step: Length | None = None
    sine_amplitude: Length | None = None
    sine_frequency: Frequency | None = None

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        for pair in (("natural_frequency", "stiffness"), ("damping_ratio", "damping")):
            if sum(getattr(self, key) is None for key in pair) != 1:
                raise InputError(f"give either {pair[0]} or {pair[1]}, and leave the other out.")
        return self


class LinkageSection(Section):
    crank_pivot: Place
    rocker_pivot: Place
    crank: Length
    coupler: Length
    rocker: Length
    point: Place
    assembly: Annotated[Literal["left", "right"], AnyCase] = "left"
    first: Angle = Field("0 deg", alias="from")  # type: ignore[assignment]
    to: Angle = as_written("360 deg")
    sliders: Annotated[int, Field(strict=True, ge=0, le=20)] = 0
    suspension: SuspensionSection | None = None

    @model_validator(mode="after")
    def _has_a_frame_and_moves(self) -> Self:
        if self.crank_pivot == self.rocker_pivot:
            raise InputError("the two pivots are in one place. Move one.")
        if abs(self.to - self.first) < 1e-4:
            raise InputError("'from' and 'to' are the same angle. Give the crank a sweep.")
        return self


class IndexerSection(WithLaw):
    stations: Annotated[int, Field(strict=True, ge=1, le=1000)]
    indexing_angle: Annotated[float, quantity(units.ANGLE, 0.01, 2 * math.pi + 1e-9)]
    ratio: Annotated[float, Field(strict=True, ge=1e-5, le=10)]
    motor_torque: Annotated[float, quantity(MOMENT, 1e-9, 1e9)]
    motor_speed: Speed
    motor_curve: Annotated[list[tuple[Number, Number]], Field(min_length=2, max_length=200)]
    motor_inertia: Inertia
    flywheel_inertia: Annotated[float, quantity(INERTIA, FROM_ZERO, 1e9)] = as_written("0 kg*m^2")
    table_inertia: Inertia
    load_damping: Annotated[float, quantity(ROTARY_DAMPING, FROM_ZERO, 1e9)] = as_written(
        "0 N*m*s/rad"
    )
    load_torque: Annotated[float, quantity(MOMENT, FROM_ZERO, 1e9)] = as_written("0 N*m")
    initial_speed: Annotated[float, quantity(ROTATION, FROM_ZERO, 1e5)] = as_written("0 rpm")
    turns: Annotated[int, Field(strict=True, ge=1, le=200)] | None = None

    @model_validator(mode="after")
    def _usable_curve(self) -> Self:
        speeds = [speed for speed, _ in self.motor_curve]
        if speeds[0] != 0 or speeds != sorted(set(speeds)):
            raise InputError(
                "the speeds of motor_curve must start at 0 and rise. Put them in order."
            )
        if self.motor_curve[0][1] <= 0 and not self.initial_speed:
            raise InputError(
                "motor_curve has no torque at rest. Give it some, or an initial_speed."
            )
        return self


OWN_SECTIONS = {
    "motion": "drive law",
    "cam": "drive cam",
    "crank": "drive crank",
    "linkage": "drive linkage",
    "indexer": "drive indexer",
}
