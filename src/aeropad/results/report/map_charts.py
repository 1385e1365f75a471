"""Errors and choking over gap and supply, and the models' ranking."""

from itertools import cycle
from typing import Any

import pandas as pd

from aeropad.results.report.charts import (
    BLUE,
    DIVERGING,
    GAP_AXIS,
    PALETTE,
    SUPPLY_AXIS,
    VERMILION,
    Chart,
    Trace,
    axis,
    band,
    chart,
    dots,
    line,
    numbers,
)
from aeropad.results.report.view import RunView
from aeropad.results.summary import Summary


def ranking_chart(summary: Summary) -> Chart:
    traces = []
    names = list(summary["models"])
    for quantity, colour, symbol, shift in (
        ("load", BLUE, "circle", -0.12),
        ("flow", VERMILION, "diamond", 0.12),
    ):
        for points, label, fill in (("held_out", "held out", ""), ("grid", "grid", "-open")):
            errors = [summary["models"][name][points][quantity]["max_error"] for name in names]
            places = [number + shift for number in range(len(names))]
            sizes = [float("nan") if error is None else max(100 * error, 1e-4) for error in errors]
            traces.append(
                dots(
                    f"{quantity}, {label}",
                    sizes,
                    places,
                    colour,
                    symbol + fill,
                    9,
                    hoverinfo="x+name",
                )
            )
    y = axis(
        "",
        tickvals=list(range(len(names))),
        ticktext=names,
        range=[len(names) - 0.5, -0.5],
        zeroline=False,
    )
    x = axis("Worst error (%)", log=True)
    return chart("Worst errors", x, y, traces, height=150 + 24 * len(names))


def error_map(view: RunView, quantity: str) -> Chart:
    traces = []
    for number, frame in enumerate(view.errors.values()):
        for meta, rows in view.by_diameter(frame.dropna(subset=f"{quantity}_error")):
            if len(rows):
                errors = 100 * rows[f"{quantity}_error"]
                reach = float(errors.abs().max()) or 1.0
                trace = _coloured(view, rows, errors, (-reach, reach), DIVERGING, "%")
                traces.append(trace | {"meta": meta | {"model": number}})
    return _map(f"Error in {quantity}", view, traces)


def choking_map(view: RunView) -> Chart:
    rows = view.reference if view.solved is None else view.solved
    shades = [[0, "#EEF3F7"], [1, "#08519C"]]
    holes = len(view.pad.feed.centres)
    traces = [
        _heatmap(own, own["choked_holes"], (0, holes), shades, f"of {holes}") | {"meta": meta}
        for meta, own in view.by_diameter(rows)
    ]
    return _map("Choked holes", view, traces)


def damping_chart(view: RunView, verdicts: pd.DataFrame) -> Chart:
    traces = [
        line(
            f"{supply / 1e5:.4g} bar abs",
            rows["gap"] * 1e6,
            rows["damping_ratio"],
            colour,
            meta=meta,
        )
        for meta, own in view.by_diameter(verdicts)
        for (supply, rows), colour in zip(own.groupby("supply_pressure"), cycle(PALETTE))
    ]
    least = verdicts["damping_ratio"].min()
    shapes = [band(1.2 * least, 0.0, "hammer", VERMILION, across="y")] if least < 0 else []
    y = axis("Damping ratio (–)", rangemode="tozero")
    return chart("Damping ratio", GAP_AXIS, y, traces, shapes=shapes, height=340, showlegend=True)


def _map(title: str, view: RunView, traces: list[Trace]) -> Chart:
    y = axis(SUPPLY_AXIS, tickvals=numbers(view.supplies / 1e5), tickformat=".3~g")
    return chart(title, GAP_AXIS, y, traces, height=320, showlegend=False)


def _colour_bar(title: str) -> dict[str, Any]:
    return {"title": {"text": title}, "thickness": 12, "exponentformat": "none"}


def _coloured(
    view: RunView,
    rows: pd.DataFrame,
    values: pd.Series,
    limits: tuple[float, float],
    scale: Any,
    title: str,
) -> Trace:
    """Cells for a map's grid; dots for data, whose gaps are irregular."""
    if view.solved is None:
        return _heatmap(rows, values, limits, scale, title)
    trace = dots("", rows["gap"] * 1e6, rows["curve_supply"] / 1e5, "#8A939D", "circle", 11)
    trace["marker"] |= {"color": numbers(values), "cmin": limits[0], "cmax": limits[1]}
    trace["marker"] |= {"colorscale": scale, "colorbar": _colour_bar(title)}
    return trace | {"hovertemplate": "%{x} µm: %{marker.color:.3g}<extra></extra>"}


def _heatmap(
    rows: pd.DataFrame, values: pd.Series, limits: tuple[float, float], scale: Any, title: str
) -> Trace:
    cells = values.groupby([rows["curve_supply"], rows["gap"]]).first().unstack()
    return {
        "type": "heatmap",
        "x": numbers(cells.columns * 1e6),
        "y": numbers(cells.index / 1e5),
        "z": numbers(cells),
        "zmin": limits[0],
        "zmax": limits[1],
        "colorscale": scale,
        "colorbar": _colour_bar(title),
        "hovertemplate": "%{x} µm, %{y} bar abs: %{z:.3g}<extra></extra>",
    }
