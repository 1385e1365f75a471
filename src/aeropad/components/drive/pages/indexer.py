"""The page of `drive indexer`."""

from functools import partial

import pandas as pd

from aeropad.components.drive.pages.plots import Summary, facts_of, plot
from aeropad.results.report.page import Page, Section

FACTS = {
    "Motor speed": "{mean_motor_speed_rpm:.5g} rpm",
    "Speed fluctuation": "{speed_fluctuation:.3%}",
    "Peak table torque": "{peak_table_torque_Nm:.4g} N·m",
    "Peak indexer input torque": "{peak_input_torque_Nm:.4g} N·m",
    "Peak motor torque": "{peak_motor_torque_Nm:.4g} N·m",
    "Peak motor power": "{peak_motor_power_W:.5g} W",
    "Inertial power at constant speed": "{sizing_power_W:.5g} W",
    "Time to 95 % of the speed": "{start_time_s:.3g} s",
    "Motor's peaks with the start": "{start_motor_torque_Nm:.4g} N·m, {start_motor_power_W:.0f} W",
}
TIME = ("time_s", "Time (s)")


def indexer_page(summary: Summary, table: pd.DataFrame) -> Page:
    verdict = (
        "The table indexes every {cycle_time_s:.4g} s, and takes up to {peak_table_power_W:.5g} W."
    ).format_map(summary)
    if summary["least_input_torque_Nm"] < -1e-6 * summary["peak_input_torque_Nm"]:
        verdict += " The torque reverses as it brakes, so any backlash will knock."
    last = table[table["time_s"] >= table["time_s"].iloc[-1] - summary["cycle_time_s"] - 1e-9]
    whole, turn = partial(plot, table, TIME), partial(plot, last, TIME)
    torques = {"table_torque_Nm": "table", "input_torque_Nm": "indexer input"}
    start = [
        whole("Motor speed", "Speed (rpm)", "motor_speed_rpm"),
        whole("Motor torque", "Torque (N·m)", "motor_torque_Nm"),
    ]
    running = [
        turn("Table angle", "Angle (°)", "table_angle_deg"),
        turn("Motor speed in one turn", "Speed (rpm)", "motor_speed_rpm"),
        turn("Torques", "Torque (N·m)", torques),
        turn("Power", "Power (W)", {"table_power_W": "table", "motor_power_W": "motor"}),
    ]
    rigid = "All the parts are rigid, and the gears have no losses."
    sections = [
        Section("The last turn", [rigid], charts=running),
        Section("From the start", charts=start),
    ]
    return Page("drive indexer", verdict, facts_of(summary, FACTS), sections, summary["warnings"])
