"""Stiffness and damping against frequency, and motions in time."""

import pandas as pd

from aeropad.results.report.charts import (
    BLACK,
    BLUE,
    GAP_AXIS,
    STIFFNESS_AXIS,
    VERMILION,
    Chart,
    Trace,
    axis,
    chart,
    dots,
    line,
)
from aeropad.results.report.page import Section

FREQUENCY_AXIS = axis("Frequency (Hz)", log=True, dtick=1)
COLOURS = {"state-space": BLUE, "linear": BLUE, "single-volume": VERMILION, "nonlinear": VERMILION}


def response_charts(table: pd.DataFrame, dotted: str) -> list[Chart]:
    """`dotted` is the model that is drawn as points."""

    def traces(column: str) -> list[Trace]:
        return [
            dots(name.replace("fem", "FEM"), rows["frequency_Hz"], rows[column], BLACK, zorder=1)
            if name == dotted
            else line(name, rows["frequency_Hz"], rows[column], COLOURS[name])
            for name, rows in table.groupby("model", sort=False)
        ]

    damping = table["damping_N_s_per_m"]
    is_wide = bool((damping > 0).all() and damping.max() > 30 * damping.min())
    y = axis("Damping (N s/m)", log=True, dtick=1) if is_wide else axis("Damping (N s/m)")
    return [
        chart(
            "Stiffness",
            FREQUENCY_AXIS,
            STIFFNESS_AXIS,
            traces("stiffness_N_per_um"),
            showlegend=True,
        ),
        chart("Damping", FREQUENCY_AXIS, y, traces("damping_N_s_per_m"), showlegend=True),
    ]


def time_section(
    model: str,
    step_size: float,
    step: pd.DataFrame,
    sine: pd.DataFrame | None,
    result: dict[str, float] | None,
) -> Section:
    text = f"The load steps by {step_size:.3g} N at time 0."
    if result:
        text += (
            f" Under a sine of {result['frequency_Hz']:g} Hz the {model} model has a stiffness of "
            f"{result['stiffness_N_per_um']:.4g} N/µm and a damping of "
            f"{result['damping_N_s_per_m']:.0f} N s/m."
        )
    charts = [_motion_chart("Response to a load step", step)]
    if sine is not None:
        charts.append(_motion_chart("Response to a sine, once periodic", sine))
    return Section("In time", [text], charts=charts)


def _motion_chart(title: str, table: pd.DataFrame) -> Chart:
    traces = [
        line(name, rows["time_s"] * 1e3, rows["gap_um"], COLOURS[name], width=1.5)
        for name, rows in table.groupby("model", sort=False)
    ]
    return chart(title, "Time (ms)", GAP_AXIS, traces, showlegend=True)
