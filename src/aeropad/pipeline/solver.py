"""Finite-element results for any points, a geometry to a task, through the cache."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.physics.gas import Gas
from aeropad.physics.points import OperatingPoints, Performance, groups
from aeropad.pipeline.cache import Cache, key_of
from aeropad.pipeline.fingerprint import fingerprint
from aeropad.pipeline.parallel import Runner
from aeropad.pipeline.study.study import Study, load_study
from aeropad.pipeline.tasks import SOLVER_CODE, FilmTask, solve_film


@dataclass(frozen=True)
class Solver:
    study: Study
    cache: Cache
    runner: Runner

    @classmethod
    def of(cls, source: str, overrides: Iterable[str] | None, uses_cache: bool) -> "Solver":
        return cls(load_study(source, overrides or ()), Cache(uses_cache), Runner())

    def geometry(self, diameter: float, least_gap: float) -> Geometry:
        """The sweep's own mesh, unless a thin layer at this gap needs a finer one."""
        study = self.study
        return Geometry.for_gap(
            study.pad, float(diameter), study.refinements, min(least_gap, study.gaps[0])
        )

    def evaluate(self, points: OperatingPoints, label: str = "Finite elements") -> Performance:
        self.study.pad.check_gap(points.gap.min())
        parts = groups(points.hole_diameter)
        requests = [(self.geometry(d, points.gap.min()), points[rows]) for d, rows in parts]
        keys = [self._key(geometry, self.study.gas, own) for geometry, own in requests]
        results = [self.cache.get(key) for key in keys]
        missing = [number for number, result in enumerate(results) if result is None]
        for at, _, performance in self._solve([requests[number] for number in missing], label):
            results[missing[at]] = performance
            self.cache.put(keys[missing[at]], performance)
        return Performance.gather(zip((rows for _, rows in parts), results, strict=True))

    def films(self, geometries: Sequence[Geometry], label: str = "Meshes") -> list[Film]:
        films = [self.cache.get(self._key(geometry)) for geometry in geometries]
        missing = [number for number, film in enumerate(films) if film is None]
        for at, film, _ in self._solve([(geometries[number], None) for number in missing], label):
            films[missing[at]] = film
        return films

    def _solve(
        self, requests: Sequence[tuple[Geometry, OperatingPoints | None]], label: str
    ) -> Iterator[tuple[int, Film | None, Performance | None]]:
        if not requests:
            return
        tasks = (
            FilmTask(
                fingerprint(*SOLVER_CODE),
                geometry,
                self.cache.get(self._key(geometry)),
                self.study.gas,
                points,
            )
            for geometry, points in requests
        )
        for at, (film, performance) in self.runner.as_finished(
            solve_film, tasks, len(requests), label
        ):
            if film is not None:
                self.cache.put(self._key(film.geometry), film)
            yield at, film, performance

    @staticmethod
    def _key(
        geometry: Geometry, gas: Gas | None = None, points: OperatingPoints | None = None
    ) -> str:
        values = None if points is None else [axis.tobytes() for axis in vars(points).values()]
        return key_of(fingerprint(*SOLVER_CODE), geometry, gas, values)
