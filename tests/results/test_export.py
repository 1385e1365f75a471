"""Exported code, run in Octave and compiled by gcc, against Python."""

import json
from pathlib import Path

import numpy as np
import pytest
from exported import RUNNERS, run_c
from numpy.testing import assert_allclose
from support import read_json, settings

from aeropad import load_model

TILTED = (
    "circle",
    *settings(
        "mesh.quality=coarse",
        "form.tilt_y=30 urad",
        "pad.gap_offset=0.5 um",
        "sweep.hole_diameter=0.2 mm",
        "sweep.gap.step=4 um",
    ),
)
CASES = [
    (("rectangle",), name) for name in ("network", "single-node", "gaussian", "exponential-load")
]
CASES += [(("published",), "gaussian"), (("porous",), "network"), (("porous",), "single-node")]
CASES += [(("valve",), "network"), (TILTED, "network"), (TILTED, "exponential")]
HOSTILE = "*/ #error /* ??/\nerror('x')\r%{ <b> µ \\"


@pytest.mark.filterwarnings("ignore::aeropad.RangeWarning")
@pytest.mark.parametrize("language", RUNNERS)
@pytest.mark.parametrize(
    ("study", "name"), CASES, ids=[f"{study[0]}-{name}" for study, name in CASES]
)
def test_exported_code_matches_python_inside_and_outside_the_range(
    cli, results, language, study, name
):
    path = results("run", *study) / "models" / f"{name}.json"
    assert cli("export", path, "--to", language, "-o", "code").status == 0
    model = load_model(path)
    low, high = np.array(list(model.valid_range.values())).T
    points = np.vstack(
        [np.random.default_rng(0).uniform(low, high, (40, 3)), low, high, 0.8 * low, 1.3 * high]
    )
    expected, found = model.evaluate(*points.T), RUNNERS[language](points)
    assert_allclose(found[:, :3], expected[["load", "mass_flow", "stiffness"]], rtol=1e-8)
    assert list(found[-2:, 3]) == [1, 1]
    assert language == "matlab" or not found[:-2, 3].any()


@pytest.mark.parametrize("language", RUNNERS)
def test_users_text_stays_a_comment(cli, results, language):
    content = read_json(results("run", "rectangle") / "models" / "gaussian.json")
    Path("model.json").write_text(
        json.dumps(content | dict.fromkeys(["name", "study", "pad"], HOSTILE))
    )
    assert cli("export", "model.json", "--to", language, "-o", "code").status == 0
    found = RUNNERS[language](np.array([[5e-4, 6e5, 1e-5]]))
    assert found[0, [0, 3]] == pytest.approx(
        [load_model("model.json").evaluate(5e-4, 6e5, 1e-5)["load"][0], 0]
    )
    text = "".join(path.read_text("ascii") for path in Path("code").iterdir())
    assert "#error" in text and "Pa absolute  400000 to 800000" in text


def test_c_code_reports_an_impossible_point(cli, results):
    cli(
        "export", results("run", "rectangle") / "models" / "network.json", "--to", "c", "-o", "code"
    )
    found = run_c(np.array([[5e-4, 6.0, 1e-5], [5e-4, 6e5, -1e-5], [np.nan, 6e5, 1e-5]]))
    assert np.isnan(found[:, :3]).all() and (found[:, 3] == -1).all()


def test_a_name_keeps_two_exports_apart(cli, results):
    path = results("run", "rectangle") / "models" / "network.json"
    cli("export", path, "--to", "matlab", "--name", "Left pad")
    assert "= aeropad_left_pad(" in Path("aeropad_left_pad.m").read_text()
