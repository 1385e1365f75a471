"""The finite-element film behind the valve, as a network whose port is the feedback hole."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline, RectBivariateSpline

from aeropad.physics.arrays import Array, Values
from aeropad.physics.dynamic_film import DynamicFilm

GAPS, INLETS, LEAST_GAP = 70, 50, 0.4e-6
# The tables hold these multiples of the gauge supply, and these of the load that it carries.
INLET_REACH, LOAD_RATIOS = (2e-3, 2.0), np.sinh(np.linspace(-3.0, 3.0, 81))


@dataclass(frozen=True, eq=False)
class TrueFilm:
    """Its steady states as splines in logarithms, quick enough for a design's inner loops."""

    network: DynamicFilm
    usual_load: CubicSpline
    tables: tuple[RectBivariateSpline, ...]

    @classmethod
    def of(cls, network: DynamicFilm, supply: float, most_gap: float) -> "TrueFilm":
        ambient, log_gaps = (
            network.gas.ambient_pressure,
            np.log(np.geomspace(LEAST_GAP, most_gap, GAPS)),
        )
        gauges = (supply - ambient) * np.geomspace(*INLET_REACH, INLETS)
        usual, rows = [], []
        for gap in np.exp(log_gaps):
            loads, *others = np.log(steady_states(network, gap, ambient + gauges))
            usual.append(CubicSpline(np.log(gauges), loads)(np.log(supply - ambient)))
            rows.append(_resampled(loads - usual[-1], np.array([*others, np.log(gauges)])))
        tables = (
            RectBivariateSpline(log_gaps, LOAD_RATIOS, own) for own in np.swapaxes(rows, 0, 1)
        )
        return cls(network, CubicSpline(log_gaps, usual), tuple(tables))

    def needs(self, load: Values, gap: Values) -> tuple[Array, Array, Array]:
        """The pressure under the feedback hole, the mass flow, and the holes' inlet pressure."""
        log_gap = np.clip(np.log(gap), self.usual_load.x[0], self.usual_load.x[-1])
        ambient = self.network.gas.ambient_pressure
        ratio = np.log(np.maximum(load, 1e-30)) - self.usual_load(log_gap)
        # FITPACK moves a point outside a table onto its edge.
        feedback, flow, inlet = (np.exp(table.ev(log_gap, ratio)) for table in self.tables)
        return ambient + feedback, flow, ambient + inlet


def steady_states(network: DynamicFilm, gap: float, inlets: Array) -> Array:
    """Rows of load, gauge pressure under the feedback hole, and mass flow."""
    ambient, (squares, steady) = (
        network.gas.ambient_pressure,
        network.placed(np.array([gap])).steady(inlets),
    )

    def gauge(square: Array) -> Array:
        return square / (np.sqrt(ambient**2 + square) + ambient)

    loads = gauge(squares @ network.points.sampler.T) @ network.points.areas
    return np.array([loads, gauge(squares @ network.port), steady.flow.sum(axis=1)])


def _resampled(ratios: Array, values: Array) -> Array:
    """At `LOAD_RATIOS`, going on as power laws past the ends."""
    spline, inside = CubicSpline(ratios, values, axis=1), LOAD_RATIOS.clip(ratios[0], ratios[-1])
    return spline(inside) + spline(inside, 1) * (LOAD_RATIOS - inside)
