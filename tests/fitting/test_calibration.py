from pathlib import Path

import numpy as np
import pytest
from support import POINT, assert_refused, read_json, settings, third_party

import aeropad
from aeropad.fitting.samples import Samples
from aeropad.pipeline.workers.solver import Solver
from aeropad.tables import read_map
from aeropad.tables.maps import write_map


def synthetic(study, truth, nominal_diameter=None):
    """The map of a study whose parameters differ, with 0.5 % noise in load and 2 % in flow."""
    real = aeropad.load_study(study, truth)
    frame, random = aeropad.sweep(real), np.random.default_rng(0)
    frame["load"] *= random.normal(1, 0.005, len(frame))
    frame["mass_flow"] *= random.normal(1, 0.02, len(frame))
    if nominal_diameter:
        frame["hole_diameter"] = nominal_diameter
    write_map(Path("data.csv"), frame.iloc[:, :5], real.gas)


@pytest.mark.parametrize(
    ("study", "truth", "expected"),
    [
        (
            "rectangle",
            ["feed.discharge_scale=0.85", "pad.gap_offset=0.8 um", "sweep.hole_diameter=0.5 mm"],
            {"discharge_scale": 0.85, "gap_offset": 0.8},
        ),
        (
            "rectangle",
            ["sweep.hole_diameter=0.56 mm", "pad.gap_offset=-1 um"],
            {"hole_diameter": 0.56, "gap_offset": -1.0},
        ),
        (
            "porous",
            ["feed.permeability=2e-15 m^2", "pad.gap_offset=-0.4 um"],
            {"permeability": 2e-15, "gap_offset": -0.4},
        ),
    ],
)
def test_known_parameters_come_back_within_three_standard_errors(cli, study, truth, expected):
    synthetic(study, truth, 0.5e-3 if study == "rectangle" else None)
    outcome = cli(
        "calibrate", study, "--data", "data.csv", "--fit", ",".join(expected), "-o", "out"
    )
    assert outcome.status == 0 and "cannot tell" not in outcome.err
    result = read_json("out/calibration.json")
    for name, value in expected.items():
        found = result["parameters"][name]
        assert abs(found["value"] - value) < 3 * found["standard_error"] < 0.1 * abs(value)
    assert result["rms_error"]["after"] == pytest.approx({"load": 0.005, "flow": 0.02}, rel=0.3)
    axes = [override for override in truth if override.startswith("sweep")]
    real = aeropad.load_study(study, truth)
    calibrated = aeropad.load_study(
        "out/calibrated.toml", axes if "discharge_scale" in expected else []
    )
    assert np.allclose(aeropad.sweep(calibrated)["load"], aeropad.sweep(real)["load"], rtol=0.01)


def test_parameters_that_the_data_cannot_separate_are_named(cli):
    synthetic("rectangle", ["sweep.hole_diameter=0.5 mm", "sweep.supply_pressure=6 bar abs"])
    outcome = cli(
        "calibrate", "--data", "data.csv", "--fit", "discharge_scale,hole_diameter", "-o", "out"
    )
    assert "cannot tell discharge_scale from hole_diameter" in outcome.err
    assert cli("solve", "out/calibrated.toml", *POINT).status == 0
    assert cli("run", "out/calibrated.toml", *settings("mesh.quality=coarse")).status == 0


def test_a_wrong_parameter_is_refused(cli):
    synthetic("porous", [])
    command = "calibrate", "porous", "--data", "data.csv", "--fit"
    assert_refused(cli(*command, "permability"), "Did you mean 'permeability'?")
    assert_refused(cli(*command, "hole_diameter"), "this pad has no hole_diameter")


def test_the_measured_porous_disc_is_predicted_at_an_unseen_supply(cli):
    folder = third_party("measured/porous-circular")
    for supply, target in (("0.2", "seen.csv"), ("0.6", "seen.csv"), ("0.4", "unseen.csv")):
        files = (folder / f"bearing_{kind}_{supply}MPa.csv" for kind in "wq")
        assert (
            cli(
                "import",
                *files,
                "--value",
                f"supply_pressure={supply} MPa gauge",
                "-o",
                target,
                "--append",
            ).status
            == 0
        )
    assert (
        cli(
            "calibrate",
            "porous",
            "--data",
            "seen.csv",
            "--fit",
            "permeability,gap_offset",
            "-o",
            "out",
        ).status
        == 0
    )

    def rms_errors(study):
        solver = Solver.of(study)
        unseen = Samples.of(read_map(Path("unseen.csv"), solver.study.gas), measured=True)
        return np.sqrt(np.nanmean(np.square(unseen.errors(solver.evaluate(unseen.points))), axis=1))

    assert rms_errors("porous") == pytest.approx([0.068, 0.23], rel=0.02)
    assert (rms_errors("out/calibrated.toml") < [0.06, 0.12]).all()
