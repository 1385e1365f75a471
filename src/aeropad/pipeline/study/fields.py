"""The building blocks of the study schema. Every quantity comes out in SI units."""

import math
from collections.abc import Callable, Mapping
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, model_validator

from aeropad import units
from aeropad.errors import InputError, suggest
from aeropad.physics.arrays import Array

MOST_VALUES = 2000
LARGEST_LENGTH, SMALLEST_LENGTH = 10.0, 1e-9


class Section(BaseModel):
    model_config = ConfigDict(
        frozen=True, validate_default=True, allow_inf_nan=False, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            raise InputError("must be a table of keys, as `aeropad init` shows.")
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in table:
            if key not in known:
                raise InputError(f"unknown key '{key}'. {suggest(key, known)}")
        return table


def as_written(default: object) -> Any:
    """A default as a study file would give it, which is read like any other value."""
    return Field(default)


def _text(value: Any, example: str) -> str:
    if not isinstance(value, str):
        raise InputError(f'needs one number with its unit, in quotes, like "{example}".')
    return value


def quantity(
    dimension: units.Dimension, low: float = 0.0, high: float = math.inf
) -> BeforeValidator:
    """A value from `low` to `high`. A `low` of 0 asks for a positive one."""

    def parse(value: Any) -> float:
        if dimension == units.ANGLE and type(value) in (int, float):
            raise InputError(f'has no unit. Write "{value} deg" or "{value} urad", in quotes.')
        bare, kind = units.split_pressure_kind(text := _text(value, dimension.example))
        number = units.parse_quantity(bare if kind == "absolute" else text, dimension)
        if number <= 0 <= low:
            raise InputError(f"'{value}' is not positive. Write it like '{dimension.example}'.")
        if not low <= number <= high:
            raise InputError(
                f"'{value}' is outside the limits of {low:g} to {high:g} {dimension.si_unit}. "
                "Check its sign and unit."
            )
        return number

    return BeforeValidator(parse)


def _depth(value: Any) -> float:
    if (depth := units.parse_quantity(_text(value, "20 um"), units.LENGTH)) < 0 or depth > 0.1:
        raise InputError(
            f"'{value}' is outside the limits of 0 to 100 mm. Check its sign and unit."
        )
    return depth


def _pressure(value: Any) -> units.Pressure:
    return units.parse_pressure(_text(value, "6 bar abs"))


def _lower_case(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def chosen_by(key: str, sections: Mapping[str, type[Section]], default: str) -> BeforeValidator:
    """A table whose `key` says which section it is."""

    def choose(table: Any) -> Section:
        word = str(_lower_case(table.get(key, default))) if isinstance(table, dict) else default
        if word not in sections:
            raise InputError(f"unknown {key} '{word}'. {suggest(word, sections)}")
        return sections[word].model_validate(
            table | {key: word} if isinstance(table, dict) else table
        )

    return BeforeValidator(choose)


AnyCase = BeforeValidator(_lower_case)
Length = Annotated[float, quantity(units.LENGTH, SMALLEST_LENGTH, LARGEST_LENGTH)]
SignedLength = Annotated[float, quantity(units.LENGTH, -LARGEST_LENGTH, LARGEST_LENGTH)]
Depth = Annotated[float, BeforeValidator(_depth)]
Angle = Annotated[float, quantity(units.ANGLE, -7.0, 7.0)]
Place = tuple[SignedLength, SignedLength]
Pressure = Annotated[units.Pressure, PlainValidator(_pressure)]
Count = Annotated[int, Field(strict=True, ge=1, le=MOST_VALUES)]
Factor = Annotated[float, Field(strict=True, ge=1e-3, le=1e3)]


class Steps(Section):
    first: Any = Field(alias="from")
    to: Any
    step: Any = None
    count: Count | None = None

    @model_validator(mode="after")
    def _one_spacing(self) -> Self:
        if (self.step is None) == (self.count is None):
            raise InputError("a range needs 'from', 'to', and either 'step' or 'count'.")
        return self


def axis(entry: Any, value: Callable[[Any], float], difference: Callable[[Any], float]) -> Array:
    """The distinct values, ascending, of a single value, a list or a range."""
    if isinstance(entry, dict):
        steps = Steps.model_validate(entry)
        first, last = value(steps.first), value(steps.to)
        if steps.count:
            values = np.linspace(first, last, steps.count)
        else:
            if not (step := abs(difference(steps.step))):
                raise InputError("the step is zero. Give a positive one.")
            count = math.floor(min(abs(last - first) / step, MOST_VALUES) + 1e-9) + 1
            values = first + math.copysign(step, last - first) * np.arange(count)
    else:
        values = np.array(
            [*map(value, entry[: MOST_VALUES + 1] if isinstance(entry, list) else [entry])]
        )
    if not len(values):
        raise InputError("the list is empty. Give at least one value.")
    if len(values) > MOST_VALUES:
        raise InputError(f"more than the limit of {MOST_VALUES:,} values. Use a larger step.")
    return np.unique([*map(units.tidy, values)])


def length_axis(entry: Any) -> Array:
    def length(value: Any) -> float:
        return units.parse_quantity(_text(value, "0.5 mm"), units.LENGTH)

    return axis(entry, length, length)


def pressure_axis(entry: Any, ambient: float) -> Array:
    def difference(value: Any) -> float:
        bare, _ = units.split_pressure_kind(_text(value, "1 bar"))
        return units.parse_quantity(bare, units.PRESSURE)

    return axis(entry, lambda value: _pressure(value).absolute(ambient), difference)


def number_axis(entry: Any) -> Array:
    def number(value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value < 1e3:
            raise InputError("needs plain numbers between 0 and 1000, with no quotes.")
        return float(value)

    return axis(entry, number, number)
