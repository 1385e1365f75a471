import os
from dataclasses import dataclass
from functools import cache

import pytest
from hypothesis import HealthCheck, settings

from aeropad.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    os.environ["AEROPAD_CACHE_DIR"] = str(tmp_path_factory.mktemp("cache"))


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    """The result folder of a command line, which runs once for the whole session."""

    @cache
    def folder_of(*arguments):
        folder = tmp_path_factory.mktemp("results")
        with pytest.raises(SystemExit) as stop:
            main([*map(str, arguments), "-o", str(folder), "--debug"])
        assert stop.value.code == 0
        return folder

    return folder_of
