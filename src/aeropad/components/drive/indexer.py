"""`drive indexer`."""

import math
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from aeropad.components.drive.equations.indexer import History, Indexer, Run
from aeropad.components.drive.files import DriveResult
from aeropad.components.drive.keys import IndexerSection
from aeropad.components.drive.pages.indexer import indexer_page
from aeropad.components.drive.study import DriveStudy
from aeropad.physics.arrays import Array
from aeropad.pipeline.study.base import Source, at_key
from aeropad.results.report.page import Page


@dataclass(frozen=True, eq=False, repr=False)
class IndexerResult(DriveResult):
    """The curve is the whole run. The figures are of its last turn, but for those of the start."""

    PAGE = "indexer.html"
    COLUMNS: ClassVar = {
        "time": "s",
        "input_angle": "deg",
        "motor_speed": "rpm",
        "motor_torque": "Nm",
        "input_torque": "Nm",
        "table_angle": "deg",
        "table_speed": "rad_s",
        "table_acceleration": "rad_s2",
        "table_torque": "Nm",
        "table_power": "W",
        "motor_power": "W",
    }
    turns: Annotated[int, ""]
    settled: Annotated[bool, ""]
    cycle_time: Annotated[float, "s"]
    mean_motor_speed: Annotated[float, "rpm"]
    speed_fluctuation: Annotated[float, ""]
    peak_table_torque: Annotated[float, "Nm"]
    peak_input_torque: Annotated[float, "Nm"]
    least_input_torque: Annotated[float, "Nm"]
    peak_motor_torque: Annotated[float, "Nm"]
    peak_table_power: Annotated[float, "W"]
    peak_motor_power: Annotated[float, "W"]
    sizing_power: Annotated[float, "W"]
    start_time: Annotated[float | None, "s"]
    start_motor_torque: Annotated[float, "Nm"]
    start_motor_power: Annotated[float, "W"]

    def _layout(self) -> Page:
        return indexer_page(self.summary(), self._table)


def build(section: IndexerSection) -> Indexer:
    speeds, torques = np.array(section.motor_curve).T
    return Indexer(
        law=section.built_law(),
        step=math.tau / section.stations,
        indexing_angle=min(section.indexing_angle, math.tau),
        ratio=section.ratio,
        curve_speeds=speeds * section.motor_speed,
        curve_torques=torques * section.motor_torque,
        shaft_inertia=section.motor_inertia + section.flywheel_inertia,
        table_inertia=section.table_inertia,
        load_damping=section.load_damping,
        load_torque=section.load_torque,
    )


def indexer(study: DriveStudy | Source = "indexer") -> IndexerResult:
    """An indexing table from the motor's start until its turns repeat."""
    study = DriveStudy.load(study)
    section: IndexerSection = study.section("indexer")
    own = build(section)
    with at_key(study.label, "indexer"):
        run = own.run(section.initial_speed, section.turns)
    whole, last = run.whole, run.last_turn
    cycle_time = float(np.ptp(last.time))
    speed = math.tau / own.ratio / cycle_time
    powers = {"table_power": whole.table_power, "motor_power": whole.motor_power}
    start_torque, start_power = _motor_peaks(own, whole)
    return IndexerResult(
        study,
        pd.DataFrame(whole._asdict() | powers).drop_duplicates("time", keep="last"),
        _cautions(own, run),
        turns=run.turns,
        settled=run.is_settled,
        cycle_time=cycle_time,
        mean_motor_speed=speed,
        speed_fluctuation=float(np.ptp(last.motor_speed)) / speed,
        peak_table_torque=_peak(last.table_torque),
        peak_input_torque=_peak(last.input_torque),
        least_input_torque=float(last.input_torque.min()),
        peak_motor_torque=_peak(last.motor_torque),
        peak_table_power=_peak(last.table_power),
        peak_motor_power=_peak(last.motor_power),
        sizing_power=own.sizing_power(speed),
        start_time=_start_time(run, 0.95 * speed),
        start_motor_torque=start_torque,
        start_motor_power=start_power,
    ).warned()


def _peak(values: Array) -> float:
    return float(np.abs(values).max())


def _motor_peaks(own: Indexer, whole: History) -> tuple[float, float]:
    """From the motor's curve, since a quick start can pass its peak between two samples."""
    low, high = whole.motor_speed.min(), whole.motor_speed.max()
    speeds = np.clip([*np.linspace(low, high, 2001), *own.curve_speeds], low, high)
    torques = np.interp(speeds, own.curve_speeds, own.curve_torques)
    return _peak(torques), _peak(torques * speeds)


def _start_time(run: Run, speed: float) -> float | None:
    """When the motor first reaches this speed, if that is within the simulated start."""
    whole, after = run.whole, int(np.argmax(run.whole.motor_speed >= speed))
    if not run.is_settled or (run.skips_start and whole.time[after] >= run.last_turn.time[0]):
        return None
    near = slice(max(after - 1, 0), after + 1)
    return float(np.interp(speed, whole.motor_speed[near], whole.time[near]))


def _cautions(own: Indexer, run: Run) -> list[str]:
    cautions = []
    if not run.is_settled:
        cautions.append(
            f"the speed still changes after turn {run.turns}, so the figures are not those of "
            "steady running. Leave turns out, and let motor_curve fall to no torque."
        )
    if run.skips_start:
        cautions.append(
            f"the start takes more than {run.turns} turns, so the curves leap from there to steady "
            "running, which the figures are of. Set turns to follow the start further."
        )
    if (fastest := run.whole.motor_speed.max()) > own.curve_speeds[-1] * (1 + 1e-6):
        cautions.append(
            f"the motor reaches {fastest * 30 / math.pi:.4g} rpm, past the end of its curve, where "
            "its last torque is assumed. Extend motor_curve."
        )
    return cautions
