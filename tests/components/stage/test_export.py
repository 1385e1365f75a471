"""The carriage as an FMU."""

import sys
from pathlib import Path

import numpy as np
import pytest
from stage_support import at_rest, mixed, written
from support import assert_refused

import aeropad
from aeropad.components.stage.equations.transient import Acting, run
from aeropad.components.stage.files import port_names, ports
from aeropad.results.export import binaries

fmpy = pytest.importorskip("fmpy")
TABLE = mixed() | {"name": "*/ <mixed>", "drive": {"at": written((0, 10, -20), "mm")}}
INPUTS, MOTIONS = port_names(9)


@pytest.fixture(scope="module")
def fmu(tmp_path_factory):
    """For this system alone, which is quicker."""
    own = {"linux": "linux64", "win32": "win64", "darwin": "darwin64"}[sys.platform]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(binaries, "PLATFORMS", {own: binaries.PLATFORMS[own]})
        return str(aeropad.stage.export(TABLE, "fmu", tmp_path_factory.mktemp("fmu")))


def simulated(fmu, loads, stop, log=print):
    return fmpy.simulate_fmu(
        fmu,
        stop_time=stop,
        output_interval=2e-4,
        start_values=dict(zip(INPUTS, loads, strict=True)),
        logger=lambda *call: log(call[-1].decode()),
    )


def test_a_large_step_is_that_of_python(fmu):
    assert Path(fmu).name == "aeropad_mixed.fmu"
    loads = np.array([30.0, 60.0, -90.0, 3.0, -4.0, 5.0, -50.0, 20.0, 10.0])
    found, (rest, _) = simulated(fmu, loads, 4e-3), at_rest(TABLE)
    rows = ports(rest.carriage)
    acting = Acting(rest.carriage.load + loads @ rows, rest.offsets)
    history = run(rest, lambda _: acting, found["time"], is_adaptive=False)
    wanted = dict(zip(MOTIONS, rows @ (history.motions - rest.motion).T, strict=True))
    wanted |= {f"gap_{n}": own[:, 0] for n, own in enumerate(history.positions[:6], 1)}
    wanted |= {"clearance": history.clearances.min(axis=1), "mass_flow": history.flows.sum(axis=1)}
    for name, values in wanted.items():
        assert found[name] == pytest.approx(values, abs=2e-3 * np.ptp(values)), name
    assert np.ptp(wanted["gap_1"]) > 1e-6
    rates = np.diff(np.array(found["z"])) / 2e-4
    middles = np.array(found["velocity_z"][1:] + found["velocity_z"][:-1]) / 2
    assert rates == pytest.approx(middles, abs=0.01 * np.ptp(rates))


def test_it_stays_at_rest_and_ends_where_it_grounds(fmu):
    still = simulated(fmu, np.zeros(9), 0.01)
    assert max(np.abs(still[name]).max() for name in MOTIONS) < 1e-12
    said = []
    crushed = simulated(fmu, -3e4 * np.eye(9)[2], 0.05, said.append)
    assert crushed["time"][-1] < 0.05
    assert "touches its guide" in said[-1]


def test_another_target_is_refused(cli):
    assert_refused(cli("stage", "export", "--to", "matlab"), "Use fmu")
