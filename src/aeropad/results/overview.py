"""What a pad does, in a few figures: the `pad` entry of summary.json, and its wording."""

from typing import TYPE_CHECKING, Any

from aeropad.physics.gas import Gas
from aeropad.physics.points import describe_point
from aeropad.results.hammer import hammer_fact
from aeropad.results.summary import Summary
from aeropad.units import tidy

if TYPE_CHECKING:
    import pandas as pd

Overview = dict[str, Any]


def overview(frame: "pd.DataFrame", gas: Gas) -> Overview:
    """From an SI map that has a load, a flow and a stiffness in every row."""
    peak = frame.loc[frame["stiffness"].idxmax()]
    return {
        "load_range_N": [float(frame["load"].min()), float(frame["load"].max())],
        "stiffest": {
            "hole_diameter_mm": tidy(peak["hole_diameter"] * 1e3) or None,
            "supply_pressure_bar_abs": tidy(peak["supply_pressure"] / 1e5),
            "gap_um": tidy(peak["gap"] * 1e6),
            "load_N": float(peak["load"]),
            "flow_l_min": float(peak["mass_flow"] / gas.litres_per_minute),
            "stiffness_N_per_um": float(peak["stiffness"] / 1e6),
        },
        "litres": gas.litres,
        "is_stiffest_at_an_end": bool(peak["gap"] in (frame["gap"].min(), frame["gap"].max())),
    }


def overview_sentence(pad: Overview) -> str:
    (low, high), peak = pad["load_range_N"], pad["stiffest"]
    where = describe_point(
        (peak["hole_diameter_mm"] or 0.0) / 1e3,
        peak["supply_pressure_bar_abs"] * 1e5,
        peak["gap_um"] / 1e6,
    )
    text = f"The pad carries {low:.4g} to {high:.4g} N over the map, and is stiffest at {where}."
    if pad["is_stiffest_at_an_end"]:
        text += " That is an end of the map's gaps, so it may be stiffer beyond."
    return text


def overview_facts(summary: Summary) -> dict[str, str]:
    (low, high), peak = summary["pad"]["load_range_N"], summary["pad"]["stiffest"]
    litres = summary["pad"].get("litres", "")
    hammer = {"Hammers": hammer_fact(summary["hammer"])} if "hammer" in summary else {}
    return {
        "Load range": f"{low:.4g} to {high:.4g} N",
        "Peak stiffness": f"{peak['stiffness_N_per_um']:.4g} N/µm",
        "Gap there": f"{peak['gap_um']:.4g} µm",
        "Load there": f"{peak['load_N']:.4g} N",
        "Air use there": f"{peak['flow_l_min']:.3g} l/min {litres}".strip(),
    } | hammer
