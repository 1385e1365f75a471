"""The pad, its mesh and its pressure field."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Circle, Curve, sample
from aeropad.physics.points import describe_point
from aeropad.results.report.charts import (
    BLACK,
    BLUE,
    VERMILION,
    Chart,
    Trace,
    axis,
    chart,
    dots,
    line,
    numbers,
)
from aeropad.results.report.view import PadView


def mesh_chart(view: PadView) -> Chart:
    traces = [_drawn("mesh", view.mesh_edges, "#4F8DB8", 0.5), *_features(view, VERMILION)]
    if len(centres := view.pad.centres * 1e3):
        traces.append(dots("hole", centres.real, centres.imag, BLUE, "circle", 5))
    return _plan("Pad and mesh", view, traces, showlegend=True)


def pressure_chart(view: PadView) -> Chart:
    field = {
        "type": "contour",
        "x": numbers(view.x * 1e3),
        "y": numbers(view.y * 1e3),
        "z": numbers(np.round(view.pressure / 1e5, 4)),
        "colorscale": "Viridis",
        "ncontours": 30,
        "line": {"width": 0},
        "colorbar": {"title": {"text": "Pressure (bar abs)", "side": "right"}, "thickness": 14},
        "hovertemplate": "(%{x:.1f}, %{y:.1f}) mm: %{z:.3f} bar abs<extra></extra>",
    }
    title = f"Pressure at {describe_point(view.diameter, view.supply, view.gap)}"
    return _plan(
        title,
        view,
        [field, *_features(view, "#FFFFFF")],
        shapes=[_surroundings(view)],
        showlegend=False,
    )


def _plan(title: str, view: PadView, traces: list[Trace], **layout: Any) -> Chart:
    corner = 1.04e3 * view.pad.shape.corner
    plain = {"showgrid": False, "zeroline": False, "constrain": "domain"}
    x = axis("x (mm)", False, range=[-corner.real, corner.real], **plain)
    y = axis("y (mm)", False, range=[-corner.imag, corner.imag], scaleanchor="x", **plain)
    height = int(np.clip(130 + 450 * corner.imag / corner.real, 280, 480))
    return chart(title, x, y, traces, height=height, **layout)


def _features(view: PadView, recess_colour: str) -> list[Trace]:
    pad = view.pad
    grooves = [curve for groove in pad.grooves for curve in groove.path]
    return [
        _drawn(name, map(_places, curves), colour, width)
        for name, curves, colour, width in (
            ("edge", [*pad.shape.edges, *pad.rims(view.diameter)], BLACK, 1.2),
            ("groove", grooves, recess_colour, 1.5),
            ("pocket", pad.pocket_rims, recess_colour, 1.0),
        )
        if len(curves)
    ]


def _places(curve: Curve) -> Array:
    return sample(curve, 96 if isinstance(curve, Circle) else 1)


def _drawn(name: str, strokes: Iterable[Array], colour: str, width: float) -> Trace:
    pen_up = complex(np.nan, np.nan)
    places = np.round(np.concatenate([np.append(stroke * 1e3, pen_up) for stroke in strokes]), 3)
    style = {"color": colour, "width": width, "simplify": False}
    return line(name, places.real, places.imag, colour, hoverinfo="skip") | {"line": style}


def _surroundings(view: PadView) -> dict[str, Any]:
    """White over all that is not pad, as the field's grid is rectangular."""
    shape = view.pad.shape
    loops = [
        1.02 * shape.corner.real * np.array([1, -1, -1, 1])
        + 1.02j * shape.corner.imag * np.array([1, 1, -1, -1])
    ]
    loops += [_places(edge) for edge in shape.edges if isinstance(edge, Circle)]
    loops += [np.array([edge.at(0.0) for edge in shape.edges if not isinstance(edge, Circle)])]
    path = "".join(
        "M" + "L".join(f"{z.real:.3f},{z.imag:.3f}" for z in 1e3 * loop) + "Z"
        for loop in loops
        if len(loop)
    )
    return {
        "type": "path",
        "path": path,
        "fillcolor": "#FFFFFF",
        "fillrule": "evenodd",
        "line": {"width": 0},
    }
