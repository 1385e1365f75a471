"""An ideal, isothermal gas."""

from dataclasses import dataclass

GRAVITY = 9.80665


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
