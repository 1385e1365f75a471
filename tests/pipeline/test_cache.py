import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import joblib
import pytest
from support import SMALL, besides_slip, settings

import aeropad
from aeropad.fem import film
from aeropad.pipeline import cache, fingerprint

MANY = ("mesh.quality=coarse", 'sweep.hole_diameter={from="0.2 mm", to="1 mm", count=40}')


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("AEROPAD_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(autouse=True)
def no_survey(monkeypatch):
    """The check for slip has coarse meshes and a warning of its own."""
    monkeypatch.setattr(aeropad.Study, "film_cautions_at", lambda *_: [])


@pytest.fixture
def meshed(monkeypatch):
    """The geometries that are meshed in this process."""
    geometries, mesh_pad = [], film.mesh_pad
    monkeypatch.setattr(
        film, "mesh_pad", lambda geometry: geometries.append(geometry) or mesh_pad(geometry)
    )
    return geometries


def sweep(*overrides, **options):
    return aeropad.sweep(
        aeropad.load_study("rectangle", [*SMALL, *overrides]), **{"jobs": 1} | options
    )


def start(*arguments):
    command = [
        sys.executable,
        "-m",
        "aeropad",
        "sweep",
        *settings(*MANY),
        "--jobs",
        "1",
        *arguments,
    ]
    # A shell's background job ignores Ctrl-C, and so would its children.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def test_another_supply_gap_or_gas_meshes_nothing_in_any_stage(cli, meshed):
    cli("run", *settings(*SMALL))
    meshed.clear()
    more = (
        "sweep.gap.from=4 um",
        "sweep.supply_pressure=[5 bar abs, 6 bar abs, 7 bar abs]",
        "gas.viscosity=2e-5 Pa*s",
    )
    assert cli("run", *settings(*SMALL, *more)).status == 0
    assert not meshed


@pytest.mark.parametrize(
    "change",
    [
        "pad.width=50.001 mm",
        "gas.temperature=300 K",
        "mesh.quality=standard",
        "feed.restrictor=orifice",
        "feed.discharge_scale=0.9",
        "pad.gap_offset=0.1 um",
        "form.tilt_x=9 urad",
    ],
)
def test_no_change_gets_a_stale_result(change):
    before, after = sweep(), sweep(change)
    assert not after["load"].equals(before["load"])
    assert after.equals(sweep(change, cache=False))


def test_a_change_of_the_solvers_code_is_computed_afresh(meshed, monkeypatch, tmp_path):
    (source := tmp_path / "package" / "fem" / "film.py").parent.mkdir(parents=True)
    monkeypatch.setattr(fingerprint, "PACKAGE", tmp_path / "package")
    try:
        for text, total in (("old", 2), ("old", 2), ("new", 4)):
            source.write_text(text)
            fingerprint.fingerprint.cache_clear()
            sweep()
            assert len(meshed) == total
    finally:
        fingerprint.fingerprint.cache_clear()


@pytest.mark.parametrize(
    "damage",
    [
        lambda b: b"",
        lambda b: b[: len(b) // 2],
        lambda b: b[:-200] + bytes(100) + b[-100:],
        lambda b: b"\xff" * 64,
    ],
    ids=["empty", "cut", "overwritten", "noise"],
)
@pytest.mark.parametrize("pattern", ["output.pkl", "*.*"])
@pytest.mark.filterwarnings("error::aeropad.AeropadWarning")
def test_a_damaged_entry_is_computed_again_and_mended(folder, meshed, damage, pattern):
    expected = sweep()
    for path in folder.rglob(pattern):
        path.write_bytes(damage(path.read_bytes()))
    assert sweep().equals(expected)
    meshed.clear()
    assert sweep().equals(expected) and not meshed


def test_a_cache_that_cannot_be_written_only_warns(folder):
    folder.write_text("a file in the way")
    with pytest.warns(aeropad.AeropadWarning, match="AEROPAD_CACHE_DIR"):
        assert len(sweep()) == 28


def test_workers_give_the_same_map_and_fill_the_cache(meshed):
    parallel = sweep(jobs=2)
    assert sweep().equals(parallel) and not meshed
    assert sweep(cache=False).equals(parallel)


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize(
    ("stop", "jobs"), [(signal.SIGINT, "1"), (signal.SIGTERM, "2")], ids=["interrupted", "killed"]
)
def test_a_stopped_run_keeps_its_finished_geometries(cli, meshed, stop, jobs):
    process = start("-o", "out", "--jobs", jobs)
    while (stored := cache.usage()[0]) < 6 and process.poll() is None:
        time.sleep(0.005)
    process.send_signal(stop)
    # The pipe closes only when the workers have ended too.
    messages = process.communicate(timeout=120)[1]
    assert process.returncode != 0 and (stop == signal.SIGTERM or "Traceback" not in messages)
    assert not Path("out/map.csv").exists()
    assert cli("sweep", *settings(*MANY), "--jobs", "1", "-o", "out").status == 0
    assert len(meshed) <= 40 - stored // 2


def test_two_runs_share_a_cache(cli):
    processes = [start("-o", name) for name in ("one", "other")]
    for process in processes:
        messages = besides_slip(process.communicate()[1].splitlines())
        assert "warning" not in "".join(messages) and process.returncode == 0
    assert Path("one/map.csv").read_bytes() == Path("other/map.csv").read_bytes()
    assert cache.usage()[0] == 80


def test_a_full_cache_drops_old_entries(monkeypatch):
    sweep()
    monkeypatch.setattr(cache, "MOST_BYTES", 0)
    sweep("pad.width=51 mm")
    assert cache.usage()[0] == 4


def test_info_and_clear(cli, folder):
    sweep()
    (folder / "mine.txt").write_text("not an entry")
    assert str(folder) in cli("cache", "info").out
    assert "Removed 4 of 4" in cli("cache", "clear").out
    assert "Entries  0" in cli("cache", "info").out and (folder / "mine.txt").exists()


def test_a_full_disk_warns_once_and_leaves_no_draft(folder, monkeypatch):
    def fill(_, stream, **__):
        stream.write(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(joblib.numpy_pickle, "dump", fill)
    with pytest.warns(Warning) as caught:
        assert len(sweep()) == 28
    assert len(caught) == 1 and "No space left" in str(caught[0].message)
    assert not list(folder.rglob("output.pkl*"))


@pytest.mark.parametrize("damage", [b"\xff" * 64, b"# first line: x\n"])
def test_a_new_process_mends_joblibs_copy_of_the_code(folder, meshed, damage):
    joblib.memory._FUNCTION_HASHES.clear()
    sweep()
    next(folder.rglob("func_code.py")).write_bytes(damage)
    meshed.clear()
    joblib.memory._FUNCTION_HASHES.clear()
    assert len(sweep()) == 28 and not meshed


def test_the_draft_of_a_killed_run_is_counted_and_later_dropped(folder):
    sweep()
    entries, size = cache.usage()
    (draft := next(folder.rglob("output.pkl")).with_suffix(".pkl.0a-1-2")).write_bytes(b"half")
    assert cache.usage() == (entries, size + 4)
    os.utime(draft, (0, 0))
    sweep("pad.width=51 mm")
    assert not draft.exists()
