"""The sections on the steady film: its pressure, and where the shaft settles."""

import numpy as np
import pandas as pd

from aeropad.components.journal.equations.bearing import RPM, Journal
from aeropad.components.journal.pages.coefficients import SPEED_AXIS
from aeropad.components.journal.tasks import Capacity, Picture
from aeropad.physics.arrays import Array
from aeropad.results.report.charts import (
    BLUE,
    FLOW_AXIS,
    GAP_AXIS,
    GREY,
    LOAD_AXIS,
    PALETTE,
    Chart,
    Trace,
    axis,
    chart,
    line,
    numbers,
)
from aeropad.results.report.page import Section, Table

ANGLE_AXIS = "Angle from +x (°)"


def shown_values(values: Array) -> Array:
    """As many as there are colours, evenly among them."""
    return values[np.unique(np.linspace(0, len(values) - 1, len(PALETTE) - 1).round().astype(int))]


def film_section(picture: Picture) -> Section:
    degrees, where = (
        np.degrees(picture.angles),
        f"{picture.speed / RPM:.6g} rpm and {picture.load:.4g} N",
    )
    field = {
        "type": "contour",
        "x": numbers(degrees),
        "y": numbers(picture.heights * 1e3),
        "z": numbers(np.round(picture.pressure / 1e5, 4)),
        "colorscale": "Viridis",
        "ncontours": 30,
        "line": {"width": 0},
        "colorbar": {"title": {"text": "Pressure (bar abs)", "side": "right"}, "thickness": 14},
        "hovertemplate": "%{x:.0f}°, %{y:.1f} mm: %{z:.3f} bar abs<extra></extra>",
    }
    angle, gap = axis(ANGLE_AXIS, dtick=90), [line("gap", degrees, picture.middle_gap * 1e6, BLUE)]
    charts = [
        chart(f"Pressure at {where}", angle, "z (mm)", [field], showlegend=False),
        chart(
            "Gap round the middle", angle, axis(GAP_AXIS, rangemode="tozero"), gap, showlegend=False
        ),
    ]
    return Section(
        "The film",
        ["The shaft turns toward greater angles. The load points to 270°."],
        charts=charts,
    )


def locus_section(
    journal: Journal, table: pd.DataFrame, capacities: dict[float, Capacity]
) -> Section:
    def by_speed(x: str, y: str) -> list[Trace]:
        rows = (
            table[table["speed_rpm"] == rpm] for rpm in shown_values(table["speed_rpm"].unique())
        )
        return [
            line(
                f"{own['speed_rpm'].iloc[0]:.6g} rpm", own[x], own[y], colour, mode="lines+markers"
            )
            for own, colour in zip(rows, PALETTE, strict=False)
        ]

    charts = [
        _locus(journal, by_speed("x_um", "y_um")),
        chart("Least film", LOAD_AXIS, GAP_AXIS, by_speed("force_y_N", "least_film_um")),
        chart("Friction", LOAD_AXIS, "Power (W)", by_speed("force_y_N", "friction_power_W")),
    ]
    if journal.feed:
        charts.append(chart("Air use", LOAD_AXIS, FLOW_AXIS, by_speed("force_y_N", "flow_l_min")))
    tables = []
    if capacities:
        rpm, loads = np.array(list(capacities)) / RPM, [own.load for own in capacities.values()]
        curve = line("capacity", rpm, loads, BLUE, mode="lines+markers")
        charts.append(chart("Load capacity", SPEED_AXIS, LOAD_AXIS, [curve], showlegend=False))
        rows = [
            [f"{s / RPM:.6g}", f"{own.load:.4g}", f"{own.least_film * 1e6:.3g}"]
            for s, own in capacities.items()
        ]
        tables.append(Table([SPEED_AXIS, "Load capacity (N)", "Least film (µm)"], rows, ()))
    return Section("Under load", tables=tables, charts=charts)


def _locus(journal: Journal, traces: list[Trace]) -> Chart:
    circle = 1e6 * journal.clearance * np.exp(1j * np.linspace(-np.pi, 0, 91))
    edge = line("clearance", circle.real, circle.imag, GREY, "dot", 1)
    return chart(
        "Locus of the shaft's centre", "x (µm)", axis("y (µm)", scaleanchor="x"), [edge, *traces]
    )
