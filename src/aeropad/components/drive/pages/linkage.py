"""The page of `drive linkage`."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd

from aeropad.components.drive.pages.plots import Summary, drawing, facts_of, plot
from aeropad.results.report.charts import BLUE, GREY, VERMILION, line
from aeropad.results.report.page import Page, Section

FACTS = {
    "Kind": "{kind}",
    "Mobility": "{mobility}",
    "Least transmission angle": "{least_transmission_angle_deg:.1f}°",
    "Motion ratio at rest": "{motion_ratio:.4f}",
    "Spring": "{spring_stiffness_N_per_mm:.4g} N/mm",
    "Spring force at rest": "{spring_force_at_rest_N:.0f} N",
    "Damper": "{damping_Ns_per_m:.0f} N·s/m",
    "Natural frequency": "{natural_frequency_Hz:.4g} Hz",
    "Damping ratio": "{damping_ratio:.3g}",
    "Overshoot after the step": "{step_overshoot:.1%}",
    "Transmissibility": "{transmissibility:.3g} at {sine_frequency_Hz:.4g} Hz",
}
CRANK = ("crank_angle_deg", "Crank angle (°)")


def linkage_page(
    summary: Summary, table: pd.DataFrame, joints: Sequence[complex], more: Sequence[Section]
) -> Page:
    """`joints` are the crank's pivot and pin, the point, and the rocker's pin and pivot."""
    error = summary["straightness_error_um"]
    width = f"{error:.3g} µm" if error < 999 else f"{error / 1e3:.4g} mm"
    verdict = f"The point travels {summary['travel_mm']:.4g} mm, straight to within {width}."
    bars, arm = np.array(joints)[[0, 1, 3, 4]] * 1e3, np.array(joints[1:4]) * 1e3
    traces = [
        line("crank, coupler, rocker", bars.real, bars.imag, BLUE, width=3, mode="lines+markers"),
        line("arm to the point", arm.real, arm.imag, GREY, "dot"),
        line("path", table["x_mm"], table["y_mm"], VERMILION),
    ]
    along = ("along_mm", "Along the best line (mm)")
    charts = [
        drawing("The linkage in the middle of its sweep", traces),
        plot(table, along, "Deviation from a straight line", "Deviation (µm)", "deviation_um"),
        plot(table, CRANK, "Rocker speed over crank speed", "Ratio (–)", "rocker_ratio"),
        plot(table, CRANK, "Transmission angle", "Angle (°)", "transmission_angle_deg"),
    ]
    meaning = "The straightness error is the width of the narrowest band that holds the path."
    sections = [Section("Path", [meaning], charts=charts), *more]
    return Page("drive linkage", verdict, facts_of(summary, FACTS), sections, summary["warnings"])


def suspension_section(table: pd.DataFrame, runs: Mapping[str, pd.DataFrame]) -> Section:
    by_height = partial(plot, table, ("y_mm", "Height of the point (mm)"))
    heights = {"height_mm": "mass", "ground_mm": "ground"}
    charts = [
        by_height("Shock compression from rest", "Compression (mm)", "shock_compression_mm"),
        by_height("Motion ratio", "Shock travel over the point's (–)", "motion_ratio"),
        *(
            plot(run, ("time_s", "Time (s)"), f"Response to a {name}", "Height (mm)", heights)
            for name, run in runs.items()
        ),
    ]
    return Section("Suspension", ["The links have no mass, and the tyre is rigid."], charts=charts)
