"""Flow through a feed hole: G = cd area P1 psi(P2/P1) / sqrt(R T).

The discharge coefficients are those of Belforte, Raparelli, Viktorov and Trivella, as quoted by
Montalto (2022). Both end in the factor 1 - 0.3 exp(-c Re), so the law is implicit in G. The two
laws cross at a gap of 0.136 d, where the inherent one passes over to that of the bore.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from aeropad.physics.arrays import Array, Values
from aeropad.physics.gas import Gas

MEASURED_UP_TO_GAP = 15e-6
LAMINAR_DEFICIT = 0.3
INHERENT_PEAK, INHERENT_RATE = 1.05, 0.005
ORIFICE_PEAK, ORIFICE_RATE, ORIFICE_OPENING = 0.85, 0.001, 8.2
# The passage starts at this gap over diameter, where the bore passes this much more, in pi d².
PASSAGE_START = 0.13
PASSAGE_MARGIN = (
    -ORIFICE_PEAK / 4 * math.expm1(-ORIFICE_OPENING * PASSAGE_START) - INHERENT_PEAK * PASSAGE_START
)


@dataclass(frozen=True)
class Throat:
    """A restrictor at one opening. The slopes are logarithmic derivatives by the gap."""

    area: Array
    """The flow area times the discharge coefficient at high Reynolds number."""
    decay: Array
    """c Re per unit mass flow."""
    area_slope: Array
    decay_slope: Array

    def of_node(self, node: int) -> "Throat":
        """One column of a throat that has one for each node."""
        return Throat(*(values[..., node] for values in vars(self).values()))

    def deficit(self, flow: Values) -> Array:
        """The share by which cd falls short of its high-Reynolds value."""
        return LAMINAR_DEFICIT * np.exp(-self.decay * np.maximum(flow, 0.0))

    def flux_for(self, flow: Values) -> Array:
        """The ideal mass flux that gives this flow; the inverse of `mass_flow`."""
        return flow / (self.area * (1 - self.deficit(flow)))

    def mass_flow(self, flux: Values) -> Array:
        """The flow for an ideal mass flux, in kg/(s m²), of either sign."""
        ideal = self.area * np.abs(flux)
        flow = ideal
        # Newton's error squares with a constant under 0.1, so four steps reach rounding.
        for _ in range(4):
            lost = ideal * self.deficit(flow)
            flow = flow - (flow - ideal + lost) / (1 - self.decay * lost)
        return np.sign(flux) * flow


@dataclass(frozen=True)
class Restrictor:
    kind: Literal["inherent", "orifice"] = "inherent"
    discharge_scale: float = 1.0
    reynolds_scale: float = 1.0

    def throat(
        self, gas: Gas, diameter: Values, gap: Values, groove_section: Values = 0.0
    ) -> Throat:
        """`gap` is the local one, a recess's depth included. Grooves add their section to it."""
        diameter, gap, groove_section = np.broadcast_arrays(diameter, gap, groove_section)
        height = gap + groove_section / (np.pi * diameter)
        if self.kind == "orifice":
            return self.bore(gas, diameter, height)
        curtain = self.curtain(gas, diameter, height, gap)
        if not (is_wide := height > PASSAGE_START * diameter).any():
            return curtain
        margin = self.discharge_scale * PASSAGE_MARGIN * np.pi * diameter**2
        return _narrower(curtain, self.bore(gas, diameter, height), margin, is_wide)

    def curtain(self, gas: Gas, diameter: Array, height: Array, gap: Array) -> Throat:
        """The inherent law alone. `height` is the mean gap round the rim."""
        area = np.pi * diameter * height
        return Throat(
            area=self.discharge_scale * INHERENT_PEAK * area,
            decay=self.reynolds_scale * INHERENT_RATE * gap / (gas.viscosity * area),
            area_slope=1 / height,
            decay_slope=1 / gap - 1 / height,
        )

    def bore(self, gas: Gas, diameter: Array, height: Array) -> Throat:
        """The orifice law."""
        rim, opening = np.pi * diameter, -np.expm1(-ORIFICE_OPENING * height / diameter)
        return Throat(
            area=self.discharge_scale * ORIFICE_PEAK * opening * rim * diameter / 4,
            decay=self.reynolds_scale * ORIFICE_RATE * 4 / (gas.viscosity * rim),
            area_slope=ORIFICE_OPENING / diameter * (1 - opening) / opening,
            decay_slope=np.zeros_like(height),
        )


def _narrower(curtain: Throat, bore: Throat, margin: Array, is_wide: Array) -> Throat:
    """The lesser of the two areas, rounded off by a parabola where they are within `margin`."""
    widening, bore_widening = curtain.area * curtain.area_slope, bore.area * bore.area_slope
    share = is_wide * np.clip((curtain.area - bore.area + margin) / (2 * margin), 0.0, 1.0)
    area = np.where(share < 1, curtain.area - margin * share**2, bore.area)
    weight = share**2 * (3 - 2 * share)
    weight_slope = 3 * share * (1 - share) * (widening - bore_widening) / margin
    decay = (1 - weight) * curtain.decay + weight * bore.decay
    decay_change = (1 - weight) * curtain.decay * curtain.decay_slope
    return Throat(
        area=area,
        decay=decay,
        area_slope=((1 - share) * widening + share * bore_widening) / area,
        decay_slope=(decay_change + weight_slope * (bore.decay - curtain.decay)) / decay,
    )


def flow_function(root_drop: Values, gas: Gas) -> tuple[Array, Array]:
    """The isentropic psi and its derivative by s = sqrt(1 - P2/P1), in which it is smooth."""
    k = gas.heat_capacity_ratio
    subsonic = np.minimum(root_drop, np.sqrt(1 - gas.critical_ratio))
    log_ratio = np.log1p(-(subsonic**2))
    cooling = -np.expm1(log_ratio * (k - 1) / k)
    psi = np.exp(log_ratio / k) * np.sqrt(2 * k / (k - 1) * cooling)
    log_slope = ((k - 1) * (1 - cooling) / cooling - 2) * subsonic / (k * (1 - subsonic**2))
    return psi, np.where(subsonic < root_drop, 0.0, psi * log_slope)


def isentropic_flux(inlet: Values, outlet: Values, gas: Gas, laminar_ratio: float) -> Array:
    """Ideal mass flux either way, made linear above `laminar_ratio` to keep its slope finite."""
    upstream = np.maximum(inlet, outlet)
    drop = (inlet - outlet) / upstream
    turbulent_drop = np.maximum(np.abs(drop), 1 - laminar_ratio)
    psi, _ = flow_function(np.sqrt(turbulent_drop), gas)
    return upstream / np.sqrt(gas.rt) * psi * drop / turbulent_drop


def ellipse_constants(gas: Gas) -> tuple[float, float]:
    """The choked psi and the critical ratio as ISO 6358 rounds them: 0.685 and 0.5283 for air."""
    k, critical = gas.heat_capacity_ratio, gas.critical_ratio
    return round((k * critical ** ((k + 1) / k)) ** 0.5, 3), round(critical, 4)


def ellipse_flux(inlet: Values, outlet: Values, gas: Gas, laminar_ratio: float) -> Array:
    """As `isentropic_flux`, with the ellipse of ISO 6358 for psi."""
    choked, critical = ellipse_constants(gas)
    upstream = np.maximum(inlet, outlet)
    drop = (inlet - outlet) / upstream
    turbulent_drop = np.maximum(np.abs(drop), 1 - laminar_ratio)
    share = np.minimum(turbulent_drop / (1 - critical), 1.0)
    psi = choked * np.sqrt(share * (2 - share))
    return upstream / np.sqrt(gas.rt) * psi * drop / turbulent_drop


def ellipse_inlet(flux: Values, outlet: Values, gas: Gas, laminar_ratio: float) -> Array:
    """The inlet pressure that drives a positive flux; the inverse of `ellipse_flux`."""
    choked, critical = ellipse_constants(gas)
    sonic = np.asarray(flux) * np.sqrt(gas.rt) / choked
    root = np.sqrt(np.maximum(outlet**2 + (1 - 2 * critical) * sonic**2, 0.0))
    # The root of the quadratic, in the form that holds for a critical ratio of one half too.
    subsonic = (outlet**2 + ((1 - critical) * sonic) ** 2) / (
        critical * outlet + (1 - critical) * root
    )
    inlet = np.where(critical * sonic >= outlet, sonic, subsonic)
    laminar_slope = ellipse_flux(1.0, laminar_ratio, gas, laminar_ratio) / (1 - laminar_ratio)
    return np.where(outlet > laminar_ratio * inlet, outlet + flux / laminar_slope, inlet)
