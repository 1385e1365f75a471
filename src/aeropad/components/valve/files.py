"""A valve's designs and static curves in the units of the result files."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from aeropad.components.valve.equations.checks import Hammer
from aeropad.components.valve.equations.design import Design
from aeropad.components.valve.equations.statics import StaticCurve
from aeropad.physics.gas import Gas
from aeropad.units import tidy

FORMAT = 1
SENSITIVITY_COLUMNS = [
    "supply_pressure_bar_abs",
    "design_gap_um",
    "nozzle_ratio",
    "diaphragm_stiffness_N_per_m",
    "reference_pressure_bar_abs",
    "rest_opening_um",
    "regulation_band_N",
    "band_from_N",
    "band_to_N",
    "bare_band_N",
    "statically_stable",
    "overcompensated",
    "status",
    "hammers",
    "least_damping_ratio",
]
DESIGN_HEADERS = (
    "Design",
    "Diaphragm\n(N/m)",
    "Reference\n(bar abs)",
    "Rest opening\n(µm)",
    "Band\n(N)",
    "From\n(N)",
    "To\n(N)",
    "Statically\nstable",
    "Over-\ncompensated",
    "Hammers",
)


def design_values(design: Design) -> dict[str, Any]:
    diaphragm = design.pad.diaphragm
    return {
        "diaphragm_stiffness_N_per_m": float(diaphragm.stiffness),
        "reference_pressure_bar_abs": float(diaphragm.reference_pressure) / 1e5,
        "rest_opening_um": float(diaphragm.rest_opening) * 1e6,
        "regulation_band_N": design.band_width,
        "band_from_N": design.band[0],
        "band_to_N": design.band[1],
        "statically_stable": design.is_statically_stable,
        "overcompensated": design.is_overcompensated,
    }


def hammer_values(hammer: Hammer) -> dict[str, Any]:
    return {"hammers": hammer.span is not None, "least_damping_ratio": hammer.least_damping_ratio}


def hammer_sentence(name: str, hammer: Hammer) -> str:
    lead, ratio = (
        f"on the true film, with the load as a mass, the {name} design",
        hammer.least_damping_ratio,
    )
    least = "" if ratio is None else f"; its least damping ratio is {ratio:.2g}"
    if span := hammer.span:
        return f"{lead} hammers from {span[0]:.0f} to {span[1]:.0f} N{least}."
    return f"{lead} does not hammer from {hammer.loads[0]:.0f} to {hammer.loads[-1]:.0f} N{least}."


def design_rows(
    designs: Mapping[str, Design], hammers: Mapping[str, Hammer], bare_band: tuple[float, float]
) -> list[list[str]]:
    """Under `DESIGN_HEADERS`."""
    rows = []
    for name, design in designs.items():
        *values, is_stable, is_overcompensated = design_values(design).values()
        numbers = map(format, values, (".5g", ".5g", ".4g", ".1f", ".1f", ".1f"))
        rows.append(
            [
                name,
                *numbers,
                *(
                    "yes" if flag else "no"
                    for flag in (is_stable, is_overcompensated, hammers[name].span)
                ),
            ]
        )
    low, high = bare_band
    return [
        *rows,
        ["bare pad", "", "", "", *(f"{load:.1f}" for load in (high - low, low, high)), "", "", ""],
    ]


def design_json(
    chosen: str,
    designs: Mapping[str, Design],
    hammers: Mapping[str, Hammer],
    gap: float,
    bare_band: tuple[float, float],
    design_loads: tuple[float, float],
) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "method": chosen,
        "design_gap_um": tidy(gap * 1e6),
        **design_values(designs[chosen]),
        **hammer_values(hammers[chosen]),
        "bare_band_N": bare_band[1] - bare_band[0],
        "two_point_loads_N": list(design_loads),
        "designs": {
            name: design_values(design) | hammer_values(hammers[name])
            for name, design in designs.items()
        },
    }


def static_table(curve: StaticCurve, gas: Gas) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "load_N": curve.load,
            "gap_um": curve.gap * 1e6,
            "flow_l_min": curve.mass_flow / gas.litres_per_minute,
            "mass_flow_kg_s": curve.mass_flow,
            "stiffness_N_per_um": 1e-6 / curve.compliance,
            "opening_um": curve.opening * 1e6,
            "inlet_pressure_bar_abs": curve.inlet_pressure / 1e5,
            "film_pressure_bar_abs": curve.plateau_pressure / 1e5,
            "zone": curve.zone,
            "overcompensated": curve.is_overcompensated,
        }
    )
