"""The carriage in time."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lsim
from stage_support import WEIGHT, at_rest, carriage, mixed, pad, stage, tripod, written
from support import DATA

import aeropad
from aeropad.components.drive.equations.laws import motion_law
from aeropad.components.stage.equations.body import about
from aeropad.components.stage.equations.course import Course, Move
from aeropad.components.stage.equations.guide import Guide, Profile
from aeropad.components.stage.equations.transient import Acting, run

X = np.array([1.0, 0.0, 0.0])


def stepped(rest, wrench, times, **options):
    acting = Acting(rest.carriage.freedom.holding @ rest.carriage.load + wrench, rest.offsets)
    return run(rest, lambda _: acting, times, **options)


def test_a_small_step_is_that_of_the_linear_model():
    rest, linear = at_rest(mixed())
    wrench, times = np.array([0.1, 0.2, -0.3, 0.01, -0.01, 0.02]), np.linspace(0, 6e-3, 31)
    history = stepped(rest, wrench, times, is_adaptive=False)
    _, wanted, _ = lsim(tuple(vars(linear.state_space()).values()), [wrench] * len(times), times)
    errors = np.abs(history.motions - rest.motion - wanted).max(axis=0) / np.ptp(wanted, axis=0)
    assert errors.max() < 3e-3
    assert history.loads[:, -1] == pytest.approx(300, rel=1e-6)


def test_a_large_step_on_one_pad_is_the_reference_transient():
    wanted = pd.read_csv(DATA / "transients" / "load-step.csv")[:70]
    forces = {"time": wanted["time_s"], "force_z": -wanted["load_N"]}
    frame = aeropad.stage.move(stage(pad(), mass=40, gravity="none"), forces=forces).frame
    gaps = np.interp(wanted["time_s"], frame["time"], frame["gap_1"]) * 1e6
    assert gaps == pytest.approx(wanted["gap_um"], abs=3e-3 * np.ptp(wanted["gap_um"]))


def test_a_slow_move_shifts_the_loads_as_its_acceleration_says():
    table = tripod(drive={"at": written((0, 30, 10), "mm")}, move={"dwell": "0 s"})
    result = aeropad.stage.move(table, distance="30 mm", time="0.6 s")
    frame = result.frame
    command = motion_law("cycloidal").at(frame["time"] / 0.6).scaled(0.03, 0.6)
    force = 150 * command.acceleration
    assert frame["position"].to_numpy() == pytest.approx(command.position, abs=1e-12)
    assert frame["drive_force"].to_numpy() == pytest.approx(force, abs=1e-6)
    # The drive is 50 mm under the centre of mass, and the first pad 300 mm before the others.
    shifted = frame["load_1"].to_numpy() - 50 * WEIGHT
    assert shifted == pytest.approx(-force * 0.05 / 0.3, abs=0.02 * force.max() / 6)
    assert np.abs(frame[["error_x", "error_rz"]]).max().max() < 1e-12
    assert (result.ending, result.cautions) == ("completed", [])


def test_a_drive_spring_lags_by_the_force_that_it_needs_and_a_cable_pulls():
    at = written((0, 0, 0), "mm")
    drive = {"at": at, "along": "-x", "stiffness": "50 N/um", "damping": "1e5 N*s/m"}
    cable = {"at": at, "along": "+x", "stiffness": "200 N/m", "kind": "cable"}
    machine = carriage(stage(pad(), springs=[drive, cable]))
    course = Course(machine, Move(motion_law("polynomial-345"), X, 0.1, 1.0))
    history = run(course.rest, course, np.linspace(0, 1, 41), is_adaptive=False)
    command = course.move.at(history.times)
    force = 50 * command.acceleration + 200 * command.position
    assert -50e6 * history.motions[:, 0] == pytest.approx(force, abs=0.02 * force.max())
    found = course.drive_force(history.times, history.motions)
    assert found == pytest.approx(force, abs=0.02 * force.max())


def test_the_settling_time_is_the_last_exit_from_the_band():
    forces = {"time": [0, 1e-4, 0.04], "force_z": [0, -30, -30]}
    result = aeropad.stage.move(stage(pad()), forces=forces)
    frame, final = result.frame, result.frame["error_z"].iloc[-1]
    last = np.interp(result.settling_time + 1e-4, frame["time"], frame["error_z"])
    assert abs(last - final) == pytest.approx(1e-7, rel=0.05)
    late = frame[frame["time"] > result.settling_time + 1e-4]
    assert np.abs(late["error_z"] - final).max() < 1.05e-7
    assert result.least_clearance == frame["gap_1"].min() < frame["gap_1"].iloc[-1]


@pytest.mark.parametrize(
    ("force", "ending", "words"),
    [
        ({"force_z": -2e4}, "contact", "grounds on pad 1 (lone) after"),
        ({"force_z": 2e4}, "lift-off", "lifts off pad 1 (lone) after"),
        ({"force_x": 5.0}, "completed", "nothing holds the carriage along x"),
    ],
)
def test_a_run_says_how_it_went_wrong(force, ending, words):
    ((name, size),) = force.items()
    table = {"time": [0, 1e-5, 0.02], name: [0, size, size]}
    with pytest.warns(aeropad.AeropadWarning) as caught:
        result = aeropad.stage.move(stage(pad(name="lone")), forces=table)
    assert (result.ending, result.settling_time) == (ending, None)
    assert any(words in str(warning.message) for warning in caught)
    if ending == "completed":
        assert result.frame["error_x"].iloc[-1] == pytest.approx(0.05 * 0.02**2, rel=2e-3)


def wavy(wavelength, amplitude=1e-7):
    positions = np.linspace(-0.4, 0.9, 1301)
    heights = amplitude * np.sin(2 * np.pi * positions / wavelength)
    return Profile("waves", positions, np.outer(heights, [0, 0, 1]))


@pytest.mark.parametrize("wavelength", [0.6, 0.3, 0.2, 0.075])
def test_the_pads_average_a_wavy_guide(wavelength):
    corners = [(x, y, 0) for x in (150, -150) for y in (100, -100)]
    rest, linear = at_rest(stage(*map(pad, corners), mass=200))
    guide = Guide.of(rest.carriage.supports, [wavy(wavelength)] * 4, X, (0.0, 0.5))
    motion = guide.error_motion(linear, 0.0)
    felt, phase = 1e-7 * np.sinc(0.075 / wavelength), 2 * np.pi / wavelength
    heave = felt * np.cos(phase * 0.15) * np.sin(phase * guide.stations)
    pitch = -felt * np.sin(phase * 0.15) / 0.15 * (np.cos(phase * guide.stations) - 1)
    assert motion[:, 2] == pytest.approx(heave, abs=1e-10)
    assert motion[:, 4] == pytest.approx(pitch, abs=1e-9)


def test_a_rigid_pad_follows_the_slope_of_its_guide():
    rest, linear = at_rest(stage(pad(mount="rigid", orientation="+y")))
    positions = np.linspace(-0.1, 0.3, 9)
    bowed = Profile("bow", positions, np.outer(1e-5 * positions**2, [0, 0, 1]))
    guide = Guide.of(rest.carriage.supports, [bowed], X, (0.0, 0.2))
    last = about(np.zeros(3)) @ guide.error_motion(linear, 0.0)[-1]
    assert last == pytest.approx([0, 0, 4e-7, 0, -4e-6, 0], abs=1e-10)


def test_a_slow_run_over_a_guide_gives_its_error_motion():
    profile = wavy(0.4, 1e-6)
    guide = {"position": profile.positions, "straightness_z": profile.deviations[:, 2]}
    table = stage(pad(), move={"start": "50 mm", "dwell": "10 ms"})
    result = aeropad.stage.move(table, distance=-0.2, time=5.0, guide=guide)
    frame, slow = result.frame, result.straightness
    wanted = np.interp(frame["position"], slow["position"], slow["error_z"])
    assert frame["error_z"].to_numpy() == pytest.approx(wanted, abs=2e-9)
    assert np.ptp(wanted) > 1.5e-6
    assert (result.settling_time, result.cautions) == (0.0, [])


def test_short_waves_and_quick_sliding_are_cautioned():
    profile = wavy(0.05, 2e-8)
    guide = {"position": profile.positions, "straightness_z": profile.deviations[:, 2]}
    with pytest.warns(aeropad.AeropadWarning) as caught:
        aeropad.stage.move(
            stage(pad(), move={"dwell": "0 s"}), distance=0.01, time=2e-3, guide=guide
        )
    said = " ".join(str(warning.message) for warning in caught)
    assert "pad 1: the guide has waves" in said
    assert "pad 1: at the peak speed of 10 m/s" in said
