"""Windows by simulation: its locks, shells, code pages and process numbers."""

import errno
import io
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from support import DATA, POINT, ROOT, SMALL, assert_refused, settings

import aeropad
from aeropad import drafts, files, windows
from aeropad.cli.main import main
from aeropad.fem import film

RUN = ("run", *settings(*SMALL), "-o", "out")


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.fixture
def locked(monkeypatch):
    """The names of files that are open in Excel: they can be read, and nothing else."""
    names = set()

    def refusing(function, paths_of):
        def call(*arguments, **options):
            for path in paths_of(*arguments, **options):
                if isinstance(path, str | Path) and Path(path).name in names:
                    raise PermissionError(errno.EACCES, "Permission denied", str(path))
            return function(*arguments, **options)

        return call

    for name in ("replace", "rename", "unlink", "remove"):
        monkeypatch.setattr(os, name, refusing(getattr(os, name), lambda *paths, **_: paths))
    written = refusing(io.open, lambda path, mode="r", *_, **__: [path] * (mode not in "rb"))
    monkeypatch.setattr(io, "open", written)
    monkeypatch.setattr(drafts, "_PATIENCE_SECONDS", ())
    return names


@pytest.fixture
def on_windows(monkeypatch):
    monkeypatch.setattr(windows, "is_windows", lambda: True)


def test_a_rerun_names_a_file_that_is_open_computes_nothing_and_loses_nothing(
    cli, locked, monkeypatch
):
    cli(*RUN)
    before, changed = contents("out"), (*RUN, "--set", "pad.width=52 mm")
    with monkeypatch.context() as patch:
        patch.setattr(film, "mesh_pad", lambda _: pytest.fail("the sweep began"))
        for path in before:
            locked.add(path.name)
            assert_refused(cli(*changed), str(path), "Excel")
            assert contents("out") == before
            locked.clear()
    outcome = cli("sweep", *changed[1:])
    assert outcome.status == 0 and "kept" not in outcome.err


def test_a_command_minds_its_own_open_files_first_and_no_others(cli, locked, monkeypatch):
    for command in ("static", "design"):
        cli("valve", command)
    before = contents("results")
    locked.add("static.csv")
    assert cli("valve", "design").status == 0
    monkeypatch.setattr(aeropad.valve, "static", lambda **_: pytest.fail("it computed"))
    assert_refused(cli("valve", "static", "-o", "results/valve"), "static.csv")
    assert_refused(cli("valve", "static"), "static.csv")
    assert contents("results") == before


@pytest.mark.parametrize("name", ["a", "b", "c"])
def test_a_file_that_is_opened_at_the_last_moment_undoes_the_others(
    tmp_path, locked, monkeypatch, name
):
    for old in "abc":
        (tmp_path / old).write_text("old")
    before = contents(tmp_path)
    monkeypatch.setattr(drafts, "check_writable", lambda *_: locked.add(name))
    with pytest.raises(aeropad.InputError, match=f"{name}: cannot"), drafts.together() as batch:
        files.write_text(tmp_path / "new", "new")
        files.write_text(tmp_path / "a", "new")
        batch.remove(tmp_path / "b")
        files.write_bytes(tmp_path / "c", b"new")
    assert contents(tmp_path) == before


def test_a_file_that_a_scanner_holds_for_a_moment_is_waited_for(tmp_path, locked, monkeypatch):
    (path := tmp_path / "map.csv").write_text("old")
    locked.add(path.name)
    monkeypatch.setattr(drafts, "_PATIENCE_SECONDS", (1,))
    monkeypatch.setattr(drafts.time, "sleep", lambda _: locked.clear())
    files.write_text(path, "new")
    assert path.read_text() == "new"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("run*.csv", ["run1.csv", "run[2].csv"]),
        ("run[2].csv run[2].cs?", ["run[2].csv"] * 2),
        ("none*.csv gas.viscosity=2e-5Pa*s", ["none*.csv", "gas.viscosity=2e-5Pa*s"]),
        ("~/pad.toml", ["home/pad.toml"]),
        ("--supply '5 bar gauge' -j 1", ["--supply", "5 bar gauge", "-j", "1"]),
        ("--supply='5 bar gauge' '*.csv'", ["--supply=5 bar gauge", "*.csv"]),
        ("'90s.csv o'clock.csv", ["'90s.csv", "o'clock.csv"]),
    ],
)
def test_words_as_cmd_leaves_them(tmp_path, monkeypatch, typed, meant):
    monkeypatch.chdir(tmp_path)
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, "home")
    for name in ("run1.csv", "run[2].csv"):
        Path(name).touch()
    assert windows.as_a_posix_shell_would(typed.split()) == meant


def test_the_program_reads_its_own_line_in_that_way(on_windows, monkeypatch, capsys):
    monkeypatch.chdir(DATA)
    line = "aeropad predict format-1/r*/models/netw?rk.json --supply '5 bar abs' --gap 10um"
    monkeypatch.setattr(sys, "argv", [*line.split(), "--diameter", "0.5mm"])
    with pytest.raises(SystemExit) as stop:
        main()
    assert stop.value.code == 0 and "5 bar abs" in capsys.readouterr().out


def test_a_hint_is_quoted_for_the_shell(cli, on_windows):
    assert_refused(cli("identify", "-o", "my pad"), 'aeropad sweep rectangle -o "my pad"')


@pytest.mark.parametrize("code_page", ["cp866", "cp932", "ascii"])
def test_a_code_page_without_a_letter_gets_a_plain_one(monkeypatch, code_page):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(stream := io.BytesIO(), code_page))
    with pytest.raises(SystemExit):
        main(["solve", *POINT, *settings("mesh.quality=coarse")])
    print("però m² ⁴", flush=True)
    text = stream.getvalue().decode(code_page)
    assert "10 um" in text and "pero m^2 4" in text and "?" not in text


@pytest.mark.parametrize(("name", "folder"), [("AUX", "AUX_"), ("con.1", "con_.1"), ("cone",) * 2])
def test_no_folder_is_named_like_a_device(name, folder):
    assert aeropad.load_study("porous", f"name={name}").folder(None).name == folder


def test_a_worker_ends_with_the_run_though_its_parents_number_stays():
    waiting = "import sys; print(flush=True); sys.stdin.read()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", waiting], **pipes) as run:
        watching = f"from aeropad.pipeline.workers import parallel; parallel._end_with({run.pid})"
        with subprocess.Popen([sys.executable, "-c", f"{watching}; {waiting}"], **pipes) as worker:
            assert worker.stdout.readline() and worker.poll() is None
            run.kill()
            assert worker.wait(timeout=30) == 1


@pytest.mark.parametrize(("is_windows", "python"), [(True, "python.exe"), (False, "python")])
def test_the_test_script_finds_python_in_either_kind_of_environment(
    monkeypatch, tmp_path, is_windows, python
):
    calls = []
    monkeypatch.setenv("VENV", str(tmp_path))
    monkeypatch.setattr(subprocess, "call", lambda words, **_: calls.append(words))
    runpy.run_path(str(ROOT / "scripts" / "test"))["main"](["--quiet"], is_windows)
    assert [call[2] for call in calls] == ["venv", "pip", "pytest"]
    assert calls[2][0] == tmp_path / ("Scripts" if is_windows else "bin") / python
    assert calls[2][-1] == "--quiet"
