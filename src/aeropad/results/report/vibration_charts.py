"""Stiffness and damping against frequency, and motions in time."""

from typing import Any

import numpy as np
import pandas as pd

from aeropad.results.report.charts import (
    BLACK,
    BLUE,
    GAP_AXIS,
    GREEN,
    STIFFNESS_AXIS,
    VERMILION,
    Chart,
    Trace,
    axis,
    chart,
    dots,
    line,
    numbers,
)
from aeropad.results.report.page import Section

FREQUENCY_AXIS = axis("Frequency (Hz)", log=True)
COLOURS = {
    "dynamic-network": GREEN,
    "state-space": BLUE,
    "linear": BLUE,
    "single-volume": VERMILION,
    "nonlinear": VERMILION,
}


def response_charts(table: pd.DataFrame, dotted: str) -> list[Chart]:
    """`dotted` is the model that is drawn as points."""

    def traces(values: pd.Series, heights: pd.Series) -> list[Trace]:
        found = []
        for name, rows in table.groupby("model", sort=False):
            x, y = rows["frequency_Hz"], heights[table["model"] == name]
            trace = (
                dots(name.replace("fem", "FEM"), x, y, BLACK, zorder=1)
                if name == dotted
                else line(name, x, y, COLOURS[name])
            )
            hover = {
                "customdata": numbers(values[table["model"] == name]),
                "hovertemplate": "%{x:.4g} Hz: %{customdata:.5g}",
            }
            found.append(trace | hover)
        return found

    stiffness, damping = table["stiffness_N_per_um"], table["damping_N_s_per_m"]
    heights, damping_axis = _damping_scale(damping)
    return [
        chart(
            "Stiffness",
            FREQUENCY_AXIS,
            STIFFNESS_AXIS,
            traces(stiffness, stiffness),
            showlegend=True,
        ),
        chart("Damping", FREQUENCY_AXIS, damping_axis, traces(damping, heights), showlegend=True),
    ]


def _damping_scale(damping: pd.Series) -> tuple[pd.Series, dict[str, Any]]:
    """Damping spans decades and may change sign, so it can need a scale of signed decades."""
    title, sizes = "Damping (N s/m)", damping.abs()
    if (damping > 0).all() and sizes.max() > 30 * sizes.min():
        return damping, axis(title, log=True)
    if sizes.max() < 300 * sizes.quantile(0.3):
        return damping, axis(title)
    first = int(np.log10(sizes.quantile(0.3))) - 1
    powers = range(first + 1, int(np.log10(sizes.max())) + 2)
    ticks = {0.0: "0"} | {
        sign * 10.0**power: f"{mark}10<sup>{power}</sup>"
        for power in powers
        for sign, mark in ((1, ""), (-1, "−"))
    }
    places = numbers(np.arcsinh(np.array(list(ticks)) / 10.0**first))
    return np.arcsinh(damping / 10.0**first), axis(
        title, tickvals=places, ticktext=list(ticks.values())
    )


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
