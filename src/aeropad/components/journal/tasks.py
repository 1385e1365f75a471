"""What a worker does: all loads at one speed. It imports little, so that workers start quickly."""

import math
from dataclasses import dataclass

import numpy as np

from aeropad.components.journal.equations.bearing import Journal
from aeropad.components.journal.equations.capacity import at_least_film
from aeropad.components.journal.equations.cautions import cautions_at
from aeropad.components.journal.equations.film import film_of
from aeropad.components.journal.equations.points import Point
from aeropad.components.journal.equations.running import Running
from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.pipeline.fingerprint import fingerprint

CODE = ("physics", "fem", "components/journal")


@dataclass(frozen=True)
class Row:
    journal: Journal
    refinements: int
    speed: float
    loads: tuple[float, ...]
    frequencies: tuple[float, ...]
    """At which H is wanted, in Hz."""
    is_exact: bool = False
    """Whether H is to come from the film itself, and not from its reduced model."""
    is_checked: bool = False
    """Whether the last load is to be checked for the model's limits."""
    pictured_load: float | None = None
    least_film: float | None = None
    code: str = ""


@dataclass(frozen=True)
class Picture:
    """The film on a grid, with a row for each height."""

    speed: float
    load: float
    angles: Array
    heights: Array
    pressure: Array
    middle_gap: Array

    @classmethod
    def of(cls, running: Running) -> "Picture":
        angles = running.first_angle + np.linspace(0, math.tau, 241)
        heights = running.film.journal.length * np.linspace(-0.5, 0.5, 41)
        pressure = running.pressure_at(angles, heights[:, None])
        gap = running.gap_at(angles, np.zeros(1))
        return cls(running.speed, abs(running.force), angles, heights, pressure, gap)


@dataclass(frozen=True)
class Capacity:
    load: float
    least_film: float
    """Thicker than was asked for, where the film's force has passed its peak by then."""

    @classmethod
    def of(cls, near: Running, least_film: float) -> "Capacity":
        found = at_least_film(near.film, near.speed, least_film, near)
        return cls(abs(found.force), found.least_film)


@dataclass(frozen=True)
class SolvedRow:
    points: list[Point]
    """With synchronous coefficients."""
    responses: Array
    cautions: dict[str, list[str]]
    picture: Picture | None
    capacity: Capacity | None


def solve_row(row: Row) -> SolvedRow:
    if row.code != fingerprint(*CODE):
        raise InputError(
            "a worker has other versions of aeropad or its libraries than this machine. Install "
            "the same on both, and restart the workers."
        )
    film, frequencies = film_of(row.journal, row.refinements), np.array(row.frequencies)
    points, responses, picture, near = [], [], None, None
    for load in row.loads:
        near = running = film.under_load(row.speed, load, near)
        quick = running.response_to(frequencies.max())
        points.append(running.point(row.speed / math.tau, quick))
        responses.append((running.linear.response if row.is_exact else quick)(frequencies))
        picture = Picture.of(running) if load == row.pictured_load else picture
    return SolvedRow(
        points=points,
        responses=np.array(responses),
        cautions=cautions_at(running) if row.is_checked else {},
        picture=picture,
        capacity=Capacity.of(running, row.least_film) if row.least_film else None,
    )
