"""What a worker does for a sweep. It imports little, so that workers start quickly."""

from dataclasses import dataclass

from aeropad.errors import InputError
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.physics.gas import Gas
from aeropad.physics.points import OperatingPoints, Performance
from aeropad.pipeline.fingerprint import fingerprint

SOLVER_CODE = ("physics", "fem")


@dataclass(frozen=True)
class FilmTask:
    code: str
    geometry: Geometry
    cached_film: Film | None
    gas: Gas
    points: OperatingPoints | None
    with_tilts: bool = True


def solve_film(task: FilmTask) -> tuple[Film | None, Performance | None]:
    """The film if it is new, and its results if there are points."""
    if task.code != fingerprint(*SOLVER_CODE):
        raise InputError(
            "a worker has another version of aeropad, NumPy, SciPy or scikit-fem than this "
            "machine. Install the same versions on both, and restart the workers."
        )
    film = task.cached_film or Film.of(task.geometry)
    performance = (
        None if task.points is None else film.evaluate(task.gas, task.points, task.with_tilts)
    )
    return None if task.cached_film else film, performance
