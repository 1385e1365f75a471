"""The dynamic network and the finite elements in time, against the reference transients."""

import warnings

import numpy as np
import pandas as pd
from measuring import REFERENCES

import aeropad
from aeropad.physics.linear import Lags

CASES = ("squeeze-100Hz", "squeeze-1kHz", "supply-drop", "load-step", "rocking")
COLUMNS = {
    "film_force_N": ("force", 1.0),
    "gap_um": ("gap", 1e6),
    "moment_y_N_m": ("moment_y", 1.0),
}


def errors(source: object, name: str, **more: object) -> str:
    """The worst error of each output, over its swing."""
    path = REFERENCES / "transients" / f"{name}.csv"
    expected, has_mass = pd.read_csv(path), name == "load-step"
    more |= {"mass": 40.0, "supply_pressure": 6e5} if has_mass else {}
    found = aeropad.simulate(source, path, **more).frame
    return ", ".join(
        f"{own} {100 * np.abs(found[own] * factor - expected[c]).max() / np.ptp(expected[c]):.3f} %"
        for c, (own, factor) in COLUMNS.items()
        if c in expected and (own != "gap" or has_mass)
    )


def main() -> None:
    warnings.simplefilter("ignore", aeropad.AeropadWarning)
    for name in CASES:
        model = aeropad.reduce("rectangle", hole_diameter=0.5e-3, tilt=name == "rocking").model
        film = model._network.film
        print(
            f"{name}\n  {film.size} states, {len(film.points.areas)} points: {errors(model, name)}"
        )
        print(f"  finite elements: {errors('rectangle', name, hole_diameter=0.5e-3, fem=True)}")
    table = pd.read_csv(REFERENCES / "rectangle-dynamics.csv").query("frequency_Hz <= 1000")
    for (diameter, supply, gap), rows in table.groupby(list(table.columns[:3])):
        film = aeropad.reduce("rectangle", hole_diameter=diameter / 1e3).model._network.film
        rest, frequencies = (
            film.placed(np.array([gap / 1e6])).rest(supply * 1e5),
            rows["frequency_Hz"],
        )
        response = Lags.of(rest).along().response(frequencies.to_numpy())
        stiffness = response.real / 1e6 / rows["stiffness_N_per_um"] - 1
        damping = response.imag / (2 * np.pi * frequencies) / rows["damping_N_s_per_m"] - 1
        print(f"H at {diameter} mm: {stiffness.abs().max():.1e}, {damping.abs().max():.1e}")


if __name__ == "__main__":
    main()
