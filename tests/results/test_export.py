"""Exported code, run in Octave and compiled by gcc, against Python."""

import io
import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import read_json, settings, tool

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
DRIVER = """#include <stdio.h>
#include "NAME.h"
int main(void) {
    double d, p, h, load, flow, stiffness;
    while (scanf("%lf %lf %lf", &d, &p, &h) == 3) {
        int status = NAME(d, p, h, &load, &flow, &stiffness);
        printf("%.17g %.17g %.17g %d\\n", load, flow, stiffness, status);
    }
    return 0;
}
"""


def run_c(points):
    (source,) = Path("code").glob("*.c")
    Path("driver.c").write_text(DRIVER.replace("NAME", source.stem))
    flags = "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O2", "-Icode"
    subprocess.run([tool("gcc"), *flags, "driver.c", source, "-lm", "-o", "driver"], check=True)
    text = "\n".join(" ".join(map(repr, row)) for row in points.tolist())
    return np.loadtxt(
        io.BytesIO(subprocess.check_output(["./driver"], input=text.encode())), ndmin=2
    )


def run_matlab(points):
    (source,) = Path("code").glob("*.m")
    np.savetxt("points.txt", points)
    # Octave's own syntax is an error, as MATLAB would not take it.
    script = (
        "addpath code; p = load('points.txt'); warning('error', 'Octave:language-extension');"
        f"[f, g, k] = {source.stem}(p(:, 1), p(:, 2), p(:, 3)); [~, id] = lastwarn();"
        "warning('off', 'Octave:language-extension');"
        "fprintf('%.17g %.17g %.17g %d\\n', [f, g, k, 0 * f + strcmp(id, 'aeropad:range')]');"
    )
    output = subprocess.check_output([tool("octave-cli"), "--norc", "--quiet", "--eval", script])
    return np.loadtxt(io.BytesIO(output), ndmin=2)


RUNNERS = {"c": run_c, "matlab": run_matlab}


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
