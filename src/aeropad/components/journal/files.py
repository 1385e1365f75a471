"""A point as a row of a table, and as facts for people."""

import math
from collections.abc import Mapping
from typing import Any

from aeropad.components.journal.equations.bearing import RPM, Journal
from aeropad.components.journal.equations.points import Point
from aeropad.physics.arrays import Array
from aeropad.units import tidy

PAIRS = ("xx", "xy", "yx", "yy")
Record = dict[str, Any]


def bearing_record(journal: Journal) -> Record:
    return {
        "feed": journal.kind,
        "diameter_mm": tidy(journal.diameter * 1e3),
        "length_mm": tidy(journal.length * 1e3),
        "clearance_um": tidy(journal.clearance * 1e6),
        "supply_pressure_bar_abs": tidy(journal.supply / 1e5) if journal.feed else None,
    }


def coefficient_record(stiffness: Array, damping: Array) -> Record:
    return {
        f"k{pair}_N_per_um": float(k) / 1e6 for pair, k in zip(PAIRS, stiffness.flat, strict=True)
    } | {f"c{pair}_N_s_per_m": float(c) for pair, c in zip(PAIRS, damping.flat, strict=True)}


def point_record(point: Point, clearance: float, litres_per_minute: float) -> Record:
    """None stands for an attitude that a centred shaft lacks, and for no limit to the mass."""
    whirls = math.isfinite(point.whirl.mass)
    return {
        "speed_rpm": float(f"{point.speed / RPM:.11g}"),
        "x_um": tidy(point.offset.real * 1e6),
        "y_um": tidy(point.offset.imag * 1e6),
        "frequency_Hz": float(f"{point.frequency:.11g}"),
        "force_x_N": point.force.real,
        "force_y_N": point.force.imag,
        "flow_l_min": point.mass_flow / litres_per_minute,
        **coefficient_record(point.stiffness, point.damping),
        "eccentricity_ratio": abs(point.offset) / clearance,
        "attitude_deg": None if point.attitude is None else math.degrees(point.attitude) + 0.0,
        "least_film_um": point.least_film * 1e6,
        "friction_torque_N_m": point.torque,
        "friction_power_W": point.power,
        "moment_x_N_m": point.moment.real,
        "moment_y_N_m": point.moment.imag,
        "critical_mass_kg": point.whirl.mass if whirls else None,
        "whirl_frequency_Hz": point.whirl.frequency,
    }


def record_of(journal: Journal, point: Point) -> Record:
    return bearing_record(journal) | point_record(
        point, journal.clearance, journal.gas.litres_per_minute
    )


def point_facts(record: Mapping[str, Any]) -> dict[str, str]:
    stiffness, damping = (
        _rounded([record[f"{kind}{pair}_{unit}"] for pair in PAIRS])
        for kind, unit in (("k", "N_per_um"), ("c", "N_s_per_m"))
    )
    attitude = record["attitude_deg"]
    facts = {
        "Speed": f"{record['speed_rpm']:.6g} rpm",
        "Offset x": f"{record['x_um']:.5g} µm",
        "Offset y": f"{record['y_um']:.5g} µm",
        "Force x": f"{record['force_x_N']:.5g} N",
        "Force y": f"{record['force_y_N']:.5g} N",
        "Eccentricity ratio": f"{record['eccentricity_ratio']:.4g}",
        "Attitude": "none" if attitude is None else f"{round(attitude, 2) + 0.0:g}°",
        "Least film": f"{record['least_film_um']:.4g} µm",
        "Flow": f"{record['flow_l_min']:.5g} l/min",
        "Friction torque": f"{record['friction_torque_N_m']:.4g} N·m",
        "Friction power": f"{record['friction_power_W']:.4g} W",
    }
    if record["moment_x_N_m"] or record["moment_y_N_m"]:
        facts |= {f"Moment about {a}": f"{record[f'moment_{a}_N_m']:.4g} N·m" for a in "xy"}
    facts["Whirl frequency"] = f"{record['frequency_Hz']:.6g} Hz"
    facts |= {f"k{pair}": f"{k:.5g} N/µm" for pair, k in zip(PAIRS, stiffness, strict=True)}
    facts |= {f"c{pair}": f"{c:.5g} N·s/m" for pair, c in zip(PAIRS, damping, strict=True)}
    facts["Critical mass"] = critical_mass_words(
        record["critical_mass_kg"], record["whirl_frequency_Hz"]
    )
    return facts


def critical_mass_words(mass: float | None, frequency: float | None) -> str:
    if mass is None:
        return "none: no rigid rotor whirls"
    if not frequency:
        return "0 kg: the film is statically unstable"
    return f"{mass:.4g} kg, which would whirl at {frequency:.4g} Hz"


def _rounded(values: list[float]) -> list[float]:
    """What is zero by symmetry is shown as zero."""
    largest = max(map(abs, values))
    return [value if abs(value) > 1e-7 * largest else 0.0 for value in values]
