import pandas as pd
import pytest
from support import assert_refused, read_json, settings

from aeropad.components.valve.equations import design

FEW_CASES = settings(
    "valve.sensitivity.supply_pressure=[1.5 bar abs, 5 bar abs]",
    "valve.sensitivity.design_gap=[12 um, 14 um]",
    "valve.sensitivity.nozzle_ratio=2",
)


def test_design(results):
    found = read_json(results("valve", "design") / "design.json")
    keys = "diaphragm_stiffness_N_per_m", "reference_pressure_bar_abs", "bare_band_N"
    assert [found[key] for key in keys] == pytest.approx([1.10453e6, 1.14146, 88.3], rel=1e-3)
    assert found["regulation_band_N"] == pytest.approx(670 - 198, abs=2)
    assert found["designs"]["widest"]["regulation_band_N"] > found["regulation_band_N"]


def test_static_marks_zones_and_overcompensation(results):
    table = pd.read_csv(results("valve", "static") / "static.csv").set_index("load_N")
    assert list(table.loc[[100, 300, 800], "gap_um"]) == pytest.approx(
        [16.365, 12.161, 10.852], rel=1e-3
    )
    assert list(table["zone"].unique()) == ["bypass", "regulation", "saturation"]
    assert (
        table["overcompensated"].equals(table["stiffness_N_per_um"] < 0)
        and table["overcompensated"].any()
    )


def test_static_takes_an_optimised_or_a_given_diaphragm(cli):
    assert "widest design" in cli("valve", "static", "--optimise").out
    given = settings("valve.diaphragm_stiffness=2 N/um", "valve.reference_pressure=0 bar gauge")
    outcome = cli("valve", "static", *given)
    assert "given design" in outcome.out and "overcompensates" not in outcome.out


def test_a_calibrated_gap_offset_leaves_the_true_gaps_of_a_valve_alone(cli):
    assert cli("valve", "static", "--set", "pad.gap_offset=1 um").out == cli("valve", "static").out


def test_dynamics_shows_linear_and_nonlinear_together(results):
    folder = results("valve", "dynamics")
    table = pd.read_csv(folder / "valve_dynamics.csv").set_index(["model", "frequency_Hz"])
    ratios = (table.loc["nonlinear"] / table.loc["linear"]).dropna()
    assert len(ratios) == 6 and (ratios - 1).abs().max().max() < 0.02
    along = pd.read_csv(folder / "valve_stability.csv")
    assert along["stable"].equals(along["pole_1_real_per_s"] < 0)


def test_an_unstable_point_is_a_result_and_contact_a_message(cli):
    outcome = cli(
        "valve", "dynamics", "--load", "400N", "--mass", "400kg", "--step", "3kN", "-o", "out"
    )
    assert outcome.status == 0 and "unstable" in outcome.out and "touches its guide" in outcome.err
    assert not read_json("out/valve_dynamics.json")["stable"]


def test_sensitivity_keeps_impossible_cases_as_rows_and_is_cached(cli, monkeypatch):
    assert cli("valve", "sensitivity", *FEW_CASES, "--jobs", "2", "-o", "out").status == 0
    table = pd.read_csv("out/sensitivity.csv")
    assert (
        list(table["status"] == "ok")
        == list(table["hammers"].notna())
        == [False, False, True, True]
    )
    assert table["diaphragm_stiffness_N_per_m"][2] == pytest.approx(1.10453e6, rel=1e-3)
    with monkeypatch.context() as patch:
        patch.delattr(design, "design")
        assert cli("valve", "sensitivity", *FEW_CASES, "--jobs", "1", "-o", "out").status == 0
    cli("valve", "sensitivity", *FEW_CASES, "--set", "valve.bypass_opening=3 um", "-o", "out")
    assert pd.read_csv("out/sensitivity.csv")["band_from_N"][2] < table["band_from_N"][2]


def test_refusals(cli, results):
    assert_refused(
        cli("valve", "design", "--set", "valve.design_gap=3 um"), "no valve can hold 3 µm"
    )
    assert_refused(cli("valve", "design", "rectangle"), "has no [valve] section")
    assert_refused(cli("valve", "dynamics", "--load", "5kN"), "cannot float", "at most")
    other = results("run", "rectangle") / "models" / "network.json"
    assert_refused(cli("valve", "static", "--model", other), "another pad")
