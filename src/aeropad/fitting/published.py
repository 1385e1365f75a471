"""The quirks with which the coefficient table of Montalto (2022) is reproduced.

That table has the absolute ratio, and P2 from the inverted hole law. Its numbers further need
the Reynolds number of the pad's total flow, and maps computed 1 bar below their label.
"""

from dataclasses import replace

import numpy as np

from aeropad.lumped.plateau import PlateauPad
from aeropad.physics.arrays import Array
from aeropad.physics.points import OperatingPoints
from aeropad.physics.restrictors import flow_function

LABEL_OVER_SUPPLY = 1e5


def with_total_flow_reynolds(pad: PlateauPad) -> PlateauPad:
    holes = pad.holes
    restrictor = holes.restrictor and replace(holes.restrictor, reynolds_scale=holes.counts[0])
    return replace(pad, holes=replace(holes, restrictor=restrictor))


def inverted_hole_pressure(pad: PlateauPad, points: OperatingPoints, mass_flow: Array) -> Array:
    """The P2 at which the holes pass this flow; NaN where even choked holes pass less."""
    # Every study imports this module, and SciPy's optimisers take half a second.
    from scipy.optimize.elementwise import find_root

    gas, supply = pad.gas, points.supply_pressure
    throat = pad.holes.throat(gas, points.hole_diameter, points.gap)
    flux = throat.flux_for(mass_flow[:, None] / pad.holes.counts[0])[:, 0]
    root = find_root(
        lambda root_drop, psi: flow_function(root_drop, gas)[0] - psi,
        (1e-12, np.sqrt(1 - gas.critical_ratio)),
        args=(flux * np.sqrt(gas.rt) / supply,),
    )
    return np.where(root.success, supply * (1 - root.x**2), np.nan)
