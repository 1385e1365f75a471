"""The page of `stage analyse`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from aeropad.components.stage.equations.body import AXES, about
from aeropad.components.stage.equations.carriage import Carriage
from aeropad.components.stage.equations.linear import Linear, Mode
from aeropad.components.stage.equations.supports import by_pad
from aeropad.components.stage.pages.picture import layout_picture, mode_picture
from aeropad.results.report.charts import PALETTE, Chart, axis, chart, line
from aeropad.results.report.page import Page, Section, Selector, Table
from aeropad.results.summary import percent

Summary = Mapping[str, Any]
MOTIONS = (*(f"along {name}" for name in "xyz"), *(f"about {name}" for name in "xyz"))
LIMITS = "The carriage is a rigid body, its rotations are small, and all pads share one supply."
WHY = {
    "least gap": "pad {pad} reaches the least gap",
    "lift-off": "the carriage lifts off pad {pad}",
    "loss of stiffness": "the stiffness is lost, at pad {pad}",
    "free": "no pad holds this motion",
    "no pad": "the springs bear it alone",
    "not found": "the search did not converge",
}


def analysis_page(summary: Summary, compliance: pd.DataFrame, linear: Linear, litres: str) -> Page:
    carriage = linear.carriage
    sections = [
        Section("The stage", [LIMITS], charts=[layout_picture(carriage)], columns=1),
        _pads(summary, carriage),
        _stiffness(summary, compliance),
        _capacity(summary),
    ]
    if linear.modes:
        sections.insert(2, _modes(summary, linear))
    facts = _facts(summary, litres)
    return Page("stage analyse", _verdict(summary), facts, sections, summary["cautions"])


def _figure(value: float | None, digits: int = 4) -> str:
    return "n/a" if value is None else f"{float(f'{value:.{digits}g}') + 0.0:.12g}"


def _span(values: list[float], unit: str) -> str:
    low, high = _figure(min(values)), _figure(max(values))
    return f"{low} {unit}" if low == high else f"{low} to {high} {unit}"


def _each(values: list[float], unit: str) -> str:
    return ", ".join(
        f"{name} {_figure(round(value, 4))} {unit}"
        for name, value in zip("xyz", values, strict=True)
    )


def _free(motion: Summary) -> str:
    force, moment = motion.get("drive_force_N"), motion.get("drive_moment_N_m", 0.0)
    effort = (
        f"{_figure(round(moment, 4))} N m" if force is None else f"{_figure(round(force, 4))} N"
    )
    return f"{motion['motion']} (the drive supplies {effort})"


def _facts(summary: Summary, litres: str) -> dict[str, str]:
    stiffnesses = zip("xyz", summary["tool"]["stiffness_N_per_um"], strict=True)
    held = [f"{name} {_figure(value)} N/µm" for name, value in stiffnesses if value is not None]
    frequencies = ", ".join(f"{_figure(value)} Hz" for value in summary["frequency_Hz"])
    return {
        "Gaps": _span(summary["gap_um"], "µm"),
        "Loads": _span(summary["load_N"], "N"),
        "Flow": f"{_figure(summary['flow_l_min'])} l/min {litres}",
        "Displacement": _each(summary["displacement_um"], "µm"),
        "Rotation": _each(summary["rotation_urad"], "µrad"),
        "Stiffness at the tool": ", ".join(held) or "none",
        "Modes": frequencies or "none oscillates",
        "Free": ", ".join(map(_free, summary["free_motions"])) or "nothing",
    }


def _verdict(summary: Summary) -> str:
    nearest = int(np.argmin(summary["clearance_um"]))
    floats = (
        f"The carriage floats with a least clearance of {summary['clearance_um'][nearest]:.3g} µm, "
        f"at pad {summary['pads'][nearest]}"
    )
    if not summary["stable"]:
        return floats + (
            "; its stability is unknown." if summary["stable"] is None else ", but it is unstable."
        )
    if not summary["frequency_Hz"]:
        return f"{floats}. It is stable, and no mode oscillates."
    return (
        f"{floats}. It is stable: the first mode is at {summary['frequency_Hz'][0]:.4g} Hz, and "
        f"the least damping ratio is {min(summary['damping_ratio']):.3g}."
    )


def _pads(summary: Summary, carriage: Carriage) -> Section:
    columns = {
        "Gap (µm)": summary["gap_um"],
        "Clearance (µm)": summary["clearance_um"],
        "Load (N)": summary["load_N"],
        "Stiffness (N/µm)": summary["pad_stiffness_N_per_um"],
        "Flow (l/min)": summary["pad_flow_l_min"],
    }
    if any(own.film.motions > 1 for own in carriage.supports):
        columns["Tilt (µrad)"] = np.linalg.norm(summary["tilt_urad"], axis=1).round(2)
        columns["Moment (N m)"] = np.linalg.norm(summary["moment_N_m"], axis=1).round(3)
    rows = [
        [label, *map(_figure, values)]
        for label, *values in zip(summary["pads"], *columns.values(), strict=True)
    ]
    models = by_pad(
        (own, [f"{own.film.description}.{_accuracy(errors)}"])
        for own, errors in zip(carriage.supports, summary["pad_model_errors"], strict=True)
    )
    table = Table(["Pad", *columns], rows, marked_row=int(np.argmin(summary["clearance_um"])))
    return Section("At rest", [text[0].upper() + text[1:] for text in models], [table])


def _accuracy(errors: Mapping[str, float] | None) -> str:
    if not errors:
        return ""
    worst = max(errors, key=lambda name: errors[name])
    return f" Its model's worst error against the finite elements is {percent(errors[worst])}."


def _character(mode: Mode, carriage: Carriage) -> str:
    """The motions that hold most of its energy."""
    body = carriage.body
    weights = np.append([body.mass] * 3, np.diag(body.inertia))
    energies = weights * np.abs(about(body.centre) @ mode.shape) ** 2
    main = [n for n in np.argsort(-energies) if energies[n] > 0.15 * energies.sum()]
    return " and ".join(MOTIONS[number] for number in main)


def _modes(summary: Summary, linear: Linear) -> Section:
    parts = zip(linear.modes, summary["damping_ratio"], strict=True)
    rows = [
        [str(number), _figure(mode.frequency), _figure(ratio, 3), _character(mode, linear.carriage)]
        for number, (mode, ratio) in enumerate(parts, 1)
    ]
    return Section(
        "Modes",
        ["Free motions, and those too damped to swing, are not listed."],
        [Table(["Mode", "Frequency (Hz)", "Damping ratio", "Mostly"], rows, (3,))],
        [mode_picture(linear.carriage, linear.modes)],
        columns=1,
        selectors=[Selector("mode", "Mode shape", [f"{row[0]}: {row[1]} Hz" for row in rows])],
    )


def _stiffness(summary: Summary, compliance: pd.DataFrame) -> Section:
    units = [
        [("N", "N m")[row > 2] + ("/µm", "/µrad")[c > 2] for c in range(6)] for row in range(6)
    ]
    values = np.array(summary["stiffness"]) * 1e-6
    values[np.abs(values) < 1e-6 * np.abs(values).max()] = 0.0
    rows = [
        [name, *(f"{_figure(v)} {unit}" if v else "0" for v, unit in zip(*own, strict=True))]
        for name, *own in zip(AXES, values, units, strict=True)
    ]
    text = (
        "The matrix is the static stiffness about the origin. The charts are at the "
        f"{summary['tool']['name']}, where a free direction responds as a mass."
    )
    charts = [
        _bode(compliance, "Compliance", "um_per_N", axis("Compliance (µm/N)", log=True)),
        _bode(compliance, "Phase", "phase_deg", axis("Phase (deg)", dtick=45)),
    ]
    return Section("Stiffness and compliance", [text], [Table(["", *AXES], rows)], charts)


def _bode(table: pd.DataFrame, title: str, ending: str, y: Mapping[str, Any]) -> Chart:
    traces = [
        line(name, table["frequency_Hz"], table[f"{name}{name}_{ending}"], colour)
        for name, colour in zip("xyz", PALETTE, strict=False)
    ]
    return chart(title, axis("Frequency (Hz)", log=True), y, traces)


def _capacity(summary: Summary) -> Section:
    rows = []
    for direction, own in summary["capacity"].items():
        load, unit = (own["force_N"], "N") if "force_N" in own else (own["moment_N_m"], "N m")
        size = "n/a" if load is None else f"{_figure(load)} {unit}"
        rows.append([direction, size, WHY[own["limit"]].format(pad=own["pad"])])
    text = (
        f"What may be added at the {summary['tool']['name']}, one load at a time, before a "
        f"clearance falls to {summary['least_gap_um']:.4g} µm."
    )
    return Section("Capacity", [text], [Table(["Direction", "Load", "Then"], rows, (0, 2))])
