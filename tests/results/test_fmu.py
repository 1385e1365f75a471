"""FMUs under FMPy. One has all its binaries; the others only this system's, which is quicker."""

import io
import json
import re
import struct
import subprocess
import sys
import zipfile
from contextlib import contextmanager, redirect_stdout
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from stepped import NAME, STRICT
from support import DATA, assert_refused, read_json

import aeropad
from aeropad.results.export import binaries

fmpy = pytest.importorskip("fmpy")
validation = pytest.importorskip("fmpy.validation")
pytest.importorskip("ziglang")
FROZEN = DATA / "dynamic-network-1.json"
STATIC = DATA / "format-1/run/models/network.json"
GAP, SUPPLY, TOLERANCE, FORCE = range(4)
CAUTION = 'It is <bent> & "100%s" ??/ \x01\\'


@pytest.fixture(scope="module")
def fmu_of(tmp_path_factory):
    @cache
    def build(model=FROZEN, mass=None):
        with pytest.MonkeyPatch.context() as patch:
            if (model, mass) != (FROZEN, None):
                own = {fmpy.platform: binaries.PLATFORMS[fmpy.platform]}
                patch.setattr(binaries, "PLATFORMS", own)
            (path,) = aeropad.export(model, "fmu", tmp_path_factory.mktemp("fmu"), mass=mass)
        assert validation.validate_fmu(str(path)) == []
        return path

    return build


def simulated(path, table, step, **options):
    """The outputs, and the log. FMPy would keep a `logger` of ours after it has been freed."""
    table = pd.DataFrame(table).astype(float)
    with redirect_stdout(io.StringIO()) as log:
        found = fmpy.simulate_fmu(
            path,
            input=table.to_records(index=False),
            output_interval=step,
            stop_time=table["time"].iloc[-1],
            **options,
        )
    return pd.DataFrame(found), log.getvalue().splitlines()


@contextmanager
def instance(path, gap):
    # Unpacking over a library that is loaded would crash the process.
    if not (folder := path.with_suffix("")).exists():
        fmpy.extract(path, folder)
    fmu = fmpy.instantiate_fmu(folder, fmpy.read_model_description(folder))
    fmu.setupExperiment(startTime=0)
    fmu.enterInitializationMode()
    fmu.setReal([GAP, SUPPLY], [gap, 6e5])
    fmu.exitInitializationMode()
    yield fmu
    fmu.terminate()
    fmu.freeInstance()


def force_after(fmu, gap, number, step=1e-5):
    fmu.setReal([GAP], [gap])
    fmu.doStep(number * step, step)
    return fmu.getReal([FORCE])[0]


def squeeze(times):
    return 10e-6 + 2e-6 * np.cos(2e3 * np.pi * times)


def test_an_fmu_holds_sources_units_and_binaries_for_three_systems(fmu_of):
    about, archive = fmpy.read_model_description(fmu_of()), zipfile.ZipFile(fmu_of())
    assert {v.name: v.unit for v in about.modelVariables if v.unit} == {
        "gap": "m",
        "supply_pressure": "Pa",
        "force": "N",
        "mass_flow": "kg/s",
    }
    assert "gap 4 to 26 µm" in about.description
    assert set(fmpy.supported_platforms(fmu_of())) == {"c-code", "darwin64", "linux64", "win64"}
    assert archive.read(f"binaries/win64/{NAME}.dll").startswith(b"MZ")
    mac = archive.read(f"binaries/darwin64/{NAME}.dylib")
    assert struct.unpack_from(">2I", mac) == (0xCAFEBABE, 2)
    for entry, intel_or_arm in ((8, 0x1000007), (28, 0x100000C)):
        processor, _, start, size, _ = struct.unpack_from(">5I", mac, entry)
        assert struct.unpack_from("<2I", mac, start) == (0xFEEDFACF, intel_or_arm)
        assert processor == intel_or_arm and b"fmi2DoStep" in mac[start : start + size]


def test_the_sources_compile_cleanly_after_windows_h(fmu_of, tmp_path):
    command = [sys.executable, "-m", "ziglang", "cc", "-target", "x86_64-windows-gnu", *STRICT]
    for path in (fmu_of(mass=40), fmu_of(STATIC)):
        zipfile.ZipFile(path).extractall(tmp_path)
        lines = f'#include <windows.h>\n#include "sources/{path.stem}_fmu.c"\n'
        (tmp_path / "both.c").write_text(lines)
        subprocess.run([*command, "-O0", "-c", "both.c"], cwd=tmp_path, check=True)


@pytest.mark.parametrize("case", ["squeeze-100Hz", "squeeze-1kHz", "supply-drop", "load-step"])
def test_an_fmu_follows_python_at_10_microseconds(fmu_of, case):
    mass, supply = (40, 6e5) if case == "load-step" else (None, None)
    table = DATA / "transients" / f"{case}.csv"
    expected = aeropad.simulate(FROZEN, table, mass=mass, supply_pressure=supply).frame
    inputs = expected[["time", "load" if mass else "gap", "supply_pressure"]]
    found, log = simulated(fmu_of(mass=mass) if mass else fmu_of(), inputs, 1e-5)
    assert not log and not found["status"].any()
    for output in ["force", "mass_flow", "gap"][: 3 if mass else 2]:
        error = np.interp(expected["time"], found["time"], found[output]) - expected[output]
        assert error.abs().max() < 3e-3 * np.ptp(expected[output])


def test_at_a_millisecond_a_jump_settles_and_a_mass_comes_to_rest(fmu_of):
    jump = {"time": [0, 0.003, 0.003, 0.1], "gap": [20e-6, 20e-6, 5e-6, 5e-6]}
    found, log = simulated(fmu_of(), jump | {"supply_pressure": 6e5}, 1e-3)
    with instance(fmu_of(), 5e-6) as resting:
        assert found["force"].iloc[-1] == pytest.approx(resting.getReal([FORCE])[0], rel=1e-5)
    assert not log and (np.diff(found["force"][4:20]) < 0).all()
    loads = {"time": [0, 0.003, 0.003, 0.5], "load": [400, 400, 500, 500], "supply_pressure": 6e5}
    found, log = simulated(fmu_of(mass=40), loads, 1e-3)
    assert not log and found["force"][-20:].tolist() == pytest.approx([500] * 20, rel=1e-4)


def test_a_coarsely_sampled_squeeze_stays_near_the_true_force(fmu_of):
    rows = pd.read_csv(DATA / "transients" / "squeeze-100Hz.csv")
    table = {"time": rows["time_s"], "gap": rows["gap_um"] * 1e-6, "supply_pressure": 6e5}
    found, log = simulated(fmu_of(), table, 1e-3)
    extremes = found["force"].agg(["min", "max"]).tolist()
    assert not log and extremes == pytest.approx(
        rows["film_force_N"].agg(["min", "max"]).tolist(), rel=0.1
    )


def test_only_a_given_gap_makes_contact_and_that_ends_the_run_with_a_message(fmu_of):
    ramp = {"time": [0, 0.004, 0.02], "gap": [20e-6, 4e-6, 4e-6], "supply_pressure": 6e5}
    found, log = simulated(fmu_of(), ramp, 1e-3)
    assert not log and not found["status"].any() and len(found) == 21
    found, log = simulated(fmu_of(), ramp | {"gap": [2e-6, 0.52e-6, 0.52e-6]}, 1e-3)
    assert (found["status"] == 1).all() and len(found) == 21
    found, log = simulated(fmu_of(), ramp | {"gap": [20e-6, 4e-6, -4e-6]}, 1e-4)
    assert "gap is outside" in log[0] and "(contact)" in log[1] and len(log) == 2
    assert found.iloc[-1][["time", "status"]].tolist() == pytest.approx([0.011, -2], abs=2e-4)


def test_a_load_that_no_gap_carries_is_an_error_with_its_cause(fmu_of, capsys):
    with pytest.raises(Exception, match="fmi2ExitInitializationMode"):
        fmpy.simulate_fmu(fmu_of(mass=40), start_values={"load": 4000})
    assert re.search("no gap carries .* load = 4000", capsys.readouterr().out)


def test_instances_are_independent_and_a_saved_state_repeats(fmu_of):
    gaps = squeeze(np.arange(40) * 1e-5)
    with instance(fmu_of(), gaps[0]) as alone:
        expected = [force_after(alone, gap, k) for k, gap in enumerate(gaps)]
    with instance(fmu_of(), gaps[0]) as one, instance(fmu_of(), 20e-6) as other:
        for k, gap in enumerate(gaps):
            force_after(other, 2 * gap, k)
            saved = one.serializeFMUstate(state := one.getFMUstate())
            force_after(one, 7e-6, k)
            one.freeFMUstate(state)
            one.setFMUstate(state := one.deSerializeFMUstate(saved))
            one.freeFMUstate(state)
            assert force_after(one, gap, k) == expected[k]


def test_given_derivatives_are_used_and_extrapolation_can_be_turned_off(fmu_of):
    times = np.arange(101) * 1e-5
    table = {"time": times, "gap": squeeze(times), "supply_pressure": np.full(101, 6e5)}
    expected = aeropad.simulate(FROZEN, table).frame["force"].to_numpy()
    found, turn = [], 2e3 * np.pi
    with instance(fmu_of(), 12e-6) as fmu:
        for k, time in enumerate(times[:-1]):
            rates = [-2e-6 * turn * np.sin(turn * time), -2e-6 * turn**2 * np.cos(turn * time)]
            fmu.setRealInputDerivatives([GAP, GAP], [1, 2], rates)
            found.append(force_after(fmu, squeeze(time), k))
    assert np.abs(found - expected[1:]).max() < 3e-4 * np.ptp(expected)
    late, _ = simulated(fmu_of(), table, 1e-5, start_values={"extrapolate_inputs": False})
    assert np.abs(late["force"][1:] - expected[:-1]).max() < 1e-3 * np.ptp(expected)


def test_a_static_fmu_has_its_diameter_as_a_parameter_and_logs_its_cautions(fmu_of, tmp_path):
    content = read_json(DATA / "format-2/preloaded.json") | {"cautions": [CAUTION]}
    (tmp_path / "model.json").write_text(json.dumps(content))
    with pytest.warns(aeropad.AeropadWarning, match="bent"):
        about = fmpy.read_model_description(path := fmu_of(tmp_path / "model.json"))
    assert CAUTION[:-2] in about.description
    assert "vacuum_flow" in [variable.name for variable in about.modelVariables]
    _, log = simulated(path, {"time": [0, 1], "gap": 8e-6, "supply_pressure": 5e5}, 1)
    assert log[0].startswith(f"[WARNING] {CAUTION[:-3]}")

    table = {"time": [0, 1, 2, 3], "gap": [8e-6, 12e-6, 1e-4, 1e-4], "supply_pressure": 6e5}
    found, log = simulated(fmu_of(STATIC), table, 1, start_values={"hole_diameter": 6e-4})
    expected = aeropad.load_model(STATIC).evaluate(6e-4, 6e5, [8e-6, 8e-6, 12e-6])
    outputs = found[["force", "mass_flow", "stiffness"]][:3]
    assert np.allclose(outputs, expected[["load", "mass_flow", "stiffness"]], rtol=1e-8, atol=0)
    assert found["status"].tolist() == [0, 0, 0, 1] and "gap is outside" in log[-1]


def test_without_the_extra_the_message_names_it(cli, monkeypatch):
    monkeypatch.setattr(binaries, "find_spec", lambda _: None)
    assert_refused(cli("export", FROZEN, "--to", "fmu", "-o", "code"), "aeropad[fmu]")
    assert not Path("code").exists()
