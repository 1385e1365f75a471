"""Finite-element results for any points, a geometry to a task, through the cache."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.physics.gas import Gas
from aeropad.physics.points import OperatingPoints, Performance, groups
from aeropad.pipeline.cache import Cache, key_of
from aeropad.pipeline.fingerprint import fingerprint
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study, load_study
from aeropad.pipeline.workers.parallel import Runner
from aeropad.pipeline.workers.tasks import SOLVER_CODE, FilmTask, solve_film


@dataclass(frozen=True)
class Solver:
    study: Study
    cache: Cache
    runner: Runner

    @classmethod
    def of(
        cls, study: Study | Source, cache: bool = True, runner: Runner | None = None
    ) -> "Solver":
        return cls(load_study(study), Cache(cache), runner or Runner())

    def geometry(self, diameter: float, least_gap: float) -> Geometry:
        """The sweep's own mesh, unless a thin layer at this gap needs a finer one."""
        study = self.study
        return Geometry.for_gap(
            study.pad, float(diameter), study.refinements, min(least_gap, study.gaps[0])
        )

    def evaluate(
        self, points: OperatingPoints, label: str = "Finite elements", with_tilts: bool = True
    ) -> Performance:
        self.study.pad.check_gap(points.gap.min())
        with_tilts = with_tilts and self.study.pad.form is not None
        parts = groups(points.hole_diameter)
        requests = [(self.geometry(d, points.gap.min()), points[rows]) for d, rows in parts]
        keys = [
            key_of(self._key(geometry, self.study.gas, own), with_tilts)
            for geometry, own in requests
        ]

        def solve(missing: list[int]) -> Iterator[tuple[int, Performance | None]]:
            # A generator, so that the cached films are loaded only as they are needed.
            tasks = (
                replace(
                    self._task(geometry, self.cache.get(self._key(geometry)), own),
                    with_tilts=with_tilts,
                )
                for geometry, own in (requests[at] for at in missing)
            )
            finished = self.runner.as_finished(solve_film, tasks, len(missing), label)
            for number, (new_film, performance) in finished:
                if new_film is not None:
                    self.cache.put(self._key(new_film.geometry), new_film)
                yield number, performance

        results = self.cache.get_or_compute(keys, solve)
        return Performance.gather(zip((rows for _, rows in parts), results, strict=True))

    def films(self, geometries: Sequence[Geometry], label: str = "Meshes") -> list[Film]:
        def mesh(missing: list[int]) -> Iterator[tuple[int, Film | None]]:
            tasks = [self._task(geometries[at], None, None) for at in missing]
            for number, (film, _) in self.runner.as_finished(solve_film, tasks, len(tasks), label):
                yield number, film

        return self.cache.get_or_compute([self._key(geometry) for geometry in geometries], mesh)

    def _task(
        self, geometry: Geometry, film: Film | None, points: OperatingPoints | None
    ) -> FilmTask:
        return FilmTask(fingerprint(*SOLVER_CODE), geometry, film, self.study.gas, points)

    @staticmethod
    def _key(
        geometry: Geometry, gas: Gas | None = None, points: OperatingPoints | None = None
    ) -> str:
        values = None if points is None else [axis.tobytes() for axis in vars(points).values()]
        return key_of(fingerprint(*SOLVER_CODE), geometry, gas, values)
