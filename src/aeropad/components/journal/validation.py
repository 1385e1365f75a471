"""The lumped model against the finite elements, at points that it has not seen."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from aeropad.components.journal.equations.bearing import RPM
from aeropad.components.journal.equations.lumped import Grid, Lumped
from aeropad.components.journal.equations.whirl import top_frequency
from aeropad.components.journal.mapping import Mapper
from aeropad.components.journal.tasks import Row, SolvedRow
from aeropad.physics.arrays import Array

POINTS = 12
QUANTITIES = ("offset", "least_film", "flow", "torque", "stiffness", "damping")


def held_out_rows(mapper: Mapper, grid: Grid) -> list[Row]:
    """In the map's four corner cells, where splines do worst, and in cells drawn at random.

    Each has three whirl frequencies: the shaft's, one about half of that, and any other.
    """
    random = np.random.default_rng(mapper.study.document.validation.seed)
    speeds, loads = (
        _between(axis.values, corners, random)
        for axis, corners in ((grid.speeds, [0, 0, -1, -1]), (grid.loads, [0, -1, 0, -1]))
    )
    rows = []
    for speed, load in dict.fromkeys(zip(speeds, loads, strict=True)):
        own, top = (speed or grid.rate) / math.tau, top_frequency(grid.rate, speed)
        frequencies = own, own * random.uniform(0.35, 0.65), top * 10 ** random.uniform(-3, 0)
        rows.append(mapper.row(speed, [load], np.minimum(frequencies, top), is_exact=True))
    return rows


def errors_of(model: Lumped, rows: Sequence[Row], solved: Sequence[SolvedRow]) -> pd.DataFrame:
    """A row for each point and frequency. A coefficient counts against the largest of its kind."""
    records = []
    for row, truth in zip(rows, solved, strict=True):
        (load,), (real,) = row.loads, truth.points
        own, responses = model.point(row.speed, load, 0.0), model.response(row.speed, load)
        for frequency, response in zip(row.frequencies, truth.responses[0], strict=True):
            guess = responses(frequency)[0]
            pairs = (
                (own.offset, real.offset),
                (own.least_film, real.least_film),
                (own.mass_flow, real.mass_flow),
                (own.torque, real.torque),
                (guess.real, response.real),
                (guess.imag, response.imag),
            )
            records.append([row.speed / RPM, load, frequency, *(_error(*pair) for pair in pairs)])
    columns = ["speed_rpm", "load_N", "frequency_Hz", *(f"{name}_error" for name in QUANTITIES)]
    return pd.DataFrame(records, columns=columns)


def _between(values: Array, corners: list[int], random: np.random.Generator) -> list[float]:
    if (count := len(values) - 1) == 0:
        return [float(values[0])] * POINTS
    cells = np.append(np.array(corners) % count, np.resize(random.permutation(count), POINTS - 4))
    return list(values[cells] + random.uniform(0.3, 0.7, POINTS) * np.diff(values)[cells])


def _error(value: complex | Array, reference: complex | Array) -> float:
    size = np.abs(reference).max()
    return float(np.abs(value - reference).max() / size) if size else 0.0
