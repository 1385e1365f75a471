"""The page of a journal's run."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from aeropad.components.journal.equations.bearing import RPM, Journal
from aeropad.components.journal.equations.lumped import Lumped
from aeropad.components.journal.equations.points import coefficients, moving
from aeropad.components.journal.equations.whirl import top_frequency
from aeropad.components.journal.pages.coefficients import (
    DAMPING_AXIS,
    SPEED_AXIS,
    coefficient_lines,
)
from aeropad.components.journal.pages.steady import film_section, locus_section, shown_values
from aeropad.components.journal.tasks import Capacity, Picture
from aeropad.physics.arrays import Array
from aeropad.results.report.charts import PALETTE, STIFFNESS_AXIS, Trace, axis, chart, line
from aeropad.results.report.page import Page, Section, Selector, Table


@dataclass(frozen=True)
class Onset:
    load: float
    mass: float
    speed: float | None
    """None if the rotor is stable at all of the map's speeds, and the lowest if it is not there."""


@dataclass(frozen=True)
class RunView:
    journal: Journal
    lumped: Lumped
    table: pd.DataFrame
    errors: pd.DataFrame
    worst_errors: dict[str, float]
    onsets: list[Onset]
    capacities: dict[float, Capacity]
    picture: Picture
    cautions: list[str]

    @property
    def speeds(self) -> Array:
        return self.lumped.grid.speeds.values

    @property
    def loads(self) -> Array:
        return self.lumped.grid.loads.values


def run_page(view: RunView) -> Page:
    table, rpm = view.table, view.speeds / RPM
    facts = {
        "Speeds": f"{rpm[0]:.6g} to {rpm[-1]:.6g} rpm",
        "Loads": f"{view.loads[0]:g} to {view.loads[-1]:g} N",
        "Least film": f"{table['least_film_um'].min():.3g} µm",
        "Most friction": f"{table['friction_power_W'].max():.3g} W",
    }
    if view.journal.feed:
        facts["Most air"] = f"{table['flow_l_min'].max():.3g} l/min"
    if view.capacities:
        slowest, *_, fastest = [*view.capacities.values()] * 2
        facts["Load capacity"] = f"{slowest.load:.4g} to {fastest.load:.4g} N"
    facts["Model's worst error"] = _percent(max(view.worst_errors.values()))
    sections = [
        film_section(view.picture),
        locus_section(view.journal, table, view.capacities),
        _coefficients(view),
        _whirl(view),
        _validation(view),
    ]
    return Page("Journal bearing", _verdict(view), facts, sections, view.cautions)


def _verdict(view: RunView) -> str:
    whirling = [onset for onset in view.onsets if onset.speed is not None]
    if not view.onsets:
        return "With no load and no rotor_mass, there is no rotor whose whirl could be judged."
    if not whirling:
        return f"A rigid rotor is stable under every load, up to {view.speeds[-1] / RPM:.6g} rpm."
    first = min(whirling, key=lambda onset: onset.speed or 0.0)
    return (
        f"A rigid rotor of {first.mass:.3g} kg under {first.load:g} N whirls {_onset(view, first)}."
    )


def _onset(view: RunView, onset: Onset) -> str:
    if onset.speed is None:
        return f"not up to {view.speeds[-1] / RPM:.6g} rpm"
    lead = "already at" if onset.speed == view.speeds[0] else "from"
    return f"{lead} {float(f'{onset.speed / RPM:.4g}'):g} rpm"


def _coefficients(view: RunView) -> Section:
    model, rate = view.lumped, view.journal.rate
    speeds, loads = shown_values(view.speeds), shown_values(view.loads)
    dense = np.linspace(view.speeds[0], view.speeds[-1], 40 if len(view.speeds) > 1 else 1)
    own = np.array([moving(speed / math.tau, rate) for speed in dense])
    traces: list[list[Trace]] = [[], [], [], []]

    def add(first: int, x: Array, responses: Array, frequencies: Array, **meta: int) -> None:
        stiffness, damping = coefficients(responses, frequencies)
        traces[first] += coefficient_lines("k", x, stiffness / 1e6, meta=meta)
        traces[first + 1] += coefficient_lines("c", x, damping, meta=meta)

    for column, load in enumerate(loads):
        synchronous = [
            model.response(speed, load)(f)[0] for speed, f in zip(dense, own, strict=True)
        ]
        add(0, dense / RPM, np.array(synchronous), own, load=column)
        for row, speed in enumerate(speeds):
            frequencies = top_frequency(rate, speed) * np.geomspace(2e-3, 1, 120)
            add(
                2,
                frequencies,
                model.response(speed, load)(frequencies),
                frequencies,
                load=column,
                speed=row,
            )
    frequency = axis("Whirl frequency (Hz)", log=True)
    return Section(
        "Stiffness and damping",
        ["From the lumped model. kxy is minus the force along x for a motion along y."],
        charts=[
            chart("Synchronous stiffness", SPEED_AXIS, STIFFNESS_AXIS, traces[0]),
            chart("Synchronous damping", SPEED_AXIS, DAMPING_AXIS, traces[1]),
            chart("Stiffness at the chosen speed", frequency, STIFFNESS_AXIS, traces[2]),
            chart("Damping at the chosen speed", frequency, DAMPING_AXIS, traces[3]),
        ],
        selectors=[
            Selector("load", "Load", [f"{load:g} N" for load in loads], len(loads) // 2),
            Selector("speed", "Speed", [f"{s / RPM:.6g} rpm" for s in speeds], len(speeds) // 2),
        ],
    )


def _whirl(view: RunView) -> Section:
    masses = view.table["critical_mass_kg"].to_numpy(float).reshape(len(view.speeds), -1)
    masses = np.where(masses > 1e-6, masses, np.nan)
    traces = [
        line(
            f"{load:g} N",
            view.speeds / RPM,
            masses[:, view.loads == load][:, 0],
            colour,
            mode="lines+markers",
        )
        for load, colour in zip(shown_values(view.loads), PALETTE, strict=False)
    ]
    rows = [[f"{own.load:g}", f"{own.mass:.4g}", _onset(view, own)] for own in view.onsets]
    note = (
        "The rotor is rigid and moves parallel to itself, and the mass is this bearing's share. "
        "Conical and bending modes need a model of the rotor: see aeropad journal export. A line "
        "ends where no mass whirls, or where every mass does."
    )
    critical = chart("Critical mass", SPEED_AXIS, axis("Mass (kg)", log=True), traces)
    return Section(
        "Whirl",
        [note],
        [Table(["Load (N)", "Mass (kg)", "Whirls"], rows, (2,))],
        [critical] if np.isfinite(masses).any() else [],
    )


def _validation(view: RunView) -> Section:
    rows = []
    for name, error in view.worst_errors.items():
        at = view.errors.loc[view.errors[f"{name}_error"].idxmax()]
        where = f"{at['speed_rpm']:.5g} rpm, {at['load_N']:.4g} N"
        where += f", {at['frequency_Hz']:.4g} Hz" * (name in ("stiffness", "damping"))
        rows += [[name.replace("_", " "), _percent(error), where]] if error else []
    note = (
        "Against finite elements at points between those of the map, each at three whirl "
        "frequencies. A coefficient's error is relative to the largest of its four. The finite "
        "elements themselves have not been compared with hardware."
    )
    return Section(
        "Errors of the lumped model",
        [note],
        [Table(["Quantity", "Worst error", "At"], rows, (0, 2))],
    )


def _percent(share: float) -> str:
    return f"{100 * share:.2g} %"
