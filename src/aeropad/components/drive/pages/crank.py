"""The page of `drive crank`."""

from functools import partial

import pandas as pd

from aeropad.components.drive.pages.plots import Summary, facts_of, plot
from aeropad.results.report.page import Page, Section


def crank_page(summary: Summary, table: pd.DataFrame) -> Page:
    verdict = (
        "The slider advances by {stroke_mm:.4g} mm in {advance_time_s:.4g} s, and returns in "
        "{return_time_s:.4g} s."
    ).format_map(summary)
    facts = {
        "Advance angle": "{advance_angle_deg:.2f}°",
        "Dead centres": "{outer_dead_centre_deg:.2f}° and {inner_dead_centre_deg:.2f}°",
        "Advance over return time": "{time_ratio:.4f}",
        "Peak velocity": "{peak_velocity_m_s:.4g} m/s",
        "Peak acceleration": "{peak_acceleration_m_s2:.4g} m/s²",
        "Largest rod angle": "{max_rod_angle_deg:.1f}°",
    }
    over_turn = partial(plot, table, ("angle_deg", "Crank angle (°)"))
    charts = [
        over_turn("Travel from the outer dead centre", "Travel (mm)", "travel_mm"),
        over_turn("Velocity", "Velocity (m/s)", "velocity_m_s"),
        over_turn("Acceleration", "Acceleration (m/s²)", "acceleration_m_s2"),
        over_turn("Rod angle", "Rod angle (°)", "rod_angle_deg"),
    ]
    sections = [Section("One turn", charts=charts)]
    return Page("drive crank", verdict, facts_of(summary, facts), sections, summary["warnings"])
