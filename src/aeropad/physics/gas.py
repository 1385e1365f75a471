"""An ideal, isothermal gas, and the constants of the usual ones."""

from dataclasses import dataclass

GRAVITY = 9.80665
STANDARD_PRESSURE, STANDARD_TEMPERATURE = 101325.0, 293.15
# How much of the literature writes 20 °C.
ROUNDED_STANDARD_TEMPERATURE = 293.0


@dataclass(frozen=True)
class Species:
    """A gas at 20 °C and 1 atm, and how its viscosity goes: as T^exponent / (T + sutherland)."""

    name: str
    gas_constant: float
    heat_capacity_ratio: float
    viscosity: float
    sutherland: float
    exponent: float = 1.5

    def viscosity_at(self, temperature: float) -> float:
        if temperature in (STANDARD_TEMPERATURE, ROUNDED_STANDARD_TEMPERATURE):
            return self.viscosity
        damping = (STANDARD_TEMPERATURE + self.sutherland) / (temperature + self.sutherland)
        growth: float = (temperature / STANDARD_TEMPERATURE) ** self.exponent
        return self.viscosity * growth * damping


# At 20 °C air has its customary values, and the others those of CoolProp 8.1. The viscosity laws
# are fitted to CoolProp from 230 to 600 K, and are within 1 % of it there.
GASES = {
    species.name: species
    for species in (
        Species("air", 287.053, 1.4, 1.81e-5, 121.8),
        Species("nitrogen", 296.802, 1.4, 1.753e-5, 116.2),
        Species("helium", 2077.26, 1.6667, 1.962e-5, 0.0, 1.689),
        Species("argon", 208.132, 1.6667, 2.231e-5, 156.4),
        Species("carbon dioxide", 188.923, 1.291, 1.467e-5, 261.2),
    )
}


def standard_density_of(gas_constant: float) -> float:
    """Of an ideal gas at 20 °C and 1 atm, scaled from air's 1.204 kg/m³."""
    return Gas.standard_density * (Gas.gas_constant / gas_constant)


@dataclass(frozen=True)
class Gas:
    """Air at 20 °C and sea level by default."""

    ambient_pressure: float = 101325.0
    temperature: float = 293.15
    gas_constant: float = 287.053
    heat_capacity_ratio: float = 1.4
    viscosity: float = 1.81e-5
    standard_density: float = 1.204

    @property
    def species(self) -> Species | None:
        """The known gas that has this gas constant, within 1 %."""
        known = (s for s in GASES.values() if abs(s.gas_constant / self.gas_constant - 1) < 0.01)
        return next(known, None)

    @property
    def litres(self) -> str:
        """Which litres a flow in l/min counts, to print beside it."""
        if abs(self.standard_density / standard_density_of(self.gas_constant) - 1) < 1e-3:
            return "at 20 °C and 1 atm"
        return f"at {self.standard_density:g} kg/m³"

    @property
    def rt(self) -> float:
        """R T, pressure over density."""
        return self.gas_constant * self.temperature

    @property
    def film_permeance(self) -> float:
        """1/(24 mu R T): mass flow per unit width, h³ and gradient of p². Laminar, no slip."""
        return 1 / (24 * self.viscosity * self.rt)

    @property
    def critical_ratio(self) -> float:
        """Pressure ratio below which a restrictor is choked, 0.5283 for air."""
        k = self.heat_capacity_ratio
        return (2 / (k + 1)) ** (k / (k - 1))

    @property
    def litres_per_minute(self) -> float:
        """Mass flow of one standard litre a minute, kg/s."""
        return self.standard_density / 60_000
