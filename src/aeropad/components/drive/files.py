"""What the drives' results share: SI figures and a curve, written with units in their names."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, ClassVar

import pandas as pd

from aeropad.pipeline.result import Content, Result
from aeropad.units import tidy

FORMAT = 1
# Any other unit is an SI one.
PER_SI = {
    "mm": 1e3,
    "um": 1e6,
    "deg": 180 / math.pi,
    "rpm": 30 / math.pi,
    "N_per_mm": 1e-3,
    "V_per_mm": 1e-3,
    "mm_per_rad": 1e3,
}


def in_units(values: Any, units: Mapping[str, str]) -> dict[str, Any]:
    """Each entry in its unit, which joins its name. One with no unit stays as it is."""
    converted = {}
    for name, value in values.items():
        unit = units.get(name)
        scaled = value * PER_SI[unit] if unit in PER_SI and value is not None else value
        converted[f"{name}_{unit}" if unit else name] = (
            tidy(scaled) if isinstance(scaled, float) else scaled
        )
    return converted


def table_in_units(frame: pd.DataFrame, units: Mapping[str, str]) -> pd.DataFrame:
    return pd.DataFrame(in_units(frame, units)).map(tidy)


def figures_in_units(record: Any) -> dict[str, Any]:
    """The fields of a dataclass that are annotated with a unit, or with "" for none."""
    units = {
        field.name: field.type.__metadata__[0]  # type: ignore[union-attr]
        for field in fields(record)
        if hasattr(field.type, "__metadata__")
    }
    return in_units({name: getattr(record, name) for name in units}, units)


@dataclass(frozen=True, eq=False, repr=False)
class DriveResult(Result):
    COLUMNS: ClassVar[Mapping[str, str]]
    """The unit that each column of `curve` has in the CSV file."""
    curve: pd.DataFrame
    _warnings: list[str]

    @cached_property
    def _table(self) -> pd.DataFrame:
        return table_in_units(self.curve, self.COLUMNS)

    def summary(self) -> dict[str, Any]:
        """The content of the JSON file, in the units that its keys name."""
        heading = {"format": FORMAT, "study": self.study.name}
        return heading | self._figures() | {"warnings": self._warnings}

    def _figures(self) -> dict[str, Any]:
        return figures_in_units(self)

    def _files(self) -> dict[str, Content]:
        stem = self.PAGE.removesuffix(".html")
        return {f"{stem}.csv": self._table, f"{stem}.json": self.summary()}
