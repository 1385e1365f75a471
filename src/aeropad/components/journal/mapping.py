"""Rows of a map, through the cache and on the workers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from aeropad.components.journal.study import JournalStudy
from aeropad.components.journal.tasks import CODE, Row, SolvedRow, solve_row
from aeropad.errors import blaming
from aeropad.physics.arrays import Array
from aeropad.pipeline.cache import Cache, key_of
from aeropad.pipeline.fingerprint import fingerprint
from aeropad.pipeline.workers.parallel import Runner


@dataclass(frozen=True)
class Mapper:
    study: JournalStudy
    cache: Cache
    runner: Runner

    def row(
        self, speed: float, loads: Sequence[float] | Array, frequencies: Array, **more: Any
    ) -> Row:
        own = tuple(map(float, loads)), tuple(map(float, frequencies))
        return Row(self.study.journal, self.study.refinements, float(speed), *own, **more)

    def solve(self, rows: Sequence[Row]) -> list[SolvedRow]:
        stamped = [replace(row, code=fingerprint(*CODE)) for row in rows]

        def compute(missing: list[int]) -> Iterator[tuple[int, SolvedRow]]:
            tasks = [stamped[at] for at in missing]
            return self.runner.as_finished(solve_row, tasks, len(tasks), "Finite elements")

        with blaming(self.study.label):
            return self.cache.get_or_compute([key_of(row) for row in stamped], compute)


def cautions_of(rows: Sequence[SolvedRow]) -> list[str]:
    """Each kind once, from the first row that has it."""
    kinds: dict[str, list[str]] = {}
    for row in rows:
        kinds = row.cautions | kinds
    return [caution for kind in sorted(kinds) for caution in kinds[kind]]
