"""The dynamic network as C and as MATLAB, against `simulate`."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
from stepped import NAME, STEPPERS, STRICT, rows_of, step_c, step_matlab
from support import DATA, assert_refused, read_json, settings, tool

import aeropad

FROZEN = DATA / "dynamic-network-1.json"
COARSE = settings("mesh.quality=coarse", "sweep.supply_pressure=[5 bar abs, 6 bar abs]")
STUDIES = {
    "porous-vacuum": (
        "vacuum",
        *settings("feed.porosity=0.1", "feed.skin_share=0.9", "pad.gap_offset=1um"),
        *settings("sweep.gap=[4 um, 9 um]"),
    ),
    "tilt": (
        *("rectangle", "--diameter", "0.5mm", "--tilt"),
        *settings("sweep.gap=[9 um, 15 um]", "pad.gap_offset=-1um"),
    ),
}
# The usual gap, and a mass.
SIZES = {"holes": (12e-6, 40), "porous-vacuum": (6e-6, 2), "tilt": (12e-6, 40)}
NAN = np.nan


def worst(found, expected):
    """Over each column's swing."""
    found, expected = found.to_numpy(), expected.to_numpy()
    return (np.abs(found - expected) / np.ptp(expected, axis=0)).max()


@pytest.mark.filterwarnings("ignore::aeropad.AeropadWarning")
@pytest.mark.parametrize("has_mass", [False, True], ids=["gap", "mass"])
@pytest.mark.parametrize("kind", SIZES)
def test_c_and_matlab_follow_python(cli, results, kind, has_mass):
    path = FROZEN
    if kind in STUDIES:
        path = (
            results("reduce", *STUDIES[kind], *COARSE, "--tolerance", "5%") / "dynamic-network.json"
        )
    (gap, mass), times = SIZES[kind], np.linspace(0, 1.5e-3, 31)
    wave = (1 - np.cos(times * np.pi / times[-1])) / 2
    inputs = {"gap": gap * (1 - 0.2 * wave), "supply_pressure": 6e5 - 5e4 * wave}
    outputs = ["force", "mass_flow"]
    if kind == "tilt":
        inputs |= {"tilt_x": 5e-5 * wave - 1e-5, "tilt_y": 2e-5 - 6e-5 * wave}
        outputs += ["moment_x", "moment_y"]
    if has_mass:
        still = {"time": times[:2]} | {name: values[:2] for name, values in inputs.items()}
        load = aeropad.simulate(path, still).frame["force"][0]
        inputs = {"load": load + 20 * wave} | {k: v for k, v in inputs.items() if k != "gap"}
        outputs.append("gap")
    mass = mass if has_mass else None
    expected = aeropad.simulate(path, {"time": times} | inputs, mass=mass).frame[outputs]
    found = {}
    for language, step in STEPPERS.items():
        aeropad.export(aeropad.load_model(path), language, "code", mass=mass)
        found[language] = step(rows_of(times, *inputs.values()), outputs)
        assert not found[language]["status"].any()
        assert np.allclose(found[language][outputs][:1], expected[:1], rtol=1e-7, atol=0)
        # Python's spline sees the rows ahead, which a step function cannot.
        assert worst(found[language][outputs], expected) < 3e-3
    assert worst(found["matlab"][outputs], found["c"][outputs]) < 1e-4


@pytest.mark.parametrize("language", STEPPERS)
def test_the_status_tells_of_the_range_of_contact_and_of_bad_inputs(cli, language):
    assert cli("export", FROZEN, "--to", language, "-o", "code").status == 0
    rows, statuses = zip(
        ([NAN, 10e-6, 6e5], 0),
        ([1.0, 10e-6, -1.0], -4),
        ([-1.0, 10e-6, 6e5], -4),
        ([1.0, NAN, 6e5], -4),
        ([0.0, 10e-6, 6e5], 0),
        ([1.0, 30e-6, 6e5], 1),
        ([1.0, 30e-6, 9e5], 3),
        ([4.0, -1e-6, 6e5], -2),
        ([1.0, 10e-6, 6e5], -2),
        ([NAN, 10.0, 6e5], -4),
        ([NAN, 0.0, 6e5], -2),
        ([NAN, 10e-6, 6e5], 0),
        ([1e-5, 9e-6, 6e5], 0),
        ([1e-5, 9e-6, 6e5], 8),
        strict=True,
    )
    found = STEPPERS[language](np.array(rows), ["force"])
    assert found["status"].tolist() == list(statuses)
    assert found["force"][:5].nunique() == 1 and found["force"][9:11].isna().all()
    assert found["time"][8] == found["time"][7] == pytest.approx(2 + 4 * 29.5 / 31, abs=2e-3)


@pytest.mark.parametrize("language", STEPPERS)
def test_a_mass_lifts_off_lands_and_may_find_no_rest(cli, language):
    assert cli("export", FROZEN, "--to", language, "--mass", "40kg", "-o", "code").status == 0
    rest = [NAN, 400, 6e5]
    rows = np.array([rest, [0.1, -3000, 6e5], rest, [50, 400, 1.1e5], [NAN, 4000, 6e5]])
    found = STEPPERS[language](rows, ["gap"])
    assert found["status"].tolist() == [0, -3, 0, -2, -5]
    assert found["gap"][[1, 3]].tolist() == pytest.approx([20 * found["gap"][0], 0.5e-6], rel=0.025)


@pytest.mark.parametrize("language", STEPPERS)
def test_a_film_torn_open_sucks_no_more_than_a_vacuum(cli, language):
    aeropad.export(FROZEN, language, "code")
    found = STEPPERS[language](rows_of([0, 1e-6, 2e-6], [5e-6, 20e-6, 20e-6], 4e5), ["force"])
    vacuum = -101325 * sum(read_json(FROZEN)["points"]["areas"])
    assert vacuum < found["force"][1] < found["force"][2] < 0 and found["status"][2] == 8


def test_gas_flows_back_through_the_holes_as_in_python(cli):
    times = np.linspace(0, 1e-3, 101)
    supplies = 5e5 + 3e5 * np.cos(np.pi * times / times[-1])
    inputs = {"time": times, "gap": 5e-6 + 0 * times, "supply_pressure": supplies}
    with pytest.warns(aeropad.AeropadWarning, match="extrapolation"):
        expected = aeropad.simulate(FROZEN, inputs).frame["mass_flow"]
    aeropad.export(FROZEN, "c", "code")
    found = step_c(rows_of(times, 5e-6, supplies), ["mass_flow"])["mass_flow"]
    assert expected.min() < 0 and np.abs(found - expected).max() < 3e-3 * np.ptp(expected)


def test_matlab_takes_single_inputs(cli):
    aeropad.export(FROZEN, "matlab", "code")
    rows = rows_of([0, 1e-3, 2e-3], [10e-6, 9e-6, 9e-6], 6e5)
    single, double = (step_matlab(rows, ["force"], kind) for kind in ("single", "double"))
    assert single["force"].tolist() == pytest.approx(double["force"].tolist(), rel=1e-5)


def test_the_range_and_the_cautions_are_comments_and_c_has_no_memory_of_its_own(cli):
    text = "*/ #error ??/\nerror('no') \\"
    content = read_json(FROZEN) | {"study": text, "pad": text, "cautions": [f"It is bent. {text}"]}
    Path("model.json").write_text(json.dumps(content))
    for language, file in (("c", f"{NAME}.h"), ("matlab", f"{NAME}_step.m")):
        assert "It is bent." in cli("export", "model.json", "--to", language, "-o", "code").err
        source = " ".join(Path("code", file).read_text().replace("\n *", "").split())
        assert "Caution: It is bent." in source and "4 to 8 bar abs" in source
        assert STEPPERS[language](np.array([[NAN, 10e-6, 6e5]]), ["force"])["force"][0] > 600
    subprocess.run([tool("gcc"), *STRICT, "-fno-pie", "-c", f"code/{NAME}.c"], check=True)
    symbols = subprocess.check_output([tool("nm"), "-P", f"{NAME}.o"], text=True)
    assert {line.split()[1] for line in symbols.splitlines()} <= set("TtRrU")
    assert "alloc" not in symbols


def test_a_mass_needs_a_dynamic_network_and_a_unit(cli):
    static = DATA / "format-1/run/models/network.json"
    assert_refused(cli("export", static, "--to", "c", "--mass", "4kg"), "aeropad reduce")
    assert_refused(cli("export", FROZEN, "--to", "c", "--mass", "4"), "--mass")
    assert_refused(cli("export", FROZEN, "--to", "c", "--mass", "0kg"), "mass")
    with pytest.raises(aeropad.InputError, match="give a model"):
        aeropad.export(7, "c")
