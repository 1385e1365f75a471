"""The carriage and its pads in three dimensions, at rest and in each mode."""

from itertools import product

import numpy as np

from aeropad.components.stage.equations.carriage import Carriage
from aeropad.components.stage.equations.linear import Mode
from aeropad.physics.arrays import Array
from aeropad.results.report import charts
from aeropad.results.report.charts import BLACK, BLUE, GREEN, GREY, VERMILION, Chart, Trace, numbers

# A mode is drawn with its farthest corner moved by this share of the carriage's reach.
SWING = 0.15
BREAK = np.full((1, 3), np.nan)
# A walk along all twelve edges of a box, whose corners count in binary.
BOX_WALK = [0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4]


def layout_picture(carriage: Carriage) -> Chart:
    supports, size = carriage.supports, 0.2 * carriage.reach
    pushes = [np.array([own.place, own.place + size * own.axes[2]]) for own in supports]
    loads = [
        np.array([own.place, own.place + 1.5 * size * own.force / length])
        for own in carriage.forces
        if (length := np.linalg.norm(own.force))
    ]
    springs = [np.array([own.place, own.place + size * own.direction]) for own in carriage.springs]
    labels = [str(number) for number in range(1, len(supports) + 1)]
    traces = [
        _lines("Carriage", [_box(carriage)], GREY, 2),
        _lines("Pads, and the way they push", _outlines(carriage) + pushes, BLUE, 5),
        _lines("Weight and forces", loads, VERMILION, 5),
        _lines("Springs", springs, GREEN, 5),
        _trace("Pad numbers", np.array([own[1] for own in pushes]), "text")
        | {"text": labels, "showlegend": False},
        _point("Centre of mass", carriage.body.centre, BLACK, "circle"),
        _point("Tool point", carriage.tool, charts.PURPLE, "diamond"),
    ]
    if carriage.drive_place is not None:
        traces.append(_point("Drive", carriage.drive_place, GREEN, "square"))
    return _scene("The carriage and its pads", [trace for trace in traces if trace["x"]])


def mode_picture(carriage: Carriage, modes: list[Mode]) -> Chart:
    """The traces of mode n have n under "mode" in their `meta`."""
    box, pads = _box(carriage), _outlines(carriage)
    traces = [_lines("At rest", [box, *pads], "#B8BFC7", 2)]
    for number, mode in enumerate(modes):
        farthest = np.linalg.norm(_shifts(box, mode.shape.real), axis=1).max()
        motion = mode.shape.real * SWING * carriage.reach / farthest
        for name, parts, colour in (("Carriage", [box], VERMILION), ("Pads", pads, BLUE)):
            moved = [part + _shifts(part, motion) for part in parts]
            traces.append(_lines(name, moved, colour, 4) | {"meta": {"mode": number}})
    return _scene("Mode shape, magnified", traces)


def _shifts(places: Array, motion: Array) -> Array:
    return motion[:3] + np.cross(motion[3:], places)


def _outlines(carriage: Carriage) -> list[Array]:
    return [own.in_space(own.film.face.outline) for own in carriage.supports]


def _box(carriage: Carriage) -> Array:
    """The least one, along the axes, round the pads and the centre of mass."""
    places = np.vstack([*_outlines(carriage), carriage.body.centre])
    ends = zip(np.nanmin(places, axis=0), np.nanmax(places, axis=0), strict=True)
    return np.array([*product(*ends)])[BOX_WALK]


def _trace(name: str, places: Array, mode: str) -> Trace:
    columns = dict(zip("xyz", numbers(places.T * 1e3), strict=True))
    return {"type": "scatter3d", "name": name, "mode": mode, "hoverinfo": "name"} | columns


def _lines(name: str, parts: list[Array], colour: str, width: float) -> Trace:
    places = np.vstack([np.zeros((0, 3)), *(np.vstack([part, BREAK]) for part in parts)])
    return _trace(name, places, "lines") | {"line": {"color": colour, "width": width}}


def _point(name: str, place: Array, colour: str, symbol: str) -> Trace:
    marker = {"color": colour, "symbol": symbol, "size": 5}
    return _trace(name, place[None], "markers") | {"marker": marker}


def _scene(title: str, traces: list[Trace]) -> Chart:
    scene = {f"{axis}axis": {"title": {"text": f"{axis} (mm)"}, "nticks": 5} for axis in "xyz"}
    view = {"aspectmode": "data", "camera": {"eye": {"x": 1.3, "y": -1.8, "z": 1.1}}}
    hidden = charts.axis("", visible=False)
    margin = {"l": 0, "r": 0, "t": 40, "b": 30}
    return charts.chart(
        title, hidden, hidden, traces, scene=scene | view, height=520, margin=margin
    )
