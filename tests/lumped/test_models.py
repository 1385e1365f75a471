"""Saved models, through the public interface."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import AIR

from aeropad import InputError, RangeWarning, load_model, load_study
from aeropad.lumped.plateau import PlateauPad
from aeropad.physics.points import OperatingPoints

CASES = [
    ("rectangle", name)
    for name in ("network", "single-node", "gaussian", "exponential", "gaussian-flow")
]
CASES += [
    ("published", "gaussian"),
    ("valve", "network"),
    ("porous", "network"),
    ("porous", "single-node"),
]


@pytest.fixture
def model(results):
    return lambda study, name: load_model(results("run", study) / "models" / f"{name}.json")


def inside(model, count=200):
    random = np.random.default_rng(1)
    return [
        low + (high - low) * random.uniform(0.01, 0.99, count)
        for low, high in model.valid_range.values()
    ]


@pytest.mark.parametrize(("study", "name"), CASES)
def test_stiffness_is_the_slope_of_the_load(model, study, name):
    model = model(study, name)
    diameter, supply, gap = inside(model)
    below, at, above = (
        model.evaluate(diameter, supply, gap * (1 + step)) for step in (-1e-5, 0, 1e-5)
    )
    slope = (below["load"] - above["load"]) / (2e-5 * gap)
    assert_allclose(at["stiffness"], slope, atol=1e-4 * slope.max())


@pytest.mark.parametrize(("study", "name"), CASES)
def test_by_load_inverts_by_gap(model, study, name):
    model = model(study, name)
    diameter, supply, gap = inside(model)
    by_gap = model.evaluate(diameter, supply, gap).query("stiffness > 2e6")
    by_load = model.evaluate(
        by_gap["hole_diameter"], by_gap["supply_pressure"], load=by_gap["load"]
    )
    assert len(by_gap) > 150
    assert_allclose(by_load["gap"], by_gap["gap"], rtol=1e-7)


@pytest.mark.parametrize("ratio", ["gauge", "absolute"])
def test_the_ratios_of_a_result_are_those_that_made_it(ratio):
    pad = load_study().pad
    lumped = PlateauPad(AIR, pad.equal_holes(5e-4), pad.plateau, ratio)
    points, flat = OperatingPoints.of(5e-4, 6e5, [5e-6, 12e-6, 25e-6]), np.zeros(3)
    found = lumped.performance(points, (flat + 0.55, flat), (flat + 0.62, flat))
    ratios = lumped.ratios(points.gap, found.load, found.mass_flow, found.hole_pressure)
    assert_allclose(ratios, [flat + 0.55, flat + 0.62], rtol=1e-10)


@pytest.mark.parametrize(
    ("point", "words"),
    [
        (
            (1.2e-3, 6e5, 1e-5),
            "hole diameter of 1.2 mm is outside the model's range of 0.2 to 1 mm",
        ),
        ((5e-4, 3e5, 1e-5), "supply pressure of 3 bar abs is outside the model's range of 4 to 8"),
        ((5e-4, 6e5, 3e-5), "gap of 30 µm is outside the model's range of 4 to 26 µm"),
    ],
)
@pytest.mark.parametrize("name", ["network", "gaussian"])
def test_outside_its_range_a_model_warns_and_still_answers(model, name, point, words):
    with pytest.warns(RangeWarning, match=words):
        assert model("rectangle", name).evaluate(*point)["load"][0] > 0


@pytest.mark.filterwarnings("error", "ignore:slip at the walls")
def test_the_corners_of_the_range_are_inside_it(model):
    network = model("rectangle", "network")
    corners = network.evaluate(*np.meshgrid(*network.valid_range.values()))
    again = network.evaluate(
        corners["hole_diameter"], corners["supply_pressure"], load=corners["load"]
    )
    assert_allclose(again["gap"], corners["gap"], rtol=1e-8)


def test_too_much_load_names_the_most_that_the_pad_carries(model):
    with pytest.raises(
        InputError, match=r"cannot carry 900 N .* The most it carries there is 69\d"
    ):
        model("rectangle", "network").evaluate(5e-4, 6e5, load=900)


@pytest.mark.parametrize(
    "arguments",
    [
        (5e-4, 6e5, np.nan),
        (5e-4, 1e5, 1e-5),
        (None, 6e5, 1e-5),
        (5e-4, 6e5),
        (5e-4, 6e5, []),
        (5e-4, [6e5] * 2, [1e-5] * 3),
        (5e-4, 6e5, None, -3),
    ],
)
def test_impossible_points_are_refused(model, arguments):
    with pytest.raises(InputError):
        model("rectangle", "network").evaluate(*arguments)


def test_a_model_is_small_and_needs_neither_meshes_nor_fitting(results):
    path = results("run", "rectangle") / "models" / "network.json"
    script = (
        "import sys, aeropad; aeropad.load_model(sys.argv[1]).evaluate(5e-4, 6e5, 1e-5);"
        "sys.exit('skfem' in sys.modules or 'lmfit' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 0
    assert path.stat().st_size < 6000
