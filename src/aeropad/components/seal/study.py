"""The study of a seal, and where its laws stop being known."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from aeropad import units
from aeropad.components.seal.equations.lip import ForceLaw, GapLaw, Seal
from aeropad.components.seal.keys import SealSection
from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.physics.cautions import gas_cautions
from aeropad.physics.gas import Gas
from aeropad.pipeline.study import reading
from aeropad.pipeline.study.base import BaseStudy, Heading, at_key, label_of
from aeropad.pipeline.study.fields import as_written, pressure_axis
from aeropad.pipeline.study.gas import GasSection

FORMAT = 1
HIGHEST_PRESSURE = 1e7
# The laws count as carried over to another seal if one of these differs by more than that share.
FITTED_KEYS = ("bore", "contact_length", "modulus", "lip_thickness", "interference")
SAME = 0.01


class SealDocument(Heading):
    seal: SealSection
    gas: GasSection = as_written({})


@dataclass(frozen=True, eq=False, repr=False)
class SealStudy(BaseStudy):
    section: SealSection
    seal: Seal
    gauge_pressures: Array

    @classmethod
    def checked(cls, path: Path | None, table: reading.Table) -> Self:
        label = label_of(path)
        if "seal" not in table:
            raise InputError(f"{label}: is no study of a seal. `aeropad init seal` prints one.")
        with at_key(label):
            document = SealDocument.model_validate(table)
        section, gas = document.seal, document.gas.build()
        with at_key(label, "seal.pressure"):
            pressures = pressure_axis(section.pressure, gas.ambient_pressure) - gas.ambient_pressure
            check_pressures(pressures := pressures.round(6))
        return cls(document.name, path, table, section, _build(section, gas), pressures)

    @property
    def standing_cautions(self) -> list[str]:
        return gas_cautions(self.seal.gas)

    def describe(self) -> str:
        return (
            f"a pair of lip seals in a {self.seal.bore * 1e3:g} mm bore, with a modulus of "
            f"{self.seal.modulus / 1e6:.4g} MPa"
        )

    def gauge(self, pressure: units.Pressure) -> float:
        ambient = self.seal.gas.ambient_pressure
        return round(pressure.absolute(ambient) - ambient, 6)

    def heading(self, cautions: list[str]) -> dict[str, Any]:
        """What every JSON file of a seal begins with."""
        own = {"variant": self.section.variant, "slip": self.seal.slip, "warnings": cautions}
        return {"format": FORMAT, "study": self.name} | own

    def cautions_at(self, pressures: Array) -> list[str]:
        seal, fitted, state = self.seal, self.section.fitted, self.seal.at(pressures)
        cautions = []
        if state.lifted.any():
            cautions.append(
                f"the lip lifts off at {seal.lift_off_pressure / 1e5:.3g} bar gauge. Past that the "
                "seal is open, and its leak is only an upper bound, limited by choking. Raise the "
                "interference or the spring_stiffness."
            )
        elif state.choked.any():
            cautions.append(
                f"from {pressures[state.choked][0] / 1e5:.3g} bar gauge on the gap is too wide for "
                "laminar flow, so the leak is only an upper bound, limited by choking."
            )
        if np.max(pressures) > (highest := self.gauge(fitted.up_to)) * (1 + SAME):
            cautions.append(
                f"the laws were fitted up to {highest / 1e5:.3g} bar gauge, and are extrapolated "
                "above it."
            )
        if other := [
            key
            for key in FITTED_KEYS
            if not math.isclose(getattr(seal, key), getattr(fitted, key), rel_tol=SAME)
        ]:
            blind = " In contact the model's leak ignores the interference; a real one does not."
            cautions.append(
                f"the laws were fitted on a seal with another {' and '.join(other)}, and are only "
                "assumed to hold for this one. Measure it, and run `aeropad seal identify`."
                + blind
                * ("interference" in other)
            )
        if seal.slip != fitted.slip:
            cautions.append(
                f"the gap law was fitted {'with' if fitted.slip else 'without'} slip, so the leak "
                f"is now too {'low' if fitted.slip else 'high'}, most of all at low pressure. Run "
                "`aeropad seal identify` with this setting."
            )
        return cautions


def check_pressures(gauge: Array) -> None:
    if len(wrong := gauge[(gauge < 0) | (gauge > HIGHEST_PRESSURE)]):
        raise InputError(
            f"{wrong[0] / 1e5:.4g} bar gauge is outside the limits of 0 to 100 bar gauge. Check "
            "its unit, and whether it is absolute or gauge."
        )


def lift_off_in_bar(seal: Seal) -> float | None:
    """None where the force saturates first."""
    return seal.lift_off_pressure / 1e5 if math.isfinite(seal.lift_off_pressure) else None


def _build(section: SealSection, gas: Gas) -> Seal:
    laws = section.laws
    return Seal(
        gas=gas,
        **section.model_dump(include={*FITTED_KEYS, "spring_stiffness", "friction_coefficient"}),
        force_law=ForceLaw(laws.force_slope, laws.force_intercept, laws.force_limit),
        gap_law=GapLaw(laws.gap_slope, laws.gap_intercept),
        counts_intercept=section.variant == "I",
        slip=section.slip,
    )


def load_study(source: Any = "seal", overrides: Any = ()) -> SealStudy:
    """From a TOML file, a bundled name or a mapping. Overrides are as in "seal.slip=true"."""
    return SealStudy.load(source, overrides)
