"""transient.csv, and the page of `aeropad simulate`."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from aeropad.physics.gas import Gas
from aeropad.results.report.charts import (
    BLUE,
    FLOW_AXIS,
    GAP_AXIS,
    SUPPLY_AXIS,
    VERMILION,
    Chart,
    chart,
    line,
)
from aeropad.results.report.page import Page, Section

MOST_DRAWN = 4000
# For each chart: its title, its axis, and the name and column of each curve.
CHARTS = (
    ("Gap", GAP_AXIS, {"gap": "gap_um"}),
    ("Force", "Force (N)", {"film": "film_force_N", "load": "load_N"}),
    ("Flow from the supply", FLOW_AXIS, {"flow": "flow_l_min"}),
    ("Supply", SUPPLY_AXIS, {"supply": "supply_pressure_bar_abs"}),
    ("Tilt", "Tilt (µrad)", {"about x": "tilt_x_urad", "about y": "tilt_y_urad"}),
    ("Moment", "Moment (N m)", {"about x": "moment_x_N_m", "about y": "moment_y_N_m"}),
)


def transient_table(frame: pd.DataFrame, gas: Gas) -> pd.DataFrame:
    columns = {
        "time_s": ("time", 1.0),
        "gap_um": ("gap", 1e6),
        "film_force_N": ("force", 1.0),
        "flow_l_min": ("mass_flow", 1 / gas.litres_per_minute),
        "moment_x_N_m": ("moment_x", 1.0),
        "moment_y_N_m": ("moment_y", 1.0),
        "supply_pressure_bar_abs": ("supply_pressure", 1e-5),
        "load_N": ("load", 1.0),
        "tilt_x_urad": ("tilt_x", 1e6),
        "tilt_y_urad": ("tilt_y", 1e6),
    }
    return pd.DataFrame(
        {
            header: frame[name] * factor
            for header, (name, factor) in columns.items()
            if name in frame
        }
    )


def transient_page(
    table: pd.DataFrame, model: str, ending: str, gas: Gas, cautions: Sequence[str]
) -> Page:
    def span(column: str, unit: str) -> str:
        return f"{table[column].min():.4g} to {table[column].max():.4g} {unit}"

    duration = np.ptp(table["time_s"]) * 1e3
    by = "The finite elements" if model == "fem" else "The dynamic network"
    end = "to the end of the input" if ending == "completed" else f"and ended in {ending}"
    text = f"Litres are {gas.litres}; a negative flow goes back to the supply."
    return Page(
        kind="simulation",
        verdict=f"{by} ran for {duration:.6g} ms, {end}.",
        facts={
            "Gap": span("gap_um", "µm"),
            "Film force": span("film_force_N", "N"),
            "Flow": span("flow_l_min", "l/min"),
        },
        cautions=cautions,
        sections=[Section("In time", [text], charts=_charts(table))],
    )


def _charts(table: pd.DataFrame) -> list[Chart]:
    charts = []
    for title, y, curves in CHARTS:
        shown = [
            (name, _outline(table[column])) for name, column in curves.items() if column in table
        ]
        traces = [
            line(name, table["time_s"][values.index] * 1e3, values.round(9), colour)
            for (name, values), colour in zip(shown, (BLUE, VERMILION), strict=False)
        ]
        charts += [chart(title, "Time (ms)", y, traces, height=320)] if traces else []
    return charts


def _outline(values: pd.Series) -> pd.Series:
    """A long run is drawn by the extremes of short stretches, so that no peak is lost."""
    stretches = values.groupby(np.arange(len(values)) * (MOST_DRAWN // 2) // len(values))
    return values[np.union1d(stretches.idxmin(), stretches.idxmax())]
