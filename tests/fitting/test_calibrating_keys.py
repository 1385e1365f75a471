"""`calibrate --fit` with any numeric key. The data are synthetic."""

from pathlib import Path

import numpy as np
import pytest
from support import assert_refused, read_json, settings

import aeropad
from aeropad.tables.maps import write_map

pytestmark = pytest.mark.filterwarnings("ignore:slip at the walls")
ONE_SIZE = (
    "mesh.quality=coarse",
    "sweep.hole_diameter=0.3 mm",
    'sweep.supply_pressure=["4 bar abs", "6 bar abs"]',
    'sweep.gap={from="6 um", to="20 um", count=12}',
)


def write_data(study, *overrides):
    real = aeropad.load_study(study, overrides)
    frame, random = aeropad.sweep(real), np.random.default_rng(1)
    frame["load"] *= random.normal(1, 0.002, len(frame))
    frame["mass_flow"] *= random.normal(1, 0.002, len(frame))
    write_map(Path("data.csv"), frame.iloc[:, :5], real.gas)


@pytest.mark.parametrize(
    ("study", "nominal", "truth", "expected"),
    [
        (
            "rectangle",
            ONE_SIZE,
            ["feed.holes.edge_distance=8 mm", "gas.viscosity=2e-5 Pa*s"],
            {"feed.holes.edge_distance": (8, "mm"), "gas.viscosity": (2e-5, "Pa*s")},
        ),
        (
            "porous",
            [ONE_SIZE[0], *ONE_SIZE[2:]],
            ["pad.diameter=35 mm", "feed.permeability=2e-15 m^2"],
            {"pad.diameter": (35, "mm"), "feed.permeability": (2e-15, "m^2")},
        ),
        (
            "rectangle",
            [*ONE_SIZE, 'feed.holes={positions=[["0 mm", "0 mm"]]}'],
            ["form.flatness=1.5 um", "form.profile=concave"],
            {"form.flatness": (-1.5, "um")},
        ),
    ],
)
def test_any_numeric_key_comes_back(cli, study, nominal, truth, expected):
    write_data(study, *nominal, *truth)
    fit = "--fit", ",".join(expected)
    outcome = cli("calibrate", study, *settings(*nominal), "--data", "data.csv", *fit, "-o", "out")
    assert outcome.status == 0, outcome.err
    result = read_json("out/calibration.json")
    for name, (value, unit) in expected.items():
        found = result["parameters"][name]
        assert found["unit"] == unit
        assert abs(found["value"] - value) < 3.5 * found["standard_error"] < 0.03 * abs(value)
    real = aeropad.sweep(aeropad.load_study(study, [*nominal, *truth]))
    fitted = aeropad.sweep(aeropad.load_study("out/calibrated.toml"))
    assert np.allclose(fitted[["load", "mass_flow"]], real[["load", "mass_flow"]], 0.005, 0)


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("feed.holes.columns", "is a count"),
        ("feed.restrictor", "does not hold a number"),
        ("supply_pressure", "the data give"),
        ("feed.pocket.depth", "has no single value"),
        ("pad.lenght", "Did you mean 'length'?"),
        ("edge_distance", "Did you mean 'feed.holes.edge_distance'?"),
        ("gas.standard_density", "changes neither load nor mass flow"),
    ],
)
def test_a_key_that_cannot_be_fitted_is_refused(cli, key, words):
    write_data("rectangle", *ONE_SIZE)
    outcome = cli("calibrate", *settings(*ONE_SIZE), "--data", "data.csv", "--fit", key)
    assert_refused(outcome, "--fit", words)


def test_the_pads_cautions_reach_terminal_file_and_page(cli):
    bare_orifice = *ONE_SIZE, "feed.restrictor=orifice", "sweep.hole_diameter=0.2 mm"
    study = aeropad.load_study("rectangle", bare_orifice)
    with pytest.warns(aeropad.AeropadWarning):
        write_data("rectangle", *bare_orifice)
    fit = "--data", "data.csv", "--fit", "gas.temperature", "-o", "out"
    outcome = cli("calibrate", *settings(*bare_orifice), *fit)
    assert "curtain" in study.cautions[0] and "curtain" in outcome.err
    assert any("curtain" in text for text in read_json("out/calibration.json")["cautions"])
    assert "curtain" in Path("out/calibration.html").read_text("utf-8").split("Caution:")[1]
