"""What all files of models share: their layout, their checks, and the forms of gas and nodes."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import is_dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, NonNegativeFloat, PositiveFloat, ValidationError

from aeropad.errors import ComputationError, InputError
from aeropad.files import read_text
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.nodes import Nodes, RimTable, Rows
from aeropad.physics.restrictors import Restrictor
from aeropad.results.complaints import first_complaint

LIMIT_MB = 200


class Part(BaseModel):
    """A part is written as `dataclasses.asdict` of what it builds."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, defer_build=True)


class GasPart(Part):
    ambient_pressure: PositiveFloat
    temperature: PositiveFloat
    gas_constant: PositiveFloat
    heat_capacity_ratio: Annotated[float, Field(gt=1)]
    viscosity: PositiveFloat
    standard_density: PositiveFloat

    def build(self) -> Gas:
        return Gas(**dict(self))


class RestrictorPart(Part):
    kind: Literal["inherent", "orifice"]
    discharge_scale: PositiveFloat
    reynolds_scale: PositiveFloat


class RimsPart(Part):
    diameters: tuple[PositiveFloat, ...]
    gap_rises: Rows
    groove_sections: Rows


class NodesPart(Part):
    restrictor: RestrictorPart | None
    counts: tuple[int, ...]
    gap_rises: tuple[float, ...]
    groove_sections: tuple[float, ...]
    diameter_ratios: tuple[NonNegativeFloat, ...] = ()
    fixed_diameters: tuple[NonNegativeFloat, ...] = ()
    rims: RimsPart | None = None
    held: tuple[PositiveFloat, ...] = ()

    def build(self) -> Nodes:
        restrictor = Restrictor(**dict(self.restrictor)) if self.restrictor else None
        rims = RimTable(**dict(self.rims)) if self.rims else None
        values: dict[str, Any] = dict(self) | {"restrictor": restrictor, "rims": rims}
        return Nodes(**values)


def read_stored(path: Path, cure: str) -> dict[str, Any]:
    text = read_text(path, LIMIT_MB)
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not JSON, or cut short ({error}). {cure}") from error
    if not isinstance(content, dict) or not isinstance(content.get("format"), int):
        raise InputError(f"{path}: not an aeropad model. {cure}")
    return content


@contextmanager
def checking(path: Path, content: dict[str, Any], newest: int, cure: str) -> Iterator[None]:
    """Turns whatever goes wrong in building a model from a file into one message."""
    if content["format"] > newest:
        raise InputError(
            f"{path}: has format {content['format']}, from a newer aeropad; this one reads up to "
            f"{newest}. Upgrade aeropad."
        )
    try:
        yield
    except ValidationError as error:
        complaint = first_complaint(error).removesuffix(" Add it.").rstrip(".")
        raise InputError(f"{path}: not a model, or a damaged one ({complaint}). {cure}") from error
    except (ValueError, TypeError, ArithmeticError, ComputationError) as error:
        raise InputError(f"{path}: a damaged model ({str(error).rstrip('.')}). {cure}") from error


def array_of(values: list[Any], *shape: int) -> Array:
    array = np.array(values, dtype=float)
    if array.shape != shape or not np.isfinite(array).all():
        raise ValueError(f"a table is not {' by '.join(map(str, shape))} finite numbers")
    return array


def layout(value: Any, indent: str = "") -> str:
    """JSON with a line for each key, and each array on one line."""
    if is_dataclass(value):
        value = vars(value)
    if not isinstance(value, dict):
        plain = value.tolist() if isinstance(value, np.ndarray) else value
        return json.dumps(plain, allow_nan=False, ensure_ascii=False)
    lines = (f'{indent}  "{key}": {layout(entry, indent + "  ")}' for key, entry in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
