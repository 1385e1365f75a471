from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from support import AIR, DATA, assert_page_works, assert_refused, read_json, settings, solve

from aeropad import seal
from aeropad.components.seal import fits
from aeropad.components.seal.equations.design import Target, design
from aeropad.components.seal.equations.lip import ForceLaw, GapLaw, slit_flow
from aeropad.physics.feeds.holes import HoleFeed
from aeropad.physics.pad import Pad
from aeropad.physics.restrictors import Restrictor
from aeropad.physics.shapes.disc import Disc

PTFE = seal.load_study().seal
LITRES = PTFE.gas.litres_per_minute
SOURCE = DATA / "seal-ptfe.csv"


def leak(own, bar):
    return own.at(bar * 1e5).mass_flow / LITRES


def test_the_bundled_seal_gives_its_regression_values(results):
    folder = results("seal", "curve")
    table, summary = pd.read_csv(folder / "seal.csv", index_col=0), read_json(folder / "seal.json")
    assert (table.index.name, list(table.index)) == ("pressure_bar_gauge", [*np.arange(17) / 2])
    assert list(table)[:4] == ["contact_force_N", "friction_N", "gap_um", "leak_l_min"]
    some = table.loc[[2, 4, 6, 8]]
    assert_allclose(some["leak_l_min"], [0.01266, 0.06254, 0.19183, 0.46494], rtol=1e-3)
    assert_allclose(some["friction_N"], [17.849, 12.694, 7.539, 2.385], rtol=1e-3)
    assert (round(summary["lift_off_pressure_bar_gauge"], 2), summary["warnings"]) == (8.93, [])


def test_other_materials_the_second_variant_and_the_printed_limits():
    leaks = [leak(replace(PTFE, modulus=modulus), 6) for modulus in (100e6, 880e6, 1000e6)]
    assert_allclose(leaks, [3.60, 0.100, 0.090], rtol=3e-3)
    second = seal.load_study("seal", ["seal.variant=2"]).seal
    # To one unit of the last digit given.
    assert_allclose(leak(second, np.array([6, 8])), [0.173, 0.424], atol=1e-3)
    for change in ({"interference": 0.3935e-3}, {"spring_stiffness": 196_971.0}):
        assert replace(PTFE, **change).lift_off_pressure == pytest.approx(6e5, rel=1e-4)
    # The contact length is printed to three digits.
    assert PTFE.material_stiffness == pytest.approx(157_393_791.9, rel=0.005 / 2.48)


def test_the_slit_agrees_with_the_finite_elements():
    # The logarithm maps the film round a central hole onto a slit 2 pi wide and ln(R/r) long.
    found = solve(Pad(Disc(0.02), HoleFeed((0j,), Restrictor())), 1e-3, 7e5, 1.5e-6)
    pressure = found.hole_pressure[0] - AIR.ambient_pressure
    flow = slit_flow(AIR, 2 * np.pi, np.log(20), 1.5e-6, pressure)
    assert flow == pytest.approx(found.mass_flow[0], rel=2e-4)


def test_slip_adds_its_first_order_share():
    gaps, pressures = np.array([0.7196e-6, 1.2977e-6]), np.array([0.5e5, 6e5])
    flows = [slit_flow(PTFE.gas, 1, 1, gaps, pressures, slip) for slip in (True, False)]
    assert_allclose(flows[0] / flows[1], [1.44, 1.08], atol=0.01)


def test_past_lift_off_the_flow_is_that_of_a_choked_nozzle():
    state = PTFE.at(12e5)
    nozzle = 2 * np.pi * 0.05 * state.gap * 0.6847 * 13.013e5 / np.sqrt(287 * 293)
    assert (state.lifted, state.choked, state.friction) == (True, True, 0)
    assert state.mass_flow == pytest.approx(nozzle, rel=1e-4)
    sides = PTFE.at(PTFE.lift_off_pressure + np.array([-1e-3, 1e-3]))
    assert list(sides.lifted) == [False, True]
    assert sides.mass_flow[0] == pytest.approx(sides.mass_flow[1], rel=1e-5)


@given(st.sampled_from(["lip_thickness", "modulus"]), st.floats(0.05, 900), st.booleans())
def test_a_design_meets_its_target(variable, target, slip):
    found = design(replace(PTFE, slip=slip), variable, Target(target * LITRES, 6e5, 0.2))
    assert leak(found, 6) == pytest.approx(target, rel=1e-9)


@pytest.mark.parametrize("variable", ["spring_stiffness", "interference"])
def test_a_preload_is_the_least_that_keeps_the_margin(variable):
    found = design(PTFE, variable, Target(0.2 * LITRES, 6e5, 0.25))
    assert found.lift_off_pressure == pytest.approx(7.5e5)
    assert leak(found, 6) < 0.2


def test_the_designed_study_leaks_the_target_and_materials_are_compared(cli):
    cli("seal", "design", "--leak", "0.1l/min", "--pressure", "5barg", "-o", ".")
    assert leak(seal.load_study("designed.toml").seal, 5) == pytest.approx(0.1)
    table = pd.read_csv("design.csv", index_col="material")
    ratios = table["lip_thickness_mm"] / table["material_modulus_MPa"]
    assert_allclose(ratios, read_json("design.json")["lip_thickness_mm"] / 485)
    assert (table["status"]["NBR"], table["status"]["polyethylene"]) == (
        "the lip is too thin to make",
        "ok",
    )


def synthetic(truth, seed):
    random, pressure = np.random.default_rng(seed), np.arange(0.5, 8.1, 0.5) * 1e5
    state = truth.at(pressure)
    return (
        fits.Series(pressure, state.friction + random.normal(0, 0.2, 16)),
        fits.Series(pressure, state.mass_flow * np.exp(random.normal(0, 0.02, 16))),
    )


@pytest.mark.parametrize(("law", "limit"), [("linear", None), ("saturating", 150.0)])
def test_identify_recovers_known_laws_from_noisy_data(cli, law, limit):
    truth = replace(PTFE, force_law=ForceLaw(16e-5, 5.0, limit), gap_law=GapLaw(1.1, 0.6e-6))
    friction, flow = synthetic(truth, 1)
    columns = {
        "Pressure [kPa abs]": friction.pressure / 1e3 + 101.3,
        "Leakage (g/s)": flow.value * 1e3,
        "Friction force, N": friction.value,
    }
    pd.DataFrame(columns).to_csv("data.csv", sep=";", decimal=",", index=False)
    found = seal.identify(data="data.csv", law=law)
    exact, own = [16e-5, 5.0, *([limit] if limit else []), 1.1, 0.6e-6], found.parameters
    assert (abs(own["value"] - exact) < 3 * own["error"]).all()
    assert (own["error"] < 0.1 * own["value"]).drop("force_intercept").all()
    found.save(".")
    calibrated, bars = seal.load_study("calibrated.toml").seal, np.arange(1, 9)
    assert_allclose(leak(calibrated, bars), leak(truth, bars), rtol=0.03)
    errors = read_json("identify.json")
    assert errors["max_error"]["friction_N"] < errors["max_leave_one_out_error"]["friction_N"] < 1


def test_standard_errors_match_the_scatter_of_repeated_fits():
    repeats = [fits.fit_laws(PTFE, *synthetic(PTFE, seed), False) for seed in range(80)]
    values, errors, _ = np.array([list(own.estimates.values()) for own in repeats]).T
    # The deviation of 80 values is itself known to 8 %.
    assert_allclose(values.std(axis=1), errors.mean(axis=1), rtol=0.2)


def test_the_saturating_law_fits_the_sources_friction_better(results):
    folder = results("seal", "identify", "--data", SOURCE)
    linear, saturating = read_json(folder / "identify.json")["laws"].values()
    assert linear["max_error"]["friction_N"] / 0.15 == pytest.approx(13.5, abs=0.1)
    assert saturating["max_error"]["friction_N"] / 0.15 < 5
    rows = pd.read_csv(folder / "identify.csv").query("force_law == 'linear'")[:5]
    line = np.polyfit(rows["pressure_bar_gauge"][:4], rows["measured"][:4], 1)
    assert rows["held_out"][4] == pytest.approx(np.polyval(line, 8), abs=1e-5)


@pytest.mark.parametrize(
    ("rows", "status", "words"),
    [
        ("-0.01,24,\n2,18,\n4,12,0.07\n9,0,90", 0, ["gap law is kept", "taken as lifted"]),
        ("2,,0.013\n4,,0.063\n6,,0.19", 0, ["force law is kept"]),
        ("0,10,\n2,14,\n4,17,\n6,21,", 0, ["do not fix force_slope"]),
        ("0,24,\n2,18,", 2, ["3 or more pressures"]),
        ("0,24,\n2,-18,\n4,12,", 2, ["row 3", "negative"]),
    ],
)
def test_thin_or_wrong_data_are_named(cli, tmp_path, rows, status, words):
    (tmp_path / "data.csv").write_text(f"pressure_bar_gauge,friction_N,leak_l_min\n{rows}\n")
    outcome = cli("seal", "identify", "seal", "--data", "data.csv")
    assert outcome.status == status
    assert all(word in outcome.err for word in words), outcome.err


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("seal.pressure=10barg", "lifts off at 8.93 bar"),
        ("seal.pressure=8.5barg", "extrapolated"),
        ("seal.modulus=5MPa", "limited by choking"),
        ("seal.interference=0.62mm", "ignores the interference"),
        ("seal.slip=true", "fitted without slip"),
    ],
)
def test_a_limit_is_a_warning_in_the_terminal_the_file_and_the_page(cli, tmp_path, override, words):
    assert words in cli("seal", "curve", *settings(override), "-o", ".").err
    assert words in "".join(read_json("seal.json")["warnings"])
    assert words in (tmp_path / "seal.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("design --vary lip_thickness,interference --vary spring_stiffness", "fix three variables"),
        ("design --vary thickness", "Did you mean 'lip_thickness'"),
        ("design --leak 0.01l/min", "even a rigid lip"),
        ("design --margin 0.6", "interference more than 0.611 mm"),
        ("design --vary interference --leak 0.1l/min", "does not change the leak"),
        ("design --set seal.design.materials.1.name==A1", "letters"),
        ("curve --set seal.laws.force=saturating", "force_limit"),
        ("curve --set seal.pressure=0.5bara", "absolute or gauge"),
        ("curve cam", "no study of a seal"),
    ],
)
def test_what_cannot_work_is_refused_with_its_cure(cli, line, words):
    assert_refused(cli("seal", *line.split()), words)


def test_a_stored_calibration_opens():
    stored = seal.load_study(DATA / "seal-format-1" / "calibrated.toml").seal
    assert leak(stored, 8) == pytest.approx(0.427, abs=5e-4)


def test_the_page_works(results, visit):
    assert_page_works(visit(results("seal", "identify", "--data", SOURCE) / "identify.html"))
