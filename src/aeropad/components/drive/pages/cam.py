"""The page of `drive cam`."""

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd

from aeropad.components.drive.pages.plots import Summary, drawing, facts_of, plot
from aeropad.results.report.charts import BLUE, GREY, VERMILION, line
from aeropad.results.report.page import Page, Section

FACTS = {
    "Law": "{law}",
    "Speed": "{speed_rpm:.4g} rpm",
    "Largest pressure angle": "{max_pressure_angle_deg:.1f}°",
    "Least curvature radius": "{least_curvature_radius_mm:.1f} mm",
    "Least concave radius": "{least_concave_radius_mm:.1f} mm",
    "Least pitch radius": "{least_pitch_radius_mm:.2f} mm, by {sized_by}",
    "Least base radius": "{least_base_radius_mm:.2f} mm",
    "Follower's frequency": "{natural_frequency_Hz:.4g} Hz",
    "Residual vibration": "{residual_vibration_um:.3g} µm",
    "Contact force": "{least_contact_force_N:.4g} to {peak_contact_force_N:.4g} N",
    "Leaves the cam at": "{separation_speed_rpm:.4g} rpm",
    "If rigid and undamped, at": "{rigid_separation_speed_rpm:.4g} rpm",
}
RIG_FACTS = {
    "Measured speed": "{mean_speed_rpm:.4g} rpm, s.d. {speed_deviation_rpm:.2g} rpm",
    "Measured lift": "{lift_mm:.4g} mm",
    "Largest deviation": "{max_deviation_um:.1f} µm at {max_deviation_at_deg:.0f}°",
    "RMS deviation": "{rms_deviation_um:.1f} µm",
}
ANGLE = ("angle_deg", "Cam angle (°)")


def cam_page(
    summary: Summary, table: pd.DataFrame, parts: Mapping[str, pd.DataFrame], roller: float
) -> Page:
    verdict = (
        "The cam undercuts, and cannot give this motion."
        if summary["undercut"]
        else "The cam does not undercut; cam.dxf holds its profile."
    )
    facts = facts_of(summary, FACTS) | facts_of(summary.get("rig", {}), RIG_FACTS)
    sections = [_profile(table, roller)]
    if "follower" in parts:
        sections.append(_follower(parts["follower"]))
    if "rig" in parts:
        sections.insert(0, _rig(summary["rig"], parts["rig"]))
    return Page("drive cam", verdict, facts, sections, summary["warnings"])


def _profile(table: pd.DataFrame, roller: float) -> Section:
    rim = table["pitch_x_mm"][0] + roller * 1e3 * np.exp(1j * np.linspace(0, 2 * np.pi, 73))
    traces = [
        line("profile", table["profile_x_mm"], table["profile_y_mm"], BLUE),
        line("pitch curve", table["pitch_x_mm"], table["pitch_y_mm"], GREY, "dot", 1),
        line("roller", rim.real, rim.imag, VERMILION),
    ]
    over_turn = partial(plot, table, ANGLE)
    curvature = table.assign(own=table["pitch_curvature_per_m"] * roller)
    charts = [
        drawing("The cam, which turns clockwise", traces),
        over_turn("Lift", "Lift (mm)", "lift_mm"),
        over_turn("Velocity", "Velocity (m/s)", "velocity_m_s"),
        over_turn("Acceleration", "Acceleration (m/s²)", "acceleration_m_s2"),
        over_turn("Pressure angle", "Pressure angle (°)", "pressure_angle_deg"),
        plot(curvature, ANGLE, "Undercut begins at 1", "Roller over curvature radius (–)", "own"),
    ]
    return Section("Profile", charts=charts)


def _follower(table: pd.DataFrame) -> Section:
    over_turn = partial(plot, table, ANGLE)
    charts = [
        over_turn("Contact force", "Force (N)", "contact_force_N"),
        over_turn("Torque on the cam", "Torque (N·m)", "cam_torque_Nm"),
    ]
    if table["error_um"].any():
        charts.insert(0, over_turn("Error against a slow cam", "Error (µm)", "error_um"))
    limits = "Forces are along the follower, with no dry friction. The cam's speed is constant."
    return Section("Follower", [limits], charts=charts, columns=len(charts))


def _rig(summary: Summary, table: pd.DataFrame) -> Section:
    method = (
        "Means over {turns:.1f} turns, degree by degree; single samples scatter about them by "
        "{scatter_um:.2g} µm. The rise begins {phase_deg:.2f}° after the encoder's zero. The "
        "probe's zero is set so that the median deviation is none."
    ).format_map(summary)
    lifts = {"measured_mm": "measured", "design_mm": "design"}
    charts = [
        plot(table, ANGLE, "Measured lift", "Lift (mm)", lifts),
        plot(table, ANGLE, "Measured less design", "Deviation (µm)", "deviation_um"),
    ]
    return Section("The rig's log", [method], charts=charts)
