"""The [valve] section of a pad's study."""

from typing import Annotated, Any, Literal

from pydantic import Field

from aeropad import units
from aeropad.pipeline.study.fields import (
    AnyCase,
    Length,
    Place,
    Pressure,
    Section,
    SignedLength,
    as_written,
    quantity,
)

Volume = Annotated[float, quantity(units.VOLUME, 1e-12, 1.0)]


class SensitivitySection(Section):
    supply_pressure: Any = None
    design_gap: Any = None
    nozzle_ratio: Any = None


class ValveSection(Section):
    supply_pressure: Pressure
    design_gap: Length
    nozzle_diameter: Length
    bypass_opening: Length
    hole_diameter: Length | None = None
    feedback_diameter: Length = as_written("0.25 mm")
    feedback_position: Place | None = None
    diaphragm_diameters: tuple[Length, Length] = as_written(("15 mm", "10 mm"))
    supply_volume: Volume = as_written("2.4724 cm^3")
    feedback_volume: Volume = as_written("0.40677 cm^3")
    laminar_ratio: Annotated[float, Field(strict=True, ge=0.9, le=0.99999)] = 0.999
    design: Annotated[Literal["two-point", "widest", "monotonic"], AnyCase] = "two-point"
    diaphragm_stiffness: Annotated[float, quantity(units.STIFFNESS, 1.0, 1e12)] | None = None
    reference_pressure: Pressure | None = None
    rest_opening: SignedLength | None = None
    pad_model: str | None = None
    sensitivity: SensitivitySection = as_written({})


PAD_SECTIONS = {"valve": ValveSection}
