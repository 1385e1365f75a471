"""The pad, its mesh and its pressure field, in the coordinates of its study."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Arc, Curve, Segment, along, sample
from aeropad.physics.pad import Pad
from aeropad.physics.points import describe_point
from aeropad.physics.shapes.contour import Contour
from aeropad.results.report.charts import (
    BLACK,
    BLUE,
    GREEN,
    ORANGE,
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

WHITE = "#FFFFFF"


@dataclass(frozen=True)
class MeshView:
    pad: Pad
    diameter: float
    mesh_edges: Array
    mesh_note: str


def mesh_chart(view: MeshView | PadView) -> Chart:
    pad, diameter = view.pad, view.diameter
    mesh = _drawn("mesh", view.mesh_edges + pad.origin, "#4F8DB8", 0.5)
    traces = [mesh, *_features(pad, diameter, VERMILION), *_holes(pad, diameter)]
    return _plan("Pad and mesh", pad, traces, showlegend=True)


def layout_chart(pad: Pad, diameter: float) -> Chart:
    """The face as it is machined, with each kind of region in its own tint."""
    fills = [(Contour.of(pad.shape), "#E9EDF1")]
    fills += [(recess.shape, f"{ORANGE}55") for recess in pad.recesses]
    fills += [(o.shape, WHITE if o.pressure is None else f"{GREEN}55") for o in pad.openings]
    shapes = [_filled(_loops(pad, region), colour) | {"layer": "below"} for region, colour in fills]
    traces = [*_features(pad, diameter, VERMILION), *_holes(pad, diameter)]
    return _plan("The pad's face", pad, traces, shapes=shapes, showlegend=True)


def pressure_chart(view: PadView) -> Chart:
    pad = view.pad
    field = {
        "type": "contour",
        "x": numbers((view.x + pad.origin.real) * 1e3),
        "y": numbers((view.y + pad.origin.imag) * 1e3),
        "z": numbers(np.round(view.pressure / 1e5, 4)),
        "colorscale": "Viridis",
        "ncontours": 30,
        "line": {"width": 0},
        "colorbar": {"title": {"text": "Pressure (bar abs)", "side": "right"}, "thickness": 14},
        "hovertemplate": "(%{x:.1f}, %{y:.1f}) mm: %{z:.3f} bar abs<extra></extra>",
    }
    # White over all that is not pad, as the field's grid is rectangular.
    corner = 1.2 * pad.shape.corner
    box = pad.origin + np.array([corner, -corner.conjugate(), -corner, corner.conjugate()])
    return _plan(
        f"Pressure at {describe_point(view.diameter, view.supply, view.gap)}",
        pad,
        [field, *_features(pad, view.diameter, WHITE)],
        shapes=[_filled([box, *_loops(pad, Contour.of(pad.shape))], WHITE)],
        showlegend=False,
    )


def _plan(title: str, pad: Pad, traces: list[Trace], **layout: Any) -> Chart:
    rim = 1e3 * (along(pad.shape.edges, 360) + pad.origin)
    plain = {"showgrid": False, "zeroline": False, "constrain": "domain"}
    x, y = ([p.min() - 0.02 * np.ptp(p), p.max() + 0.02 * np.ptp(p)] for p in (rim.real, rim.imag))
    height = int(np.clip(130 + 450 * np.ptp(y) / np.ptp(x), 280, 480))
    return chart(
        title,
        axis("x (mm)", False, range=numbers(x), **plain),
        axis("y (mm)", False, range=numbers(y), scaleanchor="x", **plain),
        traces,
        height=height,
        **layout,
    )


def _features(pad: Pad, diameter: float, recess_colour: str) -> list[Trace]:
    grooves = [curve for groove in pad.line_grooves for curve in groove.path]
    grooves += [wall for groove in pad.wide_grooves for wall in groove.walls]
    recesses = [edge for recess in pad.recesses for edge in recess.shape.edges]
    openings = [edge for opening in pad.openings for edge in opening.shape.edges]
    return [
        _drawn(name, (_places(curve) + pad.origin for curve in curves), colour, width)
        for name, curves, colour, width in (
            ("edge", [*pad.shape.edges, *pad.rims(diameter)], BLACK, 1.2),
            ("groove", grooves, recess_colour, 1.5),
            ("pocket", pad.pocket_rims, recess_colour, 1.0),
            ("recess", recesses, recess_colour, 1.0),
            ("opening", openings, WHITE if recess_colour == WHITE else GREEN, 1.5),
        )
        if len(curves)
    ]


def _holes(pad: Pad, diameter: float) -> list[Trace]:
    if not len(centres := (pad.centres + pad.origin) * 1e3):
        return []
    hover = {
        "customdata": numbers(pad.hole_diameters(diameter) * 1e3),
        "hovertemplate": "(%{x:.2f}, %{y:.2f}) mm: %{customdata} mm<extra></extra>",
    }
    return [dots("hole", centres.real, centres.imag, BLUE, "circle", 5, **hover)]


def _places(curve: Curve) -> Array:
    turns = abs(curve.sweep) / math.tau if isinstance(curve, Arc) else 1
    return sample(curve, 1 if isinstance(curve, Segment) else math.ceil(96 * turns) + 2)


def _drawn(name: str, strokes: Iterable[Array], colour: str, width: float) -> Trace:
    pen_up = complex(np.nan, np.nan)
    places = np.round(np.concatenate([np.append(stroke * 1e3, pen_up) for stroke in strokes]), 3)
    style = {"color": colour, "width": width, "simplify": False}
    return line(name, places.real, places.imag, colour, hoverinfo="skip") | {"line": style}


def _loops(pad: Pad, region: Contour) -> list[Array]:
    return [np.concatenate([*map(_places, loop)]) + pad.origin for loop in region.loops]


def _filled(loops: list[Array], colour: str) -> dict[str, Any]:
    path = "".join(
        "M" + "L".join(f"{z.real:.3f},{z.imag:.3f}" for z in 1e3 * loop) + "Z" for loop in loops
    )
    style = {"fillcolor": colour, "fillrule": "evenodd", "line": {"width": 0}}
    return {"type": "path", "path": path} | style
