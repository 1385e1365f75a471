"""A Dask cluster as joblib's back end."""

from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from joblib import parallel_config

from aeropad.errors import ComputationError, InputError

CONNECT_SECONDS, WORKER_SECONDS = 3, 60


@contextmanager
def connected(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError as error:
        raise InputError(
            "--scheduler needs Dask, which is not installed. Install the extra aeropad[cluster]."
        ) from error
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {address}. Check that it runs and that the address "
            "looks like tcp://HOST:8786, or leave --scheduler out."
        ) from error
    with client:
        yield client


@contextmanager
def on_cluster(address: str) -> Iterator[None]:
    with connected(address) as client:
        from distributed import KilledWorker

        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError as error:
            raise InputError(
                f"the scheduler at {address} got no worker in {WORKER_SECONDS} s. Start some first."
            ) from error
        try:
            with parallel_config("dask"):
                yield
        except (KilledWorker, CancelledError, OSError) as error:
            raise ComputationError(
                f"the cluster at {address} failed ({error}). Finished geometries are cached, so "
                "run the command again."
            ) from error
