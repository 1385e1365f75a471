"""A cam rig's log, from voltages to a comparison with the design."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.components.drive.equations.cam import TURN, Programme
from aeropad.components.drive.equations.rig import Comparison, Sensor, compare
from aeropad.components.drive.keys import RigSection
from aeropad.components.drive.study import DriveStudy
from aeropad.errors import InputError, blaming
from aeropad.physics.arrays import Array
from aeropad.pipeline.study.base import beside
from aeropad.tables import Quantity, read_columns
from aeropad.tables.quantities import TIME

COLUMNS = {"angle": "deg", "design": "mm", "measured": "mm", "deviation": "um"}
ENCODER = Quantity("encoder", (units.VOLTAGE,), "V", aliases="encodervoltage enc angle angolo")
PROBE = Quantity("probe", (units.VOLTAGE,), "V", aliases="probevoltage lvdt lift follower alzata")
BUNDLED = Path(__file__).parent / "bundled"
# Shares of a sensor's span, and of the lift.
PAST_END, LARGE_DEVIATION = 0.02, 0.03
FEWEST_ROWS = 36


@dataclass(frozen=True, eq=False)
class Measured:
    curve: pd.DataFrame
    cautions: list[str]
    encoder_gain: Annotated[float, "V_per_rad"]
    probe_gain: Annotated[float, "V_per_mm"]
    turns: Annotated[float, ""]
    samples_left_out: Annotated[int, ""]
    mean_speed: Annotated[float, "rpm"]
    speed_deviation: Annotated[float, "rpm"]
    phase: Annotated[float, "deg"]
    lift: Annotated[float, "mm"]
    max_deviation: Annotated[float, "um"]
    max_deviation_at: Annotated[float, "deg"]
    rms_deviation: Annotated[float, "um"]
    scatter: Annotated[float, "um"]


def measure(study: DriveStudy, programme: Programme, data: str | Path | None) -> Measured | None:
    """None if there is no log, in `data` or in the study."""
    rig: RigSection = study.section("cam").rig
    if data is None and rig.log is None:
        return None
    path = Path(data) if data else _named_log(study, str(rig.log))
    wanted = [ENCODER, PROBE, *([] if rig.sample_rate else [TIME])]
    frame = read_columns(path, wanted, columns=rig.columns, decimal=rig.decimal, sheet=rig.sheet)
    with blaming(str(path)):
        time = _times(frame, rig.sample_rate)
        volts = {name: frame[name].to_numpy() for name in ("encoder", "probe")}
        encoder = _sensor("encoder", volts, rig.encoder_voltages, TURN)
        probe = _sensor("probe", volts, rig.probe_voltages, rig.probe_span or programme.lift)
        angle, lift = encoder.read(volts["encoder"]), probe.read(volts["probe"])
        found = compare(programme, time, angle, lift, rig.phase)
    worst, measured = np.abs(found.deviation).argmax(), found.design + found.deviation
    shares = {"encoder": angle / TURN, "probe": lift / probe.span}
    return Measured(
        pd.DataFrame(
            dict(zip(COLUMNS, (found.angle, found.design, measured, found.deviation), strict=True))
        ),
        _calibration_cautions(rig, shares) + _deviation_cautions(found, programme.lift),
        encoder_gain=encoder.gain,
        probe_gain=probe.gain,
        turns=found.turns,
        samples_left_out=found.strays,
        mean_speed=found.mean_speed,
        speed_deviation=found.speed_deviation,
        phase=found.phase,
        lift=float(np.ptp(measured)),
        max_deviation=float(found.deviation[worst]),
        max_deviation_at=float(found.angle[worst]),
        rms_deviation=math.sqrt(np.mean(found.deviation**2)),
        scatter=found.scatter,
    )


def _named_log(study: DriveStudy, name: str) -> Path:
    """A copy of the bundled study still finds the bundled log."""
    path = beside(study.path, name)
    return BUNDLED / name if not path.exists() and name == "cam-rig.csv" else path


def _times(frame: pd.DataFrame, rate: float | None) -> Array:
    if len(frame) < FEWEST_ROWS:
        raise InputError(f"has only {len(frame)} rows. Record at least one whole turn.")
    time = np.arange(len(frame)) / rate if rate else frame["time"].to_numpy()
    if (back := np.diff(time) <= 0).any():
        raise InputError(
            f"the time does not advance in row {frame.index[1:][back][0]}. Give one recording "
            "with all the digits of its times, or set cam.rig.sample_rate."
        )
    return time


def _sensor(
    name: str, volts: dict[str, Array], ends: tuple[float, float] | None, span: float
) -> Sensor:
    if not np.ptp(volts[name]):
        raise InputError(f"the {name}'s voltage never changes. Check which column it is.")
    return Sensor(*(ends or (float(volts[name].min()), float(volts[name].max()))), span)


def _calibration_cautions(rig: RigSection, shares: dict[str, Array]) -> list[str]:
    cautions = []
    for name, share in shares.items():
        if getattr(rig, f"{name}_voltages") is None:
            hidden = ", which hides any error of the whole lift" if name == "probe" else ""
            cautions.append(
                f"the {name} is calibrated from the log's own lowest and highest voltage{hidden}. "
                f"Give its end voltages in cam.rig.{name}_voltages."
            )
        elif share.min() < -PAST_END or share.max() > 1 + PAST_END:
            cautions.append(
                f"the {name}'s voltage goes past its end voltages, where its calibration may not "
                f"hold. Check cam.rig.{name}_voltages."
            )
    return cautions


def _deviation_cautions(found: Comparison, lift: float) -> list[str]:
    worst = np.abs(found.deviation).argmax()
    if abs(deviation := found.deviation[worst]) < LARGE_DEVIATION * lift:
        return []
    cause = "The follower may leave the cam there; else check" if deviation > 0 else "Check"
    return [
        f"the log is {abs(deviation) * 1e3:.3g} mm {'above' if deviation > 0 else 'below'} the "
        f"design at a cam angle of {math.degrees(found.angle[worst]):.0f}°. {cause} the study's "
        "cam, the sense of rotation and the order of the probe's end voltages."
    ]
