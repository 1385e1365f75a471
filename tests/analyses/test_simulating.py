"""`aeropad reduce` and `aeropad simulate`."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import DATA, assert_page_works, assert_refused, read_json, settings

import aeropad

PAD = ("--diameter", "0.5mm", *settings("mesh.quality=coarse"))
MASS = ("--mass", "40kg", "--supply", "6bara")
CASES = {
    "squeeze-100Hz": (),
    "squeeze-1kHz": (),
    "supply-drop": (),
    "load-step": MASS,
    "rocking": (),
}
FROZEN = DATA / "dynamic-network-1.json"


@pytest.fixture
def model(results):
    return results("reduce", *PAD) / "dynamic-network.json"


def worst_error(cli, name, *source):
    path = DATA / "transients" / f"{name}.csv"
    outcome = cli("simulate", *source, "--input", path, *CASES[name], "-o", "out")
    assert outcome.status == 0 and "extrapolation" not in outcome.err, outcome.err
    found, expected = pd.read_csv("out/transient.csv"), pd.read_csv(path)
    assert found["time_s"].equals(expected["time_s"])
    moving = [c for c in ("film_force_N", "gap_um", "moment_y_N_m") if np.ptp(expected.get(c, 0))]
    return max(np.abs(found[c] - expected[c]).max() / np.ptp(expected[c]) for c in moving)


@pytest.mark.parametrize("name", list(CASES)[:4])
def test_the_network_meets_the_reference_transients(cli, model, name):
    assert worst_error(cli, name, model) < 3e-3


def test_a_network_with_tilt_meets_the_rocking_reference(cli, visit):
    narrow = settings("sweep.gap=[10 um, 16 um]", "sweep.supply_pressure=6 bar abs")
    assert cli("reduce", *PAD, *narrow, "--tilt", "--tolerance", "2%", "-o", "out").status == 0
    assert worst_error(cli, "rocking", "out/dynamic-network.json") < 3e-3
    assert pd.read_csv("out/transient.csv")["moment_x_N_m"].abs().max() < 5e-3
    for page in ("dynamic-network.html", "transient.html"):
        assert_page_works(visit(Path("out", page)))


@pytest.mark.parametrize("name", ["squeeze-1kHz", "supply-drop", "load-step"])
def test_the_finite_elements_meet_the_reference_transients(cli, name):
    assert worst_error(cli, name, "rectangle", *PAD, "--fem") < 2e-3


def test_a_stored_network_keeps_its_answers(cli):
    assert worst_error(cli, "squeeze-100Hz", FROZEN) < 1e-3


@pytest.mark.parametrize(
    ("table", "options", "ending"),
    [
        ("Time (ms);Gap (µm)\n0;10\n10;4,5\n20;-1\n30;-1\n", ("--supply", "6bara"), "contact"),
        ("time_s,load_N\n0,400\n0.001,-300\n0.1,-300\n", MASS, "lift-off"),
        (
            "time_s,load_N,supply_pressure_bar_gauge\n0,400,5\n0.01,400,0\n50,400,0\n",
            MASS[:2],
            "contact",
        ),
    ],
)
def test_contact_and_lift_off_end_a_run_and_keep_it(cli, table, options, ending):
    Path("in.csv").write_text(table, "utf-8")
    outcome = cli("simulate", FROZEN, "--input", "in.csv", *options, "-o", "out")
    assert outcome.status == 0 and f"({ending})" in outcome.err and "extrapolation" in outcome.err
    gaps = pd.read_csv("out/transient.csv")["gap_um"]
    assert len(gaps) == 3 and read_json("out/transient.json")["ending"] == ending
    assert gaps[2] == pytest.approx(0.5 if ending == "contact" else 20 * gaps[0], rel=0.025)


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        ("time_s,gap_um\n0,10\n1,9\n", (), ["--supply"]),
        ("time_s,gap_um\n0,10\n1,9\n1,8\n", MASS[2:], ["row 4", "no later"]),
        ("time_s,gap_um\n0,10\n1,9\n", MASS, ["load"]),
        ("time_s,load_N\n0,4000\n1,9\n", MASS, ["cannot carry 4000 N"]),
        ("time_s,gap_um\n0,0\n1,9\n", MASS[2:], ["closed"]),
        ("time_s,gap_um,tilt_x_urad\n0,10,0\n1,9,5\n", MASS[2:], ["--tilt"]),
        ("time_s,gap_um,supply_pressure_bar_abs\n0,10,6\n1,9,5\n", MASS[2:], ["Drop --supply"]),
        ("time_s,gap_um\n0,10\n1,9\n", ("--fem",), ["for a study"]),
    ],
)
def test_a_bad_input_is_refused(cli, table, options, words):
    Path("in.csv").write_text(table, "utf-8")
    assert_refused(cli("simulate", FROZEN, "--input", "in.csv", *options), *words)


def test_each_kind_of_model_goes_to_its_own_commands_and_damage_is_named(cli):
    static, rows = DATA / "format-1/run/models/network.json", DATA / "transients/supply-drop.csv"
    assert_refused(cli("simulate", static, "--input", rows), "aeropad reduce")
    assert_refused(cli("predict", FROZEN, "--gap", "9um", "--supply", "6bara"), "aeropad simulate")
    content = read_json(FROZEN)
    content["conduction"]["upper_triangles"][0][0] *= -1
    Path("bad.json").write_text(json.dumps(content))
    assert_refused(cli("simulate", "bad.json", "--input", rows), "damaged")
    assert_refused(cli("reduce", *PAD, "--tolerance", "0.3"), "0.3%")


def test_python_takes_arrays_and_warns_of_a_motion_that_is_too_quick(tmp_path):
    model = aeropad.load_model(FROZEN)
    model.save(tmp_path / "copy.json")
    assert read_json(tmp_path / "copy.json")["points"] == read_json(FROZEN)["points"]
    times = np.linspace(0, 1e-4, 30)
    inputs = {"time": times, "gap": 11e-6 - 1e-6 * np.cos(2e4 * np.pi * times)}
    with pytest.warns(aeropad.AeropadWarning, match="as quick as a sine of 99"):
        frame = aeropad.simulate(model, inputs, supply_pressure="6 bar abs").frame
    assert frame["force"][0] == pytest.approx(608.35, rel=1e-3) and frame["force"].min() < 520


@pytest.mark.filterwarnings("ignore::aeropad.AeropadWarning")
def test_a_sudden_jump_expands_the_trapped_gas():
    jump = {"time": np.arange(8) * 1e-6, "gap": [5e-6] * 2 + [20e-6] * 6}
    force = aeropad.simulate(FROZEN, jump, supply_pressure=4e5).frame["force"]
    ambient = 101325 * 0.075 * 0.05
    # The rim stays at ambient, in a layer that no network resolves so far past its frequency.
    assert force[2] + ambient == pytest.approx((force[0] + ambient) / 4, rel=0.05)


def test_a_peak_between_two_rows_is_reported(cli):
    Path("in.csv").write_text("time_s,load_N\n0,392.4\n0.0009,572.4\n0.00091,572.4\n0.03,572.4\n")
    outcome = cli("simulate", FROZEN, "--input", "in.csv", *MASS, "-o", "out")
    least = float(outcome.out.split()[1])
    assert least == pytest.approx(9.25, abs=0.05) and "rows miss 2" in outcome.err
    assert pd.read_csv("out/transient.csv")["gap_um"].min() > 11
