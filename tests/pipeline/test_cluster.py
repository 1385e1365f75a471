"""On a real Dask cluster on loopback."""

import socket
import sys
import threading
from pathlib import Path

import psutil
import pytest
from distributed import LocalCluster
from distributed.diagnostics.plugin import SchedulerPlugin
from support import assert_refused, settings

from aeropad import InputError, load_study
from aeropad.fem.meshing import Geometry
from aeropad.pipeline.workers.tasks import FilmTask, solve_film

SWEEP = (
    "sweep",
    *settings("mesh.quality=coarse", 'sweep.hole_diameter={from="0.2 mm", to="1 mm", count=24}'),
)


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    monkeypatch.setenv("AEROPAD_CACHE_DIR", str(tmp_path / "workers"))
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as found:
        monkeypatch.setenv("AEROPAD_CACHE_DIR", str(tmp_path / "client"))
        yield found


class Saboteur(SchedulerPlugin):
    """Kills one of the cluster's workers when the third task has finished."""

    def __init__(self, pid):
        self.pid, self.finished, self.has_struck = pid, 0, threading.Event()

    def transition(self, key, start, finish, *args, **kwargs):
        self.finished += (start, finish) == ("processing", "memory")
        if self.finished == 3 and not self.has_struck.is_set():
            self.has_struck.set()
            psutil.Process(self.pid).kill()


def test_the_map_equals_a_local_one_though_a_worker_dies_midway(cli, cluster, tmp_path):
    saboteur = Saboteur(cluster.workers[0].pid)
    cluster.scheduler.add_plugin(saboteur)
    assert cli(*SWEEP, "--scheduler", cluster.scheduler_address, "-o", "remote").status == 0
    assert saboteur.has_struck.is_set() and saboteur.finished >= 24
    assert cli(*SWEEP, "--no-cache", "--jobs", "1", "-o", "local").status == 0
    assert Path("remote/map.csv").read_bytes() == Path("local/map.csv").read_bytes()
    assert (tmp_path / "client").exists() and not (tmp_path / "workers").exists()


def test_an_unreachable_scheduler(cli):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        assert_refused(cli("run", "--scheduler", address), "no Dask scheduler answers", address)


def test_a_missing_extra_is_named(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert_refused(cli("run", "--scheduler", "tcp://127.0.0.1:1"), "aeropad[cluster]")


def test_a_worker_with_other_code_refuses_the_task():
    study = load_study()
    with pytest.raises(InputError, match="same versions"):
        solve_film(
            FilmTask("another fingerprint", Geometry(study.pad, 5e-4), None, study.gas, None)
        )
