"""Independent tasks in this process, on local workers, or on a Dask cluster."""

import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

import psutil
from joblib import Parallel, cpu_count, delayed, parallel_config
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn
from threadpoolctl import ThreadpoolController

from aeropad.pipeline.workers.cluster import connected, on_cluster

# Starting workers takes a second or two, so less work than this stays in the process.
WORTH_WORKERS_SECONDS = 4.0


@dataclass(frozen=True)
class Runner:
    jobs: int | None = None
    """None starts a worker on each core once the work proves long enough."""
    scheduler: str | None = None
    shows_progress: bool = False

    @classmethod
    def checked(cls, jobs: int | None, scheduler: str | None, shows_progress: bool) -> "Runner":
        """A wrong address is an error even when the cache could do without the cluster."""
        if scheduler:
            with connected(scheduler):
                pass
        return cls(jobs, scheduler, shows_progress)

    def as_finished(
        self, function: Callable[[Any], Any], tasks: Iterable[Any], count: int, label: str
    ) -> Iterator[tuple[int, Any]]:
        """Each result with its task's number. Tasks are drawn from `tasks` as they are needed."""
        with self.progress(label, count) as advance:
            for result in self._results(function, enumerate(tasks), count):
                yield result
                advance()

    def mapper(self, label: str) -> Callable[[Callable[[Any], Any], Sequence[Any]], list[Any]]:
        """An ordered `map` on this machine, for work that is too light to send to a cluster."""
        local = Runner(self.jobs, None, self.shows_progress)

        def ordered(function: Callable[[Any], Any], tasks: Sequence[Any]) -> list[Any]:
            results = dict(local.as_finished(function, tasks, len(tasks), label))
            return [results[number] for number in range(len(tasks))]

        return ordered

    def _results(
        self, function: Callable[[Any], Any], tasks: Iterator[tuple[int, Any]], count: int
    ) -> Iterator[tuple[int, Any]]:
        if self.scheduler:
            with on_cluster(self.scheduler):
                yield from _in_parallel(function, tasks, -1)
            return
        workers, started, done = self.jobs or cpu_count(), time.perf_counter(), 0
        while done < count:
            left = (time.perf_counter() - started) / max(done, 1) * (count - done)
            if min(workers, count - done) > 1 and (self.jobs or left > WORTH_WORKERS_SECONDS):
                watched = {"initializer": _end_with, "initargs": (os.getpid(),)}
                with parallel_config("loky", inner_max_num_threads=1, **watched):
                    yield from _in_parallel(function, tasks, workers)
                return
            yield _numbered(function, *next(tasks))
            done += 1

    @contextmanager
    def progress(self, label: str, count: int) -> Iterator[Callable[[], None]]:
        if not (self.shows_progress and count):
            yield lambda: None
            return
        columns = "{task.description:<18}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
        with Progress(*columns, console=Console(stderr=True), redirect_stdout=False) as progress:
            task = progress.add_task(label, total=count)
            yield lambda: progress.advance(task)


def _in_parallel(
    function: Callable[[Any], Any], tasks: Iterator[tuple[int, Any]], workers: int
) -> Iterator[tuple[int, Any]]:
    pool = Parallel(workers, return_as="generator_unordered", batch_size=1, max_nbytes=None)
    yield from pool(delayed(_numbered)(function, number, task) for number, task in tasks)


def _numbered(function: Callable[[Any], Any], number: int, task: Any) -> tuple[int, Any]:
    with one_thread():
        return number, function(task)


def one_thread() -> AbstractContextManager[object]:
    """The matrices are too small for BLAS threads, which would only fight the workers."""
    return _thread_pools().limit(limits=1)


def _end_with(run: int) -> None:
    """The workers of a killed run would otherwise wait for it for ever.

    They watch the run itself: on Windows a process keeps its parent's number when that is gone.
    """

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(run)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()
