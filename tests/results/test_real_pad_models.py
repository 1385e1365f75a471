"""Models of pads with openings, mixed holes and cautions: stored, predicted and exported.

Never regenerate tests/data/format-2.
"""

import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from exported import RUNNERS
from numpy.testing import assert_allclose
from support import DATA, SMALL, assert_refused, read_json, settings, tool

import aeropad
from aeropad import AeropadWarning, load_model, load_study

FROZEN = DATA / "format-2"
PRELOADED = FROZEN / "preloaded.json"
ORIFICE = (*SMALL, "feed.restrictor=orifice", "sweep.hole_diameter=0.2 mm")
# What windows.h and its kin define as macros.
MACROS = "near far pascal cdecl small min max hyper interface IN OUT ERROR DELETE CONST TRUE FALSE"


def test_stored_studies_and_models_of_format_2_keep_their_meaning():
    expected = read_json(FROZEN / "expected.json")
    for name, digest in expected["digests"].items():
        assert load_study(FROZEN / name).digest("validate") == digest
    for name, columns in expected["results"].items():
        found = load_model(FROZEN / name).evaluate(0.18e-3, 4.5e5, [6e-6, 17e-6])
        assert_allclose(found[list(columns)].T, list(columns.values()), rtol=1e-8)


def test_the_network_of_a_preloaded_pad_is_within_a_thousandth_of_its_peak():
    study = load_study(FROZEN / "preloaded.toml", ["sweep.hole_diameter=0.2 mm"])
    models = aeropad.identify(study, data := aeropad.sweep(study))
    assert list(models) == ["network"] and data["load"].min() < 0 < data["load"].max()
    errors = aeropad.validate(study, data, models)
    assert errors[["load_error", "flow_error"]].abs().max().max() < 1e-3
    grid = errors.query("points == 'grid' and supply_pressure == 5e5")
    missed, peak = grid["load_prediction"] - grid["load_reference"], grid["load_reference"].max()
    assert_allclose(grid["load_error"], missed / peak)
    floating = models["network"].evaluate(2e-4, 4e5, load=0.0).iloc[0]
    solved = aeropad.solve(study, supply_pressure=4e5, load=0.0).frame.iloc[0]
    columns = ["gap", "vacuum_mass_flow"]
    assert_allclose(floating[columns], solved[columns], rtol=1e-3)


def test_a_load_out_of_a_pads_reach_is_refused_with_that_reach(cli):
    point = "--diameter", "0.2mm", "--supply", "4bara"
    assert "Vacuum flow" in cli("predict", PRELOADED, *point, "--load=-20N").out
    assert_refused(cli("predict", PRELOADED, *point, "--load=-900N"), "pulls with about")
    assert_refused(cli("predict", FROZEN / "drawn-gaussian.json", *point, "--load=0N"), "positive")


def test_data_alone_give_no_model_of_a_preloaded_pad(cli):
    assert_refused(cli("run", "vacuum", "--data", DATA / "porous.csv"), "aeropad calibrate")


@pytest.mark.parametrize("language", RUNNERS)
@pytest.mark.filterwarnings("ignore::aeropad.RangeWarning")
def test_exported_code_follows_openings_hole_sizes_rims_and_the_bore(cli, language):
    assert read_json(PRELOADED)["nodes"]["rims"]
    assert cli("export", PRELOADED, "--to", language, "-o", "code").status == 0
    points = np.random.default_rng(0).uniform([1.2e-4, 2e5, 4e-6], [3.3e-4, 6e5, 5e-5], (60, 3))
    expected = load_model(PRELOADED).evaluate(*points.T)[["load", "mass_flow", "stiffness"]]
    assert_allclose(RUNNERS[language](points)[:, :3], expected, rtol=1e-7)


def test_the_matlab_function_takes_singles_and_integers_and_gives_the_vacuum_flow(cli):
    cli("export", PRELOADED, "--to", "matlab")
    script = (
        "[f, ~, ~, v] = aeropad_network(single(2e-4), int32(400000), single(1e-5));"
        "fprintf('%.17g %.17g', f, v)"
    )
    output = subprocess.check_output([tool("octave-cli"), "--norc", "--quiet", "--eval", script])
    expected = load_model(PRELOADED).evaluate(2e-4, 4e5, 1e-5).loc[0, ["load", "vacuum_mass_flow"]]
    assert_allclose([*map(float, output.split())], expected, rtol=1e-6)


def with_nodes(count):
    """The stored model, with this many holes that do not feel each other."""
    content = read_json(DATA / "format-1" / "run" / "models" / "network.json")
    network = content["network"]
    content["nodes"] |= {"counts": [1] * count}
    content["nodes"] |= dict.fromkeys(["gap_rises", "groove_sections"], [0.0] * count)
    network["resistance"]["values"] = [[np.eye(count).tolist()]] * 4
    network["fractions"] = [[row[0] / count] * count for row in network["fractions"]]
    Path("model.json").write_text(json.dumps(content))
    return "model.json"


@pytest.mark.parametrize("count", [3, 60])
def test_the_c_code_needs_little_stack_and_no_name_that_windows_takes(cli, count):
    cli("export", with_nodes(count), "--to", "c", "-o", "code")
    (source,) = Path("code").glob("*.c")
    code = re.sub(r"/\*.*?\*/", "", source.read_text(), flags=re.DOTALL)
    assert not set(MACROS.split()) & set(re.findall(r"\w+", code))
    subprocess.run([tool("gcc"), "-c", "-Wstack-usage=10000", "-Werror", source], check=True)
    expected = load_model("model.json").evaluate(5e-4, 6e5, 1e-5)["load"][0]
    assert RUNNERS["c"](np.array([[5e-4, 6e5, 1e-5]]))[0, 0] == pytest.approx(expected, rel=1e-8)


def test_a_bare_orifice_is_told_how_far_it_exceeds_its_curtain():
    study = load_study(overrides=[*ORIFICE, "sweep.gap=15 um"])
    assert "0.2 mm and 15 µm the orifice law passes 1.24 times" in study.cautions[0]
    for other in (study.replace({"sweep.gap": "30 um"}), load_study("circle")):
        assert not other.unsolved_cautions_at(other.points)


def test_cautions_travel_with_a_model_into_predict_and_export(cli):
    gas = "gas.temperature=200 degC", "gas.viscosity=1.81e-5 Pa*s"
    for stage in ("sweep", "identify"):
        assert cli(stage, *settings(*ORIFICE, *gas), "-o", "out").status == 0
    for name in ("network", "gaussian"):
        path = f"out/models/{name}.json"
        predicted = cli("predict", path, "--supply", "6bara", "--gap", "10um").err
        exported = cli("export", path, "--to", "c").err
        header = Path(f"aeropad_{name}.h").read_text()
        for text in (predicted, exported, header):
            assert "orifice law" in text and "viscosity is that of air" in text


def test_a_format_1_model_that_ran_past_its_bore_says_so(tmp_path):
    content = read_json(DATA / "format-1" / "run" / "models" / "network.json")
    content["nodes"]["gap_rises"] = [2e-4] * 3
    (path := tmp_path / "model.json").write_text(json.dumps(content))
    with pytest.warns(AeropadWarning, match="overlooked the bore"):
        load_model(path).evaluate(5e-4, 6e5, 1e-5)
