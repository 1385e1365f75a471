import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import assert_refused, read_json, settings

import aeropad
from aeropad import tolerance
from aeropad.sizing.tolerancing import sampling

AT_LOAD = "--diameter", "0.3mm", "--supply", "6bara", "--load", "450N"
COLUMNS = ["gap_um", "stiffness_N_per_um", "flow_l_min"]
ASKED = (
    "tolerances.hole_diameter=10 um",
    "tolerances.each_hole_diameter=10 um",
    "tolerances.supply_pressure=0.2 bar",
    "optimise.require.gap=>= 11.4 um",
)


@pytest.fixture(scope="module")
def folder(results):
    return results("tolerance", "rectangle", *settings(*ASKED), *AT_LOAD, "-j", 1)


def eight_holes(diameters):
    """The default pad with its holes listed one by one, without those of no diameter."""
    centres = aeropad.load_study().pad.centres * 1e3
    layouts = [
        {"positions": [[f"{z.real} mm", f"{z.imag} mm"]], "diameter": f"{d} mm"}
        for z, d in zip(centres, diameters, strict=True)
        if d
    ]
    changes = {"feed.holes": layouts, "sweep.hole_diameter": None, "mesh.quality": "coarse"}
    return aeropad.load_study().replace(changes)


def test_the_effects_are_those_of_the_series_solution(folder):
    table = pd.read_csv(folder / "tolerance.csv", index_col="parameter")[COLUMNS]
    summary = read_json(folder / "tolerance.json")
    assert [summary["nominal"][c] for c in COLUMNS] == pytest.approx([11.606, 33.58, 5.435], 2e-4)
    assert list(table.loc["hole_diameter"]) == pytest.approx([0.2249, -0.2658, 0.3157], rel=2e-3)
    assert list(table.loc["supply_pressure"]) == pytest.approx([0.4655, 1.854, 0.6445], rel=2e-3)
    rss = np.sqrt((table**2).sum())
    assert [summary["root_sum_of_squares"][c] for c in COLUMNS] == pytest.approx(list(rss))
    # Eight holes, each at the end of its own tolerance, are all holes at the end of theirs.
    worst = 2 * table.loc["hole_diameter"].abs() + table.loc["supply_pressure"].abs()
    assert [summary["worst_case"][c] for c in COLUMNS] == pytest.approx(list(worst), rel=0.01)


def test_the_share_is_that_of_the_stated_distribution(folder):
    summary = read_json(folder / "tolerance.json")
    draws, rss = summary["monte_carlo"], summary["root_sum_of_squares"]["gap_um"]
    deviation = rss / 3 * stats.truncnorm.std(-3, 3)
    assert draws["standard_deviation"]["gap_um"] == pytest.approx(deviation, rel=0.02)
    low, high = draws["interval"]
    effects = pd.read_csv(folder / "tolerance.csv")["gap_um"].to_numpy()
    linear = 11.606 + stats.truncnorm.rvs(-3, 3, size=(50_000, 3), random_state=0) @ effects / 3
    assert low - 0.005 < (linear >= 11.4).mean() < high + 0.005
    share = draws["share"]
    assert high - low == pytest.approx(2 * 1.96 * np.sqrt(share * (1 - share) / 1e4), rel=0.02)
    assert pd.read_csv(folder / "samples.csv")["meets"].mean() == draws["share"]


def test_the_most_extreme_sample_agrees_with_a_study_of_it(folder):
    samples = pd.read_csv(folder / "samples.csv")
    sample = samples.loc[samples["gap_um"].idxmin()]
    study = eight_holes(sample["hole_diameter_mm"] + sample.filter(like="offset") / 1e3)
    solved = aeropad.solve(study, supply_pressure=sample["supply_pressure_bar_abs"] * 1e5, load=450)
    assert sample["gap_um"] == pytest.approx(solved.gap * 1e6, rel=1e-3)
    assert sample["stiffness_N_per_um"] == pytest.approx(solved.stiffness / 1e6, rel=2e-3)
    draws = read_json(folder / "tolerance.json")["monte_carlo"]
    assert all(
        0 < draws["largest_error"][c] < 0.05 * draws["standard_deviation"][c] for c in COLUMNS
    )


def test_a_blocked_hole_is_a_hole_less(folder):
    blocked = read_json(folder / "tolerance.json")["blocked_hole"]
    assert sorted(own["holes"] for own in blocked) == [2, 2, 4]
    worst, centres = blocked[0], aeropad.load_study().pad.centres * 1e3
    is_shut = np.isclose(centres, complex(worst["x_mm"], worst["y_mm"]))
    solved = aeropad.solve(eight_holes(np.where(is_shut, 0, 0.3)), supply_pressure=6e5, load=450)
    assert worst["gap_um"] == pytest.approx(solved.gap * 1e6, rel=1e-3)
    assert worst["fails"] == ["gap ≥ 11.4 µm"] and worst["tilt_urad"] > 0


def test_a_flatness_goes_both_ways_and_only_a_hollow_face_comes_nearer():
    asked = {"form.flatness": "1 um"}, {"require": {"least_clearance": ">= 5 um"}}
    study = aeropad.load_study("porous", ["mesh.quality=coarse"])
    study = study.replace(dict(zip(("tolerances", "optimise"), asked, strict=True)))
    result = tolerance(study, supply_pressure=5e5, gap=6e-6, distribution="uniform", jobs=1)
    convex, concave = (
        aeropad.solve(study.replace({"form": form}), supply_pressure=5e5, gap=6e-6).load
        for form in ({"flatness": "1 um", "profile": side} for side in ("convex", "concave"))
    )
    assert result.effects.loc["form.flatness", "load"] == pytest.approx(
        (convex - concave) / 2, 2e-3
    )
    clearance = result.samples["least_clearance"]
    assert [clearance.min(), clearance.max()] == pytest.approx([5e-6, 6e-6], rel=1e-3)


def test_samples_are_solved_in_full_where_the_load_may_not_be_carried(disc, monkeypatch):
    monkeypatch.setattr(sampling, "SOLVED_SAMPLES", 6)
    study = disc.replace({"tolerances": {"load": "±60 %"}, "optimise": {"allow_hammer": True}})
    with pytest.warns(aeropad.AeropadWarning) as said:
        result = tolerance(study, load=180, distribution="uniform", jobs=1)
    assert "with load at plus, the pad cannot carry" in " ".join(str(w.message) for w in said)
    assert len(result.samples) == 6 and 0 < result.share == result.samples["gap"].notna().mean() < 1
    assert result.worst_case.isna().all()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set", "tolerances="], "has no tolerances"),
        (["--set", "tolerances.hole_diameter=10"], "no unit"),
        (["--set", "tolerances.hole_diameter=10 mm"], "there is no pad"),
        (["--set", "tolerances.hole_diameter=-5 um"], "without a sign"),
        (["--set", "tolerances.feed.holes.rows=1"], "only a measure"),
        (["--set", "tolerances.gap=1 um"], "its gap is a result"),
        (["--load", "5kN"], "cannot carry 5000 N"),
        (["--samples", "5000000"], "100,000"),
        (["--distribution", "gauss"], "normal"),
    ],
)
def test_a_wrong_tolerance_is_refused(cli, arguments, words):
    assert_refused(cli("tolerance", "sizing", "--set", "mesh.quality=coarse", *arguments), words)
