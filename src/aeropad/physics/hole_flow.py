"""The flow through restrictors in either direction, with its derivatives."""

from dataclasses import dataclass

import numpy as np

from aeropad.physics.arrays import Array, Values
from aeropad.physics.gas import Gas
from aeropad.physics.restrictors import Throat, flow_function

# Under this relative drop the flow is linear, so that its slope is finite at equal pressures.
LINEAR_DROP = 1e-5


@dataclass(frozen=True)
class HoleFlow:
    """Mass flow from the supply into the film, for one hole of each node."""

    flow: Array
    by_supply: Array
    by_pressure: Array
    by_gap: Array

    @classmethod
    def of(cls, throat: Throat, gas: Gas, supply: Values, pressure: Array) -> "HoleFlow":
        upstream = np.maximum(supply, pressure)
        drop = np.abs(supply - pressure) / upstream
        root = np.sqrt(np.maximum(drop, LINEAR_DROP))
        psi, psi_slope = flow_function(root, gas)
        slope = np.where(drop > LINEAR_DROP, psi_slope / (2 * root), psi / LINEAR_DROP)
        psi = psi * drop / root**2
        flux = upstream * psi / np.sqrt(gas.rt)
        flow = throat.mass_flow(flux)
        lost = throat.area * flux * throat.deficit(flow)
        feedback = 1 / (1 - throat.decay * lost)
        gain = feedback * throat.area * (1 - throat.deficit(flow)) / np.sqrt(gas.rt)
        by_upstream, by_downstream = gain * (psi + (1 - drop) * slope), -gain * slope
        by_gap = feedback * flow * (throat.area_slope + throat.decay * lost * throat.decay_slope)
        is_forward = supply >= pressure
        sign = np.where(is_forward, 1.0, -1.0)
        return cls(
            flow=sign * flow,
            by_supply=np.where(is_forward, by_upstream, -by_downstream),
            by_pressure=np.where(is_forward, by_downstream, -by_upstream),
            by_gap=sign * by_gap,
        )
