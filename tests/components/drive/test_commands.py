import json
from pathlib import Path

import ezdxf
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import DATA, assert_page_works, assert_refused, read_json, settings

import aeropad
from aeropad import drive
from aeropad.components.drive.equations.cam import Programme
from aeropad.components.drive.equations.laws import motion_law


def test_a_law_prints_its_coefficients(cli):
    outcome = cli("drive", "law", "modified-trapezoid", "--fractions", "0.2,0.5,0.3", "--json")
    found = json.loads(outcome.out)
    assert [found[key] for key in ("cv", "ca", "ck")] == pytest.approx(
        [1.9364, 4.7327, 7.321], rel=2e-5
    )
    assert "cv  2.0000" in cli("drive", "law", "Cycloidal", "-o", "out").out
    assert pd.read_csv("out/law.csv")["position"].iloc[-1] == 1
    assert drive.law().peak_acceleration == pytest.approx(2 * np.pi * 0.005 / 0.1**2)


def test_the_default_cam_gives_the_published_figures_and_its_drawing(results):
    folder = results("drive", "cam")
    found, table = read_json(folder / "cam.json"), pd.read_csv(folder / "cam.csv")
    assert round(found["max_pressure_angle_deg"], 1) == 16.2
    assert round(found["least_curvature_radius_mm"], 1) == 41.5
    assert (found["undercut"], found["warnings"]) == (False, [])
    assert found["speed_rpm"] < found["separation_speed_rpm"] < found["rigid_separation_speed_rpm"]
    assert_allclose(
        np.gradient(table["lift_mm"] / 1e3, table["time_s"]), table["velocity_m_s"], atol=1e-5
    )
    drawing = ezdxf.readfile(folder / "cam.dxf")
    (profile,) = drawing.modelspace().query("LWPOLYLINE[layer=='PROFILE']")
    assert (profile.closed, drawing.units, drawing.audit().has_errors) == (True, 4, False)
    cut = table[["profile_x_mm", "profile_y_mm"]][:-1:2]
    assert_allclose(profile.get_points("xy")[::5], cut, atol=1e-9)


def test_a_cam_that_undercuts_says_where_and_its_cures_work(cli):
    outcome = cli("drive", "cam", "--set", "cam.pitch_radius=10mm", "-o", "out")
    found = read_json("out/cam.json")
    assert (round(found["max_pressure_angle_deg"], 1), found["undercut"]) == (54.3, True)
    for words in ("undercuts, worst at a cam angle of 60.0°", "than 12.8 mm", "than 8.54 mm"):
        assert words in outcome.err
        assert words in found["warnings"][0]
    assert not ezdxf.readfile("out/cam.dxf").modelspace().query("*[layer=='PROFILE']")
    study = drive.load_study("cam", ["cam.follower=", "cam.pitch_radius=10mm"])
    with pytest.warns(aeropad.AeropadWarning, match="pressure angle"):
        for cure in ({"cam.pitch_radius": "12.8 mm"}, {"cam.roller_radius": "8.54 mm"}):
            assert 0 < drive.cam(study.replace(cure)).least_curvature_radius < 2e-5


def test_times_and_angles_describe_the_same_cam():
    timed = drive.load_study("cam", ["cam.follower=", "cam.rest=0.56s"])
    angles = {"cam.rise": "72 deg", "cam.dwell": "14.4 deg", "cam.return": "72 deg"}
    turned = timed.replace(angles | {"cam.rest": None, "cam.speed": "60 rpm"})
    assert_allclose(drive.cam(timed).curve, drive.cam(turned).curve, atol=1e-9)


def test_the_bundled_log_shows_its_bump_and_the_published_gains(results):
    rig = read_json(results("drive", "cam", "cam-rig") / "cam.json")["rig"]
    assert round(rig["encoder_gain_V_per_rad"], 3) == 0.649
    assert round(rig["probe_gain_V_per_mm"], 3) == 1.903
    assert (rig["max_deviation_um"], rig["max_deviation_at_deg"]) == pytest.approx((40, 250), abs=3)
    assert (rig["phase_deg"], rig["mean_speed_rpm"]) == pytest.approx((25, 300), abs=0.05)
    assert rig["speed_deviation_rpm"] == pytest.approx(0.03 * 300 / 2**0.5, rel=0.02)


def write_log(turns=3.0, sense=1, jump=0.0):
    time = np.arange(turns * 503) / 2515
    angle = 10 * np.pi * time
    own = Programme(motion_law("cycloidal"), 4e-3, *np.radians([80, 40, 80]))
    lift = own.at(angle - 2).position + jump * (abs((angle - 2) % (2 * np.pi) - 1.3) < 0.2)
    share = sense * angle / (2 * np.pi) % 1
    # A filter catches the voltage halfway back to zero.
    share[1:][abs(np.diff(share)) > 0.5] = 0.5
    volts = {"Encoder [V]": 0.0194 + 4.0806 * share, "LVDT [mV]": 1200 + 1903.2e3 * lift}
    pd.DataFrame({"t [ms]": time * 1e3} | volts).to_csv(
        "log.csv", sep=";", decimal=",", index=False
    )


@pytest.mark.parametrize("sense", [1, -1])
def test_a_perfect_cams_log_has_no_deviation(cli, sense):
    write_log(sense=sense)
    rig = drive.cam("cam-rig", data="log.csv").rig
    assert (rig.phase, rig.mean_speed, rig.lift) == pytest.approx((2, 10 * np.pi, 4e-3), rel=1e-5)
    assert abs(rig.max_deviation) < 1e-8
    assert rig.samples_left_out >= 2


def test_a_log_that_is_short_jumps_or_has_no_calibration_is_named(cli):
    line = ("drive", "cam", "cam-rig", "--data", "log.csv")
    write_log(turns=0.6)
    assert_refused(cli(*line), "log.csv", "0.60 of a turn")
    swapped = 'cam.rig.columns={encoder="LVDT", probe="Encoder"}'
    assert_refused(cli(*line, "--set", swapped), "log.csv")
    write_log(jump=5e-4)
    assert "0.5 mm above the design" in cli(*line).err
    assert "hides any error" in cli(*line, "--set", "cam.rig.probe_voltages=").err


def test_a_crank_has_its_true_advance_and_return_times():
    found = drive.crank()
    assert (found.stroke, np.degrees(np.pi - found.advance_angle)) == pytest.approx(
        (0.3073, 10.3), rel=3e-4
    )
    advancing = (found.curve["velocity"][:-1] > 0).mean() * 2 * np.pi / 10
    assert found.advance_time == pytest.approx(advancing, abs=1e-3)
    mirrored = drive.crank(drive.load_study("crank", ["crank.offset=-80mm"]))
    assert mirrored.return_time == pytest.approx(found.advance_time)


def test_a_suspension_is_the_same_by_its_spring_and_by_its_frequency():
    tuned = drive.linkage()
    own, curve = tuned.suspension, tuned.curve
    assert (own.natural_frequency, own.damping_ratio) == pytest.approx((2, 0.35))
    ratio = np.gradient(curve["shock_compression"], curve["y"], edge_order=2)
    assert_allclose(ratio, curve["motion_ratio"], rtol=1e-5)
    given = {"stiffness": f"{own.spring_stiffness} N/m", "damping": f"{own.damping} N*s/m"}
    given |= {"natural_frequency": None, "damping_ratio": None}
    changes = {f"linkage.suspension.{key}": value for key, value in given.items()}
    changes |= {"linkage.from": "115 deg", "linkage.to": "160 deg"}
    built = drive.linkage(tuned.study.replace(changes)).suspension
    assert_allclose(built.step["height"], own.step["height"], atol=1e-8)


def test_robertss_point_passes_midway_between_the_pivots():
    study = drive.load_study("roberts", [f"linkage.from={np.arccos(100 / 260)} rad"])
    assert_allclose(drive.linkage(study).curve.loc[0, ["x", "y"]], [0.1, 0], atol=1e-12)
    found = drive.linkage("roberts")
    assert (found.mobility, found.kind) == (1, "triple rocker")
    assert 0 < found.straightness_error <= np.ptp(found.curve["y"])


def test_the_indexers_peaks_follow_from_its_law():
    found = drive.indexer(drive.load_study("indexer", ["indexer.load_damping=0 N*m*s/rad"]))
    assert found.settled
    assert found.cycle_time == pytest.approx(2, rel=1e-4)
    assert found.peak_table_torque == pytest.approx(0.1 * np.pi**2 / (2 / 3) ** 2, rel=1e-3)
    assert found.peak_table_power == pytest.approx(found.sizing_power, rel=1e-3)
    assert found.start_motor_torque == pytest.approx(22)
    assert found.curve["time"].is_monotonic_increasing


@pytest.mark.parametrize(
    ("line", "overrides", "words"),
    [
        ("cam cam-rig", ["cam.speed=500rpm"], "leaves the cam at a cam angle of 51.0°"),
        ("cam cam-rig", ["cam.follower.stiffness=1e5N/m"], "no damping"),
        ("cam cam-rig", ["cam.curvature_radius_limit=20mm"], "below its limit"),
        ("crank", ["crank.rod_length=250mm"], "may jam"),
        ("linkage roberts", ["linkage.sliders=3"], "overconstrains"),
        ("linkage roberts", ["linkage.to=85deg"], "transmission angle falls"),
        ("linkage", ["linkage.suspension.sine_frequency=40Hz"], "leaves the ground"),
        ("linkage", ["linkage.suspension.sine_amplitude=60mm"], "end of its sweep"),
        ("indexer", ["indexer.turns=2"], "still changes"),
        ("indexer", ["indexer.turns=1", "indexer.initial_speed=4000rpm"], "past the end"),
    ],
)
def test_a_limit_is_a_warning_in_the_terminal_the_file_and_the_page(cli, line, overrides, words):
    outcome, name = cli("drive", *line.split(), *settings(*overrides), "-o", "."), line.split()[0]
    assert words in outcome.err
    assert words in "".join(read_json(f"{name}.json")["warnings"])
    assert words in Path(f"{name}.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "override", "words"),
    [
        ("linkage roberts", "linkage.to=170deg", ["angle of 85.6°", "between -85.6° and 85.6°"]),
        ("linkage roberts", "linkage.coupler=1m", ["any crank angle", "Shorten"]),
        ("linkage", "linkage.suspension.shock_fixed_end=[-99mm,0mm]", ["does not compress"]),
        ("linkage", "linkage.suspension.step=200mm", ["can rise"]),
        ("linkage", "linkage.suspension.stiffness=50N/mm", ["either natural_frequency"]),
        ("crank", "crank.rod_length=155mm", ["30.0°", "more than 230 mm"]),
        ("crank cam", "name=x", ["has no [crank]", "aeropad drive cam"]),
        ("cam rectangle", "name=x", ["no study of a drive"]),
        ("cam", "cam.rise=70deg", ["all as times"]),
        ("cam", "cam.law=cycloid", ["cycloidal"]),
        ("cam cam-rig", "cam.rest=100deg", ["300°"]),
        ("cam cam-rig", "cam.speed=", ["speed is needed"]),
        ("indexer", "indexer.load_torque=5000 N*m", ["stalls at an input angle"]),
        ("indexer", "indexer.motor_curve=[[0,1],[0,2]]", ["start at 0 and rise"]),
    ],
)
def test_what_cannot_work_is_refused_with_its_cure(cli, line, override, words):
    assert_refused(cli("drive", *line.split(), "--set", override), *words)


def test_stored_studies_open():
    studies = [*map(drive.load_study, (DATA / "drive-format-1").glob("*.toml"))]
    assert len(studies) == 7


def test_the_page_works(results, visit):
    assert_page_works(visit(results("drive", "cam", "cam-rig") / "cam.html"))
