"""The page of `drive law`."""

import pandas as pd

from aeropad.components.drive.equations.laws import NAMES, Law, motion_law
from aeropad.components.drive.pages.plots import Summary, plot
from aeropad.results.report.page import Page, Section, Table


def _peaks(law: Law) -> dict[str, str]:
    peaks = {"cv": f"{law.cv:.4f}", "ca": f"{law.ca:.4f}", "ck": f"{law.ck:.4f}"}
    return peaks | {"cj": "infinite" if law.has_jumps else f"{law.cj:.2f}"}


def law_page(law: Law, summary: Summary, table: pd.DataFrame) -> Page:
    facts = _peaks(law)
    if summary["peak_velocity_m_s"]:
        facts["Peak velocity"] = f"{summary['peak_velocity_m_s']:.4g} m/s"
        facts["Peak acceleration"] = f"{summary['peak_acceleration_m_s2']:.4g} m/s²"
    jumps = "jumps, which excites vibration" if law.has_jumps else "has no jump"
    charts = [
        plot(table, ("time", "Time over duration (–)"), name.title(), f"{name.title()} (–)", name)
        for name in table.columns[1:]
    ]
    laws = [law, *(other for name in NAMES if (other := motion_law(name)) != law)]
    rows = [[each.describe(), *_peaks(each).values()] for each in laws]
    scaling = (
        "A move of length h in a time T peaks at a velocity of cv h/T, an acceleration of ca h/T² "
        "and a jerk of cj h/T³. A mass m takes a power of up to ck m h²/T³."
    )
    sections = [
        Section("A move of 1 in a time of 1", charts=charts),
        Section("Beside the other laws", [scaling], [Table(["Law", *_peaks(law)], rows, (0,), 0)]),
    ]
    return Page("drive law", f"The acceleration of {law.describe()} {jumps}.", facts, sections)
