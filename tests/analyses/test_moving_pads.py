"""Sliding and slip as users meet them: keys, commands, models and cautions."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from results.test_export import RUNNERS
from support import assert_refused, read_json, settings

import aeropad
from aeropad import load_model, load_study
from aeropad.errors import AeropadWarning, InputError
from aeropad.physics.points import OperatingPoints

DISC = {
    "pad": {"shape": "circle", "diameter": "40 mm"},
    "feed": {"restrictor": "inherent", "holes": {"positions": [["0 mm", "0 mm"]]}},
    "sweep": {"hole_diameter": "0.3 mm", "supply_pressure": "6 bar abs", "gap": "10 um"},
    "mesh": {"quality": "coarse"},
}
MOVING = ["motion.sliding_speed=12 m/s", "gas.slip=true"]
CURVES = [
    'sweep.supply_pressure=["3 bar abs", "5 bar abs"]',
    'sweep.gap={from="6 um", to="12 um", count=4}',
]


@pytest.fixture(scope="module")
def disc(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "disc.toml"
    path.write_text(load_study(DISC).as_toml(), "utf-8")
    return str(path)


@pytest.fixture
def folder(results, disc):
    return results("run", disc, *settings(*MOVING, *CURVES, "pad.gap_offset=0.5 um"), "-j", "1")


def cautions(gap, *keys, supply=6e5, diameter=0.3e-3):
    return load_study(DISC, keys).cautions_at(OperatingPoints.of(diameter, supply, gap))


def test_a_speed_of_zero_and_no_slip_leave_the_still_film_and_its_digits():
    study = load_study(DISC, ["motion.sliding_speed=0 m/s", "gas.slip=false"])
    assert not study.is_moving and study.pad.is_uniform
    assert aeropad.solve(study, cache=False).frame.equals(aeropad.solve(DISC, cache=False).frame)


def test_each_key_changes_what_a_folder_is_made_from():
    keys = [[], MOVING[:1], MOVING[1:], [*MOVING[:1], "motion.direction=30 deg"]]
    keys.append([*MOVING[1:], "gas.mean_free_path=100 nm"])
    assert len({load_study(DISC, own).digest("sweep") for own in keys}) == len(keys)
    assert load_study(DISC, ["gas.slip=false"]).digest("sweep") == load_study(DISC).digest("sweep")


@pytest.mark.parametrize(
    ("key", "nanometres"),
    [("gas.name=air", 66), ("gas.name=helium", 192.5), ("gas.ambient_pressure=0.5 atm", 132)],
)
def test_the_mean_free_path_follows_the_gas(key, nanometres):
    path = load_study(DISC, ["gas.slip=true", key]).pad.motion.mean_free_path
    assert path == pytest.approx(nanometres * 1e-9, rel=1e-3)


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("motion.sliding_speed=3000 rpm", "motion.sliding_speed"),
        ("motion.sliding_speed=400 m/s", "limits"),
        ("motion.direction=30 deg", "sliding_speed"),
        ("gas.mean_free_path=66 nm", "slip = true"),
        ("gas.slip=yes", "gas.slip"),
    ],
)
def test_a_wrong_key_is_refused(key, words):
    with pytest.raises(InputError, match=words):
        load_study(DISC, [key])


def test_the_motion_of_a_pad_is_not_taken_for_that_of_a_drive():
    assert load_study("valve", MOVING).is_moving
    with pytest.raises(InputError, match="aeropad drive law"):
        load_study({"motion": {"law": "cycloidal"}})


def test_solve_finds_the_gap_of_a_load_and_reports_moments_and_drag(cli, disc):
    outcome = cli("solve", disc, *settings(*MOVING), "--load", "90N", "--json")
    row = json.loads(outcome.out)
    assert row["load_N"] == pytest.approx(90, rel=1e-7) and outcome.err == ""
    assert row["moment_x_N_m"] == 0 and row["moment_y_N_m"] < 0 < row["drag_N"]


def test_run_gives_a_network_that_holds_on_unseen_points(folder):
    summary = read_json(folder / "summary.json")
    errors = summary["models"][summary["best_model"]]["held_out"]
    assert summary["best_model"] == "network" and summary["hammer"]["points"] == 8
    assert max(errors[name]["max_error"] for name in ("load", "flow")) < 1e-3
    assert errors["stiffness"]["max_error"] < 2e-2
    assert (pd.read_csv(folder / "map.csv")["drag_N"] > 0).all()


@pytest.mark.filterwarnings("ignore::aeropad.RangeWarning")
@pytest.mark.parametrize("language", RUNNERS)
def test_exported_code_has_the_corrections(cli, folder, language):
    path = folder / "models" / "network.json"
    assert cli("export", path, "--to", language, "-o", "code").status == 0
    points = np.array([[3e-4, 3.3e5, 7e-6], [3e-4, 4.9e5, 11e-6], [3e-4, 6e5, 5e-6]])
    expected = load_model(path).evaluate(*points.T)[["load", "mass_flow", "stiffness"]]
    assert_allclose(RUNNERS[language](points)[:, :3], expected, rtol=1e-8)


def test_a_wedge_may_drive_gas_back_into_the_supply(tmp_path):
    keys = ["motion.sliding_speed=30 m/s", "form.tilt_y=120 urad", "gas.slip=true", CURVES[1]]
    study = load_study(DISC, [*keys, "sweep.supply_pressure=1.1 bar abs"])
    for stage in ("sweep", "identify"):
        aeropad.run(study, tmp_path, stage=stage, jobs=1)
    first, model = pd.read_csv(tmp_path / "map.csv").iloc[0], tmp_path / "models" / "network.json"
    assert first["flow_l_min"] < 0 and first["hole_pressure_bar_abs"] > 1.1
    found = load_model(model).evaluate(3e-4, 1.1e5, 6e-6).iloc[0]
    assert_allclose(found[["load", "mass_flow"]], first[["load_N", "mass_flow_kg_s"]], rtol=1e-3)


def test_dynamics_has_the_moving_film_and_says_that_its_motions_are_linear(cli, disc):
    outcome = cli("dynamics", disc, *settings(*MOVING), "-o", "out")
    assert outcome.status == 0 and "linear model" in outcome.err
    found, static = read_json("out/dynamics.json"), aeropad.solve(load_study(DISC, MOVING))
    assert found["static_stiffness_N_per_um"] == pytest.approx(static.stiffness / 1e6, rel=2e-3)
    step = pd.read_csv("out/step.csv")["gap_um"]
    assert 10 - step.iloc[-1] == pytest.approx(0.02e6 * static.load / static.stiffness, rel=0.01)
    assert found["sine"]["stiffness_N_per_um"] > 0


def test_the_nonlinear_model_in_time_refuses_by_the_key(cli, disc):
    assert_refused(cli("reduce", disc, *settings(MOVING[0]), "-o", "out"), "motion.sliding_speed")


@pytest.mark.parametrize(("gap", "percent"), [(2e-6, "4.2"), (5e-6, "1.9"), (12e-6, "1.3")])
def test_slip_that_is_off_is_warned_of_with_its_size(gap, percent):
    (caution,) = cautions(gap)
    assert f"lower the load by about {percent} %" in caution and "gas.slip" in caution
    assert not cautions(gap, "gas.slip=true")


def test_slip_under_one_percent_is_not_warned_of():
    loads = [aeropad.solve(load_study(DISC, keys), gap=50e-6).load for keys in ([], MOVING[1:])]
    assert 0.005 < 1 - loads[1] / loads[0] < 0.01 and not cautions(50e-6)


def test_the_knudsen_number_counts_the_thinnest_gas_and_the_least_clearance():
    assert not cautions(0.7e-6, "gas.slip=true")
    assert "Knudsen number reaches 0.11" in cautions(0.6e-6, "gas.slip=true")[0]
    assert "reaches 0.132" in cautions(1.5e-6, "gas.slip=true", "form.tilt_x=50 urad")[0]
    place = 'shape="circle", diameter="9 mm", centre=["11 mm", "0 mm"]'
    vacuum = f'openings=[{{{place}, pressure="0.2 bar abs"}}]'
    assert "reaches 0.111" in cautions(3e-6, "gas.slip=true", vacuum)[0]


def test_fast_flow_and_fast_sliding_are_not_laminar():
    assert "laminar" in cautions(100e-6, supply=9e5, diameter=1e-3)[0]
    assert not cautions(100e-6, "motion.sliding_speed=100 m/s")
    assert "laminar over 100 %" in cautions(100e-6, "motion.sliding_speed=160 m/s")[0]


def test_a_model_carries_the_cautions_of_its_film(tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AeropadWarning)
        for stage in ("sweep", "identify"):
            aeropad.run(load_study(DISC, CURVES), tmp_path, stage=stage, jobs=1)
    with pytest.warns(AeropadWarning, match="slip at the walls is left out"):
        load_model(tmp_path / "models" / "network.json").evaluate(3e-4, 4e5, 8e-6)
