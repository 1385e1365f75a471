"""Identification from tables that hold nothing but loads and flows."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import AIR, DATA, assert_refused, read_json, reference_map

import aeropad
from aeropad.fitting.cross_validation import assign_folds
from aeropad.fitting.samples import Samples
from aeropad.tables.maps import write_map

BARE = reference_map()[["hole_diameter", "supply_pressure", "gap", "load", "mass_flow"]]
ONE_CURVE = BARE.query("hole_diameter == 0.5e-3 and supply_pressure == 6e5")


def saved(frame):
    write_map(Path("data.csv"), frame, AIR)
    return "data.csv"


def worst(model, expected):
    found = model.evaluate(expected["hole_diameter"], expected["supply_pressure"], expected["gap"])
    return (
        np.abs(found[["load", "mass_flow"]].to_numpy() / expected[["load", "mass_flow"]] - 1)
        .max()
        .max()
    )


def test_the_stripped_reference_gives_good_models_with_its_choked_points(cli):
    assert cli("run", "--data", saved(BARE), "-o", "out").status == 0
    summary = read_json("out/summary.json")
    assert "network" in summary["left_out"] and summary["reference"] == "data"
    for name in ("gaussian", "single-node"):
        assert worst(aeropad.load_model(f"out/models/{name}.json"), BARE) < 0.02
        held_out = summary["models"][name]["held_out"]
        assert max(held_out["load"]["max_error"], held_out["flow"]["max_error"]) < 0.02
        assert held_out["stiffness"]["max_error"] is None


def test_noisy_shuffled_repeated_and_half_filled_rows_on_a_broken_grid():
    random = np.random.default_rng(0)
    clean = BARE.query("hole_diameter in (0.5e-3, 0.75e-3) and supply_pressure in (5e5, 6e5)")
    data = pd.concat([clean.query("hole_diameter < 0.6e-3 or supply_pressure < 5.5e5")] * 3).sample(
        frac=0.8, random_state=0
    )
    data[["load", "mass_flow"]] *= random.normal(1, 0.005, (len(data), 2))
    data["supply_pressure"] *= random.normal(1, 0.001, len(data))
    has_load = random.random(len(data)) < 0.5
    data = data.assign(
        load=data["load"].where(has_load), mass_flow=data["mass_flow"].mask(has_load)
    )
    models = aeropad.identify(aeropad.load_study(), data, measured=True)
    inner = clean.query("5e-6 < gap < 25e-6")
    assert worst(models["gaussian"], inner) < 0.02
    assert worst(models["single-node"], inner) < 0.02


def test_cross_validation_holds_out_a_gap_with_all_its_repeats_but_never_an_end():
    data = pd.concat([ONE_CURVE] * 2)
    folds = data.assign(fold=assign_folds(Samples.of(data, measured=True))).groupby("gap")["fold"]
    assert (folds.nunique() == 1).all()
    assert list(folds.first() < 0) == [True, *[False] * 21, True]


def test_an_outlier_counts_in_full_when_held_out():
    study, data = aeropad.load_study(), ONE_CURVE.iloc[::3].copy()
    data.loc[data.index[3], "load"] *= 1.2
    table = aeropad.validate(
        study, data, aeropad.identify(study, data, measured=True), measured=True
    )
    errors = table[(table["model"] == "gaussian") & (table["gap"] == data["gap"].iloc[3])]
    errors = errors.set_index("points")["load_error"]
    assert errors["held_out"] == pytest.approx(1 / 1.2 - 1, abs=0.005)
    assert errors["grid"] > errors["held_out"] + 0.02


@pytest.mark.parametrize(
    ("shift", "words"), [(101325, "1.0 bar lower"), (-101325, "1.0 bar higher"), (0, None)]
)
def test_a_supply_that_is_one_bar_off_is_noticed(cli, shift, words):
    outcome = cli("sweep", "--data", saved(ONE_CURVE.assign(supply_pressure=6e5 + shift)))
    assert outcome.status == 0
    assert words in outcome.err if words else "warning" not in outcome.err


def test_data_without_any_flow_say_so(cli):
    outcome = cli("run", "--data", saved(ONE_CURVE.drop(columns="mass_flow")), "-o", "out")
    assert outcome.status == 0 and "the data hold no flow" in outcome.err
    assert read_json("out/summary.json")["models"]["gaussian"]["grid"]["flow"]["max_error"] is None


def test_hole_pressures_in_the_data_are_used_for_the_ratios(results):
    study, data = aeropad.load_study(), reference_map().loc[ONE_CURVE.index]
    from_data = aeropad.identify(study, data, measured=True)["gaussian"]
    from_map = aeropad.load_model(results("run", "rectangle") / "models" / "gaussian.json")
    assert worst(from_data, from_map.evaluate(0.5e-3, 6e5, data["gap"])) < 2e-4


def test_unsuitable_data_are_refused(cli):
    assert_refused(
        cli("run", "--data", saved(ONE_CURVE[:4])), "data.csv", "too few gaps", "at least 5"
    )
    assert_refused(cli("run", "porous", "--data", saved(ONE_CURVE)), "data.csv", "porous")
    assert_refused(cli("run", "--data", saved(ONE_CURVE.assign(hole_diameter=0.0))), "--value")
    assert_refused(cli("run", "--data", DATA / "comsol-table.txt"), "--pressure")
    assert_refused(cli("run", "--data", "absent.csv"), "absent.csv")


def test_a_reading_of_zero_counts_as_missing(cli):
    data = ONE_CURVE.assign(mass_flow=ONE_CURVE["mass_flow"].where(ONE_CURVE["gap"] > 5.5e-6, 0.0))
    outcome = cli("calibrate", "--data", saved(data), "--fit", "gap_offset", "-o", "out")
    assert "exactly 0 count as missing" in outcome.err and "4 µm" in outcome.err
    assert abs(read_json("out/calibration.json")["parameters"]["gap_offset"]["value"]) < 1e-3


def test_loads_in_the_wrong_unit_are_noticed(cli):
    data = saved(ONE_CURVE.assign(load=10 * ONE_CURVE["load"]))
    assert "more than the supply gives" in cli("sweep", "--data", data).err
    assert "still misses the data" in cli("calibrate", "--data", data, "--fit", "gap_offset").err


def test_python_takes_a_maps_path_and_names_a_wrong_argument():
    study, path = aeropad.load_study(), DATA / "spreadsheet-it.csv"
    assert worst(aeropad.identify(study, path, measured=True)["single-node"], ONE_CURVE) < 0.02
    with pytest.raises(aeropad.InputError, match="a bundled name or a mapping"):
        aeropad.identify(path.stat(), path)
