"""A seal's curve in the units of the result files."""

import pandas as pd

from aeropad.components.seal.equations.lip import Seal
from aeropad.physics.arrays import Array
from aeropad.units import tidy


def curve_table(seal: Seal, pressures: Array) -> pd.DataFrame:
    state = seal.at(pressures)
    numbers = {
        "pressure_bar_gauge": pressures / 1e5,
        "contact_force_N": state.contact_force,
        "friction_N": state.friction,
        "gap_um": state.gap * 1e6,
        "leak_l_min": state.mass_flow / seal.gas.litres_per_minute,
        "air_force_N": state.air_force,
    }
    return pd.DataFrame(numbers).map(tidy).assign(lifted=state.lifted, choked=state.choked)
