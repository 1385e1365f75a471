import hashlib
import os
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from support import tool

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
        # The workers of one session share its finished folders.
        base = tmp_path_factory.getbasetemp()
        home = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
        shared = home / f"results-{hashlib.sha256(repr(arguments).encode()).hexdigest()[:16]}"
        if shared.exists():
            return shared
        folder = tmp_path_factory.mktemp("results")
        with pytest.raises(SystemExit) as stop:
            main([*map(str, arguments), "-o", str(folder), "--debug"])
        assert stop.value.code == 0
        with suppress(OSError):
            folder.rename(shared)
        return shared

    return folder_of


OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=tool("chromium"), args=OFFLINE)


@pytest.fixture
def visit(browser):
    """Opens a file, and afterward checks that the page raised no error and asked for nothing."""
    context, faults = browser.new_context(offline=True), []
    page = context.new_page()
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on(
        "request",
        lambda r: (
            r.is_navigation_request()
            or r.url.startswith(("data:", "blob:"))
            or faults.append(r.url)
        ),
    )

    def open_file(path):
        page.goto(Path(path).resolve().as_uri())
        page.wait_for_selector("body[data-state=ready]", timeout=90_000)
        return page

    yield open_file
    context.close()
    assert not faults
