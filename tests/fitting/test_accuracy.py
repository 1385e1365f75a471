"""The promised errors of the lumped models."""

import numpy as np
import pandas as pd
import pytest
from support import read_json, reference_map, settings

import aeropad
from aeropad.fitting.validation import held_out_points
from aeropad.physics.points import OperatingPoints

PLACES = [[f"{x} mm", f"{y} mm"] for x, y in ((-20, 10), (25, -12), (3, 15), (-30, -18))]
ASYMMETRIC = f"feed.holes={{positions={PLACES}}}"
RING = 'pad={shape="annulus", diameter="60 mm", inner_diameter="20 mm"}'


def errors(folder, model, points):
    summary = read_json(folder / "summary.json")
    found = summary["models"][model or summary["best_model"]][points]
    return np.array([found[name]["max_error"] for name in ("load", "flow", "stiffness")])


@pytest.mark.parametrize(
    ("model", "allowed"), [("gaussian", 0.02), ("exponential", 0.06), ("single-node", 0.012)]
)
def test_the_default_map(results, model, allowed):
    assert errors(results("run", "rectangle"), model, "grid")[:2].max() <= allowed


@pytest.mark.parametrize(
    "overrides",
    [(), ("feed.restrictor=orifice",), (ASYMMETRIC,)],
    ids=["inherent", "orifice", "asymmetric"],
)
def test_held_out_points(results, overrides):
    folder = results("run", "rectangle", *settings(*overrides))
    assert (errors(folder, "network", "held_out") < [1e-3, 1e-3, 1e-2]).all()
    assert errors(folder, "gaussian", "held_out")[:2].max() < 0.02
    assert len(read_json(folder / "summary.json")["models"]) == 8


@pytest.mark.parametrize(
    "arguments",
    [
        ("circle",),
        ("grooved",),
        ("porous",),
        ("valve",),
        ("circle", *settings(RING, "mesh.quality=coarse", "sweep.hole_diameter=0.2 mm")),
        (
            "porous",
            *settings(RING, "mesh.quality=coarse", "form.tilt_x=30 urad", "pad.gap_offset=0.5 um"),
        ),
    ],
    ids=["circle", "grooved", "porous", "valve", "ring", "tilted-porous-ring"],
)
def test_every_kind_of_pad_has_a_good_model(results, arguments):
    assert errors(results("run", *arguments), None, "held_out")[:2].max() < 5e-3


def test_the_network_meets_the_series_solution_too(results):
    expected = reference_map()
    model = aeropad.load_model(results("run", "rectangle") / "models" / "network.json")
    found = model.evaluate(expected["hole_diameter"], expected["supply_pressure"], expected["gap"])
    assert (found / expected - 1)[["load", "mass_flow"]].abs().max().max() < 2e-4


def test_a_porous_pad_says_why_it_has_no_laws(results):
    summary = read_json(results("run", "porous") / "summary.json")
    assert set(summary["models"]) == {"network", "single-node"}
    assert "porous" in summary["left_out"]["gaussian"]


def test_the_summary_agrees_with_the_rows_of_the_validation(results):
    folder = results("run", "rectangle")
    rows = pd.read_csv(folder / "validation.csv").query(
        "model == 'gaussian' and points == 'held_out'"
    )
    summary = read_json(folder / "summary.json")["models"]["gaussian"]["held_out"]["flow"]
    error = (rows["flow_prediction_l_min"] / rows["flow_reference_l_min"] - 1).abs()
    assert (summary["max_error"], summary["mean_error"]) == pytest.approx(
        (error.max(), error.mean())
    )
    assert summary["worst_point"] == pytest.approx(
        dict(rows.loc[error.idxmax(), list(summary["worst_point"])])
    )


def test_validation_solves_each_model_by_load_too(results):
    folder = results("run", "rectangle")
    rows = pd.read_csv(folder / "validation.csv").query("model == 'gaussian'")
    solved = rows.dropna(subset="gap_prediction_um")
    found = aeropad.load_model(folder / "models" / "gaussian.json").evaluate(
        solved["hole_diameter_mm"] / 1e3,
        solved["supply_pressure_bar_abs"] * 1e5,
        solved["gap_prediction_um"] / 1e6,
    )
    assert len(solved) > 0.9 * len(rows)
    assert list(found["load"]) == pytest.approx(list(solved["load_reference_N"]), rel=1e-8)


def test_held_out_points_lie_between_the_nodes_on_every_axis_and_follow_the_seed():
    grid = aeropad.load_study().points
    held = held_out_points(grid, 0)
    for nodes, values in zip(vars(grid).values(), vars(held).values(), strict=True):
        assert nodes.min() < values.min() and values.max() < nodes.max()
        assert np.abs(values[:, None] / np.unique(nodes) - 1).min() > 5e-3
    assert np.array_equal(held.gap, held_out_points(grid, 0).gap)
    assert not np.array_equal(held.gap, held_out_points(grid, 1).gap)
    longer = OperatingPoints.join([grid, OperatingPoints.of(5e-4, 9e5, 30e-6)])
    assert set(held_out_points(longer, 0).hole_diameter) == set(held.hole_diameter)
