"""The ratios P0/P2 that stand for a saved model of the pad, whichever kind it is."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import RectBivariateSpline

from aeropad.lumped.plateau import PlateauPad
from aeropad.lumped.single_volume import LEAST_RATIO
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics.arrays import Array, Values
from aeropad.physics.points import OperatingPoints

SUPPLIES, GAPS = 14, 60
# The table goes this factor past the model's valid range, and is constant beyond that.
REACH = 2.0


@dataclass(frozen=True)
class IdentifiedRatios:
    """Smooth splines over supply and gap, quick enough for the inner loop of a simulation."""

    load: RectBivariateSpline
    flow: RectBivariateSpline

    @classmethod
    def of(cls, model: Surrogate, pad: PlateauPad, diameter: float) -> "IdentifiedRatios":
        ambient, reach = pad.gas.ambient_pressure, np.array([1 / REACH, REACH])
        gauge = (np.array(model.valid.supply_pressure) - ambient) * reach
        supplies = ambient + np.geomspace(gauge[0], gauge[1], SUPPLIES)
        gaps = np.geomspace(model.valid.gap[0] / REACH, model.valid.gap[1] * REACH, GAPS)
        points = OperatingPoints.grid([diameter], supplies, gaps)
        result = model.evaluate(points)
        if result.hole_pressure is None:
            raise ValueError("the model has no holes")
        ratios = pad.ratios(points.gap, result.load, result.mass_flow, result.hole_pressure)
        return cls(*(RectBivariateSpline(supplies, gaps, r.reshape(SUPPLIES, -1)) for r in ratios))

    def __call__(self, supply: Values, gap: Values) -> tuple[Array, Array]:
        # FITPACK moves a point outside the table onto its edge.
        load, flow = (
            spline.ev(supply, gap).clip(min=LEAST_RATIO) for spline in (self.load, self.flow)
        )
        return load, flow
