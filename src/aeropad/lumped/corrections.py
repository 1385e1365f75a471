"""What sliding and slip change in a network, as shares of what the still film does.

    F = F0 + load share * (F0 + suction)        G = G0 * (1 + flow share)

The still network keeps the restrictors and their choking, so the shares are small or smooth.
"""

from dataclasses import dataclass

import numpy as np

from aeropad.lumped.tables import Table, log_stencil
from aeropad.physics.arrays import Array
from aeropad.physics.points import OperatingPoints, Performance

QUANTITIES = ("load", "mass_flow", "vacuum_mass_flow", "hole_pressure")


@dataclass(frozen=True)
class Corrections:
    supplies: Array
    """Above ambient."""
    shares: Table
    """Its further axes are for `supplies` and for `QUANTITIES`."""
    suction: float = 0.0
    """The most that a vacuum could pull, which keeps the base of the load's share positive."""

    def applied(
        self, still: Performance, points: OperatingPoints, ambient: float, contact_gap: float
    ) -> Performance:
        """Which holes choke is not known, so that count is left out."""
        across = log_stencil(self.supplies, points.supply_pressure - ambient)
        rows = np.arange(len(points))[:, None]
        shares, slopes = (
            np.einsum("ni,niq->qn", across.weights, values[rows, across.index])
            for values in self.shares.at(points.hole_diameter, points.gap - contact_gap)
        )
        share, base = dict(zip(QUANTITIES, shares, strict=True)), still.load + self.suction
        scaled = {
            name: values * (1 + share[name])
            for name, values in still.columns().items()
            if name in share
        }
        scaled["load"] = still.load + share["load"] * base
        stiffness = (1 + share["load"]) * still.stiffness - slopes[QUANTITIES.index("load")] * base
        return Performance(**scaled, stiffness=stiffness, least_clearance=still.least_clearance)
