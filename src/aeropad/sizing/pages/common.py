"""What the pages of sizing share."""

import html
from collections.abc import Mapping
from typing import Any

from aeropad.physics.gas import Gas
from aeropad.results.report.charts import VERMILION
from aeropad.sizing.figures import FIGURES, Limit

HEADLINE = ["gap", "load", "stiffness", "flow", "vacuum_flow", "angular_stiffness"]
HEADLINE += ["damping_ratio", "natural_frequency"]


def label(text: str) -> str:
    """A key or a word of the user's, for a chart: Plotly reads a little HTML in its labels."""
    return html.escape(text, quote=False)


def figure_facts(figures: Mapping[str, float]) -> dict[str, str]:
    shown = (FIGURES[name] for name in HEADLINE if name in figures)
    return {figure.label.capitalize(): figure.show(figures[figure.name]) for figure in shown}


def limit_line(limit: Limit, across: str) -> dict[str, Any]:
    """A dashed line at a limit, for a layout's `shapes`."""
    other, at = "y" if across == "x" else "x", limit.bound / limit.figure.unit.size
    return {
        "type": "line",
        f"{across}0": at,
        f"{across}1": at,
        f"{other}ref": "paper",
        f"{other}0": 0,
        f"{other}1": 1,
        "line": {"color": VERMILION, "dash": "dash", "width": 1.5},
        "name": "limit",
    }


def litres_note(gas: Gas) -> str:
    return f"Flows are in litres {gas.litres}."
