"""A calibration's result, as the terminal, calibration.json and the page show it."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.results.summary import percent

FORMAT = 1
PARAMETER_HEADERS = ("Parameter", "Before", "After", "Standard error", "Unit")


@dataclass(frozen=True)
class Parameter:
    name: str
    unit: str
    before: float
    value: float
    error: float


@dataclass(frozen=True)
class CalibrationView:
    parameters: list[Parameter]
    correlations: Array
    residuals: pd.DataFrame
    """An SI validation frame whose models are `before` and `after`."""
    gas: Gas
    cautions: list[str]

    def rms(self, model: str, quantity: str) -> float | None:
        errors = self.residuals.loc[self.residuals["model"] == model, f"{quantity}_error"]
        return _number(math.sqrt((errors**2).mean()))

    def rows(self) -> list[list[str]]:
        return [
            [
                p.name,
                f"{p.before:.5g}",
                f"{p.value:.5g}",
                f"{p.error:.2g}" if p.error > 0 else "unknown",
                p.unit,
            ]
            for p in self.parameters
        ]

    def facts(self) -> dict[str, str]:
        return {
            f"RMS error in {name}": f"from {percent(self.rms('before', name))} to {percent(after)}"
            for name in ("load", "flow")
            if (after := self.rms("after", name)) is not None
        }

    def as_json(self) -> dict[str, Any]:
        names = [parameter.name for parameter in self.parameters]
        return {
            "format": FORMAT,
            "parameters": {
                p.name: {
                    "before": p.before,
                    "value": p.value,
                    "standard_error": _number(p.error),
                    "unit": p.unit,
                }
                for p in self.parameters
            },
            "correlations": {
                name: dict(zip(names, map(_number, row), strict=True))
                for name, row in zip(names, self.correlations, strict=True)
            },
            "rms_error": {
                m: {q: self.rms(m, q) for q in ("load", "flow")} for m in ("before", "after")
            },
            "cautions": self.cautions,
        }


def _number(value: float) -> float | None:
    return None if math.isnan(value) else float(value)
