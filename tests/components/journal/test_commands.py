"""`aeropad journal`, and its functions."""

import json
import math
import tomllib

import numpy as np
import pandas as pd
import pint
import pytest
from numpy.testing import assert_allclose
from support import DATA, assert_page_works, assert_refused, read_json, settings

import aeropad

pytestmark = pytest.mark.filterwarnings("ignore:the study gives no feed.porosity")
COARSE = settings("mesh.quality=coarse")
SMALL = settings(
    "mesh.quality=coarse",
    'sweep.speed=["20000 rpm", "26000 rpm", "33000 rpm", "41000 rpm", "50000 rpm"]',
    'sweep.load={from="0 N", to="200 N", count=4}',
)
RUN = ("journal", "run", "journal-porous", *SMALL)
POROUS = ("journal", "solve", "journal-porous", *COARSE)


def porous(*overrides):
    return aeropad.journal.load_study("journal-porous", ["mesh.quality=coarse", *overrides])


def test_solve_prints_the_reference_tables_columns(cli):
    row = pd.read_csv(DATA / "journal.csv").iloc[4]
    point = ("--speed", "30000rpm", "--x", "2um", "--y", "-5um")
    found = json.loads(cli(*POROUS, *point, "--json").out)
    assert list(found)[: len(row)] == list(row.index)
    assert_allclose([found[name] for name in row.index[1:]], row.iloc[1:].astype(float), 3e-3)
    assert found["eccentricity_ratio"] == pytest.approx(math.hypot(2, 5) / 12)
    assert found["least_film_um"] == pytest.approx(12 - math.hypot(2, 5))
    assert found["attitude_deg"] == pytest.approx(15.55, abs=0.05)
    assert found["friction_power_W"] == pytest.approx(found["friction_torque_N_m"] * 1000 * math.pi)
    assert "500 Hz" in cli(*POROUS, *point).out


def test_a_speed_is_the_same_in_every_unit():
    registry, study = pint.UnitRegistry(), porous()
    for speed in ("30000 rpm", "500 Hz", f"{1000 * math.pi} rad/s", 500 * registry.Hz):
        found = aeropad.journal.solve(study, speed=speed, load="100 N", frequency=speed)
        assert (found.speed, found.frequency) == pytest.approx((1000 * math.pi, 500))
    bare = aeropad.journal.solve(study, speed=1000 * math.pi, load=100, frequency=500)
    assert_allclose(bare.stiffness, found.stiffness, rtol=1e-6)
    assert bare.force == pytest.approx(100j)


def test_a_load_curve_agrees_with_single_solves():
    curve = aeropad.journal.forces(porous(), speed=0, y=-np.linspace(0, 8e-6, 5))
    single = aeropad.journal.solve(porous(), speed=0, y="-8 um")
    assert curve["force_y"].iloc[[0, -1]].tolist() == pytest.approx([0, single.force.imag])


def test_a_foil_reports_its_capacity_at_the_stated_film(cli):
    foil = ("journal", "solve", "journal-foil", *COARSE, "--speed", "30000rpm", "--json")
    outcome = cli(*foil, "--load", "70N")
    found = json.loads(outcome.out)
    assert found["eccentricity_ratio"] > 1
    assert found["load_capacity_N"] > 70
    assert found["film_at_capacity_um"] == pytest.approx(8, rel=2e-4)
    assert "times as stiff" in outcome.err


@pytest.mark.parametrize(
    ("study", "overrides", "speed", "y", "words"),
    [
        ("journal-plain", [], "3000 rpm", "-14 um", "slip at the walls"),
        ("journal-plain", ["gas.slip=true"], "3000 rpm", "-19.5 um", "Knudsen"),
        ("journal-plain", ["journal.clearance=100 um"], "2 kHz", "-10 um", "laminar"),
        ("journal-plain", ["journal.clearance=5 um"], "2 kHz", "-4.7 um", "the mesh may put"),
        ("journal-porous", [], "0 rpm", "-1 um", "feed.porosity"),
        ("journal-porous", [], "60000 rpm", "-1 um", "rotor of 10 kg is unstable"),
    ],
)
def test_each_limit_is_a_warning_where_it_applies(study, overrides, speed, y, words):
    study = aeropad.journal.load_study(study, ["mesh.quality=coarse", *overrides])
    if study.document.journal.least_film:
        study = study.replace({"journal.least_film": None})
    with pytest.warns(aeropad.AeropadWarning) as caught:
        aeropad.journal.solve(study, speed=speed, y=y)
    assert any(words in str(warning.message) for warning in caught)


def test_an_easy_point_has_no_caution():
    assert not aeropad.journal.solve(porous("feed.porosity=0"), speed="1 krpm", load=50).cautions


@pytest.mark.parametrize(
    ("study", "arguments", "words"),
    [
        ("rectangle", [], "no [journal]"),
        ("journal-plain", ["--speed", "0rpm"], "nothing at rest"),
        ("journal-plain", ["--speed", "-5rpm"], "negative"),
        ("journal-plain", ["--speed", "30000Hz"], "Hz counts turns"),
        ("journal-plain", ["--speed", "30000"], "has no unit"),
        ("journal-plain", ["--x", "1um"], "give one of"),
        ("journal-plain", settings("journal.supply_pressure=6 bar abs"), "needs a [feed]"),
        ("journal-plain", settings("journal.clearance=0.9 mm"), "no thin film"),
        ("journal-plain", settings("journal.tilt_x=2 mrad"), "closes the film"),
        ("journal-porous", ["--speed", "0rpm", "--load", "9kN"], "smaller load"),
        ("journal-porous", settings("journal.hole_diameter=1 mm"), "for holes only"),
        ("journal-porous", settings("foil.stiffness_per_area=5e9 N/m^3"), "self-acting"),
        ("journal-spindle", settings("journal.supply_pressure="), "supply_pressure: is missing"),
        ("journal-spindle", settings('feed.holes.rows=["20 mm"]'), "reach the bearing's end"),
        ("journal-spindle", settings('feed.holes.rows=["1 mm", "1 mm"]'), "overlap"),
        ("journal-foil", settings("foil.bumps.count=40"), "do not fit"),
        ("journal-foil", settings("foil.stiffness_per_area=5 GN/m^3"), "give either"),
        ("journal-foil", ["--load", "0N"], "without a load"),
    ],
)
def test_bad_input_gets_one_message(cli, study, arguments, words):
    point = ("--speed", "10000rpm", "--load", "10N")
    assert_refused(cli("journal", "solve", study, *COARSE, *point, *arguments), words)


def test_a_shaft_that_touches_is_refused_and_a_pads_command_points_here(cli):
    assert_refused(cli(*POROUS, "--speed", "0rpm", "--y", "12um"), "touches the sleeve")
    assert_refused(cli("run", "journal-plain"), "aeropad journal run")


def test_a_run_is_within_half_a_percent_held_out_and_its_page_works(results, visit):
    folder = results(*RUN)
    assert max(read_json(folder / "journal_summary.json")["held_out_max_error"].values()) < 0.005
    table, errors = (pd.read_csv(folder / f"journal{end}.csv") for end in ("", "_validation"))
    assert len(table) == 20
    assert not set(errors["speed_rpm"]) & set(table["speed_rpm"])
    page = visit(folder / "journal.html")
    assert "feed.porosity" in page.inner_text("body")
    assert_page_works(page)


def test_at_the_onset_of_whirl_the_critical_mass_is_the_rotors(results):
    onset = read_json(results(*RUN) / "journal_summary.json")["whirl_onset"][1]
    there = aeropad.journal.solve(porous(), speed=f"{onset['speed_rpm']} rpm", load=onset["load_N"])
    assert there.whirl.mass == pytest.approx(onset["mass_kg"], rel=2e-3)


@pytest.mark.parametrize("is_frozen", [False, True])
def test_a_saved_model_predicts_the_finite_elements_within_its_range(results, cli, is_frozen):
    path = DATA / "journal-model-1.json" if is_frozen else results(*RUN) / "journal_model.json"
    point = ("--speed", "29000rpm", "--load", "90N", "--frequency", "200Hz", "--json")
    found, exact = (json.loads(cli(*c, *point).out) for c in (("journal", "predict", path), POROUS))
    for name in ("y_um", "flow_l_min", "kxx_N_per_um", "cyx_N_s_per_m", "critical_mass_kg"):
        assert found[name] == pytest.approx(exact[name], rel=5e-3)
    assert_refused(cli("journal", "predict", path, *point, "--load", "1kN"), "outside the model's")


def test_a_damaged_model_is_refused(cli, tmp_path):
    content = read_json(DATA / "journal-model-1.json")
    for change, words in (
        ({"real": [1.0]}, "damaged"),
        ({"format": 2}, "newer"),
        ({"kind": 0}, "no model"),
    ):
        (path := tmp_path / "model.json").write_text(json.dumps(content | change))
        assert_refused(cli("journal", "predict", path, "--speed", "1Hz", "--load", "1N"), words)


def test_the_files_for_ross_have_its_axes_and_the_solvers_coefficients(results):
    folder = results("journal", "export", "journal-porous", *SMALL, "--to", "ross", "--node", "3")
    old, new = (
        tomllib.loads((folder / f"bearing_ross{version}.toml").read_text("utf-8"))[
            "BearingElement_journal-porous"
        ]
        for version in (2, 3)
    )
    assert (old["n"], old["frequency"], "speed" in old) == (3, new["speed"], False)
    speed, whirl = new["speed"][1], new["frequency"][20] / math.tau
    assert speed == pytest.approx(26000 * math.tau / 60)
    own, other = (
        aeropad.journal.solve(porous(), speed=speed, load=400 / 3, frequency=f)
        for f in (None, whirl)
    )
    assert [old["kxy"][1], old["cyx"][1]] == pytest.approx(
        [own.stiffness[0, 1], own.damping[1, 0]], 1e-4
    )
    assert new["kxy"][1][20] == pytest.approx(other.stiffness[0, 1], rel=1e-4)
    assert new["cyx"][1][20] == pytest.approx(other.damping[1, 0], rel=1e-4)
    table = pd.read_csv(folder / "bearing_coefficients.csv")
    assert_allclose(table["kyy_N_per_um"] * 1e6, np.ravel(new["kyy"]))


def test_bumps_under_equal_loads_stick_at_the_weld_and_never_rise(cli):
    outcome = cli("journal", "bumps", "--load", "25N", "-o", "out")
    table = pd.read_csv("out/bumps.csv")
    assert (outcome.status, outcome.err) == (0, "")
    assert table["deflection_um"].min() == 0
    assert table["foot"].iloc[[0, -1]].tolist() == ["sticks", "slides"]
    assert (table["foot_friction_N"].abs() <= 0.1 * table["foot_contact_N"] + 1e-6).all()


def test_bumps_take_a_ramp_and_refuse_what_they_cannot_carry(cli):
    ramp = aeropad.journal.bumps(deflection=["10 um", "35 um"])
    assert_allclose(ramp.deflections, 1e-6 * np.arange(10, 36))
    assert "rise" in cli("journal", "bumps", "--load", "0N,12,5N").err
    assert_refused(cli("journal", "bumps", "--load", "900N"), "Use smaller ones")
    assert_refused(cli("journal", "bumps", "--load", "1N,2N,3N"), "all 26")
    assert_refused(cli("journal", "bumps", "--deflection", "1mm"), "flatten")
    assert_refused(cli("journal", "bumps", "journal-plain", "--load", "1N"), "[foil.bumps]")
