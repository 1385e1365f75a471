"""The `hammer` entry of summary.json, and its wording."""

from typing import TYPE_CHECKING, Any

from aeropad.physics.points import describe_point
from aeropad.units import tidy

if TYPE_CHECKING:
    import pandas as pd

Hammer = dict[str, Any]


def hammer_summary(verdicts: "pd.DataFrame") -> Hammer:
    swinging, hammering = verdicts.dropna(subset="damping_ratio"), verdicts[verdicts["hammers"]]
    least = swinging.loc[swinging["damping_ratio"].idxmin()] if len(swinging) else None
    curves = hammering.groupby(["hole_diameter", "supply_pressure"])["gap"]
    return {
        "points": len(verdicts),
        "hammering_points": len(hammering),
        "drifting_points": int((~verdicts["stable"] & ~verdicts["hammers"]).sum()),
        "least_damped": None
        if least is None
        else _curve(least["hole_diameter"], least["supply_pressure"])
        | {"gap_um": tidy(least["gap"] * 1e6), "damping_ratio": float(least["damping_ratio"])},
        "where": [
            _curve(*key) | {"gap_um": [tidy(gaps.min() * 1e6), tidy(gaps.max() * 1e6)]}
            for key, gaps in curves
        ],
    }


def hammer_fact(hammer: Hammer) -> str:
    count = hammer["hammering_points"]
    return f"at {count} of {hammer['points']} points" if count else "nowhere"


def hammer_cautions(hammer: Hammer) -> list[str]:
    cautions = []
    if where := hammer["where"]:
        diameters, supplies = ([own[key] for own in where] for key in _curve(0, 0))
        spans = [f"holes of {_span(diameters)} mm"] if diameters[0] else []
        spans.append(f"supplies of {_span(supplies)} bar abs")
        spans.append(f"gaps of {_span([gap for own in where for gap in own['gap_um']])} µm")
        cautions.append(
            f"with its own load as a mass the pad hammers {hammer_fact(hammer)}, within "
            f"{', '.join(spans)}. {least_damped(hammer)} hammer.csv has each point."
        )
    if count := hammer["drifting_points"]:
        cautions.append(
            f"at {count} of {hammer['points']} points the load grows with the gap, so a mass "
            "cannot rest there. hammer.csv has each point."
        )
    return cautions


def least_damped(hammer: Hammer) -> str:
    if (least := hammer["least_damped"]) is None:
        return "It oscillates nowhere."
    diameter, supply, gap, ratio = least.values()
    where = describe_point((diameter or 0.0) / 1e3, supply * 1e5, gap / 1e6)
    return f"The least damping ratio is {ratio:.2g}, at {where}."


def _curve(diameter: float, supply: float) -> dict[str, Any]:
    return {
        "hole_diameter_mm": tidy(diameter * 1e3) or None,
        "supply_pressure_bar_abs": tidy(supply / 1e5),
    }


def _span(values: list[float]) -> str:
    return " to ".join(dict.fromkeys(f"{end:.4g}" for end in (min(values), max(values))))
