"""The page of `stage move`."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd

from aeropad.components.stage.equations.body import direction_name
from aeropad.components.stage.equations.course import Course
from aeropad.components.stage.pages.analysis import LIMITS, Summary
from aeropad.results.report.charts import GAP_AXIS, LOAD_AXIS, PALETTE, Chart, chart, line
from aeropad.results.report.page import Page, Section

MOST_POINTS = 3000
SHIFTS = {f"error_{name}_um": name for name in "xyz"}
TURNS = {f"error_r{name}_urad": f"about {name}" for name in "xyz"}


def move_page(
    summary: Summary, table: pd.DataFrame, straightness: pd.DataFrame | None, course: Course
) -> Page:
    count, time = len(summary["pads"]), (table["time_s"] * 1e3, "Time (ms)")
    errors = [
        _plot(table, time, "Error of the tool point", "Error (µm)", SHIFTS),
        _plot(table, time, "Rotation of the carriage", "Rotation (µrad)", TURNS),
    ]
    pads = [
        _plot(table, time, "Gaps", GAP_AXIS, _of_pads("gap_{}_um", count)),
        _plot(table, time, "Loads on the pads", LOAD_AXIS, _of_pads("load_{}_N", count)),
    ]
    counted = (
        f"The error is that of the {summary['tool']}, from its place of rest"
        f"{' carried along the commanded move' * bool(course.move)}."
    )
    sections = [Section("The tool point", [counted, LIMITS], charts=errors)]
    sections.append(Section("The pads", charts=pads))
    if course.move:
        drive = [
            _plot(table, time, "Commanded position", "Position (mm)", {"position_mm": "Position"}),
            _plot(table, time, "Force of the drive", "Force (N)", {"drive_force_N": "Force"}),
        ]
        sections.append(Section("The drive", [_how_driven(course)], charts=drive))
    if straightness is not None:
        sections.append(_guide(straightness, count))
    facts = _facts(summary, course)
    return Page("stage move", _verdict(summary), facts, sections, summary["cautions"])


def _of_pads(column: str, count: int) -> dict[str, str]:
    return {column.format(number): f"Pad {number}" for number in range(1, count + 1)}


def _plot(
    table: pd.DataFrame, x: tuple[pd.Series, str], title: str, y: str, columns: Mapping[str, str]
) -> Chart:
    traces = []
    for number, (column, colour) in enumerate(zip(columns, cycle(PALETTE))):
        rows, dash = _telling_rows(table[column]), ("solid", "dash", "dot")[number // 7 % 3]
        traces.append(line(columns[column], x[0][rows], table[column][rows].round(6), colour, dash))
    return chart(title, x[1], y, traces)


def _telling_rows(values: pd.Series) -> pd.Index:
    """Of a long run, the highest and the lowest of each stretch, so that no peak is lost."""
    if len(values) <= MOST_POINTS:
        return values.index
    stretches = values.groupby(np.arange(len(values)) * MOST_POINTS // (2 * len(values)))
    return pd.Index(np.union1d(stretches.idxmin(), stretches.idxmax()))


def _how_driven(course: Course) -> str:
    if not course.is_fed_forward:
        return "The far ends of the drive's springs follow the law, and pull the carriage."
    place = "the centre of mass" if course.carriage.drive_place is None else "its own place"
    return f"The drive pushes at {place}, with the force that keeps the centre of mass on the law."


def _guide(table: pd.DataFrame, count: int) -> Section:
    along = table["position_mm"], "Position (mm)"
    guides = _of_pads("guide_{}_um", count)
    charts = [
        _plot(table, along, "The guide under each pad", "Height (µm)", guides),
        _plot(table, along, "Error motion", "Error (µm)", SHIFTS),
        _plot(table, along, "Angular error motion", "Rotation (µrad)", TURNS),
    ]
    text = "In a slow move. Each film averages the guide under it, and the carriage its pads."
    return Section("Straightness", [text], charts=charts)


def _each(values: list[float], unit: str) -> str:
    pairs = zip("xyz", values, strict=True)
    return ", ".join(f"{name} {round(value, 5):.4g} {unit}" for name, value in pairs)


def _facts(summary: Summary, course: Course) -> dict[str, str]:
    facts = {}
    if move := course.move:
        facts["Move"] = (
            f"{move.distance * 1e3:g} mm along {direction_name(move.direction)} in "
            f"{move.duration:g} s, {move.law.describe()}"
        )
        facts["Peak drive force"] = f"{summary['peak_drive_force_N']:.4g} N"
    settling = summary["settling_time_s"]
    facts |= {
        "Least clearance": f"{summary['least_clearance_um']:.4g} µm",
        "Peak error": _each(summary["peak_error_um"], "µm"),
        "Peak rotation": _each(summary["peak_rotation_urad"], "µrad"),
        "Settling": "not within the run" if settling is None else f"{settling * 1e3:.4g} ms",
    }
    if ranges := summary["straightness"]:
        facts["Guide, peak to valley"] = f"{max(ranges['guide_um']):.4g} µm"
        facts["Error motion, peak to valley"] = _each(ranges["error_um"], "µm")
    return facts


def _verdict(summary: Summary) -> str:
    if summary["ending"] != "completed":
        return summary["cautions"][0][0].upper() + str(summary["cautions"][0][1:])
    settling, band = summary["settling_time_s"], f"{summary['settling_band_um']:g} µm"
    settles = f"is not seen to settle within {band}"
    if settling is not None:
        when = f"after {settling * 1e3:.3g} ms" if settling else "at once"
        settles = f"settles within {band} {when}"
    return (
        f"The clearance falls to {summary['least_clearance_um']:.3g} µm, at pad "
        f"{summary['least_clearance_pad']}. The {summary['tool']} {settles}."
    )
