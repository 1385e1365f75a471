"""The stage's result files. Keys and columns name their units; those with none are in SI."""

from typing import Any

import numpy as np
import pandas as pd

from aeropad.components.stage.equations.body import AXES, about, direction_name, following
from aeropad.components.stage.equations.capacity import Capacity
from aeropad.components.stage.equations.carriage import Carriage
from aeropad.components.stage.equations.films import NetworkFilm
from aeropad.components.stage.equations.linear import Linear, System
from aeropad.components.stage.equations.statics import Pose
from aeropad.physics.arrays import Array, Values
from aeropad.physics.gas import Gas
from aeropad.results.stored import layout

FORMAT = 1
LOADS = (*(f"force_{axis}" for axis in "xyz"), *(f"moment_{axis}" for axis in "xyz"))
# By how a column's name starts: its unit, and how many of those an SI one is.
COLUMNS = {
    "time": ("s", 1.0),
    "position": ("mm", 1e3),
    "error_r": ("urad", 1e6),
    **dict.fromkeys(("error", "clearance", "gap", "guide"), ("um", 1e6)),
    **dict.fromkeys(("drive_force", "load"), ("N", 1.0)),
}
Json = dict[str, Any]


def rounded(values: Values | list[Any], scale: float = 1.0, noise: float = 1e-9) -> Any:
    """Ten digits, and zero for what is under `noise` after scaling."""
    scaled = np.asarray(values, dtype=float) * scale
    digits = [float(f"{value:.10g}") if abs(value) > noise else 0.0 for value in scaled.flat]
    return np.reshape(digits, scaled.shape).tolist()


def rest_json(rest: Pose, linear: Linear) -> Json:
    carriage, films = rest.carriage, rest.films
    motion = carriage.freedom.at_origin(rest.motion)
    pairs = zip(carriage.supports, films, strict=True)
    flows = [film.flow / own.film.gas.litres_per_minute for own, film in pairs]
    models = (own.film for own in carriage.supports)
    return {
        "displacement_um": rounded(motion[:3], 1e6),
        "rotation_urad": rounded(motion[3:], 1e6),
        "pads": [own.label for own in carriage.supports],
        "gap_um": rounded([at[0] - own.film.gap_offset for own, at in rest.placed], 1e6),
        "clearance_um": rounded(rest.least_clearances, 1e6),
        "tilt_urad": rounded([_about_two_axes(at) for at in rest.positions], 1e6),
        "load_N": rounded([film.forces[0] for film in films]),
        "moment_N_m": rounded([_about_two_axes(film.forces) for film in films]),
        "pad_stiffness_N_per_um": rounded([own[0, 0] for own in linear.pad_stiffnesses], 1e-6),
        "pad_flow_l_min": rounded(flows),
        "pad_model_errors": [
            dict(own.network.errors) if isinstance(own, NetworkFilm) else None for own in models
        ],
        "flow_l_min": rounded(sum(flows)),
        "free_motions": _free_json(rest),
    }


def linear_json(linear: Linear, tool_name: str, stable: bool | None) -> Json:
    carriage, modes = linear.carriage, linear.modes
    is_damped = all(isinstance(own.film, NetworkFilm) for own in carriage.supports)
    compliance = about(carriage.tool) @ linear.flexibility @ about(carriage.tool).T
    is_held = [not carriage.freedom.includes(axis) for axis in np.eye(3)] & (
        np.diag(compliance)[:3] != 0
    )
    return {
        "axes": list(AXES),
        "stiffness": rounded(linear.stiffness, noise=1e-12 * np.abs(linear.stiffness).max()),
        "tool": {
            "name": tool_name,
            "at_mm": rounded(carriage.tool, 1e3),
            "compliance": rounded(compliance, noise=1e-12 * np.abs(compliance).max()),
            "stiffness_N_per_um": [
                rounded(1e-6 / compliance[axis, axis]) if is_held[axis] else None
                for axis in range(3)
            ],
        },
        "frequency_Hz": rounded([mode.frequency for mode in modes]),
        "damping_ratio": [rounded(mode.damping_ratio) if is_damped else None for mode in modes],
        "mode_shape": rounded([mode.shape.real for mode in modes]),
        "stable": stable,
    }


def capacity_json(least_gap: float, limits: list[Capacity]) -> Json:
    return {
        "least_gap_um": rounded(least_gap, 1e6),
        "capacity": {
            limit.direction: {
                "moment_N_m" if "r" in limit.direction else "force_N": (
                    None if limit.load is None else float(f"{limit.load:.4g}")
                ),
                "limit": limit.limit,
                "pad": limit.support and limit.support.label,
            }
            for limit in limits
        },
    }


def compliance_table(frequencies: Array, compliance: Array) -> pd.DataFrame:
    columns = {"frequency_Hz": frequencies}
    for row, column in ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)):
        name, values = AXES[row] + AXES[column], compliance[:, row, column]
        columns[f"{name}_um_per_N"] = np.abs(values) * 1e6
        # A lag counts on past half a turn, as on a Bode plot.
        columns[f"{name}_phase_deg"] = (np.angle(values, deg=True) - 90) % -360 + 90
    return pd.DataFrame(columns)


def ports(carriage: Carriage) -> Array:
    """From the motion to that at the tool point, and then at the drive's place if it is given."""
    drive = [] if carriage.drive_place is None else [following(carriage.drive_place)]
    return np.vstack([about(carriage.tool), *drive])


def port_names(count: int) -> tuple[list[str], list[str]]:
    """Of the inputs, and of the outputs."""
    inputs = [*LOADS, *(f"drive_force_{axis}" for axis in "xyz")]
    return inputs[:count], [*AXES, *(f"drive_{axis}" for axis in "xyz")][:count]


def at_ports(linear: Linear) -> System:
    system, rows = linear.state_space(), ports(linear.carriage)
    return System(system.a, system.b @ rows.T, rows @ system.c, np.zeros((len(rows),) * 2))


def state_space_text(system: System, cautions: list[str]) -> str:
    inputs, outputs = port_names(len(system.d))
    about_it = {"format": FORMAT, "units": "SI", "inputs": inputs, "outputs": outputs}
    matrices = {name.upper(): matrix for name, matrix in vars(system).items()}
    return layout(about_it | {"cautions": cautions} | matrices) + "\n"


def in_units(frame: pd.DataFrame, gas: Gas) -> pd.DataFrame:
    """An SI frame of a move, with a unit in each column's name."""
    columns = {}
    for name, values in frame.items():
        if name == "mass_flow":
            columns["flow_l_min"] = values / gas.litres_per_minute
        else:
            unit, scale = next(own for start, own in COLUMNS.items() if str(name).startswith(start))
            columns[f"{name}_{unit}"] = values * scale
    return pd.DataFrame(columns)


def _about_two_axes(values: Array) -> Array:
    return np.pad(values[1:], (0, 3 - len(values)))


def _free_json(rest: Pose) -> list[Json]:
    freedom, found = rest.carriage.freedom, []
    parts = zip(freedom.directions, rest.drive_efforts, strict=True)
    for number, (direction, effort) in enumerate(parts):
        slides = number < freedom.translations
        found.append(
            {
                "motion": f"{'along' if slides else 'about'} {direction_name(direction)}",
                "direction": rounded(direction),
                "drive_force_N" if slides else "drive_moment_N_m": rounded(effort),
            }
        )
    return found
