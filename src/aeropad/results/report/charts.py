"""Plotly figures as plain dictionaries, in one colour-blind-safe style."""

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Chart = dict[str, Any]
Trace = dict[str, Any]

# The palette of Okabe and Ito.
BLUE, VERMILION, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
ORANGE, SKY, BLACK, GREY = "#E69F00", "#56B4E9", "#1B1F23", "#6A737D"
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK)
DIVERGING = [[0, "#2166AC"], [0.5, "#F7F7F7"], [1, "#B2182B"]]
GAP_AXIS, LOAD_AXIS, FLOW_AXIS = "Gap (µm)", "Load (N)", "Flow (l/min)"
STIFFNESS_AXIS, SUPPLY_AXIS = "Stiffness (N/µm)", "Supply (bar abs)"


def numbers(values: ArrayLike) -> list[Any]:
    """Seven digits, which keeps the page small, and None for a break in a line."""
    array = np.asarray(values, dtype=float)
    if array.ndim > 1:
        return [numbers(row) for row in array]
    return [float(f"{value:.7g}") if math.isfinite(value) else None for value in array.tolist()]


def line(
    name: str,
    x: ArrayLike,
    y: ArrayLike,
    colour: str,
    dash: str = "solid",
    width: float = 2,
    **more: Any,
) -> Trace:
    style = {"color": colour, "dash": dash, "width": width}
    return {"name": name, "x": numbers(x), "y": numbers(y), "mode": "lines", "line": style} | more


def dots(
    name: str,
    x: ArrayLike,
    y: ArrayLike,
    colour: str,
    symbol: str = "circle-open",
    size: float = 7,
    **more: Any,
) -> Trace:
    style = {
        "color": colour,
        "symbol": symbol,
        "size": size,
        "line": {"width": 1.2, "color": colour},
    }
    return {
        "name": name,
        "x": numbers(x),
        "y": numbers(y),
        "mode": "markers",
        "marker": style,
    } | more


def axis(title: str, log: bool = False, **more: Any) -> dict[str, Any]:
    style = {"gridcolor": "rgba(27,31,35,0.09)", "zerolinecolor": "#B8BFC7", "linecolor": "#8A939D"}
    scale = {"type": "log", "minorloglabels": "complete"} if log else {}
    frame = {"showline": True, "ticks": "outside", "automargin": True, "exponentformat": "none"}
    return {"title": {"text": title, "standoff": 8}} | style | scale | frame | more


def chart(
    title: str,
    x: str | Mapping[str, Any],
    y: str | Mapping[str, Any],
    traces: Iterable[Trace],
    **layout: Any,
) -> Chart:
    defaults: dict[str, Any] = {
        "title": {"text": title, "x": 0.01, "font": {"size": 15, "weight": 600}},
        "xaxis": axis(x) if isinstance(x, str) else x,
        "yaxis": axis(y) if isinstance(y, str) else y,
        "font": {"family": "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif", "color": BLACK},
        "legend": {
            "orientation": "h",
            "yref": "container",
            "y": 0,
            "yanchor": "bottom",
            "font": {"size": 11},
        },
        "margin": {"l": 60, "r": 16, "t": 44, "b": 48},
        "height": 400,
    }
    data = list(traces)
    for name in "xy":
        if defaults[f"{name}axis"].get("type") == "log":
            values = [value for trace in data for value in trace[name] if value and value > 0]
            # Over several decades, labels between the powers of ten would crowd the axis.
            if values and max(values) > 100 * min(values):
                defaults[f"{name}axis"] = defaults[f"{name}axis"] | {"dtick": 1}
    return {"data": data, "layout": defaults | layout}


def band(
    low: float, high: float, text: str, colour: str = "#000000", across: str = "x"
) -> dict[str, Any]:
    """A shaded stretch of one axis, for a layout's `shapes`."""
    other = "y" if across == "x" else "x"
    return {
        "type": "rect",
        f"{across}0": low,
        f"{across}1": high,
        f"{other}ref": "paper",
        f"{other}0": 0,
        f"{other}1": 1,
        "fillcolor": f"{colour}0E",
        "line": {"width": 0},
        "layer": "between",
        "label": {"text": text, "textposition": "top center", "font": {"size": 11, "color": GREY}},
    }


def as_figure(drawn: Chart) -> "Figure":
    from plotly.graph_objects import Figure

    # Older releases of Plotly lack a few of the styles, which a figure can do without.
    return Figure(drawn["data"], drawn["layout"] | {"template": "none"}, skip_invalid=True)
