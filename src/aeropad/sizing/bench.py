"""Where the work of sizing runs: through the cache, here, on local workers or on a cluster."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from aeropad.errors import InputError
from aeropad.pipeline.cache import Cache, key_of
from aeropad.pipeline.fingerprint import fingerprint
from aeropad.pipeline.workers.parallel import Runner

CODE = ("physics", "fem", "pipeline/study", "sizing")
Answer = TypeVar("Answer", covariant=True)


class Task(Protocol[Answer]):
    def key(self) -> tuple[Any, ...]:
        """All that the answer depends on."""

    def run(self) -> Answer: ...


@dataclass(frozen=True)
class Bench:
    cache: Cache
    runner: Runner

    @classmethod
    def of(cls, jobs: int | None, cache: bool, scheduler: str | None, progress: bool) -> "Bench":
        return cls(Cache(cache), Runner.checked(jobs, scheduler, progress))

    def answers(self, tasks: Sequence[Task[Answer]], label: str) -> list[Answer]:
        code = fingerprint(*CODE)

        def compute(missing: list[int]) -> Iterator[tuple[int, Answer]]:
            work = ((code, tasks[number]) for number in missing)
            return self.runner.as_finished(_run, work, len(missing), label)

        keys = [key_of(code, type(task).__name__, task.key()) for task in tasks]
        return self.cache.get_or_compute(keys, compute)


def _run(work: tuple[str, Task[Answer]]) -> Answer:
    code, task = work
    if code != fingerprint(*CODE):
        raise InputError(
            "a worker has another version of aeropad, NumPy, SciPy or scikit-fem than this "
            "machine. Install the same versions on both, and restart the workers."
        )
    return task.run()
