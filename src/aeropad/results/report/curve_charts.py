"""Load, flow and stiffness against the gap, for the reference and every model."""

from typing import Any

from aeropad.physics.restrictors import MEASURED_UP_TO_GAP
from aeropad.results.report import charts
from aeropad.results.report.charts import (
    BLACK,
    GAP_AXIS,
    Chart,
    Trace,
    axis,
    band,
    chart,
    dots,
    line,
)
from aeropad.results.report.view import RunView
from aeropad.tables import maps

_COLOURS = {
    "network": charts.BLUE,
    "single": charts.GREEN,
    "gaussian": charts.VERMILION,
    "exponential": charts.PURPLE,
}
_DASHES = {"load": "dash", "flow": "dot", "node": "solid", "": "solid"}


def model_style(name: str) -> tuple[str, str, float]:
    """A colour for the family, and a thin broken line for a model with one law."""
    family, _, variant = name.partition("-")
    dash = _DASHES[variant]
    return _COLOURS[family], dash, 2.0 if dash == "solid" else 1.1


def unmeasured_gaps(view: RunView) -> list[dict[str, Any]]:
    """Shades the gaps beyond those at which the discharge coefficients were measured."""
    low, high = view.reference["gap"].agg(["min", "max"]) * 1e6
    measured = (MEASURED_UP_TO_GAP - view.pad.gap_offset) * 1e6
    if not view.pad.feed.centres or high <= measured:
        return []
    return [band(max(low, measured), high, "c<sub>d</sub> extrapolated")]


def curve_chart(view: RunView, quantity: str) -> Chart:
    """`quantity` is a key of `maps.columns`."""
    column = maps.columns(view.gas)[quantity]
    source = "mass_flow" if quantity == "flow" else quantity
    traces: list[Trace] = []
    for meta, rows in view.by_curve(view.reference):
        if source in rows and rows[source].notna().any():
            traces.append(
                dots(
                    view.reference_name,
                    rows["gap"] * 1e6,
                    rows[source] / column.si_value,
                    BLACK,
                    meta=meta,
                    zorder=1,
                )
            )
    curves = {} if view.solved is None else {"FEM": (view.solved, (BLACK, "dashdot", 1.5))}
    curves |= {name: (frame, model_style(name)) for name, frame in view.predictions.items()}
    # The best model is drawn last, on top, and named first.
    for rank, (name, (frame, style)) in reversed(list(enumerate(curves.items(), 1001))):
        if source in frame:
            traces += [
                line(
                    name,
                    rows["gap"] * 1e6,
                    rows[source] / column.si_value,
                    *style,
                    meta=meta,
                    legendrank=rank,
                )
                for meta, rows in view.by_curve(frame)
            ]
    title = f"{column.label} ({column.unit})"
    return chart(
        column.label,
        GAP_AXIS,
        title,
        traces,
        shapes=unmeasured_gaps(view),
        height=440,
        showlegend=True,
    )


def load_error_chart(view: RunView) -> Chart:
    """The curves lie too close together to show the better models' errors."""
    traces = [
        line(
            name,
            rows["gap"] * 1e6,
            100 * rows["load_error"].abs().clip(lower=1e-6),
            *model_style(name),
            meta=meta,
        )
        for name, frame in view.errors.items()
        for meta, rows in view.by_curve(frame.dropna(subset="load_error").sort_values("gap"))
    ]
    y = axis("Size of the error (%)", log=True)
    return chart("Error in load", GAP_AXIS, y, traces, shapes=unmeasured_gaps(view), height=440)
