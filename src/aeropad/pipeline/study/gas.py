"""The [gas] section. What it leaves out follows from the gas's name and temperature."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from aeropad import units
from aeropad.errors import InputError, suggest
from aeropad.physics.gas import GASES, Gas, Species, standard_density_of
from aeropad.pipeline.study.fields import Section, as_written, quantity

FORMULAS = {"n2": "nitrogen", "he": "helium", "ar": "argon", "co2": "carbon dioxide"}
UNITS = {
    "ambient_pressure": "Pa",
    "temperature": "K",
    "gas_constant": "J/(kg*K)",
    "viscosity": "Pa*s",
    "standard_density": "kg/m^3",
}


def _known_name(value: Any) -> str:
    name = re.sub(r"[\s_-]+", " ", str(value).strip().lower().replace("₂", "2"))
    if (name := FORMULAS.get(name, name)) not in GASES:
        raise InputError(
            f"unknown gas '{value}'. {suggest(name, GASES)} For another gas, give gas_constant, "
            "heat_capacity_ratio and viscosity instead."
        )
    return name


class GasSection(Section):
    name: Annotated[str, BeforeValidator(_known_name)] | None = None
    ambient_pressure: Annotated[float, quantity(units.PRESSURE, 100.0, 5e6)] = as_written(
        f"{Gas.ambient_pressure:g} Pa"
    )
    temperature: Annotated[float, quantity(units.TEMPERATURE, 50.0, 2000.0)] = as_written(
        f"{Gas.temperature} K"
    )
    gas_constant: Annotated[float, quantity(units.GAS_CONSTANT, 10.0, 1e4)] | None = None
    heat_capacity_ratio: Annotated[float, Field(strict=True, gt=1.01, le=1.7)] | None = None
    viscosity: Annotated[float, quantity(units.VISCOSITY, 1e-6, 1e-3)] | None = None
    standard_density: Annotated[float, quantity(units.DENSITY, 0.01, 100.0)] | None = None

    def build(self) -> Gas:
        species = self._species()
        gas_constant = self.gas_constant or species.gas_constant
        return Gas(
            ambient_pressure=self.ambient_pressure,
            temperature=self.temperature,
            gas_constant=gas_constant,
            heat_capacity_ratio=self.heat_capacity_ratio or species.heat_capacity_ratio,
            viscosity=self.viscosity or units.tidy(species.viscosity_at(self.temperature)),
            standard_density=self.standard_density or units.tidy(standard_density_of(gas_constant)),
        )

    def values(self) -> dict[str, Any]:
        """Every key that the results depend on, in SI units, whether given or not."""
        gas = self.build()
        given = self.model_dump(exclude={"name"}, exclude_none=True)
        return given | {name: getattr(gas, name) for name in (*UNITS, "heat_capacity_ratio")}

    def written_out(self) -> dict[str, Any]:
        """The same, as a study file gives them."""
        return {
            name: f"{value:.13g} {UNITS[name]}" if name in UNITS else value
            for name, value in self.values().items()
        }

    def _species(self) -> Species:
        """The named gas, or else the one that the gas constant tells, or else air."""
        if self.gas_constant is None:
            return GASES[self.name or "air"]
        told = Gas(gas_constant=self.gas_constant).species
        if self.name and told and told.name != self.name:
            raise InputError(
                f"the name is {self.name}, but gas_constant is that of {told.name}. Remove it, "
                "and any viscosity, heat_capacity_ratio or standard_density of that gas."
            )
        return GASES[self.name] if self.name else told or GASES["air"]
