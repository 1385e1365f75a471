"""The commands that work at one point or on one model."""

import io
import json
import subprocess
import sys
from pathlib import Path

import control
import numpy as np
import pandas as pd
import pytest
from scipy import signal
from support import DATA, POINT, assert_refused, besides_slip, read_json, settings

import aeropad

REFERENCE = pd.read_csv(DATA / "rectangle-inherent.csv")
ROW = REFERENCE.query(
    "hole_diameter_mm == 0.5 and supply_pressure_bar_abs == 6 and gap_um == 10"
).iloc[0]


@pytest.fixture
def network(results):
    return results("run", "rectangle") / "models" / "network.json"


@pytest.mark.parametrize("given", [("--gap", "10 µm"), ("--load", f"{ROW['load_N']}N")])
@pytest.mark.parametrize("command", ["solve", "predict"])
def test_one_point_by_gap_or_load(cli, network, command, given):
    source = network if command == "predict" else "rectangle"
    outcome = cli(
        command, source, "--diameter", "0,5 mm", "--supply", "4.98675barg", *given, "--json"
    )
    assert json.loads(outcome.out) == pytest.approx(dict(ROW), rel=1e-3)
    assert list(json.loads(outcome.out)) == list(ROW.index)
    assert not besides_slip(outcome.err.splitlines())


def test_a_tilted_porous_pad_by_load_has_moments_and_no_holes(cli):
    outcome = cli(
        "solve",
        "porous",
        *settings("form.tilt_x=40 urad", "mesh.quality=coarse"),
        "--supply",
        "5barg",
        "--load",
        "300N",
        "--json",
    )
    point = json.loads(outcome.out)
    assert point["load_N"] == pytest.approx(300) and point["hole_diameter_mm"] is None
    assert point["moment_x_N_m"] < 0 < point["angular_stiffness_x_N_m_per_rad"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((*POINT, "--supply", "6 bar"), ["--supply", "6 bar abs", "6 bar gauge"]),
        ((*POINT, "--supply", "0barg"), ["not above ambient"]),
        ((*POINT, "--gap", "10"), ["--gap", "unit"]),
        ((*POINT, "--gap", "-1um"), ["--gap", "not positive"]),
        ((*POINT, "--gap", "10mm"), ["past the limits"]),
        ((*POINT, "--load", "400N"), ["either --gap"]),
        (POINT[2:], ["--diameter"]),
        ((*POINT[:4], "--load", "5kN"), ["cannot carry 5000 N", "The most it carries"]),
    ],
)
@pytest.mark.parametrize("command", ["solve", "predict"])
def test_a_bad_point_is_refused(cli, network, command, arguments, words):
    assert_refused(
        cli(command, network if command == "predict" else "rectangle", *arguments), *words
    )


def test_predict_warns_on_standard_error_outside_the_range(cli, network):
    outcome = cli("predict", network, *POINT, "--gap", "30um")
    assert outcome.status == 0 and "Stiffness" in outcome.out
    assert "warning: the gap of 30 µm is outside the model's range of 4 to 26 µm" in outcome.err


@pytest.mark.parametrize("known", ["gap_um", "load_N"])
def test_predict_takes_a_file_of_points(cli, network, known):
    rows = REFERENCE.query("4 < gap_um < 26")
    rows[["hole_diameter_mm", "supply_pressure_bar_abs", known]].to_csv(
        "points.csv", sep=";", decimal=",", index=False
    )
    printed = cli("predict", network, "--points", "points.csv").out
    given = {"gap": rows["gap_um"] / 1e6} if known == "gap_um" else {"load": rows["load_N"]}
    axes = rows["hole_diameter_mm"] / 1e3, rows["supply_pressure_bar_abs"] * 1e5
    expected = aeropad.load_model(network).evaluate(*axes, **given)[["load", "mass_flow"]]
    found = pd.read_csv(io.StringIO(printed))[["load_N", "mass_flow_kg_s"]]
    assert np.allclose(found, expected, rtol=1e-8, atol=0)
    assert cli("predict", network, "--points", "points.csv", "-o", "found.csv").status == 0
    assert Path("found.csv").read_text() == printed
    assert_refused(
        cli("predict", network, "--points", "points.csv", "-o", "points.csv"), "also an input"
    )


def test_converge_estimates_the_true_error(cli):
    outcome = cli("converge", *POINT, "-o", "out")
    table = pd.read_csv("out/convergence.csv")
    assert "Observed order in load: 3." in outcome.out
    assert table["flow_order"].iloc[-1] == pytest.approx(4, abs=0.4)
    assert table["load_error"][0] == pytest.approx(
        abs(table["load_N"][0] / ROW["load_N"] - 1), rel=0.1
    )


def test_the_state_space_file_goes_into_scipy_and_python_control_as_it_is(results):
    folder = results("dynamics", *POINT)
    matrices = [read_json(folder / "state_space.json")[name] for name in "ABCD"]
    table = pd.read_csv(folder / "dynamics.csv")
    assert table["model"].value_counts().to_dict() == dict.fromkeys(
        ["fem", "state-space", "dynamic-network", "single-volume"], 50
    )
    fem = table.query("model == 'fem'")
    rates = 2 * np.pi * fem["frequency_Hz"].to_numpy()
    expected = fem["stiffness_N_per_um"] * 1e6 + 1j * rates * fem["damping_N_s_per_m"]
    for found in (
        signal.freqresp(signal.StateSpace(*matrices), rates)[1],
        control.ss(*matrices)(1j * rates),
    ):
        assert np.abs(found / expected - 1).max() < 0.01


def test_dynamics_tells_stable_from_hammering(cli):
    pad = (
        "circle",
        *settings("feed.pocket.depth=200 um", "feed.pocket.diameter=8 mm", "mesh.quality=coarse"),
    )
    point = (
        "--diameter",
        "0.2mm",
        "--supply",
        "6bara",
        "--gap",
        "14um",
        "--frequencies",
        "1,10,1kHz",
        "-o",
        "out",
    )
    assert "pneumatic hammer" in cli("dynamics", *pad, *point).out
    heavy = read_json("out/dynamics.json")
    assert not heavy["stable"] and heavy["mass_kg"] == pytest.approx(heavy["load_N"] / 9.80665)
    assert (
        "is stable"
        in cli("dynamics", *pad, *point, "--mass", f"{0.8 * heavy['critical_mass_kg']}kg").out
    )
    assert set(pd.read_csv("out/dynamics.csv")["frequency_Hz"]) == {1, 10, 1000}
    assert_refused(cli("dynamics", *POINT, "--frequencies", "0,10"), "--frequencies")


def test_an_unexpected_failure_has_no_traceback_without_debug(cli, monkeypatch):
    monkeypatch.setattr("aeropad.pipeline.cache.usage", lambda: 1 / 0)
    outcome = cli("cache", "info")
    assert outcome.status == 1 and "--debug" in outcome.err and "Traceback" not in outcome.err
    with pytest.raises(ZeroDivisionError):
        cli("cache", "info", "--debug")


def test_version_and_a_help_that_imports_nothing_heavy(cli):
    assert cli("--version").out == f"aeropad {aeropad.__version__}\n"
    command = [sys.executable, "-X", "importtime", "-m", "aeropad", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "Commands:" in done.stdout and "numpy" not in done.stderr


def test_a_lone_diameter_and_supply_need_not_be_typed(cli):
    lone = settings("sweep.hole_diameter=0.5 mm", "sweep.supply_pressure=6 bar abs")
    assert cli("solve", *lone, "--gap", "10um").out == cli("solve", *POINT).out
    assert "6 bar abs, 10 µm" in cli("dynamics", *lone, "--load", "608.346N").out


def test_options_stand_in_for_columns_that_a_file_of_points_lacks(cli, network):
    Path("gaps.csv").write_text("Gap (um)\n10\n12\n")
    printed = cli("predict", network, "--points", "gaps.csv", *POINT[:4], "--json").out
    assert json.loads(printed)[0] == pytest.approx(dict(ROW), rel=1e-3)
    assert_refused(cli("predict", network, "--points", "gaps.csv"), "--supply")
